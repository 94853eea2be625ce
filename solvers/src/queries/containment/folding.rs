//! Containment of 2RPQs, by folding the right query onto each line that the left one spells.
//!
//! The result is that of Calvanese, De Giacomo, Lenzerini and Vardi (2000). It is enough to know,
//! at the line's last node, the right's states and its loops from that node back to itself. Time
//! and space 2^O(|right|²) |left|.

use hardlab_problems::automata::Nfa;
use hardlab_problems::queries::{Containment, Counterexample};
use hardlab_problems::{Adjacency, Kind, Names, ProblemExt};

use super::frontier::Frontier;
use super::inclusion::{automata, require_regular};
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub static SOLVER: Solver = Solver {
    source: "a result of Calvanese and others that Kostylev et al. 2014 recall in Section 5.2",
    step: "a pair of states of the right query",
    precondition: |problem| require_regular(problem, true),
    ..Solver::new(
        "two-way-folding",
        "Decides 2RPQs by the right query's loops at the end of each line of the left one",
        &[Kind::Containment],
        |problem, meter| solve(problem.get()?, meter),
    )
};

/// `(p, q)`: in state p at the last node, the right query can come back there in state q.
/// Where p is one past the last state, it stands for the query's start at the line's first node.
type Pair = (u32, u32);

fn solve(question: &Containment, meter: &mut Meter) -> Solved {
    let (alphabet, left, right) = automata(question, meter)?;
    let (count, origin) = (alphabet.range, right.states());
    let incoming = right.edges.reversed();
    // The key is a state of the left query, or `None` for all its initial ones.
    let mut frontier = Frontier::new(None, right.initial.iter().map(|&state| (origin, state)).collect());
    while let Some((state, pairs)) = frontier.advance() {
        let states = state.as_ref().map_or(&left.initial[..], std::slice::from_ref);
        if left.any_final(states) && !pairs.iter().any(|&(p, q)| p == origin && right.is_final[q as usize]) {
            return Ok(Outcome::certified(false, line(&frontier.trail(), &alphabet.symbols)));
        }
        for (letter, targets) in states.iter().flat_map(|&state| left.edges.by_label(state)) {
            let next = extend(&right, &incoming, &pairs, letter, (letter + count) % (2 * count), meter)?;
            for target in targets {
                frontier.offer(Some(target), next.clone(), letter, meter)?;
            }
        }
    }
    Ok(Outcome::new(true))
}

/// The pairs at a new last node, which `letter` leads to and `inverse` leads back from.
fn extend(
    right: &Nfa,
    incoming: &Adjacency,
    pairs: &[Pair],
    letter: u32,
    inverse: u32,
    meter: &mut Meter,
) -> Result<Vec<Pair>, Stop> {
    let origin = right.states();
    // One excursion: back along the edge, any loop there, and forth again.
    let mut excursions = Vec::new();
    for (p, q) in (0..origin).map(|state| (state, state)).chain(pairs.iter().copied()) {
        for end in right.edges.targets(q, letter) {
            if p == origin {
                excursions.push((origin, 0, end));
            } else {
                excursions.extend(incoming.targets(p, inverse).map(|start| (start, 0, end)));
            }
        }
    }
    meter.add((origin as usize + pairs.len() + excursions.len()) as u64)?;
    let excursions = Adjacency::new(origin + 1, excursions.into_iter());
    let (mut closed, mut last_source) = (Vec::new(), vec![u32::MAX; origin as usize + 1]);
    for source in 0..=origin {
        last_source[source as usize] = source;
        let (mut state, mut done) = (Some(source), closed.len());
        while let Some(from) = state {
            meter.add(excursions.from(from).len() as u64)?;
            for end in excursions.successors(from) {
                if last_source[end as usize] != source {
                    last_source[end as usize] = source;
                    closed.push((source, end));
                }
            }
            state = closed.get(done).map(|&(_, end)| end);
            done += 1;
        }
    }
    Ok(closed)
}

/// The line that spells `letters`, each step to a new node.
fn line(letters: &[&u32], labels: &Names) -> Counterexample {
    let edge = |(node, &&letter): (u32, &&u32)| match letter.checked_sub(labels.len()) {
        None => (node, &labels[letter], node + 1),
        Some(label) => (node + 1, &labels[label], node),
    };
    let last = letters.len() as u32;
    Counterexample::new(&vec![0; letters.len() + 1], (0..).zip(letters).map(edge), 0, last)
}
