//! Post's correspondence problem by breadth-first search over overhangs.
//!
//! A partial match is known by the letters that one side is ahead. The answer is no if only finitely
//! many overhangs arise, or if one side can only gain. Time and space grow with the overhangs kept.

use hardlab_problems::queries::{Match, Pcp};
use hardlab_problems::{Kind, ProblemExt};

use crate::toolkit::breadth_first::Tree;
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    source: "Post 1946",
    step: "a letter of an overhang",
    shortest: true,
    ..Solver::new(
        "pcp-overhangs",
        "Searches the overhangs of partial matches, shortest match first; may give up",
        &[Kind::Pcp],
        |problem, meter| solve(problem.get()?, meter),
    )
};

/// The search need not end, and keeps every overhang. So memory runs out before time does.
const MAX_BYTES: usize = 200_000_000;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Overhang {
    upper_ahead: bool,
    /// The bytes by which that side is ahead. UTF-8 keeps different words different.
    rest: Box<[u8]>,
}

fn solve(question: &Pcp, meter: &mut Meter) -> Solved {
    let pairs = &question.pairs;
    if pairs.iter().all(|(upper, lower)| upper.len() > lower.len()) || pairs.iter().all(|(u, l)| u.len() < l.len()) {
        return Ok(Outcome::new(false));
    }
    let (mut seen, mut bytes) = (Tree::new([Overhang::default()]), 0);
    while let Some((number, overhang)) = seen.visit() {
        let overhang = overhang.clone();
        for (index, (upper, lower)) in pairs.iter().enumerate() {
            meter.step()?;
            let Some(next) = extend(&overhang, upper.as_bytes(), lower.as_bytes()) else { continue };
            if next.rest.is_empty() {
                let indices = [seen.steps(number), vec![index]].concat();
                return Ok(Outcome::certified(true, Match { indices }));
            }
            meter.add(next.rest.len() as u64)?;
            bytes += 80 + next.rest.len();
            seen.reach(next, index);
        }
        if bytes > MAX_BYTES {
            let done = number + 1;
            return Err(Stop::because(format!("the problem is undecidable, and {done} overhangs led to no match")));
        }
    }
    Ok(Outcome::new(false))
}

/// The overhang after one more pair, if the sides still agree.
fn extend(Overhang { upper_ahead, rest }: &Overhang, upper: &[u8], lower: &[u8]) -> Option<Overhang> {
    let (added, behind) = if *upper_ahead { (upper, lower) } else { (lower, upper) };
    let ahead = rest.iter().chain(added);
    if ahead.clone().zip(behind).any(|(first, second)| first != second) {
        return None;
    }
    Some(match behind.get(rest.len() + added.len()..) {
        Some(overtaken) => Overhang { upper_ahead: !upper_ahead, rest: overtaken.into() },
        None => Overhang { upper_ahead: *upper_ahead, rest: ahead.skip(behind.len()).copied().collect() },
    })
}
