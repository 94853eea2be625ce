//! Implication for any constraints, on small inputs, by eliminating types.
//!
//! A node's type is the set of states, in one automaton for all sides, that words lead to along
//! with the node. Types that break a constraint are dropped, then those with a state that no word
//! brings there. The goal fails iff, for some type of the root, a survivor breaks it. With m states
//! that takes 2^O(m) time and O(m 2^m) space.

use std::collections::VecDeque;

use hardlab_problems::constraints::{Constraint, PathImplication};
use hardlab_problems::{Adjacency, Kind, ProblemExt, Result};
use rustc_hash::FxHashMap;

use super::evidence;
use super::sides::{START, Sides};
use crate::{Meter, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "the type elimination of Pratt 1979, with converses",
    step: "a type tested",
    ..Solver::new(
        "constraint-types",
        "Any constraints, by eliminating sets of automaton states; exponential",
        &[Kind::PathImplication],
        |problem, meter| {
            let question = problem.get()?;
            meter
                .within(MAX_STEPS, |meter| solve(question, meter))?
                .ok_or_else(|| too_large(format!("more than {MAX_STEPS} steps")))
        },
    )
};

/// All sets of states are listed: four million at this size.
const MAX_STATES: u32 = 22;
/// Each root may need an elimination of its own, so the limit on states does not bound the time well.
const MAX_STEPS: u64 = 4_000_000_000;

/// A set of states.
type Type = u32;

const AT_ROOT: Type = 1 << START;

fn too_large(need: String) -> Stop {
    Stop::because(format!("the constraints are outside the paper's fragments, and type elimination would need {need}"))
}

/// The final states of the smaller and the larger side of each inclusion.
fn inclusions<'a>(
    constraints: impl IntoIterator<Item = &'a Constraint>,
    sides: &mut Sides,
    meter: &mut Meter,
) -> Result<Vec<[Type; 2]>, Stop> {
    let mut pairs = Vec::new();
    for constraint in constraints {
        let mut ends = |side| {
            Ok::<_, Stop>(
                sides
                    .add(side, meter)?
                    .iter()
                    .fold(0, |set: Type, &state| set | Type::checked_shl(1, state).unwrap_or(0)),
            )
        };
        let [left, right] = constraint.sides();
        let (left, right) = (ends(left)?, ends(right)?);
        pairs.extend([[left, right], [right, left]].into_iter().take(constraint.inclusions().count()));
    }
    Ok(pairs)
}

fn breaks(inclusions: &[[Type; 2]], set: Type) -> bool {
    inclusions.iter().any(|[smaller, larger]| set & smaller != 0 && set & larger == 0)
}

fn solve(question: &PathImplication, meter: &mut Meter) -> Solved {
    let alphabet = &question.alphabet();
    let mut sides = Sides::new(alphabet);
    let (constraints, goal) =
        (inclusions(&question.constraints, &mut sides, meter)?, inclusions([&question.goal], &mut sides, meter)?);
    let states = sides.automaton.states;
    if states > MAX_STATES {
        return Err(too_large(format!("{states} automaton states, past its limit of {MAX_STATES}")));
    }
    meter.add(1 << states)?;
    let moves = Moves::new(&sides.edges());
    let mut types: Vec<Type> = (1..1 << states).filter(|&set| !breaks(&constraints, set)).collect();
    // A first pass with all roots at once drops what no single root could keep.
    eliminate(&mut types, &moves, meter)?;
    let (mut roots, inner): (Vec<Type>, Vec<Type>) = types.into_iter().partition(|set| set & AT_ROOT != 0);
    roots.sort_by_key(|root| root.count_ones());
    let inner_may_refute = inner.iter().any(|&set| breaks(&goal, set));
    for root in roots.into_iter().filter(|&root| inner_may_refute || breaks(&goal, root)) {
        let mut types = [&[root], &inner[..]].concat();
        let edges = eliminate(&mut types, &moves, meter)?;
        if let Some(refuting) = types.iter().position(|&set| breaks(&goal, set)).filter(|_| types[0] == root) {
            let needed =
                Adjacency::new(types.len() as u32, edges.iter().copied()).reversed().reachable([0, refuting as u32]);
            return Ok(evidence::no(
                alphabet,
                Some(edges.into_iter().filter(|&(_, _, target)| needed[target as usize]).collect()),
                None,
            ));
        }
    }
    Ok(evidence::yes(question, alphabet, meter))
}

/// For each label in use, where it leads from each state.
struct Moves {
    by_label: Vec<(u32, Vec<Type>)>,
}

impl Moves {
    fn new(edges: &Adjacency) -> Self {
        let mut by_label = std::collections::BTreeMap::new();
        for (source, label, target) in edges.triples() {
            by_label.entry(label).or_insert_with(|| vec![0; edges.nodes() as usize])[source as usize] |= 1 << target;
        }
        Self { by_label: by_label.into_iter().collect() }
    }
}

fn after(set: Type, targets: &[Type]) -> Type {
    targets.iter().enumerate().filter(|(state, _)| set >> state & 1 == 1).fold(0, |all, (_, targets)| all | targets)
}

/// Drops types until each state of each survivor is brought there by some word. Returns edges
/// between the survivors, by index, that bring them all.
fn eliminate(types: &mut Vec<Type>, moves: &Moves, meter: &mut Meter) -> Result<Vec<(u32, u32, u32)>, Stop> {
    loop {
        let mut brought: Vec<Type> = types.iter().map(|set| set & AT_ROOT).collect();
        let mut queue: VecDeque<usize> = (0..types.len()).filter(|&index| brought[index] != 0).collect();
        // An edge may enter any type that holds `needs`; these states have been passed on to those.
        let (mut offered, mut edges) = (FxHashMap::<Type, Type>::default(), Vec::new());
        while let Some(source) = queue.pop_front() {
            meter.add(8 * moves.by_label.len() as u64)?;
            for (label, targets) in &moves.by_label {
                let (needs, brings) = (after(types[source], targets), after(brought[source], targets));
                let old = offered.entry(needs).or_default();
                if brings & !*old == 0 {
                    continue;
                }
                *old |= brings;
                meter.add(types.len() as u64)?;
                for (target, (set, brought)) in types.iter().zip(&mut brought).enumerate() {
                    if needs & !set == 0 && brings & !*brought != 0 {
                        *brought |= brings;
                        edges.push((source as u32, *label, target as u32));
                        queue.push_back(target);
                    }
                }
            }
        }
        if brought == *types {
            return Ok(edges);
        }
        let mut brought = brought.into_iter();
        types.retain(|&set| brought.next() == Some(set));
    }
}
