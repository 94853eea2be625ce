//! Reads a solver's model of a script that [`write`](super::write) wrote.

use rustc_hash::FxHashMap;

use super::syntax::{self, Term};
use super::{letters, write};
use crate::words::strings::Values;
use crate::words::{Solution, Words};
use crate::{Alphabet, Asked, Certificate, Problem, ProblemExt, Result, bail};

/// The witness in what a solver printed for `(get-model)` or `(get-value ...)`, if it printed any.
/// A variable that it leaves out is the empty word.
pub fn read_model(problem: &Problem, output: &str) -> Result<Option<Certificate>> {
    // What comes before the model is no S-expression, and may hold anything.
    let before: usize =
        output.split_inclusive('\n').take_while(|line| !line.trim_start().starts_with('(')).map(str::len).sum();
    let terms = syntax::parse(&output[before..])?;
    let is_model = |term: &&Term| {
        term.list().is_some() && term.call().is_none_or(|(name, _)| ["model", "define-fun"].contains(&name))
    };
    let models: Vec<&Term> = terms.iter().filter(is_model).collect();
    if models.is_empty() {
        return Ok(None);
    }
    let entries = models.iter().flat_map(|&model| model.list().into_iter().flatten().chain([model]));
    let values: FxHashMap<&str, Vec<u32>> =
        entries.filter_map(entry).filter_map(|(name, value)| Some((name, value.literal()?))).collect();
    let words = |alphabet: Alphabet, names: Vec<String>| -> Result<Vec<Vec<String>>> {
        let symbols: FxHashMap<u32, &str> =
            write::characters(&alphabet)?.into_iter().zip(alphabet.symbols.iter()).collect();
        let symbol = |code: &u32| symbols.get(code).map_or_else(|| letters::symbol(*code), |&symbol| symbol.to_owned());
        Ok(names.iter().map(|name| values.get(&**name).into_iter().flatten().map(symbol).collect()).collect())
    };
    Ok(Some(match problem.asked() {
        Asked::Genint(genint) => {
            let names = (0..genint.languages.len()).map(|index| format!("w{index}")).collect();
            Words { words: words(genint.alphabet(), names)? }.into()
        }
        Asked::WordEquation(system) => {
            let words = words(system.alphabet(), system.variables.keys().map(|name| write::variable(name)).collect())?;
            Solution { solution: system.variables.keys().cloned().zip(words).collect() }.into()
        }
        Asked::StringFormula(formula) => {
            let entries = || models.iter().flat_map(|&model| model.list().into_iter().flatten().chain([model]));
            let others: FxHashMap<&str, String> =
                entries().filter_map(entry).map(|(name, value)| (name, value.to_string())).collect();
            let other = |name: &str| others.get(name).map_or("", String::as_str).replace(['(', ')', ' '], "");
            let values = Values {
                strings: formula
                    .logic
                    .strings
                    .iter()
                    .map(|name| values.get(name).cloned().unwrap_or_default())
                    .collect(),
                integers: formula.logic.integers.iter().map(|name| other(name).parse().unwrap_or(0)).collect(),
                truths: formula.logic.truths.iter().map(|name| other(name) == "true").collect(),
            };
            return Ok(formula.model(&values).map(Certificate::from));
        }
        other => bail!("{} has no SMT-LIB model", other.kind()),
    }))
}

/// A name and its value.
fn entry<'t, 'a>(entry: &'t Term<'a>) -> Option<(&'a str, &'t Term<'a>)> {
    match entry.call()? {
        ("define-fun", [name, _, _, value]) => Some((name.atom()?, value)),
        (name, [value]) => Some((name, value)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Instance;

    #[test]
    fn the_models_of_several_solvers_are_read_and_checked() {
        let text = r#"{"problem": "word-equation", "variables": {"x y": "a ab", "z": "_*"}, "equations": [[["x y"], ["a", "ab", "z"]]]}"#;
        let problem = Instance::from_json(text).unwrap().problem;
        let holds =
            |output: &str| read_model(&problem, output).unwrap().map(|model| problem.check(true, &model).is_ok());
        assert_eq!(holds("it's \"fine\nsat\n(\n (define-fun var.x%20y () String\n \"a\\u{e000}\")\n)"), Some(true));
        assert_eq!(
            holds(r#"(model (define-fun |var.x%20y| () String "a\u{e000}") (define-fun z () String ""))"#),
            Some(true)
        );
        assert_eq!(holds(r#"((var.x%20y "a\u{e000}") (z "a"))"#), Some(false));
        assert_eq!(holds("sat\n(error \"no model\")"), None);
    }
}
