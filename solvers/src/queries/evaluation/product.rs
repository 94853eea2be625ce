//! Answers a path query by the [`search`](super::search) of the product, with a walk for a yes.

use hardlab_problems::queries::PathQuery;
use hardlab_problems::{Kind, ProblemExt};

use super::Answers;
use super::search::{Place, Search};
use super::walks::Walks;
use crate::{Meter, Outcome, Solved, Solver};

pub static SOLVER: Solver = Solver {
    source: "Kostylev et al. 2014, Proposition 5.2",
    step: "a move in the product",
    ..Solver::new(
        "query-product",
        "Searches the product of graph, automaton and registers; exponential only in the registers",
        &[Kind::PathQuery],
        |problem, meter| solve(problem.get()?, meter),
    )
};

fn solve(question: &PathQuery, meter: &mut Meter) -> Solved {
    let (from, to) = question.pair()?;
    let answers = Answers::new(&question.graph, &question.query, question.alphabet.as_deref())?;
    meter.add(answers.program.steps)?;
    let mut walks = Walks::new(Search::new(&answers, meter)?);
    let walk = walks.find(Place::at(from), to, meter)?;
    Ok(Outcome::if_found(true, walk.map(|walk| walks.certificate(walk, &question.graph.nodes))))
}
