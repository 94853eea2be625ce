//! Tests Zig= by a search over (node, set of copies) that keeps only the least sets.
//!
//! What a path can still do depends only on its end and on the ends of its copies, and fewer
//! copies are worse for the defender. Time and space are exponential in the number of nodes at
//! worst, as Theorem 9 leads one to expect.

use std::ops::Range;

use super::ends::Ends;
use super::game::{Challenge, Game, Trail};
use crate::{Meter, Stop};

/// The relation along which paths are copied.
pub(super) trait Relation {
    /// Whether all nodes of one colour are related.
    const IS_PARTITION: bool;
    /// Related nodes have the same colour.
    fn colour(&self, node: u32) -> u32;
    /// Whether two nodes of the same colour are related.
    fn holds(&self, x: u32, y: u32) -> bool;
}

/// The partition into the nodes of equal colour.
pub(super) struct Colours<F>(pub F);

impl<F: Fn(u32) -> u32> Relation for Colours<F> {
    const IS_PARTITION: bool = true;

    fn colour(&self, node: u32) -> u32 {
        self.0(node)
    }

    fn holds(&self, _: u32, _: u32) -> bool {
        true
    }
}

/// A set of nodes in [`Search::members`], with a mask that rules out most inclusions.
///
/// The toolkit's `Antichain` is built for a few large antichains. Here there are millions, mostly of one
/// set of one node, and with it planted simulations took 1.3 to 2.5 times as long.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Set {
    start: usize,
    length: u32,
    mask: u64,
}

impl Set {
    fn of(self, members: &[u32]) -> &[u32] {
        &members[self.start..self.start + self.length as usize]
    }

    #[inline]
    fn lies_in(self, other: Self, members: &[u32]) -> bool {
        self.mask & !other.mask == 0 && self.length <= other.length && {
            let mut rest = other.of(members).iter();
            self.start == other.start || self.of(members).iter().all(|node| rest.find(|n| *n >= node) == Some(node))
        }
    }
}

/// What an edge and its copy must share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    label: u32,
    target_colour: u32,
}

/// An edge. Sorting brings those of one shape together.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Move {
    shape: Shape,
    target: u32,
}

impl Move {
    /// One number compares without the branches that three fields take.
    fn key(self) -> u128 {
        u128::from(self.shape.label) << 64 | u128::from(self.shape.target_colour) << 32 | u128::from(self.target)
    }
}

/// The search, whose memory serves one pair after another.
pub(super) struct Search<'a> {
    game: &'a Game<'a>,
    trail: Trail,
    /// For each path its copies, or `None` once a path of the same length has fewer.
    copies: Vec<Option<Set>>,
    members: Vec<u32>,
    /// For each node, the least sets found there, with their paths.
    least: Vec<Vec<(Set, u32)>>,
    /// The first path of the length that is being found.
    level: u32,
    ends: Ends,
    moves: Vec<(Move, u32)>,
    replies: Vec<Move>,
}

impl<'a> Search<'a> {
    pub fn new(game: &'a Game<'a>) -> Self {
        Self {
            game,
            trail: Trail::default(),
            copies: Vec::new(),
            members: Vec::new(),
            least: vec![Vec::new(); game.graph.nodes() as usize],
            level: 0,
            ends: Ends::default(),
            moves: Vec::new(),
            replies: Vec::new(),
        }
    }

    /// A challenge within the bound that the first node of a pair poses, and the second cannot meet.
    /// With several pairs, the two paths of a challenge may start from different ones.
    pub fn run<R: Relation>(
        &mut self,
        relation: &R,
        starts: &[(u32, u32)],
        bound: Option<u64>,
        meter: &mut Meter,
    ) -> Result<Option<Challenge>, Stop> {
        self.restart(starts);
        meter.add(starts.len() as u64)?;
        let mut tested = self.trail.len();
        for _ in 0..bound.map_or(u64::MAX, |bound| bound.max(1)) {
            let mut first = std::mem::replace(&mut self.level, self.trail.len());
            if first == self.level {
                break;
            }
            while first < self.level {
                let copies = self.copies[first as usize];
                let end = (first..self.level).find(|&path| self.copies[path as usize] != copies).unwrap_or(self.level);
                if let Some(copies) = copies {
                    self.list_moves(relation, first..end, copies, meter)?;
                    if let Some(lost) = self.follow_moves(relation, bound != Some(0), meter)? {
                        return Ok(Some(Challenge::Path(self.trail.steps(lost))));
                    }
                }
                first = end;
            }
            // Testing each time the paths have grown severalfold ends a failing search early, at little cost.
            if self.trail.len() / 4 > tested {
                tested = self.trail.len();
                if let Some(challenge) = self.ends.clash(&self.trail, meter)? {
                    return Ok(Some(challenge));
                }
            }
        }
        if self.trail.len() > tested { self.ends.clash(&self.trail, meter) } else { Ok(None) }
    }

