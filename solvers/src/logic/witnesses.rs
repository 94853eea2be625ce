//! Reads a table of witnesses off the ranks.
//!
//! A named type gets one row. Any other gets a *lower* row where it serves as a child, and an *upper*
//! row where it serves as a parent. Edges between lower rows descend in one rank, those between upper
//! rows ascend in the other, and none leads from a lower row to an upper one. A cycle would thus pass
//! a nominal, which its law forbids.

use hardlab_problems::logic::closure::{Formula, Type, Values};
use hardlab_problems::logic::{Model, Move};
use rustc_hash::FxHashMap;

use super::layers::Layers;
use super::sets::Operator::{And, AndNot, Or};
use super::sets::TypeSets;
use super::table::{Row, into_model};
use crate::{Meter, Stop};

pub(super) enum Choice {
    NoRoot,
    Model(Model),
    /// A name needs two types. The one taken first fails `literal`, and the other holds it.
    Clash {
        name: Formula,
        literal: Formula,
    },
}

struct Table<'a, S: TypeSets> {
    sets: &'a S,
    rows: Vec<Row>,
    /// Those of each row.
    values: Vec<Values>,
    /// By type, and by whether the row is an upper one.
    numbers: FxHashMap<(Type, bool), usize>,
    /// The names so far, each with its row.
    taken: Vec<(Formula, usize)>,
    /// The types of those rows.
    named: S::Set,
    /// The other types with one of those names.
    rivals: S::Set,
}

pub(super) fn choose<S: TypeSets>(
    sets: &S,
    down: &Layers<S>,
    up: Option<&Layers<S>>,
    meter: &mut Meter,
) -> Result<Choice, Stop> {
    let closure = sets.closure();
    let roots = sets.select(down.limit(), closure.root, meter)?;
    let Some(root) = sets.pick(&down.lowest(sets, &roots, down.top(), meter)?) else { return Ok(Choice::NoRoot) };
    let (named, rivals) = (sets.empty(), sets.empty());
    let mut table = Table {
        sets,
        rows: Vec::new(),
        values: Vec::new(),
        numbers: FxHashMap::default(),
        taken: Vec::new(),
        named,
        rivals,
    };
    table.row(root, false, meter)?;
    let ranks = [(Move::Down, Some(down)), (Move::Right, closure.is_binary.then_some(down)), (Move::Up, up)];
    let mut next = 0;
    while next < table.rows.len() {
        for (step, layers) in ranks {
            let Some(layers) = layers else { continue };
            if let Some(clash) = table.serve(next, step, layers, meter)? {
                return Ok(clash);
            }
        }
        next += 1;
    }
    into_model(closure, &table.rows).map(Choice::Model)
}

impl<S: TypeSets> Table<'_, S> {
    /// The row of a type, which is added if it is new.
    fn row(&mut self, bits: Type, as_parent: bool, meter: &mut Meter) -> Result<usize, Stop> {
        let (sets, closure) = (self.sets, self.sets.closure());
        meter.add(closure.gates.len() as u64 / 8)?;
        let values = closure.values(&bits);
        let names: Vec<Formula> = closure.names().filter(|&name| values.hold(name)).collect();
        let fresh = self.rows.len();
        let number = *self.numbers.entry((bits.clone(), as_parent && names.is_empty())).or_insert(fresh);
        if number == fresh {
            for name in names {
                let own = sets.singleton(&bits);
                let rivals =
                    sets.apply(&sets.select(sets.gate(Formula::TRUE.gate()), name, meter)?, AndNot, &own, meter)?;
                self.rivals = sets.apply(&self.rivals, Or, &rivals, meter)?;
                self.named = sets.apply(&self.named, Or, &own, meter)?;
                self.taken.push((name, number));
            }
            self.rows.push(Row { bits, neighbours: Default::default() });
            self.values.push(values);
        }
        Ok(number)
    }

    /// Gives a witness to each diamond of one move that no neighbour meets yet, or finds a clash.
    fn serve(&mut self, row: usize, step: Move, layers: &Layers<S>, meter: &mut Meter) -> Result<Option<Choice>, Stop> {
        let sets = self.sets;
        let mut reach = None;
        // `<step> true` is first in the list, and any other witness meets it too.
        for diamond in sets.closure().demands(step).iter().rev() {
            let (Row { bits, neighbours }, values) = (&self.rows[row], &self.values[row]);
            let is_met = neighbours[step as usize].iter().any(|&other| self.values[other].hold(diamond.goal));
            if is_met || !values.hold(diamond.formula) {
                continue;
            }
            let (neighbours, rank) = match &reach {
                Some(known) => known,
                None => &*reach.insert((sets.neighbours(values, step, meter)?, layers.rank(sets, bits))),
            };
            let candidates = sets.select(neighbours, diamond.goal, meter)?;
            let mut witness = None;
            for (operator, filter) in [(And, &self.named), (AndNot, &self.rivals)] {
                let preferred = sets.apply(&candidates, operator, filter, meter)?;
                if witness.is_none() && !sets.is_empty(&preferred) {
                    witness = sets.pick(&layers.lowest(sets, &preferred, *rank, meter)?);
                }
            }
            let Some(witness) = witness else {
                return self.clash(&layers.lowest(sets, &candidates, *rank, meter)?, meter).map(Some);
            };
            let other = self.row(witness, step == Move::Up, meter)?;
            self.rows[row].neighbours[step as usize].push(other);
            self.rows[other].neighbours[step.converse() as usize].push(row);
        }
        Ok(None)
    }

    /// The split for witnesses that are all rivals, if possible on a bit that sets them all apart.
    fn clash(&self, witnesses: &S::Set, meter: &mut Meter) -> Result<Choice, Stop> {
        let (sets, closure) = (self.sets, self.sets.closure());
        let lost = || Stop::because("a ranked type has no witness, which is a fault in hardlab");
        let rival = sets.pick(witnesses).ok_or_else(lost)?;
        let values = closure.values(&rival);
        let &(name, row) = self.taken.iter().find(|&&(name, _)| values.hold(name)).ok_or_else(lost)?;
        let rivals = sets.select(witnesses, name, meter)?;
        let mut chosen = None;
        for bit in rival.symmetric_difference(&self.rows[row].bits) {
            let literal = if rival[bit] { closure.bit(bit) } else { !closure.bit(bit) };
            if sets.is_empty(&sets.select(&rivals, !literal, meter)?) {
                return Ok(Choice::Clash { name, literal });
            }
            chosen = chosen.or(Some(literal));
        }
        Ok(Choice::Clash { name, literal: chosen.ok_or_else(lost)? })
    }
}
