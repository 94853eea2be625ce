//! Tries every model, the smallest first. It can find models, but never rule them out.
//!
//! With a atoms there are 2^O(k² + ka) candidates of k nodes. Space is linear.

use hardlab_problems::expr::{Node, Part};
use hardlab_problems::logic::{Model, Theory, World};
use hardlab_problems::{Names, Problem};

use crate::{Meter, Outcome, Solved, Solver, Stop};

pub(super) static SOLVER: Solver = Solver {
    step: "an operator evaluated at a node",
    shortest: true,
    searches_with_checker: true,
    ..Solver::new("model-search", "Tries all small models; it can only find one", super::MODAL_PROBLEMS, run)
};

/// Steps after which a plain search gives up, as it would otherwise never end.
pub(super) const PATIENCE: u64 = 30_000_000;

fn run(problem: &Problem, meter: &mut Meter) -> Solved {
    let (theory, answer) = Theory::of(problem)?;
    let name = |part| if let Part::Node(Node::Prop(name)) = part { Some(name) } else { None };
    let space = Space {
        propositions: theory.parts().filter_map(name).collect(),
        nominals: theory.nominals(),
        mentions_id: theory.parts().any(|part| matches!(part, Part::Node(Node::Id))),
        trees: theory.trees,
    };
    let (start, cost) = (meter.steps(), problem.size().saturating_add(8));
    for nodes in 1.. {
        let bounds = space.bounds(nodes);
        let mut digits = vec![0; bounds.len()];
        loop {
            meter.add(cost.saturating_mul(nodes as u64))?;
            let model = space.model(nodes, &digits);
            if theory.check(&model).is_ok() {
                return Ok(Outcome::certified(answer, model));
            }
            if meter.steps() - start > PATIENCE {
                return Err(Stop::because(format!("no model has fewer than {nodes} nodes, and the search ends there")));
            }
            if !count_on(&mut digits, &bounds) {
                break;
            }
        }
    }
    unreachable!("the steps run out first")
}

/// Moves to the next list of digits below their bounds, unless this was the last.
pub(super) fn count_on(digits: &mut [usize], bounds: &[usize]) -> bool {
    for (digit, &bound) in digits.iter_mut().zip(bounds) {
        *digit = (*digit + 1) % bound;
        if *digit > 0 {
            return true;
        }
    }
    false
}

/// The models over some atoms, each written as a list of digits.
struct Space {
    propositions: Names,
    nominals: Names,
    mentions_id: bool,
    trees: bool,
}

impl Space {
    /// For each node its parents, its `id` and its propositions; then the node of each nominal.
    fn bounds(&self, nodes: usize) -> Vec<usize> {
        let mut bounds = Vec::new();
        for node in 0..nodes {
            bounds.push(if self.trees { node } else { (1 << node) - 1 }.max(1));
            bounds.push(1 + usize::from(self.mentions_id));
            bounds.extend(self.propositions.iter().map(|_| 2));
        }
        bounds.extend(self.nominals.iter().map(|_| nodes));
        bounds
    }

    fn model(&self, nodes: usize, digits: &[usize]) -> Model {
        let mut worlds = vec![World::default(); nodes];
        let (own, named) = digits.split_at(digits.len() - self.nominals.len() as usize);
        for (node, digits) in own.chunks(own.len() / nodes).enumerate() {
            let is_parent =
                |&other: &usize| if self.trees { other == digits[0] } else { (digits[0] + 1) >> other & 1 == 1 };
            for parent in (0..node).filter(is_parent) {
                worlds[parent].children.push(node);
            }
            worlds[node].id = digits[1] == 1 || (0..node).filter(is_parent).count() > 1;
            let held = self.propositions.iter().zip(&digits[2..]).filter(|(_, digit)| **digit == 1);
            worlds[node].holds = held.map(|(name, _)| name.to_owned()).collect();
        }
        for (name, &node) in self.nominals.iter().zip(named) {
            worlds[node].names.push(name.to_owned());
            worlds[node].id = true;
        }
        Model { folded: false, nodes: worlds }
    }
}
