//! Pruning by length and by the number of each letter, which both sides of an equation must share.

use super::counts::gcd;
use super::store::{Id, Store};
use crate::toolkit::numbers::ascending;
use crate::{Meter, Stop};

/// Counting more letters than this would cost more than it prunes.
const MOST_LETTERS: usize = 32;

/// Whether the counts can agree, given each token's language and its surplus on the left side.
pub fn can_balance(surplus: &[(Id, i64)], store: &mut Store, meter: &mut Meter) -> Result<bool, Stop> {
    let letters =
        ascending(surplus.iter().flat_map(|&(language, _)| store[language].letters.iter().take(MOST_LETTERS)).copied());
    for counted in [None].into_iter().chain(letters.into_iter().take(MOST_LETTERS).map(Some)) {
        let (mut least, mut period, mut can_rise, mut can_fall) = (0, 0, false, false);
        for &(language, times) in surplus {
            let count = store.count(language, counted, meter)?;
            least += times * count.least;
            period = gcd(period, times * count.period);
            can_rise |= times * count.period > 0;
            can_fall |= times * count.period < 0;
        }
        let reaches_zero = least == 0 || (if least < 0 { can_rise } else { can_fall }) && least % period == 0;
        if !reaches_zero {
            return Ok(false);
        }
    }
    Ok(true)
}
