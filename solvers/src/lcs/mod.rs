//! Solvers for common subsequences and independent sets.

mod auto;
mod beam;
mod bit_parallel;
mod dominant_points;
mod dynamic;
mod independent_bound;
mod independent_sat;
mod levels;
mod sat;
mod search;
mod strip;
mod succinct;

use hardlab_problems::{Kind, ProblemExt};

use crate::{Area, portfolio};

pub(crate) static AREA: Area = Area {
    solvers: &[
        &dynamic::SOLVER,
        &sat::SOLVER,
        &beam::SOLVER,
        &dominant_points::SOLVER,
        &bit_parallel::SOLVER,
        &succinct::SOLVER,
        &independent_bound::SOLVER,
        &independent_sat::SOLVER,
    ],
    auto: |problem, meter| match problem.kind() {
        Kind::Lcs => auto::solve(problem.get()?, meter),
        Kind::SuccinctLcs => succinct::SOLVER.solve(problem, meter),
        _ => portfolio(&[(&independent_bound::SOLVER, 200_000), (&independent_sat::SOLVER, 20_000)], problem, meter),
    },
};
