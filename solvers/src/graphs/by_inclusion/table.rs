//! The pairs of nodes that are left, as a table of bits, and when and why the others went.

use super::bundles::{Replies, Side};
use super::spread::{Spread, Worklist};
use crate::graphs::explain::{History, Reason};
use crate::graphs::game::{Challenge, Game, Step};
use crate::toolkit::Direction;
use crate::toolkit::partition::NEVER;
use crate::toolkit::sets::bits::{self, Matrix};
use crate::{Meter, Stop};

/// Up to 64 partners that a node lost at one time.
struct Loss {
    word: u32,
    partners: u64,
    time: u32,
}

/// What a node posed to partners that it lost.
enum Cause {
    /// An edge to this node. Its label is found again if a formula needs it.
    StepTo(u32),
    Data(Box<Challenge>),
}

/// There are two sides, or one if a graph is compared with itself.
pub struct Table<'a> {
    sides: &'a [Side],
    /// For each side that poses paths, the partners of its nodes. Two of these mirror each other.
    partners: Vec<Matrix>,
    /// The nodes whose partners have shrunk since their predecessors were last held against them.
    changed: Vec<Worklist<'a>>,
    is_symmetric: bool,
    /// For each node of the joined graph, the partners that it has beaten.
    losses: Vec<Vec<Loss>>,
    /// By time.
    causes: Vec<Cause>,
}

impl<'a> Table<'a> {
    /// All pairs.
    pub fn new(game: &Game, sides: &'a [Side]) -> Self {
        let losses = (0..game.graph.nodes()).map(|_| Vec::new()).collect();
        let (partners, changed, causes) = Default::default();
        let mut table = Self { sides, partners, changed, is_symmetric: game.symmetric, losses, causes };
        for (index, side) in sides.iter().enumerate().take(if game.symmetric { 2 } else { 1 }) {
            table.partners.push(Matrix::full(side.nodes() as usize, table.copier(index).nodes()));
            table.changed.push(Worklist::new(side, Direction::Backward));
            for node in 0..side.nodes() {
                table.changed[index].push(node);
            }
        }
        table
    }

    /// The sides that pose paths.
    pub fn posers(&self) -> std::ops::Range<usize> {
        0..self.partners.len()
    }

    fn opposite(&self, side: usize) -> usize {
        self.sides.len() - 1 - side
    }

