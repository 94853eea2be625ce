//! Rewriting a system without branching. Every rule keeps its solutions, up to the variables that it replaces.

use std::collections::BTreeMap;

use hardlab_problems::words::strings::{Sum, Unknown, find_subword};
use rustc_hash::FxHashMap;

use super::super::rewriting::{Effect, Rewritable, Rule, rewrite};
use super::super::{Equation, Token, surplus};
use super::regex::{NOTHING, Regexes};
use super::system::{System, letters, spelt};
use crate::{Meter, Stop};

/// The most tokens that a definition with variables may add. A chain of them could double the system each time.
const MOST_ADDED: usize = 2000;
/// The longest word whose rotations are all tried, which takes quadratic time.
const LONGEST_ROTATED: usize = 2000;

const RULES: [Rule<System, Regexes>; 7] = [
    read_members,
    use_definitions,
    match_patterns,
    split_by_lengths,
    solve_conjugates,
    split_at_separators,
    exclude_letters,
];

impl Rewritable for System {
    fn equations(&mut self) -> &mut Vec<Equation> {
        &mut self.equations
    }

    fn round_steps(&self) -> u64 {
        10 + self.size()
    }
}

/// Applies the rules until none is left. `false` if the system has no solution.
pub fn simplify(system: &mut System, regexes: &mut Regexes, meter: &mut Meter) -> Result<bool, Stop> {
    rewrite(&RULES, system, regexes, meter)
}

/// Takes the letters off the start of each membership, and gives one of a lone variable to its language.
fn read_members(system: &mut System, regexes: &mut Regexes, meter: &mut Meter) -> Result<Effect, Stop> {
    let mut effect = Effect::None;
    for (tokens, mut language) in std::mem::take(&mut system.members) {
        let mut rest = &tokens[..];
        while let [Token::Letter(letter), later @ ..] = rest
            && language != regexes.all
        {
            (language, rest) = (regexes.after(language, *letter, meter)?, later);
        }
        match (rest, regexes.only_word(language)) {
            _ if language == NOTHING || rest.is_empty() && !regexes.facts(language).has_empty_word => {
                return Ok(Effect::Refuted);
            }
            _ if language == regexes.all || rest.is_empty() => {}
            (_, Some(word)) => {
                system.equations.push([rest.to_vec(), spelt(&word)]);
                effect = Effect::Changed;
            }
            (&[Token::Variable(variable)], _) => system.restrict(variable, language, regexes),
            _ => system.members.push((rest.to_vec(), language)),
        }
    }
    let is_refuted = system.languages.values().any(|&language| language == NOTHING);
    Ok(if is_refuted { Effect::Refuted } else { effect })
}

fn use_definitions(system: &mut System, regexes: &mut Regexes, meter: &mut Meter) -> Result<Effect, Stop> {
    let mut found = system
        .languages
        .iter()
        .find_map(|(&variable, &language)| Some((variable, spelt(&regexes.only_word(language)?))));
    for (alone, body) in system.equations.iter().flat_map(|[left, right]| [(left, right), (right, left)]) {
        match (&alone[..], body.first()) {
            ([], Some(_)) if body.iter().any(|token| token.letter().is_some()) => return Ok(Effect::Refuted),
            ([], Some(&Token::Variable(variable))) => found = Some((variable, Vec::new())),
            (&[token @ Token::Variable(variable)], _) if !body.contains(&token) => {
                // Constants come first, as they cannot make another definition grow.
                let added = || system.occurrences(variable).saturating_sub(2) * body.len();
                if letters(body).is_some() || found.is_none() && added() <= MOST_ADDED {
                    found = Some((variable, body.clone()));
                }
            }
            _ => {}
        }
    }
    let Some((variable, tokens)) = found else { return Ok(Effect::None) };
    system.define(variable, tokens, meter)?;
    Ok(Effect::Changed)
}

