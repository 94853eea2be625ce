//! Tries the graphs that the left query spells out, those with the fewest repetitions first.
//!
//! An *unfolding* makes every choice of the left query, adds a new node for each edge, and gives
//! nodes the same value only where the query demands it. Every graph in which the left query has an
//! answer holds an image of an unfolding. So if the right query has no negated path, holds in each
//! unfolding, and these are finitely many, the answer is yes. The time is exponential in the number
//! of choices and the space is linear in one unfolding.

use hardlab_problems::expr::{Node, Path};
use hardlab_problems::graphs::Graph;
use hardlab_problems::queries::{Containment, Counterexample, Data, Evaluator, Fragment, Navigation, keeps_a_store};
use hardlab_problems::{Kind, Names, ProblemExt, Question};

use super::undecided;
use crate::queries::evaluation::plain::targets;
use crate::toolkit::numbers::{Label, UnionFind};
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    source: "Chandra and Merlin 1977",
    step: "a symbol of the queries or a state of their evaluation",
    searches_with_checker: true,
    ..Solver::new(
        "left-unfoldings",
        "Evaluates both queries on the graphs that the left spells out; yes only if those run out",
        &[Kind::Containment],
        |problem, meter| {
            let question = problem.get()?;
            let outcome = meter.within(MAX_STEPS, |meter| search(question, meter))?;
            outcome.ok_or_else(|| undecided(question, "no small unfolding of the left query is a counterexample"))
        },
    )
};

/// A query with a star has infinitely many unfoldings, and counterexamples are mostly among the first.
const MAX_STEPS: u64 = 4_000_000;

fn search(question: &Containment, meter: &mut Meter) -> Solved {
    let (labels, empty, size) = (question.labels(), question.empty_graph(), question.size());
    let (left, right) = (Fragment::of(&question.left), Fragment::of(&question.right));
    // More equal values can only matter to a query that tests for their absence.
    let merges = right.data == Data::Full
        || left.join(right).data > Data::None && left.join(right).navigation > Navigation::Branching;
    let mut is_proof = right.navigation <= Navigation::Branching;
    for extras in 0.. {
        let (mut choices, mut is_cut) = (Choices::default(), false);
        loop {
            meter.add(size)?;
            let mut unfolding = Unfolding {
                labels: &labels,
                choices: &mut choices,
                extras,
                is_cut: &mut is_cut,
                edges: Vec::new(),
                classes: UnionFind::new(1),
            };
            if let Some((graph, to)) = unfolding.build(&question.left, merges, &empty) {
                let mut evaluator = Evaluator::new(&graph);
                let mut joins = |query: &Path| {
                    let query = evaluator.prepare(query)?;
                    Ok::<_, Stop>(targets(&mut evaluator, query, 0, meter)?.contains(&to))
                };
                if !joins(&question.right)? {
                    if joins(&question.left)? {
                        return Ok(Outcome::certified(false, Counterexample::within(&graph, 0, to)));
                    }
                    // Without negated paths, a query that fails in its own unfolding fails in every image.
                    is_proof &= left.navigation <= Navigation::Branching;
                }
            }
            if !choices.advance() {
                break;
            }
        }
        if !is_cut {
            break;
        }
    }
    if is_proof {
        Ok(Outcome::new(true))
    } else {
        Err(undecided(question, "no unfolding of the left query is a counterexample"))
    }
}

/// All sequences of choices, like an odometer whose wheels are added as they are asked for.
#[derive(Default)]
struct Choices {
    /// The option taken, and the number of options.
    wheels: Vec<(usize, usize)>,
    asked: usize,
}

impl Choices {
    /// One of `options`, if there are any.
    fn choose(&mut self, options: usize) -> Option<usize> {
        if options == 0 {
            return None;
        }
        if self.asked == self.wheels.len() {
            self.wheels.push((0, options));
        }
        self.asked += 1;
        let (taken, _) = self.wheels[self.asked - 1];
        Some(taken)
    }

    /// Moves on to the next sequence, if there is one.
    fn advance(&mut self) -> bool {
        self.asked = 0;
        while let Some((taken, options)) = self.wheels.pop() {
            if taken + 1 < options {
                self.wheels.push((taken + 1, options));
                return true;
            }
        }
        false
    }
}

/// Each stored register with the node it was stored at; a later entry hides an earlier one.
type Registers<'q> = Vec<(&'q str, u32)>;

/// One unfolding being built. Its methods return `None` where the choices lead nowhere.
struct Unfolding<'a> {
    labels: &'a Names,
    choices: &'a mut Choices,
    /// How many optional repetitions and mergers of values are still to be made.
    extras: u32,
    /// Set once one of those is left out for want of `extras`.
    is_cut: &'a mut bool,
    edges: Vec<(u32, u32, u32)>,
    /// The nodes, by their values. The root of a class is its earliest node.
    classes: UnionFind,
}

