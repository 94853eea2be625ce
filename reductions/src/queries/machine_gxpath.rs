//! Alternating machines as containment of path-positive GXPath: the lower bound of Theorem 6.5 of
//! Kostylev et al.
//!
//! Graphs have cycles, so the left query describes how the machine *loses*: the nodes that `d` reaches
//! are configurations, none accepts, and they are closed under the opponent's answers. The right
//! query is empty. Time and size O(n² + (q + r) log q) for n cells, q states and r rules. The proof
//! is in docs/proofs/queries.md.

use hardlab_problems::expr::{Node, Path};
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::machines::{Move, Turing};
use hardlab_problems::queries::{Containment, Data, Navigation};
use hardlab_problems::{Kind, Problem, ProblemExt, Result, ensure};

use super::{binary, require_within};
use crate::{Reduction, Witnesses};

pub(super) static TURING_TO_GXPATH: Reduction = Reduction {
    name: "turing-to-gxpath",
    description: "The left query's graphs are the sets of configurations from which acceptance cannot be forced",
    source: "Kostylev et al. 2014, Theorem 6.5",
    from: Kind::Turing,
    to: Kind::Containment,
    flips: false,
    precondition: "no max_steps",
    growth: "O(cells² + (states + rules) log states)",
    size_bound,
    build,
    shape: Some(|target| require_within(target, Navigation::Negated, Data::None, false)),
    witnesses: Witnesses::Neither,
    counterexamples: &[],
    fault: None,
};

/// The label of the edges to the next configurations.
const NEXT: &str = "d";
/// The bit under the head, the bit just written, and whether the head just moved left.
const READS: &str = "r";
const WROTE: &str = "w";
const WENT_LEFT: &str = "l";

fn size_bound(source: &Problem) -> Result<u64> {
    let machine: &Turing = source.get()?;
    let (cells, width) = (u64::from(machine.cells), binary(0, machine.states.len().into()).count() as u64);
    let laws = 2 * u64::from(machine.states.len()) + machine.rules.len() as u64;
    Ok(product([cells, 2 * cells + 120]).saturating_add(product([laws + 1, 12 * width + 50])))
}

/// A node has a property if an edge with its name leaves it.
fn has(property: impl Into<String>, holds: bool) -> Node {
    let edge = Node::exists(Path::label(property));
    if holds { edge } else { !edge }
}

fn head(cell: u32, holds: bool) -> Node {
    has(format!("h{cell}"), holds)
}

fn same(first: &str, second: &str) -> Node {
    Node::any([true, false].map(|bit| Node::all([has(first, bit), has(second, bit)])))
}

/// Some configuration before this one has it.
fn was(formula: Node) -> Node {
    Node::exists(Path::concat([Path::label(NEXT).inverse(), Path::test(formula)]))
}

/// The literals of a state's number.
fn state(number: u32, machine: &Turing) -> impl Iterator<Item = Node> {
    binary(number.into(), machine.states.len().into()).enumerate().map(|(place, bit)| has(format!("s{place}"), bit))
}

fn build(source: &Problem) -> Result<Problem> {
    let machine: &Turing = source.get()?;
    ensure!(machine.max_steps.is_none(), "the machine must have no `max_steps`");
    OUTPUT.check("the queries", size_bound(source)?)?;
    // Solvers on decision diagrams order their variables by first mention, and need the cells first.
    let laws = (0..machine.cells).rev().flat_map(|cell| tape(cell, machine)).chain(control(machine));
    let everywhere = !Node::exists(Path::concat([Path::label(NEXT).star(), Path::test(!Node::all(laws))]));
    let blank = (0..machine.cells).map(|cell| has(format!("c{cell}"), false));
    let start = state(machine.start, machine).chain([head(machine.cells - 1, true)]).chain(blank);
    Ok(Containment::new(Path::test(Node::all([everywhere].into_iter().chain(start))), Path::test(Node::False)).into())
}

/// A cell keeps its bit unless the one head was on it, and the head then moves as `l` says.
fn tape(cell: u32, machine: &Turing) -> [Node; 4] {
    let content = format!("c{cell}");
    let is_last_head = (cell + 1..machine.cells).map(|later| head(later, false));
    let reads = head(cell, true).implies(Node::all([same(&content, READS)].into_iter().chain(is_last_head)));
    let keeps = |bit| was(Node::all([head(cell, false), has(&content, bit)])).implies(has(&content, bit));
    let moves = [Move::Left, Move::Right].map(|direction| {
        let arrival = direction.from(cell, machine.cells).map_or(Node::False, |next| head(next, true));
        has(WENT_LEFT, direction == Move::Left).implies(arrival)
    });
    let writes = was(head(cell, true)).implies(Node::all([same(&content, WROTE)].into_iter().chain(moves)));
    [reads, keeps(true), keeps(false), writes]
}

/// No state accepts. A universal one takes some rule that applies, and any other takes all.
fn control(machine: &Turing) -> Vec<Node> {
    let (accepting, universal) = (machine.accepting_states(), machine.universal_states());
    let mut laws = Vec::new();
    for (number, rules_by_bit) in (0..).zip(machine.rules_by_state()) {
        if accepting[number as usize] {
            laws.push(!Node::all(state(number, machine)));
            continue;
        }
        for (read, rules) in [false, true].into_iter().zip(rules_by_bit) {
            let situation = || state(number, machine).chain([has(READS, read)]);
            let mut options = Vec::new();
            for (option, rule) in rules.iter().map(|&rule| &machine.rules[rule as usize]).enumerate() {
                let (chosen, goes_left) = (has(format!("k{option}"), true), rule.direction == Move::Left);
                let result = state(rule.next, machine).chain([has(WROTE, rule.write), has(WENT_LEFT, goes_left)]);
                laws.push(
                    Node::all([chosen.clone()].into_iter().chain(situation().map(was))).implies(Node::all(result)),
                );
                let fits = head(if goes_left { 0 } else { machine.cells - 1 }, false);
                options.push((fits, Node::exists(Path::concat([Path::label(NEXT), Path::test(chosen)]))));
            }
            let options = options.into_iter();
            if universal[number as usize] {
                laws.push(
                    Node::all(situation()).implies(Node::any(options.map(|(fits, taken)| Node::all([fits, taken])))),
                );
            } else if options.len() > 0 {
                laws.push(Node::all(situation()).implies(Node::all(options.map(|(fits, taken)| fits.implies(taken)))));
            }
        }
    }
    laws
}
