//! The value of a monotone circuit, gate by gate. Time and space are linear.

use hardlab_problems::sat::{Connective, Gate, MonotoneCircuit, TrueGates};
use hardlab_problems::{Kind, ProblemExt};

use crate::{Meter, Outcome, Solved, Solver};

pub(super) static SOLVER: Solver = Solver {
    step: "a gate",
    ..Solver::new("gate-by-gate", "Evaluates each gate in its turn", &[Kind::MonotoneCircuit], |problem, meter| {
        solve(problem.get()?, meter)
    })
};

fn solve(circuit: &MonotoneCircuit, meter: &mut Meter) -> Solved {
    let mut values: Vec<bool> = Vec::new();
    for &gate in &circuit.gates {
        meter.step()?;
        values.push(match gate {
            Gate::Input(value) => value,
            Gate::Binary(Connective::And, first, second) => values[first as usize] && values[second as usize],
            Gate::Binary(Connective::Or, first, second) => values[first as usize] || values[second as usize],
        });
    }
    let true_gates = (0..).zip(&values).filter(|(_, value)| **value).map(|(gate, _)| gate).collect();
    Ok(Outcome::if_found(true, (values.last() == Some(&true)).then_some(TrueGates { true_gates })))
}
