//! What can happen at each position of a word of the smaller automaton.

use std::mem::replace;

use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;

use crate::automata::comparison::Side;
use crate::toolkit::breadth_first::ShortestPaths;
use crate::toolkit::numbers::ascending;
use crate::{Meter, Stop};

/// What a state of the bigger automaton accepts, of the words that the layers from here on allow.
#[derive(Clone, Copy, PartialEq)]
pub enum Accepts {
    NoWord,
    SomeWords,
    EveryWord,
}

/// The situation after some number of symbols. All lists are ascending.
pub struct Layer {
    /// The states of the smaller automaton that are reached and can still accept in time.
    pub smaller: Vec<u32>,
    /// The symbols that lead from them to the next layer.
    pub symbols: Vec<u32>,
    /// Whether a word can end here.
    pub can_end: bool,
    /// The states of the bigger automaton that the earlier layers' symbols reach, and what each accepts.
    pub bigger: Vec<u32>,
    pub accepted: Vec<Accepts>,
}

impl Layer {
    /// What a state in `bigger` accepts.
    pub fn accepts(&self, state: u32) -> Accepts {
        self.bigger.binary_search(&state).map_or(Accepts::NoWord, |index| self.accepted[index])
    }
}

/// The layers for words of at most `length` symbols; none if there is no such word.
pub fn unroll(smaller: &Side, bigger: &Side, length: u64, meter: &mut Meter) -> Result<Vec<Layer>, Stop> {
    let distance = distances(&smaller.backward);
    let (smaller, bigger) = (&smaller.forward, &bigger.forward);
    let in_time = |state: u32, read: usize| read as u64 + distance[state as usize] <= length;
    let mut states: Vec<u32> = smaller.initial.iter().copied().filter(|&state| in_time(state, 0)).collect();
    let (mut reached, mut layers, mut size) = (bigger.initial.clone(), Vec::new(), 0);
    // For each state of the bigger automaton, the last layer whose symbols led to it.
    let mut reached_from = vec![usize::MAX; bigger.states() as usize];
    while !states.is_empty() {
        let edges = states.iter().flat_map(|&state| smaller.edges.from(state));
        let moves = edges.clone().count();
        let edges = edges.filter(|&&(_, target)| in_time(target, layers.len() + 1));
        let symbols = distinct(edges.clone().map(|&(symbol, _)| symbol));
        let next_states = distinct(edges.map(|&(_, target)| target));
        let work = (states.len() + moves + reached.len() * symbols.len()) as u64;
        size += 20 + work / 4;
        OUTPUT.check("the unrolling", size)?;
        meter.add(1 + work / 8)?;
        let mut next_reached = Vec::new();
        for &state in &reached {
            for target in symbols.iter().flat_map(|&symbol| bigger.edges.targets(state, symbol)) {
                if replace(&mut reached_from[target as usize], layers.len()) != layers.len() {
                    next_reached.push(target);
                }
            }
        }
        layers.push(Layer {
            can_end: smaller.any_final(&states),
            smaller: states,
            symbols,
            bigger: reached,
            accepted: Vec::new(),
        });
        (states, reached) = (next_states, distinct(next_reached.into_iter()));
    }
    // What each state of the next layer accepts. A layer's moves lead to no other state, so older entries do no harm.
    let mut later = vec![Accepts::NoWord; bigger.states() as usize];
    for layer in layers.iter_mut().rev() {
        meter.add((layer.bigger.len() * layer.symbols.len()) as u64 / 8)?;
        layer.accepted = layer.bigger.iter().map(|&state| accepts(bigger, state, layer, &later)).collect();
        for (&state, &words) in layer.bigger.iter().zip(&layer.accepted) {
            later[state as usize] = words;
        }
    }
    Ok(layers)
}

fn accepts(nfa: &Nfa, state: u32, layer: &Layer, later: &[Accepts]) -> Accepts {
    let is_final = nfa.is_final[state as usize];
    let (mut accepts_some, mut accepts_all) = (layer.can_end && is_final, !layer.can_end || is_final);
    for &symbol in &layer.symbols {
        if accepts_some && !accepts_all {
            break;
        }
        let mut onwards = nfa.edges.targets(state, symbol).map(|target| later[target as usize]);
        accepts_some = accepts_some || onwards.clone().any(|words| words != Accepts::NoWord);
        accepts_all = accepts_all && onwards.any(|words| words == Accepts::EveryWord);
    }
    match (accepts_some, accepts_all) {
        (false, _) => Accepts::NoWord,
        (true, false) => Accepts::SomeWords,
        (true, true) => Accepts::EveryWord,
    }
}

fn distinct(items: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut items = ascending(items);
    items.shrink_to_fit();
    items
}

/// For each state of a trimmed automaton, the fewest symbols that reach it.
fn distances(nfa: &Nfa) -> Vec<u64> {
    let paths = ShortestPaths::new(&nfa.edges, &nfa.initial);
    (0..nfa.states()).map(|state| paths.distance(state).map_or(u64::MAX, u64::from)).collect()
}
