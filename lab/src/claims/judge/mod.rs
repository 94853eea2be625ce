//! From stored rows to a verdict.

mod answers;
mod chain;
mod charts;
mod contrast;
mod declarations;
mod growth;
mod guests;
mod hardness;
mod reductions;
mod upper_bounds;
mod witnesses;

use std::collections::HashSet;

use hardlab_problems::files::Source;
use indexmap::IndexSet;

use super::{Claim, Evidence, Finding, Observation, Select, Verdict};
use crate::fit::Quantity;
use crate::plot::Chart;
use crate::results::{Results, Row, Status, grouped};
use crate::spec::{Experiment, Spec};

pub(crate) use answers::LEAST_SOURCES;
use declarations::Declarations;
pub(crate) use growth::growth_remarks;

/// A claim, and what the rows showed of it.
pub struct Judgement<'a> {
    /// The claim.
    pub claim: Claim,
    /// The worst verdict of all findings.
    pub verdict: Verdict,
    /// One entry for each observation, after one for faulty or missing rows if there are any.
    pub observed: Vec<Observed>,
    /// The rows that it looked at.
    pub rows: Vec<&'a Row>,
}

/// A prediction beside what was measured.
pub struct Observed {
    /// What the rows should show.
    pub predicted: String,
    /// What they do show.
    pub findings: Vec<Finding>,
    /// The plots that show it.
    pub charts: Vec<Chart>,
    /// For each carrier and setting, the slope with which the best time ends, if it has one.
    slopes: Vec<Option<f64>>,
    /// Whether it compares the two ends of a chain.
    is_chain: bool,
}

impl Observed {
    fn new(predicted: impl Into<String>, findings: Vec<Finding>) -> Self {
        Self { predicted: predicted.into(), findings, charts: Vec::new(), slopes: Vec::new(), is_chain: false }
    }
}

impl Judgement<'_> {
    /// The findings that gave the verdict.
    pub fn grounds(&self) -> impl Iterator<Item = &Finding> {
        let findings = self.observed.iter().flat_map(|observed| &observed.findings);
        findings.filter(|finding| finding.verdict == Some(self.verdict))
    }

    /// What is seen at the two ends of its chain, if it has one.
    pub(crate) fn chain(&self) -> Option<&Observed> {
        self.observed.iter().find(|observed| observed.is_chain && !observed.charts.is_empty())
    }

    /// The least log-log slope against the size of the instance with which the best time ends on a carrier of
    /// hardness. There is none unless every carrier has one.
    pub fn slope(&self) -> Option<f64> {
        let slopes: Option<Vec<f64>> = self.observed.iter().flat_map(|observed| &observed.slopes).copied().collect();
        slopes?.into_iter().reduce(f64::min)
    }

    /// That slope, as it is shown beside the verdict.
    pub(crate) fn slope_remark(&self) -> Option<String> {
        let slope = self.slope()?;
        Some(format!("slope {slope:.2}: the best time against the instance size, at the end of the flattest carrier"))
    }
}

impl Claim {
    fn selections(&self) -> Vec<&Select> {
        self.observations.iter().flat_map(Observation::selections).collect()
    }

    /// The experiments that its observations use.
    pub fn experiments(&self) -> IndexSet<&str> {
        self.selections().into_iter().flat_map(|select| &select.experiments).map(String::as_str).collect()
    }

    /// Its sweep, if it is built in.
    pub fn spec(&self) -> hardlab_problems::Result<Option<Spec>> {
        self.sweep.map(|text| Spec::parse(&Source::new(&self.name, text))).transpose()
    }

    /// What to do about rows that are missing.
    fn advice(&self) -> String {
        if self.sweep.is_some() {
            format!("run `hardlab sweep {}`", self.name)
        } else {
            "run its sweep to the end".into()
        }
    }

