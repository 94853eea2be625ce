//! The greatest forward simulation of an automaton, by refining rows of bits.
//!
//! A state that simulates another accepts all of its words, so the relation may be used under any
//! bound on their length. Space: O(n²) bits. Time: O(n² m) at worst for m transitions; successors
//! are refined first, so an acyclic automaton needs one pass, in O(n m).

use std::cell::{OnceCell, RefCell};
use std::cmp::Reverse;

use hardlab_problems::automata::Nfa;
use hardlab_problems::{Adjacency, Result, ensure};

use crate::toolkit::numbers::postorder;
use crate::toolkit::sets::bits::{self, Matrix};
use crate::toolkit::sets::{Draft, Set, Successors, kernels};
use crate::toolkit::turns::repeat;
use crate::{Meter, Stop};

/// With this many states, the relation and its converse take 256 MiB.
const MAX_STATES: u32 = 1 << 15;

/// A preorder on states.
pub struct Similarity {
    below: Matrix,
    counts: Vec<u32>,
}

impl Similarity {
    /// Refuses a number of states whose pairs would not fit.
    pub fn check_size(states: u32) -> Result<()> {
        ensure!(states <= MAX_STATES, "the automata have {states} states, and simulation takes at most {MAX_STATES}");
        Ok(())
    }

    /// The states that `state` simulates, unless that is only itself.
    #[inline]
    pub fn below(&self, state: u32) -> Option<&[u64]> {
        (self.counts[state as usize] > 1).then(|| self.below.row(state))
    }

    /// Fills the empty `closure` with all that `set` simulates, and returns a least part of `set`
    /// that simulates as much.
    pub fn close(&self, set: Set, closure: &mut [u64], steps: &mut u64) -> Vec<u32> {
        let mut greatest = set.to_vec();
        *steps += 20 + 2 * greatest.len() as u64 + closure.len() as u64 / 2;
        greatest.sort_unstable_by_key(|&state| (Reverse(self.counts[state as usize]), state));
        greatest.retain(|&state| {
            let is_new = !bits::contains(closure, state);
            if is_new && let Some(below) = self.below(state) {
                *steps += below.len() as u64 / 16;
                kernels::unite(closure, below);
            }
            bits::insert(closure, state);
            is_new
        });
        greatest
    }
}

/// A similarity that is worked out in instalments, by whichever search needs it.
#[derive(Default)]
pub struct LazySimilarity {
    refinement: RefCell<Option<Refinement>>,
    result: OnceCell<Similarity>,
}

impl LazySimilarity {
    /// Works on for about `budget` steps. Every call must pass the same automaton.
    pub fn resume(&self, nfa: &Nfa, budget: u64, meter: &mut Meter) -> Result<Option<&Similarity>, Stop> {
        if self.result.get().is_none() {
            let mut slot = self.refinement.borrow_mut();
            let refinement = match &mut *slot {
                Some(refinement) => refinement,
                None => slot.insert(Refinement::new(nfa, meter)?),
            };
            if let Some(similarity) = repeat(budget, meter, |meter| refinement.advance(meter))? {
                self.result.get_or_init(|| similarity);
                *slot = None;
            }
        }
        Ok(self.result.get())
    }
}

/// Invariant: the row of a state holds all states that simulate it.
struct Refinement {
    above: Matrix,
    incoming: Adjacency,
    predecessors: Successors,
    draft: Draft,
    /// The states, successors first as far as cycles allow, and each state's place among them.
    order: Vec<u32>,
    place: Vec<u32>,
    /// The places of the states whose rows have shrunk since their predecessors were refined.
    stale: Vec<u64>,
    /// The place where the current pass goes on.
    cursor: u32,
}

impl Refinement {
    fn new(nfa: &Nfa, meter: &mut Meter) -> Result<Self, Stop> {
        let (states, incoming, order) = (nfa.states(), nfa.edges.reversed(), postorder(&nfa.edges));
        let mut place = vec![0; order.len()];
        for (index, &state) in (0..).zip(&order) {
            place[state as usize] = index;
        }
        Ok(Self {
            above: first_guess(nfa, meter)?,
            predecessors: Successors::new(&incoming),
            incoming,
            draft: Draft::new(states),
            order,
            place,
            stale: bits::of(states, 0..states),
            cursor: 0,
        })
    }

