//! Labelled edges in flat arrays: the one layout under automata and graphs.

/// For each node, its `(label, target)` pairs, sorted and without repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adjacency {
    starts: Vec<u32>,
    edges: Vec<(u32, u32)>,
}

impl Adjacency {
    /// From `(source, label, target)` triples over the nodes `0..nodes`.
    pub fn new(nodes: u32, triples: impl Iterator<Item = (u32, u32, u32)> + Clone) -> Self {
        let mut starts = vec![0u32; nodes as usize + 1];
        for (source, ..) in triples.clone() {
            starts[source as usize + 1] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start, total);
        }
        // Each node's cursor sits one place up, so that it ends as the next node's start.
        let mut edges = vec![(0, 0); total as usize];
        for (source, label, target) in triples {
            let cursor = &mut starts[source as usize + 1];
            edges[*cursor as usize] = (label, target);
            *cursor += 1;
        }
        let (mut start, mut kept) = (0, 0);
        for end in &mut starts[1..] {
            let (stop, first) = (*end as usize, kept);
            edges[start..stop].sort_unstable_by_key(|&(label, target)| u64::from(label) << 32 | u64::from(target));
            for index in start..stop {
                if kept == first || edges[kept - 1] != edges[index] {
                    edges[kept] = edges[index];
                    kept += 1;
                }
            }
            (start, *end) = (stop, kept as u32);
        }
        edges.truncate(kept);
        Self { starts, edges }
    }

    /// The number of nodes.
    #[inline]
    pub fn nodes(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The number of distinct edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The `(label, target)` pairs that leave `node`, sorted.
    #[inline]
    pub fn from(&self, node: u32) -> &[(u32, u32)] {
        &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// The targets of the edges that leave `node` with `label`, ascending.
    #[inline]
    pub fn targets(&self, node: u32, label: u32) -> impl Iterator<Item = u32> + Clone + '_ {
        targets_among(self.from(node), label)
    }

    /// The label of each edge that leaves `node`, ascending and with repeats.
    #[inline]
    pub fn labels(&self, node: u32) -> impl ExactSizeIterator<Item = u32> + Clone + '_ {
        self.from(node).iter().map(|&(label, _)| label)
    }

    /// The target of each edge that leaves `node`.
    #[inline]
    pub fn successors(&self, node: u32) -> impl Iterator<Item = u32> + Clone + '_ {
        self.from(node).iter().map(|&(_, target)| target)
    }

    /// Each label that leaves `node`, with its targets.
    #[inline]
    pub fn by_label(&self, node: u32) -> impl Iterator<Item = (u32, impl ExactSizeIterator<Item = u32> + Clone + '_)> {
        grouped(self.from(node))
    }

    /// One more than the greatest label.
    pub fn label_count(&self) -> u32 {
        let last_edges = (0..self.nodes()).filter_map(|node| self.from(node).last());
        last_edges.map(|&(label, _)| label + 1).max().unwrap_or(0)
    }

    /// Every edge as `(source, label, target)`, sorted.
    pub fn triples(&self) -> impl Iterator<Item = (u32, u32, u32)> + Clone + '_ {
        (0..self.nodes())
            .flat_map(|source| self.from(source).iter().map(move |&(label, target)| (source, label, target)))
    }

    /// The same edges, turned round.
    pub fn reversed(&self) -> Self {
        Self::new(self.nodes(), self.triples().map(|(source, label, target)| (target, label, source)))
    }

    /// For each node, whether a path leads to it from one of `starts`.
    pub fn reachable(&self, starts: impl IntoIterator<Item = u32>) -> Vec<bool> {
        let mut seen = vec![false; self.nodes() as usize];
        let mut stack: Vec<u32> = starts.into_iter().collect();
        stack.iter().for_each(|&start| seen[start as usize] = true);
        while let Some(node) = stack.pop() {
            for &(_, target) in self.from(node) {
                if !std::mem::replace(&mut seen[target as usize], true) {
                    stack.push(target);
                }
            }
        }
        seen
    }

    /// The nodes with every edge pointing forwards, or `None` if there is a cycle.
    pub fn topological_order(&self) -> Option<Vec<u32>> {
        let mut waiting = vec![0u32; self.nodes() as usize];
        self.edges.iter().for_each(|&(_, target)| waiting[target as usize] += 1);
        let mut order: Vec<u32> = (0..self.nodes()).filter(|&node| waiting[node as usize] == 0).collect();
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            for &(_, target) in self.from(node) {
                waiting[target as usize] -= 1;
                if waiting[target as usize] == 0 {
                    order.push(target);
                }
            }
        }
        (order.len() == waiting.len()).then_some(order)
    }

    /// For each node, the number of its strongly connected component. No edge leads to a lower number.
    pub fn strong_components(&self) -> Vec<u32> {
        let (mut seen, mut finished) = (vec![false; self.nodes() as usize], Vec::new());
        let mut stack: Vec<_> = (0..self.nodes()).map(|node| (node, false)).collect();
        while let Some((node, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(node);
            } else if !std::mem::replace(&mut seen[node as usize], true) {
                stack.push((node, true));
                stack.extend(self.successors(node).map(|target| (target, false)));
            }
        }
        let (incoming, mut component, mut count) = (self.reversed(), vec![u32::MAX; seen.len()], 0);
        let mut stack = Vec::new();
        for root in finished.into_iter().rev() {
            let is_new = component[root as usize] == u32::MAX;
            stack.push(root);
            while let Some(node) = stack.pop() {
                if component[node as usize] == u32::MAX {
                    component[node as usize] = count;
                    stack.extend(incoming.successors(node));
                }
            }
            count += u32::from(is_new);
        }
        component
    }
}

/// The targets of those among some sorted `(label, target)` pairs that have this label.
#[inline]
pub fn targets_among(edges: &[(u32, u32)], label: u32) -> impl Iterator<Item = u32> + Clone + '_ {
    let first = edges.partition_point(|&(other, _)| other < label);
    edges[first..].iter().take_while(move |&&(other, _)| other == label).map(|&(_, target)| target)
}

/// Each run of pairs with one key, as that key and its values.
#[inline]
pub fn grouped<K: Copy + PartialEq, V: Copy>(
    pairs: &[(K, V)],
) -> impl Iterator<Item = (K, impl ExactSizeIterator<Item = V> + Clone + '_)> {
    pairs.chunk_by(|(a, _), (b, _)| a == b).map(|run| {
        let (key, _) = run[0];
        (key, run.iter().map(|&(_, value)| value))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn holds_each_edge_once_in_order(mut triples in proptest::collection::vec((0..5u32, 0..3u32, 0..5u32), 0..40)) {
            let adjacency = Adjacency::new(5, triples.iter().copied());
            triples.sort_unstable();
            triples.dedup();
            assert_eq!(adjacency.triples().collect::<Vec<_>>(), triples);
        }

        #[test]
        fn nodes_share_a_component_iff_they_reach_each_other(
            edges in proptest::collection::vec((0..6u32, 0..6u32), 0..12)
        ) {
            let adjacency = Adjacency::new(6, edges.iter().map(|&(source, target)| (source, 0, target)));
            let component = adjacency.strong_components();
            let reaches: Vec<_> = (0..6).map(|node| adjacency.reachable([node])).collect();
            for (x, y) in (0..36).map(|pair| (pair / 6, pair % 6)) {
                assert_eq!(component[x] == component[y], reaches[x][y] && reaches[y][x]);
                assert!(!reaches[x][y] || component[x] <= component[y]);
            }
        }
    }
}