    pub fn poser(&self, side: usize) -> &'a Side {
        &self.sides[side]
    }

    pub fn copier(&self, side: usize) -> &'a Side {
        &self.sides[self.opposite(side)]
    }

    pub fn partners(&self, side: usize) -> &Matrix {
        &self.partners[side]
    }

    pub fn has(&self, side: usize, (node, partner): (u32, u32)) -> bool {
        bits::contains(self.partners[side].row(node), partner)
    }

    /// Deletes a pair whose first node poses a challenge that the second cannot meet.
    pub fn delete(&mut self, side: usize, (node, partner): (u32, u32), challenge: Challenge) {
        self.remove(side, node, &bits::of(self.copier(side).nodes(), [partner]), Cause::Data(Box::new(challenge)));
    }

    /// Returns the steps that it took.
    fn remove(&mut self, side: usize, node: u32, lost: &[u64], cause: Cause) -> u64 {
        let (time, opposite) = (self.causes.len() as u32, self.opposite(side));
        self.causes.push(cause);
        self.changed[side].push(node);
        let mut steps = 4 + lost.len() as u64 / 4;
        for (word, &partners) in lost.iter().enumerate().filter(|(_, partners)| **partners != 0) {
            self.partners[side].row_mut(node)[word] &= !partners;
            self.losses[(self.sides[side].first + node) as usize].push(Loss { word: word as u32, partners, time });
            steps += 1;
            if self.is_symmetric {
                for partner in bits::members_of_word(word, partners) {
                    bits::remove(self.partners[opposite].row_mut(partner), node);
                    self.changed[opposite].push(partner);
                    steps += 1;
                }
            }
        }
        steps
    }

    /// Deletes pairs until every edge has a copy: the greatest classical (bi)simulation among them.
    pub fn close(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut replies: Vec<_> = self.posers().map(|side| Replies::new(self.copier(side))).collect();
        while let Some((side, target)) = self.posers().find_map(|side| Some((side, self.changed[side].pop()?))) {
            let (poser, replies) = (&self.sides[side], &mut replies[side]);
            replies.aim_at(self.partners[side].row(target), meter)?;
            for &(labels, source) in poser.incoming.from(target) {
                let (partners, able) = (self.partners[side].row(source), replies.able(poser, labels, meter)?);
                if !bits::is_within(partners, able) {
                    meter.add(self.remove(side, source, &bits::without(partners, able), Cause::StepTo(target)))?;
                }
            }
        }
        Ok(())
    }

    /// The pairs of the first side that one word reaches from a pair, through pairs that are left.
    pub fn reachable(&self, (start, copy_start): (u32, u32), meter: &mut Meter) -> Result<Matrix, Stop> {
        let (poser, copier) = (&self.sides[0], self.copier(0));
        let mut spread = Spread::new(poser, Direction::Forward, &self.partners[0]);
        spread.add(start, &bits::of(copier.nodes(), [copy_start]));
        while let Some((node, fresh)) = spread.next() {
            for (labels, targets) in poser.outgoing.by_label(node) {
                meter.add((targets.len() * (1 + fresh.len() / 4)) as u64)?;
                if !targets.clone().all(|target| spread.is_full(target)) {
                    let image = copier.image(Direction::Forward, &fresh, poser.labels(labels), meter)?;
                    for target in targets {
                        spread.add(target, &image);
                    }
                }
            }
        }
        Ok(spread.pairs)
    }

    /// The side of a node of the joined graph, and its number there.
    fn locate(&self, node: u32) -> (usize, u32) {
        let side = self.sides.partition_point(|side| side.first <= node) - 1;
        (side, node - self.sides[side].first)
    }

    /// When `winner` beat `loser`, if it did.
    fn beaten(&self, winner: u32, loser: u32) -> Option<u32> {
        let (_, loser) = self.locate(loser);
        let holds_loser = |loss: &&Loss| loss.word == loser / 64 && loss.partners >> (loser % 64) & 1 != 0;
        self.losses[winner as usize].iter().find(holds_loser).map(|loss| loss.time)
    }

    /// A label from `node` to `target` that `partner` could not answer at `time`.
    fn unanswered(&self, (node, partner): (u32, u32), target: u32, time: u32) -> Option<u32> {
        let ((side, node), (_, partner)) = (self.locate(node), self.locate(partner));
        let (poser, copier) = (&self.sides[side], self.copier(side));
        let &(posed, _) = poser.outgoing.from(node).iter().find(|&&(_, other)| other == target)?;
        let mut open = poser.labels(posed).to_vec();
        for &(labels, reply) in copier.outgoing.from(partner) {
            if self.parted(poser.first + target, copier.first + reply) >= time {
                open = bits::without(&open, copier.labels(labels));
            }
        }
        bits::next_member(&open, 0)
    }
}

impl History for Table<'_> {
    fn parted(&self, x: u32, y: u32) -> u32 {
        self.beaten(x, y).or_else(|| self.beaten(y, x)).unwrap_or(NEVER)
    }

    /// By bundles, which spares sorting all edges for one formula.
    fn values_after(&self, _: &Game, start: u32, path: &[Step], meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        let (side, start) = self.locate(start);
        let side = &self.sides[side];
        let mut nodes = bits::of(side.nodes(), [start]);
        for &(label, _) in path {
            nodes = side.image(Direction::Forward, &nodes, &side.label_set([label]), meter)?;
        }
        Ok(side.values_of(&nodes))
    }

    fn reason(&mut self, x: u32, y: u32, meter: &mut Meter) -> Result<Reason, Stop> {
        meter.add((self.losses[x as usize].len() + self.losses[y as usize].len()) as u64 / 4)?;
        let time = self.parted(x, y);
        let (challenger, loser) = if self.beaten(x, y).is_some() { (x, y) } else { (y, x) };
        let challenge = match &self.causes[time as usize] {
            Cause::Data(challenge) => Challenge::clone(challenge),
            &Cause::StepTo(target) => {
                let label = self.unanswered((challenger, loser), target, time).expect("the step had no copy");
                let (side, _) = self.locate(challenger);
                Challenge::Path(vec![(label, self.sides[side].first + target)])
            }
        };
        Ok(Reason { challenger, challenge, time })
    }
}
