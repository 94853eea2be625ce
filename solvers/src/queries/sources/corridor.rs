//! Corridor tiling by breadth-first search over rows.
//!
//! Time and space O(t^w) rows for t tiles and width w, which is doubly exponential in `bits`.

use hardlab_problems::limits::DECLARED;
use hardlab_problems::queries::{CorridorTiling, TileRules};
use hardlab_problems::{Kind, ProblemExt};

use crate::toolkit::breadth_first::Tree;
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    step: "a tile placed",
    shortest: true,
    ..Solver::new(
        "corridor-rows",
        "Searches the rows that can follow one another, lowest tiling first",
        &[Kind::CorridorTiling],
        |problem, meter| solve(problem.get()?, meter),
    )
};

fn solve(question: &CorridorTiling, meter: &mut Meter) -> Solved {
    DECLARED.check("the width of the corridor", question.width())?;
    let rules = question.rules()?;
    let (first, last) = (rules.tile(&question.first)?, rules.tile(&question.last)?);
    let mut seen = Tree::<Box<[u32]>>::new([]);
    let mut previous: Option<Box<[u32]>> = None;
    loop {
        let fits = |column: usize, tile: u32| match &previous {
            Some(previous) => rules.allows(previous[column], TileRules::COLUMN, tile),
            None => column > 0 || tile == first,
        };
        let is_last = |row: &[u32]| {
            seen.reach(row.into(), ());
            row.last() == Some(&last)
        };
        if find_row(&rules, question.width() as usize, fits, is_last, meter)? {
            let (first_row, later) = seen.path(seen.len() - 1);
            let rows = [first_row].into_iter().chain(later.into_iter().map(|(_, row)| row));
            return Ok(Outcome::certified(true, rules.tiling(rows.map(|row| &row[..]))));
        }
        previous = seen.visit().map(|(_, row)| row.clone());
        if previous.is_none() {
            return Ok(Outcome::new(false));
        }
    }
}

/// Backtracks through the rows whose tiles all fit, until `is_goal` holds of one.
fn find_row(
    rules: &TileRules,
    width: usize,
    fits: impl Fn(usize, u32) -> bool,
    mut is_goal: impl FnMut(&[u32]) -> bool,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let mut row = Vec::new();
    let mut pending: Vec<(usize, u32)> = rules.tiles.ids().map(|tile| (0, tile)).collect();
    while let Some((column, tile)) = pending.pop() {
        meter.step()?;
        if !fits(column, tile) {
            continue;
        }
        row.truncate(column);
        row.push(tile);
        if row.len() < width {
            pending.extend(rules.after(tile, TileRules::ROW).map(|next| (column + 1, next)));
            continue;
        }
        meter.add(width as u64)?;
        if is_goal(&row) {
            return Ok(true);
        }
    }
    Ok(false)
}
