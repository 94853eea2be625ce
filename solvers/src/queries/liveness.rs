//! Where a register is read for the last time. Emptying it there merges states of a search.

use smallvec::SmallVec;

use super::program::{EMPTY, Machine, Move, Program};
use crate::{Meter, Stop};

/// For each state of a machine, the registers that may be set on arrival but are never read from there.
pub struct Liveness(Vec<SmallVec<[u32; 4]>>);

impl Liveness {
    /// One backward search for each register that the machine uses, so O(registers × size).
    pub fn new(program: &Program, machine: &Machine, meter: &mut Meter) -> Result<Self, Stop> {
        let uses = uses(program, machine);
        if uses.is_empty() {
            return Ok(Self(Vec::new()));
        }
        let incoming = machine.incoming();
        let mut dying = vec![SmallVec::new(); machine.moves.len()];
        // The last register that was found live at each state.
        let mut live = vec![EMPTY; machine.moves.len()];
        for uses in uses.chunk_by(|a, b| a.register == b.register) {
            let register = uses[0].register;
            let mut pending: Vec<u32> = uses.iter().filter(|used| used.is_read).map(|used| used.state).collect();
            let mut arrivals: Vec<u32> = uses.iter().filter(|used| !used.is_read).map(|used| used.state).collect();
            while let Some(state) = pending.pop() {
                if live[state as usize] != register {
                    live[state as usize] = register;
                    meter.step()?;
                    arrivals.extend(machine.from(state).iter().map(|&(_, next)| next));
                    let keeps = |&&(index, source): &&(u32, u32)| machine.step(source, index) != Move::Store(register);
                    pending.extend(incoming.from(state).iter().filter(keeps).map(|&(_, source)| source));
                }
            }
            for state in arrivals.into_iter().filter(|&state| live[state as usize] != register) {
                dying[state as usize].push(register);
            }
        }
        Ok(Self(dying))
    }

    /// The registers to empty on arriving at `state`.
    pub fn dying(&self, state: u32) -> &[u32] {
        self.0.get(state as usize).map_or(&[], |registers| registers)
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    register: u32,
    is_read: bool,
    /// The state before a read, or after a store.
    state: u32,
}

/// Sorted.
fn uses(program: &Program, machine: &Machine) -> Vec<Use> {
    let mut uses = Vec::new();
    for (source, step, target) in machine.transitions() {
        let read = |&register: &u32| Use { register, is_read: true, state: source };
        match step {
            Move::Store(register) => uses.push(Use { register, is_read: false, state: target }),
            Move::Test(test) => uses.extend(program.tests[test].reads.iter().map(read)),
            Move::Call(_, called) => uses.extend(program.machines[called].reads.iter().map(read)),
            Move::Skip | Move::Edge(_) => {}
        }
    }
    uses.sort_unstable();
    uses
}