    fn advance(&mut self, meter: &mut Meter) -> Result<Option<Similarity>, Stop> {
        let ahead = bits::next_member(&self.stale, self.cursor);
        let Some(place) = ahead.or_else(|| bits::next_member(&self.stale, 0)) else {
            return self.converse(meter).map(Some);
        };
        bits::remove(&mut self.stale, place);
        self.cursor = place + 1;
        meter.add(1)?;
        self.refine_predecessors(self.order[place as usize], meter)?;
        Ok(None)
    }

    /// Whatever simulates a predecessor of `state` must have a like move into the row of `state`.
    fn refine_predecessors(&mut self, state: u32, meter: &mut Meter) -> Result<(), Stop> {
        for (symbol, predecessors) in self.incoming.by_label(state) {
            let row = Set::Dense(self.above.row(state));
            let steps = self.predecessors.gather(&self.incoming, row, symbol, &mut self.draft);
            let matching = self.draft.bits_mut();
            for predecessor in predecessors.clone() {
                if kernels::intersect(self.above.row_mut(predecessor), matching) {
                    bits::insert(&mut self.stale, self.place[predecessor as usize]);
                }
            }
            meter.add(steps + (predecessors.len() as u64 + 2) * (1 + matching.len() as u64 / 16))?;
            self.draft.clear();
        }
        Ok(())
    }

    fn converse(&self, meter: &mut Meter) -> Result<Similarity, Stop> {
        let states = self.incoming.nodes();
        let mut below = Matrix::new(states as usize, states);
        for state in 0..states {
            let row = self.above.row(state);
            meter.add(u64::from(kernels::count(row)) / 2 + row.len() as u64 / 4)?;
            bits::members(row).for_each(|greater| bits::insert(below.row_mut(greater), state));
        }
        Ok(Similarity { counts: (0..states).map(|state| kernels::count(below.row(state))).collect(), below })
    }
}

/// For each state, those that are final if it is, and can read all that it can.
fn first_guess(nfa: &Nfa, meter: &mut Meter) -> Result<Matrix, Stop> {
    let states = nfa.states();
    let (all, finals) = (bits::of(states, 0..states), bits::of(states, nfa.finals()));
    meter.add(u64::from(states) * all.len() as u64 / 4)?;
    let mut above = Matrix::new(states as usize, states);
    for state in 0..states {
        above.row_mut(state).copy_from_slice(if nfa.is_final[state as usize] { &finals } else { &all });
    }
    let symbols = nfa.edges.label_count();
    let readers = Adjacency::new(symbols, nfa.edges.triples().map(|(state, symbol, _)| (symbol, state, 0)));
    for symbol in 0..symbols {
        let readers = readers.labels(symbol);
        meter.add((readers.len() as u64 + 1) * (1 + all.len() as u64 / 16))?;
        let able = bits::of(states, readers.clone());
        readers.for_each(|state| _ = kernels::intersect(above.row_mut(state), &able));
    }
    Ok(above)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;

    use super::*;

    proptest::proptest! {
        #[test]
        fn is_the_greatest_simulation(edges in vec((0..6u32, 0..2u32, 0..6u32), 0..16), is_final: [bool; 6]) {
            let nfa = Nfa::new(Vec::new(), is_final.to_vec(), Adjacency::new(6, edges.into_iter()));
            let mut pairs: Vec<(u32, u32)> = (0..36).map(|index| (index / 6, index % 6)).collect();
            pairs.retain(|&(p, q)| is_final[p as usize] <= is_final[q as usize]);
            for _ in 0..36 {
                let before = pairs.clone();
                let is_matched = |q, &(symbol, next)| nfa.edges.targets(q, symbol).any(|to| before.contains(&(next, to)));
                pairs.retain(|&(p, q)| nfa.edges.from(p).iter().all(|edge| is_matched(q, edge)));
            }
            let lazy = LazySimilarity::default();
            let similarity = lazy.resume(&nfa, u64::MAX, &mut Meter::unlimited()).unwrap().unwrap();
            for q in 0..6 {
                let expected = pairs.iter().filter(|pair| pair.1 == q).map(|pair| pair.0);
                assert_eq!(similarity.below.row(q), bits::of(6, expected));
            }
        }
    }
}
