//! What type elimination needs of a way to store sets of types.

use hardlab_problems::logic::Move;
use hardlab_problems::logic::closure::{Closure, Formula, Type, Values};

use crate::{Meter, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    And,
    Or,
    AndNot,
}

pub(super) trait TypeSets {
    type Set: Clone;

    fn closure(&self) -> &Closure;

    /// The types that hold the laws.
    fn lawful(&self) -> &Self::Set;

    /// The types in which a gate is true. Only the lawful ones matter.
    fn gate(&self, gate: usize) -> &Self::Set;

    fn empty(&self) -> Self::Set;

    fn is_empty(&self, set: &Self::Set) -> bool;

    /// How costly the set is to take an image of.
    fn weight(&self, set: &Self::Set) -> usize;

    fn contains(&self, set: &Self::Set, member: &Type) -> bool;

    /// A member, preferring false bits.
    fn pick(&self, set: &Self::Set) -> Option<Type>;

    fn singleton(&self, member: &Type) -> Self::Set;

    fn apply(
        &self,
        left: &Self::Set,
        operator: Operator,
        right: &Self::Set,
        meter: &mut Meter,
    ) -> Result<Self::Set, Stop>;

    /// The types that can have a neighbour in `targets` by this move.
    fn image(&self, step: Move, targets: &Self::Set, meter: &mut Meter) -> Result<Self::Set, Stop>;

    /// The members that hold a formula.
    fn select(&self, set: &Self::Set, formula: Formula, meter: &mut Meter) -> Result<Self::Set, Stop> {
        let operator = if formula.is_negated() { Operator::AndNot } else { Operator::And };
        if formula == Formula::TRUE {
            Ok(set.clone())
        } else {
            self.apply(set, operator, self.gate(formula.gate()), meter)
        }
    }

    /// The types that a node with these values can have as a neighbour by this move.
    fn neighbours(&self, of: &Values, step: Move, meter: &mut Meter) -> Result<Self::Set, Stop> {
        let mut set = self.gate(Formula::TRUE.gate()).clone();
        for &(here, there) in self.closure().clauses(step) {
            if !of.hold(here) {
                set = self.select(&set, there, meter)?;
            }
        }
        Ok(set)
    }
}
