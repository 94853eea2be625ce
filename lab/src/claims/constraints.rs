//! Claims about path constraints.

use hardlab_problems::constraints::{PathImplication, as_word};
use hardlab_problems::{Problem, ProblemExt, Result, ensure};

use super::Observation::*;
use super::certified::{both_answers_checked, is_checked};
use super::fragment::solved_by;
use super::{Area, Claim, Construction, Evidence, Finding, rows};
use crate::bibliography::PATH_CONSTRAINTS;
use crate::results::Row;

const OF_PAPER: Claim = Claim::of(PATH_CONSTRAINTS);
const EXTRACTION: &str = include_str!("../../sweeps/claims/constraints-extraction.toml");
const BOUNDED: &str = include_str!("../../sweeps/claims/constraints-bounded.toml");
const EQUALITIES: &str = include_str!("../../sweeps/claims/constraints-equalities.toml");

pub(super) static AREA: Area = Area {
    title: "Path constraints",
    tables: &[],
    claims: &[
        Claim {
            name: "constraint-extraction",
            theorem: "Proposition 2",
            statement: "A finite graph has a finite set of word constraints that implies exactly the word inclusions \
                        which the graph satisfies.",
            evidence: &[Evidence::Statement],
            construction: Construction::Repaired,
            sweep: EXTRACTION,
            observations: &[Agree(rows("extracted-random extracted-chain"))],
            ..OF_PAPER
        },
        Claim {
            name: "extracted-equalities-bound",
            theorem: "Proposition 3",
            statement: "Under the word equalities of a finite graph, every regular query over its labels equals \
                        a finite one.",
            evidence: &[Evidence::Statement],
            construction: Construction::Repaired,
            sweep: EXTRACTION,
            observations: &[Custom {
                predicted: "each query over the graph's labels has a checked finite one, and any other a word to pump",
                rows: rows("extracted-boundedness"),
                judge: queries_and_words,
            }],
            ..OF_PAPER
        },
        Claim {
            name: "bounded-implication-pspace",
            theorem: "Theorem 1",
            statement: "Whether bounded path inclusions imply an inclusion of regular queries is PSPACE-complete.",
            evidence: &[Evidence::Hardness, Evidence::Exponential],
            construction: Construction::Own,
            unobserved: "the bound on space, which shows only as time",
            fragment: |problem| solved_by("saturation", problem),
            sweep: BOUNDED,
            observations: &[
                Agree(rows("bounded-small")),
                SinglyExponential(rows("implication-ruler").solver("saturation"), 1.0),
                KeepsAnswer(rows("implication-ruler")),
                PolynomialOutput(rows("implication-ruler"), Some(2.0)),
                NoEscape(rows("implication-ruler")),
            ],
            ..OF_PAPER
        },
        Claim {
            name: "bounded-implication-hard",
            theorem: "Lemma 6",
            statement: "Implication stays PSPACE-hard when the goal's right side is one word.",
            evidence: &[Evidence::Hardness],
            construction: Construction::Own,
            fragment: |problem| solved_by("saturation", problem),
            sweep: BOUNDED,
            observations: &[
                KeepsAnswer(rows("implication-primes implication-ruler")),
                PolynomialOutput(rows("implication-ruler"), Some(2.0)),
                NoEscape(rows("implication-ruler")),
            ],
            ..OF_PAPER
        },
        Claim {
            name: "word-goal-ptime",
            theorem: "Proposition 7",
            statement: "Under bounded path inclusions, a goal whose left side is one word is decided in polynomial time.",
            evidence: &[Evidence::Polynomial],
            fragment: |problem| has_word_goal(problem).and(solved_by("saturation", problem)),
            sweep: BOUNDED,
            observations: &[
                Agree(rows("bounded-word-goal dense-word-goal")),
                Polynomial { rows: rows("dense-word-goal"), most: 4.0, worst_known: 4.0 },
                BlowsUp(rows("implication-ruler").solver("saturation")),
            ],
            ..OF_PAPER
        },
        Claim {
            name: "word-equalities-quasi-linear",
            theorem: "Proposition 11, first part",
            statement: "Whether word equalities imply another is decided in quasi-linear time.",
            evidence: &[Evidence::Polynomial],
            construction: Construction::Repaired,
            fragment: |problem| has_word_goal(problem).and(solved_by("merging", problem)),
            sweep: EQUALITIES,
            observations: &[
                Agree(rows("equalities-gcd equalities-planted")),
                Polynomial { rows: rows("equalities-large"), most: 1.0, worst_known: 1.0 },
                BlowsUp(rows("equalities-control")),
                SideBySide {
                    title: "Merging against saturation, on the same equalities",
                    lines: &[
                        ("merging", rows("equalities-gcd").solver("merging").with("answer=yes")),
                        ("saturation", rows("equalities-gcd").solver("saturation").with("answer=yes")),
                    ],
                },
                SideBySide {
                    title: "Merging against a reconstruction of the cubic method, which on two labels is only quadratic",
                    lines: &[
                        ("merging", rows("wide-loops").solver("merging").with("answer=yes")),
                        ("reconstruction", rows("wide-loops").solver("cubic-baseline").with("answer=yes")),
                        ("reconstruction, two labels", rows("narrow-loops")),
                    ],
                },
            ],
            ..OF_PAPER
        },
        Claim {
            name: "word-equalities-regular-hard",
            theorem: "Proposition 11, second part",
            statement: "Whether word equalities imply an equality of regular queries is PSPACE-complete.",
            evidence: &[Evidence::Reduction],
            construction: Construction::Own,
            unobserved: "the cost, as the images are too large for five sizes of a hard family, and membership in PSPACE",
            fragment: |problem| solved_by("merging", problem),
            sweep: EQUALITIES,
            observations: &[
                KeepsAnswer(rows("equalities-primes equalities-random equalities-random-source")),
                PolynomialOutput(rows("equalities-random"), Some(2.0)),
            ],
            ..OF_PAPER
        },
        Claim {
            name: "boundedness-ptime",
            theorem: "Proposition 11, third part",
            statement: "Whether a regular query equals a finite one under word equalities is decided in polynomial time.",
            evidence: &[Evidence::Polynomial],
            construction: Construction::Repaired,
            sweep: EQUALITIES,
            observations: &[
                Agree(rows("boundedness-gcd boundedness-dense")),
                Polynomial { rows: rows("boundedness-dense"), most: 3.0, worst_known: 3.0 },
            ],
            ..OF_PAPER
        },
        Claim {
            name: "deterministic-models-suffice",
            theorem: "Corollary 4",
            statement: "Word equalities imply an equality of regular queries exactly if they do on the finite graphs that \
                        are deterministic and complete.",
            evidence: &[Evidence::Statement],
            construction: Construction::Repaired,
            fragment: |problem| solved_by("merging", problem),
            sweep: EQUALITIES,
            observations: &[
                Agree(rows("complete-models")),
                Custom {
                    predicted: "every no has a counter-model in which each node has exactly one edge with each label",
                    rows: rows("complete-models").solver("complete-models"),
                    judge: models_are_complete,
                },
            ],
            ..OF_PAPER
        },
        Claim {
            name: "bounded-query-computed",
            theorem: "Proposition 12",
            statement: "The normal forms of a query's words make an equivalent query, which is finite exactly if the \
                        query is bounded.",
            evidence: &[Evidence::Statement],
            construction: Construction::Repaired,
            unobserved: "the quasi-linear time for building the transducer",
            sweep: EQUALITIES,
            observations: &[Custom {
                predicted: "every yes comes with a finite query, and every no with a word to pump, and each one checks",
                rows: rows("boundedness-gcd"),
                judge: queries_and_words,
            }],
            ..OF_PAPER
        },
    ],
};

fn has_word_goal(problem: &Problem) -> Result<()> {
    let question: &PathImplication = problem.get()?;
    let is_word = |side| as_word(side, &question.alphabet()).is_some();
    ensure!(question.goal.inclusions().all(|(smaller, _)| is_word(smaller)), "the goal's smaller side is no word");
    Ok(())
}

/// The solver marks each of its counter-models as complete, which the checker then demands.
fn models_are_complete(rows: &[&Row]) -> Finding {
    let noes = || rows.iter().filter(|row| row.is_solved() && row.answer == Some(false));
    let (all, checked) = (noes().count(), noes().filter(|row| is_checked(row, false)).count());
    let finding = if all > 0 && checked == all { Finding::consistent } else { Finding::inconclusive };
    finding(format!("{checked} of {all} noes have a checked complete deterministic counter-model"))
}

fn queries_and_words(rows: &[&Row]) -> Finding {
    both_answers_checked(rows, |[yes, no], [queries, words]| {
        format!("{queries} of {yes} finite queries and {words} of {no} words to pump were checked")
    })
}
