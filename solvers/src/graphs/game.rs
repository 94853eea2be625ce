//! An instance as the solvers see it: one node poses paths, and the other must copy them.

use std::cell::OnceCell;

use crate::toolkit::numbers::ascending;
use hardlab_problems::graphs::{Comparison, Graph, GraphPair, Joined, Related};
use hardlab_problems::{Adjacency, Kind, Problem, Result, ensure};

/// A label and the node that it leads to.
pub(super) type Step = (u32, u32);

/// What one node poses and the other cannot copy along related nodes.
#[derive(Clone, Debug)]
pub(super) enum Challenge {
    /// A path with no copy at all.
    Path(Vec<Step>),
    /// Two paths whose copies cannot end in equal values as they do, or in different ones.
    Pair(Vec<Step>, Vec<Step>),
}

/// The graphs and the rules.
pub(super) struct Game<'a> {
    pub graph: Joined<'a>,
    /// The left and the right start node.
    pub start: (u32, u32),
    pub bound: Option<u64>,
    /// Whether the right node may pose paths too.
    pub symmetric: bool,
    edges: OnceCell<Adjacency>,
    copy: OnceCell<Graph>,
}

impl<'a> Game<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self> {
        let pair = GraphPair::of(problem)?;
        let (graph, (left, right)) = (pair.joined(), pair.starts()?);
        let start = (left, graph.first_right() + right);
        Ok(Self { start, symmetric: problem.kind() == Kind::Bisimulation, ..Self::within(graph, pair.bound) })
    }

    /// Bisimulation among all nodes of a graph.
    pub fn within(graph: Joined<'a>, bound: Option<u64>) -> Self {
        Self { graph, start: (0, 0), bound, symmetric: true, edges: OnceCell::new(), copy: OnceCell::new() }
    }

    /// The edges by source. Classical refinement does without them.
    pub fn edges(&self) -> &Adjacency {
        self.edges.get_or_init(|| self.graph.adjacency())
    }

    /// The graph to evaluate formulas on.
    pub fn as_graph(&self) -> &Graph {
        self.copy.get_or_init(|| self.graph.to_graph())
    }

    /// The nodes that `label` leads to from any of `nodes`, ascending.
    pub fn successors(&self, nodes: &[u32], label: u32) -> Vec<u32> {
        let edges = self.edges();
        ascending(nodes.iter().flat_map(|&node| edges.targets(node, label)))
    }

    /// The value at which a path from `start` ends.
    pub fn end_value(&self, start: u32, path: &[Step]) -> u32 {
        self.graph.value(path.last().map_or(start, |&(_, end)| end))
    }

    /// Some small bounds, then the real one. Short paths part most nodes, and cheaply.
    pub fn stages(&self) -> impl Iterator<Item = Option<u64>> + use<> {
        let last = if self.graph.has_data() { self.bound } else { Some(0) };
        (0..=2).filter(move |&small| last.is_none_or(|last| small < last)).map(Some).chain([last])
    }

    /// A pair of a left and a right node, with each node that may pose paths in front.
    pub fn directions(&self, (x, y): (u32, u32)) -> impl Iterator<Item = (u32, u32)> + use<> {
        [(x, y), (y, x)].into_iter().take(if self.symmetric { 2 } else { 1 })
    }

    /// The certificate that lists these pairs.
    pub fn relation(&self, pairs: impl Iterator<Item = (u32, u32)>) -> Comparison {
        let (left, right) = self.graph.names();
        let pairs = pairs.map(|(x, y)| (x, y - self.graph.first_right())).collect();
        Related::Pairs { left: left.clone().into(), right: right.clone().into(), pairs }.into()
    }
}

/// Whether a value can be picked from each of two ascending lists so that they are equal, or different.
pub(super) fn can_compare(equal: bool, first: &[u32], second: &[u32]) -> bool {
    if equal {
        first.iter().any(|value| second.binary_search(value).is_ok())
    } else {
        !first.is_empty() && !second.is_empty() && (first.len() > 1 || first != second)
    }
}

/// Whether data tests play no part, so that the classical relation is asked for (Proposition 16).
pub(super) fn is_classical(pair: &GraphPair) -> bool {
    pair.bound == Some(0) || !pair.joined().has_data()
}

pub(super) fn require_classical(problem: &Problem) -> Result<()> {
    ensure!(is_classical(GraphPair::of(problem)?), "it needs bound 0, or graphs with one value each");
    Ok(())
}

/// Paths that share their prefixes. Each is known by its number, and an empty one is its own prefix.
#[derive(Default)]
pub(super) struct Trail(Vec<Extension>);

/// A path, as a shorter one and a last step.
struct Extension {
    prefix: u32,
    label: u32,
    end: u32,
}

impl Trail {
    /// Forgets all paths, and adds the empty one at each of `starts`.
    pub fn restart(&mut self, starts: impl IntoIterator<Item = u32>) {
        self.0.clear();
        self.0.extend((0..).zip(starts).map(|(path, start)| Extension { prefix: path, label: 0, end: start }));
    }

    pub fn len(&self) -> u32 {
        self.0.len() as u32
    }

    pub fn extend(&mut self, prefix: u32, (label, end): Step) -> u32 {
        self.0.push(Extension { prefix, label, end });
        self.len() - 1
    }

    pub fn end(&self, path: u32) -> u32 {
        self.0[path as usize].end
    }

    /// The path without its last step.
    pub fn prefix(&self, path: u32) -> u32 {
        self.0[path as usize].prefix
    }

    pub fn steps(&self, mut path: u32) -> Vec<Step> {
        let mut steps = Vec::new();
        while path != self.prefix(path) {
            let Extension { prefix, label, end } = self.0[path as usize];
            steps.push((label, end));
            path = prefix;
        }
        steps.reverse();
        steps
    }
}
