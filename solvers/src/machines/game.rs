//! Solves an alternating machine as a reachability game, backwards from the positions that win
//! at once. Time and space linear in the reachable configurations, O(|Q| n 2^n), and their moves.

use std::ops::Range;

use hardlab_problems::limits::CERTIFICATE;
use hardlab_problems::machines::{Play, Turing};
use hardlab_problems::proof::Losing;
use hardlab_problems::{Adjacency, Kind, Problem, ProblemExt};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::space::{Packed, Space};
use crate::toolkit::Found;
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "Chandra et al. 1981",
    step: "a move followed, forwards or backwards",
    core: Some("configurations"),
    ..Solver::new(
        "configuration-game",
        "Solves the game on the reachable configurations; takes alternating machines",
        &[Kind::Turing],
        run,
    )
};

/// The part of the game that is explored. An unexplored move counts as lost, so a win here is real.
struct Game<'a> {
    space: Space<'a>,
    universal: Vec<bool>,
    positions: IndexSet<Packed, FxBuildHasher>,
    /// `(position, rule, position)`, sorted.
    moves: Vec<(u32, u32, u32)>,
}

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let machine: &Turing = problem.get()?;
    let mut game = Game::new(machine);
    let (mut layer, mut depth, mut solved_at) = (0..1, 0, 0);
    loop {
        let complete = layer.is_empty() || depth == game.space.max_steps;
        // Solving again whenever the game has doubled finds a shallow win early, at twice the cost.
        if complete || game.positions.len() >= 2 * solved_at {
            solved_at = game.positions.len();
            let strategy = game.winners_to_start(meter)?.map(|winners| game.strategy(&winners));
            if complete || strategy.is_some() {
                return Ok(Outcome::if_found(true, strategy));
            }
        }
        game.expand(layer.clone(), meter)?;
        (layer, depth) = (layer.end..game.positions.len(), depth + 1);
    }
}

/// The positions that the opponent of a machine can keep it in, unless the machine wins.
pub fn losing(machine: &Turing, meter: &mut Meter) -> Found<Vec<Losing>> {
    /// About the numbers that a configuration takes.
    const NUMBERS: u64 = 10;
    let mut game = Game::new(machine);
    let (mut layer, mut depth) = (0..1, 0);
    while !layer.is_empty() && depth < game.space.max_steps {
        game.expand(layer.clone(), meter)?;
        CERTIFICATE.check("the certificate", NUMBERS * game.positions.len() as u64)?;
        (layer, depth) = (layer.end..game.positions.len(), depth + 1);
    }
    let mut steps_to_win = vec![None; game.positions.len()];
    for (position, steps) in game.winners(meter)? {
        steps_to_win[position as usize] = Some(steps);
    }
    let loses = |position: u32, depth: u64| {
        steps_to_win[position as usize].is_none_or(|steps| steps > game.space.max_steps - depth)
    };
    let mut kept: IndexMap<u32, u64, FxBuildHasher> = IndexMap::from_iter([(0, 0)]);
    let mut done = 0;
    while let Some((&position, &depth)) = kept.get_index(done) {
        let is_universal = game.universal[game.positions[position as usize].state as usize];
        let targets = game.moves_from(position).filter(|&(_, to)| depth < game.space.max_steps && loses(to, depth + 1));
        for (_, to) in targets.take(if is_universal { 1 } else { usize::MAX }) {
            kept.entry(to).or_insert(depth + 1);
        }
        done += 1;
    }
    let write = |(position, depth): (u32, u64)| game.space.losing(&game.positions[position as usize], depth);
    Ok(loses(0, 0).then(|| kept.into_iter().map(write).collect()))
}

impl<'a> Game<'a> {
    fn new(machine: &'a Turing) -> Self {
        let space = Space::new(machine);
        let positions = IndexSet::from_iter([space.start()]);
        Self { space, universal: machine.universal_states(), positions, moves: Vec::new() }
    }

    /// Each rule with the position that it leads to.
    fn moves_from(&self, position: u32) -> impl Iterator<Item = (u32, u32)> {
        let from = &self.moves[self.moves.partition_point(|&(source, ..)| source < position)..];
        from.iter().take_while(move |&&(source, ..)| source == position).map(|&(_, rule, to)| (rule, to))
    }

    fn expand(&mut self, layer: Range<usize>, meter: &mut Meter) -> Result<(), Stop> {
        for index in layer {
            if self.space.accepts(&self.positions[index]) {
                continue;
            }
            for rule in self.space.moves(&self.positions[index]) {
                meter.step()?;
                let (next, _) = self.positions.insert_full(self.space.after(&self.positions[index], rule));
                let next = u32::try_from(next).map_err(|_| Stop::because("there are over 2^32 configurations"))?;
                self.moves.push((index as u32, rule, next));
            }
        }
        Ok(())
    }

    /// How many of a position's moves must win for it to win.
    fn needed(&self, position: &Packed) -> usize {
        match (self.space.accepts(position), self.universal[position.state as usize]) {
            (true, _) => 0,
            (false, true) => self.space.moves(position).count(),
            (false, false) => 1,
        }
    }

    /// Winning positions with the steps that they need, the quickest first, at least as far as the start.
    fn winners(&self, meter: &mut Meter) -> Result<Vec<(u32, u64)>, Stop> {
        let count = self.positions.len() as u32;
        let into = Adjacency::new(count, self.moves.iter().map(|&(from, rule, to)| (to, rule, from)));
        let mut needed: Vec<usize> = self.positions.iter().map(|position| self.needed(position)).collect();
        let mut winners: Vec<_> =
            (0..count).filter(|&position| needed[position as usize] == 0).map(|it| (it, 0)).collect();
        let (mut layer, mut steps) = (0..winners.len(), 0);
        while needed[0] > 0 && !layer.is_empty() && steps < self.space.max_steps {
            for index in layer.clone() {
                let (winner, _) = winners[index];
                for from in into.successors(winner) {
                    meter.step()?;
                    if needed[from as usize] == 1 {
                        winners.push((from, steps + 1));
                    }
                    needed[from as usize] = needed[from as usize].saturating_sub(1);
                }
            }
            (layer, steps) = (layer.end..winners.len(), steps + 1);
        }
        Ok(winners)
    }

    /// `None` if the start does not win in time.
    fn winners_to_start(&self, meter: &mut Meter) -> Found<Vec<u32>> {
        let winners: Vec<u32> = self.winners(meter)?.into_iter().map(|(position, _)| position).collect();
        Ok(winners.iter().position(|&position| position == 0).map(|start| winners[..=start].to_vec()))
    }

    /// Always moves to an earlier winner, so the winners in reverse are in the certificate's order.
    fn strategy(&self, winners: &[u32]) -> Play {
        let mut rank = vec![u32::MAX; self.positions.len()];
        for (place, &position) in (0..).zip(winners) {
            rank[position as usize] = place;
        }
        let mut used = vec![false; self.positions.len()];
        used[0] = true;
        let mut number = vec![0; self.positions.len()];
        let mut strategy = Vec::new();
        for &position in winners.iter().rev() {
            if !used[position as usize] {
                continue;
            }
            let mut moves: Vec<_> = self.moves_from(position).collect();
            moves.sort_by_key(|&(_, to)| rank[to as usize]);
            moves.truncate(self.needed(&self.positions[position as usize]));
            for &(_, to) in &moves {
                used[to as usize] = true;
            }
            number[position as usize] = strategy.len() as u32;
            strategy.push(moves);
        }
        strategy.iter_mut().flatten().for_each(|(_, to)| *to = number[*to as usize]);
        Play::Strategy(strategy)
    }
}
