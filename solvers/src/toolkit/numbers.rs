//! Sets and orders of numbers, such as states or nodes.

use std::hash::Hash;

use hardlab_problems::Adjacency;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A label or a letter, where it meets a node or a state in one signature.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// The place of an item in a set, which gains it if it is new.
#[inline]
pub fn number_in<T: Hash + Eq>(set: &mut IndexSet<T, FxBuildHasher>, item: T) -> u32 {
    let (number, _) = set.insert_full(item);
    number as u32
}

/// The same for a slice, which is copied only if it is new.
pub fn number_of_slice<T: Hash + Eq + Copy>(set: &mut IndexSet<Box<[T]>, FxBuildHasher>, items: &[T]) -> u32 {
    match set.get_index_of(items) {
        Some(number) => number as u32,
        None => number_in(set, items.into()),
    }
}

/// Sorted, and without repeats.
pub fn ascending(items: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut items: Vec<u32> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// The nodes in the order in which a depth-first search leaves them.
pub fn postorder(edges: &Adjacency) -> Vec<u32> {
    let (mut order, mut stack, mut seen) = (Vec::new(), Vec::new(), vec![false; edges.nodes() as usize]);
    for root in 0..edges.nodes() {
        if seen[root as usize] {
            continue;
        }
        seen[root as usize] = true;
        stack.push((root, edges.successors(root)));
        while let Some((node, rest)) = stack.last_mut() {
            if let Some(target) = rest.find(|&target| !seen[target as usize]) {
                seen[target as usize] = true;
                stack.push((target, edges.successors(target)));
            } else {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order
}

/// Disjoint classes of the numbers added so far. The caller chooses which root a union keeps.
#[derive(Default)]
pub struct UnionFind {
    parent: Vec<u32>,
}

impl UnionFind {
    /// The numbers `0..count`, each in a class of its own.
    pub fn new(count: u32) -> Self {
        Self { parent: (0..count).collect() }
    }

    pub fn len(&self) -> u32 {
        self.parent.len() as u32
    }

    /// Adds the next number, in a class of its own.
    pub fn add(&mut self) -> u32 {
        let number = self.len();
        self.parent.push(number);
        number
    }

    /// The root of a number's class. The path to it is halved on the way.
    pub fn find(&mut self, mut number: u32) -> u32 {
        while self.parent[number as usize] != number {
            self.parent[number as usize] = self.parent[self.parent[number as usize] as usize];
            number = self.parent[number as usize];
        }
        number
    }

    /// Merges the class of the root `lost` into that of the root `kept`.
    pub fn link(&mut self, lost: u32, kept: u32) {
        self.parent[lost as usize] = kept;
    }
}
