//! The classes of words under word equalities, as a deterministic graph.
//!
//! The prefix tree of all sides, with the two ends of each equality merged and then every two
//! children by one label. The shorter list of edges moves, so n symbols take O(n log n) time. The
//! paper's `merge` recurses on classes that are already one, and never ends on `a == eps`.

use hardlab_problems::constraints::{Constraint, as_word};
use hardlab_problems::{Adjacency, Alphabet};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::toolkit::numbers::{Label, UnionFind};
use crate::{Meter, Stop};

/// The class of the empty word.
pub(super) const ROOT: u32 = 0;

pub(super) struct Classes {
    pub edges: Adjacency,
}

/// Most nodes have one child, so only the further ones go through a hash map.
#[derive(Default)]
struct Forest {
    merged: UnionFind,
    children: Vec<SmallVec<[(Label, u32); 1]>>,
    further: FxHashMap<(u32, Label), u32>,
}

impl Forest {
    fn add_node(&mut self) -> u32 {
        self.children.push(SmallVec::new());
        self.merged.add()
    }

    fn child(&self, node: u32, label: Label) -> Option<u32> {
        let &(first_label, first) = self.children[node as usize].first()?;
        if first_label == label { Some(first) } else { self.further.get(&(node, label)).copied() }
    }

    fn add_child(&mut self, node: u32, label: Label, child: u32) {
        if !self.children[node as usize].is_empty() {
            self.further.insert((node, label), child);
        }
        self.children[node as usize].push((label, child));
    }

    fn add_word(&mut self, word: &[u32]) -> u32 {
        let mut node = 0;
        for label in word.iter().copied().map(Label) {
            node = match self.child(node, label) {
                Some(child) => child,
                None => {
                    let child = self.add_node();
                    self.add_child(node, label, child);
                    child
                }
            };
        }
        node
    }
}

impl Classes {
    pub fn new(equalities: &[Constraint], alphabet: &Alphabet, meter: &mut Meter) -> Result<Self, Stop> {
        let mut forest = Forest::default();
        forest.add_node();
        let mut pending = Vec::new();
        for Constraint(left, _, right) in equalities {
            let words = [left, right].map(|side| as_word(side, alphabet).unwrap_or_default());
            meter.add((words[0].len() + words[1].len()) as u64)?;
            pending.push(words.map(|word| forest.add_word(&word)));
        }
        while let Some(pair) = pending.pop() {
            meter.step()?;
            let mut pair = pair.map(|node| forest.merged.find(node));
            pair.sort_unstable_by_key(|&class| forest.children[class as usize].len());
            let [small, large] = pair;
            if small != large {
                forest.merged.link(small, large);
                for (label, child) in std::mem::take(&mut forest.children[small as usize]) {
                    meter.step()?;
                    match forest.child(large, label) {
                        Some(other) => pending.push([child, other]),
                        None => forest.add_child(large, label, child),
                    }
                }
            }
        }

        // Number the classes breadth first from the root.
        let mut order = vec![forest.merged.find(0)];
        let mut number = vec![None; forest.children.len()];
        number[order[0] as usize] = Some(ROOT);
        let (mut triples, mut done) = (Vec::new(), 0);
        while let Some(&class) = order.get(done) {
            for (Label(label), child) in std::mem::take(&mut forest.children[class as usize]) {
                let child = forest.merged.find(child);
                let target = *number[child as usize].get_or_insert_with(|| {
                    order.push(child);
                    order.len() as u32 - 1
                });
                triples.push((done as u32, label, target));
            }
            done += 1;
        }
        Ok(Self { edges: Adjacency::new(order.len() as u32, triples.iter().copied()) })
    }

    pub fn next(&self, class: u32, Label(label): Label) -> Option<u32> {
        self.edges.targets(class, label).next()
    }

    /// The class of the longest prefix that can be read, and the rest: the paper's f_C. Two words
    /// are equal under the constraints iff these are.
    pub fn normal_form<'a>(&self, mut word: &'a [u32]) -> (u32, &'a [u32]) {
        let mut class = ROOT;
        while let Some(next) = word.first().and_then(|&label| self.next(class, Label(label))) {
            (class, word) = (next, &word[1..]);
        }
        (class, word)
    }

    /// The graph, with a path added on which `word` can be read to its end.
    pub fn model(&self, word: &[u32]) -> Vec<(u32, u32, u32)> {
        let (mut node, rest) = self.normal_form(word);
        let mut edges: Vec<_> = self.edges.triples().collect();
        for (&label, new) in rest.iter().zip(self.edges.nodes()..) {
            edges.push((node, label, new));
            node = new;
        }
        edges
    }
}
