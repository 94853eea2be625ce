//! Satisfiability and consequence in the logics of DAGs and trees.

use serde::{Deserialize, Serialize};

use super::evaluate::Checker;
use super::fragment::require_modal;
use super::{Model, Move};
use crate::expr::{Node, Part};
use crate::{Asked, Names, Problem, ProblemExt, Question, Result, bail, ensure};

fn truth() -> Node {
    Node::True
}

macro_rules! satisfiability {
    ($(#[$doc:meta])* $name:ident, trees: $trees:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            /// What must hold at every node.
            #[serde(default = "truth")]
            pub everywhere: Node,
            /// What must hold at the root.
            #[serde(default = "truth")]
            pub at_root: Node,
        }

        impl $name {
            fn theory(&self) -> Theory {
                Theory { everywhere: self.everywhere.clone(), at_root: self.at_root.clone(), trees: $trees }
            }
        }

        impl Question for $name {
            type Evidence = Model;
            const HAS_ALPHABET: bool = false;

            fn validate(&self) -> Result<()> {
                require_modal(&self.everywhere, $trees).map_err(|error| error.context("everywhere"))?;
                require_modal(&self.at_root, $trees).map_err(|error| error.context("at_root"))
            }

            fn size(&self) -> u64 {
                self.everywhere.size().saturating_add(self.at_root.size())
            }

            fn check(&self, answer: bool, model: &Model) -> Result<()> {
                ensure!(answer, "a model backs only a yes");
                self.theory().check(model)
            }
        }
    };
}

satisfiability! {
    /// Does some finite rooted DAG, in which only `id` nodes have several parents, satisfy both formulas?
    DagSat, trees: false
}

satisfiability! {
    /// Does some finite ordered tree satisfy both formulas?
    TreeSat, trees: true
}

/// Does the conclusion hold throughout every DAG throughout which the premises hold?
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DagConsequence {
    /// What is assumed of every node.
    #[serde(default)]
    pub premises: Vec<Node>,
    /// What should follow for every node.
    pub conclusion: Node,
}

impl Question for DagConsequence {
    type Evidence = Model;
    const HAS_ALPHABET: bool = false;

    fn validate(&self) -> Result<()> {
        let premises = self.premises.iter().try_for_each(|premise| require_modal(premise, false));
        premises.map_err(|error| error.context("premises"))?;
        require_modal(&self.conclusion, false).map_err(|error| error.context("conclusion"))
    }

    fn size(&self) -> u64 {
        self.premises.iter().map(Node::size).fold(self.conclusion.size(), u64::saturating_add)
    }

    fn check(&self, answer: bool, model: &Model) -> Result<()> {
        ensure!(!answer, "a countermodel backs only a no");
        let checker = Checker::new(model, false, &nominals(self.premises.iter().chain([&self.conclusion])))?;
        for (number, premise) in (1..).zip(&self.premises) {
            if let Some(node) = checker.truth(premise)?.zeroes().next() {
                bail!("premise {number} fails at node {node}");
            }
        }
        ensure!(!checker.truth(&self.conclusion)?.is_full(), "the conclusion holds at every node");
        Ok(())
    }
}

/// What a model must satisfy: the form in which solvers see all three problems.
#[derive(Clone, Debug)]
pub struct Theory {
    /// What must hold at every node.
    pub everywhere: Node,
    /// What must hold at the root.
    pub at_root: Node,
    /// Whether models are ordered trees, and not DAGs.
    pub trees: bool,
}

impl Theory {
    /// The theory of a problem, and the answer that a model of it gives.
    pub fn of(problem: &Problem) -> Result<(Self, bool)> {
        Ok(match problem.asked() {
            Asked::TreeSat(question) => (question.theory(), true),
            Asked::DagConsequence(question) => {
                let at_root = Move::Down.path().star().to(!question.conclusion.clone());
                (Self { everywhere: Node::all(question.premises.clone()), at_root, trees: false }, false)
            }
            _ => (problem.get::<DagSat>()?.theory(), true),
        })
    }

    /// All subexpressions of both formulas.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.everywhere.parts().chain(self.at_root.parts())
    }

    /// The nominals that it mentions, each of which must name a node.
    pub fn nominals(&self) -> Names {
        nominals([&self.everywhere, &self.at_root])
    }

    /// Passes only on a model of the theory.
    pub fn check(&self, model: &Model) -> Result<()> {
        let checker = Checker::new(model, self.trees, &self.nominals())?;
        ensure!(checker.truth(&self.at_root)?[0], "`at_root` fails at the root");
        match checker.truth(&self.everywhere)?.zeroes().next() {
            Some(node) => bail!("`everywhere` fails at node {node}"),
            None => Ok(()),
        }
    }
}

fn nominals<'a>(formulas: impl IntoIterator<Item = &'a Node>) -> Names {
    let name = |part| if let Part::Node(Node::Nominal(name)) = part { Some(name) } else { None };
    formulas.into_iter().flat_map(Node::parts).filter_map(name).collect()
}
