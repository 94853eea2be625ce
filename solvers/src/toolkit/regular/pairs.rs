//! A breadth-first search tree over pairs of states.
//!
//! It is `breadth_first::Tree` with another index. A product that fills much of its table is slow to hash,
//! as nearly every look-up misses the cache. So past a share of all pairs, a plain table takes over.

use rustc_hash::FxHashMap;

/// A state of the host and one of the guest.
pub type Pair = (u32, u32);

/// The table takes over once it has at most this many entries for each pair reached. It is then
/// about as large as the hash map and the tree.
const ENTRIES_FOR_A_PAIR: usize = 8;

pub struct Pairs {
    /// Each pair, with its parent's number and the letter from there. A start is its own parent.
    reached: Vec<(Pair, u32, u32)>,
    visited: u32,
    /// The number of each pair plus one, or 0. One of the two is empty.
    hashed: FxHashMap<Pair, u32>,
    table: Vec<u32>,
    host_states: usize,
    all: usize,
}

impl Pairs {
    pub fn new(host_states: u32, guest_states: u32, starts: impl Iterator<Item = Pair>) -> Self {
        let (host_states, (reached, visited, hashed, table)) = (host_states as usize, Default::default());
        let all = host_states.saturating_mul(guest_states as usize);
        let mut pairs = Self { reached, visited, hashed, table, host_states, all };
        starts.for_each(|start| _ = pairs.reach(start, 0));
        pairs
    }

    /// Makes the next pair the current one, and gives it with its number.
    pub fn visit(&mut self) -> Option<(u32, Pair)> {
        let &(pair, ..) = self.reached.get(self.visited as usize)?;
        self.visited += 1;
        Some((self.visited - 1, pair))
    }

    /// The number of a pair that a letter leads to from the current one. Before any visit, it is a start.
    #[inline]
    pub fn reach(&mut self, pair: Pair, letter: u32) -> u32 {
        if self.table.is_empty() && self.all <= ENTRIES_FOR_A_PAIR * self.reached.len() {
            self.change_to_table();
        }
        let (new, place) = (self.reached.len() as u32, self.place(pair));
        let entry = if self.table.is_empty() { self.hashed.entry(pair).or_insert(0) } else { &mut self.table[place] };
        if *entry == 0 {
            *entry = new + 1;
            self.reached.push((pair, self.visited.checked_sub(1).unwrap_or(new), letter));
        }
        *entry - 1
    }

    /// The host is entered at many states and the guest at few, so the pairs of one level tend to share
    /// the guest's state. They lie side by side.
    fn place(&self, (host, guest): Pair) -> usize {
        guest as usize * self.host_states + host as usize
    }

    #[cold]
    fn change_to_table(&mut self) {
        let mut table = vec![0; self.all];
        for (pair, entry) in self.states().zip(1..) {
            table[self.place(pair)] = entry;
        }
        (self.table, self.hashed) = (table, FxHashMap::default());
    }

    /// By their numbers.
    pub fn states(&self) -> impl Iterator<Item = Pair> {
        self.reached.iter().map(|&(pair, ..)| pair)
    }

    /// A shortest way to a pair: its start, and each letter with the pair after it.
    pub fn path(&self, mut number: u32) -> (Pair, Vec<(u32, Pair)>) {
        let mut steps = Vec::new();
        loop {
            let (pair, parent, letter) = self.reached[number as usize];
            if parent == number {
                steps.reverse();
                return (pair, steps);
            }
            steps.push((letter, pair));
            number = parent;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::toolkit::breadth_first::Tree;

    proptest::proptest! {
        #[test]
        fn it_is_the_general_tree(moves in proptest::collection::vec(((0..6u32, 0..5u32), 0..3u32), 0..40)) {
            let starts = [(0, 0), (2, 1), (0, 0)];
            let (mut own, mut general) = (Pairs::new(6, 5, starts.into_iter()), Tree::new(starts));
            for round in moves.chunks(3) {
                assert_eq!(own.visit(), general.visit().map(|(number, &pair)| (number, pair)));
                for &(pair, letter) in round {
                    assert_eq!(own.reach(pair, letter), general.reach(pair, letter));
                }
            }
            for number in 0..general.len() {
                let (&start, steps) = general.path(number);
                assert_eq!(own.path(number), (start, steps.into_iter().map(|(&letter, &pair)| (letter, pair)).collect()));
            }
        }
    }
}
