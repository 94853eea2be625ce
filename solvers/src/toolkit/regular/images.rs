//! The image of a regular language under each relation, which is regular again.

use hardlab_problems::automata::Nfa;
use hardlab_problems::words::Relation;

use super::products::check_size;
use super::{all_words, build, concat, moves_from, size, with_ends};
use crate::{Meter, Stop};

/// A place in a constraint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// The words that can stand on one side of a relation when a word of the language stands on the
/// other. The result need not be trimmed.
pub fn image(nfa: &Nfa, relation: Relation, side: Side, letters: u32, meter: &mut Meter) -> Result<Nfa, Stop> {
    let (any, states) = (all_words(letters), || 0..nfa.states());
    let image = match (relation, side) {
        (Relation::Equal, _) => nfa.clone(),
        (Relation::EqualLength, _) => lengths(nfa, letters)?,
        (Relation::Conjugate, _) => rotations(nfa)?,
        (Relation::Prefix, Side::Left) => with_ends(nfa, &nfa.initial, states()),
        (Relation::Suffix, Side::Left) => with_ends(nfa, &states().collect::<Vec<_>>(), nfa.finals()),
        (Relation::Subword, Side::Left) => with_ends(nfa, &states().collect::<Vec<_>>(), states()),
        (Relation::Subsequence, Side::Left) => subsequences(nfa)?,
        (Relation::Prefix, Side::Right) => concat(&[nfa, &any], meter)?,
        (Relation::Suffix, Side::Right) => concat(&[&any, nfa], meter)?,
        (Relation::Subword, Side::Right) => concat(&[&any, nfa, &any], meter)?,
        (Relation::Subsequence, Side::Right) => supersequences(nfa, letters)?,
    };
    meter.add(size(&image))?;
    Ok(image)
}

/// The words over `0..letters` that are as long as a word of the language.
pub fn lengths(nfa: &Nfa, letters: u32) -> Result<Nfa, Stop> {
    let unary = hardlab_problems::Adjacency::new(nfa.states(), nfa.edges.triples().map(|(from, _, to)| (from, 0, to)));
    check_size(unary.edge_count() * letters as usize)?;
    let transitions = unary.triples().flat_map(|(from, _, to)| (0..letters).map(move |letter| (from, letter, to)));
    Ok(build(nfa.initial.clone(), nfa.is_final.clone(), &transitions.collect::<Vec<_>>()))
}

/// For each state at the cut, one copy reads from there to the end, and another from the start to there.
fn rotations(nfa: &Nfa) -> Result<Nfa, Stop> {
    let (states, first_moves) = (nfa.states(), moves_from(nfa, &nfa.initial));
    check_size((2 * size(nfa) as usize + nfa.finals().count() * first_moves.len()).saturating_mul(states as usize))?;
    let (mut initial, mut is_final, mut transitions) = (Vec::new(), Vec::new(), Vec::new());
    for cut in 0..states {
        let (tail, head) = (2 * cut * states, (2 * cut + 1) * states);
        initial.push(tail + cut);
        for shift in [tail, head] {
            transitions.extend(nfa.edges.triples().map(|(from, letter, to)| (from + shift, letter, to + shift)));
        }
        for state in nfa.finals() {
            transitions.extend(first_moves.iter().map(|&(letter, to)| (state + tail, letter, to + head)));
        }
        is_final.extend(nfa.is_final.iter().map(|&accepts| accepts && nfa.initial.binary_search(&cut).is_ok()));
        is_final.extend((0..states).map(|state| state == cut));
    }
    Ok(build(initial, is_final, &transitions))
}

/// Each letter leads to its earliest occurrences, so that a single word gives a deterministic automaton.
/// States on a common cycle have the same subsequences, and become one.
fn subsequences(nfa: &Nfa) -> Result<Nfa, Stop> {
    let component = nfa.edges.strong_components();
    let count = component.iter().max().map_or(0, |last| last + 1);
    let merged =
        nfa.edges.triples().map(|(from, letter, to)| (component[from as usize], letter, component[to as usize]));
    let merged = hardlab_problems::Adjacency::new(count, merged);
    let (mut moves, mut transitions) = (vec![Vec::new(); count as usize], Vec::new());
    for state in (0..count).rev() {
        let mut own = merged.from(state).to_vec();
        for &(letter, next) in merged.from(state).iter().filter(|&&(_, next)| next != state) {
            own.extend(moves[next as usize].iter().filter(|&&(later, _): &&(u32, u32)| later != letter));
        }
        // Staying is at least as good as any other move on the same letter.
        own.retain(|&(letter, to)| to == state || merged.from(state).binary_search(&(letter, state)).is_err());
        own.sort_unstable();
        own.dedup();
        transitions.extend(own.iter().map(|&(letter, to)| (state, letter, to)));
        check_size(transitions.len())?;
        moves[state as usize] = own;
    }
    Ok(build(
        nfa.initial.iter().map(|&state| component[state as usize]).collect(),
        vec![true; count as usize],
        &transitions,
    ))
}

/// Any letter may be skipped, but never the only one that leads on.
fn supersequences(nfa: &Nfa, letters: u32) -> Result<Nfa, Stop> {
    check_size(nfa.states() as usize * letters as usize)?;
    let mut transitions = Vec::new();
    for state in 0..nfa.states() {
        let onward = nfa.edges.from(state).iter().filter(|&&(_, to)| to != state && !nfa.is_final[state as usize]);
        let mut leading_on = onward.clone().map(|&(letter, _)| letter);
        let first = leading_on.next();
        let only = if leading_on.all(|letter| Some(letter) == first) { first } else { None };
        transitions.extend(onward.map(|&(letter, to)| (state, letter, to)));
        transitions.extend((0..letters).filter(|&letter| Some(letter) != only).map(|letter| (state, letter, state)));
    }
    Ok(build(nfa.initial.clone(), nfa.is_final.clone(), &transitions))
}
