//! A search of a subset construction in polynomial space, after Savitch 1970.
//!
//! A position is a node of one graph with a set of nodes of another. Paths of up to n² edges are
//! followed one by one, and only their first n² positions are remembered. If some go on beyond that,
//! longer ones are split at every possible midpoint, which takes time 2^O(n²). Space is O(n³), but for
//! the path that is returned, which can be exponentially long.

use std::ops::Range;

use hardlab_problems::Adjacency;
use rustc_hash::FxHashMap;

use super::Found;
use crate::{Meter, Stop};

/// A label, and the node that it leads to.
type Edge = (u32, u32);
/// A test of positions. If it holds of one, it must hold with any smaller set too.
pub type Goal<'a> = &'a mut dyn FnMut(&Position, &mut Meter) -> Result<bool, Stop>;

/// With more, the midpoints could never all be tried, and the lengths would not fit in 64 bits.
const MOST_MEMBERS: usize = 30;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Position {
    pub node: u32,
    /// Ascending.
    pub set: Vec<u32>,
}

impl Position {
    /// Whether it reaches a goal wherever the other does.
    fn covers(&self, other: &Self) -> bool {
        self.node == other.node && self.set.iter().all(|member| other.set.binary_search(member).is_ok())
    }
}

pub struct SmallSpace<'a> {
    pub edges: &'a Adjacency,
    /// What the sets are made of.
    pub members: Range<u32>,
    /// The set after an edge. A smaller set must lead to a smaller one.
    pub follow: &'a dyn Fn(&[u32], Edge) -> Vec<u32>,
    pub max_length: Option<u64>,
}

/// How following paths one by one has ended.
enum Descent {
    Found(Vec<Edge>),
    Exhausted,
    /// Some path was cut off.
    TooDeep,
}

