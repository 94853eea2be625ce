//! Inclusion into universality: A ⊆ B iff the complement of A, together with B, holds every word.
//!
//! A is made deterministic and complete, which is exponential at worst, and its final states are
//! flipped. A missing word is in A and not in B.
//!
//! A transition of B also goes to a state that accepts everything if its target simulates every
//! live state of A that one word reaches together with it. Take a word of A that is accepted through
//! such a transition, and the first of them: the target simulates the state of A there, so B accepts
//! the word without it. The union is the same language, and a search has far fewer sets to tell apart.

use hardlab_problems::automata::{Automaton, Lang, Nfa, NfaInclusion, NfaUniversality};
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::{Adjacency, Kind, Problem, ProblemExt, Result, ensure};
use indexmap::IndexSet;

use crate::{Reduction, Witnesses};

pub(super) static REDUCTION: Reduction = Reduction {
    name: "inclusion-to-universality",
    description: "Adds the complement of the left automaton, made deterministic, to the right one",
    source: "the subset construction of Rabin and Scott 1959",
    from: Kind::NfaInclusion,
    to: Kind::NfaUniversality,
    flips: false,
    precondition: "no max_length",
    growth: "linear in the right automaton and in the deterministic form of the left, which can be exponential",
    size_bound: |source| {
        let Parts { left, right, symbols } = Parts::of(source.get()?)?;
        let states = u64::from(left.states()) + 1;
        Ok(product([states, u64::from(symbols) + 2]) + 2 * u64::from(right.states()) + right.edges.edge_count() as u64)
    },
    build,
    shape: None,
    witnesses: Witnesses::Back(|_, _, _, word| Ok(Some(word.clone()))),
    counterexamples: &[],
    fault: None,
};

struct Parts {
    /// Deterministic and complete. It starts in state 0.
    left: Nfa,
    right: Nfa,
    symbols: u32,
}

fn build(source: &Problem) -> Result<Problem> {
    let pair: &NfaInclusion = source.get()?;
    let (parts, names) = (Parts::of(pair)?, pair.alphabet().symbols);
    let (Parts { left, right, symbols }, needed) = (&parts, parts.needed_transitions()?);
    let (sink, shift) = (left.states(), left.states() + 1);
    let target = |edge: (u32, u32, u32)| if needed.contains(&edge) { shift + edge.2 } else { sink };
    let transitions = left.edges.triples().chain((0..*symbols).map(|symbol| (sink, symbol, sink)));
    let rejecting = (0..sink).filter(|&state| !left.is_final[state as usize]);
    let union = Automaton {
        states: shift + right.states(),
        initial: [0].into_iter().chain(right.initial.iter().map(|state| shift + state)).collect(),
        finals: rejecting.chain([sink]).chain(right.finals().map(|state| shift + state)).collect(),
        transitions: transitions
            .chain(right.edges.triples().map(|edge| (shift + edge.0, edge.1, target(edge))))
            .collect(),
    };
    let language = Lang::new(union.compile()?.trimmed().to_automaton(), &names);
    Ok(NfaUniversality { alphabet: Some(names.to_vec()), language }.into())
}

impl Parts {
    fn of(pair: &NfaInclusion) -> Result<Self> {
        ensure!(pair.max_length.is_none(), "universality has no max_length; drop it with --set max_length=null");
        let alphabet = pair.alphabet();
        let (left, symbols) = (pair.left.to_nfa(&alphabet)?.trimmed(), alphabet.symbols.len());
        Ok(Self { left: determinise(&left, symbols)?, right: pair.right.to_nfa(&alphabet)?.trimmed(), symbols })
    }

    /// The transitions of the right automaton that some word takes to a state which does not simulate the left's.
    fn needed_transitions(&self) -> Result<IndexSet<(u32, u32, u32)>> {
        let is_live = self.left.edges.reversed().reachable(self.left.finals());
        let mut pairs: IndexSet<_> =
            self.right.initial.iter().filter(|_| is_live[0]).map(|&state| (0, state)).collect();
        // A duty is a pair and a move of its left state. It counts the replies that may still simulate.
        let (mut duties, mut replies, mut failed, mut done) = (Vec::new(), Vec::new(), Vec::new(), 0);
        while let Some(&(p, q)) = pairs.get_index(done) {
            let mut fails = self.left.is_final[p as usize] && !self.right.is_final[q as usize];
            for &(symbol, next) in self.left.edges.from(p).iter().filter(|edge| is_live[edge.1 as usize]) {
                let (duty, before) = (duties.len() as u32, replies.len());
                let targets = self.right.edges.targets(q, symbol);
                replies.extend(targets.map(|target| (pairs.insert_full((next, target)).0 as u32, symbol, duty)));
                duties.push((done, replies.len() - before));
                fails |= replies.len() == before;
            }
            OUTPUT.check("the product of the automata", (duties.len() + replies.len()) as u64)?;
            failed.extend(fails.then_some(done));
            done += 1;
        }
        let replies = Adjacency::new(pairs.len() as u32, replies.iter().copied());
        let (mut needed, mut has_failed) = (IndexSet::new(), vec![false; pairs.len()]);
        while let Some(pair) = failed.pop() {
            if std::mem::replace(&mut has_failed[pair], true) {
                continue;
            }
            for &(symbol, duty) in replies.from(pair as u32) {
                let (owner, left) = &mut duties[duty as usize];
                needed.insert((pairs[*owner].1, symbol, pairs[pair].1));
                *left -= 1;
                failed.extend((*left == 0).then_some(*owner));
            }
        }
        Ok(needed)
    }
}

/// The subset automaton, with the empty set among its states where a word reaches that.
fn determinise(nfa: &Nfa, symbols: u32) -> Result<Nfa> {
    let mut subsets = IndexSet::from([nfa.initial.clone()]);
    let (mut automaton, mut work) = (Automaton { initial: vec![0], ..Automaton::default() }, 0);
    while let Some(subset) = subsets.get_index(automaton.states as usize).cloned() {
        let state = automaton.add_state();
        automaton.finals.extend(nfa.any_final(&subset).then_some(state));
        work += u64::from(symbols) * (1 + subset.len() as u64);
        OUTPUT.check("the left automaton made deterministic", work)?;
        for symbol in 0..symbols {
            automaton.add(state, symbol, subsets.insert_full(nfa.step(&subset, symbol)).0 as u32);
        }
    }
    automaton.compile()
}
