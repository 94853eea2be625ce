//! Shrinks an instance of any problem, by edits to its file that keep it valid and failing.
//! Each edit that is kept makes the file shorter or its numbers smaller, so shrinking ends.

use std::collections::BTreeSet;
use std::ops::Range;

use hardlab_problems::Problem;
use hardlab_problems::expr::{Node, Path};
use serde_json::Value;

use super::edit::{self, Expression, Slot};

/// Enough to reach a local minimum from a small source.
pub(crate) const TRIES: usize = 2000;

/// An edit that is not valid costs this many times less than a try.
const EDITS_PER_TRY: usize = 20;

/// Longer texts are only cut, as every subexpression would give several copies of them.
const LONGEST_EXPRESSION: usize = 2000;

/// A smaller instance on which `fails` still holds, asking it at most `tries` times.
/// The result is the last instance for which it returned true, or else the given one.
pub(crate) fn shrink(problem: Problem, tries: usize, fails: impl FnMut(&Problem) -> bool) -> Problem {
    let fields = edit::fields(&problem);
    let mut shrinker = Shrinker { weight: weight(&fields), fields, problem, fails, effort: tries * EDITS_PER_TRY };
    while shrinker.pass() {}
    shrinker.problem
}

struct Shrinker<F> {
    problem: Problem,
    fields: Value,
    weight: (usize, u128),
    fails: F,
    effort: usize,
}

enum Edit {
    RemoveItems(Range<usize>),
    RemoveField(String),
    Replace(Value),
}

impl<F: FnMut(&Problem) -> bool> Shrinker<F> {
    /// Tries every edit at every place once. True if one was kept.
    fn pass(&mut self) -> bool {
        let before = self.weight;
        let mut place = 0;
        while let Some(mut edits) =
            edit::value_at(&mut self.fields, place).filter(|_| self.effort > 0).map(|value| edits(value))
        {
            let mut index = 0;
            while index < edits.len() && self.effort > 0 {
                let mut fields = self.fields.clone();
                let value = edit::value_at(&mut fields, place).expect("an edit leaves its own place");
                edits[index].apply(value);
                let further = self::edits(value);
                if self.keep(fields) {
                    edits = further;
                } else {
                    index += 1;
                }
            }
            place += 1;
        }
        self.renumber();
        self.weight < before
    }

    /// Lowers a number in all lists at once, for a variable or a state occurs in several.
    fn renumber(&mut self) {
        let mut used = BTreeSet::new();
        each_listed_number(&mut self.fields, false, &mut |number| _ = used.insert(number.unsigned_abs()));
        for (old, new) in used.into_iter().flat_map(|old| (0..old.min(4) as i64).map(move |new| (old, new))) {
            if self.effort == 0 {
                return;
            }
            let mut fields = self.fields.clone();
            each_listed_number(&mut fields, false, &mut |number| {
                if number.unsigned_abs() == old {
                    *number = number.signum() * new;
                }
            });
            self.keep(fields);
        }
    }

    fn keep(&mut self, fields: Value) -> bool {
        self.effort -= 1;
        let weight = weight(&fields);
        let smaller = (weight < self.weight).then(|| edit::instance(self.problem.kind(), &fields));
        let Some(problem) = smaller.flatten() else { return false };
        self.effort = self.effort.saturating_sub(EDITS_PER_TRY - 1);
        let fails = (self.fails)(&problem);
        if fails {
            (self.problem, self.fields, self.weight) = (problem, fields, weight);
        }
        fails
    }
}

impl Edit {
    fn apply(&self, value: &mut Value) {
        match (self, value) {
            (Self::RemoveItems(range), Value::Array(items)) => drop(items.drain(range.clone())),
            (Self::RemoveField(name), Value::Object(fields)) => drop(fields.shift_remove(name)),
            (Self::Replace(new), value) => *value = new.clone(),
            _ => {}
        }
    }
}

/// The length of the file, then the sum of its numbers.
fn weight(fields: &Value) -> (usize, u128) {
    let text = fields.to_string();
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u64>().ok());
    (text.len(), numbers.map(u128::from).sum())
}

fn each_listed_number(value: &mut Value, listed: bool, visit: &mut impl FnMut(&mut i64)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_listed_number(item, true, visit)),
        Value::Object(fields) => fields.values_mut().for_each(|field| each_listed_number(field, false, visit)),
        _ => {
            if let Some(mut number) = value.as_i64().filter(|_| listed) {
                visit(&mut number);
                *value = number.into();
            }
        }
    }
}

