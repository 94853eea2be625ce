//! SMT-LIB: reading scripts over strings, and writing word equations and GENINT.

mod commands;
mod equations;
mod facts;
mod letters;
mod model;
mod operators;
mod regex;
mod syntax;
mod terms;
mod write;

pub(super) use letters::{code, symbol};
pub use model::read_model;
pub(super) use syntax::quote;
pub(super) use write::{write_equations, write_genint};

use super::WordEquation;
use super::strings::StringFormula;
use crate::files::Source;
use crate::{Error, Problem, Result};

/// The greatest code point of SMT-LIB's strings.
pub const LAST_CHARACTER: u32 = 0x2FFFF;

/// A few milliseconds. Whatever needs more is left to a solver, which explores it lazily and under a limit.
const DETERMINISING: u64 = 200_000;

fn parse(script: &str) -> Result<Vec<syntax::Term<'_>>> {
    let commands = syntax::parse(script)?;
    if commands.is_empty() { Err(Error::new("the file holds no SMT-LIB commands").at_line(1)) } else { Ok(commands) }
}

/// A `word-equation` where the script is plainly one, and otherwise a `string-formula`.
pub(crate) fn read(file: &Source) -> Result<Problem> {
    read_either(&file.verbatim()).map_err(|error| error.in_file(&file.name))
}

fn read_either(script: &str) -> Result<Problem> {
    let all = parse(script)?;
    let question = commands::asked(script, &all)?;
    let formula = || commands::read(script, &question);
    match equations::read(script, &all, DETERMINISING) {
        // Only the reader of formulas would notice a fault there.
        Ok(equations) if all.iter().any(equations::overlooks) => formula().map(|_| equations.into()),
        Ok(equations) => Ok(equations.into()),
        Err(_) => formula().map(Problem::from),
    }
}

pub(super) fn read_formula(script: &str) -> Result<StringFormula> {
    commands::read(script, &commands::asked(script, &parse(script)?)?)
}

/// A `word-equation`, whatever that costs.
pub(super) fn read_equations(file: &Source) -> Result<WordEquation> {
    let script = file.verbatim();
    parse(&script).and_then(|all| equations::read(&script, &all, u64::MAX)).map_err(|error| error.in_file(&file.name))
}

/// Whether the first tokens are those of a command.
pub(crate) fn detect(file: &Source) -> bool {
    let lines = file.lines().map(|line| line.1).filter(|line| !line.starts_with(';'));
    let start = lines.take(2).collect::<Vec<_>>().join(" ");
    let command = start.strip_prefix('(').unwrap_or_default().trim_start();
    ["set-", "declare-", "define-", "assert", "check-sat", "push", "reset", "echo"]
        .iter()
        .any(|name| command.starts_with(name))
}
