//! The definition, word for word: lists the paths from both nodes and tries every two of them.
//! Time and space grow with the number of paths, which is exponential in their length.

use hardlab_problems::graphs::GraphPair;
use hardlab_problems::{Problem, Result, ensure};

use super::BOTH;
use super::antichains::Relation;
use super::fixpoint::{self, Pairs};
use super::game::{Challenge, Game, Step};
use crate::{Meter, Solved, Solver, Stop};

/// The steps of all paths from one node together. Pairing more would take days.
const MOST_STEPS: usize = 10_000_000;

pub(super) static SOLVER: Solver = Solver {
    source: "Abriola et al. 2018, Definition 4 and Section 5.1",
    step: "a step of a listed path, or two paths compared",
    precondition: has_finitely_many_paths,
    core: Some("fixpoint over pairs"),
    ..Solver::new("path-pairs", "The definition: lists all pairs of paths; for a bound or one-way DAGs", BOTH, solve)
};

fn has_finitely_many_paths(problem: &Problem) -> Result<()> {
    let pair = GraphPair::of(problem)?;
    let is_acyclic = || pair.joined().adjacency().topological_order().is_some();
    ensure!(pair.bound.is_some() || is_acyclic(), "it needs a bound, or one-way paths in acyclic graphs");
    Ok(())
}

fn solve(problem: &Problem, meter: &mut Meter) -> Solved {
    let game = Game::new(problem)?;
    fixpoint::solve(&game, [game.bound], meter, |pairs, pair, _, meter| challenge(&game, pairs, pair, meter))
}

fn challenge(game: &Game, pairs: &Pairs, (x, y): (u32, u32), meter: &mut Meter) -> Result<Option<Challenge>, Stop> {
    let (posed, replies) = (paths(game, x, meter)?, paths(game, y, meter)?);
    // For each posed path, the value at the end of each of its copies.
    let mut copies: Vec<Vec<u32>> = Vec::new();
    for path in &posed {
        meter.add(replies.len() as u64)?;
        let is_copy = |reply: &&Vec<Step>| {
            reply.len() == path.len()
                && path.iter().zip(*reply).all(|(&(a, node), &(b, copy))| a == b && pairs.holds(node, copy))
        };
        let ends: Vec<u32> = replies.iter().filter(is_copy).map(|reply| game.end_value(y, reply)).collect();
        if ends.is_empty() {
            return Ok(Some(Challenge::Path(path.clone())));
        }
        copies.push(ends);
    }
    if game.bound == Some(0) {
        return Ok(None);
    }
    for second in 0..posed.len() {
        for first in 0..second {
            meter.add((copies[first].len() * copies[second].len()) as u64)?;
            let equal = game.end_value(x, &posed[first]) == game.end_value(x, &posed[second]);
            if !copies[first].iter().any(|a| copies[second].iter().any(|b| (a == b) == equal)) {
                return Ok(Some(Challenge::Pair(posed[first].clone(), posed[second].clone())));
            }
        }
    }
    Ok(None)
}

/// The paths within the bound, shortest first. Single edges must be copied even under bound 0.
fn paths(game: &Game, start: u32, meter: &mut Meter) -> Result<Vec<Vec<Step>>, Stop> {
    let longest = game.bound.map_or(u64::MAX, |bound| bound.max(1));
    let mut paths: Vec<Vec<Step>> = vec![Vec::new()];
    let (mut done, mut steps) = (0, 0);
    while let Some(path) = paths.get(done).filter(|path| (path.len() as u64) < longest).cloned() {
        done += 1;
        for &step in game.edges().from(path.last().map_or(start, |&(_, end)| end)) {
            meter.add(path.len() as u64 + 1)?;
            steps += path.len() + 1;
            ensure!(steps <= MOST_STEPS, "there are too many paths to list");
            paths.push([&path[..], &[step]].concat());
        }
    }
    Ok(paths)
}
