//! Planning, resuming, sharding and rebuilding.

use std::fs::File;
use std::process::Command;

use hardlab_lab::results::sha256;

use super::{Bench, assert_cells, cells};

const SPEC: &str = "[[experiment]]
family = 'planted-3cnf'
sizes = [4, 5]
seeds = 2
solvers = ['cadical']
";

const RESULT: &[&str] = &["id", "instance_sha256", "status", "answer", "steps"];

#[test]
fn every_built_in_sweep_can_be_planned() {
    for name in ["quick", "claims"] {
        assert!(Bench::new().run(&format!("sweep {name} --dry-run")).exits(0).contains("runs, which take at most"));
    }
}

#[test]
fn mistakes_are_reported_before_anything_runs() {
    let bench = Bench::new();
    assert!(bench.sweep(SPEC, "--dry-run --timeout 30").exits(0).contains("4 runs, which take at most 2m "));
    for (from, to, cause) in [
        ("planted-3cnf", "planted-3cfn", "s.toml:2: unknown family `planted-3cfn`; did you mean `planted-3cnf`"),
        ("[4, 5]", "[0]", "s.toml:3: planted-3cnf begins at size"),
        ("seeds = 2", "params = { anser = 'no' }", "s.toml:4: planted-3cnf: unknown parameter `anser`"),
        ("seeds = 2", "params = { answer = ['no', 'maybe'] }", "s.toml:4: planted-3cnf: answer: unknown value `maybe`"),
        ("seeds = 2", "via = 'inclusion-to-equivalence'", "s.toml:4: inclusion-to-equivalence takes"),
        ("seeds = 2", "seeds = 100000\nrepeats = 100000", "s.toml:1: the sweep has more than"),
        ("cadical", "subsets", "s.toml:5: subsets does not solve sat"),
    ] {
        bench.sweep(&SPEC.replace(from, to), "").refuses(cause);
    }
    bench.run("sweep quikc").refuses("did you mean `quick`");
    bench.sweep(SPEC, "--shard 2/2").refuses("I from 0");
    bench.sweep(SPEC, "--out s.toml/run").refuses("cannot write");
    assert!(!bench.path("bench_results").exists());
}

#[test]
fn a_torn_run_is_completed_and_then_extended() {
    let bench = Bench::new();
    bench.sweep(SPEC, "--out run").exits(0);
    let (whole, text) = (bench.rows("run"), bench.read("run/results.csv"));
    for torn in [text[..text.len() - 400].to_owned(), format!("{text}h12,plan")] {
        bench.write("run/results.csv", torn);
        bench.sweep(SPEC, "--out run").exits(0);
        assert_eq!(cells(&bench.rows("run"), RESULT), cells(&whole, RESULT));
    }
    let larger = SPEC.replace("[4, 5]", "[3, 4, 5]").replace("'cadical'", "'cadical', 'sat-brute-force'");
    bench.sweep(&larger, "--out run --jobs 2").exits(0);
    assert!(bench.read("run/results.csv").starts_with(&text));
    assert_eq!(bench.rows("run").len(), 12);

    bench.sweep(SPEC, "--out run").refuses("sizes that this one lacks");
    bench.sweep(&larger, "--out run --timeout 1").refuses("a higher time limit");
    bench.sweep(&format!("{larger}params = {{ answer = 'no' }}"), "--out run").refuses("start afresh");
    bench.sweep(&larger, "--out run --shard 0/2").refuses("holds a whole sweep, not shard 0/2");

    let moved = bench.sweep(&larger.replace("[3, 4, 5]", "[4, 5, 6]"), "--out run");
    assert!(moved.err.contains("4 of 12 runs to do"), "{}", moved.err);
    assert_eq!(Vec::from_iter(cells(&bench.current("run"), &["size"])), ["4", "5", "6"]);
    let writer = File::open(bench.path("run/results.csv")).unwrap();
    writer.lock().unwrap();
    bench.sweep(&larger, "--out run").refuses("is being written");
    writer.unlock().unwrap();
    let manifest = bench.read("run/manifest.json");
    assert!(!manifest.contains(bench.0.path().to_str().unwrap()));
    bench.write("run/manifest.json", manifest.replacen("\"format\": 1", "\"format\": 2", 1));
    bench.run("rebuild run --worst").refuses("install a newer hardlab");
}

#[test]
fn a_full_disk_leaves_whole_rows() {
    let bench = Bench::new();
    bench.write("s.toml", SPEC.replace("seeds = 2", "seeds = 5"));
    // With the signal ignored, a write past the limit on file size fails as on a full disk.
    let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" sweep s.toml --out run --no-png";
    let mut limited = Command::new("sh");
    let output = limited.args(["-c", script, env!("CARGO_BIN_EXE_hardlab")]).current_dir(&bench.0).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(!bench.rows("run").is_empty() && bench.read("run/results.csv").ends_with(",1\n"));
    bench.run("sweep s.toml --out run --no-png").exits(0);
    assert_eq!(bench.rows("run").len(), 10);
}

