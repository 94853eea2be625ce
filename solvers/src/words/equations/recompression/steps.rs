//! The steps. Each first lets the variables give off the letters that it would join across their ends.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::cases::{Case, Choices, Run, emptied};
use super::monoid::{EMPTY, Exponents, Monoid};
use super::node::{Node, UNSEEN, Variable};
use super::spelling::Spelling;
use super::{Algebra, blocks};
use crate::toolkit::numbers::ascending;
use crate::words::equations::Token;
use crate::{Meter, Stop};

/// Sets of letters are ascending.
#[derive(PartialEq)]
pub enum Step {
    /// One variable gives off its first (0) or last (1) letter.
    Pop { variable: u32, end: usize },
    /// A letter of the first set followed by one of the second becomes one letter. The sets are disjoint.
    Pairs([Vec<u32>; 2]),
    /// Each maximal run of one of these letters becomes one letter.
    Blocks(Vec<u32>),
}

fn has(set: &[u32], letter: u32) -> bool {
    set.binary_search(&letter).is_ok()
}

impl Step {
    /// The system with any letters that the step adds, and the cases of each of its variables.
    pub fn begin<'a>(
        &self,
        node: &'a Node,
        monoid: &mut Monoid,
        meter: &mut Meter,
    ) -> Result<(Cow<'a, Node>, Choices<Case>), Stop> {
        let node = match *self {
            Self::Pop { variable, end } if has(node.end_letters(&Token::Variable(variable), end), UNSEEN) => {
                Cow::Owned(with_a_letter_of_each_kind(node, monoid))
            }
            _ => Cow::Borrowed(node),
        };
        let mut lists = Vec::new();
        for (number, (variable, wanted)) in (0..).zip(node.variables.iter().zip(self.wanted(&node, meter)?)) {
            let mut cases = vec![Case { runs: [None; 2], rest: variable.clone() }];
            for (end, wanted) in wanted.iter().enumerate().filter(|(_, wanted)| !wanted.is_empty()) {
                let split = cases.into_iter().map(|case| self.split(case, end, wanted, &node, monoid, meter));
                cases = split.collect::<Result<Vec<_>, _>>()?.concat();
            }
            if let Self::Pop { variable, end } = *self {
                cases.retain(|case| number != variable || case.runs[end].is_some());
            }
            lists.push(cases);
        }
        Ok((node, Choices::new(lists)))
    }

    /// For each variable and each of its ends, the letters that must come out there.
    fn wanted(&self, node: &Node, meter: &mut Meter) -> Result<Vec<[Vec<u32>; 2]>, Stop> {
        let mut wanted = vec![[Vec::new(), Vec::new()]; node.variables.len()];
        if let Self::Pop { variable, end } = *self {
            wanted[variable as usize][end] = (0..node.kinds.len() as u32).collect();
            return Ok(wanted);
        }
        for pair in node.equations.iter().flatten().flat_map(|side| side.windows(2)) {
            for (end, token, neighbour) in [(0, pair[1], &pair[0]), (1, pair[0], &pair[1])] {
                let Some(variable) = token.variable() else { continue };
                let (letters, facing) = (&mut wanted[variable as usize][end], node.end_letters(neighbour, 1 - end));
                match self {
                    Self::Blocks(own) => letters.extend(facing.iter().filter(|&&letter| has(own, letter))),
                    Self::Pairs(sets) if facing.iter().any(|&letter| has(&sets[end], letter)) => {
                        letters.clone_from(&sets[1 - end]);
                    }
                    _ => {}
                }
                meter.add((facing.len() + letters.len()) as u64)?;
                letters.sort_unstable();
                letters.dedup();
            }
        }
        Ok(wanted)
    }

    /// What is left of a variable has no `wanted` letter at one end, or gives it off.
    fn split(
        &self,
        case: Case,
        end: usize,
        wanted: &[u32],
        node: &Node,
        monoid: &mut Monoid,
        meter: &mut Meter,
    ) -> Result<Vec<Case>, Stop> {
        let Some(variable) = &case.rest else { return Ok(vec![case]) };
        let with = |run: Option<Run>, rest: Option<(_, Vec<u32>)>| {
            let mut runs = case.runs;
            runs[end] = run;
            let rest = rest.map(|(kinds, letters)| {
                let other = variable.ends[1 - end].clone();
                Variable { kinds, ends: if end == 0 { [letters, other] } else { [other, letters] } }
            });
            Case { runs, rest }
        };
        let (given, others): (Vec<u32>, Vec<u32>) = variable.ends[end].iter().partition(|&&letter| has(wanted, letter));
        let mut cases = Vec::from_iter((!others.is_empty()).then(|| with(None, Some((variable.kinds, others)))));
        let is_whole_run = matches!(self, Self::Blocks(_));
        for letter in given {
            let kind = node.kinds[letter as usize];
            let classes = if is_whole_run { monoid.exponents(kind) } else { vec![Exponents { least: 1, period: 0 }] };
            for times in classes {
                meter.add(4 + (node.kinds.len() + variable.ends[1 - end].len()) as u64)?;
                let run = Some(Run { letter, times });
                let rest = monoid.rest(variable.kinds, monoid.power(kind, times.least.into()), end, meter)?;
                if rest.may_be_empty && has(&variable.ends[1 - end], letter) {
                    cases.push(with(run, None));
                }
                let next = (0..node.kinds.len() as u32).chain([UNSEEN]).filter(|&next| !is_whole_run || next != letter);
                cases.extend(rest.kinds.map(|kinds| with(run, Some((kinds, next.collect())))));
            }
        }
        Ok(cases)
    }

    /// The systems that the step leaves, under one case for each variable.
    pub(super) fn apply(
        &self,
        node: &Node,
        cases: &[Case],
        algebra: &mut Algebra,
        meter: &mut Meter,
    ) -> Result<Vec<Node>, Stop> {
        meter.add(cases.len() as u64)?;
        match self {
            Self::Pop { .. } => Ok(vec![popped(node, cases)]),
            Self::Pairs(sets) => Ok(vec![join_pairs(popped(node, cases), sets, &algebra.monoid)]),
            Self::Blocks(letters) => blocks::join(node, cases, letters, algebra, meter),
        }
    }
}

