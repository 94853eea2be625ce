//! Listing the words of a language, one at a time.

use std::rc::Rc;

use hardlab_problems::Adjacency;
use hardlab_problems::automata::Nfa;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Found, Word, has_empty_word, successors};
use crate::Meter;

/// A source of words, each of which it gives once.
pub trait Speller {
    fn next(&mut self, meter: &mut Meter) -> Found<Word>;
}

/// All words, the shorter first.
pub struct Shortlex {
    nfa: Rc<Nfa>,
    incoming: Adjacency,
    /// For each number of letters up to the current length, the states that accept after that many.
    accepting_after: Vec<Vec<u32>>,
    /// Prefixes still to try: the length of their parent, their last letter and their states.
    pending: Vec<(usize, Option<u32>, Vec<u32>)>,
    word: Word,
}

impl Shortlex {
    pub fn new(nfa: Rc<Nfa>) -> Self {
        let (accepting_after, pending) = (vec![nfa.finals().collect()], vec![(0, None, nfa.initial.clone())]);
        Self { incoming: nfa.edges.reversed(), nfa, accepting_after, pending, word: Word::new() }
    }

    /// Moves on to words that are one letter longer, unless the language is exhausted.
    fn lengthen(&mut self) -> bool {
        let later = self.accepting_after.last().into_iter().flatten();
        let mut earlier: Vec<_> = later.flat_map(|&state| self.incoming.successors(state)).collect();
        earlier.sort_unstable();
        earlier.dedup();
        let goes_on = !earlier.is_empty();
        if goes_on {
            self.accepting_after.push(earlier);
            self.pending.push((0, None, self.nfa.initial.clone()));
        }
        goes_on
    }
}

impl Speller for Shortlex {
    fn next(&mut self, meter: &mut Meter) -> Found<Word> {
        loop {
            while let Some((length, letter, mut states)) = self.pending.pop() {
                meter.add(2 + states.len() as u64)?;
                self.word.truncate(length);
                self.word.extend(letter);
                let left = self.accepting_after.len() - 1 - self.word.len();
                states.retain(|state| self.accepting_after[left].binary_search(state).is_ok());
                if left == 0 && !states.is_empty() {
                    return Ok(Some(self.word.clone()));
                }
                let longer = successors(&self.nfa, &states).into_iter().rev();
                self.pending.extend(longer.map(|(letter, states)| (self.word.len(), Some(letter), states)));
            }
            meter.add(self.accepting_after.last().map_or(0, |states| states.len() as u64))?;
            if !self.lengthen() {
                return Ok(None);
            }
        }
    }
}

/// The words that have no proper subsequence in the language. There are finitely many.
///
/// A run is given up when it enters a state that a proper subsequence of its word also reaches.
pub struct MinimalWords {
    nfa: Rc<Nfa>,
    word: Word,
    /// The states that proper subsequences of the word reach.
    overtaken: IndexSet<u32, FxBuildHasher>,
    /// For each letter, how many of those states have their successors on it among them.
    closed: FxHashMap<u32, usize>,
    /// One for each prefix of the word.
    frames: Vec<Frame>,
    owes_empty_word: bool,
}

struct Frame {
    states: Vec<u32>,
    untried: std::vec::IntoIter<(u32, Vec<u32>)>,
    /// The length of `overtaken`, and the count in `closed` of the last letter, before that letter.
    overtaken_before: usize,
    closed_before: usize,
}

impl MinimalWords {
    pub fn new(nfa: Rc<Nfa>) -> Self {
        let owes_empty_word = has_empty_word(&nfa);
        let untried = if owes_empty_word { Vec::new() } else { successors(&nfa, &nfa.initial) }.into_iter();
        let frames = vec![Frame { states: nfa.initial.clone(), untried, overtaken_before: 0, closed_before: 0 }];
        Self {
            nfa,
            word: Word::new(),
            overtaken: IndexSet::default(),
            closed: FxHashMap::default(),
            frames,
            owes_empty_word,
        }
    }
}

impl Speller for MinimalWords {
    fn next(&mut self, meter: &mut Meter) -> Found<Word> {
        if self.owes_empty_word {
            self.owes_empty_word = false;
            return Ok(Some(Word::new()));
        }
        while let Some(frame) = self.frames.last_mut() {
            let Some((letter, mut states)) = frame.untried.next() else {
                self.overtaken.truncate(frame.overtaken_before);
                if let Some(letter) = self.word.pop() {
                    self.closed.insert(letter, frame.closed_before);
                }
                self.frames.pop();
                continue;
            };
            meter.add(2 + states.len() as u64)?;
            states.retain(|state| !self.overtaken.contains(state) && frame.states.binary_search(state).is_err());
            if states.is_empty() {
                continue;
            }
            let known = self.overtaken.len();
            let closed = self.closed.insert(letter, known).unwrap_or(0);
            for index in closed..known {
                self.overtaken.extend(self.nfa.edges.targets(self.overtaken[index], letter));
            }
            self.overtaken.extend(&frame.states);
            meter.add((self.overtaken.len() - closed) as u64)?;
            states.retain(|state| !self.overtaken.contains(state));

            let is_beaten = self.overtaken[known..].iter().any(|&state| self.nfa.is_final[state as usize]);
            let accepts = self.nfa.any_final(&states);
            let untried = if is_beaten || accepts { Vec::new() } else { successors(&self.nfa, &states) }.into_iter();
            self.word.push(letter);
            self.frames.push(Frame { states, untried, overtaken_before: known, closed_before: closed });
            if accepts && !is_beaten {
                return Ok(Some(self.word.clone()));
            }
        }
        Ok(None)
    }
}
