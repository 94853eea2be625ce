//! Telling polynomial growth from exponential. docs/method.md describes the method.

mod bend;
mod contest;
mod curve;
mod estimate;
mod levels;
mod model;
#[cfg(test)]
mod real;
mod series;
mod slope;
#[cfg(test)]
mod synthetic;
mod table;
#[cfg(test)]
mod tests;

use std::fmt;

use curve::Curve;

use contest::Contest;
pub(crate) use estimate::Estimate;
pub use estimate::readable;
pub(crate) use levels::{Sample, median, medians};
pub use series::Quantity;
pub(crate) use series::Series;
pub(crate) use slope::Slope;
pub use table::{Request, fit_table};

/// The fewest sizes, and the least ratio of the largest to the smallest, that are fitted.
pub(crate) const LEAST_SIZES: usize = 5;
const LEAST_SPAN: f64 = 2.0;
/// The least such ratio over which anything is called polynomial. Over less, a slow exponential looks the same.
pub(crate) const WIDE_SPAN: f64 = 5.0;
const RESAMPLES: usize = 200;

/// How y grows with x.
#[derive(Clone, Debug, PartialEq)]
pub enum Growth {
    /// About x^degree.
    Polynomial {
        /// The degree of the leading term.
        degree: Estimate,
        /// The log-log slope that is reached at the largest size, start-up cost aside.
        slope: Estimate,
    },
    /// About base^(x^power).
    Exponential {
        /// The base.
        base: Estimate,
        /// 1, unless another power fits much better.
        power: f64,
    },
    /// The data do not tell.
    Inconclusive {
        /// Why not.
        reason: String,
        /// What to run next.
        advice: String,
    },
}

/// What a series shows.
#[derive(Clone, Debug)]
pub struct Fit {
    /// The class, with its degree or base.
    pub growth: Growth,
    /// How many sizes were fitted.
    pub sizes: usize,
    /// The smallest and the largest of them.
    pub range: Option<(f64, f64)>,
    /// How many runs were cut off, and so count as lower bounds.
    pub lower_bounds: usize,
    /// The typical factor by which the best polynomial and the best exponential, fitted on the
    /// smaller sizes, miss the larger ones.
    pub misses: Option<[f64; 2]>,
    /// What was left out of the fit, and why.
    pub notes: Vec<String>,
    /// Whether it is polynomial, or would be called so but for the span of its sizes.
    pub(crate) looks_polynomial: bool,
    curve: Option<Curve>,
}

/// What y measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// Anything that has no floor, such as steps.
    Count,
    /// Seconds, whose smallest values only measure the clock.
    Seconds,
}

/// Fits a series. Each x and y must be finite, and no y negative. The result depends on nothing else.
pub(crate) fn fit(samples: &[Sample], unit: Unit) -> Fit {
    fit_with(samples, unit, RESAMPLES, None)
}

/// The class of some finite points with no negative y, which are counts or else seconds.
pub fn growth_of(points: &[(f64, f64)], are_seconds: bool) -> Growth {
    let samples: Vec<Sample> = points.iter().map(|&(x, y)| Sample { x, y, cut_off: false }).collect();
    classify(&samples, if are_seconds { Unit::Seconds } else { Unit::Count }).growth
}

/// As [`fit`] with no intervals, which take most of its time.
pub(crate) fn classify(samples: &[Sample], unit: Unit) -> Fit {
    fit_with(samples, unit, 0, None)
}

/// The class that a cost has in any size of the instance: the one that it has in the family's size.
///
/// After a quadratic reduction, an exponential in the family's size is one in a root of the
/// instance's, where it is easily taken for a polynomial. The two classes can only truly differ if
/// the instance itself grows exponentially, and then there is none to share.
fn shared_class(cost_by_size: &[Sample], instance_by_size: &[Sample], unit: Unit) -> Option<Growth> {
    let explodes = classify(instance_by_size, Unit::Count).growth.is_exponential();
    (!explodes).then(|| classify(cost_by_size, unit).growth)
}

/// With a `known` class, only the degree or base is left to be found.
fn fit_with(samples: &[Sample], unit: Unit, resamples: usize, known: Option<Growth>) -> Fit {
    let mut notes = Vec::new();
    let (mut bounds, mut values): (Vec<_>, Vec<_>) = medians(samples).into_iter().partition(|level| level.cut_off);
    if values.first().is_some_and(|first| first.x <= 0.0) {
        notes.push("sizes of 0 or less are left out".to_owned());
        values.retain(|value| value.x > 0.0);
    }
    let floored = levels::at_floor(&values);
    if let Some(last) = values.drain(..floored).next_back() {
        notes.push(format!("sizes up to {} are left out: their values are at the floor of what is measured", last.x));
    }
    if unit == Unit::Seconds && bounds.is_empty() {
        bounds = values.split_off(values.len() - levels::at_ceiling(&values));
        notes.extend(
            bounds.first().map(|first| format!("the equal times from size {} on are taken for a time limit", first.x)),
        );
    }
    let lower_bounds = samples.iter().filter(|sample| sample.cut_off).count();
    if lower_bounds > 0 {
        notes.push(format!("runs that were cut off count only as lower bounds: {lower_bounds} of {}", samples.len()));
    }
    let range = values.first().zip(values.last()).map(|(first, last)| (first.x, last.x));
    let is_decided = known.as_ref().is_some_and(|known| known.is_polynomial() || known.is_exponential());
    let contest = match shortfall(&values, unit, floored > 0, !bounds.is_empty()) {
        Some(why) if !is_decided || values.len() < LEAST_SIZES => Err(why),
        _ => Contest::new(&values),
    };
    let misses = contest.as_ref().ok().map(Contest::misses);
    let (growth, curve) = match (contest, known) {
        (_, Some(open @ Growth::Inconclusive { .. })) | (Err(open), _) => (open, None),
        (Ok(contest), Some(known)) => contest.decided(known.is_exponential()).result(resamples),
        (Ok(contest), None) => {
            contest.doubt(&bounds, unit).map_or_else(|| contest.result(resamples), |open| (open, None))
        }
    };
    let looks_polynomial = growth.is_polynomial();
    let (growth, curve) = match range {
        Some((first, last)) if looks_polynomial && !is_decided && last < WIDE_SPAN * first => {
            (too_narrow(first, last), None)
        }
        _ => (growth, curve),
    };
    Fit { growth, sizes: values.len(), range, lower_bounds, misses, notes, looks_polynomial, curve }
}

