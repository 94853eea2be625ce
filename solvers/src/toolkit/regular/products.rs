//! Running automata side by side. The host is entered and left at chosen states; the guest runs
//! from an initial to a final state. Neither needs to be trimmed.

use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;
use hardlab_problems::targets_among;

use super::pairs::Pairs;
use super::{Found, Word, build};
use crate::{Meter, Stop};

pub(super) fn check_size(transitions: usize) -> Result<(), Stop> {
    Ok(OUTPUT.check("an automaton that the search builds", transitions as u64)?)
}

/// Searches the product breadth first until `stop` holds, and returns the number of that pair.
/// `record` gets each transition between numbered pairs.
fn explore(
    (host, from): (&Nfa, &[u32]),
    guest: &Nfa,
    meter: &mut Meter,
    stop: impl Fn(u32, u32) -> bool,
    mut record: impl FnMut(u32, u32, u32),
) -> Result<(Pairs, Option<u32>), Stop> {
    let mut work = from.len() * guest.initial.len();
    check_size(work)?;
    meter.add(work as u64)?;
    let mut pairs = Pairs::new(
        host.states(),
        guest.states(),
        from.iter().flat_map(|&p| guest.initial.iter().map(move |&q| (p, q))),
    );
    while let Some((number, (p, q))) = pairs.visit() {
        if stop(p, q) {
            return Ok((pairs, Some(number)));
        }
        let (before, host_edges, guest_edges) = (work, host.edges.from(p), guest.edges.from(q));
        let host_leads = host_edges.len() <= guest_edges.len();
        let (fewer, more) = if host_leads { (host_edges, guest_edges) } else { (guest_edges, host_edges) };
        for &(letter, one) in fewer {
            for other in targets_among(more, letter) {
                let pair = if host_leads { (one, other) } else { (other, one) };
                record(number, letter, pairs.reach(pair, letter));
                work += 1;
            }
        }
        meter.add((1 + work - before) as u64)?;
        check_size(work)?;
    }
    Ok((pairs, None))
}

/// The guest's words that lead the host from one of `from` to a goal.
pub fn between(
    host: &Nfa,
    from: &[u32],
    is_goal: impl Fn(u32) -> bool,
    guest: &Nfa,
    meter: &mut Meter,
) -> Result<Nfa, Stop> {
    let mut transitions = Vec::new();
    let (pairs, _) =
        explore((host, from), guest, meter, |_, _| false, |p, letter, q| transitions.push((p, letter, q)))?;
    let is_final = pairs.states().map(|(p, q)| guest.is_final[q as usize] && is_goal(p)).collect();
    Ok(build((0..(from.len() * guest.initial.len()) as u32).collect(), is_final, &transitions).trimmed())
}

pub fn intersection(first: &Nfa, second: &Nfa, meter: &mut Meter) -> Result<Nfa, Stop> {
    between(first, &first.initial, |state| first.is_final[state as usize], second, meter)
}

fn accepted(pairs: &Pairs, guest: &Nfa) -> Vec<u32> {
    let mut states: Vec<_> = pairs.states().filter(|&(_, q)| guest.is_final[q as usize]).map(|(p, _)| p).collect();
    states.sort_unstable();
    states.dedup();
    states
}

/// The host's states that the guest's words lead to from any of `from`, ascending.
pub fn reached(host: &Nfa, from: &[u32], guest: &Nfa, meter: &mut Meter) -> Result<Vec<u32>, Stop> {
    let (pairs, _) = explore((host, from), guest, meter, |_, _| false, |_, _, _| ())?;
    Ok(accepted(&pairs, guest))
}

/// Whether all runs of the host on the words of the parts, taken in a row, go through and accept.
/// For a deterministic host and trimmed parts, this is inclusion.
pub fn covers(host: &Nfa, parts: &[&Nfa], meter: &mut Meter) -> Result<bool, Stop> {
    let mut states = host.initial.clone();
    for part in parts {
        let stuck = |p, q| part.edges.labels(q).any(|letter| host.edges.targets(p, letter).next().is_none());
        let (pairs, None) = explore((host, &states), part, meter, stuck, |_, _, _| ())? else { return Ok(false) };
        states = accepted(&pairs, part);
    }
    Ok(states.iter().all(|&state| host.is_final[state as usize]))
}

/// A path through a host.
pub struct Route {
    pub start: u32,
    /// Each letter, with the state after it.
    pub moves: Vec<(u32, u32)>,
}

impl Route {
    pub fn word(&self) -> Word {
        self.moves.iter().map(|&(letter, _)| letter).collect()
    }

    pub fn end(&self) -> u32 {
        self.moves.last().map_or(self.start, |&(_, state)| state)
    }
}

/// A shortest path from one of `from` to a goal that spells a word of the guest.
pub fn route(host: &Nfa, from: &[u32], is_goal: impl Fn(u32) -> bool, guest: &Nfa, meter: &mut Meter) -> Found<Route> {
    let arrived = |p, q| guest.is_final[q as usize] && is_goal(p);
    let (pairs, Some(goal)) = explore((host, from), guest, meter, arrived, |_, _, _| ())? else { return Ok(None) };
    let ((start, _), moves) = pairs.path(goal);
    Ok(Some(Route { start, moves: moves.into_iter().map(|(letter, (p, _))| (letter, p)).collect() }))
}

/// The moves of one or more automata that all read the same letter: that letter, and their next states.
pub fn joint_moves(automata: &[&Nfa], states: &[u32], meter: &mut Meter) -> Result<Vec<(u32, Vec<u32>)>, Stop> {
    let mut moves: Vec<_> = automata[0].edges.from(states[0]).iter().map(|&(letter, to)| (letter, vec![to])).collect();
    meter.add(1 + moves.len() as u64)?;
    for (nfa, &state) in automata.iter().zip(states).skip(1) {
        let mut longer = Vec::new();
        for (letter, targets) in &moves {
            longer.extend(nfa.edges.targets(state, *letter).map(|to| (*letter, [targets, &[to][..]].concat())));
        }
        check_size(longer.len() * automata.len())?;
        meter.add(1 + 2 * longer.len() as u64)?;
        moves = longer;
    }
    Ok(moves)
}
