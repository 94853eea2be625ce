//! Binary decision diagrams behind a meter, for sets of types and relations between two types.
//!
//! Bit b of a type is variable 2b, and that of its neighbour 2b + 1. A step is a pair of nodes
//! combined, and an operation is cut off while it runs.

use std::cell::{Cell, OnceCell, RefCell};

use biodivine_lib_bdd::{Bdd, BddNode, BddVariable, BddVariableSet, op_function};

use crate::{Meter, Stop};

/// The library numbers variables in 16 bits.
pub const MOST_BITS: usize = 32_000;
/// Steps of one operation, which keep its tables to about a gigabyte.
const LONGEST_OPERATION: u64 = 30_000_000;

/// A binary operator, which may answer before it knows both operands.
pub type Table = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// The variables of two types of this many bits.
pub fn variables(bits: usize) -> Result<BddVariableSet, Stop> {
    if bits > MOST_BITS {
        return Err(Stop::because(format!("a type has {bits} bits, and at most {MOST_BITS} fit")));
    }
    Ok(BddVariableSet::new_anonymous(2 * bits as u16))
}

/// The variable of a bit in a type, or in its neighbour.
pub fn variable(bit: usize, in_neighbour: bool) -> BddVariable {
    BddVariable::from_index(2 * bit + usize::from(in_neighbour))
}

pub fn combine(left: &Bdd, table: Table, right: &Bdd, meter: &mut Meter) -> Result<Bdd, Stop> {
    metered(meter, [left, right], |gauge| Bdd::binary_op(left, right, |a, b| gauge.ask(table, a, b)))
}

/// `left & right`, with the neighbour's bits that `is_done` picks quantified away.
pub fn project(left: &Bdd, right: &Bdd, is_done: impl Fn(usize) -> bool, meter: &mut Meter) -> Result<Bdd, Stop> {
    let is_bound = |variable: BddVariable| variable.to_index() % 2 == 1 && is_done(variable.to_index() / 2);
    metered(meter, [left, right], |gauge| {
        let (and, or) = (|a, b| gauge.ask(op_function::and, a, b), |a, b| gauge.ask(op_function::or, a, b));
        Bdd::binary_op_nested(left, right, is_bound, and, or)
    })
}

/// The same set over the neighbour's variables. Their order is kept, so the shape is too.
pub fn primed(set: &Bdd) -> Result<Bdd, Stop> {
    let mut nodes = set.clone().to_nodes();
    for BddNode { var, .. } in nodes.iter_mut().skip(2) {
        *var = BddVariable::from_index(var.to_index() + 1);
    }
    Bdd::from_nodes(&nodes).map_err(Stop::because)
}

/// Runs one operation of the library, which consults `Gauge::ask` about each pair of nodes.
/// After a stop the gauge answers `false` to all, so the operation unwinds and is discarded.
fn metered(meter: &mut Meter, operands: [&Bdd; 2], operation: impl FnOnce(&Gauge) -> Bdd) -> Result<Bdd, Stop> {
    // The library sets up tables as large as its operands.
    meter.add(4 + operands.iter().map(|operand| operand.size() as u64).sum::<u64>() / 32)?;
    let gauge = Gauge { asked: Cell::new(0), meter: RefCell::new(meter), stop: OnceCell::new() };
    let result = operation(&gauge);
    match gauge.stop.into_inner() {
        Some(stop) => Err(stop),
        None => {
            gauge.meter.into_inner().add(gauge.asked.get() % BATCH / ASKS_PER_STEP)?;
            Ok(result)
        }
    }
}

/// The library asks about a pair of nodes several times.
const ASKS_PER_STEP: u64 = 4;
/// Questions are charged in batches, to keep the meter out of the library's inner loop.
const BATCH: u64 = 1024;

struct Gauge<'a> {
    asked: Cell<u64>,
    meter: RefCell<&'a mut Meter>,
    stop: OnceCell<Stop>,
}

impl Gauge<'_> {
    #[inline]
    fn ask(&self, table: Table, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        if self.stop.get().is_some() {
            return Some(false);
        }
        self.asked.set(self.asked.get() + 1);
        if self.asked.get().is_multiple_of(BATCH) {
            self.charge();
        }
        table(left, right)
    }

    #[cold]
    fn charge(&self) {
        if let Err(stop) = self.meter.borrow_mut().add(BATCH / ASKS_PER_STEP) {
            self.stop.get_or_init(|| stop);
        } else if self.asked.get() > ASKS_PER_STEP * LONGEST_OPERATION {
            self.stop.get_or_init(|| Stop::because("the decision diagrams grew too large"));
        }
    }
}
