//! Classical bisimulation by partition refinement, in O(m log n) time and O(m + n) space,
//! whatever the number of labels.
//!
//! This is the algorithm of Paige and Tarjan. It starts from what `rounds` has split, and keeps only
//! the edges of nodes that still share a block.

use super::Partition;
use super::rounds::{self, Edges, live_edges};
use crate::{Meter, Stop};

const NONE: u32 = u32::MAX;

/// An edge, filed under its target.
#[derive(Clone, Copy)]
struct Edge {
    source: u32,
    label: u32,
    /// Counts the edges with this source and label into the splitter that last held the target,
    /// less those into later splitters.
    counter: u32,
}

/// The counters, with the unused ones in a list.
struct Counters {
    counts: Vec<u32>,
    free: u32,
}

impl Counters {
    fn take(&mut self) -> u32 {
        let counter = self.free;
        match self.counts.get_mut(counter as usize) {
            Some(count) => self.free = std::mem::take(count),
            None => self.counts.push(0),
        }
        if counter == NONE { self.counts.len() as u32 - 1 } else { counter }
    }

    fn release(&mut self, counter: u32) {
        self.counts[counter as usize] = std::mem::replace(&mut self.free, counter);
    }
}

/// Each block serves as a splitter once. A new block is at most half of its parent, so an edge
/// is visited O(log n) times.
pub struct Refiner {
    pub partition: Partition,
    /// The blocks before this one have been splitters.
    next_splitter: u32,
    /// The edges into `node` are `edges[starts[node]..starts[node + 1]]`.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    counters: Counters,
    /// For each marked node, its counter for the splitter.
    counter_of: Vec<u32>,
    /// The marked nodes, with their former counters.
    sources: Vec<(u32, u32)>,
    /// The edges into the splitter as one list for each label: `(edge, next)`, and where each begins.
    lists: Vec<(u32, u32)>,
    first_of: Vec<u32>,
}

/// The coarsest stable partition of a graph.
pub fn coarsest(nodes: u32, labels: u32, edges: impl Edges, meter: &mut Meter) -> Result<Partition, Stop> {
    match rounds::refine(nodes, edges.clone(), meter)? {
        (partition, true) => Ok(partition),
        (partition, false) => Ok(Refiner::new(partition, nodes, labels, edges, meter)?.partition),
    }
}

impl Refiner {
    /// Refines a partition until it is stable.
    pub fn new(
        partition: Partition,
        nodes: u32,
        labels: u32,
        edges: impl Edges,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let (starts, edges) = by_target(nodes, live_edges(&partition, nodes, edges));
        let mut refiner = Self {
            partition,
            next_splitter: 0,
            starts,
            edges,
            counters: Counters { counts: Vec::new(), free: NONE },
            counter_of: vec![0; nodes as usize],
            sources: Vec::new(),
            lists: Vec::new(),
            first_of: vec![NONE; labels as usize],
        };
        refiner.stabilise(meter)?;
        Ok(refiner)
    }

    /// Makes the partition stable again after a split.
    pub fn stabilise(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut labels = Vec::new();
        while self.next_splitter < self.partition.len() && !self.edges.is_empty() {
            let members = self.partition.members(self.next_splitter);
            self.next_splitter += 1;
            self.lists.clear();
            for &node in members {
                for edge in self.starts[node as usize]..self.starts[node as usize + 1] {
                    let label = self.edges[edge as usize].label;
                    let next = std::mem::replace(&mut self.first_of[label as usize], self.lists.len() as u32);
                    if next == NONE {
                        labels.push(label);
                    }
                    self.lists.push((edge, next));
                }
            }
            meter.add((members.len() + self.lists.len()) as u64)?;
            for label in labels.drain(..) {
                self.split_by_label(label);
            }
        }
        Ok(())
    }

    /// Parts the nodes whose edges with this label lead into the splitter, into the rest of the
    /// earlier splitter that held it, and into both.
    fn split_by_label(&mut self, label: u32) {
        let mut list = std::mem::replace(&mut self.first_of[label as usize], NONE);
        while let Some(&(edge, next)) = self.lists.get(list as usize) {
            list = next;
            let Edge { source, counter, .. } = &mut self.edges[edge as usize];
            if self.partition.is_alone(*source) {
                continue;
            }
            if self.partition.mark(*source) {
                self.counter_of[*source as usize] = self.counters.take();
                if *counter != NONE {
                    self.sources.push((*source, *counter));
                }
            }
            if let Some(count) = self.counters.counts.get_mut(*counter as usize) {
                *count -= 1;
            }
            *counter = self.counter_of[*source as usize];
            self.counters.counts[*counter as usize] += 1;
        }
        self.partition.split_marked();
        for (source, former) in self.sources.drain(..) {
            if self.counters.counts[former as usize] == 0 {
                self.counters.release(former);
            } else {
                self.partition.mark(source);
            }
        }
        self.partition.split_marked();
    }
}

fn by_target(nodes: u32, edges: impl Edges) -> (Vec<u32>, Vec<Edge>) {
    let mut starts = vec![0u32; nodes as usize + 1];
    edges.clone().for_each(|(_, _, target)| starts[target as usize] += 1);
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    // Each node's range is filled from its end, which leaves the cursor at its start.
    let mut filed = vec![Edge { source: 0, label: 0, counter: NONE }; total as usize];
    edges.for_each(|(source, label, target)| {
        starts[target as usize] -= 1;
        filed[starts[target as usize] as usize] = Edge { source, label, counter: NONE };
    });
    (starts, filed)
}
