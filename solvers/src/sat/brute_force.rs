//! Tries every assignment. Time O(2^m n) for m variables and n clauses, space O(n).

use hardlab_problems::sat::{Assignment, Sat};
use hardlab_problems::{Kind, Problem, ProblemExt, ensure};

use crate::{Meter, Outcome, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    step: "an assignment tried",
    precondition: |problem| {
        ensure!(problem.get::<Sat>()?.variables < u64::BITS, "it takes at most 63 variables");
        Ok(())
    },
    ..Solver::new("sat-brute-force", "Tries all 2^m assignments in turn", &[Kind::Sat], run)
};

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let sat: &Sat = problem.get()?;
    let mask = |clause: &[i32], sign: i32| {
        clause.iter().filter(|literal| literal.signum() == sign).fold(0u64, |mask, literal| mask | bit(*literal))
    };
    let clauses: Vec<(u64, u64)> = sat.clauses.iter().map(|clause| (mask(clause, 1), mask(clause, -1))).collect();
    for values in 0..1u64 << sat.variables {
        meter.step()?;
        if clauses.iter().all(|&(positive, negative)| values & positive | !values & negative != 0) {
            return Ok(Outcome::certified(
                true,
                Assignment::new(sat.variables, |variable| values & bit(variable) != 0),
            ));
        }
    }
    Ok(Outcome::new(false))
}

fn bit(literal: i32) -> u64 {
    1 << (literal.unsigned_abs() - 1)
}
