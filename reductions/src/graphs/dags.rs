//! Acyclic automata into one-way (bi)simulation of data DAGs (Proposition 20).
//!
//! The graphs of Theorem 9 are unrolled into layers by the distance from the source, which one
//! word makes the same in both. The paper uses the distance to the sink, which it does not.
//! Time and space are linear in the output.

use hardlab_problems::graphs::Graph;
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::{Error, Kind, Names, Problem, Result, ensure};
use rustc_hash::FxHashMap;

use super::gadget::{Gadget, pair, problem, require_dags};
use super::one_way;
use super::source::{Automata, Normal, SINK, SOURCE};
use crate::{Fault, Reduction, Witnesses};

pub(super) static SIMULATION: Reduction = Reduction {
    name: "inclusion-to-dag-simulation",
    description: "The graphs of inclusion-to-simulation, unrolled into one layer for each letter of the longest word",
    source: "Abriola et al. 2018, Proposition 20 (repaired)",
    from: Kind::NfaInclusion,
    to: Kind::Simulation,
    flips: false,
    precondition: "both automata are acyclic, or there is a max_length",
    growth: "O(k (t + n s)) for words of k letters, t transitions, n states and s symbols",
    size_bound: |source| Layers::of(&Automata::of(source)?).map(|layers| layers.size_bound()),
    build,
    shape: Some(require_dags),
    witnesses: Witnesses::Back(Automata::carry),
    counterexamples: &[r#"{"problem":"nfa-inclusion",
        "left":{"initial":["q"],"final":["f"],"transitions":[["q","a","p"],["p","a","f"],["p","a","r"],["r","a","f"]]},
        "right":{"initial":["q"],"final":["f"],"transitions":[["q","a","p"],["p","a","f"],["q","a","r"],["r","a","p"]]}}"#],
    fault: None,
};

