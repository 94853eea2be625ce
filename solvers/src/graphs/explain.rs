//! Writes the formula that tells two nodes apart, from the history of a solver (Corollary 18).
//!
//! A challenge becomes a path or data test. At each of its steps, the replies that had already
//! parted from the challenger's node are shut out by their own formulas. Those parted earlier, so
//! this ends, with at most one definition for each pair of nodes.

use hardlab_problems::expr::{Node, Path};
use hardlab_problems::graphs::Formula;
use hardlab_problems::queries::Evaluator;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::game::{Challenge, Game, Step, can_compare};
use crate::toolkit::numbers::ascending;
use crate::{Meter, Stop};

/// Why two nodes parted.
#[derive(Clone)]
pub(super) struct Reason {
    /// The one of them that poses the challenge.
    pub challenger: u32,
    pub challenge: Challenge,
    /// It cannot be met along the pairs that had not parted before this time.
    pub time: u32,
}

/// How a solver's relation shrank.
pub(super) trait History {
    /// When two nodes parted, or [`NEVER`](crate::toolkit::partition::NEVER).
    fn parted(&self, x: u32, y: u32) -> u32;
    /// Why they did. Its time is not after their parting.
    fn reason(&mut self, x: u32, y: u32, meter: &mut Meter) -> Result<Reason, Stop>;
    /// The values at which the labels of a path lead from a node, ascending.
    fn values_after(&self, game: &Game, start: u32, path: &[Step], meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        let mut nodes = vec![start];
        for &(label, _) in path {
            nodes = game.successors(&nodes, label);
            meter.add(nodes.len() as u64)?;
        }
        Ok(ascending(nodes.into_iter().map(|node| game.graph.value(node))))
    }
}

/// A definition by its number, and whether it is negated.
type Literal = (usize, bool);

/// A pair whose formula is being written. Its first node poses the challenge.
struct Task {
    pair: (u32, u32),
    /// Labels that leave the second node no choice, and the pair that they lead to.
    forced: Vec<u32>,
    reached: (u32, u32),
    reason: Reason,
}

/// Why a formula cannot be written yet.
enum Wait {
    For((u32, u32)),
    Stopped(Stop),
}

impl<E: Into<Stop>> From<E> for Wait {
    fn from(stop: E) -> Self {
        Self::Stopped(stop.into())
    }
}

pub(super) struct Explainer<'a, H> {
    game: &'a Game<'a>,
    history: H,
    bodies: IndexSet<Node, FxBuildHasher>,
    /// The definition that is true at a pair's first node and false at its second.
    known: FxHashMap<(u32, u32), usize>,
    /// Leaves out tests that are not needed, with how many definitions it has been given.
    evaluator: Option<(Evaluator<'a>, usize)>,
}

fn name(definition: usize) -> String {
    format!("f{}", definition + 1)
}

fn mention((definition, negated): Literal) -> Node {
    if negated { !Node::prop(name(definition)) } else { Node::prop(name(definition)) }
}

impl<'a, H: History> Explainer<'a, H> {
    pub fn new(game: &'a Game<'a>, history: H) -> Self {
        Self { game, history, bodies: IndexSet::default(), known: FxHashMap::default(), evaluator: None }
    }

    /// A formula that is true at `x` and false at `y`.
    pub fn distinguish(self, (x, y): (u32, u32), meter: &mut Meter) -> Result<Formula, Stop> {
        self.single_out(x, vec![y], meter)
    }

    /// A formula that is true at `x` and false at all `others`.
    pub fn single_out(mut self, x: u32, mut others: Vec<u32>, meter: &mut Meter) -> Result<Formula, Stop> {
        let mut tests = Vec::new();
        self.sort_latest_first(x, &mut others);
        loop {
            match self.shut_out(x, &mut others, &mut tests, meter) {
                Ok(()) => break,
                Err(Wait::For(pair)) => self.write(pair, meter)?,
                Err(Wait::Stopped(stop)) => return Err(stop),
            }
        }
        let is_last = matches!(tests[..], [(definition, false)] if definition + 1 == self.bodies.len());
        let whole = (!is_last).then(|| Node::all(tests.into_iter().map(mention)));
        Ok(Formula(self.bodies.into_iter().chain(whole).enumerate().map(|(index, body)| (name(index), body)).collect()))
    }

    fn sort_latest_first(&self, x: u32, others: &mut [u32]) {
        others.sort_by_cached_key(|&other| std::cmp::Reverse(self.history.parted(x, other)));
    }

    fn literal(&self, x: u32, y: u32) -> Option<Literal> {
        let positive = self.known.get(&(x, y)).map(|&definition| (definition, false));
        positive.or_else(|| self.known.get(&(y, x)).map(|&definition| (definition, true)))
    }

