//! Emptiness of a stateless multihead automaton, by running it on ever longer prefixes.
//!
//! A prefix is extended only if a head leaves it, so the answer is no if every run ends within some
//! length. The problem is undecidable, and the search is bounded. On n letters, k heads have O(nᵏ) positions.

use std::collections::VecDeque;

use hardlab_problems::queries::{AcceptedWord, Ending, Multihead};
use hardlab_problems::{Kind, ProblemExt};

use crate::{Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    step: "a symbol read or written, or a rule looked up",
    shortest: true,
    ..Solver::new(
        "multihead-prefixes",
        "Runs the automaton on the prefixes that it reads to their end; may give up",
        &[Kind::Multihead],
        |problem, meter| solve(problem.get()?, meter),
    )
};

/// The search need not end. The prefixes that wait take memory in proportion to its steps.
const MAX_STEPS: u64 = 20_000_000;

fn solve(question: &Multihead, meter: &mut Meter) -> Solved {
    let found = meter.within(MAX_STEPS, |meter| search(question, meter))?;
    let found = found.ok_or_else(|| Stop::because("the problem is undecidable, and no short word is accepted"))?;
    Ok(Outcome::if_found(true, found))
}

fn search(question: &Multihead, meter: &mut Meter) -> Result<Option<AcceptedWord>, Stop> {
    let (program, letters) = (question.program(), question.letters());
    let mut prefixes = VecDeque::from([vec![Multihead::START]]);
    while let Some(prefix) = prefixes.pop_front() {
        let mut run = |tape: &[char]| {
            meter.add(tape.len() as u64)?;
            program.run(tape, |steps| meter.add(steps))
        };
        let longer = |symbol: char| [&prefix[..], &[symbol]].concat();
        if let Ending::Accepts(_) = run(&longer(Multihead::END))? {
            return Ok(Some(AcceptedWord { word: prefix[1..].iter().collect() }));
        }
        for tape in letters.iter().copied().map(longer) {
            if run(&tape)? != Ending::Rejects {
                prefixes.push_back(tape);
            }
        }
    }
    Ok(None)
}
