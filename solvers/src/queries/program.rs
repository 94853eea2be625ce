//! Queries as automata whose moves also store, test and call other automata.
//!
//! The size is linear in the query with its repeat counts written out. Equal subqueries share one
//! automaton, and an automaton comes after all that it calls.

use hardlab_problems::expr::{Node, Part, Path};
use hardlab_problems::queries::keeps_a_store;
use hardlab_problems::{Adjacency, Names, Result, bail};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The start state of every machine. No move leads into it.
pub const START: u32 = 0;

/// The contents of a register that holds nothing.
pub const EMPTY: u32 = u32::MAX;

/// One edge: with this label or with any, and walked in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Letter {
    pub label: Option<u32>,
    pub backwards: bool,
}

/// What a transition does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Skip,
    Edge(Letter),
    Store(u32),
    /// Stays if the test with this number holds.
    Test(usize),
    /// Moves by the answers of another machine, and leaves the registers as they were.
    Call(Call, usize),
}

/// Where a call leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Call {
    /// To the machine's targets with the same value if the flag is set, else with another.
    Ends(bool),
    /// To the machine's targets.
    Along,
    /// To the nodes from which the machine leads here.
    Against,
    /// To every node that is no target of the machine.
    Elsewhere,
}

/// A node expression over numbered registers and machines.
pub enum Condition {
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Register(u32, bool),
    Exists(usize),
    Compare(usize, bool, usize),
}

/// A condition that is not constant.
pub struct Test {
    pub condition: Condition,
    /// The registers that it may read.
    pub reads: Vec<u32>,
}

/// The automaton of one path expression.
pub struct Machine {
    /// For each state, its moves and their targets.
    pub moves: Vec<SmallVec<[(Move, u32); 2]>>,
    pub accept: u32,
    /// The registers that the expression tests.
    pub reads: Vec<u32>,
}

/// The machines of one or more queries.
#[derive(Default)]
pub struct Program {
    pub machines: Vec<Machine>,
    pub tests: Vec<Test>,
    pub registers: u32,
    /// The steps that compiling took. Each machine has its whole expression read.
    pub steps: u64,
}

/// How `eq` and `neq` are compiled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    /// As a call, unless a store inside must outlive it.
    Called,
    /// As a store and a test, with one register for each depth of nesting.
    Stored,
}

impl Letter {
    /// Whether it takes an edge with this label.
    pub fn takes(self, label: u32) -> bool {
        self.label.is_none_or(|own| own == label)
    }

    /// The labels that it takes, out of `count`.
    pub fn labels(self, count: u32) -> std::ops::Range<u32> {
        self.label.map_or(0..count, |label| label..label + 1)
    }
}

impl Machine {
    pub fn states(&self) -> u32 {
        self.moves.len() as u32
    }

    pub fn from(&self, state: u32) -> &[(Move, u32)] {
        &self.moves[state as usize]
    }

    /// One of the moves of a state, by its place among them.
    pub fn step(&self, state: u32, place: u32) -> Move {
        let (step, _) = self.from(state)[place as usize];
        step
    }

    /// Every `(source, move, target)`.
    pub fn transitions(&self) -> impl Iterator<Item = (u32, Move, u32)> + Clone + '_ {
        (0..self.states()).flat_map(|state| self.from(state).iter().map(move |&(step, next)| (state, step, next)))
    }

    /// For each state, the moves into it as `(index among the source's moves, source)`.
    pub fn incoming(&self) -> Adjacency {
        let into = |source| (0..).zip(self.from(source)).map(move |(index, &(_, target))| (target, index, source));
        Adjacency::new(self.states(), (0..self.states()).flat_map(into))
    }

    fn add_state(&mut self) -> u32 {
        self.moves.push(SmallVec::new());
        self.states() - 1
    }

    fn link(&mut self, source: u32, step: Move, target: u32) {
        self.moves[source as usize].push((step, target));
    }

    /// Adds a move to a new state.
    fn then(&mut self, source: u32, step: Move) -> u32 {
        let target = self.add_state();
        self.link(source, step, target);
        target
    }
}