impl Unfolding<'_> {
    /// The graph and the end of the query, if exactly all `extras` are used.
    fn build(&mut self, query: &Path, merges: bool, empty: &Graph) -> Option<(Graph, u32)> {
        let to = self.path(query, false, 0, &mut Vec::new())?;
        let mut values: Vec<u32> = Vec::new();
        for node in 0..self.classes.len() {
            if self.classes.find(node) != node {
                continue;
            }
            let mut merged_with = None;
            if merges && !values.is_empty() {
                merged_with = if self.takes_an_extra() { self.choices.choose(values.len()) } else { None };
            }
            match merged_with {
                Some(other) => self.classes.link(node, values[other]),
                None => values.push(node),
            }
        }
        if self.extras > 0 {
            return None;
        }
        let mut graph = empty.clone();
        for node in 0..self.classes.len() {
            graph.add_node(&node.to_string(), &self.classes.find(node).to_string());
        }
        graph.edges = std::mem::take(&mut self.edges);
        Some((graph, to))
    }

    fn takes_an_extra(&mut self) -> bool {
        *self.is_cut |= self.extras == 0;
        let takes = self.extras > 0 && self.choices.choose(2) == Some(1);
        self.extras -= u32::from(takes);
        takes
    }

    fn path<'q>(&mut self, path: &'q Path, backwards: bool, at: u32, registers: &mut Registers<'q>) -> Option<u32> {
        match path {
            Path::Eps => Some(at),
            Path::Label(name) => Some(self.edge(at, Label(self.labels.get(name)?), backwards)),
            Path::Any => {
                let label = self.choices.choose(self.labels.len() as usize)?;
                Some(self.edge(at, Label(label as u32), backwards))
            }
            Path::Union(parts) => {
                let part = &parts[self.choices.choose(parts.len())?];
                self.path(part, backwards, at, registers)
            }
            Path::Concat(parts) => {
                let next = |at, part| self.path(part, backwards, at, registers);
                if backwards { parts.iter().try_rfold(at, next) } else { parts.iter().try_fold(at, next) }
            }
            Path::Repeat(body, min, max) => {
                let (mut at, mut count) = (at, 0);
                while count < *min || max.is_none_or(|max| count < max) {
                    let is_optional = count >= *min;
                    let goes_on = if is_optional { self.takes_an_extra() } else { true };
                    if !goes_on {
                        break;
                    }
                    (at, count) = (self.path(body, backwards, at, registers)?, count + 1);
                }
                Some(at)
            }
            Path::Inverse(inner) if !backwards && keeps_a_store(inner) => self.arrive_at(inner, at, registers),
            Path::Inverse(inner) => self.scoped(inner, !backwards, at, registers),
            Path::Complement(_) => Some(self.classes.add()),
            Path::Eq(inner) => {
                let end = self.path(inner, backwards, at, registers)?;
                self.equate(at, end);
                Some(end)
            }
            Path::Neq(inner) => self.path(inner, backwards, at, registers),
            Path::Store(register) => {
                registers.push((register, at));
                Some(at)
            }
            Path::Test(node) => self.test(node, true, at, registers).map(|()| at),
        }
    }

    /// Unfolds a path whose stores are forgotten on leaving it.
    fn scoped<'q>(&mut self, path: &'q Path, backwards: bool, at: u32, registers: &mut Registers<'q>) -> Option<u32> {
        let outer = registers.len();
        let end = self.path(path, backwards, at, registers)?;
        registers.truncate(outer);
        Some(end)
    }

    /// Unfolds `path` forwards so that it ends at `at`, and returns where it begins.
    fn arrive_at<'q>(&mut self, path: &'q Path, at: u32, registers: &mut Registers<'q>) -> Option<u32> {
        let (start, first_edge) = (self.classes.add(), self.edges.len());
        let end = self.scoped(path, false, start, registers)?;
        self.equate(at, end);
        let glued = |node: u32| if node == end { at } else { node };
        for (source, _, target) in &mut self.edges[first_edge..] {
            (*source, *target) = (glued(*source), glued(*target));
        }
        Some(glued(start))
    }

    /// Adds what `node` needs in order to have this truth value. An absence needs nothing.
    fn test<'q>(&mut self, node: &'q Node, truth: bool, at: u32, registers: &mut Registers<'q>) -> Option<()> {
        match node {
            Node::True | Node::False => (truth == (*node == Node::True)).then_some(())?,
            Node::Not(inner) => self.test(inner, !truth, at, registers)?,
            Node::And(parts) | Node::Or(parts) if truth == matches!(node, Node::And(_)) => {
                parts.iter().try_for_each(|part| self.test(part, truth, at, registers))?;
            }
            Node::And(parts) | Node::Or(parts) => {
                let part = &parts[self.choices.choose(parts.len())?];
                self.test(part, truth, at, registers)?;
            }
            Node::Implies(premise, conclusion) => {
                let only = if truth { self.choices.choose(2) } else { None };
                for (index, (part, truth)) in [(premise, !truth), (conclusion, truth)].into_iter().enumerate() {
                    if only.is_none_or(|only| only == index) {
                        self.test(part, truth, at, registers)?;
                    }
                }
            }
            Node::Exists(path) if truth => _ = self.scoped(path, false, at, registers)?,
            Node::Compare(first, equal, second) if truth => {
                let (first_end, second_end) =
                    (self.scoped(first, false, at, registers)?, self.scoped(second, false, at, registers)?);
                if *equal {
                    self.equate(first_end, second_end);
                }
            }
            Node::Register(name, equal) => match registers.iter().rfind(|(stored, _)| stored == name) {
                Some(&(_, stored)) if *equal == truth => self.equate(stored, at),
                None if truth => return None,
                _ => {}
            },
            _ => {}
        }
        Some(())
    }

    fn edge(&mut self, at: u32, Label(label): Label, backwards: bool) -> u32 {
        let next = self.classes.add();
        self.edges.push(if backwards { (next, label, at) } else { (at, label, next) });
        next
    }

    fn equate(&mut self, first: u32, second: u32) {
        let (first, second) = (self.classes.find(first), self.classes.find(second));
        self.classes.link(first.max(second), first.min(second));
    }
}
