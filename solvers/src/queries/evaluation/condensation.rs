//! Reachability for 64 sources at a time, on the strongly connected components of a product.

use std::collections::BinaryHeap;
use std::ops::Range;

use crate::{Meter, Stop};

/// Lists of numbers, one after another in one array.
pub struct Lists {
    starts: Vec<u32>,
    /// What is pushed here belongs to the list that is not yet closed.
    pub items: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl Lists {
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    pub fn len(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn get(&self, list: u32) -> &[u32] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }
}

/// Up to 64 consecutive sources. Bit i of a mask stands for the i-th.
#[derive(Clone, Copy)]
pub struct Batch {
    first: u32,
    count: u32,
}

impl Batch {
    /// The batches that cover `sources`.
    pub fn covering(sources: Range<u32>) -> impl Iterator<Item = Self> {
        sources.clone().step_by(64).map(move |first| Self { first, count: (sources.end - first).min(64) })
    }

    pub fn all(nodes: u32) -> impl Iterator<Item = Self> {
        Self::covering(0..nodes)
    }

    /// Each source with its bit.
    pub fn sources(self) -> impl Iterator<Item = (u32, u64)> {
        (0..self.count).map(move |index| (self.first + index, 1 << index))
    }

    /// The mask of all sources.
    pub fn full(self) -> u64 {
        u64::MAX >> (64 - self.count)
    }
}

/// The components of a product, numbered so that every edge leads to a smaller number.
pub struct Condensation {
    /// For each node, the component of its vertex in the start state.
    starts: Vec<u32>,
    successors: Lists,
    /// For each component, the nodes whose vertex in the accepting state lies in it.
    targets: Lists,
    /// For each component, the sources that reach it. All zero between batches.
    masks: Vec<u64>,
}

const UNSEEN: u32 = u32::MAX;

impl Condensation {
    /// Tarjan's algorithm, on a product in which `state * nodes + node` is a vertex.
    pub fn new(product: &Lists, nodes: u32, accept: u32) -> Self {
        let mut result =
            Self { starts: Vec::new(), successors: Lists::default(), targets: Lists::default(), masks: Vec::new() };
        let mut component = vec![UNSEEN; product.len() as usize];
        // For a vertex that waits in `open`: the lowest position there that it is known to reach.
        let mut low = vec![UNSEEN; product.len() as usize];
        let (mut open, mut calls, mut last_linked) = (Vec::new(), Vec::new(), Vec::new());
        for root in 0..nodes {
            let mut entering = (low[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex as usize] = open.len() as u32;
                    calls.push((vertex, open.len() as u32, product.get(vertex)));
                    open.push(vertex);
                }
                let Some((vertex, position, edges)) = calls.last_mut() else { break };
                while let Some(&next) = edges.first() {
                    if low[next as usize] == UNSEEN {
                        entering = Some(next);
                        break;
                    }
                    if component[next as usize] == UNSEEN {
                        low[*vertex as usize] = low[*vertex as usize].min(low[next as usize]);
                    }
                    *edges = &edges[1..];
                }
                if entering.is_none() {
                    if low[*vertex as usize] == *position {
                        let members = &open[*position as usize..];
                        result.add_component(members, product, &mut component, &mut last_linked);
                        let accepting = members.iter().filter(|&&member| member / nodes == accept);
                        result.targets.items.extend(accepting.map(|member| member % nodes));
                        result.targets.close();
                        open.truncate(*position as usize);
                    }
                    calls.pop();
                }
            }
        }
        result.masks = vec![0; last_linked.len()];
        result.starts = component[..nodes as usize].to_vec();
        result
    }

    /// `last_linked` has, for each component, the last one that got it as a successor.
    fn add_component(&mut self, members: &[u32], product: &Lists, component: &mut [u32], last_linked: &mut Vec<u32>) {
        let number = self.successors.len();
        for &member in members {
            component[member as usize] = number;
        }
        last_linked.push(number);
        for &next in members.iter().flat_map(|&member| product.get(member)) {
            let next = component[next as usize];
            if last_linked[next as usize] != number {
                last_linked[next as usize] = number;
                self.successors.items.push(next);
            }
        }
        self.successors.close();
    }

    /// Calls `visit` with groups of targets and the sources that reach them. No target comes twice.
    pub fn spread(&mut self, batch: Batch, mut visit: impl FnMut(&[u32], u64), meter: &mut Meter) -> Result<(), Stop> {
        let Self { starts, successors, targets, masks } = self;
        let mut reached = BinaryHeap::new();
        let add = |masks: &mut [u64], reached: &mut BinaryHeap<u32>, component: u32, sources: u64| {
            let mask = &mut masks[component as usize];
            if *mask == 0 {
                reached.push(component);
            }
            *mask |= sources;
        };
        for (source, bit) in batch.sources() {
            add(masks, &mut reached, starts[source as usize], bit);
        }
        let mut work = 0;
        while let Some(component) = reached.pop() {
            let sources = std::mem::take(&mut masks[component as usize]);
            for &next in successors.get(component) {
                add(masks, &mut reached, next, sources);
            }
            visit(targets.get(component), sources);
            work += 1 + successors.get(component).len() as u64;
        }
        meter.add(work)
    }

    /// For each node, whether it has any target.
    pub fn has_targets(&self) -> Vec<bool> {
        let mut succeeds = Vec::with_capacity(self.masks.len());
        for component in 0..self.successors.len() {
            let later = self.successors.get(component).iter().any(|&next| succeeds[next as usize]);
            succeeds.push(later || !self.targets.get(component).is_empty());
        }
        self.starts.iter().map(|&component| succeeds[component as usize]).collect()
    }
}