    /// Adds tests that hold at `x` until none of `others` passes them all. The last goes first.
    fn shut_out(
        &mut self,
        x: u32,
        others: &mut Vec<u32>,
        tests: &mut Vec<Literal>,
        meter: &mut Meter,
    ) -> Result<(), Wait> {
        // Early partings give the simplest tests, but on a chain each of them shuts out one node.
        const SIMPLE_TESTS: usize = 16;
        while !others.is_empty() {
            let index = if tests.len() < SIMPLE_TESTS { others.len() - 1 } else { others.len() / 2 };
            let test = self.literal(x, others[index]).ok_or(Wait::For((x, others[index])))?;
            others.remove(index);
            tests.push(test);
            meter.add(1 + others.len() as u64)?;
            let formula = mention(test);
            for other in std::mem::take(others) {
                if self.holds(&formula, other)? {
                    others.push(other);
                }
            }
        }
        Ok(())
    }

    fn holds(&mut self, formula: &Node, node: u32) -> Result<bool, Stop> {
        let (evaluator, given) = self.evaluator.get_or_insert_with(|| (Evaluator::new(self.game.as_graph()), 0));
        for definition in std::mem::replace(given, self.bodies.len())..self.bodies.len() {
            evaluator.define(&name(definition), &self.bodies[definition])?;
        }
        Ok(evaluator.holds(formula, node)?)
    }

    /// Writes the formula of a pair, after those that it needs.
    fn write(&mut self, pair: (u32, u32), meter: &mut Meter) -> Result<(), Stop> {
        let mut stack = vec![self.task(pair, meter)?];
        while let Some(task) = stack.last() {
            match self.body(task, meter) {
                Ok(body) => {
                    let (definition, _) = self.bodies.insert_full(body);
                    self.known.insert(task.pair, definition);
                    stack.pop();
                }
                Err(Wait::For(pair)) => stack.push(self.task(pair, meter)?),
                Err(Wait::Stopped(stop)) => return Err(stop),
            }
        }
        Ok(())
    }

    /// Follows single steps with single replies, so that a long chain becomes one path.
    fn task(&mut self, (x, y): (u32, u32), meter: &mut Meter) -> Result<Task, Stop> {
        let reason = self.history.reason(x, y, meter)?;
        let pair = if reason.challenger == x { (x, y) } else { (y, x) };
        let mut task = Task { pair, forced: Vec::new(), reached: pair, reason };
        while let Challenge::Path(path) = &task.reason.challenge
            && let [(label, target)] = path[..]
            && let (_, defender) = task.reached
            && let [reply] = self.game.successors(&[defender], label)[..]
            && self.literal(target, reply).is_none()
        {
            meter.step()?;
            let reason = self.history.reason(target, reply, meter)?;
            if reason.challenger != target || matches!(reason.challenge, Challenge::Pair(..)) {
                break;
            }
            task.forced.push(label);
            (task.reached, task.reason) = ((target, reply), reason);
        }
        Ok(task)
    }

    fn body(&mut self, task: &Task, meter: &mut Meter) -> Result<Node, Wait> {
        let (game, (x, y), time) = (self.game, task.reached, task.reason.time);
        match &task.reason.challenge {
            Challenge::Path(path) => {
                let path = self.guarded(path, y, time, meter)?;
                Ok(Node::exists(Path::concat(task.forced.iter().map(|&label| game.graph.step(label)).chain([path]))))
            }
            Challenge::Pair(first, second) => {
                let equal = game.end_value(x, first) == game.end_value(x, second);
                let compare = |first, second| Node::Compare(Box::new(first), equal, Box::new(second));
                let bare = |path: &[Step]| Path::concat(path.iter().map(|&(label, _)| game.graph.step(label)));
                let mut values = |path| self.history.values_after(game, y, path, meter);
                if !can_compare(equal, &values(first)?, &values(second)?) {
                    return Ok(compare(bare(first), bare(second)));
                }
                Ok(compare(self.guarded(first, y, time, meter)?, self.guarded(second, y, time, meter)?))
            }
        }
    }

    /// A path expression that `path` matches, and from `y` only its copies at `time`.
    fn guarded(&mut self, path: &[Step], y: u32, time: u32, meter: &mut Meter) -> Result<Path, Wait> {
        let (mut copies, mut parts) = (vec![y], Vec::new());
        for &(label, node) in path {
            let replies = self.game.successors(&copies, label);
            meter.add(1 + replies.len() as u64)?;
            let mut parted: Vec<u32>;
            (parted, copies) = replies.into_iter().partition(|&reply| self.history.parted(node, reply) < time);
            self.sort_latest_first(node, &mut parted);
            let mut tests = Vec::new();
            self.shut_out(node, &mut parted, &mut tests, meter)?;
            parts.push(self.game.graph.step(label));
            parts.extend((!tests.is_empty()).then(|| Path::test(Node::all(tests.into_iter().map(mention)))));
        }
        Ok(Path::concat(parts))
    }
}
