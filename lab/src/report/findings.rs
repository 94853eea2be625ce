//! What a sweep has found, in sentences: who is fastest, how far each gets, and how each grows.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::comparison::SolverComparison;
use super::html::{Html, tag};
use crate::fit::{Quantity, Series};
use crate::plot::size_axis;
use crate::results::{Check, Results, Row, Status, own_clocks};
use crate::standings::{Field, Standing};
use crate::text::rounded;

/// Who leads. Speed decides only among those that solve as many, and only beyond noise.
pub(super) fn leader(field: &Field) -> String {
    let (standings, all) = (field.standings(), field.shared().count());
    let (first, solved) = (standings[0].solver, standings[0].times.len());
    let Some(second) = standings.get(1).filter(|_| solved > 0) else {
        return format!(
            "{} solves {solved} of {all} instances.",
            if standings.len() > 1 { "Each solver" } else { first }
        );
    };
    let other = second.solver;
    if second.times.len() < solved {
        return format!(
            "{first} solves the most, {solved} of {all} instances; {other} is next with {}.",
            second.times.len()
        );
    }
    let comparison = SolverComparison::new(field.rows_of(first), field.rows_of(other)).ok();
    match comparison.as_ref().and_then(SolverComparison::faster) {
        Some((name, factor)) if name == first => {
            format!(
                "{first} is fastest, {} times as fast as {other}; both solve {solved} of {all} instances.",
                rounded(factor, 2)
            )
        }
        Some(_) => format!(
            "{first} takes the least time in all, but {other} is faster on a typical instance; both solve {solved} of {all}."
        ),
        None => {
            format!("{first} and {other} lead, with {solved} of {all} instances each and no clear difference in speed.")
        }
    }
}

/// How far each solver gets, from its worst setting to its best, and how it grows.
pub(super) fn reaches(field: &Field) -> String {
    let one = |standing: &Standing| {
        let rows = field.rows_of(standing.solver);
        let reach = |series: &Series| series.rows.iter().filter(|row| row.is_solved()).map(|row| row.size).max();
        let reaches: BTreeSet<Option<u64>> = Series::per_solver(rows).iter().map(reach).collect();
        let show = |reach: &Option<u64>| reach.map_or("none".to_owned(), |size| size.to_string());
        let ends: IndexSet<String> = reaches.first().into_iter().chain(reaches.last()).map(show).collect();
        format!("{} {} ({})", standing.solver, Vec::from_iter(ends).join(" to "), growth(rows))
    };
    let unit = size_axis(&field.rows, Quantity::Size, false).label;
    format!("Reach in {unit}, and growth: {}.", field.standings().iter().map(one).collect::<Vec<_>>().join(", "))
}

/// The classes of a solver's series, of which some may have none, and the size up to which all were seen.
fn growth(rows: &[&Row]) -> String {
    let class = |series: &Series| {
        if let Some(last) = series.needs_no_search() {
            return Some(("needs no search", last));
        }
        let fit = series.classify(Quantity::Size, series.cost());
        fit.range.filter(|_| fit.growth.is_told()).map(|(_, last)| (fit.growth.name(), last as u64))
    };
    let all = Series::per_solver(rows);
    let told: Vec<(&str, u64)> = all.iter().filter_map(class).collect();
    let mut classes = BTreeMap::new();
    for &(name, last) in &told {
        classes.entry(name).and_modify(|least| *least = last.min(*least)).or_insert(last);
    }
    let texts: Vec<String> = classes.iter().map(|(name, last)| format!("{name} up to size {last}")).collect();
    match &texts[..] {
        [] => "unclear".to_owned(),
        [only] if told.len() == all.len() => only.clone(),
        [only] => format!("{only} in some settings"),
        _ => texts.join(" or ") + ", by setting",
    }
}

/// Whether any answer is wrong, how many are certified, and how many runs crashed.
pub(super) fn correctness(results: &Results) -> Html {
    let names = |status| {
        let rows: Vec<&Row> = results.rows.iter().filter(|row| row.status == status).collect();
        let solvers: BTreeSet<&str> = rows.iter().map(|row| &*row.solver).collect();
        (!rows.is_empty()).then(|| format!("{}, by {}", rows.len(), Vec::from_iter(solvers).join(", ")))
    };
    let answers = results.rows.iter().filter(|row| row.is_solved()).count();
    let verdict = match names(Status::Wrong) {
        Some(wrong) => tag("p.warning", tag("b", "Wrong or disputed answers: ") + format!("{wrong}.")),
        None => tag(
            "p",
            format!("None of the {answers} answers conflicts with another solver, a certificate or the construction."),
        ),
    };
    let certified = results.rows.iter().filter(|row| row.is_solved() && row.certificate == Check::Checked).count();
    let share = |percent| tag("p", format!("{certified} answers, or {percent}%, have a checked certificate."));
    verdict
        + own_clocks(&results.rows).map(|note| tag("p", note)).unwrap_or_default()
        + (100 * certified).checked_div(answers).map(share).unwrap_or_default()
        + names(Status::Error)
            .map(|errors| tag("p.warning", format!("Runs that ended in an error: {errors}.")))
            .unwrap_or_default()
}
