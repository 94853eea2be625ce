//! Simulation and bisimulation in polynomial space, which is the upper bound of Theorem 9.
//!
//! The relation takes quadratic space. A pair is tested by following each path of the challenger with
//! the set of nodes where its copies can end, and for each such path every second one. Few sets are
//! remembered. Space is polynomial beside the paths of the formula, and time 2^O(n²).

use hardlab_problems::Problem;

use super::BOTH;
use super::antichains::Relation;
use super::fixpoint::{self, Pairs};
use super::game::{Challenge, Game, Step, can_compare};
use crate::toolkit::Found;
use crate::toolkit::numbers::ascending;
use crate::toolkit::small_space::{Position, SmallSpace};
use crate::{Meter, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    source: "Abriola et al. 2018, Theorem 9, by the method of Savitch 1970",
    step: "a node of a set that is read or built, or a position of the path compared",
    core: Some("fixpoint over pairs"),
    ..Solver::new(
        "small-space-simulation",
        "Follows pairs of paths one by one, and splits long ones at midpoints; polynomial space, for small sizes",
        BOTH,
        solve,
    )
};

/// How many ends of first paths are remembered as harmless. A constant keeps the space polynomial.
const MOST_REMEMBERED: usize = 64;

fn solve(problem: &Problem, meter: &mut Meter) -> Solved {
    let game = Game::new(problem)?;
    fixpoint::solve(&game, game.stages(), meter, |pairs, pair, bound, meter| {
        challenge(&game, pairs, pair, bound, meter)
    })
}

fn challenge(
    game: &Game,
    pairs: &Pairs,
    (x, y): (u32, u32),
    bound: Option<u64>,
    meter: &mut Meter,
) -> Found<Challenge> {
    let graph = &game.graph;
    let follow = |copies: &[u32], (label, node): Step| {
        let mut next = game.successors(copies, label);
        next.retain(|&copy| pairs.holds(node, copy));
        next
    };
    let members = if y < graph.first_right() { 0..graph.first_right() } else { graph.first_right()..graph.nodes() };
    let space =
        SmallSpace { edges: game.edges(), members, follow: &follow, max_length: bound.map(|bound| bound.max(1)) };
    let start = Position { node: x, set: vec![y] };
    let without_copy = space.find(&start, &mut |end, _| Ok(end.set.is_empty()), meter)?;
    if without_copy.is_some() || bound == Some(0) {
        return Ok(without_copy.map(Challenge::Path));
    }

    // The value at the end of a path, and those at the ends of its copies.
    let values = |end: &Position| (graph.value(end.node), ascending(end.set.iter().map(|&copy| graph.value(copy))));
    let (mut harmless, mut second) = (Vec::new(), None);
    let mut has_partner = |end: &Position, meter: &mut Meter| {
        let first = values(end);
        let (first_value, first_copies) = &first;
        if harmless.contains(&first) {
            return Ok(false);
        }
        let mut is_partner = |end: &Position, _: &mut Meter| {
            let (value, copies) = values(end);
            Ok(!can_compare(*first_value == value, first_copies, &copies))
        };
        second = space.find(&start, &mut is_partner, meter)?;
        if second.is_none() && harmless.len() < MOST_REMEMBERED {
            harmless.push(first);
        }
        Ok(second.is_some())
    };
    let first = space.find(&start, &mut has_partner, meter)?;
    Ok(first.zip(second).map(|(first, second)| Challenge::Pair(first, second)))
}