    /// Whether a run set out to observe it. A user's experiment may share the name of one of ours,
    /// so the family and the reductions must match too. One experiment is enough, so that a run of an
    /// earlier release still lists the claim, with what it lacks.
    pub(crate) fn is_observed_by(&self, results: &Results) -> bool {
        let planned = results.manifests().flat_map(|manifest| &manifest.spec.experiments);
        let planned = planned.map(|experiment| (&*experiment.name, &*experiment.family, &*experiment.via));
        let present = planned.chain(results.rows.iter().map(|row| (&*row.experiment, &*row.family, &*row.via)));
        let wanted = self.experiments();
        let present: IndexSet<_> = present.filter(|experiment| wanted.contains(experiment.0)).collect();
        // The sweeps of other claims share the source of a carrier, so that alone does not tell.
        let is_source = |own: &Experiment| {
            let carries =
                |it: &Observation| matches!(it, Observation::NoEscape(rows) if rows.experiments.contains(&own.name));
            own.via.is_empty() && self.observations.iter().any(carries)
        };
        let has = |own: &Experiment| present.contains(&(&*own.name, &*own.family, &*own.via)) && !is_source(own);
        !present.is_empty() && self.spec().ok().flatten().is_some_and(|spec| spec.experiments.iter().any(has))
    }

    /// Judges it on stored rows alone.
    pub fn judge<'a>(&self, results: &'a Results) -> Judgement<'a> {
        let selections = self.selections();
        let spec = self.spec().ok().flatten().unwrap_or_default();
        let is_taken = |row: &&Row| selections.iter().any(|select| select.takes(row)) && !is_namesake(row, &spec);
        let rows: Vec<&Row> = results.rows.iter().filter(is_taken).collect();
        let declarations = Declarations { claim: self, results };
        let (guests, mut own): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| declarations.is_guest(row));
        let cleared = guests::cleared(&own, declarations);
        let cleared_ids: HashSet<&str> = cleared.iter().map(|row| &*row.id).collect();
        own.retain(|row| !cleared_ids.contains(&*row.id));
        own.extend(&cleared);

        let mut observed = Vec::new();
        let faults: Vec<Finding> = faulty(&own).chain(self.missing(declarations)).collect();
        if !faults.is_empty() {
            observed.push(Observed::new("Every planned run is there, and no answer is wrong.", faults));
        }
        own.retain(|row| row.status != Status::Wrong);
        let trusted = guests::trusted(&guests, declarations);
        observed.extend(self.observations.iter().map(|each| observe(each, &own, &trusted, declarations)));
        observed.extend(guests::findings(&guests, declarations));
        let verdicts = observed.iter().flat_map(|observed| &observed.findings).filter_map(|finding| finding.verdict);
        Judgement { claim: self.clone(), verdict: verdicts.max().unwrap_or(Verdict::Inconclusive), observed, rows }
    }

    /// A run may plan other sizes than the claim's own sweep does, but not fewer.
    fn missing(&self, declarations: Declarations) -> Vec<Finding> {
        let results = declarations.results;
        let own = match self.spec() {
            Ok(spec) => spec.unwrap_or_default(),
            Err(error) => return vec![Finding::inconclusive(error.to_string())],
        };
        let missing = |name: &str| {
            let stored = results.manifests().filter_map(|manifest| manifest.spec.experiment(name));
            let plan = own.experiment(name).into_iter().chain(stored).max_by_key(|plan| plan.sizes.len())?;
            let rows: Vec<&Row> =
                results.rows.iter().filter(|row| row.experiment == name && !is_namesake(row, &own)).collect();
            let solvers = grouped(&rows, |row| &*row.solver);
            let absent = |solver: &&String| *solver != "all" && solvers.iter().all(|group| group.0 != *solver);
            let lines = (solvers.len() + plan.solvers.iter().filter(absent).count()).max(1);
            let each = plan.sizes.len() * plan.seeds.len() * plan.params.values().map(Vec::len).product::<usize>();
            let present: usize = solvers.iter().map(|(_, rows)| grouped(rows, Row::instance_key).len().min(each)).sum();
            let text = format!("has only {present} of its {} runs; {}", each * lines, self.advice());
            (present < each * lines).then(|| Finding::inconclusive(text).about(name.to_owned()))
        };
        self.experiments().into_iter().filter_map(missing).collect()
    }
}

/// Whether a row has only the name of an experiment of a built-in sweep, as where an earlier release ran another family
/// under it. Such a row says nothing of the claim.
fn is_namesake(row: &Row, sweep: &Spec) -> bool {
    sweep.experiment(&row.experiment).is_some_and(|own| *own.family != *row.family || *own.via != *row.via)
}

