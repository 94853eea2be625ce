//! Tiling a square of side w = 2ⁿ with t tiles, cell by cell or by SAT.
//!
//! The first keeps one partial tiling for each content of the last w cells, in time and space
//! O(w³ t^w). The formula of the second has O(w² × rules) literals.

use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::queries::{SquareTiling, TileRules};
use hardlab_problems::{Kind, ProblemExt};

use super::torus::Rectangle;
use crate::toolkit::breadth_first::Tree;
use crate::{Meter, Outcome, Solved, Solver};

pub static CELLS: Solver = Solver {
    step: "a tile of the last row's worth of cells",
    ..Solver::new(
        "square-cells",
        "Fills cell after cell, and keeps each content of the last row's worth of cells once",
        &[Kind::SquareTiling],
        |problem, meter| by_cells(problem.get()?, meter),
    )
};

pub static SAT: Solver = Solver {
    step: "a clause, given or learnt",
    ..Solver::new("square-sat", "One variable for each cell and tile", &[Kind::SquareTiling], |problem, meter| {
        by_sat(problem.get()?, meter)
    })
};

/// The side, which is refused if the tiling itself would pass the output limit.
fn side(SquareTiling(square): &SquareTiling) -> hardlab_problems::Result<usize> {
    OUTPUT.check("the number of cells", product([square.width(), square.width()]))?;
    Ok(square.width() as usize)
}

fn by_cells(question @ SquareTiling(square): &SquareTiling, meter: &mut Meter) -> Solved {
    let (side, rules) = (side(question)?, square.rules()?);
    let (first, last) = (rules.tile(&square.first)?, rules.tile(&square.last)?);
    // The number of cells that are filled, and the last `side` of them.
    let mut partial = Tree::<(usize, Vec<u32>), u32>::new([(1, vec![first])]);
    while let Some((number, (filled, recent))) = partial.visit() {
        let (filled, recent) = (*filled, recent.clone());
        if filled == side * side {
            if recent.last() == Some(&last) {
                let tiles = [vec![first], partial.steps(number)].concat();
                return Ok(Outcome::certified(true, rules.tiling(tiles.chunks(side))));
            }
            continue;
        }
        OUTPUT.check("the partial tilings", u64::from(partial.len()) * side as u64)?;
        for tile in rules.tiles.ids() {
            meter.add(recent.len() as u64)?;
            let fits_left = filled % side == 0 || rules.allows(recent[recent.len() - 1], TileRules::ROW, tile);
            let fits_above = filled < side || rules.allows(recent[0], TileRules::COLUMN, tile);
            if fits_left && fits_above {
                partial.reach((filled + 1, [&recent[usize::from(filled >= side)..], &[tile]].concat()), tile);
            }
        }
    }
    Ok(Outcome::new(false))
}

fn by_sat(question @ SquareTiling(square): &SquareTiling, meter: &mut Meter) -> Solved {
    let (side, rules) = (side(question)?, square.rules()?);
    let corners = [(0, rules.tile(&square.first)?), (side * side - 1, rules.tile(&square.last)?)];
    let cells = Rectangle { width: side, height: side, wraps: false }.tile(&rules, &corners, meter)?;
    Ok(Outcome::if_found(true, cells.map(|cells| rules.tiling(cells.chunks(side)))))
}
