//! Word equations with lengths and with extended regular expressions, none of which is unrolled.
//!
//! A system is simplified and falls into independent parts. In each part, the solutions of the linear
//! constraints on the lengths are listed, and the letters are then found by `fill`. That finds every
//! solution in the end, and shows a no if there are finitely many lengths. The solvers of plain
//! word equations take turns beside it. Whether the whole problem is decidable is an open question.

mod boolean;
mod fill;
mod lengths;
mod linear;
mod moves;
mod plain;
mod regex;
mod relaxed;
mod rules;
mod system;

use std::collections::BTreeMap;

pub(in crate::words) use boolean::SOLVER;
use hardlab_problems::words::strings::{Sum, Unknown};
pub(super) use plain::SOLVER as BY_LENGTHS;

use self::lengths::Lengths;
use self::linear::Listed;
use self::regex::Regexes;
use self::relaxed::{Relaxed, Turn};
use self::system::{Solution, System};
use crate::toolkit::{Found, Word};
use crate::{Meter, Stop};

/// The steps of the first turn of each search. Most parts are easy, and the turns triple.
const FIRST_BUDGET: u64 = 3000;

/// Whether the solvers of plain word equations are asked too.
#[derive(Clone, Copy, PartialEq)]
enum Help {
    Wanted,
    Unwanted,
}

fn solve(mut system: System, help: Help, regexes: &mut Regexes, meter: &mut Meter) -> Found<Solution> {
    for &language in system.languages.values().chain(system.members.iter().map(|(_, language)| language)) {
        regexes.admit(language)?;
    }
    if !rules::simplify(&mut system, regexes, meter)? {
        return Ok(None);
    }
    // All parts take turns, as one that never ends must not hide the no of another.
    let mut parts: Vec<Part> = system.components().into_iter().map(|system| Part::new(system, help)).collect();
    let (mut whole, mut budget, mut reason) = (Solution::default(), FIRST_BUDGET, None);
    while !parts.is_empty() {
        for mut part in std::mem::take(&mut parts) {
            match part.turn(budget, regexes, meter) {
                Ok(Some(Some(solution))) => {
                    whole.words.extend(solution.words);
                    whole.integers.extend(solution.integers);
                }
                Ok(Some(None)) => return Ok(None),
                Ok(None) => parts.push(part),
                Err(stop) if stop.is_cut_off() => return Err(stop),
                Err(stop) => reason = Some(stop),
            }
        }
        budget = budget.saturating_mul(3);
    }
    if let Some(reason) = reason {
        return Err(reason);
    }
    for (variable, tokens) in system.definitions.iter().rev() {
        let word = whole.spell(tokens)?;
        meter.add(word.len() as u64 / 4)?;
        whole.words.insert(*variable, word);
    }
    Ok(Some(whole))
}

/// One independent part of a system, and how far its two searches have come.
struct Part {
    system: System,
    lengths: Option<Lengths>,
    /// How far above their least the next lengths lie, or why no more are tried.
    slack: Result<u64, Stop>,
    relaxed: Option<Relaxed>,
    help: Help,
}

/// `None` for a turn that has not settled it.
type Progress = Result<Option<Option<Solution>>, Stop>;

impl Part {
    fn new(system: System, help: Help) -> Self {
        Self { system, lengths: None, slack: Ok(0), relaxed: None, help }
    }

    fn turn(&mut self, budget: u64, regexes: &mut Regexes, meter: &mut Meter) -> Progress {
        if self.system.rows().next().is_none() && self.system.sums.is_empty() {
            return meter.within(budget, |meter| self.lone_word(regexes, meter));
        }
        if self.slack.is_ok() {
            match meter.within(budget, |meter| self.try_lengths(regexes, meter)) {
                Ok(None) => {}
                Err(stop) if !stop.is_cut_off() => self.slack = Err(stop),
                settled => return settled,
            }
        }
        match (self.help, &self.slack) {
            (Help::Wanted, _) => self.ask_for_help(budget, regexes, meter),
            (Help::Unwanted, slack) => slack.clone().map(|_| None),
        }
    }

    fn lone_word(&self, regexes: &mut Regexes, meter: &mut Meter) -> Found<Solution> {
        let mut solution = Solution::default();
        for (&variable, &language) in &self.system.languages {
            let Some(word) = regexes.some_word(language, meter)? else { return Ok(None) };
            solution.words.insert(variable, word);
        }
        Ok(Some(solution))
    }

    fn try_lengths(&mut self, regexes: &mut Regexes, meter: &mut Meter) -> Found<Solution> {
        if self.lengths.is_none() {
            self.lengths = Lengths::of(&self.system, regexes, meter)?;
        }
        let Some(Lengths { unknowns, projection }) = &self.lengths else { return Ok(None) };
        let mut accept = |values: &[i128], meter: &mut Meter| {
            let (mut lengths, mut integers) = (BTreeMap::new(), BTreeMap::new());
            let too_large = |_| Stop::because("a number of the solution does not fit in 64 bits");
            for (&unknown, &value) in unknowns.iter().zip(values) {
                match unknown {
                    Unknown::Length(variable) => {
                        _ = lengths.insert(variable, usize::try_from(value).map_err(too_large)?)
                    }
                    Unknown::Integer(variable) => {
                        _ = integers.insert(variable, i64::try_from(value).map_err(too_large)?)
                    }
                }
            }
            Ok(fill::fill(&self.system, &lengths, regexes, meter)?.map(|words| Solution { words, integers }))
        };
        loop {
            let slack = self.slack.clone()?;
            match projection.list(slack, meter, &mut accept)? {
                Listed::Found(solution) => return Ok(Some(solution)),
                Listed::Exhausted => return Ok(None),
                Listed::More => self.slack = Ok(slack + 1),
            }
        }
    }

    fn ask_for_help(&mut self, budget: u64, regexes: &mut Regexes, meter: &mut Meter) -> Progress {
        let relaxed = match &mut self.relaxed {
            Some(relaxed) => relaxed,
            unbuilt => match meter.within(budget, |meter| Relaxed::new(&self.system, regexes, meter))? {
                Some(Some(relaxed)) => unbuilt.insert(relaxed),
                Some(None) => return Ok(Some(None)),
                None => return Ok(None),
            },
        };
        let turn = relaxed.turn(budget, meter)?;
        if relaxed.is_over() {
            self.help = Help::Unwanted;
        }
        match turn {
            Turn::Solved(words) => {
                Ok(meter.attempt(budget, |meter| self.meet_sums(words, regexes, meter))?.flatten().map(Some))
            }
            Turn::Refuted => Ok(Some(None)),
            Turn::Open => Ok(None),
        }
    }

    /// Integers under which some words meet the linear constraints.
    fn meet_sums(&self, words: BTreeMap<u32, Word>, regexes: &mut Regexes, meter: &mut Meter) -> Found<Solution> {
        let mut sums = self.system.sums.clone();
        for (&variable, word) in &words {
            for sum in &mut sums {
                let factor = sum.terms.remove(&Unknown::Length(variable)).unwrap_or(0);
                *sum = sum.plus(&Sum::constant(word.len() as i64), factor)?;
            }
        }
        let found = Self::new(System { sums, ..System::default() }, Help::Unwanted).try_lengths(regexes, meter)?;
        Ok(found.map(|solution| Solution { words, ..solution }))
    }
}
