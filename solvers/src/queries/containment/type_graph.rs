//! Builds a counterexample from the types that survive elimination.
//!
//! Each node is a type, and has an edge for each claim that it makes. The edge leads to a type as
//! near to success as any, so every claim is fulfilled after finitely many edges.

use biodivine_lib_bdd::{Bdd, BddValuation, op_function};
use hardlab_problems::queries::{Containment, Counterexample, Evaluator};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::types::Types;
use crate::queries::evaluation::plain::targets;
use crate::toolkit::bdd::{combine, variable};
use crate::toolkit::breadth_first::Tree;
use crate::{Meter, Stop};

/// A graph whose first node has one of the `wanted` types, with a pair that only the left query joins.
pub fn counterexample(
    question: &Containment,
    types: &Types<'_>,
    wanted: &Bdd,
    meter: &mut Meter,
) -> Result<Counterexample, Stop> {
    let broken = || Stop::because("the surviving types form no counterexample");
    let bits = |valuation: BddValuation, next| {
        (0..=types.claims.len()).map(|bit| valuation.value(variable(bit, next))).collect()
    };
    let mut nodes = Tree::<Vec<bool>>::new([bits(wanted.most_negative_valuation().ok_or_else(broken)?, false)]);
    let mut edges = IndexSet::<_, FxBuildHasher>::default();
    while let Some((node, own)) = nodes.visit() {
        let own = own.clone();
        let fixed: Vec<_> = own.iter().enumerate().map(|(bit, &value)| (variable(bit, false), value)).collect();
        for (claim, _) in types.claims.iter().zip(&own[1..]).filter(|(claim, set)| **set && !claim.goals.is_empty()) {
            let neighbours = types.edges[&(claim.label, claim.backwards)].restrict(&fixed);
            meter.add((own.len() + neighbours.size()) as u64)?;
            let mut nearest = None;
            for goal in &claim.goals {
                nearest = combine(&neighbours, op_function::and, goal, meter)?.most_negative_valuation();
                if nearest.is_some() {
                    break;
                }
            }
            let next = nodes.reach(bits(nearest.ok_or_else(broken)?, true), ());
            edges.insert(if claim.backwards { (next, claim.label, node) } else { (node, claim.label, next) });
        }
    }
    let mut graph = question.empty_graph();
    for node in 0..nodes.len() {
        graph.add_node(&node.to_string(), "0");
    }
    graph.edges.extend(edges);
    let mut evaluator = Evaluator::new(&graph);
    let (left, right) = (evaluator.prepare(&question.left)?, evaluator.prepare(&question.right)?);
    let right = targets(&mut evaluator, right, 0, meter)?;
    let to = targets(&mut evaluator, left, 0, meter)?.into_iter().find(|to| right.binary_search(to).is_err());
    Ok(Counterexample::within(&graph, 0, to.ok_or_else(broken)?))
}