/// Against a word, a variable that nothing else constrains takes all up to the first place where
/// the next letters stand, provided that another such variable follows them and can take the rest.
fn match_patterns(system: &mut System, regexes: &mut Regexes, meter: &mut Meter) -> Result<Effect, Stop> {
    let is_free = |token: Token| {
        token.variable().filter(|&it| system.languages[&it] == regexes.all && system.occurrences(it) == 1)
    };
    let mut found = None;
    for (pattern, text) in system.equations.iter().flat_map(|[left, right]| [(left, right), (right, left)]) {
        let (Some((&first, rest)), Some(text)) = (pattern.split_first(), letters(text)) else { continue };
        let part: Vec<u32> = rest.iter().map_while(|token| token.letter()).collect();
        meter.add(system.size() / 4)?;
        let Some((variable, _)) = is_free(first).zip(rest.get(part.len()).and_then(|&next| is_free(next))) else {
            continue;
        };
        let Some(place) = find_subword(&text, &part) else { return Ok(Effect::Refuted) };
        found = Some((variable, spelt(&text[..place])));
        break;
    }
    let Some((variable, tokens)) = found else { return Ok(Effect::None) };
    system.define(variable, tokens, meter)?;
    Ok(Effect::Changed)
}

/// A length as that of at most one variable and a number.
type Length = (Option<u32>, i64);

/// What the constraints `|x| = c` and `|x| = |y| + c` say of each `x`.
fn known_lengths(sums: &[Sum]) -> BTreeMap<u32, Length> {
    let mut known = BTreeMap::new();
    let is_tight = |sum: &&Sum| {
        sum.constant.unsigned_abs() < 1 << 30 && Sum::default().plus(sum, -1).is_ok_and(|it| sums.contains(&it))
    };
    for sum in sums.iter().filter(|sum| sum.terms.len() <= 2).filter(is_tight) {
        match Vec::from_iter(&sum.terms)[..] {
            [(&Unknown::Length(x), 1)] => _ = known.insert(x, (None, -sum.constant)),
            [(&Unknown::Length(y), -1), (&Unknown::Length(x), 1)] => {
                _ = known.entry(x).or_insert((Some(y), -sum.constant))
            }
            _ => {}
        }
    }
    // Each refers to a smaller variable, which is final by the time that it is looked at.
    for x in Vec::from_iter(known.keys().copied()) {
        if let (Some(y), offset) = known[&x]
            && let Some(&(base, more)) = known.get(&y)
        {
            known.insert(x, (base, offset + more));
        }
    }
    known
}

/// Cuts an equation where both sides have come equally far, from either end.
fn split_by_lengths(system: &mut System, _: &mut Regexes, _: &mut Meter) -> Result<Effect, Stop> {
    let known = known_lengths(&system.sums);
    let length =
        |token: &Token| token.variable().map_or((None, 1), |it| known.get(&it).copied().unwrap_or((Some(it), 0)));
    let cut = |[left, right]: &Equation| {
        let [left, right] = [left, right].map(|side| side.iter().map(length).collect::<Vec<_>>());
        let backwards = || {
            let [left, right] = [&left, &right].map(|side| side.iter().rev().copied().collect::<Vec<_>>());
            equal_starts(&left, &right).map(|(first, second)| (left.len() - first, right.len() - second))
        };
        equal_starts(&left, &right).or_else(backwards)
    };
    let found = system.equations.iter().enumerate().find_map(|(index, equation)| Some((index, cut(equation)?)));
    Ok(split(system, found))
}