pub(super) static BISIMULATION: Reduction = Reduction {
    name: "equivalence-to-dag-bisimulation",
    from: Kind::NfaEquivalence,
    to: Kind::Bisimulation,
    counterexamples: &[r#"{"problem":"nfa-equivalence","left":"a (a | a a)","right":"(a | a a) a"}"#],
    ..SIMULATION
};

const SUMMARY: &str = "one word may pass states at different distances from the sink, so equal languages can give a no";

pub(super) static SIMULATION_AS_PRINTED: Reduction = Reduction {
    name: "inclusion-to-dag-simulation-as-printed",
    description: "The graphs of inclusion-to-simulation, with u replaced by a chain that follows the distance to the sink",
    source: "Abriola et al. 2018, Proposition 20",
    precondition: "both automata are acyclic, and there is no max_length",
    growth: "O(t + n² s) for t transitions, n states and s symbols",
    size_bound: |source| Printed::of(&Automata::of(source)?).map(|printed| printed.size_bound()),
    build: build_as_printed,
    fault: Some(Fault { repaired: SIMULATION.name, summary: SUMMARY }),
    ..SIMULATION
};

pub(super) static BISIMULATION_AS_PRINTED: Reduction = Reduction {
    name: "equivalence-to-dag-bisimulation-as-printed",
    from: Kind::NfaEquivalence,
    to: Kind::Bisimulation,
    counterexamples: BISIMULATION.counterexamples,
    fault: Some(Fault { repaired: BISIMULATION.name, summary: SUMMARY }),
    ..SIMULATION_AS_PRINTED
};

struct Layers {
    symbols: Names,
    sides: [Normal; 2],
    /// The length of the longest word that counts, without its marker.
    count: u64,
}

impl Layers {
    fn of(automata: &Automata) -> Result<Self> {
        let (symbols, sides) = automata.marked();
        let [left, right] = sides.each_ref().map(|side| Some(side.heights()?[SOURCE as usize].saturating_sub(1)));
        let longest = left.zip(right).map(|(left, right)| u64::from(left.max(right)));
        let count = longest.into_iter().chain(automata.max_length).min();
        let count = count.ok_or_else(|| Error::new("an automaton has a cycle, and there is no max_length"))?;
        Ok(Self { symbols, sides, count })
    }

    fn size_bound(&self) -> u64 {
        product([self.count.saturating_add(1), one_way::size_bound(&self.symbols, &self.sides)])
    }

    /// Only what the source reaches is built, so the limit is checked layer by layer.
    fn graph(&self, Normal(edges): &Normal) -> Result<Graph> {
        let letters: Vec<u32> = self.symbols.ids().collect();
        OUTPUT.check("the pair of graphs", product([self.count, 6, letters.len() as u64]))?;
        let mut gadget = Gadget::new(&self.symbols);
        let [q, f, v, w] = [("q", 1), ("f", 1), ("v", 3), ("w", 4)].map(|(name, value)| gadget.node(name, value));
        // The states of a layer with their nodes, and all of its nodes.
        let (mut states, mut nodes) = (vec![(SOURCE, q)], vec![q]);
        let mut size = 0;
        for layer in 1..=self.count + 1 {
            size += states.iter().map(|state| edges.from(state.0).len()).sum::<usize>();
            size += 3 * nodes.len() * letters.len();
            OUTPUT.check("a graph", size as u64)?;
            let (is_open, mut next, mut numbers) = (layer <= self.count, Vec::new(), FxHashMap::default());
            for (state, node) in states {
                for &(symbol, target) in edges.from(state).iter().filter(|edge| is_open || edge.1 == SINK) {
                    let add = || {
                        next.push((target, gadget.node(&format!("p{}-{layer}", target - 2), 2)));
                        next[next.len() - 1].1
                    };
                    let target = if target == SINK { f } else { *numbers.entry(target).or_insert_with(add) };
                    gadget.edge(node, symbol, target);
                }
            }
            let u = is_open.then(|| gadget.node(&format!("u-{layer}"), 2));
            gadget.join(&nodes, &letters, u.as_slice());
            if layer > 1 {
                gadget.join(&nodes, &letters, &[v, w]);
            }
            nodes = next.iter().map(|state| state.1).chain(u).collect();
            states = next;
        }
        Ok(gadget.finish())
    }
}

fn build(source: &Problem) -> Result<Problem> {
    let automata = Automata::of(source)?;
    let layers = Layers::of(&automata)?;
    let [left, right] = &layers.sides;
    Ok(problem(pair([layers.graph(left)?, layers.graph(right)?]), automata.symmetric))
}

struct Printed {
    symbols: Names,
    sides: [Normal; 2],
    /// The length of the chain: the larger number of states.
    chain: u64,
}

impl Printed {
    /// The paper has no end marker, so one is added only to save the empty word.
    fn of(automata: &Automata) -> Result<Self> {
        ensure!(automata.max_length.is_none(), "there is a max_length");
        let (symbols, sides) = if automata.sides.iter().any(|nfa| nfa.accepts(&[])) {
            automata.marked()
        } else {
            (automata.symbols.clone(), automata.sides.each_ref().map(Normal::unmarked))
        };
        ensure!(sides.iter().all(|side| side.heights().is_some()), "an automaton has a cycle");
        Ok(Self { symbols, chain: sides[0].states().max(sides[1].states()), sides })
    }

    fn size_bound(&self) -> u64 {
        let chains = product([4, self.chain + 2, self.chain, u64::from(self.symbols.len()) + 1]);
        chains.saturating_add(one_way::size_bound(&self.symbols, &self.sides))
    }

    fn graph(&self, automaton: &Normal) -> Graph {
        let letters: Vec<u32> = self.symbols.ids().collect();
        let mut gadget = Gadget::new(&self.symbols);
        let states = one_way::add_automaton(&mut gadget, automaton);
        let sinks = [gadget.node("v", 3), gadget.node("w", 4)];
        let chain: Vec<u32> = (1..=self.chain).map(|height| gadget.node(&format!("u{height}"), 2)).collect();
        gadget.join(&states[..1], &letters, &chain[chain.len() - 1..]);
        gadget.join(&[&states[2..], &chain].concat(), &letters, &sinks);
        let heights = states.iter().zip(automaton.heights().unwrap_or_default()).chain(chain.iter().zip(1..));
        for (&node, height) in heights {
            gadget.join(&[node], &letters, &chain[..height.saturating_sub(1) as usize]);
        }
        gadget.finish()
    }
}

fn build_as_printed(source: &Problem) -> Result<Problem> {
    let automata = Automata::of(source)?;
    let printed = Printed::of(&automata)?;
    OUTPUT.check("the pair of graphs", printed.size_bound())?;
    Ok(problem(pair(printed.sides.each_ref().map(|side| printed.graph(side))), automata.symmetric))
}
