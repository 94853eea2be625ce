//! The minimal sets among those seen, with an index for "is one of them a subset of this?".
//!
//! Signatures rule out nearly all candidates. The newest are scanned one by one. Each full block
//! is turned on its side, so that one operation tests one bit of all its signatures.

use rustc_hash::FxHashSet;

use super::bits;
use super::store::{SetId, Signature, Store};

/// One bit of each member then fills a vector of AVX2.
const BLOCK: usize = 256;

/// One bit for each member of a block.
type Lanes = [u64; BLOCK / 64];

/// A set, and the caller's number for it.
#[derive(Clone, Copy)]
struct Member {
    set: SetId,
    tag: u32,
}

struct Block {
    members: Vec<Member>,
    alive: Lanes,
    /// The signature bits that any member has.
    used: Signature,
    /// For each signature bit, the members that have it.
    having: Vec<Lanes>,
}

#[inline]
fn without(a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
    std::array::from_fn(|index| a[index] & !b[index])
}

#[inline]
fn is_empty(a: [u64; 4]) -> bool {
    a[0] | a[1] | a[2] | a[3] == 0
}

impl Block {
    fn new(recent: &[(Signature, Member)]) -> Self {
        let members = recent.iter().map(|&(_, member)| member).collect();
        let mut block = Self { members, alive: [!0; 4], used: [0; 4], having: vec![[0; 4]; 256] };
        for (lane, (signature, _)) in (0..).zip(recent) {
            for bit in bits::members(signature) {
                bits::insert(&mut block.having[bit as usize], lane);
                bits::insert(&mut block.used, bit);
            }
        }
        block
    }

    /// The members that have all of the `tested` signature bits, or none of them.
    #[inline]
    fn select(&self, tested: Signature, all: bool, work: &mut u64) -> Lanes {
        let flip = if all { !0 } else { 0 };
        let mut lanes = self.alive;
        for (index, word) in tested.into_iter().enumerate() {
            for bit in bits::members_of_word(index, word) {
                *work += 1;
                lanes = without(lanes, self.having[bit as usize].map(|word| word ^ flip));
                if is_empty(lanes) {
                    return lanes;
                }
            }
        }
        lanes
    }
}

/// The members that have been moved into blocks.
struct Archive {
    blocks: Vec<Block>,
    /// Every set that was ever here. One that has left is still covered.
    sets: FxHashSet<SetId>,
    /// Bounds on their sizes. Among sets of one size, as deterministic automata give, no block is read.
    smallest: u32,
    largest: u32,
}

impl Default for Archive {
    fn default() -> Self {
        Self { blocks: Vec::new(), sets: FxHashSet::default(), smallest: u32::MAX, largest: 0 }
    }
}

impl Archive {
    fn add(&mut self, recent: &[(Signature, Member)], store: &Store) {
        self.blocks.push(Block::new(recent));
        for &(_, Member { set, .. }) in recent {
            self.sets.insert(set);
            (self.smallest, self.largest) = (self.smallest.min(store.len(set)), self.largest.max(store.len(set)));
        }
    }
}

/// Sets of which none contains another.
#[derive(Default)]
pub struct Antichain {
    recent: Vec<(Signature, Member)>,
    archive: Option<Box<Archive>>,
}

impl Antichain {
    /// Whether a member is a subset of `set`. Adds the steps that it takes to `steps`.
    pub fn covers(&self, set: SetId, store: &Store, steps: &mut u64) -> bool {
        let (signature, whole) = (store.signature(set), store.get(set));
        let mut work = self.recent.len() as u64;
        let mut is_inside = |member: &Member| {
            *steps += 2;
            member.set == set || store.get(member.set).is_subset(whole)
        };
        let is_recent = self.recent.iter().any(|(own, member)| is_empty(without(*own, signature)) && is_inside(member));
        let mut in_block = |block: &Block| {
            let lanes = block.select(without(block.used, signature), false, &mut work);
            bits::members(&lanes).any(|lane| is_inside(&block.members[lane as usize]))
        };
        let covered = is_recent
            || self.archive.as_ref().is_some_and(|archive| {
                archive.sets.contains(&set)
                    || archive.smallest < store.len(set) && archive.blocks.iter().any(&mut in_block)
            });
        *steps += 1 + work / 4;
        covered
    }

    /// Adds a set that is not covered. Its supersets leave, and `evicted` hears their tags.
    pub fn insert(&mut self, set: SetId, tag: u32, store: &Store, steps: &mut u64, mut evicted: impl FnMut(u32)) {
        let (signature, whole) = (store.signature(set), store.get(set));
        let mut work = self.recent.len() as u64;
        let mut evicts = |member: &Member| {
            *steps += 2;
            let is_superset = whole.is_subset(store.get(member.set));
            if is_superset {
                evicted(member.tag);
            }
            is_superset
        };
        self.recent.retain(|(own, member)| {
            let may_be_superset = is_empty(without(signature, *own));
            if may_be_superset { !evicts(member) } else { true }
        });
        if let Some(archive) = self.archive.as_mut().filter(|archive| archive.largest > store.len(set)) {
            archive.blocks.retain_mut(|block| {
                for lane in bits::members(&block.select(signature, true, &mut work)) {
                    if evicts(&block.members[lane as usize]) {
                        bits::remove(&mut block.alive, lane);
                    }
                }
                !is_empty(block.alive)
            });
        }
        *steps += 1 + work / 4;
        self.recent.push((signature, Member { set, tag }));
        if self.recent.len() == BLOCK {
            self.archive.get_or_insert_default().add(&self.recent, store);
            self.recent.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::{btree_set, vec};
    use proptest::test_runner::{Config, RngSeed};

    use super::super::Draft;
    use super::*;

    proptest::proptest! {
        #![proptest_config(Config { cases: 4, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        /// The stride makes signatures collide, and the sizes straddle the switch from lists to bits.
        #[test]
        fn agrees_with_a_plain_list(sets in vec(btree_set(0..30u32, 4..10), 1200)) {
            let (mut store, mut draft, mut antichain) = (Store::new(1000), Draft::new(1000), Antichain::default());
            let mut plain: Vec<(u32, &BTreeSet<u32>)> = Vec::new();
            for (tag, set) in (0..).zip(&sets) {
                draft.extend(set.iter().map(|member| member * 32 + member % 3));
                let id = store.intern(&mut draft);
                let covered = plain.iter().any(|other| other.1.is_subset(set));
                assert_eq!(antichain.covers(id, &store, &mut 0), covered);
                if !covered {
                    let mut evicted = BTreeSet::new();
                    antichain.insert(id, tag, &store, &mut 0, |tag| assert!(evicted.insert(tag)));
                    let supersets = plain.extract_if(.., |other| set.is_subset(other.1));
                    assert_eq!(evicted, supersets.map(|other| other.0).collect());
                    plain.push((tag, set));
                }
            }
            assert!(antichain.archive.is_some());
        }
    }
}
