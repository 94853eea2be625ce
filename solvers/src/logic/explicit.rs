//! Type elimination with every lawful type listed, and sets of them as bit sets.
//!
//! With N types and m bits, one ranking takes O(m² N²) bit operations, and each layer N bits.

use fixedbitset::FixedBitSet;
use hardlab_problems::Problem;
use hardlab_problems::logic::closure::{Closure, Formula, Gate, Type};
use hardlab_problems::logic::{Move, Theory};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::sets::{Operator, TypeSets};
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "Marx 2003, Theorems 1 and 2 (repaired)",
    step: "four gates evaluated, or an operation on 512 types",
    core: Some("elimination of types"),
    ..Solver::new("type-elimination", "Lists all types and eliminates on bit sets; 2^O(n²)", super::MODAL_PROBLEMS, run)
};

/// A ranking is quadratic in the types, so more would not end in any case.
const MOST_TYPES: usize = 1 << 21;
/// One bit for each gate and type: 512 MiB.
const MOST_VALUES: usize = 1 << 32;

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let (theory, answer) = Theory::of(problem)?;
    let sets = BitSets::new(Closure::new(&theory)?, meter)?;
    Ok(Outcome::if_found(answer, super::elimination::find_model(&sets, meter)?))
}

pub(super) struct BitSets {
    closure: Closure,
    pub types: IndexSet<Type, FxBuildHasher>,
    gates: Vec<FixedBitSet>,
}

impl BitSets {
    /// Lists the lawful types by backtracking over the bits, false first.
    pub fn new(closure: Closure, meter: &mut Meter) -> Result<Self, Stop> {
        let (mut types, mut gates) = (IndexSet::default(), vec![FixedBitSet::new(); closure.gates.len()]);
        let (mut chosen, mut values) = (Vec::new(), vec![None; closure.gates.len()]);
        loop {
            meter.add(1 + values.len() as u64 / 4)?;
            let is_lawful = evaluate(&closure, &chosen, &mut values);
            if is_lawful && chosen.len() < closure.bits.len() {
                chosen.push(false);
                continue;
            }
            if is_lawful {
                if types.len() >= MOST_TYPES.min(MOST_VALUES / gates.len()) {
                    return Err(Stop::because(format!("there are over {} types, too many to list", types.len())));
                }
                for (gate, _) in gates.iter_mut().zip(&values).filter(|(_, value)| **value == Some(true)) {
                    gate.grow_and_insert(types.len());
                }
                let mut bits = Type::with_capacity(chosen.len());
                bits.extend((0..chosen.len()).filter(|&bit| chosen[bit]));
                types.insert(bits);
            }
            let Some(last_false) = chosen.iter().rposition(|&value| !value) else { break };
            chosen.truncate(last_false);
            chosen.push(true);
        }
        for gate in &mut gates {
            gate.grow(types.len());
        }
        Ok(Self { closure, types, gates })
    }

    pub fn holds(&self, member: usize, formula: Formula) -> bool {
        self.gates[formula.gate()][member] != formula.is_negated()
    }

    fn charge(&self, operations: usize, meter: &mut Meter) -> Result<(), Stop> {
        meter.add((operations * (1 + self.types.len() / 512)) as u64)
    }
}

/// Evaluates the gates as far as the first bits decide them, and tells whether the laws may still hold.
fn evaluate(closure: &Closure, chosen: &[bool], values: &mut [Option<bool>]) -> bool {
    let value =
        |values: &[Option<bool>], formula: Formula| values[formula.gate()].map(|own| own != formula.is_negated());
    for &gate in &closure.order {
        values[gate] = match &closure.gates[gate] {
            Gate::Bit(bit) => chosen.get(*bit).copied(),
            Gate::And(parts) if parts.iter().any(|&part| value(values, part) == Some(false)) => Some(false),
            Gate::And(parts) => parts.iter().all(|&part| value(values, part).is_some()).then_some(true),
        };
    }
    closure.laws.iter().all(|&law| value(values, law) != Some(false))
}

impl TypeSets for BitSets {
    type Set = FixedBitSet;

    fn closure(&self) -> &Closure {
        &self.closure
    }

    fn lawful(&self) -> &FixedBitSet {
        self.gate(Formula::TRUE.gate())
    }

    fn gate(&self, gate: usize) -> &FixedBitSet {
        &self.gates[gate]
    }

    fn empty(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.types.len())
    }

    fn is_empty(&self, set: &FixedBitSet) -> bool {
        set.is_clear()
    }

    fn weight(&self, set: &FixedBitSet) -> usize {
        set.count_ones(..)
    }

    fn contains(&self, set: &FixedBitSet, member: &Type) -> bool {
        self.types.get_index_of(member).is_some_and(|index| set[index])
    }

    fn pick(&self, set: &FixedBitSet) -> Option<Type> {
        set.minimum().map(|index| self.types[index].clone())
    }

    fn singleton(&self, member: &Type) -> FixedBitSet {
        let mut set = self.empty();
        set.extend(self.types.get_index_of(member));
        set
    }

    fn apply(
        &self,
        left: &FixedBitSet,
        operator: Operator,
        right: &FixedBitSet,
        meter: &mut Meter,
    ) -> Result<FixedBitSet, Stop> {
        self.charge(1, meter)?;
        let mut result = left.clone();
        match operator {
            Operator::And => result.intersect_with(right),
            Operator::Or => result.union_with(right),
            Operator::AndNot => result.difference_with(right),
        }
        Ok(result)
    }

    fn image(&self, step: Move, targets: &FixedBitSet, meter: &mut Meter) -> Result<FixedBitSet, Stop> {
        let clauses = self.closure.clauses(step);
        let (mut image, mut sources, mut seen) = (self.empty(), self.empty(), FxHashSet::default());
        for target in targets.ones() {
            meter.add(1 + clauses.len() as u64 / 4)?;
            // Targets that leave the same clauses open have the same neighbours.
            let mut open = FixedBitSet::with_capacity(clauses.len());
            for (clause, &(_, there)) in clauses.iter().enumerate() {
                open.set(clause, !self.holds(target, there));
            }
            if seen.contains(&open) {
                continue;
            }
            self.charge(open.count_ones(..), meter)?;
            sources.insert_range(..);
            for (needed, _) in open.ones().map(|clause| clauses[clause]) {
                let gate = self.gate(needed.gate());
                if needed.is_negated() { sources.difference_with(gate) } else { sources.intersect_with(gate) }
            }
            image.union_with(&sources);
            seen.insert(open);
        }
        Ok(image)
    }
}
