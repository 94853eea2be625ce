//! A pair of automata as the reductions take it, and the normal form that the paper assumes.

use hardlab_problems::automata::{Lang, Nfa, NfaInclusion};
use hardlab_problems::{Adjacency, Asked, Certificate, Names, Problem, ProblemExt, Result};

use super::gadget::{carry_word, forward_letter};

/// An inclusion or an equivalence.
pub(super) struct Automata {
    pub symbols: Names,
    /// Left and right, trimmed and without ε-moves.
    pub sides: [Nfa; 2],
    pub max_length: Option<u64>,
    /// Whether it is an equivalence.
    pub symmetric: bool,
}

impl Automata {
    pub fn of(source: &Problem) -> Result<Self> {
        let (alphabet, left, right, max_length) = match source.asked() {
            Asked::NfaEquivalence(pair) => (pair.alphabet(), &pair.left, &pair.right, pair.max_length),
            _ => source.get().map(|pair: &NfaInclusion| (pair.alphabet(), &pair.left, &pair.right, pair.max_length))?,
        };
        let compile = |language: &Lang| language.to_nfa(&alphabet).map(|nfa| nfa.trimmed());
        let sides = [compile(left)?, compile(right)?];
        Ok(Self {
            symbols: alphabet.symbols,
            sides,
            max_length,
            symmetric: matches!(source.asked(), Asked::NfaEquivalence(_)),
        })
    }

    /// The symbols with a fresh end marker, and both automata in normal form over them.
    pub fn marked(&self) -> (Names, [Normal; 2]) {
        let mut symbols = self.symbols.clone();
        let marker = symbols.fresh("$");
        (symbols, self.sides.each_ref().map(|nfa| Normal::marked(nfa, marker)))
    }

    /// Carries a formula back where a path reads its word forwards.
    pub fn carry(source: &Problem, _: &Problem, _: bool, formula: &Certificate) -> Result<Option<Certificate>> {
        carry_word(source, formula, forward_letter(&Self::of(source)?.symbols))
    }
}

/// The only initial state, which nothing enters.
pub(super) const SOURCE: u32 = 0;
/// The only final state, which nothing leaves.
pub(super) const SINK: u32 = 1;

/// An automaton from [`SOURCE`] to [`SINK`], all of whose other states are useful.
pub(super) struct Normal(pub Adjacency);

impl Normal {
    /// Every word gets `marker` at its end, without which the empty word would be lost.
    fn marked(nfa: &Nfa, marker: u32) -> Self {
        Self::new(nfa, nfa.finals().map(|state| (state, marker)).collect())
    }

    /// The same words but for the empty one. An automaton in normal form stays as it is.
    pub fn unmarked(nfa: &Nfa) -> Self {
        let last = nfa.edges.triples().filter(|&(.., target)| nfa.is_final[target as usize]);
        Self::new(nfa, last.map(|(state, symbol, _)| (state, symbol)).collect())
    }

    /// `exits` are the states and symbols that lead to the sink.
    fn new(nfa: &Nfa, exits: Vec<(u32, u32)>) -> Self {
        let inner = nfa.edges.triples().map(|(p, symbol, q)| (p, symbol, q + 2));
        let moves = inner.chain(exits.iter().map(|&(p, symbol)| (p, symbol, SINK)));
        let first = moves.clone().filter(|(p, ..)| nfa.initial.binary_search(p).is_ok());
        let all = moves.map(|(p, symbol, q)| (p + 2, symbol, q)).chain(first.map(|(_, symbol, q)| (SOURCE, symbol, q)));
        let is_final = (0..nfa.states() + 2).map(|state| state == SINK).collect();
        // Trimming keeps the order of the states, and keeps the first two unless it leaves none.
        let useful = Nfa::new(vec![SOURCE], is_final, Adjacency::new(nfa.states() + 2, all)).trimmed();
        Self(Adjacency::new(useful.states().max(2), useful.edges.triples()))
    }

    pub fn states(&self) -> u64 {
        self.0.nodes().into()
    }

    pub fn transitions(&self) -> u64 {
        self.0.edge_count() as u64
    }

    /// For each state the length of its longest path to the sink, unless there is a cycle.
    pub fn heights(&self) -> Option<Vec<u32>> {
        let mut heights = vec![0; self.0.nodes() as usize];
        for state in self.0.topological_order()?.into_iter().rev() {
            let above = self.0.from(state).iter().map(|&(_, target)| heights[target as usize] + 1);
            heights[state as usize] = above.max().unwrap_or(0);
        }
        Some(heights)
    }
}
