//! All word equations with regular constraints, by recompression (Jeż 2016), as a search of a finite
//! graph. This is a procedure for Theorem 4.1 of Barceló and Muñoz.
//!
//! Each step splits a system into cases. A solution of a case gives one of the system, as each letter
//! spells an input word of its kind. A solution of the system gives one of some case, in which the
//! variables hold fewer letters, or as many while the equations hold fewer. So an exhausted search is
//! a no. With v occurrences of variables, no step adds more than 2v letters, and shrinking removes
//! more than it adds once over 10v pairs of letters stand side by side. So the graph is finite.
//! It is stored, so time and space are exponential at worst.

mod blocks;
mod cases;
mod linear;
mod monoid;
mod node;
mod spelling;
mod steps;
mod tidy;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use hardlab_problems::Kind;
use hardlab_problems::limits::OUTPUT;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::cases::Choices;
use self::linear::Naturals;
use self::monoid::Monoid;
use self::node::{Key, Node, Variable};
use self::spelling::Spelling;
use self::steps::Step;
use super::{Equations, Token, length};
use crate::toolkit::regular::shortest_word;
use crate::toolkit::{Found, Word};
use crate::{Meter, Solver, Stop};

pub(in crate::words) static SOLVER: Solver = Solver {
    source: "Jeż 2016, for Theorem 4.1 of Barceló and Muñoz 2015",
    step: "a token, a letter of a set or a pair of states handled",
    ..Solver::new(
        "recompression",
        "Compresses pairs and blocks of letters until a system repeats; complete for all systems",
        &[Kind::WordEquation],
        |problem, meter| Equations::solve(problem, meter, decide),
    )
};

/// Past this many neighbouring pairs of letters for each occurrence of a variable, a system must shrink.
const PAIRS_FOR_EACH_VARIABLE: usize = 10;
/// A case weighs this much more for each further token, as small systems are few and soon repeat.
const GROWTH: f64 = 1.5;
/// A compression with more cases than this is not weighed, since giving off one letter is always possible.
const MOST_CASES: u64 = 4096;

/// What the steps share.
struct Algebra {
    monoid: Monoid,
    naturals: Naturals,
}

#[derive(Default)]
struct Search {
    seen: FxHashSet<Key>,
    stored: u64,
    /// The size and number of each system that waits, the smallest first.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    waiting: Vec<Option<Box<Node>>>,
}

pub(in crate::words) fn decide(instance: &Equations, meter: &mut Meter) -> Found<Vec<Word>> {
    let mut occurs = vec![false; instance.languages.len()];
    let variables = instance.equations.iter().flatten().flatten().filter_map(|token| token.variable());
    variables.for_each(|variable| occurs[variable as usize] = true);
    let Some(node) = search(instance, &occurs, meter)? else { return Ok(None) };
    let word = |(variable, [before, after]): (usize, &[Spelling; 2])| {
        if occurs[variable] {
            before.then(after).write(meter)
        } else {
            shortest_word(&instance.languages[variable], meter)
        }
    };
    node.given_off.iter().enumerate().map(word).collect::<Result<_, _>>().map(Some)
}

/// A system with no equation left.
fn search(instance: &Equations, occurs: &[bool], meter: &mut Meter) -> Found<Node> {
    let languages = instance.languages.iter().zip(occurs).map(|(nfa, &occurs)| occurs.then_some(&**nfa));
    let (monoid, allowed) = Monoid::new(&languages.collect::<Vec<_>>(), instance.letters, meter)?;
    let (mut algebra, mut search) = (Algebra { monoid, naturals: Naturals::default() }, Search::default());
    // Each choice of the empty variables is a root. After it, no variable is empty.
    let any_letter: Vec<u32> = (0..instance.letters).collect();
    let options = allowed.into_iter().map(|allowed| {
        let not_empty = allowed.kinds.map(|kinds| Some(Variable { kinds, ends: [(); 2].map(|()| any_letter.clone()) }));
        allowed.may_be_empty.then_some(None).into_iter().chain(not_empty).collect()
    });
    let mut roots = Choices::new(options.collect());
    loop {
        // The roots can be exponentially many, so they join one by one.
        let (root, next) = (roots.next(), search.pop());
        if root.is_none() && next.is_none() {
            return Ok(None);
        }
        let mut fresh = Vec::new();
        if let Some(variables) = root {
            fresh.extend(algebra.tidy(Node::root(instance, variables, &algebra.monoid), meter)?);
        }
        if let Some(node) = next {
            fresh.extend(search.children(&node, &mut algebra, meter)?);
        }
        for node in fresh {
            if node.equations.is_empty() {
                return Ok(Some(node));
            }
            search.offer(node)?;
        }
    }
}

impl Search {
    fn pop(&mut self) -> Option<Box<Node>> {
        self.queue.pop().and_then(|Reverse((_, number))| self.waiting[number].take())
    }

    fn offer(&mut self, node: Node) -> Result<(), Stop> {
        let key = node.key();
        self.stored += key.len() as u64;
        if self.seen.insert(key) {
            self.queue.push(Reverse((length(&node.equations), self.waiting.len())));
            self.waiting.push(Some(Box::new(node)));
        }
        Ok(OUTPUT.check("the systems that the search has met", self.stored)?)
    }

