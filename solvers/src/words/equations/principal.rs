//! The method of Theorem 5.8 of Barceló and Muñoz 2015.
//!
//! Lentin's procedure lists the principal solutions without a look at the languages. Each writes
//! the variables as rows of letters and free pieces, which [`pieces`](super::pieces) then tries to
//! fill. For a fixed equation with finitely many principal solutions the time is polynomial.

use hardlab_problems::Kind;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Equation, Equations, Token, cancel_all, length, pieces, substitute, surplus};
use crate::toolkit::{Found, Word};
use crate::words::STEP;
use crate::{Meter, Solver, Stop};

pub(in crate::words) static SOLVER: Solver = Solver {
    source: "Barceló and Muñoz 2015, Theorem 5.8",
    step: STEP,
    ..Solver::new(
        "principal-solutions",
        "Fits the languages to each principal solution; polynomial for a fixed equation that has finitely many",
        &[Kind::WordEquation],
        |problem, meter| Equations::solve(problem, meter, decide),
    )
};

/// After this many steps on a tree that has shown itself not to be finite, the search gives up.
const PATIENCE: u64 = 20_000_000;

#[derive(Clone)]
struct Branch {
    equations: Vec<Equation>,
    /// For each variable, whether this branch has taken it not to be empty.
    is_not_empty: Vec<bool>,
    /// Each variable of the instance, in terms of those of this branch.
    images: Vec<Vec<Token>>,
    depth: usize,
}

/// A system on the way to the current one.
struct Ancestor {
    solutions_before: u64,
    has_recurred: bool,
}

fn decide(instance: &Equations, meter: &mut Meter) -> Found<Vec<Word>> {
    let variables = instance.languages.len();
    let images = (0..variables as u32).map(|variable| vec![Token::Variable(variable)]).collect();
    let mut stack =
        vec![Branch { equations: instance.equations.clone(), is_not_empty: vec![false; variables], images, depth: 0 }];
    let mut ancestors = IndexMap::<_, Ancestor, FxBuildHasher>::default();
    let (longest, mut solutions, mut give_up_at) = (4 * length(&instance.equations) + 32, 0, None);
    loop {
        // A system that leads both to itself and to a solution has infinitely many.
        let depth = stack.last().map_or(0, |branch| branch.depth);
        let mut finished = ancestors.values().skip(depth);
        let is_infinite = finished.any(|ancestor| ancestor.has_recurred && ancestor.solutions_before < solutions);
        ancestors.truncate(depth);
        if is_infinite {
            give_up_at.get_or_insert(meter.steps() + PATIENCE);
        }
        if give_up_at.is_some_and(|end| meter.steps() >= end) {
            break;
        }
        let Some(mut branch) = stack.pop() else { break };
        meter.add((20 + 2 * length(&branch.equations) + branch.images.iter().map(Vec::len).sum::<usize>()) as u64)?;
        if !branch.simplify() {
            continue;
        }
        let key = (branch.equations.clone(), branch.is_not_empty.clone());
        if branch.equations.is_empty() {
            solutions += 1;
            if let Some(words) = pieces::fill(&branch.images, &instance.languages, meter)? {
                return Ok(Some(words));
            }
        } else if length(&branch.equations) > longest {
            give_up_at.get_or_insert(meter.steps() + PATIENCE);
        } else if let Some(ancestor) = ancestors.get_mut(&key) {
            ancestor.has_recurred = true;
        } else {
            ancestors.insert(key, Ancestor { solutions_before: solutions, has_recurred: false });
            stack.extend(branch.cases());
        }
    }
    give_up_at
        .map_or(Ok(None), |_| Err(Stop::because("the principal solutions may be infinitely many, and none tried fits")))
}

impl Branch {
    /// Cancels, and says whether the sides can be equally long.
    fn simplify(&mut self) -> bool {
        let is_alive = cancel_all(&mut self.equations);
        self.equations.retain(|sides| sides.iter().any(|side| !side.is_empty()));
        let can_balance = |equation: &Equation| {
            let surplus = surplus(equation);
            let has_a_letter =
                |token: Token| token.variable().is_none_or(|variable| self.is_not_empty[variable as usize]);
            let least: i64 = surplus.iter().filter(|&&(token, _)| has_a_letter(token)).map(|&(_, times)| times).sum();
            least == 0
                || surplus.iter().any(|(token, times)| token.variable().is_some() && times.signum() != least.signum())
        };
        is_alive && self.equations.iter().all(can_balance)
    }

    fn with(&self, variable: u32, tokens: &[Token]) -> Self {
        let mut next = Self { depth: self.depth + 1, ..self.clone() };
        next.equations.iter_mut().flatten().chain(&mut next.images).for_each(|side| substitute(side, variable, tokens));
        // What is left of a variable after a letter may be empty.
        next.is_not_empty[variable as usize] &= !matches!(tokens, [Token::Letter(_), _]);
        next
    }

    fn cases(mut self) -> Vec<Self> {
        let [left, right] = self.equations[0].clone();
        for (alone, body) in [(&left, &right), (&right, &left)] {
            if let [token @ Token::Variable(variable)] = alone[..]
                && !body.contains(&token)
            {
                return vec![self.with(variable, body)];
            }
        }
        let mut cases = Vec::new();
        for variable in [left.first(), right.first()].into_iter().flatten().filter_map(|token| token.variable()) {
            if !self.is_not_empty[variable as usize] {
                cases.push(self.with(variable, &[]));
                self.is_not_empty[variable as usize] = true;
            }
        }
        let (Some(&first), Some(&second)) = (left.first(), right.first()) else { return cases };
        for (long, short) in [(first, second), (second, first)] {
            cases.extend(long.variable().map(|variable| self.with(variable, &[short, long])));
        }
        if let (Token::Variable(variable), Token::Variable(_)) = (first, second) {
            cases.push(self.with(variable, &[second]));
        }
        cases
    }
}
