//! Writes out why elimination leaves no root. Only the types that a root would need are listed:
//! the SAT solver names one that is not yet, and the diagrams say when and why it fell.

use biodivine_lib_bdd::Bdd;
use hardlab_problems::Problem;
use hardlab_problems::limits::CERTIFICATE;
use hardlab_problems::logic::closure::{Closure, Diamond, Formula, Type};
use hardlab_problems::logic::{Move, Theory};
use hardlab_problems::proof::{Case, Fallen, Lrat, Neighbours, Stage};
use hardlab_problems::sat::Sat;

use super::elimination::rank;
use super::sets::Operator::{And, AndNot};
use super::sets::TypeSets;
use super::symbolic::Diagrams;
use super::witnesses::{Choice, choose};
use crate::toolkit::Found;
use crate::toolkit::lrat::refute;
use crate::{Cnf, Meter, Stop};

/// The cases in preorder, unless there is a model.
pub fn certify(problem: &Problem, meter: &mut Meter) -> Found<Vec<Case>> {
    let (theory, _) = Theory::of(problem)?;
    let sets = Diagrams::new(Closure::new(&theory)?, meter)?;
    let (mut cases, mut open) = (Vec::new(), vec![Vec::<[Formula; 2]>::new()]);
    while let Some(excluded) = open.pop() {
        let mut pool = sets.lawful().clone();
        for &[name, literal] in &excluded {
            pool =
                sets.apply(&pool, AndNot, &sets.select(&sets.select(&pool, name, meter)?, literal, meter)?, meter)?;
        }
        let mut rounds = Vec::new();
        let (down, up) = rank(&sets, &pool, |moves, left| rounds.push((moves, left.clone())), meter)?;
        match choose(&sets, &down, up.as_ref(), meter)? {
            Choice::Model(_) => return Ok(None),
            Choice::NoRoot => {
                let excluded = excluded.iter().map(|both| both.map(Formula::literal).to_vec()).collect();
                cases.push(Explanation::new(&sets, rounds, excluded, meter)?.write(meter)?);
            }
            Choice::Clash { name, literal } => {
                cases.push(Case::Split { name: name.literal(), literal: literal.literal() });
                open.extend([literal, !literal].map(|literal| [&excluded[..], &[[name, literal]]].concat()));
            }
        }
    }
    Ok(Some(cases))
}

/// One round of elimination.
struct Round {
    left: Bdd,
    /// Each diamond with its move, and the lawful types for which a type that is left meets it.
    demands: Vec<(Move, Diamond, Bdd)>,
    fallen: Vec<Fallen>,
    /// While it holds, the SAT solver proposes no neighbour among the fallen.
    is_past: i32,
}

struct Explanation<'a> {
    sets: &'a Diagrams,
    pair: Neighbours<'a>,
    cnf: Cnf,
    excluded: Vec<Vec<i32>>,
    rounds: Vec<Round>,
}

impl<'a> Explanation<'a> {
    fn new(
        sets: &'a Diagrams,
        history: Vec<(&[Move], Bdd)>,
        excluded: Vec<Vec<i32>>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let (pair, mut cnf, mut rounds) = (Neighbours::new(sets.closure())?, Cnf::default(), Vec::new());
        cnf.variables(pair.formula().variables as usize);
        for clause in &pair.formula().clauses {
            cnf.clause(clause.iter().copied());
        }
        for with in &excluded {
            cnf.clause(with.iter().map(|&literal| -pair.there(literal)));
        }
        for (moves, left) in history {
            let mut demands = Vec::new();
            for &step in moves {
                for &diamond in sets.closure().demands(step) {
                    let served = sets.image(step, &sets.select(&left, diamond.goal, meter)?, meter)?;
                    demands.push((step, diamond, sets.apply(&served, And, sets.lawful(), meter)?));
                }
            }
            rounds.push(Round { left, demands, fallen: Vec::new(), is_past: cnf.variable() });
        }
        Ok(Self { sets, pair, cnf, excluded, rounds })
    }

