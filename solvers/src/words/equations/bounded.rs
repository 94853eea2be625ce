//! Looks for a solution with short words by SAT, doubling the bound on their length.
//!
//! Each equation has a row of cells for the word of its two sides, and each token a variable for
//! each cell at which it may start. The formula is quadratic in the bound and in the number of
//! tokens. Unsatisfiable is a no only if no language has a longer word.

use std::collections::BTreeMap;

use hardlab_problems::Kind;

use super::{Equation, Equations, Token, cancel_all};
use crate::toolkit::{Found, Word};
use crate::words::tape::{STEP, Tape, is_satisfiable};
use crate::{Cnf, Meter, Solver, Stop};

pub(in crate::words) static SOLVER: Solver = Solver {
    step: STEP,
    ..Solver::new(
        "equation-sat",
        "Encodes words of doubling length for CaDiCaL; it can say no only if the languages are finite",
        &[Kind::WordEquation],
        |problem, meter| Equations::solve(problem, meter, decide),
    )
};

/// The bound is not doubled once a round has taken more steps than this, as the next formula is four times as large.
const MOST_STEPS: u64 = 2_000_000;

pub(super) fn decide(instance: &Equations, meter: &mut Meter) -> Found<Vec<Word>> {
    let mut equations = instance.equations.clone();
    if !cancel_all(&mut equations) {
        return Ok(None);
    }
    let longest: Vec<_> = instance
        .languages
        .iter()
        .map(|nfa| nfa.longest_path().map_or(usize::MAX, |longest| longest as usize))
        .collect();
    let mut bound = 2;
    loop {
        let (mut cnf, before) = (Cnf::default(), meter.steps());
        let tapes = instance
            .languages
            .iter()
            .zip(&longest)
            .map(|(nfa, &longest)| Tape::new(nfa, longest.min(bound), &mut cnf, meter));
        let tapes = tapes.collect::<Result<Vec<_>, _>>()?;
        equations.iter().try_for_each(|equation| encode(equation, &tapes, &mut cnf, meter))?;
        if is_satisfiable(&mut cnf, meter)? {
            return Ok(Some(tapes.iter().map(|tape| tape.word(&cnf)).collect()));
        } else if longest.iter().all(|&longest| longest <= bound) {
            return Ok(None);
        } else if meter.steps() - before > MOST_STEPS {
            return Err(Stop::because(format!("there is no solution with words of up to {bound} letters")));
        }
        bound *= 2;
    }
}

/// The word of both sides of an equation: for each cell, the variables of the letters that may stand there.
struct Row {
    cells: Vec<BTreeMap<u32, i32>>,
}

impl Row {
    fn holds(&mut self, cell: usize, letter: u32, cnf: &mut Cnf) -> i32 {
        *self.cells[cell].entry(letter).or_insert_with(|| cnf.variable())
    }
}

/// The variables for the cells at which a token may start.
type Starts = BTreeMap<usize, i32>;

fn encode(equation: &Equation, tapes: &[Tape], cnf: &mut Cnf, meter: &mut Meter) -> Result<(), Stop> {
    let bound = |token: &Token| token.variable().map_or(1, |variable| tapes[variable as usize].bound());
    let [left, right] = equation.each_ref().map(|side| side.iter().map(bound).sum::<usize>());
    let (mut row, mut ends) = (Row { cells: vec![BTreeMap::new(); left.min(right)] }, Vec::new());
    for side in equation {
        let mut starts = Starts::from([(0, cnf.variable())]);
        cnf.clause([starts[&0]]);
        for &token in side {
            let mut next = Starts::new();
            for (&start, &here) in &starts {
                place(token, tapes, (start, here), &mut row, &mut next, cnf);
                cnf.charge(meter)?;
            }
            cnf.clause(next.values().copied());
            cnf.at_most_one(&next.values().copied().collect::<Vec<_>>());
            starts = next;
        }
        ends.push(starts);
    }
    for (own, other) in [(&ends[0], &ends[1]), (&ends[1], &ends[0])] {
        for (end, &here) in own {
            cnf.clause(other.get(end).copied().into_iter().chain([-here]));
        }
    }
    for cell in &row.cells {
        cnf.at_most_one(&cell.values().copied().collect::<Vec<_>>());
    }
    Ok(())
}

/// If `here` holds, the token's letters stand in the row from `start`, and the next token follows them.
fn place(token: Token, tapes: &[Tape], (start, here): (usize, i32), row: &mut Row, next: &mut Starts, cnf: &mut Cnf) {
    let room = row.cells.len() - start;
    let mut follows = |length: usize, cnf: &mut Cnf| *next.entry(start + length).or_insert_with(|| cnf.variable());
    match token {
        Token::Letter(_) if room == 0 => cnf.clause([-here]),
        Token::Letter(letter) => {
            for consequence in [row.holds(start, letter, cnf), follows(1, cnf)] {
                cnf.clause([-here, consequence]);
            }
        }
        Token::Variable(variable) => {
            let tape = &tapes[variable as usize];
            let most = tape.bound().min(room);
            cnf.clause([-here, tape.ended(most)]);
            for length in 0..=most {
                let (then, shorter) = (follows(length, cnf), length.checked_sub(1).map(|shorter| tape.ended(shorter)));
                cnf.clause([-here, -tape.ended(length), then].into_iter().chain(shorter));
            }
            for position in 0..most {
                for (&letter, &chosen) in tape.cell(position) {
                    let stands = row.holds(start + position, letter, cnf);
                    cnf.clause([-here, -chosen, stands]);
                }
            }
        }
    }
}
