//! A word of bounded length from a regular language, as SAT variables.

use std::collections::BTreeMap;

use hardlab_problems::automata::Nfa;

use crate::toolkit::Word;
use crate::{Cnf, Meter, Stop};

/// The step of the solvers that use [`is_satisfiable`].
pub(super) const STEP: &str =
    "a transition handled or a clause given; a clause learnt counts as 500, or more in a large formula";

/// A conflict takes far longer than writing a clause, and propagates through much of the formula.
const STEPS_PER_CONFLICT: u64 = 500;
const LITERALS_PER_STEP: u64 = 100;

/// Runs CaDiCaL with its conflicts weighted, so that solvers that take turns get similar times.
pub(super) fn is_satisfiable(cnf: &mut Cnf, meter: &mut Meter) -> Result<bool, Stop> {
    cnf.solve_weighted(STEPS_PER_CONFLICT + cnf.literals() / LITERALS_PER_STEP, meter)
}

/// A cell holds one letter, or lies past the end of the word.
pub(super) struct Tape {
    /// For each cell, the letters that the automaton can read there, with their variables.
    cells: Vec<BTreeMap<u32, i32>>,
    /// For each length up to the bound, the variable that says that the word is no longer.
    ended: Vec<i32>,
}

impl Tape {
    pub fn new(nfa: &Nfa, bound: usize, cnf: &mut Cnf, meter: &mut Meter) -> Result<Self, Stop> {
        let mut tape = Self { cells: Vec::new(), ended: cnf.variables(bound + 1) };
        cnf.clause([tape.ended[bound]]);
        // A state's variable says that the rest of the word is accepted from it.
        let mut layer: BTreeMap<u32, i32> = nfa.initial.iter().map(|&state| (state, cnf.variable())).collect();
        cnf.clause(layer.values().copied());
        for (position, &ended) in tape.ended.iter().enumerate() {
            for (_, &here) in layer.iter().filter(|&(&state, _)| !nfa.is_final[state as usize]) {
                cnf.clause([-here, -ended]);
            }
            if position == bound {
                break;
            }
            let (mut cell, mut next) = (BTreeMap::new(), BTreeMap::new());
            for (&state, &here) in &layer {
                let mut readable = vec![-here, ended];
                for (symbol, targets) in nfa.edges.by_label(state) {
                    let letter = *cell.entry(symbol).or_insert_with(|| cnf.variable());
                    let mut clause = vec![-here, -letter];
                    clause.extend(targets.map(|target| *next.entry(target).or_insert_with(|| cnf.variable())));
                    cnf.clause(clause);
                    readable.push(letter);
                }
                cnf.clause(readable);
            }
            let choices: Vec<_> = cell.values().copied().chain([ended]).collect();
            cnf.at_most_one(&choices);
            cnf.clause(choices);
            cnf.clause([-ended, tape.ended[position + 1]]);
            cnf.charge(meter)?;
            tape.cells.push(cell);
            layer = next;
        }
        Ok(tape)
    }

    pub fn bound(&self) -> usize {
        self.cells.len()
    }

    /// The letters that a cell can hold, with their variables.
    pub fn cell(&self, position: usize) -> &BTreeMap<u32, i32> {
        &self.cells[position]
    }

    /// The variable that says that the word has at most this length.
    pub fn ended(&self, length: usize) -> i32 {
        self.ended[length]
    }

    /// The word in the model just found.
    pub fn word(&self, cnf: &Cnf) -> Word {
        self.cells.iter().flatten().filter(|&(_, &chosen)| cnf.holds(chosen)).map(|(&letter, _)| letter).collect()
    }
}
