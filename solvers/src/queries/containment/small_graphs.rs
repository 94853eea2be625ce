//! Searches all graphs, or all data words, of each small size for a counterexample, by SAT.
//!
//! It takes every query and never answers yes. For k nodes and r registers the formula has
//! O(|queries| k^(3 + 3r)) gates.

use hardlab_problems::queries::{Containment, Counterexample, Data};
use hardlab_problems::{Kind, Names, ProblemExt};

use super::circuit::{Circuit, FALSE, Gates, TRUE, UnknownGraph};
use super::undecided;
use crate::{Cnf, Meter, Outcome, Solved, Solver, Stop};

pub static GRAPHS: Solver = Solver {
    step: "a gate or a clause; a conflict counts 100 or more",
    core: Some("small counterexamples"),
    ..Solver::new(
        "small-graphs",
        "Searches all graphs of 1, 2, ... nodes for a counterexample by SAT; never yes",
        &[Kind::Containment],
        |problem, meter| search(problem.get()?, Shape::Any, meter),
    )
};

pub static WORDS: Solver = Solver {
    step: "a gate or a clause; a conflict counts 100 or more",
    core: Some("small counterexamples"),
    ..Solver::new(
        "small-words",
        "Searches all data words of 0, 1, ... letters for a counterexample by SAT; never yes",
        &[Kind::Containment],
        |problem, meter| search(problem.get()?, Shape::Word, meter),
    )
};

/// The search never ends on a yes, and each further size costs several times the last.
const MAX_STEPS: u64 = 3_000_000;

/// What it costs to start CaDiCaL.
const SETUP_STEPS: u64 = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Any,
    /// One edge from each node to the next, and the pair at the two ends.
    Word,
}

fn search(question: &Containment, shape: Shape, meter: &mut Meter) -> Solved {
    let (kind, most) = if shape == Shape::Any { ("graph", 12) } else { ("data word", 48) };
    let mut searched = 0;
    let all_sizes = |meter: &mut Meter| {
        while searched < most {
            match search_size(question, shape, searched + 1, meter)? {
                None => searched += 1,
                found => return Ok(found),
            }
        }
        Ok(None)
    };
    match meter.within(MAX_STEPS, all_sizes)?.flatten() {
        Some(counterexample) => Ok(Outcome::certified(false, counterexample)),
        None => Err(undecided(question, format!("no {kind} of up to {searched} nodes is a counterexample"))),
    }
}

fn search_size(
    question: &Containment,
    shape: Shape,
    nodes: usize,
    meter: &mut Meter,
) -> Result<Option<Counterexample>, Stop> {
    let (labels, mut gates, start) = (question.labels(), Gates::new(), meter.steps());
    meter.add(SETUP_STEPS + (nodes * nodes) as u64 * u64::from(labels.len()))?;
    let graph = unknown_graph(&mut gates, shape, nodes, labels.len(), question.fragment().data > Data::None);
    // Up to renaming, the pair is the first node and itself or the last.
    let ends = if shape == Shape::Any { vec![0, nodes - 1] } else { vec![nodes - 1] };
    let mut wanted = vec![TRUE; ends.len()];
    let mut circuit = Circuit::new(gates, &graph, &labels);
    // The right query's gates are spared where the left one has no answer at all.
    for (query, sign) in [(&question.left, 1), (&question.right, -1)] {
        let answers = circuit.answers(query, meter)?;
        for (so_far, &end) in wanted.iter_mut().zip(&ends) {
            *so_far = circuit.gates.and(*so_far, sign * answers[end]);
        }
        circuit.gates.cnf.clause(wanted.iter().copied());
        circuit.gates.cnf.charge(meter)?;
        if !is_satisfiable(&mut circuit.gates.cnf, meter.steps() - start, meter)? {
            return Ok(None);
        }
    }
    let holds = |literal: i32| circuit.gates.cnf.holds(literal);
    let to = if holds(wanted[0]) { ends[0] } else { nodes - 1 };
    Ok(Some(read_graph(&graph, &labels, to, holds)))
}

/// Solves a formula that took `size` steps to build. To keep steps in line with time, a conflict
/// counts as many of them, and as more in a larger formula.
fn is_satisfiable(cnf: &mut Cnf, size: u64, meter: &mut Meter) -> Result<bool, Stop> {
    cnf.solve_weighted(100 + size / 200, meter)
}

fn unknown_graph(gates: &mut Gates, shape: Shape, nodes: usize, labels: u32, has_data: bool) -> UnknownGraph {
    let mut edge = |source: usize, target: usize| {
        if shape == Shape::Word && target != source + 1 {
            return vec![FALSE; labels as usize + 1];
        }
        let mut literals = gates.cnf.variables(labels as usize);
        let any = if shape == Shape::Word {
            gates.cnf.clause(literals.iter().copied());
            gates.cnf.at_most_one(&literals);
            TRUE
        } else {
            literals.iter().fold(FALSE, |any, &literal| gates.or(any, literal))
        };
        literals.push(any);
        literals
    };
    let edges = (0..nodes).map(|source| (0..nodes).map(|target| edge(source, target)).collect()).collect();
    let mut same = vec![vec![TRUE; nodes]; nodes];
    if !has_data {
        return UnknownGraph { edges, same };
    }
    for (one, other) in (0..nodes).flat_map(|one| (0..one).map(move |other| (one, other))) {
        // CaDiCaL tries true first, and so begins with values that differ.
        let literal = -gates.cnf.variable();
        (same[one][other], same[other][one]) = (literal, literal);
        for (&second, &third) in same[one].iter().zip(&same[other]).take(other) {
            for clause in [[-literal, -second, third], [-literal, second, -third], [literal, -second, -third]] {
                gates.cnf.clause(clause);
            }
        }
    }
    UnknownGraph { edges, same }
}

fn read_graph(graph: &UnknownGraph, labels: &Names, to: usize, holds: impl Fn(i32) -> bool) -> Counterexample {
    let first_equal = |same: &Vec<i32>| same.iter().take_while(|&&literal| !holds(literal)).count() as u32;
    let values: Vec<u32> = graph.same.iter().map(first_equal).collect();
    let mut edges = Vec::new();
    for (source, row) in (0..).zip(&graph.edges) {
        for (target, literals) in (0..).zip(row) {
            let present = labels.iter().zip(literals).filter(|&(_, &literal)| holds(literal));
            edges.extend(present.map(|(label, _)| (source, label, target)));
        }
    }
    Counterexample::new(&values, edges, 0, to as u32)
}