    /// The new cases of the step whose new cases weigh least.
    fn children(&self, node: &Node, algebra: &mut Algebra, meter: &mut Meter) -> Result<Vec<Node>, Stop> {
        let (mut best, mut least) = (Vec::new(), None);
        for step in candidates(node) {
            let Some((children, weight)) = self.weigh(node, &step, least, algebra, meter)? else { continue };
            (best, least) = (children, Some(weight));
            if weight == 0.0 {
                break;
            }
        }
        Ok(best)
    }

    /// The new cases of a step and their weight, unless that reaches a rival's. A solved case weighs nothing.
    fn weigh(
        &self,
        node: &Node,
        step: &Step,
        rival: Option<f64>,
        algebra: &mut Algebra,
        meter: &mut Meter,
    ) -> Found<(Vec<Node>, f64)> {
        let (start, choices) = step.begin(node, &mut algebra.monoid, meter)?;
        if rival.is_some() && choices.total() > MOST_CASES {
            return Ok(None);
        }
        let (mut new, mut weight) = (IndexMap::<Key, Node, FxBuildHasher>::default(), 0.0);
        let mut stored = self.stored;
        for cases in choices {
            for child in step.apply(&start, &cases, algebra, meter)? {
                let Some(child) = algebra.tidy(child, meter)? else { continue };
                if child.equations.is_empty() {
                    return Ok(Some((vec![child], 0.0)));
                }
                let key = child.key();
                if self.seen.contains(&key) || new.contains_key(&key) {
                    continue;
                }
                weight += weight_of(length(&child.equations), length(&node.equations));
                if rival.is_some_and(|rival| weight >= rival) {
                    return Ok(None);
                }
                stored += key.len() as u64;
                OUTPUT.check("the systems that the search has met", stored)?;
                new.insert(key, child);
            }
        }
        Ok(Some((new.into_values().collect(), weight)))
    }
}

/// By plain multiplication, so that every platform takes the same steps. It is never 0.
fn weight_of(size: usize, parent_size: usize) -> f64 {
    let factor = (0..size.abs_diff(parent_size).min(100)).fold(1.0, |factor, _| factor * GROWTH);
    if size > parent_size { factor } else { 1.0 / factor }
}

/// The steps to choose from. There is at least one, as some side of a tidy equation ends in a variable.
fn candidates(node: &Node) -> Vec<Step> {
    let sides = || node.equations.iter().flatten();
    let mut adjacent = BTreeMap::<(u32, u32), usize>::new();
    for pair in sides().flat_map(|side| side.windows(2)) {
        if let [Token::Letter(first), Token::Letter(second)] = *pair {
            *adjacent.entry((first, second)).or_default() += 1;
        }
    }
    let occurrences = sides().flatten().filter_map(|token| token.variable()).count();
    if adjacent.values().sum::<usize>() > PAIRS_FOR_EACH_VARIABLE * occurrences {
        return vec![shrink(&adjacent, node.kinds.len())];
    }
    let mut steps = Vec::new();
    for side in sides() {
        for (end, token) in [side.first(), side.last()].into_iter().enumerate() {
            let step = token.and_then(|token| token.variable()).map(|variable| Step::Pop { variable, end });
            steps.extend(step.filter(|step| !steps.contains(step)));
        }
    }
    let join = |(a, b)| if a == b { Step::Blocks(vec![a]) } else { Step::Pairs([vec![a], vec![b]]) };
    steps.extend(adjacent.into_keys().map(join));
    steps
}

/// A step that joins at least a fifth of the neighbouring pairs of letters.
fn shrink(adjacent: &BTreeMap<(u32, u32), usize>, letters: usize) -> Step {
    let doubled = || adjacent.iter().filter(|((a, b), _)| a == b);
    if 5 * doubled().map(|(_, count)| count).sum::<usize>() >= adjacent.values().sum() {
        return Step::Blocks(doubled().map(|((a, _), _)| *a).collect());
    }
    // A greedy cut parts half of the other pairs, and its better direction has half of those.
    let mut earlier = vec![Vec::new(); letters];
    for (&(a, b), &count) in adjacent.iter().filter(|((a, b), _)| a != b) {
        earlier[a.max(b) as usize].push((a.min(b), count));
    }
    let (mut half_of, mut halves) = (Vec::<usize>::new(), [Vec::new(), Vec::new()]);
    for (letter, neighbours) in (0..).zip(earlier) {
        let mut pairs_with = [0, 0];
        for (other, count) in neighbours {
            pairs_with[half_of[other as usize]] += count;
        }
        let half = usize::from(pairs_with[1] < pairs_with[0]);
        half_of.push(half);
        halves[half].push(letter);
    }
    let leaving = |half| {
        let leaves = |&(&(a, b), _): &(&(u32, u32), _)| half_of[a as usize] == half && half_of[b as usize] != half;
        adjacent.iter().filter(leaves).map(|(_, count)| count).sum::<usize>()
    };
    if leaving(1) > leaving(0) {
        halves.reverse();
    }
    Step::Pairs(halves)
}
