//! The SAT calls of IC3. Each cube gets a small formula of its own, over only the latches from
//! which a step can set one of its own: all others may as well be unset, and then break no lemma.

use hardlab_problems::grouped;
use rustc_hash::FxHashMap;

use super::system::{Cube, System};
use crate::toolkit::numbers::ascending;
use crate::toolkit::sets::bits;
use crate::{Cnf, Meter, Stop};

/// CaDiCaL's work, in steps that take about as long as those of the searches over sets.
const STEPS_TO_START: u64 = 6000;
const STEPS_PER_VARIABLE_AND_CALL: u64 = 12;
const STEPS_PER_CLAUSE: u64 = 40;
const STEPS_PER_CONFLICT: u64 = 1000;

/// Whether a step leads into a cube.
pub enum Entry {
    /// By this symbol, from this cube.
    From(u32, Cube),
    /// None leads even into this part of it, which is not initial either.
    Closed(Cube),
}

/// Some latches, which must respect the lemmas of a frame.
struct Latches<'a> {
    system: &'a System,
    frames: &'a [Vec<Cube>],
    cnf: Cnf,
    literals: FxHashMap<u32, i32>,
}

impl<'a> Latches<'a> {
    fn new(system: &'a System, frames: &'a [Vec<Cube>]) -> Self {
        Self { system, frames, cnf: Cnf::default(), literals: FxHashMap::default() }
    }

    /// CaDiCaL tries `true` first, and what nothing asks for should be left false.
    fn fresh(&mut self) -> i32 {
        -self.cnf.variable()
    }

    fn is_set(&mut self, latch: u32) -> i32 {
        *self.literals.entry(latch).or_insert_with(|| -self.cnf.variable())
    }

    /// Rules out a cube wherever `switch` holds, unless it has a latch that is not here.
    fn forbid(&mut self, cube: &[u32], switch: i32) {
        if cube.iter().all(|latch| self.literals.contains_key(latch)) {
            self.cnf.clause(cube.iter().map(|latch| -self.literals[latch]).chain([-switch]));
        }
    }

    /// For each frame from `lowest` on, a literal that turns on its lemmas and those of the later ones.
    fn switches(&mut self, lowest: usize, meter: &mut Meter) -> Result<Vec<i32>, Stop> {
        let present = bits::of(self.system.mirror.states(), self.literals.keys().copied());
        let mut switches: Vec<i32> = Vec::new();
        for lemmas in &self.frames[lowest..] {
            let switch = self.fresh();
            if let Some(earlier) = switches.last() {
                self.cnf.clause([-earlier, switch]);
            }
            switches.push(switch);
            let relevant = lemmas.iter().filter(|lemma| lemma.iter().all(|&latch| bits::contains(&present, latch)));
            relevant.for_each(|lemma| self.forbid(lemma, switch));
            meter.add(lemmas.len() as u64)?;
        }
        for latch in bits::members(&present).filter(|&latch| lowest == 0 && !self.system.is_initial(&[latch])) {
            self.forbid(&[latch], switches[0]);
        }
        meter.add(STEPS_TO_START)?;
        Ok(switches)
    }

    fn solve(&mut self, assumptions: &[i32], meter: &mut Meter) -> Result<bool, Stop> {
        let start = meter.steps();
        self.cnf.charge(meter)?;
        let (clauses, variables) = (meter.steps() - start, u64::from(self.cnf.variable_count()));
        let answer = self.cnf.solve(assumptions, meter)?;
        let conflicts = meter.steps() - start - clauses;
        meter.add(
            STEPS_PER_VARIABLE_AND_CALL * variables + STEPS_PER_CLAUSE * clauses + STEPS_PER_CONFLICT * conflicts,
        )?;
        Ok(answer)
    }

    fn holds(&self, latch: u32) -> bool {
        self.cnf.holds(self.literals[&latch])
    }
}

/// A cube in the last frame that ends well.
pub fn goal(system: &System, frames: &[Vec<Cube>], meter: &mut Meter) -> Result<Option<Cube>, Stop> {
    let mut latches = Latches::new(system, frames);
    for goal in system.goals() {
        let clause: Vec<i32> = goal.iter().map(|&latch| latches.is_set(latch)).collect();
        latches.cnf.clause(clause);
    }
    let switches = latches.switches(frames.len() - 1, meter)?;
    let is_met = latches.solve(&switches, meter)?;
    let chosen = system.goals().filter_map(|goal| goal.iter().copied().find(|&latch| latches.holds(latch)));
    Ok(is_met.then(|| ascending(chosen)))
}