/// Two starts of one length, neither of them empty, and not both whole.
fn equal_starts(left: &[Length], right: &[Length]) -> Option<(usize, usize)> {
    let hashes = |side: &[Length]| {
        let weight = |&(base, number): &Length| {
            base.map_or(0, |it| (u64::from(it) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(it))
                .wrapping_add(number as u64)
        };
        let step = |sum: &mut u64, length| {
            *sum = sum.wrapping_add(weight(length));
            Some(*sum)
        };
        side.iter().scan(0, step).zip(1..).collect::<Vec<(u64, usize)>>()
    };
    let exactly = |start: &[Length]| {
        let mut bases: Vec<u32> = start.iter().filter_map(|&(base, _)| base).collect();
        bases.sort_unstable();
        (bases, start.iter().map(|&(_, number)| number).sum::<i64>())
    };
    let ends: FxHashMap<u64, usize> = hashes(right).into_iter().collect();
    let candidates = hashes(left).into_iter().filter_map(|(hash, first)| Some((first, *ends.get(&hash)?)));
    candidates
        .filter(|&cut| cut != (left.len(), right.len()))
        .find(|&(first, second)| exactly(&left[..first]) == exactly(&right[..second]))
}

fn split(system: &mut System, found: Option<(usize, (usize, usize))>) -> Effect {
    let Some((index, (first, second))) = found else { return Effect::None };
    let [left, right] = &mut system.equations[index];
    let rest = [left.split_off(first), right.split_off(second)];
    system.equations.push(rest);
    Effect::Changed
}

/// `v x = x u` holds exactly if `v = p q`, `u = q p`, and `x` is in `v* p`.
fn solve_conjugates(system: &mut System, regexes: &mut Regexes, meter: &mut Meter) -> Result<Effect, Stop> {
    let shape = |(before, after): (&Vec<Token>, &Vec<Token>)| match (&before[..], &after[..]) {
        ([v @ .., Token::Variable(x)], [Token::Variable(y), u @ ..]) if x == y && v.len() <= LONGEST_ROTATED => {
            Some((*x, letters(v)?, letters(u)?))
        }
        _ => None,
    };
    let mut shapes =
        system.equations.iter().map(|[left, right]| shape((left, right)).or_else(|| shape((right, left)))).enumerate();
    let Some((index, (variable, v, u))) = shapes.find_map(|(index, shape)| Some((index, shape?))) else {
        return Ok(Effect::None);
    };
    meter.add((v.len() * v.len() / 16) as u64)?;
    let cuts = (0..v.len()).filter(|&cut| u == [&v[cut..], &v[..cut]].concat());
    let (ends, period) = (cuts.map(|cut| regexes.word(&v[..cut])).collect(), regexes.word(&v));
    let parts = [regexes.repeat(period, 0, None), regexes.union(ends)];
    let language = regexes.sequence(&parts);
    system.equations.remove(index);
    system.restrict(variable, language, regexes);
    Ok(Effect::Changed)
}

/// Cuts before the first letter on each side, if that is one which no variable before either can hold.
fn split_at_separators(system: &mut System, regexes: &mut Regexes, _: &mut Meter) -> Result<Effect, Stop> {
    let mut cut = |[left, right]: &Equation| {
        let mut first = |side: &[Token], letter: u32| {
            let may_show = |token: &Token| {
                token
                    .variable()
                    .map_or(*token == Token::Letter(letter), |it| regexes.may_hold(system.languages[&it], letter))
            };
            side.iter().position(may_show).filter(|&place| side[place] == Token::Letter(letter))
        };
        let mut letters: Vec<u32> = left.iter().filter_map(|token| token.letter()).collect();
        letters.sort_unstable();
        letters.dedup();
        letters.into_iter().find_map(|letter| first(left, letter).zip(first(right, letter)))
    };
    let found = system.equations.iter().enumerate().find_map(|(index, equation)| Some((index, cut(equation)?)));
    Ok(split(system, found))
}

/// If the sides show a letter equally often, and only one has more of the variables that may hold it, none of those does.
fn exclude_letters(system: &mut System, regexes: &mut Regexes, _: &mut Meter) -> Result<Effect, Stop> {
    for equation in &system.equations {
        let surplus = surplus(equation);
        let mut letters: Vec<u32> = equation[0].iter().filter_map(|token| token.letter()).collect();
        letters.sort_unstable();
        letters.dedup();
        for letter in
            letters.into_iter().filter(|&letter| surplus.iter().all(|&(token, _)| token != Token::Letter(letter)))
        {
            let variables = surplus.iter().filter_map(|&(token, times)| Some((token.variable()?, times)));
            let holders: Vec<(u32, i64)> =
                variables.filter(|(variable, _)| regexes.may_hold(system.languages[variable], letter)).collect();
            if let Some(&(_, first)) = holders.first()
                && holders.iter().all(|(_, times)| times.signum() == first.signum())
            {
                let others = regexes.avoiding(letter);
                for (variable, _) in holders {
                    system.restrict(variable, others, regexes);
                }
                return Ok(Effect::Changed);
            }
        }
    }
    Ok(Effect::None)
}
