//! Breadth-first search, over states that are found on the way or over the nodes of a given graph.

use std::hash::Hash;
use std::num::NonZeroU32;

use hardlab_problems::Adjacency;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// States numbered in the order in which they were reached, each with the step that first did so.
/// The caller visits them with [`visit`](Self::visit), and offers their successors.
pub struct Tree<K, S = ()> {
    /// Each state with its parent's number plus one, and the step from there.
    states: IndexMap<K, Option<(NonZeroU32, S)>, FxBuildHasher>,
    visited: u32,
}

impl<K: Hash + Eq, S> Tree<K, S> {
    pub fn new(starts: impl IntoIterator<Item = K>) -> Self {
        Self { states: starts.into_iter().map(|start| (start, None)).collect(), visited: 0 }
    }

    /// Makes the next state the current one, and gives it with its number.
    #[inline]
    pub fn visit(&mut self) -> Option<(u32, &K)> {
        let (state, _) = self.states.get_index(self.visited as usize)?;
        self.visited += 1;
        Some((self.visited - 1, state))
    }

    /// The number of a state that `step` leads to from the current one. Before any visit, it is a start.
    #[inline]
    pub fn reach(&mut self, state: K, step: S) -> u32 {
        let entry = self.states.entry(state);
        let number = entry.index() as u32;
        entry.or_insert(NonZeroU32::new(self.visited).map(|parent| (parent, step)));
        number
    }

    /// The number of states reached so far.
    pub fn len(&self) -> u32 {
        self.states.len() as u32
    }

    #[inline]
    pub fn state(&self, number: u32) -> &K {
        let (state, _) = self.states.get_index(number as usize).expect("numbers come from this tree");
        state
    }

    pub fn number(&self, state: &K) -> Option<u32> {
        self.states.get_index_of(state).map(|number| number as u32)
    }

    pub fn states(&self) -> impl Iterator<Item = &K> + Clone {
        self.states.keys()
    }

    pub fn into_states(self) -> impl Iterator<Item = K> {
        self.states.into_keys()
    }

    /// A shortest way to a state: its start, and each step with the state after it.
    pub fn path(&self, mut number: u32) -> (&K, Vec<(&S, &K)>) {
        let mut steps = Vec::new();
        while let Some((parent, step)) = &self.states[number as usize] {
            steps.push((step, self.state(number)));
            number = parent.get() - 1;
        }
        steps.reverse();
        (self.state(number), steps)
    }

    /// The steps of that way.
    pub fn steps(&self, number: u32) -> Vec<S>
    where
        S: Clone,
    {
        let (_, path) = self.path(number);
        path.into_iter().map(|(step, _)| step.clone()).collect()
    }
}

/// Shortest paths from some nodes of a graph to all others.
pub struct ShortestPaths {
    /// The nodes that are reached, the nearest first.
    pub order: Vec<u32>,
    distances: Vec<Option<u32>>,
    /// For each node that is reached and no start, the node and the label before it.
    before: Vec<(u32, u32)>,
}

impl ShortestPaths {
    /// The `starts` must be distinct.
    pub fn new(edges: &Adjacency, starts: &[u32]) -> Self {
        let nodes = edges.nodes() as usize;
        let (mut order, mut distances, mut before) = (starts.to_vec(), vec![None; nodes], vec![(0, 0); nodes]);
        for &start in starts {
            distances[start as usize] = Some(0);
        }
        let mut visited = 0;
        while let Some(&node) = order.get(visited) {
            visited += 1;
            let farther = distances[node as usize].map(|distance| distance + 1);
            for &(label, target) in edges.from(node) {
                if distances[target as usize].is_none() {
                    (distances[target as usize], before[target as usize]) = (farther, (node, label));
                    order.push(target);
                }
            }
        }
        Self { order, distances, before }
    }

    /// The fewest edges that lead to a node, if any do.
    pub fn distance(&self, node: u32) -> Option<u32> {
        self.distances[node as usize]
    }

    /// The path to a node, as each label with the node after it. It is empty if there is none.
    pub fn path(&self, mut node: u32) -> Vec<(u32, u32)> {
        let mut steps = Vec::new();
        for _ in 0..self.distance(node).unwrap_or(0) {
            let (before, label) = self.before[node as usize];
            steps.push((label, node));
            node = before;
        }
        steps.reverse();
        steps
    }

    /// The labels of that path.
    pub fn word(&self, node: u32) -> Vec<u32> {
        self.path(node).into_iter().map(|(label, _)| label).collect()
    }
}

/// The words that a search has followed, as a tree of their prefixes. It is for searches that keep
/// their own index of states, or visit them in another order.
#[derive(Default)]
pub struct Trail(Vec<Option<Arrival>>);

/// How a node of a [`Trail`] is reached.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub parent: u32,
    pub symbol: u32,
}

impl Trail {
    /// Adds a node, which has no arrival if it is a start. Nodes count from 0.
    #[inline]
    pub fn push(&mut self, from: Option<Arrival>) -> u32 {
        self.0.push(from);
        self.0.len() as u32 - 1
    }

    /// The word that ends with this move.
    pub fn word(&self, last: Option<Arrival>) -> Vec<u32> {
        let moves = std::iter::successors(last, |arrival| self.0[arrival.parent as usize]);
        let mut word: Vec<u32> = moves.map(|arrival| arrival.symbol).collect();
        word.reverse();
        word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn both_searches_find_the_same_paths(triples in proptest::collection::vec((0..7u32, 0..2u32, 0..7u32), 0..14)) {
            let edges = Adjacency::new(7, triples.iter().copied());
            let (paths, mut tree) = (ShortestPaths::new(&edges, &[0, 1]), Tree::new([0, 1]));
            while let Some((_, &node)) = tree.visit() {
                edges.from(node).iter().for_each(|&(label, target)| _ = tree.reach(target, label));
            }
            assert_eq!(tree.states().copied().collect::<Vec<_>>(), paths.order);
            for (node, is_reached) in (0..).zip(edges.reachable([0, 1])) {
                assert_eq!(paths.distance(node).is_some(), is_reached);
                assert_eq!(tree.number(&node).map(|number| tree.steps(number)), is_reached.then(|| paths.word(node)));
            }
            for (source, _, target) in edges.triples().filter(|edge| paths.distance(edge.0).is_some()) {
                assert!(paths.path(target).len() <= paths.path(source).len() + 1);
            }
        }
    }
}
