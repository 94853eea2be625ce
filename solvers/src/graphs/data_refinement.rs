//! XPath= bisimulation by partition refinement.
//!
//! Against a partition, a node is described by the data tests that hold at it, where a path is a
//! sequence of (label, block). So each node is compared with one other of its block, not with all.
//! A failed comparison yields a test, that test splits the block, and classical refinement carries
//! the split through the graph. Space is linear but for the search from one node.

use hardlab_problems::graphs::{Classes, Comparison, GraphPair, Related};
use hardlab_problems::{Kind, Problem};

use super::antichains::{Colours, Search};
use super::batches::Batches;
use super::explain::{Explainer, History, Reason};
use super::game::{Challenge, Game, Step, can_compare, require_classical};
use crate::toolkit::numbers::ascending;
use crate::toolkit::partition::{Partition, Refiner, coarsest};
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) static CLASSICAL: Solver = Solver {
    source: "Abriola et al. 2018, Proposition 16, with the algorithm of Paige and Tarjan 1987",
    step: "a node or an edge visited",
    precondition: require_classical,
    core: Some("partition refinement"),
    ..Solver::new(
        "partition-refinement",
        "Classical bisimulation in O(m log n); for bound 0",
        &[Kind::Bisimulation],
        solve,
    )
};

pub(super) static SOLVER: Solver = Solver {
    source: "Abriola et al. 2018, Definition 4, with antichains and partition refinement",
    step: "a node or an edge visited, or two sets compared",
    core: Some("partition refinement"),
    ..Solver::new(
        "data-refinement",
        "Splits blocks of nodes by the data tests that an antichain search finds; exponential at worst",
        &[Kind::Bisimulation],
        solve,
    )
};

fn solve(problem: &Problem, meter: &mut Meter) -> Solved {
    let game = Game::new(problem)?;
    Ok(match decide(&game, meter)? {
        Ok(classes) => Outcome::certified(true, Comparison::from(Related::partition(GraphPair::of(problem)?, classes))),
        Err(partition) => {
            let formula = Explainer::new(&game, Splits::new(&game, &partition)).distinguish(game.start, meter)?;
            Outcome::certified(false, Comparison::Formula(formula))
        }
    })
}

/// A bisimulation between the start nodes, if there is one.
pub(super) fn bisimulation(problem: &Problem, meter: &mut Meter) -> Result<Option<Comparison>, Stop> {
    let pair = GraphPair::of(problem)?;
    Ok(decide(&Game::new(problem)?, meter)?.ok().map(|classes| Related::partition(pair, classes).into()))
}

/// The classes of a bisimulation that relates the start nodes, or a partition that parts them.
fn decide(game: &Game, meter: &mut Meter) -> Result<Result<Vec<u32>, Partition>, Stop> {
    let partition = classical(game, meter)?;
    let (left, right) = game.start;
    let is_open = |partition: &Partition| partition.block(left) == partition.block(right);
    if !is_open(&partition) {
        return Ok(Err(partition));
    }
    if game.stages().count() == 1 {
        return Ok(Ok(partition.into_blocks()));
    }
    let matters = game.edges().reachable([left, right]);
    let mut refinement = Refinement::new(game, partition, Some(&matters), meter)?;
    for bound in game.stages().skip(1) {
        if bound.is_none_or(|bound| bound > 2)
            && let Some(classes) = renaming(game, &refinement.refiner.partition, meter)?
        {
            return Ok(Ok(classes));
        }
        refinement.settle(bound, meter)?;
        if !is_open(&refinement.refiner.partition) {
            return Ok(Err(refinement.refiner.partition));
        }
    }
    let blocks = refinement.refiner.partition.into_blocks().into_iter().zip(&matters);
    Ok(Ok(blocks.map(|(block, &matters)| if matters { block } else { Classes::NONE }).collect()))
}

/// The classes of all nodes.
pub(super) fn refine(game: &Game, meter: &mut Meter) -> Result<Partition, Stop> {
    let partition = classical(game, meter)?;
    if game.stages().count() == 1 {
        return Ok(partition);
    }
    let mut refinement = Refinement::new(game, partition, None, meter)?;
    game.stages().skip(1).try_for_each(|bound| refinement.settle(bound, meter))?;
    Ok(refinement.refiner.partition)
}

fn classical(game: &Game, meter: &mut Meter) -> Result<Partition, Stop> {
    coarsest(game.graph.nodes(), game.graph.label_count(), game.graph.edges(), meter)
}

/// A classical bisimulation that keeps values up to a renaming passes every data test. This guesses
/// the renaming from the blocks that have one value on each side, and spares the long searches
/// where one graph is a renamed copy of the other.
fn renaming(game: &Game, partition: &Partition, meter: &mut Meter) -> Result<Option<Vec<u32>>, Stop> {
    let graph = &game.graph;
    let mut partner: Vec<u32> = (0..graph.value_count()).collect();
    let mut is_taken = vec![false; partner.len()];
    for block in 0..partition.len() {
        let members = partition.members(block).iter().map(|&node| (node < graph.first_right(), graph.value(node)));
        let only_value = |left: bool| {
            let mut values = members.clone().filter(|&(side, value)| side == left && !is_taken[value as usize]);
            values.next().filter(|&first| values.all(|other| other == first)).map(|(_, value)| value)
        };
        if let (Some(a), Some(b)) = (only_value(true), only_value(false)) {
            partner[b as usize] = a;
            (is_taken[a as usize], is_taken[b as usize]) = (true, true);
        }
    }
    let labels = graph.label_count();
    let loops = (0..graph.nodes()).map(|node| (node, labels + partner[graph.value(node) as usize], node));
    let twins = coarsest(graph.nodes(), labels + graph.value_count(), graph.edges().chain(loops), meter)?;
    let (left, right) = game.start;
    Ok((twins.block(left) == twins.block(right)).then(|| twins.into_blocks()))
}