/// Names one letter of each kind among those that no equation shows.
fn with_a_letter_of_each_kind(node: &Node, monoid: &Monoid) -> Node {
    let mut wider = node.clone();
    let kinds = EMPTY + 1..monoid.len();
    let new: Vec<u32> = kinds.map(|kind| wider.add_letter(kind, Spelling::of(monoid.word(kind)))).collect();
    for letters in wider.variables.iter_mut().flatten().flat_map(|variable| &mut variable.ends) {
        if letters.pop_if(|last| *last == UNSEEN).is_some() {
            letters.extend(new.iter().chain(&[UNSEEN]));
        }
    }
    wider
}

/// Substitutes cases whose runs are single letters.
fn popped(node: &Node, cases: &[Case]) -> Node {
    let image = |&token: &Token| match token.variable().map(|variable| &cases[variable as usize]) {
        None => [None, Some(token), None],
        Some(Case { runs, rest }) => {
            let [head, tail] = runs.map(|run| run.map(|run| Token::Letter(run.letter)));
            [head, rest.is_some().then_some(token), tail]
        }
    };
    let side = |side: &Vec<Token>| side.iter().flat_map(image).flatten().collect();
    let mut child = emptied(node, cases);
    child.equations.extend(node.equations.iter().map(|sides| sides.each_ref().map(side)));
    for (variable, case) in cases.iter().enumerate() {
        for (end, run) in case.runs.iter().enumerate() {
            if let Some(run) = run {
                child.give_off(variable, end, &node.spellings[run.letter as usize]);
            }
        }
    }
    child
}

fn join_pairs(mut node: Node, [firsts, seconds]: &[Vec<u32>; 2], monoid: &Monoid) -> Node {
    let mut made = IndexMap::<[u32; 2], u32, FxBuildHasher>::default();
    let mut equations = std::mem::take(&mut node.equations);
    for side in equations.iter_mut().flatten() {
        for token in std::mem::take(side) {
            let pair = side.last().and_then(|last| last.letter()).zip(token.letter());
            let Some((a, b)) = pair.filter(|&(a, b)| has(firsts, a) && has(seconds, b)) else {
                side.push(token);
                continue;
            };
            let joined = *made.entry([a, b]).or_insert_with(|| {
                let (a, b) = (a as usize, b as usize);
                node.add_letter(monoid.times(node.kinds[a], node.kinds[b]), node.spellings[a].then(&node.spellings[b]))
            });
            side.pop();
            side.push(Token::Letter(joined));
        }
    }
    for (end, letters) in node.variables.iter_mut().flatten().flat_map(|it| it.ends.iter_mut().enumerate()) {
        let joined = made.iter().filter(|(pair, _)| has(letters, pair[end])).map(|(_, &joined)| joined);
        *letters = ascending(letters.iter().copied().chain(joined));
    }
    Node { equations, ..node }
}
