//! Reductions into data graph queries.

mod corridor;
mod from_automata;
mod inverses;
mod machine_gxpath;
mod machine_rqm;
mod multihead;
mod multihead_runs;
mod pcp;
mod periodic;
mod registers;
mod sat;

pub use corridor::CORRIDOR_TO_RQM;
use hardlab_problems::expr::{Node, Path};
use hardlab_problems::queries::{Containment, Data, Fragment, Navigation};
use hardlab_problems::{Problem, ProblemExt, Result, ensure};
pub use registers::with_registers;
pub use sat::bit_graph;

use crate::Reduction;

pub(crate) static REDUCTIONS: &[&Reduction] = &[
    &sat::SAT_TO_RQM,
    &machine_rqm::TURING_TO_RQM,
    &inverses::REDUCTION,
    &from_automata::REDUCTION,
    &machine_gxpath::TURING_TO_GXPATH,
    &registers::EVALUATION,
    &registers::CONTAINMENT,
    &CORRIDOR_TO_RQM,
    &pcp::PCP_TO_RQD,
    &pcp::PCP_TO_2RQM,
    &multihead::MULTIHEAD_TO_2RQM,
    &multihead_runs::REDUCTION,
    &periodic::PERIODIC_TO_GXPATH,
    &periodic::PERIODIC_TO_PDL,
];

/// The bits of a number, the lowest first: as many as `count` numbers need, and at least one.
fn binary(number: u64, count: u64) -> impl Iterator<Item = bool> {
    (0..=count.saturating_sub(1).max(1).ilog2()).map(move |place| number >> place & 1 == 1)
}

/// `_*`
fn anything() -> Path {
    Path::Any.star()
}

/// `@register`
pub fn store(register: impl ToString) -> Path {
    Path::Store(register.to_string())
}

/// `register=`
pub fn holds_here(register: impl ToString) -> Node {
    Node::Register(register.to_string(), true)
}

/// `(_ | ^_)*`, which reaches every node of a line.
fn anywhere() -> Path {
    Path::union([Path::Any, Path::Any.inverse()]).star()
}

/// On a line whose values all differ, a register is a pebble, and this jumps to it.
fn jump_to(register: impl ToString) -> Path {
    Path::concat([anywhere(), Path::test(holds_here(register))])
}

/// The containment question must lie within this fragment.
fn require_within(target: &Problem, navigation: Navigation, data: Data, registers: bool) -> Result<()> {
    let (found, promised) = (target.get::<Containment>()?.fragment(), Fragment { navigation, data, registers });
    ensure!(found.join(promised) == promised, "the queries are {found}, not {promised}");
    Ok(())
}