struct Refinement<'a> {
    game: &'a Game<'a>,
    refiner: Refiner,
    search: Search<'a>,
    /// The nodes that the start nodes reach, if only the start nodes are asked about.
    matters: Option<&'a [bool]>,
}

impl<'a> Refinement<'a> {
    fn new(game: &'a Game<'a>, start: Partition, matters: Option<&'a [bool]>, meter: &mut Meter) -> Result<Self, Stop> {
        let refiner = Refiner::new(start, game.graph.nodes(), game.graph.label_count(), game.graph.edges(), meter)?;
        Ok(Self { game, refiner, search: Search::new(game), matters })
    }

    /// Splits blocks until all pass under `bound`, or until the start nodes part.
    fn settle(&mut self, bound: Option<u64>, meter: &mut Meter) -> Result<(), Stop> {
        let (left, right) = self.game.start;
        let (mut block, mut passed) = (self.refiner.partition.block(left), 0);
        while passed < self.refiner.partition.len() {
            if self.matters.is_some() && self.refiner.partition.block(left) != self.refiner.partition.block(right) {
                break;
            }
            if let Some(reason) = self.failure(block, bound, meter)? {
                self.split(block, &reason, meter)?;
                passed = 0;
            } else {
                passed += 1;
                block = (block + 1) % self.refiner.partition.len();
            }
        }
        Ok(())
    }

    /// A challenge that one member of a block poses and another cannot meet.
    fn failure(&mut self, block: u32, bound: Option<u64>, meter: &mut Meter) -> Result<Option<Reason>, Stop> {
        let partition = &self.refiner.partition;
        meter.add(partition.members(block).len() as u64)?;
        let matters = |node: &u32| self.matters.is_none_or(|matters| matters[*node as usize]);
        let members = partition.members(block).iter().copied().filter(matters);
        let (Some(first), Some(last)) = (members.clone().min(), members.clone().max()) else { return Ok(None) };
        let is_mixed = (first + 1..=last).contains(&self.game.graph.first_right());
        if self.matters.is_some() && !is_mixed || self.game.edges().from(first).is_empty() {
            return Ok(None);
        }
        let colours = Colours(|node| partition.block(node));
        let pairs = members.filter(|&other| other != first).flat_map(|other| [(first, other), (other, first)]);
        let mut batches = Batches::new(self.game, bound);
        for pair @ (challenger, _) in pairs.clone() {
            if let Some(challenge) = batches.test(&mut self.search, (&colours, 0), (pair, pairs.clone()), meter)? {
                return Ok(Some(Reason { challenger, challenge, time: partition.len() }));
            }
        }
        Ok(None)
    }

    /// Parts the members of a block that meet a challenge from those that do not.
    fn split(&mut self, block: u32, reason: &Reason, meter: &mut Meter) -> Result<(), Stop> {
        let Challenge::Pair(first, second) = &reason.challenge else {
            unreachable!("in a stable partition every path has a copy")
        };
        let equal = self.game.end_value(reason.challenger, first) == self.game.end_value(reason.challenger, second);
        for node in self.refiner.partition.members(block).to_vec() {
            let (first, second) = (self.copy_values(node, first, meter)?, self.copy_values(node, second, meter)?);
            if can_compare(equal, &first, &second) {
                self.refiner.partition.mark(node);
            }
        }
        self.refiner.partition.split_marked();
        self.refiner.stabilise(meter)
    }

    /// The values at which the copies of a path from `start` end.
    fn copy_values(&self, start: u32, path: &[Step], meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        let partition = &self.refiner.partition;
        let mut copies = vec![start];
        for &(label, node) in path {
            copies = self.game.successors(&copies, label);
            meter.add(copies.len() as u64)?;
            copies.retain(|&copy| partition.block(copy) == partition.block(node));
        }
        Ok(ascending(copies.into_iter().map(|copy| self.game.graph.value(copy))))
    }
}

/// The history of a partition. No reasons are stored: each is found again against the partition
/// as it stood.
pub(super) struct Splits<'a> {
    partition: &'a Partition,
    search: Search<'a>,
    bounds: Vec<Option<u64>>,
}

impl<'a> Splits<'a> {
    pub fn new(game: &'a Game<'a>, partition: &'a Partition) -> Self {
        Self { partition, search: Search::new(game), bounds: game.stages().collect() }
    }

    fn reason_at(
        &mut self,
        (x, y): (u32, u32),
        time: u32,
        bound: Option<u64>,
        meter: &mut Meter,
    ) -> Result<Option<Reason>, Stop> {
        let colours = Colours(|node| self.partition.block_at(node, time));
        for (challenger, defender) in [(x, y), (y, x)] {
            if let Some(challenge) = self.search.run(&colours, &[(challenger, defender)], bound, meter)? {
                return Ok(Some(Reason { challenger, challenge, time }));
            }
        }
        Ok(None)
    }
}

impl History for Splits<'_> {
    fn parted(&self, x: u32, y: u32) -> u32 {
        self.partition.parted(x, y)
    }

    fn reason(&mut self, x: u32, y: u32, meter: &mut Meter) -> Result<Reason, Stop> {
        for bound in self.bounds.clone() {
            let Some(mut reason) = self.reason_at((x, y), self.parted(x, y), bound, meter)? else { continue };
            // A reason that holds against an earlier partition gives a shallower formula.
            while reason.time > 1
                && bound.is_some_and(|bound| bound <= 2)
                && let Some(earlier) = self.reason_at((x, y), reason.time / 2, bound, meter)?
            {
                reason = earlier;
            }
            return Ok(reason);
        }
        unreachable!("nodes are parted only where one of them fails")
    }
}