impl Program {
    /// Compiles `queries`, and returns the number of each one's machine, which nothing calls.
    /// `label` numbers a label, or says that no edge has it.
    pub fn new<const N: usize>(
        queries: [&Path; N],
        ends: Ends,
        label: &dyn Fn(&str) -> Result<Option<u32>>,
    ) -> Result<(Self, [usize; N])> {
        let (program, registers) = Default::default();
        let mut compiler =
            Compiler { program, ends, label, registers, machines: FxHashMap::default(), tests: FxHashMap::default() };
        let mut roots = [0; N];
        for (root, query) in roots.iter_mut().zip(queries) {
            *root = compiler.new_machine(query, false)?;
        }
        Ok((Self { registers: compiler.registers.len(), ..compiler.program }, roots))
    }
}

struct Compiler<'q> {
    program: Program,
    ends: Ends,
    label: &'q dyn Fn(&str) -> Result<Option<u32>>,
    /// A user's register has `@` before its name, and that of an `eq` is named by its depth.
    registers: Names,
    machines: FxHashMap<(&'q Path, bool), usize>,
    tests: FxHashMap<&'q Node, usize>,
}

/// How a subexpression is read: in which direction, and inside how many stored `eq` and `neq`.
#[derive(Clone, Copy)]
struct Context {
    backwards: bool,
    depth: u32,
}

impl<'q> Compiler<'q> {
    /// The machine of `path` or of its inverse.
    fn machine(&mut self, path: &'q Path, backwards: bool) -> Result<usize> {
        if let Some(&known) = self.machines.get(&(path, backwards)) {
            return Ok(known);
        }
        let machine = self.new_machine(path, backwards)?;
        self.machines.insert((path, backwards), machine);
        Ok(machine)
    }

    fn new_machine(&mut self, path: &'q Path, backwards: bool) -> Result<usize> {
        self.program.steps += path.size();
        let mut machine = Machine { moves: vec![SmallVec::new()], accept: START, reads: self.reads(path.parts()) };
        machine.accept = if backwards && keeps_a_store(path) {
            machine.then(START, Move::Call(Call::Against, self.machine(path, false)?))
        } else {
            self.add(&mut machine, START, path, Context { backwards, depth: 0 })?
        };
        self.program.machines.push(machine);
        Ok(self.program.machines.len() - 1)
    }

    /// Spells `path` from a state and returns where it ends. It adds no move into `from`.
    fn add(&mut self, machine: &mut Machine, from: u32, path: &'q Path, context: Context) -> Result<u32> {
        let backwards = context.backwards;
        let step = match path {
            Path::Eps => return Ok(from),
            Path::Label(name) => match (self.label)(name)? {
                None => return Ok(machine.add_state()),
                label => Move::Edge(Letter { label, backwards }),
            },
            Path::Any => Move::Edge(Letter { label: None, backwards }),
            Path::Union(parts) => {
                let exit = machine.add_state();
                for part in parts {
                    let end = self.add(machine, from, part, context)?;
                    machine.link(end, Move::Skip, exit);
                }
                return Ok(exit);
            }
            Path::Concat(parts) => {
                let next = |at, part| self.add(machine, at, part, context);
                return if backwards { parts.iter().try_rfold(from, next) } else { parts.iter().try_fold(from, next) };
            }
            Path::Repeat(body, min, max) => return self.repeat(machine, from, body, (*min, *max), context),
            Path::Inverse(inner) if keeps_a_store(inner) => {
                Move::Call(if backwards { Call::Along } else { Call::Against }, self.machine(inner, false)?)
            }
            Path::Inverse(inner) => {
                return self.add(machine, from, inner, Context { backwards: !backwards, ..context });
            }
            Path::Complement(inner) => Move::Call(Call::Elsewhere, self.machine(inner, backwards)?),
            Path::Eq(inner) => return self.ends(machine, from, inner, true, context),
            Path::Neq(inner) => return self.ends(machine, from, inner, false, context),
            Path::Store(name) => Move::Store(self.register(name)),
            Path::Test(node) => match constant(node) {
                Some(true) => return Ok(from),
                Some(false) => return Ok(machine.add_state()),
                None => Move::Test(self.test(node)?),
            },
        };
        Ok(machine.then(from, step))
    }

