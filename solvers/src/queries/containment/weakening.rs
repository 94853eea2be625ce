//! Proves containment outside the decidable fragments, by enlarging the left query and shrinking
//! the right one until both lie in such a fragment. It never answers no.
//!
//! Each attempt is a linear rewriting and a bounded run of a complete method.

use hardlab_problems::expr::{Node, Part, Path};
use hardlab_problems::queries::{Containment, Fragment};
use hardlab_problems::{Kind, Names, Problem, ProblemExt, Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{complete_solver, registers, undecided};
use crate::{Meter, Outcome, Solved, Solver};

pub static SOLVER: Solver = Solver {
    step: "a step of a complete method",
    precondition: is_needed,
    ..Solver::new(
        "weakening",
        "Proves a yes by enlarging the left query and shrinking the right into a decidable fragment",
        &[Kind::Containment],
        |problem, meter| solve(problem.get()?, meter),
    )
};

/// The steps of one attempt. One that is hard, or never ends, must not keep the later ones waiting.
const MAX_STEPS: u64 = 2_000_000;

fn is_needed(problem: &Problem) -> Result<()> {
    ensure!(complete_solver(problem).is_none(), "a complete method applies to the queries as they are");
    Ok(())
}

fn solve(question: &Containment, meter: &mut Meter) -> Solved {
    let (left, right) = peel(&question.left, &question.right);
    if left == right || matches!(right, Path::Union(parts) if parts.contains(left)) {
        return Ok(Outcome::new(true));
    }
    let labels = question.labels();
    let mut taken = question.empty_graph().labels;
    let on_the_right: FxHashSet<_> = opaque_parts(right).collect();
    let mut names = Vec::new();
    let mut shared = FxHashMap::default();
    for part in opaque_parts(left).filter(|part| on_the_right.contains(part)) {
        shared.entry(part).or_insert_with(|| {
            let label = taken.fresh(&format!("part-{}", names.len()));
            names.push(taken[label].to_owned());
            Path::label(&taken[label])
        });
    }
    let alphabet = Some([labels.to_vec(), names].concat());
    let none = FxHashMap::default();
    let with_shared = (!shared.is_empty()).then_some((Keep::Navigation, &shared));
    for (keep, shared) in [(Keep::Navigation, &none), (Keep::Data, &none)].into_iter().chain(with_shared) {
        let rewriter = Rewriter { keep, labels: &labels, shared };
        let (Some(left), Some(right)) = (rewriter.path(left, true), rewriter.path(right, false)) else { continue };
        let weaker = Problem::from(Containment { left, right, alphabet: alphabet.clone() });
        let solver = complete_solver(&weaker).unwrap_or(&registers::DATA_WORDS);
        match meter.within(MAX_STEPS, |meter| solver.solve(&weaker, meter)) {
            Ok(Some(outcome)) if outcome.answer => return Ok(Outcome::new(true)),
            Err(stop) if stop.is_cut_off() => return Err(stop),
            _ => {}
        }
    }
    Err(undecided(question, "no weakening into a decidable fragment proves containment"))
}

/// Drops the outer operators that both sides share. A `~` swaps the sides.
fn peel<'q>(left: &'q Path, right: &'q Path) -> (&'q Path, &'q Path) {
    match (left, right) {
        (Path::Complement(left), Path::Complement(right)) => peel(right, left),
        (Path::Eq(left), Path::Eq(right)) | (Path::Neq(left), Path::Neq(right)) => peel(left, right),
        (Path::Inverse(left), Path::Inverse(right)) => peel(left, right),
        _ => (left, right),
    }
}

/// A subexpression that can be read as a label of its own: what holds for every relation holds for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Opaque<'q> {
    Path(&'q Path),
    Node(&'q Node),
}

fn opaque_parts(query: &Path) -> impl Iterator<Item = Opaque<'_>> {
    let is_closed = |path: &Path| !Fragment::of(path).registers;
    query.parts().filter_map(move |part| match part {
        Part::Path(path @ (Path::Eq(_) | Path::Neq(_) | Path::Complement(_))) if is_closed(path) => {
            Some(Opaque::Path(path))
        }
        Part::Node(node @ Node::Compare(first, _, second)) if is_closed(first) && is_closed(second) => {
            Some(Opaque::Node(node))
        }
        _ => None,
    })
}

/// What a rewriting keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    /// Inverses and path tests, for GXPath without data.
    Navigation,
    /// Registers and comparisons, for one-way queries.
    Data,
}

struct Rewriter<'a> {
    keep: Keep,
    labels: &'a Names,
    /// The new label of each opaque part that both sides have.
    shared: &'a FxHashMap<Opaque<'a>, Path>,
}

impl<'a> Rewriter<'a> {
    /// A query with at least the answers of `path` if `larger` is set, else with at most those.
    /// `None` if there is no larger one in the fragment.
    fn path(&self, path: &'a Path, larger: bool) -> Option<Path> {
        let nothing = || (!larger).then(|| Path::test(Node::False));
        let each = |parts: &'a [Path]| parts.iter().map(|part| self.path(part, larger)).collect::<Option<_>>();
        if let Some(label) = self.shared.get(&Opaque::Path(path)) {
            return Some(label.clone());
        }
        Some(match (path, self.keep) {
            (Path::Any, _) => Path::union(self.labels.iter().map(Path::label)),
            (Path::Label(_) | Path::Eps, _) | (Path::Store(_), Keep::Data) => path.clone(),
            (Path::Store(_), Keep::Navigation) => Path::Eps,
            (Path::Union(parts), _) => Path::Union(each(parts)?),
            (Path::Concat(parts), _) => Path::Concat(each(parts)?),
            (Path::Repeat(body, min, max), _) => self.path(body, larger)?.repeat(*min, *max),
            (Path::Test(node), _) => Path::test(self.node(node, larger)),
            (Path::Inverse(inner), Keep::Navigation) => self.path(inner, larger)?.inverse(),
            (Path::Eq(inner), Keep::Data) => Path::Eq(Box::new(self.path(inner, larger)?)),
            (Path::Neq(inner), Keep::Data) => Path::Neq(Box::new(self.path(inner, larger)?)),
            (Path::Eq(inner) | Path::Neq(inner), Keep::Navigation) if larger => self.path(inner, true)?,
            (Path::Eq(_) | Path::Neq(_) | Path::Inverse(_) | Path::Complement(_), _) => nothing()?,
        })
    }

    fn node(&self, node: &'a Node, larger: bool) -> Node {
        let extreme = if larger { Node::True } else { Node::False };
        let exists = |path: &'a Path| self.path(path, larger).map_or(Node::True, Node::exists);
        if let Some(label) = self.shared.get(&Opaque::Node(node)) {
            return Node::exists(label.clone());
        }
        match (node, self.keep) {
            (Node::True | Node::False, _) | (Node::Register(..), Keep::Data) => node.clone(),
            (Node::Not(inner), _) => !self.node(inner, !larger),
            (Node::And(parts), _) => Node::all(parts.iter().map(|part| self.node(part, larger))),
            (Node::Or(parts), _) => Node::any(parts.iter().map(|part| self.node(part, larger))),
            (Node::Implies(premise, conclusion), _) => {
                self.node(premise, !larger).implies(self.node(conclusion, larger))
            }
            (Node::Exists(path), Keep::Navigation) => exists(path),
            (Node::Compare(first, _, second), Keep::Navigation) if larger => Node::all([exists(first), exists(second)]),
            _ => extreme,
        }
    }
}
