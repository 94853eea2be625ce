//! Interned sets of states: each is stored once, as a sorted list or as bits, whichever fits.
//!
//! The form follows from the size alone, so equal sets have equal forms and a dense set is never
//! a subset of a sparse one.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{bits, kernels};

/// A set in a [`Store`]. Sets are numbered in the order of their first appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(u32);

impl SetId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set folded to 256 bits. The signature of a subset is a subset of the signature.
pub type Signature = [u64; 4];

/// The members of a set.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Set<'a> {
    Sparse(&'a [u32]),
    Dense(&'a [u64]),
}

impl Set<'_> {
    /// Visits the members in ascending order.
    #[inline]
    pub fn for_each(self, visit: impl FnMut(u32)) {
        match self {
            Self::Sparse(members) => members.iter().copied().for_each(visit),
            Self::Dense(words) => bits::members(words).for_each(visit),
        }
    }

    #[inline]
    pub fn to_vec(self) -> Vec<u32> {
        let mut members = Vec::new();
        self.for_each(|member| members.push(member));
        members
    }

    #[inline]
    pub fn contains(self, member: u32) -> bool {
        match self {
            Self::Sparse(members) => members.binary_search(&member).is_ok(),
            Self::Dense(words) => bits::contains(words, member),
        }
    }

    /// A member that `other` lacks.
    #[inline]
    pub fn missing_from(self, other: &[u64]) -> Option<u32> {
        match self {
            Self::Sparse(members) => members.iter().copied().find(|&member| !bits::contains(other, member)),
            Self::Dense(words) => {
                let mut missing = words.iter().zip(other).map(|(word, other)| word & !other).enumerate();
                missing.find_map(|(index, word)| bits::members_of_word(index, word).next())
            }
        }
    }

    /// Whether it shares a member with `other`.
    #[inline]
    pub fn meets(self, other: &[u64]) -> bool {
        match self {
            Self::Sparse(members) => members.iter().any(|&member| bits::contains(other, member)),
            Self::Dense(words) => !kernels::is_disjoint(words, other),
        }
    }

    #[inline]
    pub fn is_subset(self, other: Set) -> bool {
        match (self, other) {
            (Self::Dense(a), Set::Dense(b)) => kernels::is_subset(a, b),
            (Self::Dense(_), Set::Sparse(_)) => false,
            (Self::Sparse(a), Set::Dense(b)) => a.iter().all(|&member| bits::contains(b, member)),
            (Self::Sparse(a), Set::Sparse(b)) => {
                let mut rest = b.iter();
                a.iter().all(|member| rest.find(|&other| other >= member) == Some(member))
            }
        }
    }

    fn signature(self) -> Signature {
        let mut signature = [0; 4];
        match self {
            Self::Sparse(members) => members.iter().for_each(|member| bits::insert(&mut signature, member % 256)),
            Self::Dense(words) => words.chunks(4).for_each(|chunk| kernels::portable::unite(&mut signature, chunk)),
        }
        signature
    }
}

/// A set under construction. Interning it leaves it empty, in time linear in its stored size.
pub struct Draft {
    bits: Vec<u64>,
    /// The first `len` entries are the members, unless whole words were added.
    listed: Vec<u32>,
    len: usize,
    has_unlisted: bool,
}

impl Draft {
    pub fn new(states: u32) -> Self {
        let bits = vec![0; bits::words_for(states)];
        Self { bits, listed: vec![0; states as usize + 1], len: 0, has_unlisted: false }
    }

    #[inline]
    pub fn extend(&mut self, members: impl IntoIterator<Item = u32>) {
        let mut len = self.len;
        for member in members {
            // No branch: whether a member is new cannot be predicted.
            self.listed[len] = member;
            len += usize::from(!bits::contains(&self.bits, member));
            bits::insert(&mut self.bits, member);
        }
        self.len = len;
    }

    /// Its words, to be changed at will.
    #[inline]
    pub fn bits_mut(&mut self) -> &mut [u64] {
        self.has_unlisted = true;
        &mut self.bits
    }

