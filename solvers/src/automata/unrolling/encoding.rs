//! The formula "the smaller automaton accepts a word that the bigger one does not".
//!
//! A variable says that a symbol is read at a position, or that the word ends there. Several may
//! be true at once: that only helps the bigger automaton, so any run through them is a counterexample.
//!
//! Three things keep the formula close to the structure of the instance:
//! - A state is reached when one of a list of variables is true. A move that every symbol makes
//!   hands the list on, and costs no clause.
//! - A move into a state that accepts all that can follow is a *conflict* of two variables.
//! - Variables that have the same conflicts share them, through one new variable.

use hardlab_problems::{Adjacency, grouped};
use std::collections::BTreeMap;

use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::layers::{Accepts, Layer, unroll};
use crate::automata::comparison::Side;
use crate::{Cnf, Meter, Stop};

/// A longer list of causes is replaced by one variable.
const MAX_CAUSES: usize = 64;

/// Variables of which any one makes the bigger automaton reach a state.
type Causes = Vec<i32>;

/// The variables of one layer.
struct Position {
    /// For each symbol of the layer, that it is read here.
    reads: Vec<i32>,
    ends: i32,
    /// For each state of the smaller automaton in the layer, that its run is there.
    visits: Vec<i32>,
}

/// A way for the run of the smaller automaton to go on from a visit.
struct Choice {
    chosen: i32,
    next_visit: i32,
    /// The variables of the symbols that make this move, and those symbols.
    symbols: Vec<(i32, u32)>,
}

pub struct Encoding {
    cnf: Cnf,
    truth: i32,
    starts: Vec<i32>,
    /// For each visit, the variable that ends the word if it may end there, and the ways on.
    runs: BTreeMap<i32, (Option<i32>, Vec<Choice>)>,
    conflicts: Vec<(i32, i32)>,
    size: u64,
}

impl Encoding {
    pub fn new(smaller: &Side, bigger: &Side, length: u64, meter: &mut Meter) -> Result<Self, Stop> {
        let layers = unroll(smaller, bigger, length, meter)?;
        let (mut cnf, steps_before) = (Cnf::default(), meter.steps());
        let truth = cnf.variable();
        cnf.clause([truth]);
        let variables = |layer: &Layer| Position {
            reads: cnf.variables(layer.symbols.len()),
            ends: cnf.variable(),
            visits: cnf.variables(layer.smaller.len()),
        };
        let positions: Vec<Position> = layers.iter().map(variables).collect();
        let starts = positions.first().map_or(Vec::new(), |first| first.visits.clone());
        cnf.clause(starts.iter().copied());
        let mut encoding = Self { cnf, truth, starts, runs: BTreeMap::new(), conflicts: Vec::new(), size: 0 };
        encoding.require_run(&smaller.forward, &layers, &positions, meter)?;
        encoding.forbid_runs(&bigger.forward, &layers, &positions, meter)?;
        encoding.share_conflicts();
        encoding.cnf.charge(meter)?;
        encoding.size = meter.steps() - steps_before;
        Ok(encoding)
    }

    /// Roughly what a conflict of CaDiCaL costs, in the steps of the searches over sets.
    pub fn steps_per_conflict(&self) -> u64 {
        1000 + self.size / 32
    }