    fn restart(&mut self, starts: &[(u32, u32)]) {
        for path in 0..self.trail.len() {
            self.least[self.trail.end(path) as usize].clear();
        }
        self.trail.restart(starts.iter().map(|&(x, _)| x));
        self.copies.clear();
        self.members.clear();
        self.ends.clear();
        self.level = 0;
        for (path, &(x, y)) in (0..).zip(starts) {
            self.members.push(y);
            let copies = self.set_from(path as usize);
            self.copies.push(Some(copies));
            self.least[x as usize].push((copies, path));
            let values = self.ends.set([self.game.graph.value(y)].into_iter());
            self.ends.add(path, self.game.graph.value(x), values);
        }
    }

    /// The members from `start` on.
    fn set_from(&self, start: usize) -> Set {
        let members = &self.members[start..];
        Set { start, length: members.len() as u32, mask: members.iter().fold(0, |mask, node| mask | 1 << (node % 64)) }
    }

    /// Sorts the edges that extend some paths, and those that extend their common copies.
    fn list_moves(
        &mut self,
        relation: &impl Relation,
        paths: Range<u32>,
        copies: Set,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let edges = self.game.edges();
        let as_move = |&(label, target): &(u32, u32)| Move {
            shape: Shape { label, target_colour: relation.colour(target) },
            target,
        };
        let moves = |node| edges.from(node).iter().map(as_move);
        self.moves.clear();
        self.replies.clear();
        for path in paths {
            self.moves.extend(moves(self.trail.end(path)).map(|step| (step, path)));
        }
        if !self.moves.is_empty() {
            for &copy in copies.of(&self.members) {
                self.replies.extend(moves(copy));
            }
        }
        self.moves.sort_unstable_by_key(|&(step, path)| step.key() << 32 | u128::from(path));
        self.moves.dedup_by_key(|(step, _)| *step);
        self.replies.sort_unstable_by_key(|reply| reply.key());
        self.replies.dedup();
        meter.add((1 + self.moves.len() + self.replies.len()) as u64)
    }

    /// Extends the paths by the listed moves if `keep` is set. Returns a path that has no copy.
    fn follow_moves<R: Relation>(&mut self, relation: &R, keep: bool, meter: &mut Meter) -> Result<Option<u32>, Stop> {
        let moves = std::mem::take(&mut self.moves);
        let (mut lost, mut alike, mut last_shape) = (None, 0..0, None);
        for group in moves.chunk_by(|(a, _), (b, _)| R::IS_PARTITION && a.shape == b.shape) {
            let (Move { shape, target }, path) = group[0];
            if last_shape.replace(shape) != Some(shape) {
                alike = self.replies_of_shape(shape, alike.end);
            }
            let replies = self.replies[alike.clone()].iter().map(|reply| reply.target);
            let related = replies.filter(|&y| relation.holds(target, y));
            let start = self.members.len();
            self.members.extend(related.take(if keep { alike.len() } else { 1 }));
            meter.add((self.members.len() - start) as u64)?;
            if self.members.len() == start {
                lost = Some(self.trail.extend(path, (shape.label, target)));
                break;
            }
            let is_used = if keep { self.add_paths(group, self.set_from(start), meter)? } else { false };
            if !is_used {
                self.members.truncate(start);
            }
        }
        self.moves = moves;
        Ok(lost)
    }

    /// Shapes are asked for in ascending order, so one pass over the replies serves them all.
    fn replies_of_shape(&self, shape: Shape, from: usize) -> Range<usize> {
        let first = from + self.replies[from..].iter().take_while(|reply| reply.shape < shape).count();
        first..first + self.replies[first..].iter().take_while(|reply| reply.shape == shape).count()
    }

    /// Adds those of the moves for whose targets `copies` is a least set, and says if there are any.
    fn add_paths(&mut self, moves: &[(Move, u32)], copies: Set, meter: &mut Meter) -> Result<bool, Stop> {
        let graph = &self.game.graph;
        let mut values = None;
        for &(Move { shape, target }, prefix) in moves {
            let least = &mut self.least[target as usize];
            let covered = least.iter().position(|(known, _)| known.lies_in(copies, &self.members));
            meter.add(covered.unwrap_or(least.len()) as u64)?;
            if covered.is_some() {
                continue;
            }
            least.retain(|&(known, path)| {
                let is_larger = copies.lies_in(known, &self.members);
                // A shorter path has more steps left under a bound, so it must still be extended.
                if is_larger && path >= self.level {
                    self.copies[path as usize] = None;
                }
                !is_larger
            });
            let path = self.trail.extend(prefix, (shape.label, target));
            least.push((copies, path));
            self.copies.push(Some(copies));
            let copied = || copies.of(&self.members).iter().map(|&copy| graph.value(copy));
            let values = *values.get_or_insert_with(|| self.ends.set(copied()));
            self.ends.add(path, graph.value(target), values);
        }
        Ok(values.is_some())
    }
}
