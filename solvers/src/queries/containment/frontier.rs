//! The breadth-first search that the complete methods on words share.
//!
//! A state is a key for the left query and a set for the right one. A larger set can only help the
//! right query, so a state is skipped if one with the same key and a subset came before it.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::toolkit::breadth_first::Tree;
use crate::toolkit::numbers::{ascending, number_in};
use crate::toolkit::sets::{Antichain, SetId, Store};
use crate::{Meter, Stop};

/// States whose sets hold `T`, each reached from its parent by a step `S`.
pub struct Frontier<K, T, S> {
    /// For each key, its minimal sets.
    by_key: IndexMap<K, Antichain, FxBuildHasher>,
    /// Sets hold the numbers of their members.
    members: IndexSet<T, FxBuildHasher>,
    sets: Store,
    /// The number of a key, and a set.
    states: Tree<(u32, SetId), S>,
    current: u32,
}

impl<K: Clone + Eq + Hash, T: Copy + Ord + Hash, S> Frontier<K, T, S> {
    /// A search from one state.
    pub fn new(key: K, set: Vec<T>) -> Self {
        let (by_key, members) = Default::default();
        let mut frontier = Self { by_key, members, sets: Store::of_lists(), states: Tree::new([]), current: 0 };
        frontier.states = Tree::new(frontier.keep(key, set, &mut 0));
        frontier
    }

    /// Makes the next state the current one. Its set is sorted.
    pub fn advance(&mut self) -> Option<(K, Vec<T>)> {
        let (number, &(key, set)) = self.states.visit()?;
        self.current = number;
        let mut members = Vec::new();
        self.sets.get(set).for_each(|member| members.push(self.members[member as usize]));
        members.sort_unstable();
        Some((self.by_key.keys()[key as usize].clone(), members))
    }

    /// Adds a successor of the current state.
    pub fn offer(&mut self, key: K, set: Vec<T>, step: S, meter: &mut Meter) -> Result<(), Stop> {
        let mut steps = 1 + set.len() as u64;
        if let Some(state) = self.keep(key, set, &mut steps) {
            self.states.reach(state, step);
        }
        meter.add(steps)
    }

    /// The state, unless an earlier one covers it.
    fn keep(&mut self, key: K, set: Vec<T>, steps: &mut u64) -> Option<(u32, SetId)> {
        let numbers = ascending(set.into_iter().map(|member| number_in(&mut self.members, member)));
        let (set, entry) = (self.sets.intern_list(&numbers), self.by_key.entry(key));
        let (key, minimal) = (entry.index() as u32, entry.or_default());
        if minimal.covers(set, &self.sets, steps) {
            return None;
        }
        // A superset that it displaces was reached no later, and is still expanded.
        minimal.insert(set, 0, &self.sets, steps, |_| {});
        Some((key, set))
    }

    /// The steps from the first state to the current one.
    pub fn trail(&self) -> Vec<&S> {
        let (_, path) = self.states.path(self.current);
        path.into_iter().map(|(step, _)| step).collect()
    }
}
