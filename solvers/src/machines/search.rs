//! Breadth-first search of the configurations. Time and space O(|Q| n 2^n) configurations.

use hardlab_problems::machines::{Play, Turing};
use hardlab_problems::{Kind, Problem, ProblemExt};

use super::space::Space;
use crate::toolkit::breadth_first::Tree;
use crate::{Meter, Outcome, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    step: "a rule applied",
    shortest: true,
    precondition: |problem| problem.get::<Turing>()?.require_existential(),
    core: Some("configurations"),
    ..Solver::new("configuration-search", "Breadth-first search of the reachable configurations", &[Kind::Turing], run)
};

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let space = Space::new(problem.get()?);
    if space.accepts(&space.start()) {
        return Ok(Outcome::certified(true, Play::Run(Vec::new())));
    }
    let mut tree = Tree::new([space.start()]);
    // The steps that lead to the configurations being visited, and the first that needs one more.
    let (mut steps, mut next_layer) = (0, 1);
    while let Some((number, _)) = tree.visit() {
        if number == next_layer {
            (steps, next_layer) = (steps + 1, tree.len());
        }
        if steps == space.max_steps {
            break;
        }
        for rule in space.moves(tree.state(number)) {
            meter.step()?;
            let next = space.after(tree.state(number), rule);
            let accepts = space.accepts(&next);
            let next = tree.reach(next, rule);
            if accepts {
                return Ok(Outcome::certified(true, Play::Run(tree.steps(next))));
            }
        }
    }
    Ok(Outcome::new(false))
}
