//! Boundedness under word equalities: the query's normal forms must be finitely many.
//!
//! André et al. 2004, Corollary 3 and Proposition 12. Time and space are
//! those of the product of the query and the graph of classes.

use hardlab_problems::automata::Nfa;
use hardlab_problems::constraints::{BoundEvidence, Boundedness};
use hardlab_problems::expr::Path;
use hardlab_problems::{Alphabet, Kind, ProblemExt};

use super::classes::{Classes, ROOT};
use super::expression::finite_expression;
use super::image::Image;
use crate::toolkit::breadth_first::ShortestPaths;
use crate::toolkit::regular::of_expression;
use crate::{Meter, Outcome, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    source: "André et al. 2004, Corollary 3 and Proposition 12",
    step: "a symbol read, an edge moved or a move of the product",
    ..Solver::new(
        "normal-forms",
        "Tests that the query has finitely many normal forms, and writes them down",
        &[Kind::Boundedness],
        |problem, meter| solve(problem.get()?, meter),
    )
};

fn solve(question: &Boundedness, meter: &mut Meter) -> Solved {
    let alphabet = &question.alphabet();
    let classes = Classes::new(&question.constraints, alphabet, meter)?;
    let query = of_expression(&question.query, alphabet, meter)?;
    if query.edges.topological_order().is_some() {
        return Ok(Outcome::certified(true, BoundEvidence::FiniteQuery(question.query.clone())));
    }
    let image = Image::new(&classes, &query, alphabet.range, meter)?;
    if let Some(state) = state_on_cycle(&image.nfa) {
        return Ok(Outcome::certified(false, pumpable(&image, &query, state, alphabet)));
    }
    let names = ShortestPaths::new(&classes.edges, &[ROOT]);
    let spell = |letter: u32| match letter.checked_sub(alphabet.range) {
        Some(class) => Path::word(alphabet.spell(&names.word(class))),
        None => Path::label(&alphabet.symbols[letter]),
    };
    Ok(finite_expression(&image.nfa.trimmed(), spell)
        .map_or(Outcome::new(true), |finite| Outcome::certified(true, BoundEvidence::FiniteQuery(finite))))
}

/// A reachable state that lies on a cycle. As the query is trimmed, it also leads to a final one.
fn state_on_cycle(nfa: &Nfa) -> Option<u32> {
    let (mut entered, mut on_path) = (vec![false; nfa.is_final.len()], vec![false; nfa.is_final.len()]);
    let mut path: Vec<_> = nfa.initial.iter().map(|&state| (state, nfa.edges.from(state).iter())).collect();
    while let Some((state, moves)) = path.last_mut() {
        match moves.next() {
            Some(&(_, next)) if on_path[next as usize] => return Some(next),
            Some(&(_, next)) if !entered[next as usize] => {
                entered[next as usize] = true;
                on_path[next as usize] = true;
                path.push((next, nfa.edges.from(next).iter()));
            }
            Some(_) => {}
            None => {
                on_path[*state as usize] = false;
                path.pop();
            }
        }
    }
    None
}

/// The words that lead to `state`, round its cycle and on to the end.
fn pumpable(image: &Image, query: &Nfa, state: u32, alphabet: &Alphabet) -> BoundEvidence {
    let normal = ShortestPaths::new(&image.nfa.edges, &image.nfa.initial).word(state);
    let prefix = image.preimage(&normal, vec![state]);
    let onwards = ShortestPaths::new(&query.edges, &[state]);
    let reaches = |state| onwards.distance(state).is_some();
    let closing = query.edges.triples().filter(|&(source, _, target)| target == state && reaches(source));
    let pump = closing
        .take(1)
        .flat_map(|(source, label, _)| onwards.word(source).into_iter().chain([label]))
        .collect::<Vec<_>>();
    let suffix = query.finals().find(|&last| reaches(last)).map(|last| onwards.word(last)).unwrap_or_default();
    BoundEvidence::Pumpable {
        prefix: alphabet.spell(&prefix),
        pump: alphabet.spell(&pump),
        suffix: alphabet.spell(&suffix),
    }
}
