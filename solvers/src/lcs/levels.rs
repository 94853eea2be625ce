//! The search that beam search and dominant points share.
//!
//! A *point* is a tuple of positions, one in each word, just past the leftmost embedding of some
//! common subsequence. Level d holds the points of subsequences of d letters. A method differs
//! only in which points of a level it keeps.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::search::Search;
use crate::{Meter, Stop};

const NONE: u32 = u32::MAX;
/// Bounds on memory, in entries: 400 MB of successors, 130 MB of either kind of pair tables, 400 MB a level.
const MAX_SUCCESSORS: usize = 100_000_000;
const MAX_PAIR_CELLS: usize = 64_000_000;
const MAX_LEVEL: usize = 100_000_000;

/// What is worked out once for a set of words.
pub(super) struct Tables {
    alphabet_size: usize,
    pub lengths: Vec<u32>,
    /// For each word, position and letter: just past that letter's next occurrence.
    next: Vec<Vec<u32>>,
    /// For each word and the one after it, as far as memory allows: the LCS of all their suffixes.
    pairs: Vec<Vec<u16>>,
    /// The same for each word and the shortest, if a length is asked for. A word that cannot hold the
    /// rest of that one then ends a point at once, where its neighbours may notice only near their ends.
    with_shortest: Vec<Vec<u16>>,
    shortest: usize,
}

impl Tables {
    pub fn new(search: &Search, meter: &mut Meter) -> Result<Self, Stop> {
        let (words, alphabet_size) = (&search.words, search.alphabet_size());
        let successors = words.iter().map(|word| word.len() + 1).sum::<usize>().saturating_mul(alphabet_size);
        if successors > MAX_SUCCESSORS {
            return Err(Stop::because(format!(
                "the table of next letters would have more than {MAX_SUCCESSORS} entries"
            )));
        }
        meter.add(successors as u64 / 8)?;
        let next = words.iter().map(|word| next_occurrences(word, alphabet_size)).collect();
        let neighbours = words.iter().zip(words.iter().cycle().skip(1));
        let pairs = suffix_tables(neighbours.take(if words.len() == 2 { 1 } else { words.len() }), meter)?;
        // Of three words or fewer, any two are neighbours.
        let wanted = if search.goal.is_some() && words.len() > 3 { words.len() } else { 0 };
        let shortest = (0..words.len()).min_by_key(|&word| words[word].len()).unwrap_or(0);
        let with_shortest = suffix_tables(words.iter().take(wanted).map(|word| (word, &words[shortest])), meter)?;
        let lengths = words.iter().map(|word| word.len() as u32).collect();
        Ok(Self { alphabet_size, lengths, next, pairs, with_shortest, shortest })
    }

    /// For each pair with a table, the LCS of what is left of its two words.
    pub fn pair_bounds<'a>(&'a self, point: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        self.pairs.iter().enumerate().map(|(first, table)| {
            let second = if first + 1 == point.len() { 0 } else { first + 1 };
            table[point[first] as usize * (self.lengths[second] as usize + 1) + point[second] as usize].into()
        })
    }

    /// The letters left in each word.
    pub fn remaining<'a>(&'a self, point: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        self.lengths.iter().zip(point).map(|(length, position)| length - position)
    }

    /// No subsequence goes on from `point` for more letters than this.
    pub fn upper_bound(&self, point: &[u32]) -> usize {
        let (width, position) = (self.lengths[self.shortest] as usize + 1, point[self.shortest] as usize);
        let beside_shortest =
            self.with_shortest.iter().zip(point).map(|(table, &own)| table[own as usize * width + position]);
        self.pair_bounds(point).chain(beside_shortest.map(u32::from)).chain(self.remaining(point)).min().unwrap_or(0)
            as usize
    }
}

/// The tables of as many pairs as memory allows.
fn suffix_tables<'a>(
    pairs: impl Iterator<Item = (&'a Vec<u32>, &'a Vec<u32>)>,
    meter: &mut Meter,
) -> Result<Vec<Vec<u16>>, Stop> {
    let (mut tables, mut cells) = (Vec::new(), 0);
    for (first, second) in pairs {
        let size = (first.len() + 1) * (second.len() + 1);
        cells += size;
        if cells > MAX_PAIR_CELLS {
            break;
        }
        meter.add(size as u64 / 8)?;
        tables.push(suffix_table(first, second));
    }
    Ok(tables)
}