    fn repeat(
        &mut self,
        machine: &mut Machine,
        mut at: u32,
        body: &'q Path,
        (min, max): (u32, Option<u32>),
        context: Context,
    ) -> Result<u32> {
        for _ in u32::from(max.is_none())..min {
            at = self.add(machine, at, body, context)?;
        }
        let Some(max) = max else {
            let entry = machine.then(at, Move::Skip);
            let end = self.add(machine, entry, body, context)?;
            machine.link(end, Move::Skip, entry);
            return Ok(if min == 0 { entry } else { end });
        };
        if min == max {
            return Ok(at);
        }
        let exit = machine.then(at, Move::Skip);
        for _ in min..max {
            at = self.add(machine, at, body, context)?;
            machine.link(at, Move::Skip, exit);
        }
        Ok(exit)
    }

    fn ends(
        &mut self,
        machine: &mut Machine,
        from: u32,
        inner: &'q Path,
        equal: bool,
        context: Context,
    ) -> Result<u32> {
        if self.ends == Ends::Called && !keeps_a_store(inner) {
            return Ok(machine.then(from, Move::Call(Call::Ends(equal), self.machine(inner, context.backwards)?)));
        }
        let register = self.registers.intern(&context.depth.to_string());
        let opened = machine.then(from, Move::Store(register));
        let end = self.add(machine, opened, inner, Context { depth: context.depth + 1, ..context })?;
        self.program.tests.push(Test { condition: Condition::Register(register, equal), reads: vec![register] });
        Ok(machine.then(end, Move::Test(self.program.tests.len() - 1)))
    }

    fn test(&mut self, node: &'q Node) -> Result<usize> {
        if let Some(&known) = self.tests.get(node) {
            return Ok(known);
        }
        let test = Test { condition: self.condition(node)?, reads: self.reads(node.parts()) };
        self.program.tests.push(test);
        self.tests.insert(node, self.program.tests.len() - 1);
        Ok(self.program.tests.len() - 1)
    }

    fn condition(&mut self, node: &'q Node) -> Result<Condition> {
        let mut each = |parts: &'q [Node]| parts.iter().map(|part| self.condition(part)).collect::<Result<_>>();
        Ok(match node {
            Node::True => Condition::All(Vec::new()),
            Node::False => Condition::Any(Vec::new()),
            Node::And(parts) => Condition::All(each(parts)?),
            Node::Or(parts) => Condition::Any(each(parts)?),
            Node::Not(inner) => Condition::Not(Box::new(self.condition(inner)?)),
            Node::Implies(premise, conclusion) => {
                Condition::Any(vec![Condition::Not(Box::new(self.condition(premise)?)), self.condition(conclusion)?])
            }
            Node::Register(name, equal) => Condition::Register(self.register(name), *equal),
            Node::Exists(path) => Condition::Exists(self.machine(path, false)?),
            Node::Compare(first, equal, second) => {
                Condition::Compare(self.machine(first, false)?, *equal, self.machine(second, false)?)
            }
            _ => bail!("a graph query cannot hold {}", Part::Node(node).construct()),
        })
    }

    fn register(&mut self, name: &str) -> u32 {
        self.registers.intern(&format!("@{name}"))
    }

    fn reads(&mut self, parts: impl Iterator<Item = Part<'q>>) -> Vec<u32> {
        let tested =
            |part| if let Part::Node(Node::Register(name, _)) = part { Some(self.register(name)) } else { None };
        let mut reads: Vec<u32> = parts.filter_map(tested).collect();
        reads.sort_unstable();
        reads.dedup();
        reads
    }
}

/// The value of a formula that is made of truth values alone.
fn constant(node: &Node) -> Option<bool> {
    match node {
        Node::True => Some(true),
        Node::False => Some(false),
        Node::Not(inner) => constant(inner).map(|value| !value),
        Node::And(parts) => parts.iter().try_fold(true, |all, part| Some(all & constant(part)?)),
        Node::Or(parts) => parts.iter().try_fold(false, |any, part| Some(any | constant(part)?)),
        Node::Implies(premise, conclusion) => Some(!constant(premise)? | constant(conclusion)?),
        _ => None,
    }
}
