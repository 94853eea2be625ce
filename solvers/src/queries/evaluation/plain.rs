//! Evaluation by the definitions, with the evaluator that checks certificates.
//!
//! Tables 1 to 3 of Kostylev et al. 2014. Time and space are polynomial without
//! registers, and grow with the number of data values to the power of the number of registers.

use hardlab_problems::queries::{Evaluator, PathQuery, Query};
use hardlab_problems::{Kind, ProblemExt};

use crate::{Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    source: "Kostylev et al. 2014, Tables 1 to 3",
    step: "a state in the image of a subexpression",
    searches_with_checker: true,
    ..Solver::new(
        "plain-evaluation",
        "Applies each subexpression to a set of (node, registers) pairs",
        &[Kind::PathQuery],
        |problem, meter| solve(problem.get()?, meter),
    )
};

fn solve(question: &PathQuery, meter: &mut Meter) -> Solved {
    let (from, to) = question.pair()?;
    let mut evaluator = Evaluator::over(&question.graph, question.alphabet.as_deref())?;
    let query = evaluator.prepare(&question.query)?;
    Ok(Outcome::new(targets(&mut evaluator, query, from, meter)?.contains(&to)))
}

/// The targets of `query`, with the evaluator's work on the meter.
pub fn targets(evaluator: &mut Evaluator<'_>, query: Query, from: u32, meter: &mut Meter) -> Result<Vec<u32>, Stop> {
    let targets = evaluator.targets(query, from, &mut |work| meter.add(work).is_ok());
    meter.add(0)?;
    targets.ok_or_else(|| Stop::because("the evaluation was stopped"))
}
