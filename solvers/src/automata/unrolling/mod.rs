//! Inclusion by SAT, where the words that matter have a bounded length.
//!
//! Both automata are unrolled into layers, one for each position ([`layers`]). The formula says
//! that the smaller has an accepting run and the bigger has none ([`encoding`]).
//! It has O(k m) clauses for length k and m transitions; solving it is exponential at worst.

mod encoding;
mod layers;

use std::borrow::Cow;

use hardlab_problems::automata::{NfaEquivalence, NfaInclusion};
use hardlab_problems::{Asked, Kind, Problem, ProblemExt, Result, ensure};

use self::encoding::Encoding;
use super::comparison::{self, Comparison, Inclusion, Side};
use super::verdict::{Progress, Verdict};
use crate::toolkit::sets::{Set, bits};
use crate::toolkit::turns::{Prepared, Search};
use crate::{Meter, Solver, Stop};

pub static UNROLLING: Solver = Solver {
    source: "Bounded inclusion is in coNP; see Claim 15 and Lemma 21 of Abriola et al. 2018",
    step: "a clause given, or a few moves of the unrolling; a clause learnt counts as 1000 or more",
    precondition,
    ..Solver::new(
        "sat-unrolling",
        "Asks CaDiCaL for a counterexample; needs max_length or an acyclic left automaton",
        &[Kind::NfaInclusion, Kind::NfaEquivalence],
        |problem, meter| comparison::solve(problem, meter, decide),
    )
};

/// The length that is tried first for a cyclic automaton. It doubles until the bound is reached.
const FIRST_LENGTH: u64 = 16;

const UNBOUNDED: &str = "there is no max_length, and an automaton whose words must be listed has a cycle";

fn precondition(problem: &Problem) -> Result<()> {
    let (listed, alphabet) = match problem.asked() {
        Asked::NfaInclusion(it @ NfaInclusion { max_length: None, .. }) => (vec![&it.left], it.alphabet()),
        Asked::NfaEquivalence(it @ NfaEquivalence { max_length: None, .. }) => {
            (vec![&it.left, &it.right], it.alphabet())
        }
        _ => return Ok(()),
    };
    for language in listed {
        ensure!(language.to_automaton(&alphabet)?.is_finite(), "{UNBOUNDED}");
    }
    Ok(())
}

fn decide(comparison: &Comparison, meter: &mut Meter) -> Result<Verdict, Stop> {
    for inclusion in comparison.inclusions() {
        let mut unrolling = Unrolling::new(inclusion)?;
        let verdict = loop {
            if let Some(verdict) = unrolling.resume(u64::MAX, meter)? {
                break verdict;
            }
        };
        if verdict.word.is_some() {
            return Ok(verdict);
        }
    }
    Ok(Verdict { word: None, solver: UNROLLING.name })
}

/// The search. Its budgets are in the far smaller steps of the searches that it takes turns with.
pub struct Unrolling<'a> {
    smaller: Cow<'a, Side>,
    bigger: &'a Side,
    /// The length being tried, and the one that settles the question.
    length: u64,
    bound: u64,
    encoding: Option<Encoding>,
    /// Budget saved up, and how much of it the next try at an encoding should have.
    savings: u64,
    price: u64,
}

impl<'a> Unrolling<'a> {
    pub fn new(inclusion: Inclusion<'a>) -> Result<Self> {
        Self::between(Cow::Borrowed(inclusion.smaller), inclusion.bigger, inclusion.max_length)
    }

    /// The search from only those initial states that the bigger automaton does not simulate.
    /// It gives up if that is all of them, for it would then repeat the plain one.
    pub fn with_similarity(comparison: &'a Comparison, inclusion: Inclusion<'a>) -> impl Search<End = Verdict> + 'a {
        let Inclusion { smaller, bigger, max_length } = inclusion;
        Prepared::by(move |budget, meter| {
            let Some(similarity) = comparison.similarity(budget, meter)? else { return Ok(None) };
            let mut simulated = bits::of(comparison.states(), []);
            similarity.close(Set::Sparse(&bigger.initial_in_union()), &mut simulated, &mut 0);
            let initial = smaller.forward.initial.iter().zip(smaller.initial_in_union());
            let open: Vec<u32> = initial
                .filter(|&(_, in_union)| !bits::contains(&simulated, in_union))
                .map(|(&state, _)| state)
                .collect();
            ensure!(open.len() < smaller.forward.initial.len(), "no initial state is simulated");
            Ok(Some(Self::between(Cow::Owned(smaller.starting_from(open)), bigger, max_length)?))
        })
    }

    fn between(smaller: Cow<'a, Side>, bigger: &'a Side, max_length: Option<u64>) -> Result<Self> {
        let longest = smaller.forward.longest_path();
        let bound = longest.into_iter().chain(max_length).min();
        ensure!(bound.is_some(), "{UNBOUNDED}");
        let bound = bound.unwrap_or_default();
        let length = if longest.is_some() { bound } else { bound.min(FIRST_LENGTH) };
        Ok(Self { smaller, bigger, length, bound, encoding: None, savings: 0, price: 0 })
    }

    /// Encoding cannot pause, so it starts again with four times the steps when they run out.
    fn encode(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        /// Writing a clause takes about as long as this many steps of the searches over sets.
        const STEPS_PER_CLAUSE: u64 = 16;
        if self.savings >= self.price {
            let budget = self.savings / STEPS_PER_CLAUSE;
            self.encoding =
                meter.within(budget, |meter| Encoding::new(&self.smaller, self.bigger, self.length, meter))?;
            if self.encoding.is_none() {
                self.price = std::mem::take(&mut self.savings).saturating_mul(4);
            }
        }
        Ok(())
    }
}

impl Search for Unrolling<'_> {
    type End = Verdict;

    fn resume(&mut self, budget: u64, meter: &mut Meter) -> Progress {
        /// Fewer conflicts are not worth a call to CaDiCaL.
        const MIN_CONFLICTS: u64 = 100;
        self.savings = self.savings.saturating_add(budget);
        if self.encoding.is_none() {
            self.encode(meter)?;
        }
        let Some(encoding) = &mut self.encoding else { return Ok(None) };
        if self.savings < MIN_CONFLICTS * encoding.steps_per_conflict() {
            return Ok(None);
        }
        match meter.within(std::mem::take(&mut self.savings), |meter| encoding.solve(meter))? {
            Some(None) if self.length < self.bound => {
                (self.length, self.encoding) = (self.length.saturating_mul(2).min(self.bound), None);
                Ok(None)
            }
            found => Ok(found.map(|word| Verdict { word, solver: UNROLLING.name })),
        }
    }
}
