//! A system without its linear constraints, for the solvers of plain word equations.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hardlab_problems::automata::Automaton;
use hardlab_problems::words::strings::Unknown;

use super::super::{Equations, Token, bounded, nielsen, recompression};
use super::moves::Explored;
use super::regex::{Move, Re, Regexes};
use super::system::System;
use crate::toolkit::{Found, Word};
use crate::{Meter, Stop};

/// A bound on one length takes a state for each letter, so it is written into its language only up to this.
const MOST_UNROLLED: i64 = 100;

type Method = fn(&Equations, &mut Meter) -> Found<Vec<Word>>;

/// Each method with its share of the steps, out of 16. The steps of the later two take longer, and they win less often.
const METHODS: [(Method, u64); 3] = [(nielsen::decide, 16), (bounded::decide, 2), (recompression::decide, 4)];

pub struct Relaxed {
    equations: Equations,
    /// The variables of the system, which come first.
    variables: Vec<u32>,
    /// The letter that stands for each range of letters that nothing tells apart.
    letters: Vec<u32>,
    methods: Vec<(Method, u64)>,
}

/// How a turn has ended.
pub enum Turn {
    Solved(BTreeMap<u32, Word>),
    Refuted,
    Open,
}

impl Relaxed {
    /// `None` if some language is empty.
    pub fn new(system: &System, regexes: &mut Regexes, meter: &mut Meter) -> Found<Self> {
        let variables: Vec<u32> = system.languages.keys().copied().collect();
        let mut languages: Vec<Re> =
            variables.iter().map(|&variable| bounded_language(system, variable, regexes)).collect();
        languages.extend(system.members.iter().map(|&(_, language)| language));
        let explored = languages.iter().map(|&re| regexes.explore(re, meter)).collect::<Result<Vec<_>, _>>()?;

        let of_moves = explored.iter().flat_map(|it| &it.moves).flatten().map(|step| (step.low, step.high));
        let of_rows = system.rows().flatten().filter_map(|token| token.letter()).map(|letter| (letter, letter));
        let bounds =
            Vec::from_iter(of_moves.chain(of_rows).flat_map(|(low, high)| [low, high + 1]).collect::<BTreeSet<_>>());
        let class = |letter: u32| bounds.partition_point(|&bound| bound <= letter) as u32 - 1;
        let letters: Vec<u32> =
            bounds.windows(2).map(|pair| Move { target: 0, low: pair[0], high: pair[1] - 1 }.letter()).collect();

        let mut automata = Vec::new();
        for Explored { is_final, moves } in &explored {
            let mut automaton = Automaton { states: moves.len() as u32, initial: vec![0], ..Automaton::default() };
            automaton.finals = (0..automaton.states).filter(|&state| is_final[state as usize]).collect();
            for (state, step) in (0..).zip(moves).flat_map(|(state, moves)| moves.iter().map(move |step| (state, step)))
            {
                meter.add(u64::from(1 + class(step.high) - class(step.low)))?;
                for letter in class(step.low)..=class(step.high) {
                    automaton.add(state, letter, step.target);
                }
            }
            automata.push(Rc::new(automaton.compile()?.trimmed()));
        }
        if automata.iter().any(|nfa| nfa.states() == 0) {
            return Ok(None);
        }
        let token = |token: &Token| match *token {
            Token::Letter(letter) => Token::Letter(class(letter)),
            Token::Variable(variable) => Token::Variable(variables.partition_point(|&other| other < variable) as u32),
        };
        let row = |tokens: &Vec<Token>| tokens.iter().map(token).collect::<Vec<_>>();
        let members = (variables.len() as u32..)
            .zip(&system.members)
            .map(|(helper, (tokens, _))| [row(tokens), vec![Token::Variable(helper)]]);
        let equations = system.equations.iter().map(|sides| sides.each_ref().map(row)).chain(members).collect();
        let equations = Equations { languages: automata, equations, letters: letters.len() as u32 };
        Ok(Some(Self { equations, variables, letters, methods: METHODS.to_vec() }))
    }

    /// Starts each method afresh, with its share of so many steps. One that gives up is not asked again.
    pub fn turn(&mut self, budget: u64, meter: &mut Meter) -> Result<Turn, Stop> {
        for (method, share) in std::mem::take(&mut self.methods) {
            match meter.within(budget / 16 * share, |meter| method(&self.equations, meter)) {
                Ok(Some(Some(words))) => {
                    let spell = |word: &Word| word.iter().map(|&letter| self.letters[letter as usize]).collect();
                    self.methods.clear();
                    return Ok(Turn::Solved(self.variables.iter().copied().zip(words.iter().map(spell)).collect()));
                }
                Ok(Some(None)) => return Ok(Turn::Refuted),
                Ok(None) => self.methods.push((method, share)),
                Err(stop) if stop.is_cut_off() => return Err(stop),
                Err(_) => {}
            }
        }
        Ok(Turn::Open)
    }

    pub fn is_over(&self) -> bool {
        self.methods.is_empty()
    }
}

/// The language of a variable, with the small bounds that constraints on its length alone set.
fn bounded_language(system: &System, variable: u32, regexes: &mut Regexes) -> Re {
    let (mut least, mut most) = (0, None::<i64>);
    for sum in system.sums.iter().filter(|sum| sum.terms.len() == 1) {
        let Some(&factor) = sum.terms.get(&Unknown::Length(variable)) else { continue };
        let bound = sum.constant.saturating_neg().div_euclid(factor.saturating_abs());
        if factor < 0 {
            least = least.max(bound.saturating_neg().min(MOST_UNROLLED));
        } else if (0..=MOST_UNROLLED).contains(&bound) {
            most = Some(most.map_or(bound, |most| most.min(bound)));
        }
    }
    let lengths = regexes.repeat(regexes.any, least as u32, most.map(|most| most.max(least) as u32));
    regexes.both(vec![system.languages[&variable], lengths])
}
