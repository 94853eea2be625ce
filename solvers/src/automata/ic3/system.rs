//! Automata as a monotone circuit.
//!
//! A latch says that a state is reached, or for an automaton that must reject, that it is not. Then
//! a set latch never does harm, so a cube needs only positive literals, and the relation only the
//! direction that justifies a latch by those before it.

use std::ops::Range;

use hardlab_problems::automata::Nfa;

use crate::toolkit::regular::side_by_side;

/// Latches that are all set, ascending.
pub type Cube = Vec<u32>;

/// Is there a word that some automata accept and others reject?
pub struct System {
    /// All automata as one with its edges reversed, so that its final states are the initial ones.
    pub mirror: Nfa,
    /// The states of each automaton that must accept. The later states are of those that must reject.
    accepting: Vec<Range<u32>>,
    pub symbols: u32,
}

impl System {
    pub fn new(accepting: &[Nfa], rejecting: &[Nfa]) -> Self {
        let (union, firsts) = side_by_side(accepting.iter().chain(rejecting));
        let symbols = union.edges.label_count();
        let accepting = firsts.windows(2).take(accepting.len()).map(|range| range[0]..range[1]).collect();
        Self { mirror: union.reversed(), accepting, symbols }
    }

    /// Whether the latch stands for "not reached".
    pub fn is_negated(&self, latch: u32) -> bool {
        self.accepting.last().is_none_or(|last| latch >= last.end)
    }

    /// Whether all latches of a cube are set at the start.
    pub fn is_initial(&self, cube: &[u32]) -> bool {
        cube.iter().all(|&latch| self.mirror.is_final[latch as usize] != self.is_negated(latch))
    }

    /// The ways to end well: one latch from each list must be set.
    pub fn goals(&self) -> impl Iterator<Item = &[u32]> {
        let finals = &self.mirror.initial;
        let before = |end: u32| finals.partition_point(|&state| state < end);
        let others = &finals[before(self.accepting.last().map_or(0, |last| last.end))..];
        self.accepting.iter().map(move |range| &finals[before(range.start)..before(range.end)]).chain(others.chunks(1))
    }
}
