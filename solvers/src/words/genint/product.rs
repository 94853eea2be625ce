//! Prefix, or suffix, with equal-length: all words grow together, a letter a step.
//!
//! A state of the search holds, for each index, a state of its automaton or "ended". Time and space
//! are the product of the automata's sizes, so polynomial for fixed constraints.

use hardlab_problems::Kind;
use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;
use hardlab_problems::words::{Constraint, Relation};
use rustc_hash::FxHashMap;

use super::plan::{connected_parts, graph};
use super::{Network, by_parts, require};
use crate::toolkit::breadth_first::Tree;
use crate::toolkit::regular::{has_empty_word, joint_moves, moves_from, promised, restarted, tidy};
use crate::toolkit::{Found, Word};
use crate::words::STEP;
use crate::{Meter, Solver, Stop};

pub(in crate::words) static SOLVER: Solver = Solver {
    source: "Barceló and Muñoz 2015, Proposition 5.4",
    step: STEP,
    precondition: |problem| require(problem, "more is left than equal-length and one of prefix and suffix", applies),
    core: Some("networks of languages"),
    ..Solver::new(
        "prefix-product",
        "For prefix or suffix, with equal-length: searches the product of all automata",
        &[Kind::Genint],
        |problem, meter| by_parts(problem, meter, decide),
    )
};

const ENDED: u32 = u32::MAX;

pub(super) fn applies(constraints: &[Constraint]) -> bool {
    let only = |order| constraints.iter().all(|(_, relation, _)| [order, Relation::EqualLength].contains(relation));
    only(Relation::Prefix) || only(Relation::Suffix)
}

pub(super) fn decide(network: Network, meter: &mut Meter) -> Found<Vec<Word>> {
    let backwards = network.constraints.iter().any(|&(_, relation, _)| relation == Relation::Suffix);
    let mut automata = Vec::new();
    for language in &network.languages {
        let nfa = if backwards { tidy(language.reversed(), meter)? } else { Nfa::clone(language) };
        automata.push(restarted(&nfa, &moves_from(&nfa, &nfa.initial), has_empty_word(&nfa)));
    }
    let count = automata.len();
    OUTPUT.check("the pairs of indices", (count * count) as u64)?;
    let no_longer = graph(count, &network.constraints, Relation::is_symmetric).reversed();
    let ends_with = (0..count as u32).map(|index| no_longer.reachable([index])).collect();
    let orders = network.constraints.into_iter().filter(|(_, relation, _)| !relation.is_symmetric()).collect();
    let mut words = Product { automata, ends_with, orders, groups: FxHashMap::default() }.search(meter)?;
    if backwards {
        words.iter_mut().flatten().for_each(|word| word.reverse());
    }
    Ok(words)
}

struct Product {
    /// Each has one initial state.
    automata: Vec<Nfa>,
    /// For each index, the indices that cannot go on once it has ended.
    ends_with: Vec<Vec<bool>>,
    orders: Vec<Constraint>,
    /// For each set of ended indices, the groups of the others that must read the same letter.
    groups: FxHashMap<Vec<bool>, Vec<Vec<usize>>>,
}

/// The next states, and for each index the letter read, if any.
type Move = (Vec<u32>, Vec<Option<u32>>);

impl Product {
    /// The words of a solution.
    fn search(mut self, meter: &mut Meter) -> Found<Vec<Word>> {
        let mut tree = Tree::<Vec<u32>>::new([self.automata.iter().map(|nfa| nfa.initial[0]).collect()]);
        let goal = loop {
            let Some((number, states)) = tree.visit() else { return Ok(None) };
            if states.iter().all(|&state| state == ENDED) {
                break number;
            }
            for (next, _) in self.moves(states, meter)? {
                tree.reach(next, ());
            }
        };
        // The letters are found again, as storing them would double the memory.
        let (mut before, path) = tree.path(goal);
        let mut words = vec![Word::new(); self.automata.len()];
        for (_, after) in path {
            let moves = self.moves(before, meter)?;
            before = after;
            let (_, letters) = promised(moves.into_iter().find(|(next, _)| next == after))?;
            for (word, letter) in words.iter_mut().zip(letters) {
                word.extend(letter);
            }
        }
        Ok(Some(words))
    }

    fn moves(&mut self, states: &[u32], meter: &mut Meter) -> Result<Vec<Move>, Stop> {
        let ended: Vec<_> = states.iter().map(|&state| state == ENDED).collect();
        let groups = self.groups.entry(ended).or_insert_with_key(|ended| groups(&self.orders, ended));
        let mut moves = vec![(states.to_vec(), vec![None; states.len()])];
        for group in groups {
            let (automata, from): (Vec<_>, Vec<_>) =
                group.iter().map(|&index| (&self.automata[index], states[index])).unzip();
            let choices = joint_moves(&automata, &from, meter)?;
            let work = (moves.len() * choices.len() * states.len()) as u64;
            OUTPUT.check("the moves of one state of the product", work)?;
            meter.add(work)?;
            let extend = |(mut next, mut letters): Move, (letter, targets): &(u32, Vec<u32>)| {
                for (&index, &to) in group.iter().zip(targets) {
                    (next[index], letters[index]) = (to, Some(*letter));
                }
                (next, letters)
            };
            moves =
                moves.iter().flat_map(|so_far| choices.iter().map(|choice| extend(so_far.clone(), choice))).collect();
        }
        let may_end = |index: usize| states[index] == ENDED || self.automata[index].is_final[states[index] as usize];
        for first in (0..states.len()).filter(|&index| states[index] != ENDED && may_end(index)) {
            let ends = &self.ends_with[first];
            meter.add(states.len() as u64)?;
            if (0..states.len()).all(|index| !ends[index] || may_end(index)) {
                let next = states.iter().zip(ends).map(|(&state, &ends)| if ends { ENDED } else { state });
                moves.push((next.collect(), vec![None; states.len()]));
            }
        }
        Ok(moves)
    }
}

/// While a word goes on, every word of which it is a prefix reads the same letter.
fn groups(orders: &[Constraint], ended: &[bool]) -> Vec<Vec<usize>> {
    let binding: Vec<_> = orders.iter().copied().filter(|&(left, ..)| !ended[left]).collect();
    let (part, mut groups) = (connected_parts(ended.len(), &binding), vec![Vec::new(); ended.len()]);
    for index in (0..ended.len()).filter(|&index| !ended[index]) {
        groups[part[index] as usize].push(index);
    }
    groups.retain(|group| !group.is_empty());
    groups
}
