//! Joins each maximal run of a letter into one letter, where variables have given off runs of unknown length.
//!
//! A run's length is linear in the unknowns, and only matters through which runs are equally long.
//! Making more runs of one kind equal keeps every solution, so only the maximal ways are cases.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::Algebra;
use super::cases::{Case, Choices, Run, emptied};
use super::linear::{Row, value};
use super::node::{Node, UNSEEN};
use crate::toolkit::numbers::ascending;
use crate::words::equations::Token;
use crate::{Meter, Stop};

/// A token, or a run of a letter with its length.
enum Piece {
    Other(Token),
    Block(u32, Row),
}

/// A run that a variable gives off at one end.
struct Given {
    variable: usize,
    end: usize,
    run: Run,
}

/// The runs that are given off, by their letters. Each has one unknown among those of its letter.
struct Unknowns {
    runs: BTreeMap<u32, Vec<Given>>,
}

impl Unknowns {
    fn new(cases: &[Case], letters: &[u32]) -> Self {
        let mut runs: BTreeMap<u32, Vec<Given>> = letters.iter().map(|&letter| (letter, Vec::new())).collect();
        for (variable, case) in cases.iter().enumerate() {
            for (end, run) in case.runs.into_iter().enumerate().filter_map(|(end, run)| Some((end, run?))) {
                runs.entry(run.letter).or_default().push(Given { variable, end, run });
            }
        }
        Self { runs }
    }

    /// The length of the run at one end of a variable.
    fn length(&self, variable: usize, end: usize, run: Run) -> Row {
        let is_own = |given: &Given| (given.variable, given.end) == (variable, end);
        let coefficients = self.runs[&run.letter].iter().map(|given| if is_own(given) { run.times.period } else { 0 });
        coefficients.chain([run.times.least]).map(i64::from).collect()
    }

    /// A side with the cases substituted, and neighbouring runs of one letter added up.
    fn gather(&self, side: &[Token], cases: &[Case]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut push = |piece: Piece| match (pieces.last_mut(), piece) {
            (Some(Piece::Block(last, sum)), Piece::Block(letter, row)) if *last == letter => {
                for (sum, added) in sum.iter_mut().zip(row) {
                    *sum += added;
                }
            }
            (_, piece) => pieces.push(piece),
        };
        for &token in side {
            match token {
                Token::Letter(letter) => push(match self.runs.get(&letter) {
                    Some(runs) => Piece::Block(letter, runs.iter().map(|_| 0).chain([1]).collect()),
                    None => Piece::Other(token),
                }),
                Token::Variable(variable) => {
                    let Case { runs, rest } = &cases[variable as usize];
                    let block = |end: usize| {
                        runs[end].map(|run| Piece::Block(run.letter, self.length(variable as usize, end, run)))
                    };
                    [block(0), rest.is_some().then_some(Piece::Other(token)), block(1)]
                        .into_iter()
                        .flatten()
                        .for_each(&mut push);
                }
            }
        }
        pieces
    }
}

pub(super) fn join(
    node: &Node,
    cases: &[Case],
    letters: &[u32],
    algebra: &mut Algebra,
    meter: &mut Meter,
) -> Result<Vec<Node>, Stop> {
    let unknowns = Unknowns::new(cases, letters);
    let gather = |side: &Vec<Token>| unknowns.gather(side, cases);
    let equations: Vec<[Vec<Piece>; 2]> = node.equations.iter().map(|sides| sides.each_ref().map(gather)).collect();
    // For each letter, the lengths of its blocks with their kinds, and then the values of its unknowns.
    let mut lengths = vec![BTreeMap::new(); letters.len()];
    let place = |letter: u32| letters.partition_point(|&other| other < letter);
    let mut size = 0;
    for piece in equations.iter().flatten().flatten() {
        size += 1;
        if let Piece::Block(letter, row) = piece {
            let least = row[row.len() - 1] as u64;
            lengths[place(*letter)].insert(row, algebra.monoid.power(node.kinds[*letter as usize], least));
        }
    }
    let mut points = Vec::new();
    for (letter, lengths) in letters.iter().zip(&lengths) {
        points.push(algebra.naturals.coincidences(lengths, unknowns.runs[letter].len(), meter)?);
    }

    let mut children = Vec::new();
    for points in Choices::new(points) {
        meter.add(4 * size)?;
        let (mut child, mut made) = (emptied(node, cases), IndexMap::<(u32, u64), u32>::new());
        let length = |letter: u32, row: &Row| value(row, &points[place(letter)]).unsigned_abs();
        let mut token = |piece: &Piece| match *piece {
            Piece::Other(token) => token,
            Piece::Block(letter, ref row) => {
                let (old, times) = (letter as usize, length(letter, row));
                Token::Letter(*made.entry((letter, times)).or_insert_with(|| {
                    child.add_letter(algebra.monoid.power(node.kinds[old], times), node.spellings[old].repeated(times))
                }))
            }
        };
        let sides = equations.iter().map(|sides| sides.each_ref().map(|side| side.iter().map(&mut token).collect()));
        child.equations = sides.collect();
        for &Given { variable, end, run } in unknowns.runs.values().flatten() {
            let times = length(run.letter, &unknowns.length(variable, end, run));
            child.give_off(variable, end, &node.spellings[run.letter as usize].repeated(times));
        }
        for ends in child.variables.iter_mut().flatten().flat_map(|variable| &mut variable.ends) {
            // A run at the end of a variable becomes a block that is shown, or some other letter.
            let blocks =
                made.iter().filter(|((letter, _), _)| ends.binary_search(letter).is_ok()).map(|(_, &block)| block);
            let others = ends.iter().map(|&letter| if unknowns.runs.contains_key(&letter) { UNSEEN } else { letter });
            *ends = ascending(others.chain(blocks));
        }
        children.push(child);
        hardlab_problems::limits::OUTPUT.check("the cases of one step", 8 * size * children.len() as u64)?;
    }
    Ok(children)
}