#[test]
fn limits_give_rows_and_higher_ones_rerun_only_those() {
    let bench = Bench::new();
    let spec = "[[experiment]]\nfamily = 'nth-from-end'\nsizes = [2, 40, 41]\nsolvers = 'subsets'";
    bench.sweep(spec, "--out run --timeout 0.05").exits(0);
    let rows = bench.rows("run");
    assert_cells(&rows, &["size", "status"], &["2 ok", "40 timeout", "41 skipped"]);
    for row in &rows {
        assert_eq!(sha256(bench.run(&format!("rebuild run --id {}", row["id"])).exits(0)), row["instance_sha256"]);
    }
    assert_eq!(sha256(bench.run("rebuild run --worst").exits(0)), rows[1]["instance_sha256"]);

    bench.sweep(spec, "--out run --timeout 0.05 --memory 3G").exits(0);
    assert_eq!(bench.rows("run"), rows);
    bench.sweep(spec, "--out run --timeout 0.06 --memory 3G").exits(0);
    assert_cells(&bench.rows("run")[3..], &["size", "status"], &["40 timeout", "41 skipped"]);

    bench.sweep(spec, "--out small --memory 40M").exits(0);
    assert_cells(&bench.rows("small"), &["size", "status"], &["2 ok", "40 memory", "41 skipped"]);
}

#[test]
fn shards_are_disjoint_and_together_the_whole() {
    let bench = Bench::new();
    let spec = SPEC.replace("'cadical'", "'all'").replace("seeds = 2", "seeds = 4");
    bench.sweep(&spec, "--out whole").exits(0);
    let parts = [0, 1].map(|index| {
        bench.sweep(&spec, &format!("--shard {index}/2")).exits(0);
        bench.rows(&format!("bench_results/s/shard-{index}-of-2"))
    });
    assert!(parts.iter().all(|part| !part.is_empty()));
    assert!(cells(&parts[0], &["instance_sha256"]).is_disjoint(&cells(&parts[1], &["instance_sha256"])));
    assert_eq!(cells(&parts.concat(), RESULT), cells(&bench.rows("whole"), RESULT));
    bench.run("rebuild bench_results/s --all -o set").exits(0);
    assert_eq!(bench.read("set/index.csv").lines().count(), 1 + 8);
}

