//! Intersection: its solvers, and the turns that they take in `auto`.

pub mod largest;
pub mod product;

use hardlab_problems::automata::{Nfa, NfaIntersection, Word};
use hardlab_problems::{Problem, ProblemExt};

use self::largest::Largest;
use super::ic3::{Ic3, System};
use super::verdict::{Boxed, Verdict};
use crate::toolkit::Direction::{self, Backward, Forward};
use crate::toolkit::regular::{of_language, size};
use crate::toolkit::turns::{Restarted, Search, Turns, WHOLE, after};
use crate::{Meter, Outcome, Solved, Stop};

/// Answers an intersection by a method for one or more trimmed automata.
pub fn solve(
    problem: &Problem,
    meter: &mut Meter,
    method: impl FnOnce(&[Nfa], &mut Meter) -> Result<Verdict, Stop>,
) -> Solved {
    let question: &NfaIntersection = problem.get()?;
    let alphabet = question.alphabet();
    let trimmed = question.languages.iter().map(|language| Ok(of_language(language, &alphabet, meter)?.trimmed()));
    let automata: Vec<Nfa> = trimmed.collect::<Result<_, Stop>>()?;
    let Verdict { word, solver } = if automata.is_empty() {
        Verdict { word: Some(Vec::new()), solver: product::FORWARD.name }
    } else {
        method(&automata, meter)?
    };
    Ok(Outcome { solver, ..Outcome::if_found(true, word.map(|word| Word { word: alphabet.spell(&word) })) })
}

pub fn take_turns(automata: &[Nfa], meter: &mut Meter) -> Result<Verdict, Stop> {
    let size: u64 = automata.iter().map(size).sum();
    // The product goes first, so that an easy instance gets a shortest word.
    let product = |direction| {
        let search = move |meter: &mut Meter| product::search(automata, direction, meter);
        Box::new(Restarted::new(4000 + size, search)) as Boxed
    };
    let largest = |direction: Direction| after(4 * size, move |_| Ok(Largest::new(automata, direction)));
    // CaDiCaL takes about as long to start as 200,000 steps of the others.
    let ic3 = after(200_000 + 20 * size, |_| Ok(Ic3::new(System::new(automata, &[]))));
    // A step of the product takes several times as long as one of the others.
    let searches = vec![
        (WHOLE / 2, product(Forward)),
        (WHOLE / 4, product(Backward)),
        (WHOLE, largest(Forward)),
        (WHOLE, largest(Backward)),
        (2 * WHOLE, ic3),
    ];
    Turns::rivals(searches).finish(meter)
}
