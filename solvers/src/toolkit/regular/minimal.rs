//! Minimal deterministic automata, numbered so that equal languages give equal values.

use hardlab_problems::automata::Nfa;
use hardlab_problems::grouped;

use super::{Found, build, is_deterministic, size, successors};
use crate::toolkit::breadth_first::Tree;
use crate::toolkit::partition::Partition;
use crate::{Meter, Stop};

/// The minimal deterministic automaton if that takes linear work, and else the automaton itself.
/// So a construction that is polynomial on NFAs stays polynomial.
pub fn tidy(nfa: Nfa, meter: &mut Meter) -> Result<Nfa, Stop> {
    let budget = 8 * size(&nfa) + 2000;
    tidy_within(nfa, budget, meter)
}

/// Like [`tidy`], with a budget for the total size of the subsets.
pub fn tidy_within(nfa: Nfa, budget: u64, meter: &mut Meter) -> Result<Nfa, Stop> {
    if nfa.states() == 0 {
        Ok(nfa)
    } else if is_deterministic(&nfa) {
        minimise(&nfa, meter)
    } else {
        determinise(&nfa, budget, meter)?.map_or(Ok(nfa), |dfa| minimise(&dfa, meter))
    }
}

fn determinise(nfa: &Nfa, mut budget: u64, meter: &mut Meter) -> Found<Nfa> {
    let mut subsets = Tree::new([nfa.initial.clone()]);
    let (mut is_final, mut transitions) = (Vec::new(), Vec::new());
    while let Some((state, subset)) = subsets.visit() {
        is_final.push(nfa.any_final(subset));
        for (letter, next) in successors(nfa, subset) {
            meter.add(2 + next.len() as u64)?;
            let Some(left) = budget.checked_sub(next.len() as u64) else { return Ok(None) };
            budget = left;
            transitions.push((state, letter, subsets.reach(next, ())));
        }
    }
    Ok(Some(build(vec![0], is_final, &transitions)))
}

/// Hopcroft's refinement. Transitions may be missing, so every first block serves as a splitter.
fn minimise(dfa: &Nfa, meter: &mut Meter) -> Result<Nfa, Stop> {
    let (incoming, mut blocks) = (dfa.edges.reversed(), Partition::new(dfa.states()));
    split(&mut blocks, dfa.finals());
    let (mut splitter, mut edges) = (0, Vec::new());
    while splitter < blocks.len() {
        edges.clear();
        edges.extend(blocks.members(splitter).iter().flat_map(|&state| incoming.from(state)).copied());
        edges.sort_unstable_by_key(|&(letter, _): &(u32, u32)| letter);
        meter.add(1 + edges.len() as u64)?;
        for (_, sources) in grouped(&edges) {
            split(&mut blocks, sources);
        }
        splitter += 1;
    }
    // The blocks in breadth-first order. Any member stands for its block.
    let mut order = Tree::new([blocks.block(dfa.initial[0])]);
    let (mut is_final, mut transitions) = (Vec::new(), Vec::new());
    while let Some((source, &block)) = order.visit() {
        let member = blocks.members(block)[0];
        is_final.push(dfa.is_final[member as usize]);
        for &(letter, target) in dfa.edges.from(member) {
            transitions.push((source, letter, order.reach(blocks.block(target), ())));
        }
    }
    meter.add(size(dfa))?;
    Ok(build(vec![0], is_final, &transitions))
}

fn split(blocks: &mut Partition, chosen: impl Iterator<Item = u32>) {
    chosen.for_each(|state| _ = blocks.mark(state));
    blocks.split_marked();
}
