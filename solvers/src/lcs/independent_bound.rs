//! Independent set by branch and bound.
//!
//! A set takes at most one vertex of a clique, so a greedy cover by cliques bounds it: the
//! colouring bound of Tomita and Seki (2003), on the complement. Exponential time, O(n²) space.

use fixedbitset::FixedBitSet;
use hardlab_problems::lcs::{IndependentSet, VertexSet};
use hardlab_problems::{Kind, ProblemExt, ensure};

use crate::{Meter, Outcome, Solved, Solver};

/// The table of neighbours has a bit for each pair of vertices, and the frames can take as much again.
const MAX_VERTICES: u32 = 10_000;

pub(super) static SOLVER: Solver = Solver {
    source: "Tomita and Seki 2003",
    step: "a vertex put into a clique",
    precondition: |problem| {
        ensure!(problem.get::<IndependentSet>()?.vertices <= MAX_VERTICES, "it takes at most {MAX_VERTICES} vertices");
        Ok(())
    },
    ..Solver::new(
        "independent-set-branching",
        "Branch and bound, with a cover by cliques as the bound",
        &[Kind::IndependentSet],
        |problem, meter| solve(problem.get()?, meter),
    )
};

/// One depth of the search: the vertices still allowed, and those of them left to branch on.
struct Frame {
    allowed: FixedBitSet,
    branches: Vec<u32>,
}

fn solve(graph: &IndependentSet, meter: &mut Meter) -> Solved {
    let count = graph.vertices as usize;
    let mut neighbours = vec![FixedBitSet::with_capacity(count); count];
    let mut allowed = FixedBitSet::with_capacity(count);
    allowed.insert_range(..);
    for &(u, v) in &graph.edges {
        let (u, v) = (u as usize - 1, v as usize - 1);
        neighbours[u].insert(v);
        neighbours[v].insert(u);
        if u == v {
            allowed.remove(u);
        }
    }
    let (mut chosen, mut frames): (Vec<u32>, Vec<Frame>) = (Vec::new(), Vec::new());
    while (chosen.len() as u64) < graph.size {
        meter.add(1 + allowed.count_ones(..) as u64)?;
        frames
            .push(Frame { branches: uncovered(&allowed, &neighbours, graph.size - chosen.len() as u64 - 1), allowed });
        allowed = loop {
            let Some(frame) = frames.last_mut() else { return Ok(Outcome::new(false)) };
            if let Some(vertex) = frame.branches.pop() {
                frame.allowed.remove(vertex as usize);
                chosen.push(vertex + 1);
                let mut rest = frame.allowed.clone();
                rest.difference_with(&neighbours[vertex as usize]);
                break rest;
            }
            frames.pop();
            chosen.pop();
        };
    }
    chosen.sort_unstable();
    Ok(Outcome::certified(true, VertexSet { set: chosen }))
}

/// What is left after taking out so many greedy cliques. A larger set must hold one of these.
fn uncovered(allowed: &FixedBitSet, neighbours: &[FixedBitSet], cliques: u64) -> Vec<u32> {
    let (mut left, mut joinable) = (allowed.clone(), allowed.clone());
    for _ in 0..cliques.min(allowed.len() as u64) {
        joinable.clone_from(&left);
        while let Some(vertex) = joinable.minimum() {
            left.remove(vertex);
            joinable.intersect_with(&neighbours[vertex]);
        }
    }
    left.ones().map(|vertex| vertex as u32).collect()
}