impl SmallSpace<'_> {
    /// A path from `start` to a goal.
    pub fn find(&self, start: &Position, goal: Goal, meter: &mut Meter) -> Found<Vec<Edge>> {
        self.find_with_depth(start, self.room(), goal, meter)
    }

    /// The most positions in a path, and the most that are remembered.
    fn room(&self) -> u64 {
        (u64::from(self.edges.nodes()) + self.members.len() as u64).saturating_pow(2)
    }

    fn find_with_depth(&self, start: &Position, depth: u64, goal: Goal, meter: &mut Meter) -> Found<Vec<Edge>> {
        let allowed = self.max_length.unwrap_or(u64::MAX);
        match self.descend(start, depth.min(allowed), goal, meter)? {
            Descent::Found(path) => return Ok(Some(path)),
            Descent::TooDeep if depth < allowed => {}
            Descent::TooDeep | Descent::Exhausted => return Ok(None),
        }
        if self.members.len() > MOST_MEMBERS {
            return Err(Stop::because(format!("the paths are long, and midpoints need at most {MOST_MEMBERS} states")));
        }
        let length = allowed.min(u64::from(self.edges.nodes()) << self.members.len());
        for end in self.positions() {
            meter.step()?;
            if goal(&end, meter)? && self.reaches(start, &end, length, depth, meter)? {
                return self.path(start, &end, length, depth, meter);
            }
        }
        Ok(None)
    }

    /// Depth first. A shortest path to a goal holds no position that an earlier one covers.
    fn descend(&self, start: &Position, depth: u64, goal: Goal, meter: &mut Meter) -> Result<Descent, Stop> {
        if goal(start, meter)? {
            return Ok(Descent::Found(Vec::new()));
        }
        // Each position of the path, with the number of its edges that have been tried.
        let (mut path, mut end) = (vec![(start.clone(), 0)], Descent::Exhausted);
        // Some positions that were entered, each with its least depth.
        let mut entered = FxHashMap::<Position, usize>::default();
        while let Some((here, tried)) = path.last_mut() {
            let Some(&edge @ (_, node)) = self.edges.from(here.node).get(*tried) else {
                path.pop();
                continue;
            };
            *tried += 1;
            let next = Position { node, set: (self.follow)(&here.set, edge) };
            let work = here.set.len() + next.set.len();
            meter.add((work + path.len()) as u64)?;
            let known = entered.get(&next);
            if known.is_some_and(|&before| before <= path.len())
                || path.iter().any(|(earlier, _)| earlier.covers(&next))
            {
                continue;
            } else if path.len() as u64 > depth {
                end = Descent::TooDeep;
            } else if goal(&next, meter)? {
                let edges = path.iter().map(|(position, tried)| self.edges.from(position.node)[tried - 1]);
                return Ok(Descent::Found(edges.collect()));
            } else {
                if known.is_some() || (entered.len() as u64) < self.room() {
                    entered.insert(next.clone(), path.len());
                }
                path.push((next, 0));
            }
        }
        Ok(end)
    }

    fn positions(&self) -> impl Iterator<Item = Position> {
        let set =
            |bits: u64| self.members.clone().filter(|member| bits >> (member - self.members.start) & 1 == 1).collect();
        (0..1 << self.members.len())
            .flat_map(move |bits| (0..self.edges.nodes()).map(move |node| Position { node, set: set(bits) }))
    }

    fn short_path(&self, from: &Position, to: &Position, length: u64, meter: &mut Meter) -> Found<Vec<Edge>> {
        let descent = self.descend(from, length, &mut |position, _| Ok(position.covers(to)), meter)?;
        Ok(if let Descent::Found(path) = descent { Some(path) } else { None })
    }

    /// Whether a path of at most `length` edges leads to a position that covers `to`.
    fn reaches(
        &self,
        from: &Position,
        to: &Position,
        length: u64,
        depth: u64,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        if length <= depth {
            return Ok(self.short_path(from, to, length, meter)?.is_some());
        }
        Ok(self.midpoint(from, to, length, depth, meter)?.is_some())
    }

    fn midpoint(&self, from: &Position, to: &Position, length: u64, depth: u64, meter: &mut Meter) -> Found<Position> {
        for middle in self.positions() {
            meter.step()?;
            if self.reaches(from, &middle, length / 2, depth, meter)?
                && self.reaches(&middle, to, length.div_ceil(2), depth, meter)?
            {
                return Ok(Some(middle));
            }
        }
        Ok(None)
    }

    /// Writes such a path out. The search itself keeps none.
    fn path(&self, from: &Position, to: &Position, length: u64, depth: u64, meter: &mut Meter) -> Found<Vec<Edge>> {
        if length <= depth {
            return self.short_path(from, to, length, meter);
        }
        let Some(middle) = self.midpoint(from, to, length, depth, meter)? else { return Ok(None) };
        let first = self.path(from, &middle, length / 2, depth, meter)?;
        let second = self.path(&middle, to, length.div_ceil(2), depth, meter)?;
        Ok(first.zip(second).map(|(first, second)| [first, second].concat()))
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;

    use super::*;
    use crate::toolkit::numbers::ascending;

    proptest::proptest! {
        /// At depth 1, every longer path is found through midpoints.
        #[test]
        fn midpoints_find_what_descending_does(
            edges in vec((0..2u32, 0..2u32, 0..2u32), 2..6),
            moves in vec((0..2u32, 0..2u32, 0..2u32), 2..7),
            max_length in proptest::option::of(0..5u64),
        ) {
            let (edges, moves) = (Adjacency::new(2, edges.iter().copied()), Adjacency::new(2, moves.iter().copied()));
            let follow = |set: &[u32], edge: Edge| ascending(set.iter().flat_map(|&member| moves.targets(member, edge.0)));
            let space = SmallSpace { edges: &edges, members: 0..2, follow: &follow, max_length };
            let start = Position { node: 0, set: vec![0, 1] };
            let is_goal = |position: &Position| position.node == 1 && position.set.is_empty();
            let [split, whole] = [1, 100].map(|depth| {
                space.find_with_depth(&start, depth, &mut |it, _| Ok(is_goal(it)), &mut Meter::unlimited()).unwrap()
            });
            assert_eq!(split.is_some(), whole.is_some());
            for path in [split, whole].into_iter().flatten() {
                assert!(max_length.is_none_or(|most| path.len() as u64 <= most));
                let end = path.iter().fold(start.clone(), |here, &edge| {
                    assert!(edges.from(here.node).contains(&edge));
                    Position { node: edge.1, set: follow(&here.set, edge) }
                });
                assert!(is_goal(&end));
            }
        }
    }
}
