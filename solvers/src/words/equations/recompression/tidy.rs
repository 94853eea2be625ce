//! What follows every step: equations are cut apart, hopeless systems dropped, and letters renamed.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Algebra;
use super::monoid::EMPTY;
use super::node::{Node, UNSEEN};
use super::spelling::Spelling;
use crate::toolkit::Found;
use crate::toolkit::numbers::ascending;
use crate::words::equations::{Equation, Token, length, surplus};
use crate::{Meter, Stop};

/// Building a case and looking it up take about this many steps, and this many more for each token.
const STEPS_FOR_A_CASE: u64 = 60;
const STEPS_FOR_A_TOKEN: u64 = 6;

impl Algebra {
    /// `None` if there is plainly no solution.
    pub(super) fn tidy(&mut self, mut node: Node, meter: &mut Meter) -> Found<Node> {
        let sets = node.variables.iter().flatten().flat_map(|variable| &variable.ends).map(Vec::len).sum::<usize>();
        meter.add(STEPS_FOR_A_CASE + STEPS_FOR_A_TOKEN * length(&node.equations) as u64 + sets as u64)?;
        let equations = std::mem::take(&mut node.equations).into_iter().flat_map(cut_apart);
        let equations: IndexSet<_, FxBuildHasher> = equations.filter(|[left, right]| left != right).collect();
        node.equations.extend(equations);
        if node.equations.iter().flatten().any(Vec::is_empty) {
            return Ok(None);
        }
        if !narrow_ends(&mut node) {
            return Ok(None);
        }
        let is_possible = self.can_balance(&node.equations, meter)? && self.kinds_can_meet(&node, meter)?;
        Ok(is_possible.then(|| self.renamed(node)))
    }

    /// Whether the two sides can be equally long, and hold each letter equally often.
    fn can_balance(&mut self, equations: &[Equation], meter: &mut Meter) -> Result<bool, Stop> {
        let surpluses: Vec<_> = equations.iter().map(surplus).collect();
        let tokens = || surpluses.iter().flatten().map(|&(token, _)| token);
        let variables = ascending(tokens().filter_map(Token::variable));
        let letters = ascending(tokens().filter_map(Token::letter));
        for counted in [None].into_iter().chain(letters.into_iter().map(|letter| Some(Token::Letter(letter)))) {
            let row = |surplus: &Vec<(Token, i64)>| {
                let of = |token| match surplus.binary_search_by_key(&token, |&(other, _)| other).map(|at| surplus[at]) {
                    Ok((_, times)) => times,
                    Err(_) => 0,
                };
                // For lengths, the unknown of a variable is what it holds beyond its one sure letter.
                let constant = counted.map_or_else(|| surplus.iter().map(|&(_, times)| times).sum(), of);
                variables.iter().map(|&variable| of(Token::Variable(variable))).chain([constant]).collect()
            };
            if self.naturals.are_refuted(surpluses.iter().map(row).collect(), meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the two sides of each equation can have one kind.
    fn kinds_can_meet(&mut self, node: &Node, meter: &mut Meter) -> Result<bool, Stop> {
        let monoid = &mut self.monoid;
        // Without constraints, all words but the empty one have one kind.
        if monoid.len() <= 2 {
            return Ok(true);
        }
        for equation in &node.equations {
            let mut products = [monoid.singleton(EMPTY); 2];
            for (product, side) in products.iter_mut().zip(equation) {
                for &token in side {
                    let kinds = match token {
                        Token::Letter(letter) => Some(monoid.singleton(node.kinds[letter as usize])),
                        Token::Variable(variable) => node.variables[variable as usize].as_ref().map(|it| it.kinds),
                    };
                    *product = kinds.map_or(Ok(*product), |kinds| monoid.product(*product, kinds, meter))?;
                }
            }
            let [left, right] = products.map(|product| monoid.members(product));
            meter.add((left.len() + equation[0].len() + equation[1].len()) as u64)?;
            if left.iter().all(|kind| right.binary_search(kind).is_err()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Numbers the letters by their first occurrence. A variable that no longer occurs gets any word that it allows.
    fn renamed(&self, mut node: Node) -> Node {
        let (kinds, spellings) = (std::mem::take(&mut node.kinds), std::mem::take(&mut node.spellings));
        let (mut names, mut occurs) = (vec![UNSEEN; kinds.len()], vec![false; node.variables.len()]);
        for token in node.equations.iter_mut().flatten().flatten() {
            match token {
                Token::Variable(variable) => occurs[*variable as usize] = true,
                Token::Letter(letter) => {
                    let old = *letter as usize;
                    if names[old] == UNSEEN {
                        names[old] = node.kinds.len() as u32;
                        node.kinds.push(kinds[old]);
                        node.spellings.push(spellings[old].clone());
                    }
                    *letter = names[old];
                }
            }
        }
        for (number, occurs) in occurs.into_iter().enumerate() {
            if occurs {
                continue;
            }
            if let Some(gone) = node.variables[number].take() {
                node.give_off(number, 0, &Spelling::of(self.monoid.word(self.monoid.members(gone.kinds)[0])));
            }
        }
        for letters in node.variables.iter_mut().flatten().flat_map(|variable| &mut variable.ends) {
            *letters = ascending(letters.iter().map(|&letter| names.get(letter as usize).copied().unwrap_or(UNSEEN)));
        }
        node
    }
}

/// Cuts an equation wherever its prefixes, and then its suffixes, are sure to be equally long.
fn cut_apart(mut equation: Equation) -> Vec<Equation> {
    let reverse = |equation: &mut Equation| equation.iter_mut().for_each(|side| side.reverse());
    let mut pieces = cut_prefixes(&mut equation);
    let from_start = pieces.len();
    reverse(&mut equation);
    pieces.extend(cut_prefixes(&mut equation));
    pieces.push(equation);
    pieces[from_start..].iter_mut().for_each(reverse);
    pieces
}

fn cut_prefixes([left, right]: &mut Equation) -> Vec<Equation> {
    // How much more often each variable stands on the left. If none does, neither do the letters.
    let (mut surplus, mut pieces, mut start) = (FxHashMap::<u32, i64>::default(), Vec::new(), 0);
    for end in 1..=left.len().min(right.len()) {
        for (token, change) in [(left[end - 1], 1), (right[end - 1], -1)] {
            let Some(variable) = token.variable() else { continue };
            let count = surplus.entry(variable).or_default();
            *count += change;
            if *count == 0 {
                surplus.remove(&variable);
            }
        }
        if surplus.is_empty() {
            if left[start..end] != right[start..end] {
                pieces.push([left[start..end].to_vec(), right[start..end].to_vec()]);
            }
            start = end;
        }
    }
    left.drain(..start);
    right.drain(..start);
    pieces
}

/// Both sides begin with one letter, and end with one. `false` if they cannot.
fn narrow_ends(node: &mut Node) -> bool {
    for (index, end) in (0..node.equations.len()).flat_map(|index| [(index, 0), (index, 1)]) {
        let facing = node.equations[index].each_ref().map(|side| side[end * (side.len() - 1)]);
        let [left, right] = facing.each_ref().map(|token| node.end_letters(token, end));
        let both: Vec<u32> = left.iter().copied().filter(|letter| right.binary_search(letter).is_ok()).collect();
        if both.is_empty() {
            return false;
        }
        for variable in facing.into_iter().filter_map(Token::variable) {
            if let Some(variable) = &mut node.variables[variable as usize] {
                variable.ends[end].clone_from(&both);
            }
        }
    }
    true
}
