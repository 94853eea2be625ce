//! The transition monoid of the variables' automata. A word's element is its *kind*: two words of one
//! kind can stand for each other in every language. There can be exponentially many kinds.

use hardlab_problems::automata::Nfa;
use hardlab_problems::limits::OUTPUT;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::toolkit::Word;
use crate::toolkit::breadth_first::Tree;
use crate::toolkit::numbers::{ascending, number_in};
use crate::toolkit::regular::{has_empty_word, side_by_side};
use crate::{Meter, Stop};

pub type Kind = u32;

/// The kind of the empty word, and of no other.
pub const EMPTY: Kind = 0;

/// The number of a set of kinds that is not empty.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kinds(pub u32);

/// What a variable may stand for.
#[derive(Clone, Copy)]
pub struct Allowed {
    pub may_be_empty: bool,
    /// The kinds of its other words, if it has any.
    pub kinds: Option<Kinds>,
}

/// The exponents `least + period × z` for all natural z.
#[derive(Clone, Copy)]
pub struct Exponents {
    pub least: u32,
    pub period: u32,
}

pub struct Monoid {
    letters: u32,
    /// A shortest word of each kind.
    words: Vec<Word>,
    /// For each kind and then each letter, the kind of the two in a row.
    after: Vec<Kind>,
    sets: IndexSet<Vec<Kind>, FxBuildHasher>,
    products: FxHashMap<(Kinds, Kinds), Kinds>,
    rests: FxHashMap<(Kinds, Kind, usize), Allowed>,
}

impl Monoid {
    /// The monoid of some trimmed automata, and what each allows. `None` allows the empty word alone.
    pub fn new(languages: &[Option<&Nfa>], letters: u32, meter: &mut Meter) -> Result<(Self, Vec<Allowed>), Stop> {
        let (all, firsts) = side_by_side(languages.iter().flatten().copied());
        // A kind is the pairs of states that its words join.
        let mut kinds = Tree::<Option<Vec<(u32, u32)>>, u32>::new([None]);
        let (mut after, mut words, mut size) = (Vec::new(), Vec::new(), 0);
        while let Some((kind, pairs)) = kinds.visit() {
            let pairs = pairs.clone().unwrap_or_else(|| (0..all.states()).map(|state| (state, state)).collect());
            words.push(kinds.steps(kind));
            size += words[kind as usize].len() as u64;
            for letter in 0..letters {
                let step = |&(from, to): &(u32, u32)| all.edges.targets(to, letter).map(move |next| (from, next));
                let mut longer: Vec<_> = pairs.iter().flat_map(step).collect();
                meter.add(1 + (pairs.len() + longer.len()) as u64)?;
                longer.sort_unstable();
                longer.dedup();
                let (known, stored) = (kinds.len(), longer.len() as u64);
                after.push(kinds.reach(Some(longer), letter));
                size += 1 + if kinds.len() > known { 2 * stored + 16 } else { 0 };
                OUTPUT.check("the transition monoid", size)?;
            }
        }
        let mut accepted = vec![Vec::new(); firsts.len() - 1];
        for (kind, pairs) in (0..).zip(kinds.states()) {
            let accepts =
                |&&(from, to): &&(u32, u32)| all.is_final[to as usize] && all.initial.binary_search(&from).is_ok();
            for &(from, _) in pairs.iter().flatten().filter(accepts) {
                accepted[firsts.partition_point(|&first| first <= from) - 1].push(kind);
            }
        }
        let (sets, products, rests) = Default::default();
        let (mut monoid, mut accepted) = (Self { letters, words, after, sets, products, rests }, accepted.into_iter());
        let allowed = languages.iter().map(|language| Allowed {
            may_be_empty: language.is_none_or(has_empty_word),
            kinds: language.and_then(|_| monoid.set(accepted.next()?)),
        });
        let allowed = allowed.collect();
        Ok((monoid, allowed))
    }

    /// The number of kinds, with [`EMPTY`].
    pub fn len(&self) -> u32 {
        self.words.len() as u32
    }

    pub fn word(&self, kind: Kind) -> &[u32] {
        &self.words[kind as usize]
    }

    pub fn of_letter(&self, letter: u32) -> Kind {
        self.after[letter as usize]
    }

    pub fn times(&self, left: Kind, right: Kind) -> Kind {
        let step = |kind: Kind, &letter: &u32| self.after[kind as usize * self.letters as usize + letter as usize];
        self.word(right).iter().fold(left, step)
    }

    pub fn power(&self, kind: Kind, exponent: u64) -> Kind {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(EMPTY, |half, bit| {
            let square = self.times(half, half);
            if exponent >> bit & 1 == 1 { self.times(square, kind) } else { square }
        })
    }

    /// All positive exponents, in classes on each of which the power of a kind stays the same.
    pub fn exponents(&self, kind: Kind) -> Vec<Exponents> {
        let (mut powers, mut power) = (IndexSet::<_, FxBuildHasher>::default(), kind);
        while powers.insert(power) {
            power = self.times(power, kind);
        }
        let (count, before_cycle) = (powers.len() as u32, number_in(&mut powers, power));
        let class = |least| Exponents { least, period: if least > before_cycle { count - before_cycle } else { 0 } };
        (1..=count).map(class).collect()
    }

    pub fn set(&mut self, kinds: impl IntoIterator<Item = Kind>) -> Option<Kinds> {
        let kinds = ascending(kinds.into_iter());
        (!kinds.is_empty()).then(|| Kinds(number_in(&mut self.sets, kinds)))
    }

    pub fn singleton(&mut self, kind: Kind) -> Kinds {
        Kinds(number_in(&mut self.sets, vec![kind]))
    }

    /// Ascending.
    pub fn members(&self, Kinds(number): Kinds) -> &[Kind] {
        &self.sets[number as usize]
    }

    pub fn product(&mut self, left: Kinds, right: Kinds, meter: &mut Meter) -> Result<Kinds, Stop> {
        if let Some(&known) = self.products.get(&(left, right)) {
            return Ok(known);
        }
        let mut is_member = vec![false; self.words.len()];
        for &first in self.members(left) {
            meter.add(self.members(right).len() as u64)?;
            for &second in self.members(right) {
                is_member[self.times(first, second) as usize] = true;
            }
        }
        meter.add(is_member.len() as u64 / 8)?;
        let members = (0..self.len()).filter(|&kind| is_member[kind as usize]).collect();
        let product = Kinds(number_in(&mut self.sets, members));
        self.products.insert((left, right), product);
        Ok(product)
    }

    /// What may remain of a word of some kinds, when a word of one kind is taken from its start (0) or end (1).
    pub fn rest(&mut self, whole: Kinds, taken: Kind, end: usize, meter: &mut Meter) -> Result<Allowed, Stop> {
        if let Some(&known) = self.rests.get(&(whole, taken, end)) {
            return Ok(known);
        }
        meter.add(self.len().into())?;
        let fits = |&rest: &Kind| {
            let joined = if end == 0 { self.times(taken, rest) } else { self.times(rest, taken) };
            self.members(whole).binary_search(&joined).is_ok()
        };
        let (may_be_empty, others) = (fits(&EMPTY), (EMPTY + 1..self.len()).filter(fits).collect::<Vec<_>>());
        let allowed = Allowed { may_be_empty, kinds: self.set(others) };
        self.rests.insert((whole, taken, end), allowed);
        Ok(allowed)
    }
}
