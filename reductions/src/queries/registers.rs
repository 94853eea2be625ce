//! RQDs as RQMs: `eq(p)` becomes `@x p [x=]`, with one register for each depth of nesting.
//!
//! Section 4.1 of Kostylev et al. 2014. An inner comparison never touches an outer
//! register, so the query keeps its answers on every graph. Time and size are linear.

use hardlab_problems::expr::{Node, Part, Path};
use hardlab_problems::queries::{Containment, Fragment, Navigation, PathQuery};
use hardlab_problems::{Kind, Problem, ProblemExt, Result, ensure};

use super::store;
use crate::{Reduction, Witnesses};

pub(super) static CONTAINMENT: Reduction = Reduction {
    name: "rqd-to-rqm",
    description: "Writes each `eq` and `neq` of both queries as a store and a test",
    source: "Kostylev et al. 2014, Section 4.1",
    from: Kind::Containment,
    to: Kind::Containment,
    flips: false,
    precondition: "the queries are RQDs, with or without inverses",
    growth: "O(n)",
    size_bound: |source| Ok(source.size().saturating_mul(4)),
    build: |source| {
        let Containment { left, right, alphabet } = source.get()?;
        Ok(Containment { left: with_registers(left)?, right: with_registers(right)?, alphabet: alphabet.clone() }
            .into())
    },
    shape: Some(|target| {
        let question: &Containment = target.get()?;
        has_no_comparison(&question.left).and_then(|()| has_no_comparison(&question.right))
    }),
    witnesses: Witnesses::Back(|_, _, _, certificate| Ok(Some(certificate.clone()))),
    counterexamples: &[],
    fault: None,
};

pub(super) static EVALUATION: Reduction = Reduction {
    name: "rqd-to-rqm-evaluation",
    description: "Writes each `eq` and `neq` of the query as a store and a test",
    from: Kind::PathQuery,
    to: Kind::PathQuery,
    precondition: "the query is an RQD, with or without inverses",
    build: |source| {
        let question: &PathQuery = source.get()?;
        Ok(PathQuery { query: with_registers(&question.query)?, ..question.clone() }.into())
    },
    shape: Some(|target: &Problem| has_no_comparison(&target.get::<PathQuery>()?.query)),
    ..CONTAINMENT
};

/// The RQM with the answers of an RQD.
pub fn with_registers(query: &Path) -> Result<Path> {
    let fragment = Fragment::of(query);
    ensure!(fragment.navigation <= Navigation::TwoWay && !fragment.registers, "a query is {fragment}, not an RQD");
    Ok(rewrite(query, false, 1))
}

/// Inverses move in to the labels, as an RQM has none around a store.
fn rewrite(path: &Path, backwards: bool, depth: u32) -> Path {
    let same = |part| rewrite(part, backwards, depth);
    match path {
        Path::Label(_) | Path::Any if backwards => path.clone().inverse(),
        Path::Union(parts) => Path::union(parts.iter().map(same)),
        Path::Concat(parts) if backwards => Path::concat(parts.iter().rev().map(same)),
        Path::Concat(parts) => Path::concat(parts.iter().map(same)),
        Path::Repeat(body, min, max) => same(body).repeat(*min, *max),
        Path::Inverse(inner) => rewrite(inner, !backwards, depth),
        Path::Eq(inner) | Path::Neq(inner) => {
            let register = format!("x{depth}");
            let test = Path::test(Node::Register(register.clone(), matches!(path, Path::Eq(_))));
            Path::concat([store(register), rewrite(inner, backwards, depth + 1), test])
        }
        _ => path.clone(),
    }
}

fn has_no_comparison(query: &Path) -> Result<()> {
    let is_left = query.parts().any(|part| matches!(part, Part::Path(Path::Eq(_) | Path::Neq(_))));
    ensure!(!is_left, "an `eq` or `neq` is left");
    Ok(())
}
