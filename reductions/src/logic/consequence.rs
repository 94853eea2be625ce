//! Consequence into satisfiability (Marx 2003, section 5).
//!
//! A fresh proposition holds where the conclusion fails or a child holds it. On a finite DAG it then
//! means "the conclusion fails here or below", and the root must hold it. Time and size are linear.

use hardlab_problems::expr::{Node, Part};
use hardlab_problems::logic::{DagConsequence, DagSat, Move};
use hardlab_problems::{Kind, Names, Problem, ProblemExt, Result};

use crate::{Reduction, Witnesses};

pub(super) static REDUCTION: Reduction = Reduction {
    name: "dag-consequence-to-dag-sat",
    description: "Asks for a model of the premises in which the conclusion fails somewhere",
    source: "Marx 2003, section 5",
    from: Kind::DagConsequence,
    to: Kind::DagSat,
    flips: true,
    precondition: "",
    growth: "linear",
    size_bound: |source| Ok(source.size().saturating_mul(2).saturating_add(25)),
    build,
    shape: None,
    witnesses: Witnesses::Back(|_, _, _, model| Ok(Some(model.clone()))),
    counterexamples: &[],
    fault: None,
};

fn build(source: &Problem) -> Result<Problem> {
    let DagConsequence { premises, conclusion } = source.get()?;
    let name = |part| if let Part::Node(Node::Prop(name)) = part { Some(name) } else { None };
    let mut names: Names = premises.iter().chain([conclusion]).flat_map(Node::parts).filter_map(name).collect();
    let fresh = names.fresh("fails");
    let fails = Node::prop(&names[fresh]);
    let meaning = fails.clone().iff(Node::any([!conclusion.clone(), Move::Down.to(fails.clone())]));
    Ok(DagSat { everywhere: Node::all(premises.iter().cloned().chain([meaning])), at_root: fails }.into())
}