fn too_narrow(first: f64, last: f64) -> Growth {
    inconclusive(
        format!("there is no blow-up up to size {last}, but a span under a factor of {WIDE_SPAN} cannot rule one out"),
        format!("add sizes up to {} or more", WIDE_SPAN * first),
    )
}

fn inconclusive(reason: impl Into<String>, advice: impl Into<String>) -> Growth {
    Growth::Inconclusive { reason: reason.into(), advice: advice.into() }
}

/// Why these values cannot be fitted at all.
fn shortfall(values: &[Sample], unit: Unit, floored: bool, limited: bool) -> Option<Growth> {
    let (least, most) = values.iter().fold((f64::MAX, 0.0f64), |(a, b), value| (a.min(value.y), b.max(value.y)));
    // Times this short and this even are those of starting up.
    let flat = most < 1e-2 && most < 3.0 * least || most < 1e-4 && most < 10.0 * least;
    if floored && values.len() < LEAST_SIZES || unit == Unit::Seconds && flat && values.len() >= LEAST_SIZES {
        let reason = if unit == Unit::Seconds {
            "the times are at the clock's floor"
        } else {
            "the values are at the floor of what is measured"
        };
        return Some(inconclusive(reason, "run larger sizes, or count steps"));
    }
    if values.len() < LEAST_SIZES {
        let reason = format!("a fit needs {LEAST_SIZES} sizes with a value, and there are only {}", values.len());
        let advice = if limited {
            "raise the limits, or run more of the smaller sizes"
        } else {
            "run 15 or more sizes that span a factor of 6"
        };
        return Some(inconclusive(reason, advice));
    }
    let (first, last) = (values[0].x, values[values.len() - 1].x);
    (last < LEAST_SPAN * first).then(|| {
        let advice = format!("add sizes down to {} or up to {}", (last / 6.0).ceil(), first * 6.0);
        inconclusive(format!("the sizes {first} to {last} span less than a factor of {LEAST_SPAN}"), advice)
    })
}

impl Fit {
    /// What must follow its class, of which nothing is known past the sizes that were fitted.
    pub(crate) fn extent(&self) -> String {
        match (&self.growth, self.range) {
            (Growth::Inconclusive { .. }, _) | (_, None) => String::new(),
            (_, Some((_, last))) => format!(" up to size {last}"),
        }
    }

    /// The fitted curve at x, unless the fit is inconclusive.
    pub fn at(&self, x: f64) -> Option<f64> {
        Some(self.curve?.at((x / self.range?.1).ln()).exp())
    }
}

impl Growth {
    /// Its degree, if it is a polynomial.
    pub fn degree(&self) -> Option<f64> {
        match self {
            Self::Polynomial { degree, .. } => Some(degree.value),
            _ => None,
        }
    }

    /// Whether it is a polynomial.
    pub fn is_polynomial(&self) -> bool {
        matches!(self, Self::Polynomial { .. })
    }

    /// Whether it is an exponential.
    pub fn is_exponential(&self) -> bool {
        matches!(self, Self::Exponential { .. })
    }

    /// Whether it is of either class.
    pub(crate) fn is_told(&self) -> bool {
        self.is_polynomial() || self.is_exponential()
    }

    /// `polynomial`, `exponential` or `inconclusive`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Polynomial { .. } => "polynomial",
            Self::Exponential { .. } => "exponential",
            Self::Inconclusive { .. } => "inconclusive",
        }
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.growth, self.extent())
    }
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Polynomial { degree, .. } => write!(f, "polynomial of degree {}", degree.show(2)),
            Self::Exponential { base, power } => {
                let decimals = (1.0 - (base.value - 1.0).log10()).ceil().clamp(2.0, 12.0) as usize;
                let exponent = if *power == 1.0 { String::new() } else { format!(" in n^{power:.2}") };
                write!(f, "exponential{exponent} with base {}", base.show(decimals))
            }
            Self::Inconclusive { reason, advice } => write!(f, "inconclusive, as {reason}; {advice}"),
        }
    }
}
