//! Exact LCS over dominant points, pruned by upper bounds.
//!
//! A point that is nowhere behind another of its level can be dropped. So can one whose bound,
//! from the LCS of pairs of words, falls short of the length wanted; narrow beams first raise
//! that length, or reach it. A level of N points costs O(N² k / 64) time, and N is at worst O(nᵏ⁻¹).

use hardlab_problems::{Kind, ProblemExt};

use super::beam;
use super::levels::{Level, Tables, climb};
use super::search::Search;
use crate::{Meter, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    step: "a next occurrence looked up, or a coordinate compared with 512 points",
    core: Some("levels of points"),
    ..Solver::new(
        "lcs-dominant-points",
        "Exact search over dominant points, with upper bounds",
        &[Kind::Lcs],
        |problem, meter| {
            Search::run(problem.get()?, meter, |search, meter| {
                let tables = Tables::new(search, meter)?;
                beam::widen(search, &tables, 1, 100 * search.upper_bound.pow(2) as u64, meter)?;
                exhaust(search, &tables, meter)
            })
        },
    )
};

/// Settles the question, unless it is cut off.
pub(super) fn exhaust(search: &mut Search, tables: &Tables, meter: &mut Meter) -> Result<(), Stop> {
    if !search.is_settled() {
        let wanted = search.wanted();
        climb(search, tables, meter, dominant)?;
        if search.goal.is_none() || search.best.len() < wanted {
            search.upper_bound = search.best.len().max(wanted - 1);
        }
    }
    Ok(())
}

/// A set of up to 512 points.
type Block = [u64; 8];

/// The points that no other is ahead of in every word.
fn dominant(level: &Level, meter: &mut Meter) -> Result<Vec<u32>, Stop> {
    // A point can be dominated only by one with a smaller sum.
    let mut waiting: Vec<u32> = (0..level.len() as u32).collect();
    waiting.sort_by_cached_key(|&index| level.point(index).iter().map(|&position| u64::from(position)).sum::<u64>());
    let mut kept = Vec::new();
    while !waiting.is_empty() {
        let first = waiting.len().min(512);
        let tables: Vec<AtMost> =
            (0..level.point(0).len()).map(|word| AtMost::new(level, &waiting[..first], word)).collect();
        meter
            .add((waiting.len() * tables.len() + tables.iter().map(|table| table.sets.len()).sum::<usize>()) as u64)?;
        let mut rest = Vec::new();
        for (place, &index) in waiting.iter().enumerate() {
            let mut ahead = [u64::MAX; 8];
            for (table, &position) in tables.iter().zip(level.point(index)) {
                for (all, set) in ahead.iter_mut().zip(table.get(position)) {
                    *all &= set;
                }
            }
            if place < first {
                ahead[place / 64] &= !(1 << (place % 64));
            }
            if ahead != [0; 8] {
                continue;
            }
            if place < first {
                kept.push(index);
            } else {
                rest.push(index);
            }
        }
        waiting = rest;
    }
    Ok(kept)
}

/// For each position in one word, the points of a block that are no further than that.
struct AtMost {
    least: u32,
    /// From position `least - 1`, whose set is empty.
    sets: Vec<Block>,
}

impl AtMost {
    fn new(level: &Level, block: &[u32], word: usize) -> Self {
        let positions = || block.iter().map(|&index| level.point(index)[word]);
        let (least, most) = (positions().min().unwrap_or(0), positions().max().unwrap_or(0));
        let mut sets = vec![[0; 8]; (most - least) as usize + 2];
        for (place, position) in positions().enumerate() {
            sets[(position - least) as usize + 1][place / 64] |= 1 << (place % 64);
        }
        for index in 1..sets.len() {
            sets[index] = std::array::from_fn(|limb| sets[index][limb] | sets[index - 1][limb]);
        }
        Self { least, sets }
    }

    fn get(&self, position: u32) -> &Block {
        &self.sets[((position + 1).saturating_sub(self.least) as usize).min(self.sets.len() - 1)]
    }
}
