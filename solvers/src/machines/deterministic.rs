//! Runs a deterministic machine, and finds a loop by Brent's method.
//! Time linear in the run, space O(n) beside the certificate.

use hardlab_problems::machines::{Play, Turing};
use hardlab_problems::{Kind, Problem, ProblemExt, Result, ensure};

use super::space::Space;
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "the cycle finding of Brent 1980",
    step: "a rule applied",
    shortest: true,
    precondition,
    core: Some("configurations"),
    ..Solver::new(
        "deterministic-run",
        "Follows the one run of a deterministic machine, keeping two configurations",
        &[Kind::Turing],
        run,
    )
};

fn precondition(problem: &Problem) -> Result<()> {
    let machine: &Turing = problem.get()?;
    let deterministic = machine.rules_by_state().iter().flatten().all(|rules| rules.len() <= 1);
    ensure!(deterministic, "the machine has two rules for one state and bit");
    machine.require_existential()
}

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let space = Space::new(problem.get()?);
    // Only a run that accepts is worth its memory, so it is recorded on a second pass.
    let record = |steps: u64| {
        let (mut now, mut rules) = (space.start(), Vec::new());
        while (rules.len() as u64) < steps
            && let Some(rule) = space.moves(&now).next()
        {
            space.apply(&mut now, rule);
            rules.push(rule);
        }
        Play::Run(rules)
    };
    Ok(Outcome::if_found(true, steps_to_accept(&space, meter)?.map(record)))
}

fn steps_to_accept(space: &Space, meter: &mut Meter) -> Result<Option<u64>, Stop> {
    let (mut now, mut earlier, mut steps) = (space.start(), space.start(), 0u64);
    while !space.accepts(&now) {
        if steps >= space.max_steps {
            return Ok(None);
        }
        let Some(rule) = space.moves(&now).next() else { return Ok(None) };
        meter.step()?;
        space.apply(&mut now, rule);
        steps += 1;
        if now == earlier {
            return Ok(None);
        }
        if steps.is_power_of_two() {
            earlier.clone_from(&now);
        }
    }
    Ok(Some(steps))
}
