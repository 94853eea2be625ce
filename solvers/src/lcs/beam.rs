//! Beam search for a long common subsequence. It can only say yes.
//!
//! Each level keeps its w most promising points: time O(w L k σ) for length L, k words and σ
//! letters. Two rankings take turns as w grows: the chance that a random word of a fitting length
//! embeds in all that is left (an estimate that is credited to Mousavi and Tabataba), and the LCS of neighbouring words,
//! which does better where the words are related.

use hardlab_problems::{Kind, ProblemExt};

use super::levels::{Level, Tables, climb};
use super::search::Search;
use crate::{Meter, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    step: "a next occurrence looked up",
    core: Some("levels of points"),
    ..Solver::new(
        "lcs-beam",
        "Beam search of growing width; finds subsequences but never says no",
        &[Kind::Lcs],
        |problem, meter| {
            Search::run(problem.get()?, meter, |search, meter| {
                let tables = Tables::new(search, meter)?;
                widen(search, &tables, 1, STEPS, meter).map(drop)
            })
        },
    )
};

/// The work after which beams stop growing: several seconds.
pub(super) const STEPS: u64 = 500_000_000;

#[derive(Clone, Copy)]
enum Ranking {
    Chance,
    Pairs,
}

/// Runs ever wider beams from `width` on, until the question is settled, nothing is left out or
/// about `budget` steps are used. Returns the next width.
pub(super) fn widen(
    search: &mut Search,
    tables: &Tables,
    mut width: usize,
    budget: u64,
    meter: &mut Meter,
) -> Result<usize, Stop> {
    let end = meter.steps().saturating_add(budget);
    let chance = match_chance(search);
    loop {
        let (start, mut dropped_any) = (meter.steps(), false);
        for ranking in [Ranking::Chance, Ranking::Pairs] {
            if search.is_settled() {
                return Ok(width);
            }
            climb(search, tables, meter, |level, _| {
                dropped_any |= level.len() > width;
                Ok(best(scores(level, tables, ranking, chance), width))
            })?;
        }
        width *= 3;
        if !dropped_any || meter.steps() + 3 * (meter.steps() - start) > end {
            return Ok(width);
        }
    }
}

/// The chance that two letters drawn from the words are the same.
fn match_chance(search: &Search) -> f32 {
    let mut counts = vec![0u64; search.alphabet_size()];
    search.words.iter().flatten().for_each(|&letter| counts[letter as usize] += 1);
    let total = counts.iter().sum::<u64>() as f32;
    counts.iter().map(|&count| (count as f32 / total).powi(2)).sum::<f32>().min(0.9)
}

fn scores(level: &Level, tables: &Tables, ranking: Ranking, chance: f32) -> Vec<f32> {
    let remaining = || level.points().flat_map(|point| tables.remaining(point));
    let (least, most) =
        remaining().fold((u32::MAX, 0), |(least, most), letters| (least.min(letters), most.max(letters)));
    let length = (least as f32 * chance).max(1.0);
    // The logarithm of a binomial tail, by the logistic approximation of the normal curve.
    let embeds = |letters: u32| {
        let mean = (letters as f32 + 0.5) * chance;
        let x = 1.7 * (mean - length + 0.5) / (mean * (1.0 - chance)).sqrt();
        x.min(0.0) - (-x.abs()).exp().ln_1p()
    };
    // A table pays only if it is shorter than the level.
    let table: Vec<f32> = (least..=most).take(level.len() * tables.lengths.len()).map(embeds).collect();
    let score = |point| {
        let luck: f32 = tables
            .remaining(point)
            .map(|letters| table.get((letters - least) as usize).copied().unwrap_or_else(|| embeds(letters)))
            .sum();
        match ranking {
            Ranking::Chance => luck,
            Ranking::Pairs => tables.pair_bounds(point).sum::<u32>() as f32 + luck,
        }
    };
    level.points().map(score).collect()
}

/// The indices of the `width` highest scores, ascending; ties go to the earlier.
fn best(scores: Vec<f32>, width: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..scores.len() as u32).collect();
    if order.len() > width {
        order.select_nth_unstable_by(width, |&a, &b| scores[b as usize].total_cmp(&scores[a as usize]).then(a.cmp(&b)));
        order.truncate(width);
        order.sort_unstable();
    }
    order
}
