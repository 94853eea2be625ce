//! One graph with its parallel edges bundled, and the steps that sets of its nodes can take.
//!
//! A bundle is all edges from one node to another, with their labels as one bit set. So the work
//! on a set of nodes grows with their neighbours, and hardly with the number of labels.

use std::ops::Range;

use hardlab_problems::Adjacency;
use hardlab_problems::graphs::Joined;
use hardlab_problems::limits::{OUTPUT, product};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::toolkit::Direction;
use crate::toolkit::numbers::{ascending, number_of_slice, postorder};
use crate::toolkit::sets::bits::{self, Matrix};
use crate::toolkit::sets::kernels;
use crate::{Meter, Stop};

/// Nodes count from 0 here.
pub struct Side {
    /// The number of node 0 in the joined graph.
    pub first: u32,
    pub values: Vec<u32>,
    /// The distinct sets of labels.
    label_sets: IndexSet<Box<[u64]>, FxBuildHasher>,
    label_count: u32,
    /// The bundles, labelled with the numbers of their sets.
    pub outgoing: Adjacency,
    pub incoming: Adjacency,
    fans: [Fans; 2],
    /// The nodes with successors first, as far as cycles allow, and the place of each.
    pub order: Vec<u32>,
    pub places: Vec<u32>,
}

/// A fan is the neighbours that one node has by one set of labels. Where all of some nodes are
/// joined to all of some others, they share a fan, and a step from many of them follows it once.
struct Fans {
    /// For each node, its `(set of labels, fan)` pairs.
    of_node: Adjacency,
    members: IndexSet<Box<[u32]>, FxBuildHasher>,
}

impl Fans {
    fn new(bundles: &Adjacency) -> Self {
        let (mut members, mut triples, mut key) = (IndexSet::default(), Vec::new(), Vec::new());
        for node in 0..bundles.nodes() {
            for (labels, neighbours) in bundles.by_label(node) {
                key.clear();
                key.extend([labels].into_iter().chain(neighbours));
                triples.push((node, labels, number_of_slice(&mut members, &key)));
            }
        }
        Self { of_node: Adjacency::new(bundles.nodes(), triples.iter().copied()), members }
    }

    /// Visits each fan of some nodes once, with its set of labels. Returns how many it looked at.
    #[inline]
    fn visit(&self, nodes: &[u64], mut visit: impl FnMut(u32, &[u32])) -> usize {
        let (mut seen, mut work) = (bits::of(self.members.len() as u32, []), nodes.len());
        for node in bits::members(nodes) {
            work += self.of_node.from(node).len();
            for &(labels, fan) in self.of_node.from(node) {
                if !bits::contains(&seen, fan) {
                    bits::insert(&mut seen, fan);
                    // The first entry only keeps fans with different labels apart.
                    visit(labels, &self.members[fan as usize][1..]);
                }
            }
        }
        work + seen.len()
    }
}

impl Side {
    pub fn new(graph: &Joined, nodes: Range<u32>, meter: &mut Meter) -> Result<Self, Stop> {
        let (first, count, label_count) = (nodes.start, nodes.len() as u32, graph.label_count());
        let check_size = |sets: u64| OUTPUT.check("the table of labels", product([sets, label_count.into()]) / 8);
        check_size(count.into())?;
        let edges = graph.edges().filter(|(source, ..)| nodes.contains(source));
        let mut lists = vec![Vec::new(); count as usize];
        edges.for_each(|(source, label, target)| lists[(source - first) as usize].push((label, target - first)));

        let (mut label_sets, mut bundles) = (IndexSet::default(), Vec::new());
        let (mut labels, mut targets) = (Matrix::new(count as usize, label_count), bits::of(count, []));
        for (source, list) in (0..).zip(lists) {
            meter.add((list.len() + targets.len() / 4) as u64)?;
            for (label, target) in list {
                bits::insert(labels.row_mut(target), label);
                bits::insert(&mut targets, target);
            }
            for target in bits::members(&targets) {
                let set = labels.row_mut(target);
                bundles.push((source, number_of_slice(&mut label_sets, set), target));
                set.fill(0);
            }
            targets.fill(0);
            check_size(label_sets.len() as u64)?;
        }
        meter.add(8 * bundles.len() as u64)?;
        let outgoing = Adjacency::new(count, bundles.iter().copied());
        let (incoming, order) = (outgoing.reversed(), postorder(&outgoing));
        let mut places = vec![0; count as usize];
        for (place, &node) in (0..).zip(&order) {
            places[node as usize] = place;
        }
        let (values, fans) = (nodes.map(|node| graph.value(node)).collect(), [&outgoing, &incoming].map(Fans::new));
        Ok(Self { first, values, label_sets, label_count, outgoing, incoming, fans, order, places })
    }

