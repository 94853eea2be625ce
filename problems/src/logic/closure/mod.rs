//! The normal form of a theory: a circuit over *bits*, which are its atoms and its diamonds.
//!
//! A *type* assigns the bits, and thereby every formula (Marx 2003,
//! Lemma 1, without its fresh propositions). Two types can be neighbours if they meet the
//! [clauses](Closure::clauses) of the move between them.
//!
//! A theory that mentions siblings is read over binary trees: `Down` then leads to the first child
//! only, and `Up` back from there.
//!
//! Stored certificates name the gates, so their numbers must stay as they are.

#![allow(missing_docs)]

mod build;
mod order;

use std::ops::Not;

use crate::logic::{Move, World};
use fixedbitset::FixedBitSet;

/// A gate of the circuit, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Formula(u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    /// Its gate's number from 1, negative if it is negated, as a certificate writes it.
    pub fn literal(self) -> i32 {
        if self.is_negated() { -1 - self.gate() as i32 } else { 1 + self.gate() as i32 }
    }

    pub fn gate(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    Bit(usize),
    /// With no parts, `true`.
    And(Vec<Formula>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bit {
    Proposition(String),
    Nominal(String),
    Id,
    Diamond(Move, Formula),
}

/// `<move> goal`, which is `formula`.
#[derive(Clone, Copy, Debug)]
pub struct Diamond {
    pub formula: Formula,
    pub goal: Formula,
}

/// A value for each bit.
pub type Type = FixedBitSet;

/// The value of each gate in one type.
pub struct Values(Vec<bool>);

impl Values {
    pub fn hold(&self, formula: Formula) -> bool {
        self.0[formula.gate()] != formula.is_negated()
    }
}

pub struct Closure {
    /// Mostly in the order of their first use, which keeps each diamond near the bits of its goal.
    pub bits: Vec<(Bit, Formula)>,
    pub gates: Vec<Gate>,
    /// The gates, each after its parts.
    pub order: Vec<usize>,
    /// What every type must hold.
    pub laws: Vec<Formula>,
    pub root: Formula,
    pub at_root: Formula,
    pub id: Formula,
    pub nominals: Vec<Formula>,
    pub is_binary: bool,
    diamonds: [Vec<Diamond>; 4],
    clauses: [Vec<(Formula, Formula)>; 4],
}

impl Closure {
    /// The diamonds of a move. The first is `<move> true`.
    pub fn diamonds(&self, step: Move) -> &[Diamond] {
        &self.diamonds[step as usize]
    }

    /// The diamonds of a move that need a witness each. A binary tree has only one neighbour that
    /// way, and the clauses make it meet them all.
    pub fn demands(&self, step: Move) -> &[Diamond] {
        &self.diamonds(step)[..if self.is_binary { 1 } else { self.diamonds(step).len() }]
    }

    /// The moves that lead away from the root.
    pub fn forward_moves(&self) -> &'static [Move] {
        if self.is_binary { &[Move::Down, Move::Right] } else { &[Move::Down] }
    }

    /// Pairs `(here, there)`: a node holds the first, or its neighbour by this move holds the second.
    pub fn clauses(&self, step: Move) -> &[(Formula, Formula)] {
        &self.clauses[step as usize]
    }

    /// The formula that one bit of a type stands for.
    pub fn bit(&self, bit: usize) -> Formula {
        let (_, formula) = self.bits[bit];
        formula
    }

    /// What only one node holds: `root` and the nominals.
    pub fn names(&self) -> impl Iterator<Item = Formula> {
        std::iter::once(self.root).chain(self.nominals.iter().copied())
    }

    pub fn values(&self, of: &Type) -> Values {
        let mut values = Values(vec![false; self.gates.len()]);
        for &gate in &self.order {
            values.0[gate] = match &self.gates[gate] {
                Gate::Bit(bit) => of[*bit],
                Gate::And(parts) => parts.iter().all(|&part| values.hold(part)),
            };
        }
        values
    }

    /// A node of this type, with no children yet.
    pub fn world(&self, of: &Type) -> World {
        let mut world = World::default();
        for bit in of.ones() {
            match &self.bits[bit].0 {
                Bit::Proposition(name) => world.holds.push(name.clone()),
                Bit::Nominal(name) => world.names.push(name.clone()),
                Bit::Id => world.id = true,
                Bit::Diamond(..) => {}
            }
        }
        world
    }
}
