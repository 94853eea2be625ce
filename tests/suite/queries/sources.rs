//! The source problems, and the half of each one-sided reduction that a witness cannot show.

use hardlab_generators::Sampler;
use hardlab_problems::queries::{AcceptedWord, Counterexample, Multihead};
use hardlab_problems::{Instance, ProblemExt};
use serde_json::json;

use super::{generate, read, rejection, solve};

#[test]
fn pcp_finds_the_shortest_match() {
    let length = |problem| solve("pcp-overhangs", &problem).unwrap().certificate.unwrap().size();
    assert_eq!(length(read(json!({"problem": "pcp", "pairs": [["100", "1"], ["0", "100"], ["1", "00"]]}))), 7);
    for size in [0, 1, 8] {
        assert_eq!(length(generate("doubling-pcp", size, 0, &[])), 2 << size);
    }
}

#[test]
fn forged_witnesses_are_rejected() {
    let pcp = generate("doubling-pcp", 1, 0, &[]);
    let torus = generate("cyclic-tiling", 2, 0, &[]);
    let corridor = generate("counter-corridor", 1, 0, &[]);
    let heads = generate("marching-heads", 2, 0, &[("answer", "no")]);
    for (problem, certificate, cause) in [
        (&pcp, json!({"indices": []}), "at least one"),
        (&pcp, json!({"indices": [9]}), "no pair 9"),
        (&pcp, json!({"indices": [0, 1]}), "differ"),
        (&torus, json!({"rows": [[]]}), "non-empty"),
        (&torus, json!({"rows": [["t0", "t1"], ["t1"]]}), "rectangle"),
        (&torus, json!({"rows": [["t0", "t1"]]}), "may not follow"),
        (&corridor, json!({"rows": [["S", "Z", "Z"]]}), "2^1 tiles"),
        (&corridor, json!({"rows": [["S", "Z"]]}), "last tile"),
        (&corridor, json!({"rows": [["L1", "b1c1"]]}), "first tile"),
        (&heads, json!({"word": "ab"}), "rejects"),
        (&heads, json!({"word": "a>"}), "end marker"),
    ] {
        assert!(rejection(problem, true, certificate).contains(cause), "{cause}");
    }
}

#[test]
fn a_faulty_automaton_is_refused() {
    for (rules, cause) in [
        (json!([["<", "L"]]), "off the tape"),
        (json!([["<", "X"]]), "not `X`"),
        (json!([["<a", "R"]]), "one symbol for each"),
    ] {
        let text = json!({"problem": "multihead", "heads": 1, "rules": rules, "accept": []}).to_string();
        assert!(Instance::from_json(&text).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_tape_is_a_counterexample_exactly_if_it_is_accepted() {
    let reduction = hardlab_reductions::find("multihead-to-2rqm").unwrap();
    for source in Sampler::for_reduction(reduction).unwrap().instances(3).take(40).map(Result::unwrap) {
        let target = reduction.apply(&source);
        assert_eq!(target.is_ok(), source.get::<Multihead>().unwrap().first_choice().is_none());
        let Ok(target) = target else { continue };
        for word in (0..4).map(|length| "a".repeat(length)) {
            let tape: Vec<_> = format!("<{word}>").chars().map(String::from).collect();
            if word.is_empty() || !source.get::<Multihead>().unwrap().letters().is_empty() {
                let refutes = target.check(false, &Counterexample::plain_word(&tape).into()).is_ok();
                assert_eq!(refutes, source.check(true, &AcceptedWord { word }.into()).is_ok());
            }
        }
    }
}

#[test]
fn of_all_lists_of_rules_only_the_accepting_runs_are_counterexamples() {
    let rules = json!([["<", "R"], ["a", "R"], ["a", "L"]]);
    let source = read(json!({"problem": "multihead", "heads": 1, "rules": rules, "accept": [">"]}));
    let target = hardlab_reductions::find("nondeterministic-multihead-to-2rqm").unwrap().apply(&source).unwrap();
    let lists = (0..=4).flat_map(|length| (0..3u32.pow(length)).map(move |code| (length, code)));
    let lists = lists.map(|(length, code)| Vec::from_iter((0..length).map(|place| code / 3u32.pow(place) % 3)));
    let refutes = |list: &Vec<u32>| {
        let run = list.iter().chain(&[3]).map(|rule| format!("t{rule}"));
        let line: Vec<String> = "<a>".chars().map(String::from).chain(run).collect();
        target.check(false, &Counterexample::plain_word(&line).into()).is_ok()
    };
    assert_eq!(Vec::from_iter(lists.filter(refutes)), [vec![0, 1], vec![0, 2, 0, 1]]);
}

#[test]
fn only_a_match_is_a_counterexample_under_any_values() {
    // The one match is 0 1, whose word has 13 letters. The shorter words all hold an error.
    let source = read(json!({"problem": "pcp", "pairs": [["a", "ab"], ["bba", "ba"]]}));
    let target = hardlab_reductions::find("pcp-to-rqd").unwrap().apply(&source).unwrap();
    assert_eq!(solve("small-words", &target).unwrap().certificate.unwrap().size(), 13);
}
