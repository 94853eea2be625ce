//! Type elimination with sets of types as binary decision diagrams.
//!
//! The relation between a type and its neighbour is kept as a list of small diagrams, and each
//! variable is quantified after the last that mentions it.
//! The worst case is that of listing all types; regular sets of them take far less.

use std::cell::OnceCell;

use biodivine_lib_bdd::{Bdd, BddPointer, BddValuation, BddVariableSet, op_function};
use hardlab_problems::Problem;
use hardlab_problems::logic::closure::{Closure, Formula, Gate, Type};
use hardlab_problems::logic::{Move, Theory};

use super::sets::{Operator, TypeSets};
use crate::toolkit::bdd::{self, combine, primed, project, variable};
use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    source: "Marx 2003, Theorems 1 and 2 (repaired)",
    step: "a pair of BDD nodes combined",
    core: Some("elimination of types"),
    ..Solver::new(
        "bdd-elimination",
        "Eliminates types on binary decision diagrams; 2^O(n²)",
        super::MODAL_PROBLEMS,
        |problem, meter| solve(problem, |closure| closure, meter),
    )
};

/// Nodes up to which clauses are merged into one diagram. Larger ones save passes, but quantify variables later.
const CLUSTER_NODES: usize = 600;

/// `arrange` may give the bits another order, on which the size of the diagrams depends.
pub(super) fn solve(problem: &Problem, arrange: fn(Closure) -> Closure, meter: &mut Meter) -> Solved {
    let (theory, answer) = Theory::of(problem)?;
    let sets = Diagrams::new(arrange(Closure::new(&theory)?), meter)?;
    Ok(Outcome::if_found(answer, super::elimination::find_model(&sets, meter)?))
}

pub(super) struct Diagrams {
    closure: Closure,
    variables: BddVariableSet,
    gates: Vec<Bdd>,
    lawful: Bdd,
    relations: [OnceCell<Relation>; 4],
}

/// The clauses of one move.
struct Relation {
    clusters: Vec<Bdd>,
    /// For each bit of the neighbour, the last cluster that mentions it.
    last_use: Vec<usize>,
}

impl Diagrams {
    pub fn new(closure: Closure, meter: &mut Meter) -> Result<Self, Stop> {
        let variables = bdd::variables(closure.bits.len())?;
        let (gates, lawful) = (vec![variables.mk_true(); closure.gates.len()], variables.mk_true());
        let mut sets = Self { closure, variables, gates, lawful, relations: Default::default() };
        for &gate in &sets.closure.order {
            sets.gates[gate] = match &sets.closure.gates[gate] {
                Gate::Bit(bit) => sets.variables.mk_var(variable(*bit, false)),
                Gate::And(parts) => sets.conjunction(parts, meter)?,
            };
        }
        for &law in &sets.closure.laws {
            sets.lawful = sets.select(&sets.lawful, law, meter)?;
        }
        Ok(sets)
    }

    fn formula(&self, formula: Formula) -> Bdd {
        let gate = &self.gates[formula.gate()];
        if formula.is_negated() { gate.not() } else { gate.clone() }
    }

    /// By halves, so that a long list does not pass through one large diagram again and again.
    fn conjunction(&self, parts: &[Formula], meter: &mut Meter) -> Result<Bdd, Stop> {
        if parts.len() < 2 {
            return Ok(self.formula(parts.first().copied().unwrap_or(Formula::TRUE)));
        }
        let (first, second) = parts.split_at(parts.len() / 2);
        combine(&self.conjunction(first, meter)?, op_function::and, &self.conjunction(second, meter)?, meter)
    }

    fn relation(&self, step: Move, meter: &mut Meter) -> Result<&Relation, Stop> {
        if let Some(known) = self.relations[step as usize].get() {
            return Ok(known);
        }
        let (mut clusters, mut open) = (Vec::new(), self.variables.mk_true());
        for &(here, there) in self.closure.clauses(step) {
            let clause = combine(&self.formula(here), op_function::or, &primed(&self.formula(there))?, meter)?;
            let merged = combine(&open, op_function::and, &clause, meter)?;
            if merged.size() <= CLUSTER_NODES {
                open = merged;
            } else {
                clusters.push(std::mem::replace(&mut open, clause));
            }
        }
        clusters.push(open);
        let mut last_use = vec![0; self.closure.bits.len()];
        for (index, cluster) in clusters.iter().enumerate() {
            let variables = cluster.pointers().skip(2).map(|node| cluster.var_of(node).to_index());
            for variable in variables.filter(|variable| variable % 2 == 1) {
                last_use[variable / 2] = index;
            }
        }
        Ok(self.relations[step as usize].get_or_init(|| Relation { clusters, last_use }))
    }
}

impl TypeSets for Diagrams {
    type Set = Bdd;

    fn closure(&self) -> &Closure {
        &self.closure
    }

    fn lawful(&self) -> &Bdd {
        &self.lawful
    }

    fn gate(&self, gate: usize) -> &Bdd {
        &self.gates[gate]
    }

    fn empty(&self) -> Bdd {
        self.variables.mk_false()
    }

    fn is_empty(&self, set: &Bdd) -> bool {
        set.is_false()
    }

    fn weight(&self, set: &Bdd) -> usize {
        set.size()
    }

    fn contains(&self, set: &Bdd, member: &Type) -> bool {
        let mut node: BddPointer = set.root_pointer();
        while !node.is_terminal() {
            node = if member[set.var_of(node).to_index() / 2] { set.high_link_of(node) } else { set.low_link_of(node) };
        }
        node.is_one()
    }

    fn pick(&self, set: &Bdd) -> Option<Type> {
        let valuation: BddValuation = set.most_negative_valuation()?;
        let mut member = Type::with_capacity(self.closure.bits.len());
        member.extend((0..self.closure.bits.len()).filter(|&bit| valuation.value(variable(bit, false))));
        Some(member)
    }

    fn singleton(&self, member: &Type) -> Bdd {
        let literals: Vec<_> = (0..member.len()).map(|bit| (variable(bit, false), member[bit])).collect();
        self.variables.mk_true().select(&literals)
    }

    fn apply(&self, left: &Bdd, operator: Operator, right: &Bdd, meter: &mut Meter) -> Result<Bdd, Stop> {
        match operator {
            Operator::And | Operator::AndNot if left.is_false() => Ok(self.empty()),
            Operator::And => combine(left, op_function::and, right, meter),
            Operator::Or => combine(left, op_function::or, right, meter),
            Operator::AndNot => combine(left, op_function::and_not, right, meter),
        }
    }

    fn image(&self, step: Move, targets: &Bdd, meter: &mut Meter) -> Result<Bdd, Stop> {
        let Relation { clusters, last_use } = self.relation(step, meter)?;
        clusters.iter().enumerate().try_fold(primed(targets)?, |pairs, (index, cluster)| {
            project(&pairs, cluster, |bit| last_use[bit] == index, meter)
        })
    }
}
