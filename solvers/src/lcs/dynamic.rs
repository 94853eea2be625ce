//! LCS by the textbook table, with one cell for each tuple of positions.
//!
//! Time O(k nᵏ) and space O(nᵏ) for k words of n letters (Wagner and Fischer 1974, for k = 2).

use hardlab_problems::{Kind, ProblemExt};

use super::search::Search;
use crate::{Meter, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "Wagner and Fischer 1974",
    step: "a cell of the table",
    ..Solver::new(
        "lcs-dynamic",
        "Fills the table of all tuples of positions; O(k n^k)",
        &[Kind::Lcs],
        |problem, meter| Search::run(problem.get()?, meter, fill),
    )
};

/// Two bytes each. Two or more words with this many cells have no subsequence past `u16::MAX`.
const MAX_CELLS: usize = 800_000_000;

fn fill(search: &mut Search, meter: &mut Meter) -> Result<(), Stop> {
    let words = &search.words;
    if let [only] = &words[..] {
        search.offer_longest(only.clone());
        return Ok(());
    }
    let (mut strides, mut cells) = (Vec::new(), 1usize);
    for word in words {
        strides.push(cells);
        let grown = cells.checked_mul(word.len() + 1).filter(|&cells| cells <= MAX_CELLS);
        cells = grown.ok_or_else(|| Stop::because(format!("the table would have more than {MAX_CELLS} cells")))?;
    }
    let diagonal: usize = strides.iter().sum();
    // The letter that all prefixes of these lengths end in.
    let common = |lengths: &[usize]| {
        let letter = words[0][lengths[0] - 1];
        words.iter().zip(lengths).all(|(word, length)| word[length - 1] == letter).then_some(letter)
    };

    let mut table: Vec<u16> = Vec::new();
    let mut lengths = vec![0; words.len()];
    for cell in 0..cells {
        meter.step()?;
        table.push(match lengths.contains(&0) {
            true => 0,
            false if common(&lengths).is_some() => table[cell - diagonal] + 1,
            false => strides.iter().map(|stride| table[cell - stride]).max().unwrap_or(0),
        });
        for (length, word) in lengths.iter_mut().zip(words) {
            *length = if *length == word.len() { 0 } else { *length + 1 };
            if *length > 0 {
                break;
            }
        }
    }

    let (mut cell, mut subsequence) = (cells - 1, Vec::new());
    while table[cell] > 0 {
        let lengths: Vec<usize> =
            strides.iter().zip(words).map(|(stride, word)| cell / stride % (word.len() + 1)).collect();
        let shorter = strides.iter().find(|&stride| table[cell - stride] == table[cell]);
        if shorter.is_none() {
            subsequence.extend(common(&lengths));
        }
        cell -= shorter.unwrap_or(&diagonal);
    }
    subsequence.reverse();
    search.offer_longest(subsequence);
    Ok(())
}
