//! LCS by SAT.
//!
//! One variable for each place and letter of the subsequence, and e(t, p) for "its first t letters
//! embed in the first p of this word". O(ℓ (n − ℓ)) clauses for each word.

use hardlab_problems::lcs::Lcs;
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::{Kind, ProblemExt, ensure};

use super::search::Search;
use crate::{Cnf, Meter, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    step: "a clause, given or learnt",
    precondition: |problem| {
        ensure!(problem.get::<Lcs>()?.length.is_some(), "it needs a `length`");
        Ok(())
    },
    ..Solver::new(
        "lcs-sat",
        "Encodes the subsequence and its embeddings for CaDiCaL",
        &[Kind::Lcs],
        |problem, meter| Search::run(problem.get()?, meter, decide),
    )
};

pub(super) fn decide(search: &mut Search, meter: &mut Meter) -> Result<(), Stop> {
    let length = search.wanted();
    let slack: usize = search.words.iter().map(|word| word.len() - length + 1).sum();
    OUTPUT.check("the SAT encoding", product([6, length as u64, (slack + search.alphabet_size()) as u64]))?;
    let mut cnf = Cnf::default();
    let letters: Vec<Vec<i32>> = (0..length).map(|_| cnf.variables(search.alphabet_size())).collect();
    for choices in &letters {
        cnf.at_most_one(choices);
    }
    for word in &search.words {
        // Variable s of row t is e(t, t + s): s letters of the word have been skipped.
        let mut before: Vec<i32> = Vec::new();
        for (place, choices) in letters.iter().enumerate() {
            before =
                cnf.ladder_row(&before, word.len() - length + 1, |skipped| [choices[word[place + skipped] as usize]]);
            cnf.charge(meter)?;
        }
        cnf.clause(before.last().copied());
    }
    if cnf.solve(&[], meter)? {
        let chosen = letters.iter().filter_map(|choices| choices.iter().position(|&choice| cnf.holds(choice)));
        search.offer(chosen.map(|letter| letter as u32).collect());
    } else {
        search.upper_bound = length - 1;
    }
    Ok(())
}
