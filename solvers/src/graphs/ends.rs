//! The data test on all pairs of paths, given the values at which each path and its copies end.

use std::ops::Range;

use super::game::{Challenge, Trail};
use crate::{Meter, Stop};

/// A range of [`Ends::values`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ValueSet {
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
struct End {
    value: u32,
    path: u32,
    copies: ValueSet,
}

/// A path whose copies all end in one value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Forced {
    copy_value: u32,
    value: u32,
    path: u32,
}

#[derive(Default)]
pub(super) struct Ends {
    values: Vec<u32>,
    ends: Vec<End>,
    scratch: Vec<u32>,
    forced: Vec<Forced>,
}

impl ValueSet {
    fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl Ends {
    pub fn clear(&mut self) {
        self.values.clear();
        self.ends.clear();
    }

    /// Stores the values of some copies.
    pub fn set(&mut self, values: impl Iterator<Item = u32>) -> ValueSet {
        self.scratch.clear();
        self.scratch.extend(values);
        self.scratch.sort_unstable();
        self.scratch.dedup();
        self.values.extend(&self.scratch);
        ValueSet { start: self.values.len() - self.scratch.len(), end: self.values.len() }
    }

    pub fn add(&mut self, path: u32, value: u32, copies: ValueSet) {
        self.ends.push(End { value, path, copies });
    }

    /// Two paths that fail the test. It is quadratic only where paths that end in one value have
    /// copies that meet two by two, yet not all in one value.
    pub fn clash(&mut self, trail: &Trail, meter: &mut Meter) -> Result<Option<Challenge>, Stop> {
        meter.add(self.ends.len() as u64)?;
        let paths = self.equal_ends_clash(meter)?.or_else(|| self.different_ends_clash());
        Ok(paths.map(|(a, b)| Challenge::Pair(trail.steps(a.min(b)), trail.steps(a.max(b)))))
    }

    fn equal_ends_clash(&mut self, meter: &mut Meter) -> Result<Option<(u32, u32)>, Stop> {
        let copies = |end: &End| &self.values[end.copies.range()];
        let has = |end: &End, value: &u32| copies(end).binary_search(value).is_ok();
        self.ends.sort_unstable_by_key(|end| u64::from(end.value) << 32 | u64::from(end.path));
        self.ends.dedup_by_key(|end| (end.value, end.copies));
        for group in self.ends.chunk_by(|a, b| a.value == b.value) {
            let fewest = group.iter().map(copies).min_by_key(|copies| copies.len()).unwrap_or_default();
            if fewest.iter().any(|value| group.iter().all(|end| has(end, value))) {
                continue;
            }
            let mut distinct = group.to_vec();
            distinct.sort_by_key(|end| copies(end));
            distinct.dedup_by_key(|end| copies(end));
            distinct.sort_unstable_by_key(|end| end.path);
            for (index, end) in distinct.iter().enumerate() {
                meter.add(index as u64)?;
                let misses = |other: &&End| !copies(other).iter().any(|value| has(end, value));
                if let Some(other) = distinct[..index].iter().find(misses) {
                    return Ok(Some((other.path, end.path)));
                }
            }
        }
        Ok(None)
    }

    /// Copies cannot end in different values only if all of them end in the same one.
    fn different_ends_clash(&mut self) -> Option<(u32, u32)> {
        self.forced.clear();
        let single = self.ends.iter().filter(|end| end.copies.range().len() == 1);
        self.forced.extend(single.map(|end| Forced {
            copy_value: self.values[end.copies.start],
            value: end.value,
            path: end.path,
        }));
        self.forced.sort_unstable();
        self.forced.dedup_by_key(|end| (end.copy_value, end.value));
        self.forced
            .windows(2)
            .find(|pair| pair[0].copy_value == pair[1].copy_value)
            .map(|pair| (pair[0].path, pair[1].path))
    }
}
