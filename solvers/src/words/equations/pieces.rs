//! Finds words for the pieces of a principal solution, so that each variable's row is in its language.
//!
//! The states at the cuts between pieces are guessed, and each piece is one search in the product of
//! the automata in which it occurs. Only the cuts next to a piece still to come are remembered.

use std::collections::BTreeMap;
use std::rc::Rc;

use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Token;
use crate::toolkit::breadth_first::Tree;
use crate::toolkit::regular::{has_empty_word, joint_moves, promised};
use crate::toolkit::{Found, Word};
use crate::{Meter, Stop};

/// One place of a piece in the row of a variable. It lies between the cuts `before` and `before + 1`.
struct Place<'a> {
    nfa: &'a Nfa,
    before: usize,
    is_first: bool,
    is_last: bool,
}

/// A free piece with all its places, or a letter with one.
struct Piece<'a> {
    token: Token,
    places: Vec<Place<'a>>,
}

/// For each cut, its state, if it has been guessed and is still needed.
type Guess = Vec<Option<u32>>;

/// The guesses after one piece, each with the guess that it extends and the piece's states before and after.
type Layer = IndexMap<Guess, (usize, Vec<u32>, Vec<u32>), FxBuildHasher>;

/// Tuples of states, and the letters between them.
type Reached = Tree<Vec<u32>, u32>;

pub fn fill(rows: &[Vec<Token>], languages: &[Rc<Nfa>], meter: &mut Meter) -> Found<Vec<Word>> {
    if rows.iter().zip(languages).any(|(row, nfa)| row.is_empty() && !has_empty_word(nfa)) {
        return Ok(None);
    }
    let mut waiting = pieces(rows, languages);
    // For each cut, how many of the places beside it are still to come.
    let mut open = vec![0; rows.iter().map(|row| row.len() + 1).sum()];
    for place in waiting.iter().flat_map(|piece| &piece.places) {
        open[place.before] += 1;
        open[place.before + 1] += 1;
    }
    let mut layers = vec![Layer::from_iter([(vec![None; open.len()], Default::default())])];
    let mut done = Vec::new();
    let blind = |piece: &Piece, open: &[u32]| piece.places.iter().filter(|place| open[place.before] == 2).count();
    while let Some(next) = (0..waiting.len()).min_by_key(|&index| blind(&waiting[index], &open)) {
        let piece = waiting.remove(next);
        for place in &piece.places {
            open[place.before] -= 1;
            open[place.before + 1] -= 1;
        }
        meter.add(waiting.len() as u64)?;
        let layer = piece.extend(&layers[done.len()], &open, meter)?;
        if layer.is_empty() {
            return Ok(None);
        }
        layers.push(layer);
        done.push(piece);
    }
    let (mut words, mut guess) = (vec![Word::new(); rows.len()], 0);
    for (piece, layer) in done.iter().zip(&layers[1..]).rev() {
        let (earlier, from, to) = &layer[guess];
        if let Token::Variable(variable) = piece.token {
            words[variable as usize] = piece.word(from, to, meter)?;
        }
        guess = *earlier;
    }
    Ok(Some(rows.iter().map(|row| row.iter().flat_map(|token| token.spell(&words)).copied().collect()).collect()))
}

fn pieces<'a>(rows: &[Vec<Token>], languages: &'a [Rc<Nfa>]) -> Vec<Piece<'a>> {
    let (mut pieces, mut start) = (BTreeMap::new(), 0);
    for (row, nfa) in rows.iter().zip(languages) {
        for (position, &token) in row.iter().enumerate() {
            let place =
                Place { nfa, before: start + position, is_first: position == 0, is_last: position + 1 == row.len() };
            let name = token.variable().ok_or(place.before);
            pieces.entry(name).or_insert(Piece { token, places: Vec::new() }).places.push(place);
        }
        start += row.len() + 1;
    }
    pieces.into_values().collect()
}

impl Piece<'_> {
    fn extend(&self, earlier: &Layer, open: &[u32], meter: &mut Meter) -> Result<Layer, Stop> {
        let mut layer = Layer::default();
        for (number, guess) in earlier.keys().enumerate() {
            for from in self.starts(guess)? {
                for to in self.search(&from, meter)?.into_states() {
                    meter.add(self.places.len() as u64)?;
                    if let Some(next) = self.record(guess, &from, &to, open) {
                        meter.add(open.len() as u64)?;
                        layer.entry(next).or_insert((number, from.clone(), to));
                    }
                }
                OUTPUT.check("the guesses of states", (layer.len() * open.len()) as u64)?;
            }
        }
        Ok(layer)
    }

    /// All tuples of states from which it may start.
    fn starts(&self, guess: &Guess) -> Result<Vec<Vec<u32>>, Stop> {
        let mut tuples = vec![Vec::new()];
        for place in &self.places {
            let states = match guess[place.before] {
                Some(state) => vec![state],
                None if place.is_first => place.nfa.initial.clone(),
                None => (0..place.nfa.states()).collect(),
            };
            OUTPUT.check("the guesses of states", (tuples.len() * states.len() * (8 + self.places.len())) as u64)?;
            tuples = tuples
                .iter()
                .flat_map(|tuple| states.iter().map(move |&state| [tuple, &[state][..]].concat()))
                .collect();
        }
        Ok(tuples)
    }

    /// The guess with the states around this piece added, unless they contradict it.
    fn record(&self, guess: &Guess, from: &[u32], to: &[u32], open: &[u32]) -> Option<Guess> {
        if self.places.iter().zip(to).any(|(place, &state)| place.is_last && !place.nfa.is_final[state as usize]) {
            return None;
        }
        let mut next = guess.clone();
        let cuts = self
            .places
            .iter()
            .zip(from.iter().zip(to))
            .flat_map(|(place, (&from, &to))| [(place.before, from), (place.before + 1, to)]);
        for (cut, state) in cuts.clone() {
            let guessed = *next[cut].get_or_insert(state);
            if guessed != state {
                return None;
            }
        }
        for (cut, _) in cuts.filter(|&(cut, _)| open[cut] == 0) {
            next[cut] = None;
        }
        Some(next)
    }

    /// The tuples that its letter leads to, or for a free piece, any word.
    fn search(&self, from: &[u32], meter: &mut Meter) -> Result<Reached, Stop> {
        let automata: Vec<_> = self.places.iter().map(|place| place.nfa).collect();
        if let Token::Letter(letter) = self.token {
            meter.step()?;
            return Ok(Reached::new(automata[0].edges.targets(from[0], letter).map(|to| vec![to])));
        }
        let mut reached = Reached::new([from.to_vec()]);
        while let Some((_, tuple)) = reached.visit() {
            for (letter, next) in joint_moves(&automata, tuple, meter)? {
                reached.reach(next, letter);
            }
        }
        Ok(reached)
    }

    fn word(&self, from: &[u32], to: &[u32], meter: &mut Meter) -> Result<Word, Stop> {
        let reached = self.search(from, meter)?;
        Ok(reached.steps(promised(reached.number(&to.to_vec()))?))
    }
}
