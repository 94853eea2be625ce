//! Independent set by SAT.
//!
//! The vertices are cut into c greedy cliques, of which a set of size k may miss at most c − k.
//! A sequential counter (Sinz 2005) counts the missed ones: O(m + c (c − k)) clauses.

use hardlab_problems::lcs::{IndependentSet, VertexSet};
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::{Adjacency, Kind, ProblemExt};

use crate::{Cnf, Meter, Outcome, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    source: "Sinz 2005",
    step: "a clause, given or learnt",
    ..Solver::new(
        "independent-set-sat",
        "Encodes the edges and a counter over cliques for CaDiCaL",
        &[Kind::IndependentSet],
        |problem, meter| solve(problem.get()?, meter),
    )
};

fn solve(graph: &IndependentSet, meter: &mut Meter) -> Solved {
    OUTPUT.check("the SAT encoding", 4 * u64::from(graph.vertices))?;
    let cliques = cliques(graph);
    if (cliques.len() as u64) < graph.size {
        return Ok(Outcome::new(false));
    }
    let spare = cliques.len() - graph.size as usize;
    OUTPUT.check("the SAT encoding", product([5, spare as u64, graph.size]))?;
    let mut cnf = Cnf::default();
    cnf.variables(graph.vertices as usize);
    for &(u, v) in &graph.edges {
        cnf.clause([-(u as i32), -(v as i32)]);
    }
    // Variable s of row t: t + 1 of the first t + 1 + s cliques are hit.
    let mut before: Vec<i32> = Vec::new();
    for taken in 0..graph.size as usize {
        before =
            cnf.ladder_row(&before, spare + 1, |missed| cliques[taken + missed].iter().map(|&vertex| vertex as i32));
        cnf.charge(meter)?;
    }
    let enough: Vec<i32> = before.last().copied().into_iter().collect();
    if !cnf.solve(&enough, meter)? {
        return Ok(Outcome::new(false));
    }
    let set = (1..=graph.vertices).filter(|&vertex| cnf.holds(vertex as i32)).take(graph.size as usize).collect();
    Ok(Outcome::certified(true, VertexSet { set }))
}

fn cliques(graph: &IndependentSet) -> Vec<Vec<u32>> {
    let edges = Adjacency::new(graph.vertices + 1, graph.edges.iter().flat_map(|&(u, v)| [(u, 0, v), (v, 0, u)]));
    let mut covered = vec![false; graph.vertices as usize + 1];
    let mut cliques = Vec::new();
    for first in 1..=graph.vertices {
        if covered[first as usize] {
            continue;
        }
        covered[first as usize] = true;
        let mut clique = vec![first];
        for vertex in edges.targets(first, 0) {
            let is_joined = |&member: &u32| edges.from(member).binary_search(&(0, vertex)).is_ok();
            if !covered[vertex as usize] && clique.iter().all(is_joined) {
                covered[vertex as usize] = true;
                clique.push(vertex);
            } else if vertex == first {
                break;
            }
        }
        cliques.push(clique);
    }
    cliques
}