/// One step into a cube or any part of it, within some frame or any later one.
pub struct Step<'a> {
    before: Latches<'a>,
    /// For each latch of the cube, a literal that can hold only if the step sets it.
    after: FxHashMap<u32, i32>,
    letters: Vec<i32>,
    /// For some sets of symbols, that the letter is among them.
    classes: FxHashMap<Vec<u32>, i32>,
    level: usize,
    switches: Vec<i32>,
}

impl<'a> Step<'a> {
    pub fn new(
        system: &'a System,
        frames: &'a [Vec<Cube>],
        cube: &[u32],
        level: usize,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut before = Latches::new(system, frames);
        let letters: Vec<i32> = (0..system.symbols).map(|_| before.fresh()).collect();
        before.cnf.at_most_one(&letters);
        before.cnf.clause(letters.iter().copied());
        let (after, classes, switches) = Default::default();
        let mut step = Self { before, after, letters, classes, level, switches };
        for &latch in cube {
            step.justify(latch);
        }
        step.switches = step.before.switches(level - 1, meter)?;
        Ok(step)
    }

    fn justify(&mut self, latch: u32) {
        let (system, after) = (self.before.system, self.before.fresh());
        self.after.insert(latch, after);
        let mut edges: Vec<(u32, u32)> =
            system.mirror.edges.from(latch).iter().map(|&(symbol, from)| (from, symbol)).collect();
        edges.sort_unstable();
        let mut ways = vec![-after];
        for (source, symbols) in grouped(&edges) {
            let (source, letter) = (self.before.is_set(source), self.class(symbols.collect()));
            if system.is_negated(latch) {
                self.before.cnf.clause([-after, -letter, source]);
            } else {
                let is_taken = self.before.fresh();
                self.before.cnf.clause([-is_taken, source]);
                self.before.cnf.clause([-is_taken, letter]);
                ways.push(is_taken);
            }
        }
        if !system.is_negated(latch) {
            self.before.cnf.clause(ways);
        }
    }

    fn class(&mut self, symbols: Vec<u32>) -> i32 {
        if let [symbol] = symbols[..] {
            return self.letters[symbol as usize];
        }
        *self.classes.entry(symbols).or_insert_with_key(|symbols| {
            let (class, letters) = (self.before.fresh(), symbols.iter().map(|&symbol| self.letters[symbol as usize]));
            letters.clone().for_each(|letter| self.before.cnf.clause([-letter, class]));
            self.before.cnf.clause(letters.chain([-class]));
            class
        })
    }

    /// Asks for a step into a cube that is not initial, from outside it and within the frame before `level`.
    pub fn entry(&mut self, cube: &[u32], level: usize, meter: &mut Meter) -> Result<Entry, Stop> {
        let is_outside = self.before.fresh();
        self.before.forbid(cube, is_outside);
        let mut assumptions = vec![self.switches[level - self.level], is_outside];
        assumptions.extend(cube.iter().map(|latch| self.after[latch]));
        Ok(if self.before.solve(&assumptions, meter)? { self.predecessor(cube) } else { self.core(cube) })
    }

    fn predecessor(&self, cube: &[u32]) -> Entry {
        let system = self.before.system;
        let symbol = self.letters.iter().position(|&letter| self.before.cnf.holds(letter)).unwrap_or(0) as u32;
        let mut needed = Vec::new();
        for &latch in cube {
            let mut sources = system.mirror.edges.targets(latch, symbol);
            if system.is_negated(latch) {
                needed.extend(sources);
            } else {
                needed.extend(sources.find(|&source| self.before.holds(source)));
            }
        }
        Entry::From(symbol, ascending(needed.into_iter()))
    }

    fn core(&self, cube: &[u32]) -> Entry {
        let system = self.before.system;
        let mut core: Cube =
            cube.iter().copied().filter(|latch| self.before.cnf.was_needed(self.after[latch])).collect();
        if system.is_initial(&core) {
            core.extend(cube.iter().find(|&&latch| !system.is_initial(&[latch])));
            core.sort_unstable();
        }
        Entry::Closed(core)
    }
}
