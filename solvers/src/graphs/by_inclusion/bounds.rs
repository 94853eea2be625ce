//! What is known at one pair of nodes about the values at which copies end, and what to ask next.
//!
//! Write V(π) for the values at which the copies of a path π end. Two paths that end in equal
//! values pass if their sets meet, and two others if their sets hold two values between them. Both
//! tests are monotone, so values that every V in a class is sure to hold can pass all its paths at once.

use rustc_hash::FxHashMap;

use super::claims::{Claim, Values};
use crate::graphs::game::Step;

/// The paths into one class.
pub struct Bounds {
    pub class: u32,
    /// The value at which they end.
    value: u32,
    /// Values in the V of every path, by proved claims.
    lower: Vec<u32>,
    /// The values in the V of every path that is known.
    upper: Vec<u32>,
    /// A path is known whose V is one value.
    is_pinned: bool,
    /// Every V is proved to hold a value besides the one in `lower`.
    has_second_value: bool,
}

impl Bounds {
    /// From the values of one path, and those among them that all paths are sure to have.
    pub fn new(class: u32, value: u32, lower: Vec<u32>, upper: Vec<u32>) -> Self {
        Self { class, value, lower, is_pinned: upper.len() == 1, upper, has_second_value: false }
    }

    pub fn add_proof(&mut self, values: Values) {
        match values {
            Values::Only(value) => self.lower.push(value),
            Values::AllBut(_) => self.has_second_value = true,
        }
    }

    pub fn add_path(&mut self, values: &[u32]) {
        self.upper.retain(|value| values.contains(value));
        self.is_pinned |= values.len() == 1;
    }

    pub fn value(&self) -> u32 {
        self.value
    }
}

pub enum Question {
    /// The bounds at this index would gain from knowing this claim.
    Ask(usize, Claim),
    /// Some paths may meet two by two without a common value, which no claim can show.
    BeyondClaims,
}

/// What is still open, if anything. The bounds of equal value must be next to each other.
pub fn next_question(all: &[Bounds]) -> Option<Question> {
    equal_ends(all).or_else(|| different_ends(all))
}

fn equal_ends(all: &[Bounds]) -> Option<Question> {
    let mut start = 0;
    for alike in all.chunk_by(|a, b| a.value == b.value) {
        let offset = start;
        start += alike.len();
        if alike[0].lower.iter().any(|value| alike.iter().all(|bounds| bounds.lower.contains(value))) {
            continue;
        }
        for (i, first) in alike.iter().enumerate() {
            for (j, second) in alike.iter().enumerate().skip(i) {
                if first.lower.iter().any(|value| second.lower.contains(value)) {
                    continue;
                }
                // A value that one of them has already leaves one claim to prove, and not two.
                let possible = first.upper.iter().copied().filter(|value| second.upper.contains(value));
                let best = possible.min_by_key(|value| !first.lower.contains(value) && !second.lower.contains(value));
                let Some(value) = best else { return Some(Question::BeyondClaims) };
                let index = offset + if first.lower.contains(&value) { j } else { i };
                return Some(Question::Ask(index, Claim { class: all[index].class, values: Values::Only(value) }));
            }
        }
    }
    None
}

/// Only two classes that are both sure of the same one value can fail. A second value for either will do.
fn different_ends(all: &[Bounds]) -> Option<Question> {
    let mut first_with = FxHashMap::default();
    for (index, bounds) in all.iter().enumerate().filter(|(_, bounds)| !bounds.has_second_value) {
        let [value] = bounds.lower[..] else { continue };
        let first = *first_with.entry(value).or_insert(index);
        if all[first].value != bounds.value {
            let index = if all[first].is_pinned { index } else { first };
            return Some(Question::Ask(index, Claim { class: all[index].class, values: Values::AllBut(value) }));
        }
    }
    None
}

/// The paths from one node that have been looked at, each with its V.
#[derive(Default)]
pub struct KnownPaths {
    paths: Vec<Vec<Step>>,
    /// By the value at which they end, the distinct sets.
    by_value: FxHashMap<u32, Vec<(Vec<u32>, usize)>>,
    /// For each V of one value, a path and the value at which it ends.
    pinned: FxHashMap<u32, (usize, u32)>,
}

impl KnownPaths {
    /// Adds a path that ends in `value`. Returns it with an earlier one if the two fail the test.
    pub fn add(&mut self, path: Vec<Step>, value: u32, copies: &[u32]) -> Option<[Vec<Step>; 2]> {
        let (number, alike) = (self.paths.len(), self.by_value.entry(value).or_default());
        if alike.iter().any(|(known, _)| known == copies) {
            return None;
        }
        let mut rival =
            alike.iter().find(|(known, _)| !known.iter().any(|it| copies.contains(it))).map(|&(_, path)| path);
        if let [only] = *copies {
            let (first, its_value) = *self.pinned.entry(only).or_insert((number, value));
            rival = rival.or((its_value != value).then_some(first));
        }
        alike.push((copies.to_vec(), number));
        self.paths.push(path);
        rival.map(|rival| [self.paths[rival].clone(), self.paths[number].clone()])
    }
}
