//! The small commands, and what every command owes its user.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::hardlab;

const PAIR: &str = r#"{"format":1,"problem":"nfa-inclusion","left":"a*","right":"(a a)*"}"#;

fn here() -> &'static Path {
    Path::new(".")
}

fn binary(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hardlab"));
    command.args(args).stderr(Stdio::piped());
    command
}

#[test]
fn list_prints_the_promised_fields() {
    for (what, fields) in [
        ("families", &["problem"][..]),
        ("reductions", &["from", "to", "flips"]),
        ("solvers", &["problems"]),
        ("claims", &[]),
        ("sweeps", &[]),
    ] {
        let entries: Vec<Value> =
            serde_json::from_str(&hardlab(here(), &["list", what, "--json"], "").exits(0)).unwrap();
        assert!(!entries.is_empty());
        for entry in entries {
            assert!(
                ["name", "description"]
                    .iter()
                    .chain(fields)
                    .all(|&field| !entry[field].is_null() && entry[field] != ""),
                "{entry}"
            );
        }
    }
}

#[test]
fn check_tells_a_true_certificate_from_a_forged_one() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pair"), PAIR).unwrap();
    let result = hardlab(folder.path(), &["solve", "pair", "--solver", "all", "--json"], "").exits(0);
    let check = |result: &str| hardlab(folder.path(), &["check", "pair", "-"], result);
    check(&result).exits(0);
    assert!(check(r#"{"answer":"no","certificate":{"word":["a","a"]}}"#).exits(1).contains("the word is in right"));
    check(r#"{"answer":"yes","certificate":{"word":["a"]}}"#).exits(1);
    check(r#"{"answer":"yes"}"#).exits(3);
    check("{\"answer\":\n\"maybe\"}").refuses("<stdin>:2:");
}

#[test]
fn reduce_continues_the_recipe_that_generate_began() {
    let generate = ["generate", "planted-3cnf", "--size", "5", "--seed", "3"];
    let source = hardlab(here(), &generate, "").exits(0);
    let chained = hardlab(here(), &[&generate[..], &["--via", "sat-to-inclusion"]].concat(), "").exits(0);
    assert_eq!(hardlab(here(), &["reduce", "sat-to-inclusion", "-"], &source).exits(0), chained);
    assert!(source.contains(r#""expect":"yes""#) && chained.contains(r#""expect":"no""#));
}

#[test]
fn convert_tells_formats_by_content() {
    let convert = |text, format| hardlab(here(), &["convert", "-", "--to", format], text).exits(0);
    assert!(convert("c x\np cnf 2 1\n1 -2 0\n", "json").contains(r#""clauses":[[1,-2]]"#));
    assert_eq!(convert("from,label,to\nx,a,y\n", "aut"), "des (0, 1, 2)\n(0, \"a\", 1)\n");
    for automaton in ["@NFA-explicit\n%Initial q0\n%Final q1\nq0 a q1\n", "q0\na,q0->q1\nq1\n"] {
        assert_eq!(
            convert(automaton, "json").trim(),
            r#"{"initial":["q0"],"final":["q1"],"transitions":[["q0","a","q1"]]}"#
        );
    }
    hardlab(here(), &["convert", "-", "--to", "meta"], PAIR).refuses("did you mean `mata`");
}

#[test]
fn unknown_names_get_the_nearest_known_ones() {
    hardlab(here(), &["generate", "tabakov-vardy", "--size", "3"], "").refuses("`tabakov-vardi`");
    hardlab(here(), &["generate", "random-3cnf", "--size", "5", "--set", "ration=3"], "").refuses("`ratio`");
    hardlab(here(), &["reduce", "sat-to-inclusoin", "-"], "").refuses("`sat-to-inclusion`");
    hardlab(here(), &["solve", "-", "--solver", "hck"], PAIR).refuses("`hkc`");
    hardlab(here(), &["solve", "--problem", "nfa-inclusio"], "").refuses("`nfa-inclusion`");
}

#[test]
fn each_limit_refuses_and_has_a_flag_that_raises_it() {
    let deep =
        format!(r#"{{"problem":"nfa-universality","language":"{}a*{}"}}"#, "(".repeat(20_000), ")".repeat(20_000));
    hardlab(here(), &["solve", "-"], &deep).refuses("--max-nesting");
    assert!(hardlab(here(), &["solve", "-", "--json", "--max-nesting", "30000"], &deep).exits(0).contains("\"yes\""));
    hardlab(here(), &["solve", "-"], r#"{"problem":"nfa-universality","language":"a{4000000000}"}"#)
        .refuses("--max-repeat");
    hardlab(here(), &["solve", "-"], "p cnf 2000000000 1\n1 0\n").refuses("--max-declared");
    hardlab(here(), &["solve", "-", "--max-file-size", "20"], PAIR).refuses("--max-file-size");
    hardlab(here(), &["generate", "pigeonhole", "--size", "100000"], "").refuses("--max-output");
}

#[test]
fn a_small_file_cannot_declare_millions_of_unused_items() {
    let formula = r#"{"problem":"sat","variables":1000002,"clauses":[[1]]}"#;
    let convert = ["convert", "-", "--to", "dimacs", "--max-declared", "50000050"];
    hardlab(here(), &convert[..4], formula).refuses("--max-declared 50000050");
    assert_eq!(hardlab(here(), &convert, formula).exits(0), "p cnf 1000002 1\n1 0\n");
    hardlab(here(), &["classes", "-"], "des (0, 1, 49000000)\n(0, a, 1)\n").refuses("<stdin>:1: at least");
}

#[test]
fn a_goal_is_set_alike_with_any_kind_of_input() {
    let instance = r#"{"problem":"path-implication","constraints":[],"goal":["a","<=","a"]}"#;
    let from_lines = ["convert", "-", "--set", "goal=a b == c", "--to", "json", "--problem", "path-implication"];
    let expected = hardlab(here(), &from_lines, "# none\n").exits(0);
    assert!(expected.contains(r#""goal":["a b","==","c"]"#));
    assert_eq!(hardlab(here(), &from_lines[..6], instance).exits(0), expected);
    hardlab(here(), &["solve", "-", "--set", "goal=a < b"], instance).refuses("--set goal: expected a constraint");
}

#[test]
fn a_node_may_be_a_negative_number() {
    let graph = "from,label,to\n-1,a,0\n";
    assert_eq!(hardlab(here(), &["describe", "-", "-1"], graph).exits(0), "<a>\n");
    assert!(hardlab(here(), &["constraints", "-", "--root", "-1"], graph).exits(0).contains("a a <= a\n"));
}

#[test]
fn slips_are_named_in_plain_words() {
    hardlab(here(), &["check", "-", "-"], PAIR).refuses("standard input can be read only once");
    hardlab(here(), &["solve", "--problem", "nfa-inclusion", "--set", "left=a"], "")
        .refuses("error: missing field `right`; give it with --set");
    hardlab(here(), &["solve", "-", "--set", "max_length=[]"], PAIR).refuses("list, expected a whole number");
    hardlab(here(), &["convert", "-", "--to", "aut"], "from,to\n").refuses("the graph has no node");
}

#[test]
fn a_packed_file_is_limited_by_its_unpacked_size() {
    let mut packer = flate2::write::GzEncoder::new(tempfile::NamedTempFile::new().unwrap(), Default::default());
    std::io::Write::write_all(&mut packer, (" ".repeat(100_000) + PAIR).as_bytes()).unwrap();
    let file = packer.finish().unwrap();
    let path = file.path().to_str().unwrap();
    hardlab(here(), &["solve", path], "").exits(0);
    hardlab(here(), &["solve", path, "--max-file-size", "50k"], "").refuses("the unpacked size");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = binary(&["list", "families"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_no_panic() {
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = binary(&["generate", "pigeonhole", "--size", "3"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("error: cannot write"));
}

#[test]
fn every_command_has_examples_completions_and_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    hardlab(folder.path(), &["man", "--out", "."], "").exits(0);
    let completions = hardlab(here(), &["completions", "bash"], "").exits(0);
    let help = hardlab(here(), &["--help"], "").exits(0);
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.len() >= 17 && help.contains("Answers one instance"), "{help}");
    for command in commands {
        assert!(hardlab(here(), &[command, "--help"], "").exits(0).contains(&format!("hardlab {command} ")));
        assert!(hardlab(here(), &[command, "-h"], "").exits(0).contains("Examples:"), "{command}");
        assert!(completions.contains(command) && folder.path().join(format!("hardlab-{command}.1")).exists());
    }
}