    fn write(mut self, meter: &mut Meter) -> Result<Case, Stop> {
        let closure = self.sets.closure();
        // Each duty says which neighbours to look for, and up to which round they must have fallen.
        let mut duties = vec![(vec![self.pair.there(closure.root.literal())], self.rounds.len() - 1)];
        while let Some((wanted, round)) = duties.last() {
            let assumptions: Vec<i32> =
                self.rounds[..=*round].iter().map(|round| round.is_past).chain(wanted.clone()).collect();
            if self.cnf.solve(&assumptions, meter)? {
                duties.push(self.fell(meter)?);
            } else {
                duties.pop();
            }
        }
        let proof = |formula: Sat, meter: &mut Meter| -> Result<Lrat, Stop> {
            refute(&formula, meter)?.ok_or_else(unexplained)
        };
        let (mut stages, mut fallen) = (Vec::new(), self.excluded);
        for types in self.rounds.into_iter().map(|round| round.fallen).filter(|types| !types.is_empty()) {
            fallen.extend(types.iter().map(|it| it.with.clone()));
            stages.push(Stage { lrat: proof(Neighbours::new(closure)?.survivor(&types, &fallen)?, meter)?, types });
        }
        Ok(Case::Falls { stages, no_root: proof(Neighbours::new(closure)?.root(&fallen)?, meter)? })
    }

    /// Lists the neighbour that the SAT solver has found, and returns the duty that its reason brings.
    fn fell(&mut self, meter: &mut Meter) -> Result<(Vec<i32>, usize), Stop> {
        let (sets, closure) = (self.sets, self.sets.closure());
        let bits = &closure.bits;
        let mut found = Type::with_capacity(bits.len());
        found.extend((0..bits.len()).filter(|&bit| self.cnf.holds(self.pair.there(closure.bit(bit).literal()))));
        let number =
            self.rounds.iter().position(|round| !sets.contains(&round.left, &found)).ok_or_else(unexplained)?;
        let (round, values, mut reasons) = (&mut self.rounds[number], sets.closure().values(&found), Vec::new());
        for (step, diamond, served) in &round.demands {
            if values.hold(diamond.formula) && !sets.contains(served, &found) {
                reasons.push((bits_that_exclude(served, &found, meter)?, *step, *diamond));
            }
        }
        let (kept, step, diamond) = reasons.into_iter().min_by_key(|(kept, ..)| kept.len()).ok_or_else(unexplained)?;
        let literals = kept.into_iter().map(|bit| if found[bit] { closure.bit(bit) } else { !closure.bit(bit) });
        let with: Vec<i32> =
            literals.filter(|&it| it != diamond.formula).chain([diamond.formula]).map(Formula::literal).collect();
        self.cnf.clause(with.iter().map(|&literal| -self.pair.there(literal)).chain([-round.is_past]));
        CERTIFICATE.check("the certificate", self.cnf.literals())?;
        let wanted = [&with[..], &[self.pair.edge(step), self.pair.there(diamond.goal.literal())]].concat();
        round.fallen.push(Fallen { with, unmet: diamond.formula.literal() });
        Ok((wanted, number))
    }
}

fn unexplained() -> Stop {
    Stop::because("the diagrams and the clauses disagree on a type, which is a fault of hardlab")
}

/// Few bits of a type outside a set, such that no member agrees with it on all of them.
fn bits_that_exclude(set: &Bdd, outside: &Type, meter: &mut Meter) -> Result<Vec<usize>, Stop> {
    let mut is_kept = vec![true; outside.len()];
    for bit in (0..outside.len()).rev() {
        is_kept[bit] = false;
        let (mut waiting, mut seen) = (vec![set.root_pointer()], rustc_hash::FxHashSet::default());
        while !is_kept[bit]
            && let Some(node) = waiting.pop()
        {
            meter.step()?;
            is_kept[bit] = node.is_one();
            if node.is_terminal() {
                continue;
            }
            if seen.insert(node) {
                let own = set.var_of(node).to_index() / 2;
                if !is_kept[own] || outside[own] {
                    waiting.push(set.high_link_of(node));
                }
                if !is_kept[own] || !outside[own] {
                    waiting.push(set.low_link_of(node));
                }
            }
        }
    }
    Ok((0..outside.len()).filter(|&bit| is_kept[bit]).collect())
}
