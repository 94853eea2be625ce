//! What a chain of reductions does to the best time.

use super::hardness::fastest;
use super::{Finding, Observed};
use crate::fit::Quantity::{self, Size};
use crate::fit::{Series, medians};
use crate::plot::{self, Kind, View, duration};
use crate::results::Row;

const HEADING: &str = "The source and the far end of the chain (a finding, not a prediction).";

/// The rows are of one family, with no reduction and with one chain of them.
pub(super) fn ends(rows: &[&Row]) -> Observed {
    let (sources, images): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| row.via.is_empty());
    let (time, sources) = (Quantity::time_for(rows), Series::per_setting(&sources));
    let compared = |image: &Series| {
        let source = sources.iter().find(|source| source.rows[0].params == image.rows[0].params)?;
        Some(Finding::remark(compare(&fastest(source), &fastest(image), time)?).about(image.setting.clone()))
    };
    let findings = Series::per_setting(&images).iter().filter_map(compared).collect();
    let charts = plot::charts(rows, &View { kind: Some(Kind::Chain), ..View::default() }).unwrap_or_default();
    Observed { charts, is_chain: true, ..Observed::new(HEADING, findings) }
}

/// The two times at the largest size that both ends reach, and how each grows where that can be told.
fn compare(source: &Series, image: &Series, time: Quantity) -> Option<String> {
    let [near, far] = [source, image].map(|series| medians(&series.samples(Size, time)));
    let (near, far) = far.iter().rev().filter(|level| !level.cut_off).find_map(|far| {
        let near = near.iter().find(|level| level.x == far.x && !level.cut_off)?;
        Some((near, far))
    })?;
    let end = |series: &Series, seconds: f64| {
        let fit = series.classify(Size, time);
        let growth =
            if fit.growth.is_told() { format!(" ({}{})", fit.growth.name(), fit.extent()) } else { String::new() };
        format!("{} as {}{growth}", duration(seconds), series.rows[0].problem)
    };
    Some(format!("at size {}, the fastest solver takes {} and {}", far.x, end(source, near.y), end(image, far.y)))
}