/// The edits to one value, the boldest first.
fn edits(value: &Value) -> Vec<Edit> {
    match value {
        Value::Array(items) => chunks(items.len()).map(Edit::RemoveItems).collect(),
        Value::Object(fields) => fields.keys().cloned().map(Edit::RemoveField).collect(),
        Value::Number(number) => {
            let number = number.as_i64().unwrap_or(i64::MAX);
            let smaller = BTreeSet::from([0, 1, number / 2, number - number.signum(), number.saturating_abs()]);
            smaller.into_iter().map(|number| Edit::Replace(number.into())).collect()
        }
        Value::String(text) => shorter_texts(text).into_iter().map(|text| Edit::Replace(text.into())).collect(),
        Value::Bool(_) | Value::Null => Vec::new(),
    }
}

/// Halves of `0..length`, then quarters, and so on down to single items.
fn chunks(length: usize) -> impl Iterator<Item = Range<usize>> {
    let widths = std::iter::successors(Some(length.div_ceil(2).max(1)), |&width| (width > 1).then_some(width / 2));
    widths.flat_map(move |width| (0..length).step_by(width).map(move |start| start..length.min(start + width)))
}

/// A text may be an expression, or a plain word whose letters can go one by one.
fn shorter_texts(text: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for mut expression in Expression::readings(text).filter(|_| text.len() <= LONGEST_EXPRESSION) {
        let mut place = 0;
        while let Some(replacements) = expression.slot(place).map(simpler) {
            texts.extend(replacements.into_iter().filter_map(|new| Some(expression.with(place, new)?.text())));
            place += 1;
        }
    }
    if text.chars().all(char::is_alphanumeric) {
        let letters: Vec<char> = text.chars().collect();
        let without = |cut: Range<usize>| letters[..cut.start].iter().chain(&letters[cut.end..]).collect();
        texts.extend(chunks(letters.len()).take(LONGEST_EXPRESSION).map(without));
    }
    texts.retain(|shorter| shorter.len() < text.len());
    texts
}

/// What may stand in for a subexpression: an operand, a constant, or itself with one part fewer.
fn simpler(slot: Slot) -> Vec<Expression> {
    fn each_without_one<T: Clone>(parts: &[T]) -> impl Iterator<Item = Vec<T>> {
        (0..parts.len()).map(|index| [&parts[..index], &parts[index + 1..]].concat())
    }
    let fewer: Vec<_> = match slot.copy() {
        Expression::Path(Path::Union(parts)) => {
            each_without_one(&parts).map(Path::union).map(Expression::Path).collect()
        }
        Expression::Path(Path::Concat(parts)) => {
            each_without_one(&parts).map(Path::concat).map(Expression::Path).collect()
        }
        Expression::Node(Node::And(parts)) => each_without_one(&parts).map(Node::all).map(Expression::Node).collect(),
        Expression::Node(Node::Or(parts)) => each_without_one(&parts).map(Node::any).map(Expression::Node).collect(),
        _ => Vec::new(),
    };
    let constants = [Expression::Path(Path::Eps), Expression::Node(Node::True), Expression::Node(Node::False)];
    slot.operands().iter().map(Slot::copy).chain(constants).chain(fewer).collect()
}

#[cfg(test)]
mod tests {
    use hardlab_problems::Instance;
    use hardlab_problems::ProblemExt;
    use hardlab_problems::automata::NfaUniversality;
    use hardlab_solvers::{AUTO, Meter};

    use super::*;

    fn shrunk(text: &str, fails: impl FnMut(&Problem) -> bool) -> String {
        edit::fields(&shrink(Instance::from_json(text).unwrap().problem, TRIES, fails)).to_string()
    }

    #[test]
    fn lists_and_numbers_shrink() {
        let text = r#"{"problem":"sat","variables":9,"clauses":[[1,2,3],[7],[4,-5],[-7,-7],[9]]}"#;
        let contradictory = |problem: &Problem| {
            !edit::fields(problem).to_string().contains("[]")
                && !AUTO.solve(problem, &mut Meter::unlimited()).unwrap().answer
        };
        assert_eq!(shrunk(text, contradictory), r#"{"variables":1,"clauses":[[1],[-1]]}"#);
    }

    #[test]
    fn expressions_shrink_and_optional_fields_go() {
        let text = r#"{"problem":"nfa-universality","alphabet":["a"],"language":"(a | b c{2,3})* (d | a+ e?) | f"}"#;
        let holds_word = |problem: &Problem| {
            let question: &NfaUniversality = problem.get().unwrap();
            question.language.accepts(&question.alphabet(), &["a", "e"]).unwrap()
        };
        assert_eq!(shrunk(text, holds_word), r#"{"language":"a e"}"#);
    }
}
