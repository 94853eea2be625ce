//! The paper's route: Zig= at a pair of nodes as the inclusion of two automata (Section 4.1).
//!
//! A word spells a path, then `=` or `≠`, then a second path. One automaton holds the words that
//! the challenger can pose, the other those that the defender can copy. They have O(n d) and
//! O(n² d) states for d values; a bound multiplies the first. The inclusion test is exponential.

use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;
use hardlab_problems::{Adjacency, Problem};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::BOTH;
use super::antichains::Relation;
use super::fixpoint::{self, Pairs};
use super::game::{Challenge, Game, Step};
use crate::automata::counterexample;
use crate::toolkit::breadth_first::Tree;
use crate::toolkit::numbers::number_in;
use crate::{Meter, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "Abriola et al. 2018, Section 4.1",
    step: "a transition built, or a step of the inclusion test",
    core: Some("fixpoint over pairs"),
    ..Solver::new(
        "path-automata",
        "Tests each pair of nodes by an inclusion of two automata over pairs of paths",
        BOTH,
        solve,
    )
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Letter {
    Step(Step),
    /// `=` if the flag is set, else `≠`.
    Compare(bool),
}

type Letters = IndexSet<Letter, FxBuildHasher>;

/// On the second path: how its end must compare, and the value at the end of the first.
type Memory = Option<(bool, u32)>;

fn solve(problem: &Problem, meter: &mut Meter) -> Solved {
    let game = Game::new(problem)?;
    fixpoint::solve(&game, game.stages(), meter, |pairs, (x, y), bound, meter| {
        let mut letters = Letters::default();
        let posed = posed(&game, x, bound, &mut letters, meter)?;
        let copied = copied(&game, pairs, (x, y), bound, &mut letters, meter)?;
        let word = counterexample(&posed, &copied, None, meter)?;
        Ok(word.map(|word| decode(word.iter().map(|&letter| letters[letter as usize]))))
    })
}

/// A lone path is accepted too, which gives the rule Zig that bound 0 needs.
fn accepts(game: &Game, memory: Memory, node: u32) -> bool {
    memory.is_none_or(|(equal, value)| (game.graph.value(node) == value) == equal)
}

/// A state is a node, the steps taken under a bound, and the memory.
fn posed(game: &Game, x: u32, bound: Option<u64>, letters: &mut Letters, meter: &mut Meter) -> Result<Nfa, Stop> {
    explore((x, 0, None), letters, meter, |(node, length, memory): (u32, u64, Memory), moves| {
        if bound.is_none_or(|bound| length < bound.max(1)) {
            let longer = length + u64::from(bound.is_some());
            moves.extend(
                game.edges()
                    .from(node)
                    .iter()
                    .map(|&step @ (_, target)| (Letter::Step(step), (target, longer, memory))),
            );
        }
        if memory.is_none() && bound != Some(0) {
            let value = game.graph.value(node);
            moves.extend([true, false].map(|equal| (Letter::Compare(equal), (x, 0, Some((equal, value))))));
        }
        accepts(game, memory, node)
    })
}

/// A state is a node of the challenger, one of the defender, and the memory. The steps are counted
/// only under a small bound, where that leaves most of the graphs out.
fn copied(
    game: &Game,
    pairs: &Pairs,
    start: (u32, u32),
    bound: Option<u64>,
    letters: &mut Letters,
    meter: &mut Meter,
) -> Result<Nfa, Stop> {
    let counted = bound.filter(|&bound| bound <= 3);
    explore((start, 0, None), letters, meter, |((x, y), length, memory): ((u32, u32), u64, Memory), moves| {
        let longer = length + u64::from(counted.is_some());
        if counted.is_none_or(|bound| length < bound.max(1)) {
            for &step @ (label, target) in game.edges().from(x) {
                let replies = game.edges().targets(y, label).filter(|&reply| pairs.holds(target, reply));
                moves.extend(replies.map(|reply| (Letter::Step(step), ((target, reply), longer, memory))));
            }
        }
        if memory.is_none() && bound != Some(0) {
            let value = game.graph.value(y);
            moves.extend([true, false].map(|equal| (Letter::Compare(equal), (start, 0, Some((equal, value))))));
        }
        accepts(game, memory, y)
    })
}

/// Builds the reachable states. `expand` lists a state's moves and says whether it is final.
fn explore<S: Copy + Eq + std::hash::Hash>(
    initial: S,
    letters: &mut Letters,
    meter: &mut Meter,
    expand: impl Fn(S, &mut Vec<(Letter, S)>) -> bool,
) -> Result<Nfa, Stop> {
    let mut states = Tree::new([initial]);
    let (mut is_final, mut transitions, mut moves) = (Vec::new(), Vec::new(), Vec::new());
    while let Some((source, &state)) = states.visit() {
        is_final.push(expand(state, &mut moves));
        meter.add(1 + moves.len() as u64)?;
        for (letter, target) in moves.drain(..) {
            transitions.push((source, number_in(letters, letter), states.reach(target, ())));
        }
        OUTPUT.check("the automaton of paths", transitions.len() as u64)?;
    }
    Ok(Nfa::new(vec![0], is_final, Adjacency::new(states.len(), transitions.iter().copied())))
}

fn decode(word: impl Iterator<Item = Letter>) -> Challenge {
    let (mut first, mut path) = (None, Vec::new());
    for letter in word {
        match letter {
            Letter::Step(step) => path.push(step),
            Letter::Compare(_) => first = Some(std::mem::take(&mut path)),
        }
    }
    match first {
        Some(first) => Challenge::Pair(first, path),
        None => Challenge::Path(path),
    }
}
