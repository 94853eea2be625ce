//! LCS of two words, one machine word of the table at a time.
//!
//! The row recurrence of Crochemore, Iliopoulos, Pinzon and Reid (2001): a zero bit marks a column
//! where the table's value goes up. Time O(mn / 64). The table is cut into square tiles, and only
//! their borders are kept, mn / 16384 bytes; the way back works out again the tiles that it crosses.

use hardlab_problems::lcs::Lcs;
use hardlab_problems::{Kind, ProblemExt, ensure};

use super::search::Search;
use super::strip::{Strip, WIDTH, advance};
use crate::{Meter, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "Crochemore et al. 2001",
    step: "a row of up to 4096 columns",
    precondition: |problem| {
        let count = problem.get::<Lcs>()?.words.len();
        ensure!(count == 2, "it takes exactly two words, not {count}");
        Ok(())
    },
    ..Solver::new(
        "lcs-bit-parallel",
        "Two words, with the table's rows as bit vectors; O(mn / 64)",
        &[Kind::Lcs],
        |problem, meter| {
            Search::run(problem.get()?, meter, |search, meter| {
                search.offer_longest(longest(&search.words[0], &search.words[1], search.alphabet_size(), meter)?);
                Ok(())
            })
        },
    )
};

/// The columns of one strip by letter. Only its own letters get a mask, so that any alphabet fits.
struct Masks {
    masks: Vec<Strip>,
    slot_of: Vec<u16>,
}

impl Masks {
    fn new(columns: &[u32], alphabet_size: usize) -> Self {
        let (mut masks, mut slot_of) = (vec![Strip::ZEROS], vec![0; alphabet_size]);
        for (column, &letter) in columns.iter().enumerate() {
            let slot = &mut slot_of[letter as usize];
            if *slot == 0 {
                *slot = masks.len() as u16;
                masks.push(Strip::ZEROS);
            }
            masks[usize::from(*slot)].set(column);
        }
        Self { masks, slot_of }
    }

    fn advance(&self, v: &mut Strip, rows: &[u32], carries: u64) -> u64 {
        let mut slots = [0; 64];
        for (slot, &letter) in slots.iter_mut().zip(rows) {
            *slot = self.slot_of[letter as usize];
        }
        advance(v, &self.masks, &slots[..rows.len()], carries)
    }
}

/// What is kept of one strip: the carries that enter each row, and the row above each tile.
struct Borders {
    carries: Vec<u64>,
    tops: Vec<Strip>,
}

/// A longest common subsequence of two words.
pub(super) fn longest(
    columns: &[u32],
    rows: &[u32],
    alphabet_size: usize,
    meter: &mut Meter,
) -> Result<Vec<u32>, Stop> {
    let mut strips = Vec::new();
    let mut carries = vec![0; rows.len().div_ceil(64)];
    for strip in columns.chunks(WIDTH) {
        let masks = Masks::new(strip, alphabet_size);
        let mut borders = Borders { carries: carries.clone(), tops: Vec::new() };
        let mut v = Strip::ONES;
        for (tile, carries) in rows.chunks(WIDTH).zip(carries.chunks_mut(WIDTH / 64)) {
            meter.add(tile.len() as u64)?;
            borders.tops.push(v);
            for (group, carries) in tile.chunks(64).zip(carries) {
                *carries = masks.advance(&mut v, group, *carries);
            }
        }
        strips.push(borders);
    }

    let (mut row, mut column) = (rows.len(), columns.len());
    let (mut subsequence, mut tile) = (Vec::new(), Vec::new());
    while row > 0 && column > 0 {
        let (top, left) = ((row - 1) / WIDTH * WIDTH, (column - 1) / WIDTH * WIDTH);
        meter.add((row - top) as u64)?;
        let (borders, masks) = (&strips[left / WIDTH], Masks::new(&columns[left..column], alphabet_size));
        let mut v = borders.tops[top / WIDTH];
        tile.clear();
        for row in top..row {
            masks.advance(&mut v, &rows[row..=row], borders.carries[row / 64] >> (row % 64));
            tile.push(v);
        }
        while row > top && column > left {
            if rows[row - 1] == columns[column - 1] {
                (row, column) = (row - 1, column - 1);
                subsequence.push(rows[row]);
            } else if tile[row - 1 - top].get(column - 1 - left) {
                column -= 1;
            } else {
                row -= 1;
            }
        }
    }
    subsequence.reverse();
    Ok(subsequence)
}
