//! The cubic baseline for word equalities: a *reconstruction*.
//!
//! André et al. compare their Proposition 11 with a cubic method for deterministic graphs, by Buneman
//! and others, which they only cite. This is a plain method with that bound, and may differ from it.
//! It keeps a deterministic graph as a table of nodes by labels, and scans all of it for each merge.
//! Every merge follows from the equalities, and the final graph meets them all. With N symbols and
//! labels A, time is O(|A| N²), which is cubic only if the alphabet grows, and space O(|A| N).

use hardlab_problems::constraints::{Constraint, PathImplication, as_word};
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::{Kind, Problem, ProblemExt, Result, ensure};

use super::{evidence, merging};
use crate::toolkit::Word;
use crate::{Meter, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "a reconstruction of the cubic method that André et al. 2004 cite as their [7]",
    step: "a symbol read, or an entry of the table scanned",
    precondition,
    ..Solver::new(
        "cubic-baseline",
        "A reconstruction: merges nodes of a deterministic graph, and scans its whole table each time",
        &[Kind::PathImplication],
        |problem, meter| solve(problem.get()?, meter),
    )
};

const ROOT: u32 = 0;

fn precondition(problem: &Problem) -> Result<()> {
    merging::require_word_equalities(problem)?;
    let question: &PathImplication = problem.get()?;
    let alphabet = question.alphabet();
    let is_word = |side| as_word(side, &alphabet).is_some();
    ensure!(question.goal.sides().into_iter().all(is_word), "a side of the goal is no word");
    Ok(())
}

/// For each node its row of targets, which is empty once the node is merged into another.
struct Table {
    rows: Vec<Vec<Option<u32>>>,
    labels: usize,
}

fn solve(question: &PathImplication, meter: &mut Meter) -> Solved {
    let alphabet = &question.alphabet();
    let word = |side| as_word(side, alphabet).unwrap_or_default();
    let [left, right] = question.goal.sides().map(word);
    let equalities = question.constraints.iter().map(|Constraint(left, _, right)| (word(left), word(right)));
    let mut pending: Vec<(Word, Word)> = equalities.flat_map(|(u, v)| [(u.clone(), v.clone()), (v, u)]).collect();
    let labels = alphabet.symbols.len() as usize;
    let mut table = Table { rows: vec![vec![None; labels]], labels };
    table.spell(&left, meter)?;
    let mut index = 0;
    while let Some((from, to)) = pending.get(index) {
        let Some(end) = table.follow(from, meter)? else {
            index += 1;
            continue;
        };
        let other = table.spell(to, meter)?;
        table.merge(end, other, meter)?;
        pending.swap_remove(index);
        index = 0;
    }
    if table.follow(&left, meter)? == table.follow(&right, meter)? {
        return Ok(evidence::yes(question, alphabet, meter));
    }
    let edges = Some(table.edges()).filter(|edges| edges.len() <= evidence::MAX_EDGES);
    Ok(evidence::no(alphabet, edges, Some(&left)))
}

impl Table {
    fn follow(&self, word: &[u32], meter: &mut Meter) -> Result<Option<u32>, Stop> {
        meter.add(1 + word.len() as u64)?;
        Ok(word.iter().try_fold(ROOT, |node, &label| self.rows[node as usize][label as usize]))
    }

    /// Adds nodes until the word can be read, and returns its end.
    fn spell(&mut self, word: &[u32], meter: &mut Meter) -> Result<u32, Stop> {
        meter.add(word.len() as u64)?;
        let mut node = ROOT;
        for &label in word {
            let fresh = self.rows.len() as u32;
            node = *self.rows[node as usize][label as usize].get_or_insert(fresh);
            if node == fresh {
                OUTPUT.check("the table of nodes by labels", product([fresh.into(), self.labels as u64]))?;
                meter.add(self.labels as u64)?;
                self.rows.push(vec![None; self.labels]);
            }
        }
        Ok(node)
    }

    /// The older node is kept, and so the root always is.
    fn merge(&mut self, first: u32, second: u32, meter: &mut Meter) -> Result<(), Stop> {
        let mut queue = vec![[first, second]];
        while let Some([first, second]) = queue.pop() {
            let (kept, lost) = (first.min(second), first.max(second));
            if kept == lost {
                continue;
            }
            meter.add((self.rows.iter().map(Vec::len).sum::<usize>() + self.rows.len() + queue.len()) as u64)?;
            let mentions = self.rows.iter_mut().flatten().flatten().chain(queue.iter_mut().flatten());
            for node in mentions.filter(|node| **node == lost) {
                *node = kept;
            }
            for (label, target) in std::mem::take(&mut self.rows[lost as usize]).into_iter().enumerate() {
                if let Some(target) = target {
                    queue.push([*self.rows[kept as usize][label].get_or_insert(target), target]);
                }
            }
        }
        Ok(())
    }

    fn edges(&self) -> Vec<(u32, u32, u32)> {
        let mut edges = Vec::new();
        for (node, row) in (0..).zip(&self.rows) {
            edges.extend((0..).zip(row).filter_map(|(label, target)| Some((node, label, (*target)?))));
        }
        edges
    }
}
