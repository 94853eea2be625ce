//! Words as products of powers of earlier ones, so that only a solution is ever written out.

use std::rc::Rc;

use hardlab_problems::limits::{OUTPUT, product};

use crate::toolkit::Word;
use crate::{Meter, Stop};

#[derive(Clone, Default)]
pub struct Spelling(Option<Rc<Piece>>);

struct Piece {
    /// Saturating.
    length: u64,
    /// Either these letters,
    letters: Word,
    /// or each of these words, so many times.
    powers: Vec<(Spelling, u64)>,
}

impl Spelling {
    pub fn of(letters: &[u32]) -> Self {
        Self(Some(Rc::new(Piece { length: letters.len() as u64, letters: letters.to_vec(), powers: Vec::new() })))
    }

    fn length(&self) -> u64 {
        self.0.as_ref().map_or(0, |piece| piece.length)
    }

    fn product(powers: Vec<(Self, u64)>) -> Self {
        let length = powers.iter().map(|(word, times)| product([word.length(), *times])).fold(0, u64::saturating_add);
        Self(Some(Rc::new(Piece { length, letters: Word::new(), powers })))
    }

    pub fn then(&self, next: &Self) -> Self {
        match (self.length(), next.length()) {
            (_, 0) => self.clone(),
            (0, _) => next.clone(),
            _ => Self::product(vec![(self.clone(), 1), (next.clone(), 1)]),
        }
    }

    pub fn repeated(&self, times: u64) -> Self {
        if times == 1 { self.clone() } else { Self::product(vec![(self.clone(), times)]) }
    }

    pub fn write(&self, meter: &mut Meter) -> Result<Word, Stop> {
        OUTPUT.check("a word of the solution", self.length())?;
        let (mut word, mut pending) = (Word::new(), vec![(self, 1)]);
        while let Some((spelling @ Self(piece), times)) = pending.pop() {
            meter.step()?;
            let Some(piece) = piece.as_ref().filter(|piece| piece.length > 0 && times > 0) else { continue };
            pending.push((spelling, times - 1));
            word.extend(&piece.letters);
            pending.extend(piece.powers.iter().rev().map(|(part, times)| (part, *times)));
        }
        Ok(word)
    }
}

/// A spelling can be as deep as the search, so it is taken apart without recursion.
impl Drop for Piece {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.powers);
        while let Some((Spelling(part), _)) = pending.pop() {
            if let Some(mut piece) = part.and_then(Rc::into_inner) {
                pending.append(&mut piece.powers);
            }
        }
    }
}
