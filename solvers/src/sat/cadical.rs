//! Conflict-driven clause learning by the embedded CaDiCaL. Exponential time and space at worst.

use hardlab_problems::sat::{Assignment, Sat};
use hardlab_problems::{Kind, Problem, ProblemExt};

use crate::{Cnf, Meter, Outcome, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    source: "Biere et al. 2024",
    step: "a clause, given or learnt",
    ..Solver::new("cadical", "Conflict-driven clause learning, by the embedded CaDiCaL", &[Kind::Sat], run)
};

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let sat: &Sat = problem.get()?;
    // CaDiCaL sets memory aside for every variable up to the largest, so unused ones are left out.
    let mut number = vec![0; sat.variables as usize + 1];
    sat.clauses.iter().flatten().for_each(|literal| number[literal.unsigned_abs() as usize] = 1);
    let mut cnf = Cnf::default();
    for used in number.iter_mut().filter(|used| **used != 0) {
        *used = cnf.variable();
    }
    for clause in &sat.clauses {
        cnf.clause(clause.iter().map(|literal| literal.signum() * number[literal.unsigned_abs() as usize]));
    }
    let is_true = |cnf: &Cnf, variable: i32| number[variable as usize] != 0 && cnf.holds(number[variable as usize]);
    let model = cnf.solve(&[], meter)?.then(|| Assignment::new(sat.variables, |variable| is_true(&cnf, variable)));
    Ok(Outcome::if_found(true, model))
}