fn next_occurrences(word: &[u32], alphabet_size: usize) -> Vec<u32> {
    let mut next = vec![NONE; (word.len() + 1) * alphabet_size];
    for (position, &letter) in word.iter().enumerate().rev() {
        let row = position * alphabet_size;
        next.copy_within(row + alphabet_size..row + 2 * alphabet_size, row);
        next[row + letter as usize] = position as u32 + 1;
    }
    next
}

fn suffix_table(first: &[u32], second: &[u32]) -> Vec<u16> {
    let width = second.len() + 1;
    let mut table = vec![0u16; (first.len() + 1) * width];
    for (i, letter) in first.iter().enumerate().rev() {
        let (row, below) = table[i * width..].split_at_mut(width);
        let mut value = 0;
        for (j, other) in second.iter().enumerate().rev() {
            value = (below[j + 1] + u16::from(letter == other)).max(below[j]).max(value);
            row[j] = value;
        }
    }
    table
}

/// Distinct points, in one array.
pub(super) struct Level {
    dimensions: usize,
    positions: Vec<u32>,
}

impl Level {
    pub fn len(&self) -> usize {
        self.positions.len() / self.dimensions
    }

    pub fn point(&self, index: u32) -> &[u32] {
        &self.positions[index as usize * self.dimensions..][..self.dimensions]
    }

    pub fn points(&self) -> impl Iterator<Item = &[u32]> {
        self.positions.chunks_exact(self.dimensions)
    }
}

/// The points one letter on that can still go `needed` letters further, each with the index of
/// its parent and its letter.
fn expand(level: &Level, tables: &Tables, needed: usize, meter: &mut Meter) -> Result<(Level, Vec<(u32, u32)>), Stop> {
    let mut children = Level { dimensions: level.dimensions, positions: Vec::new() };
    let (mut origins, mut seen) = (Vec::new(), HashTable::<u32>::with_capacity(2 * level.len()));
    let mut child = vec![0; level.dimensions];
    for (parent, point) in (0..).zip(level.points()) {
        meter.add((tables.alphabet_size * level.dimensions) as u64)?;
        for letter in 0..tables.alphabet_size {
            let mut is_missing = false;
            for ((position, next), &from) in child.iter_mut().zip(&tables.next).zip(point) {
                *position = next[from as usize * tables.alphabet_size + letter];
                is_missing |= *position == NONE;
            }
            if is_missing || tables.upper_bound(&child) < needed {
                continue;
            }
            let hash = FxBuildHasher.hash_one(&child[..]);
            // A point is too short to be worth a call of `memcmp`.
            if seen.find(hash, |&index| children.point(index).iter().eq(&child)).is_none() {
                children.positions.extend(&child);
                seen.insert_unique(hash, origins.len() as u32, |&index| FxBuildHasher.hash_one(children.point(index)));
                origins.push((parent, letter as u32));
            }
        }
        if children.positions.len() + 4 * origins.len() > MAX_LEVEL {
            return Err(Stop::because("a level of the search has outgrown its 400 MB"));
        }
    }
    Ok((children, origins))
}

/// Searches level by level for a subsequence of the wanted length, and offers the longest that it
/// reaches. `keep` picks the points of a level that go on, by index.
pub(super) fn climb(
    search: &mut Search,
    tables: &Tables,
    meter: &mut Meter,
    mut keep: impl FnMut(&Level, &mut Meter) -> Result<Vec<u32>, Stop>,
) -> Result<(), Stop> {
    let dimensions = search.words.len();
    let mut level = Level { dimensions, positions: vec![0; dimensions] };
    let (mut history, mut stored): (Vec<Vec<(u32, u32)>>, usize) = (Vec::new(), 0);
    while Some(history.len()) != search.goal {
        let (children, origins) = expand(&level, tables, search.wanted().saturating_sub(history.len() + 1), meter)?;
        if origins.is_empty() {
            break;
        }
        let kept = keep(&children, meter)?;
        stored += 2 * kept.len();
        if stored > MAX_LEVEL {
            return Err(Stop::because("the history of the search has outgrown its 400 MB"));
        }
        level.positions.clear();
        for &index in &kept {
            level.positions.extend(children.point(index));
        }
        history.push(kept.iter().map(|&index| origins[index as usize]).collect());
    }
    let mut index = 0;
    let mut subsequence = Vec::new();
    for origins in history.iter().rev() {
        let (parent, letter) = origins[index];
        subsequence.push(letter);
        index = parent as usize;
    }
    subsequence.reverse();
    search.offer(subsequence);
    Ok(())
}
