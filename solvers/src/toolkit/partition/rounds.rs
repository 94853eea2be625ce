//! Rounds of classical refinement that split all blocks at once, in one pass over unsorted edges.
//!
//! They only ever part nodes that do differ. Most graphs need only a few, but a chain needs one for
//! each node, so they stop once they no longer pay. There are O(log n) of them.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Partition;
use crate::{Meter, Stop};

/// Every edge as `(source, label, target)`.
pub trait Edges: Iterator<Item = (u32, u32, u32)> + Clone {}

impl<I: Iterator<Item = (u32, u32, u32)> + Clone> Edges for I {}

/// A partition that keeps bisimilar nodes together, and whether it is known to part all others.
pub fn refine(nodes: u32, edges: impl Edges, meter: &mut Meter) -> Result<(Partition, bool), Stop> {
    /// An exact round costs a pass over the edges. If a few do not end the work, the refiner is cheaper.
    const EXACT_ROUNDS: u32 = 3;
    let mut partition = Partition::new(nodes);
    let growth_in_percent = |before: u32, after: u32| 100 * u64::from(after - before) / u64::from(before);
    let mut growth = u64::MAX;
    // A chain gains one block a round, which is a high percentage only while it has few.
    while growth >= if partition.len() < 16 { 60 } else { 25 } && partition.len() < nodes {
        let before = partition.len();
        split_by_sketch(&mut partition, nodes, edges.clone(), meter)?;
        growth = growth_in_percent(before, partition.len());
    }
    // Little growth means that the end is near.
    for _ in 0..if growth < 25 { EXACT_ROUNDS } else { 0 } {
        let before = partition.len();
        if !split_exactly(&mut partition, nodes, edges.clone(), meter)? {
            break;
        }
        if partition.len() == before {
            return Ok((partition, true));
        }
    }
    let is_stable = partition.len() >= nodes;
    Ok((partition, is_stable))
}

/// The edges whose sources share their blocks. No others can cause a split.
pub fn live_edges<E: Edges>(partition: &Partition, nodes: u32, edges: E) -> impl Edges + use<E> {
    let mut shares_block = FixedBitSet::with_capacity(nodes as usize);
    for members in (0..partition.len()).map(|block| partition.members(block)).filter(|members| members.len() > 1) {
        for &node in members {
            shares_block.insert(node as usize);
        }
    }
    edges.filter(move |&(source, ..)| shares_block.contains(source as usize))
}

/// Numbers the distinct (label, block) that leave each block, and splits by the set of these numbers
/// that each node has. It gives up, with false, unless they fit a word and a small table.
fn split_exactly(partition: &mut Partition, nodes: u32, edges: impl Edges, meter: &mut Meter) -> Result<bool, Stop> {
    let mut numbers: FxHashMap<(u32, u32, u32), u8> = FxHashMap::default();
    let mut counts = vec![0u8; partition.len() as usize];
    let mut sets = vec![0u32; nodes as usize];
    let mut steps = u64::from(nodes);
    let fits = live_edges(partition, nodes, edges).all(|(source, label, target)| {
        let block = partition.block(source);
        let number = *numbers.entry((block, label, partition.block(target))).or_insert_with(|| {
            counts[block as usize] += 1;
            counts[block as usize] - 1
        });
        sets[source as usize] |= 1u32.wrapping_shl(number.into());
        steps += 1;
        u32::from(number) < u32::BITS && numbers.len() <= nodes as usize / 4 + 64
    });
    if fits {
        partition.split_by(|node| sets[node as usize]);
    }
    meter.add(steps)?;
    Ok(fits)
}

/// Splits by a sketch of each node's set of (label, block): the greatest hash in each of eight
/// buckets. Order and repeats do not change it, so the edges need no sorting.
fn split_by_sketch(partition: &mut Partition, nodes: u32, edges: impl Edges, meter: &mut Meter) -> Result<(), Stop> {
    let mut sketches = vec![[0u8; 8]; nodes as usize];
    let (salt, mut count) = (mix(partition.len().into()), u64::from(nodes));
    edges.for_each(|(source, label, target)| {
        let hash = mix(salt ^ (u64::from(label) << 32 | u64::from(partition.block(target))));
        let bucket = &mut sketches[source as usize][(hash >> 61) as usize];
        *bucket = (*bucket).max(((hash >> 53) as u8).max(1));
        count += 1;
    });
    partition.split_by(|node| (mix(u64::from_le_bytes(sketches[node as usize])) >> 32) as u32);
    meter.add(count)
}

/// Spreads every bit over the high bits.
#[inline]
fn mix(word: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let word = word.wrapping_mul(ODD);
    (word ^ word >> 32).wrapping_mul(ODD)
}
