//! Applying rules to a system until none is left.

use super::{Equation, cancel_all};
use crate::{Meter, Stop};

/// What a rule has done.
pub enum Effect {
    None,
    Changed,
    Refuted,
}

/// A rule on a system `S`, whose languages are kept in an `L`.
pub type Rule<S, L> = fn(&mut S, &mut L, &mut Meter) -> Result<Effect, Stop>;

/// A system that holds equations.
pub trait Rewritable {
    fn equations(&mut self) -> &mut Vec<Equation>;

    /// The steps of one round of the rules.
    fn round_steps(&self) -> u64;
}

/// Cancels, and applies the first rule that has an effect, again and again. `false` if the system has no solution.
pub fn rewrite<S: Rewritable, L>(
    rules: &[Rule<S, L>],
    system: &mut S,
    languages: &mut L,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    'rounds: loop {
        meter.add(system.round_steps())?;
        if !cancel_all(system.equations()) {
            return Ok(false);
        }
        system.equations().retain(|[left, right]| !left.is_empty() || !right.is_empty());
        for rule in rules {
            match rule(system, languages, meter)? {
                Effect::None => {}
                Effect::Changed => continue 'rounds,
                Effect::Refuted => return Ok(false),
            }
        }
        return Ok(true);
    }
}
