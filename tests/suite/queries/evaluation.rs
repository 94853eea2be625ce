//! The fast evaluators against the plain one.

use hardlab_problems::ProblemExt;
use hardlab_problems::queries::{Evaluator, PathQuery};
use hardlab_solvers::queries::Answers;
use serde_json::json;

use super::{FRAGMENTS, generate, read, rejection, seeds, solve};
use crate::common::cross_check;

fn assert_same_answers(PathQuery { graph, query, .. }: &PathQuery) {
    let mut evaluator = Evaluator::new(graph);
    let prepared = evaluator.prepare(query).unwrap();
    let expected: Vec<_> =
        graph.nodes.ids().map(|from| evaluator.targets(prepared, from, &mut |_| true).unwrap()).collect();
    let answers = Answers::new(graph, query, None).unwrap();
    let mut rows = Vec::new();
    let keep = |_, targets: &[u32]| {
        rows.push(targets.to_vec());
        Ok(())
    };
    answers.for_each(None, keep).unwrap();
    assert_eq!(rows, expected, "{query}");
    assert_eq!(answers.count(None).unwrap(), expected.concat().len() as u64, "{query}");
    assert_eq!(answers.count(Some(1)).unwrap(), expected[1].len() as u64, "{query}");
}

#[test]
fn all_pairs_follow_the_definitions() {
    for fragment in FRAGMENTS.split(' ') {
        for seed in seeds(16) {
            // A batch has 64 sources.
            let nodes = if seed % 8 == 0 && fragment != "mixed" { 70 } else { 2 + seed % 8 };
            let problem = generate("random-path-query", nodes, seed, &[("fragment", fragment), ("degree", "2")]);
            assert_same_answers(problem.get().unwrap());
            cross_check(fragment, &problem, 100_000);
        }
    }
}

#[test]
fn a_forged_walk_is_rejected() {
    let graph =
        json!({"nodes": {"u": 1, "v": 2, "w": 1}, "edges": [["u", "a", "v"], ["v", "a", "w"], ["u", "a", "w"]]});
    let problem = read(json!({"problem": "path-query", "graph": graph, "query": "neq(a) a*", "from": "u", "to": "w"}));
    assert_eq!(solve("auto", &problem).unwrap().certificate.unwrap().describe(), "walk: u → v → w");
    for (walk, cause) in [
        (json!([]), "must begin with a node"),
        (json!(["u", "v"]), "does not lead"),
        (json!(["u", "w"]), "cannot move"),
        (json!(["u", "v", "w", "w"]), "cannot move"),
        (json!(["u", "x", "w"]), "unknown node"),
    ] {
        assert!(rejection(&problem, true, json!({"walk": walk})).contains(cause), "{walk}");
    }
}

#[test]
fn deep_nesting_stays_polynomial_without_registers() {
    let problem = generate("nested-equalities", 60, 0, &[]);
    for solver in ["plain-evaluation", "query-closure", "query-product"] {
        assert!(solve(solver, &problem).unwrap().answer);
    }
}

#[test]
fn a_walk_that_doubles_is_shared_and_checked() {
    let problem = generate("nested-walks", 60, 0, &[]);
    assert_eq!(cross_check("nested-walks", &problem, 1_000_000), Some(true));
    let walk = serde_json::to_value(solve("query-product", &problem).unwrap().certificate.unwrap()).unwrap();
    assert!(walk["parts"].as_array().unwrap().len() <= 2 * 61);

    let forged = |place: &str, value| {
        let mut walk = walk.clone();
        *walk.pointer_mut(place).unwrap() = value;
        rejection(&problem, true, walk)
    };
    // A part must not vouch for itself, nor stand in for one of another depth.
    assert!(forged("/parts/2/2", json!({"part": 2})).contains("part"));
    assert!(forged("/walk/1", json!({"part": 1000})).contains("part"));
    assert!(forged("/parts/0", json!(["0", "0"])).contains("cannot move"));
    assert!(forged("/walk/1", json!({"part": 0})).contains("cannot move"));
}
