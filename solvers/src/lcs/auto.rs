//! `auto` for LCS: bounds from pairs, then beams and exact search in turns, on one shared state.

use std::cell::RefCell;

use hardlab_problems::lcs::Lcs;

use super::levels::Tables;
use super::search::Search;
use super::{beam, bit_parallel, dominant_points, sat};
use crate::toolkit::turns::{Restarted, Search as _, Turns};
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) fn solve(lcs: &Lcs, meter: &mut Meter) -> Solved {
    let mut last = &bit_parallel::SOLVER;
    let outcome = Search::run(lcs, meter, |search, meter| take_turns(search, &mut last, meter))?;
    Ok(Outcome { solver: last.name, ..outcome })
}

/// `last` is kept at the solver whose work the result rests on.
fn take_turns(search: &mut Search, last: &mut &'static Solver, meter: &mut Meter) -> Result<(), Stop> {
    search.words.sort_by(|a, b| a.len().cmp(&b.len()).then_with(|| a.cmp(b)));
    search.words.dedup();
    if let [only] = &search.words[..] {
        search.offer_longest(only.clone());
    }
    for index in 1..search.words.len() {
        let common =
            bit_parallel::longest(&search.words[index - 1], &search.words[index], search.alphabet_size(), meter)?;
        search.upper_bound = search.upper_bound.min(common.len());
        if search.words.len() == 2 {
            search.offer(common);
        }
        if search.is_settled() {
            break;
        }
    }
    if search.is_settled() {
        return Ok(());
    }

    let tables = Tables::new(search, meter)?;
    // Exact search is hopeless on many unrelated words, so it gets a large share only of few.
    let exact_share = if search.words.len() <= 4 { 16 } else { 1 };
    let mut width = 1;
    // A round for easy instances, one of a fraction of a second, and the beams' full effort.
    for budget in [100_000, 30_000_000, beam::STEPS] {
        *last = &beam::SOLVER;
        width = beam::widen(search, &tables, width, budget, meter)?;
        if search.is_settled() {
            return Ok(());
        }
        meter.attempt(exact_share * budget / 4, |meter| dominant_points::exhaust(search, &tables, meter))?;
        if search.is_settled() {
            *last = &dominant_points::SOLVER;
            return Ok(());
        }
    }
    // The best length is reported as it stands, but a question goes on until it has its answer.
    if search.goal.is_none() {
        return Ok(());
    }
    let search = RefCell::new(search);
    // A step of `lcs-sat` is a clause, which takes far longer than one over points.
    let exact = [(&sat::SOLVER, beam::STEPS / 2000), (&dominant_points::SOLVER, beam::STEPS)];
    let works = exact.map(|(solver, budget)| {
        let (search, tables) = (&search, &tables);
        Restarted::new(budget, move |meter| {
            let search = &mut search.borrow_mut();
            if solver.name == sat::SOLVER.name {
                sat::decide(search, meter)?;
            } else {
                dominant_points::exhaust(search, tables, meter)?;
            }
            Ok(solver)
        })
    });
    *last = Turns::restarting(works).finish(meter)?;
    Ok(())
}
