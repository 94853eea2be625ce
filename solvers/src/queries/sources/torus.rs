//! Periodic tiling by SAT, on tori and squares of growing side.
//!
//! A tiled torus means yes, and a square that cannot be tiled means no. An aperiodic set has
//! neither, so the search is bounded. Each formula has O(side² × rules) literals.

use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::queries::{PeriodicTiling, TileRules};
use hardlab_problems::{Kind, ProblemExt};

use crate::toolkit::Found;
use crate::{Cnf, Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    source: "Wang 1961",
    step: "a clause, given or learnt",
    ..Solver::new(
        "torus-search",
        "Tiles ever larger tori and squares by SAT; may give up",
        &[Kind::PeriodicTiling],
        |problem, meter| solve(problem.get()?, meter),
    )
};

/// An aperiodic set would keep the search going for ever, with more and larger tori at each side.
const MAX_SIDE: usize = 16;

fn solve(question: &PeriodicTiling, meter: &mut Meter) -> Solved {
    let rules = question.rules()?;
    for side in 1..=MAX_SIDE {
        if (Rectangle { width: side, height: side, wraps: false }).tile(&rules, &[], meter)?.is_none() {
            return Ok(Outcome::new(false));
        }
        let shapes = (1..side).flat_map(|other| [(side, other), (other, side)]).chain([(side, side)]);
        for (width, height) in shapes {
            if let Some(cells) = (Rectangle { width, height, wraps: true }).tile(&rules, &[], meter)? {
                return Ok(Outcome::certified(true, rules.tiling(cells.chunks(width))));
            }
        }
    }
    Err(Stop::because(format!("the problem is undecidable, and no torus with sides up to {MAX_SIDE} can be tiled")))
}

#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    pub width: usize,
    pub height: usize,
    /// Whether its opposite borders meet.
    pub wraps: bool,
}

impl Rectangle {
    /// Its tiles row by row, given those of some cells.
    pub fn tile(self, rules: &TileRules, given: &[(usize, u32)], meter: &mut Meter) -> Found<Vec<u32>> {
        let Self { width, height, wraps } = self;
        OUTPUT.check("the SAT encoding", product([width as u64, height as u64, 4 * u64::from(rules.tiles.len())]))?;
        let mut cnf = Cnf::default();
        let cells: Vec<Vec<i32>> = (0..width * height).map(|_| cnf.variables(rules.tiles.len() as usize)).collect();
        for &(cell, tile) in given {
            cnf.clause([cells[cell][tile as usize]]);
        }
        for (index, cell) in cells.iter().enumerate() {
            let (y, x) = (index / width, index % width);
            cnf.clause(cell.iter().copied());
            cnf.at_most_one(cell);
            for (direction, y, x) in [(TileRules::ROW, y, x + 1), (TileRules::COLUMN, y + 1, x)] {
                if wraps || y < height && x < width {
                    let next = &cells[y % height * width + x % width];
                    for (tile, &placed) in (0..).zip(cell) {
                        cnf.clause(rules.after(tile, direction).map(|after| next[after as usize]).chain([-placed]));
                    }
                }
            }
            cnf.charge(meter)?;
        }
        let placed = |cnf: &Cnf, cell: &Vec<i32>| cell.iter().take_while(|&&tile| !cnf.holds(tile)).count() as u32;
        Ok(cnf.solve(&[], meter)?.then(|| cells.iter().map(|cell| placed(&cnf, cell)).collect()))
    }
}