/// A wrong answer contradicts any claim, and a crash leaves it open.
fn faulty<'a>(rows: &'a [&Row]) -> impl Iterator<Item = Finding> + 'a {
    [Status::Wrong, Status::Error].into_iter().filter_map(|status| {
        let mut failed = rows.iter().filter(|row| row.status == status);
        let first = failed.next()?;
        let count = plural(1 + failed.count(), "run");
        let text = format!(
            "{count} with status {}, such as {} at size {}: {}",
            status.name(),
            first.id,
            first.size,
            first.reason
        );
        Some(if status == Status::Wrong { Finding::inconsistent(text) } else { Finding::inconclusive(text) })
    })
}

/// A count and its noun.
fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn or_nothing(findings: Vec<Finding>, quantity: Quantity) -> Vec<Finding> {
    if findings.is_empty() {
        vec![Finding::inconclusive(format!("no row has a {}", quantity.name()))]
    } else {
        findings
    }
}

/// `all` are the sound rows of the claim's own solvers. Those of `guests` bear only on hardness and on agreement.
fn observe(observation: &Observation, all: &[&Row], guests: &[&Row], declarations: Declarations) -> Observed {
    let claim = declarations.claim;
    let of = |select: &Select| all.iter().copied().filter(|row| select.takes(row)).collect::<Vec<_>>();
    let with_guests =
        |select: &Select| all.iter().chain(guests).copied().filter(|row| select.takes(row)).collect::<Vec<_>>();
    let lines = |lines: &[super::Line]| {
        lines.iter().flat_map(|line| contrast::labelled(line.0, &of(&line.1))).collect::<Vec<_>>()
    };
    let mut observed = match observation {
        Observation::KeepsAnswer(rows) => {
            let is_all_there_is = claim.evidence.contains(&Evidence::Reduction);
            answers::kept(&of(rows), all, if is_all_there_is { answers::LEAST_SOURCES } else { 1 }, declarations)
        }
        Observation::Agree(rows) => answers::agree(&with_guests(rows), declarations),
        Observation::Undecidable { solvable, others } => answers::undecidable(&of(solvable), &of(others)),
        Observation::PolynomialOutput(rows, degree) => reductions::polynomial_output(&of(rows), *degree),
        Observation::ExponentialWitness(rows) => witnesses::exponential_witness(&of(rows)),
        Observation::ClosedForm { rows, quantity, formula, value } => {
            witnesses::closed_form(&of(rows), *quantity, formula, *value)
        }
        Observation::NoEscape(rows) => hardness::no_escape(&rows.experiments, &with_guests(rows), declarations),
        Observation::BlowsUp(rows) => hardness::blows_up(&of(rows)),
        Observation::Polynomial { rows, most, worst_known } => {
            upper_bounds::of_solvers(rows, &of(rows), |rows| upper_bounds::polynomial(rows, *most, *worst_known))
        }
        Observation::SinglyExponential(rows, power) => {
            upper_bounds::of_solvers(rows, &of(rows), |rows| upper_bounds::singly_exponential(rows, *power))
        }
        Observation::Growth(rows) => growth::findings(&with_guests(rows)),
        Observation::Chain(rows) => chain::ends(&with_guests(rows)),
        Observation::Memory(rows) => contrast::memory(&of(rows)),
        Observation::Helps { title, restricted, general } => contrast::helps(title, lines(restricted), lines(general)),
        Observation::SideBySide { title, lines: each } => contrast::side_by_side(title, lines(each)),
        Observation::Custom { predicted, rows, judge } => Observed::new(
            *predicted,
            Some(of(rows)).filter(|rows| !rows.is_empty()).map(|rows| judge(&rows)).into_iter().collect(),
        ),
    };
    // An observation that saw nothing must not pass for lack of objections.
    let ran = |select: &Select| all.iter().any(|row| select.takes(row) && !row.does_not_apply());
    let unseen = observation.selections().into_iter().find(|select| !ran(select));
    if let Some(select) = unseen {
        let names = [&select.experiments[..], &select.solvers[..]].concat().join(", ");
        observed
            .findings
            .insert(0, Finding::inconclusive(format!("there are no usable rows for {names}; {}", claim.advice())));
    }
    observed.charts.retain(|chart| !chart.lines.is_empty());
    observed
}