    pub fn nodes(&self) -> u32 {
        self.values.len() as u32
    }

    pub fn value(&self, node: u32) -> u32 {
        self.values[node as usize]
    }

    /// The values of some nodes, ascending.
    pub fn values_of(&self, nodes: &[u64]) -> Vec<u32> {
        ascending(bits::members(nodes).map(|node| self.value(node)))
    }

    /// A set of labels, by its number.
    #[inline]
    pub fn labels(&self, set: u32) -> &[u64] {
        &self.label_sets[set as usize]
    }

    /// The set of some labels.
    pub fn label_set(&self, labels: impl IntoIterator<Item = u32>) -> Vec<u64> {
        bits::of(self.label_count, labels)
    }

    /// The nodes that one of `labels` leads to from one of `nodes`.
    pub fn image(
        &self,
        direction: Direction,
        nodes: &[u64],
        labels: &[u64],
        meter: &mut Meter,
    ) -> Result<Vec<u64>, Stop> {
        let (mut image, mut followed) = (bits::of(self.nodes(), []), 0);
        let work = self.fans[direction as usize].visit(nodes, |set, members| {
            if bits::meet(self.labels(set), labels) {
                for &member in members {
                    bits::insert(&mut image, member);
                }
                followed += members.len();
            }
        });
        meter.add(4 + (work + followed) as u64 / 2)?;
        Ok(image)
    }
}

/// For each node of a graph, the labels by which it can step into a set of its nodes.
pub struct Replies<'a> {
    side: &'a Side,
    targets: Vec<u64>,
    labels: Matrix,
    /// The nodes that have any such label.
    sources: Vec<u64>,
    /// For each set of labels asked about, by its number in the other graph, the nodes that have them all.
    able: FxHashMap<u32, Vec<u64>>,
}

impl<'a> Replies<'a> {
    pub fn new(side: &'a Side) -> Self {
        let (none, labels) = (bits::of(side.nodes(), []), Matrix::new(side.nodes() as usize, side.label_count));
        Self { side, targets: none.clone(), labels, sources: none, able: FxHashMap::default() }
    }

    /// Turns to another set. The same one often comes many times in a row, and then costs nothing.
    pub fn aim_at(&mut self, targets: &[u64], meter: &mut Meter) -> Result<(), Stop> {
        if self.targets == targets {
            return meter.add(1 + targets.len() as u64 / 8);
        }
        bits::members(&self.sources).for_each(|source| self.labels.row_mut(source).fill(0));
        self.sources.fill(0);
        self.targets.copy_from_slice(targets);
        self.able.clear();
        let mut followed = 0;
        let work = self.side.fans[Direction::Backward as usize].visit(targets, |set, members| {
            let labels = self.side.labels(set);
            for &source in members {
                kernels::portable::unite(self.labels.row_mut(source), labels);
                bits::insert(&mut self.sources, source);
            }
            followed += members.len();
        });
        meter.add(4 + (work / 2 + followed) as u64)
    }

    #[inline]
    pub fn labels(&self, node: u32) -> &[u64] {
        self.labels.row(node)
    }

    /// The nodes that can answer every label of a set of `poser`.
    pub fn able(&mut self, poser: &Side, set: u32, meter: &mut Meter) -> Result<&[u64], Stop> {
        let mut work = self.sources.len() / 4;
        let able = self.able.entry(set).or_insert_with(|| {
            let (mut able, posed) = (self.sources.clone(), poser.labels(set));
            for source in bits::members(&self.sources) {
                work += 1;
                if !bits::is_within(posed, self.labels.row(source)) {
                    bits::remove(&mut able, source);
                }
            }
            able
        });
        meter.add(2 + work as u64 / 2)?;
        Ok(&able[..])
    }
}