    /// A counterexample, if there is one. After a cut-off it can go on with what it has learnt.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<Option<Vec<u32>>, Stop> {
        if !self.cnf.solve_weighted(self.steps_per_conflict(), meter)? {
            return Ok(None);
        }
        self.word().map(Some).ok_or_else(|| Stop::because("the model of the SAT encoding holds no run"))
    }

    fn word(&self) -> Option<Vec<u32>> {
        let (mut word, mut visit) = (Vec::new(), *self.starts.iter().find(|&&visit| self.cnf.holds(visit))?);
        loop {
            let (ends, choices) = &self.runs[&visit];
            if ends.is_some_and(|ends| self.cnf.holds(ends)) {
                return Some(word);
            }
            let choice = choices.iter().find(|choice| self.cnf.holds(choice.chosen))?;
            let &(_, symbol) = choice.symbols.iter().find(|&&(reads, _)| self.cnf.holds(reads))?;
            word.push(symbol);
            visit = choice.next_visit;
        }
    }

    /// From each state that it visits, the smaller automaton accepts or moves on.
    fn require_run(
        &mut self,
        nfa: &Nfa,
        layers: &[Layer],
        positions: &[Position],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for (index, (layer, position)) in layers.iter().zip(positions).enumerate() {
            let next_visit =
                |state| Some(positions.get(index + 1)?.visits[layers[index + 1].smaller.binary_search(state).ok()?]);
            let reads = |symbol| Some(position.reads[layer.symbols.binary_search(symbol).ok()?]);
            for (&state, &visit) in layer.smaller.iter().zip(&position.visits) {
                let mut moves: BTreeMap<i32, Vec<(i32, u32)>> = BTreeMap::new();
                for (symbol, target) in nfa.edges.from(state) {
                    if let (Some(next_visit), Some(reads)) = (next_visit(target), reads(symbol)) {
                        moves.entry(next_visit).or_default().push((reads, *symbol));
                    }
                }
                let choices: Vec<Choice> =
                    moves.into_iter().map(|(next, symbols)| self.choice(next, symbols)).collect();
                let ends = nfa.is_final[state as usize].then_some(position.ends);
                self.cnf.clause(choices.iter().map(|choice| choice.chosen).chain(ends).chain([-visit]));
                self.runs.insert(visit, (ends, choices));
                self.cnf.charge(meter)?;
            }
        }
        Ok(())
    }

    fn choice(&mut self, next_visit: i32, symbols: Vec<(i32, u32)>) -> Choice {
        let chosen = self.cnf.variable();
        self.cnf.clause([-chosen, next_visit]);
        self.cnf.clause(symbols.iter().map(|&(reads, _)| reads).chain([-chosen]));
        Choice { chosen, next_visit, symbols }
    }

    /// No state that the bigger automaton reaches accepts.
    fn forbid_runs(
        &mut self,
        nfa: &Nfa,
        layers: &[Layer],
        positions: &[Position],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut reached: BTreeMap<u32, Causes> = nfa.initial.iter().map(|&state| (state, vec![self.truth])).collect();
        for (index, (layer, position)) in layers.iter().zip(positions).enumerate() {
            let mut next = Arrivals::default();
            for (state, mut causes) in reached {
                causes.sort_unstable();
                causes.dedup();
                if layer.can_end && nfa.is_final[state as usize] {
                    self.add_conflicts(&mut causes, &[position.ends]);
                }
                let symbols = layer.symbols.iter().zip(&position.reads);
                let mut moves: Vec<(u32, i32)> = symbols
                    .flat_map(|(&symbol, &reads)| nfa.edges.targets(state, symbol).map(move |target| (target, reads)))
                    .collect();
                moves.sort_unstable();
                for (target, reads) in grouped(&moves) {
                    let reads: Vec<i32> = reads.collect();
                    match layers[index + 1].accepts(target) {
                        Accepts::NoWord => {}
                        Accepts::EveryWord => self.add_conflicts(&mut causes, &reads),
                        Accepts::SomeWords if reads == position.reads => self.hand_on(&mut causes, target, &mut next),
                        Accepts::SomeWords => self.guard(&mut causes, &reads, target, &mut next),
                    }
                }
                OUTPUT.check("the SAT encoding", 2 * self.conflicts.len() as u64)?;
                meter.add(1 + (layer.symbols.len() + moves.len()) as u64 / 8)?;
                self.cnf.charge(meter)?;
            }
            reached = next.causes;
        }
        Ok(())
    }

    /// A move on every symbol. Past the end of the word this claims too much, but no conflict applies there.
    fn hand_on(&mut self, causes: &mut Causes, target: u32, next: &mut Arrivals) {
        if causes.len() > MAX_CAUSES {
            self.merge(causes);
        }
        next.causes.entry(target).or_default().extend(&*causes);
    }

    /// A move on some of the symbols.
    fn guard(&mut self, causes: &mut Causes, reads: &[i32], target: u32, next: &mut Arrivals) {
        let arrivals = next.causes.entry(target).or_default();
        if causes.contains(&self.truth) {
            return arrivals.extend(reads);
        }
        let source = self.merge(causes);
        let gate = *next.gates.entry(target).or_insert_with(|| self.cnf.variable());
        arrivals.push(gate);
        for reads in reads {
            self.cnf.clause([-source, -reads, gate]);
        }
    }

    fn add_conflicts(&mut self, causes: &mut Causes, others: &[i32]) {
        if causes.len() * others.len() > 4 * MAX_CAUSES {
            self.merge(causes);
        }
        self.conflicts.extend(causes.iter().flat_map(|&cause| others.iter().map(move |&other| (cause, other))));
    }

    /// Replaces the causes by one variable that each of them implies.
    fn merge(&mut self, causes: &mut Causes) -> i32 {
        if causes.len() > 1 {
            let any = self.cnf.variable();
            for cause in causes.drain(..) {
                self.cnf.clause([-cause, any]);
            }
            causes.push(any);
        }
        causes[0]
    }

    fn share_conflicts(&mut self) {
        let conflicts = std::mem::take(&mut self.conflicts);
        let both_ways = conflicts.iter().flat_map(|&(a, b)| [(a as u32, b as u32, 0), (b as u32, a as u32, 0)]);
        let count = both_ways.clone().map(|(variable, ..)| variable + 1).max().unwrap_or(0);
        let rivals = Adjacency::new(count, both_ways);
        let mut classes: IndexMap<_, Causes, FxBuildHasher> = IndexMap::default();
        for variable in (0..count).filter(|&variable| !rivals.from(variable).is_empty()) {
            classes.entry(rivals.from(variable)).or_default().push(variable as i32);
        }
        let mut shared = vec![0; count as usize];
        for members in classes.values() {
            let any = self.merge(&mut members.clone());
            for &member in members {
                shared[member as usize] = any;
            }
        }
        let mut clauses: Vec<_> = conflicts.iter().map(|&(a, b)| (shared[a as usize], shared[b as usize])).collect();
        for (a, b) in &mut clauses {
            (*a, *b) = ((*a).min(*b), (*a).max(*b));
        }
        clauses.sort_unstable();
        clauses.dedup();
        for (a, b) in clauses {
            self.cnf.clause([-a, -b]);
        }
    }
}

/// How the states of the next layer are reached.
#[derive(Default)]
struct Arrivals {
    causes: BTreeMap<u32, Causes>,
    /// For a state, the variable that stands for all moves into it that depend on the symbol.
    gates: BTreeMap<u32, i32>,
}