#[test]
fn the_input_limits_reach_the_workers() {
    let bench = Bench::new();
    let deep = format!("{}a{}", "(".repeat(1500), ")*".repeat(1500));
    bench.write("deep.json", format!(r#"{{"problem": "nfa-universality", "language": "{deep}"}}"#));
    let spec = "[[experiment]]\nfiles = 'deep.json'\nsolvers = 'subsets'";
    bench.sweep(spec, "--out run").refuses("--max-nesting");
    bench.sweep(spec, "--out run --max-nesting 5000").exits(0);
    assert_cells(&bench.rows("run"), &["status", "answer"], &["ok yes"]);
}

#[test]
fn a_folder_of_format_1_still_rebuilds_and_reports() {
    let bench = Bench::new();
    bench.write("old/results.csv", include_str!("../../fixtures/run/results.csv"));
    bench.write("old/manifest.json", include_str!("../../fixtures/run/manifest.json"));
    bench.run("rebuild old --all -o set").exits(0);
    assert_eq!(bench.read("set/index.csv").lines().count(), 1 + cells(&bench.rows("old"), &["instance_sha256"]).len());
    bench.run("report old --no-png").exits(0);
    let stored = hardlab_lab::results::Results::load(&[bench.path("old")]).unwrap().rows;
    assert!(stored.len() == 10 && stored.iter().all(|row| row.derive_id() == row.id));
}

#[test]
fn a_folder_of_format_1_is_carried_on_and_keeps_its_rows() {
    let bench = Bench::new();
    let manifest = include_str!("../../fixtures/run/manifest.json");
    bench.write("old/results.csv", include_str!("../../fixtures/run/results.csv"));
    bench.write("old/manifest.json", manifest);
    let before = bench.rows("old");
    let ran = bench.run("sweep old --no-png");
    assert!(ran.err.contains("hardlab has changed") && ran.err.contains("10 of 10 runs to do"), "{ran:?}");
    ran.exits(0);
    let (after, current) = (bench.rows("old"), bench.current("old"));
    assert!(before.iter().zip(&after).all(|(old, new)| old.iter().all(|(name, cell)| new[name] == *cell)));
    assert_eq!((after.len(), cells(&current, &["id"])), (20, cells(&after[10..], &["id"])));
    assert_eq!(cells(&current, &["instance_sha256"]), cells(&before, &["instance_sha256"]));

    // A built-in sweep may have had other experiments in the release that measured it.
    bench.write("other/results.csv", include_str!("../../fixtures/run/results.csv"));
    bench.write("other/manifest.json", manifest.replace("\"fixture\"", "\"bounded-inclusion-hard\""));
    bench.run("sweep bounded-inclusion-hard --out other --no-png --timeout 0.01").exits(0);
    assert!(cells(&bench.current("other"), &["id"]).is_disjoint(&cells(&before, &["id"])));
}

#[test]
fn the_rows_of_programs_still_count_in_a_folder_of_the_second_release() {
    let bench = Bench::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/programs-run");
    assert!(std::process::Command::new("cp").arg("-r").arg(fixture).arg(bench.path("old")).status().unwrap().success());
    bench.run("rebuild old/run --all -o set").exits(0);
    let ran = bench.run("sweep old/sweep.toml --out old/run --no-png");
    assert!(ran.err.contains("0 of 4 runs to do"), "{ran:?}");
    assert_cells(
        &bench.current("old/run"),
        &["solver", "nodes", "params"],
        &["mine:k=1 1 spare=0.50", "mine:k=2 2 spare=0.50"],
    );
}

#[test]
fn a_merge_is_a_run_folder() {
    let bench = Bench::new();
    bench.sweep(&SPEC.replace("seeds = 2", "seeds = 4"), "--shard 0/3 --out runs/a").exits(0);
    bench.run("sweep s.toml --no-png --shard 1/3 --out runs/b").exits(0);
    bench.run("report runs --no-png --out runs/merged").exits(0);
    let ran = bench.run("plot runs/merged --no-png");
    assert!(ran.err.contains("missing shards of s: 2/3"), "{ran:?}");
    bench.run("rebuild runs/merged --worst").exits(0);
    bench.run("sweep runs/a --no-png --rerun cadical").exits(0);
    bench.run("report runs --no-png --out runs/merged").exits(0);
    assert!(cells(&bench.rows("runs/merged"), &["id"]).is_superset(&cells(&bench.current("runs/a"), &["id"])));

    assert!(!bench.run("sweep runs/merged --no-png").exits(0).contains("missing"));
    assert_eq!(bench.rows("runs/merged").len(), 8);
    // It has measurements of its own now, which no merge replaces.
    bench.run("report runs/a runs/b --no-png --out runs/merged").exits(0);
    assert_eq!(bench.rows("runs/merged").len(), 8);
}

#[test]
fn one_flag_repeats_a_sweep_on_other_seeds() {
    let bench = Bench::new();
    let spec = "[[experiment]]\nfamily = 'random-3cnf'\nsizes = 5\nseeds = [0, 2]\nsolvers = 'cadical'";
    bench.sweep(spec, "--first-seed 100").exits(0);
    let again = bench.run("sweep bench_results/s-seed-100 --first-seed 100 --no-png");
    assert!(again.err.contains("0 of 2 runs to do"), "{}", again.err);
    assert_eq!(Vec::from_iter(cells(&bench.rows("bench_results/s-seed-100"), &["seed"])), ["100", "102"]);
    bench.sweep(spec, &format!("--first-seed {}", u64::MAX)).refuses("puts a seed past");
}

#[test]
fn the_quick_folder_of_an_earlier_release_is_kept_whole() {
    let (bench, rows) = (Bench::new(), include_str!("../../fixtures/run/results.csv"));
    bench.write("bench_results/quick/results.csv", rows);
    bench.write("bench_results/quick/manifest.json", include_str!("../../fixtures/run/manifest.json"));
    bench.write("bench_results/quick-0.1.0/notes.txt", "taken");
    let writer = File::open(bench.path("bench_results/quick/results.csv")).unwrap();
    writer.lock().unwrap();
    bench.run("sweep --timeout 0.002 --no-png").refuses("is being written");
    writer.unlock().unwrap();
    bench.run("sweep --timeout 0.002 --no-png").exits(0);
    assert_eq!(bench.read("bench_results/quick-0.1.0-2/results.csv"), rows);
    assert_eq!(bench.read("bench_results/quick-0.1.0/notes.txt"), "taken");
    assert_eq!(hardlab_lab::sweep::keep_earlier_release(&bench.path("bench_results/quick")), Ok(None));
}

#[test]
fn a_sweep_tells_a_program_how_it_went() {
    let bench = Bench::new();
    let printed: serde_json::Value = serde_json::from_str(&bench.sweep(SPEC, "--json").exits(0)).unwrap();
    assert_eq!(
        (&printed["passed"], &printed["rows"], &printed["statuses"]["ok"]),
        (&true.into(), &4.into(), &4.into())
    );
    for file in ["results", "current", "report"] {
        assert!(bench.path(printed[file].as_str().unwrap()).is_file(), "{file}");
    }
}

#[test]
fn a_run_without_proc_says_so_wherever_it_is_read() {
    let bench = Bench::new();
    assert!(!bench.sweep(SPEC, "--out run").exits(0).contains("/proc"));
    bench.write("run/manifest.json", bench.read("run/manifest.json").replacen('{', "{\"weak_limits\": true,", 1));
    assert!(bench.sweep(SPEC, "--out run").exits(0).contains("without /proc"));
    assert!(bench.read("run/report.html").contains("without /proc"));
}