    /// The set in the form that its size calls for, and that size.
    fn settle(&mut self) -> (Set<'_>, u32) {
        let len = if self.has_unlisted { kernels::count(&self.bits) as usize } else { self.len };
        if is_dense(len, self.bits.len()) {
            self.has_unlisted = true;
            return (Set::Dense(&self.bits), len as u32);
        }
        if self.has_unlisted {
            self.listed.iter_mut().zip(bits::members(&self.bits)).for_each(|(slot, member)| *slot = member);
        } else {
            self.listed[..len].sort_unstable();
        }
        (Set::Sparse(&self.listed[..len]), len as u32)
    }

    pub fn clear(&mut self) {
        if self.has_unlisted {
            self.bits.fill(0);
        } else {
            for &member in &self.listed[..self.len] {
                self.bits[member as usize / 64] = 0;
            }
        }
        (self.len, self.has_unlisted) = (0, false);
    }
}

/// Bits win once they take no more than four times the room of a list, or fit one vector.
#[inline]
fn is_dense(len: usize, words: usize) -> bool {
    words <= 4 || 2 * len >= words
}

struct Entry {
    signature: Signature,
    start: usize,
    len: u32,
}

/// Sets over the states of one automaton.
pub struct Store {
    words: usize,
    entries: Vec<Entry>,
    sparse: Vec<u32>,
    dense: Vec<u64>,
    /// Each set beside half of its hash, so that growing the table reads no set.
    table: HashTable<(u32, SetId)>,
}

impl Store {
    pub fn new(states: u32) -> Self {
        let words = bits::words_for(states);
        Self { words, entries: Vec::new(), sparse: Vec::new(), dense: Vec::new(), table: HashTable::new() }
    }

    /// A store for members with no bound, which come as lists and stay lists.
    pub fn of_lists() -> Self {
        Self { words: usize::MAX, ..Self::new(0) }
    }

    /// Takes the set out of `draft`.
    pub fn intern(&mut self, draft: &mut Draft) -> SetId {
        let (set, len) = draft.settle();
        let id = self.find_or_push(set, len);
        draft.clear();
        id
    }

    /// For a store [of lists](Self::of_lists). The members must ascend.
    pub fn intern_list(&mut self, members: &[u32]) -> SetId {
        self.find_or_push(Set::Sparse(members), members.len() as u32)
    }

    #[inline]
    fn find_or_push(&mut self, set: Set, len: u32) -> SetId {
        let hash = FxBuildHasher.hash_one(set) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let known = self.table.find(spread(hash), |&(other, id)| other == hash && self.get(id) == set);
        if let Some(&(_, id)) = known {
            return id;
        }
        let id = self.push(set, len);
        self.table.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
        id
    }

    fn push(&mut self, set: Set, len: u32) -> SetId {
        let start = match set {
            Set::Sparse(members) => append(&mut self.sparse, members),
            Set::Dense(words) => append(&mut self.dense, words),
        };
        self.entries.push(Entry { signature: set.signature(), start, len });
        SetId(self.entries.len() as u32 - 1)
    }

    #[inline]
    pub fn get(&self, id: SetId) -> Set<'_> {
        let Entry { start, len, .. } = self.entries[id.index()];
        if is_dense(len as usize, self.words) {
            Set::Dense(&self.dense[start..][..self.words])
        } else {
            Set::Sparse(&self.sparse[start..][..len as usize])
        }
    }

    /// The number of members of a set.
    #[inline]
    pub fn len(&self, id: SetId) -> u32 {
        self.entries[id.index()].len
    }

    #[inline]
    pub fn signature(&self, id: SetId) -> Signature {
        self.entries[id.index()].signature
    }

    /// The steps that one pass over a stored set is worth.
    #[inline]
    pub fn cost(&self, id: SetId) -> u64 {
        1 + (self.len(id) as usize).min(self.words) as u64 / 4
    }
}

fn append<T: Copy>(arena: &mut Vec<T>, items: &[T]) -> usize {
    arena.extend_from_slice(items);
    arena.len() - items.len()
}
