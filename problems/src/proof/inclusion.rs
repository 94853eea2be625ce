//! The inclusions that a problem asks about, between its automata as they were given.

use serde::{Deserialize, Serialize};

use super::encoder::Encoder;
use super::spelling::{Spelling, longest_word};
use super::{Lrat, Rule, invariant};
use crate::automata::{Automaton, Lang, Runs};
use crate::graphs::Graph;
use crate::sat::Sat;
use crate::{Alphabet, Asked, Names, Problem, ProblemExt, Result, bail};

/// Is every word of one automaton, up to a length, a word of the other?
#[allow(missing_docs)]
pub struct Inclusion {
    pub smaller: Automaton,
    pub bigger: Automaton,
    pub max_length: Option<u64>,
}

/// Why an inclusion holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum InclusionProof {
    /// An invariant.
    Forward(Vec<Rule>),
    /// An invariant of the mirrored automata.
    Backward(Vec<Rule>),
    /// A refutation of the [unrolled](Inclusion::unrolled) automata.
    Lrat(Lrat),
}

impl InclusionProof {
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Forward(rules) | Self::Backward(rules) => {
                rules.iter().map(|rule| 1 + rule.states.len() + rule.within.len()).sum()
            }
            Self::Lrat(proof) => proof.size(),
        }
    }
}

/// The words that lead from a node to one with its value.
fn tests_passed(graph: &Graph, start: u32, symbols: &mut Names) -> Automaton {
    let symbol_of: Vec<u32> = graph.labels.iter().map(|label| symbols.intern(label)).collect();
    Automaton {
        states: graph.nodes.len(),
        initial: vec![start],
        finals: graph.nodes.ids().filter(|&node| graph.data[node as usize] == graph.data[start as usize]).collect(),
        transitions: graph.edges.iter().map(|&(from, label, to)| (from, symbol_of[label as usize], to)).collect(),
    }
}

impl Inclusion {
    /// The left side in the right one, and for an equivalence then the converse.
    pub fn all_of(problem: &Problem) -> Result<Vec<Self>> {
        let automaton =
            |language: &Lang, alphabet: &Alphabet| language.to_automaton(alphabet).map(|it| it.into_owned());
        let pair =
            |left, right, alphabet| Ok::<_, crate::Error>([automaton(left, &alphabet)?, automaton(right, &alphabet)?]);
        let ([left, right], max_length, is_symmetric) = match problem.asked() {
            Asked::NfaInclusion(it) => (pair(&it.left, &it.right, it.alphabet())?, it.max_length, false),
            Asked::NfaEquivalence(it) => (pair(&it.left, &it.right, it.alphabet())?, it.max_length, true),
            Asked::NfaUniversality(it) => {
                let alphabet = it.alphabet();
                let transitions = (0..alphabet.range).map(|symbol| (0, symbol, 0)).collect();
                let all_words = Automaton { states: 1, initial: vec![0], finals: vec![0], transitions };
                ([all_words, automaton(&it.language, &alphabet)?], None, false)
            }
            Asked::PathTests(it) => {
                let (starts, symbols) = (it.starts()?, &mut Names::default());
                (
                    [tests_passed(&it.left, starts.0, symbols), tests_passed(&it.right, starts.1, symbols)],
                    None,
                    it.symmetric,
                )
            }
            other => bail!("{} asks about no inclusion of automata", other.kind()),
        };
        let converse = is_symmetric.then(|| Self { smaller: right.clone(), bigger: left.clone(), max_length });
        Ok([Self { smaller: left, bigger: right, max_length }].into_iter().chain(converse).collect())
    }

    /// The same question about the reversed words.
    pub fn mirrored(&self) -> Self {
        Self { smaller: self.smaller.mirrored(), bigger: self.bigger.mirrored(), max_length: self.max_length }
    }

    /// The formula of the counterexamples, if their length has a bound.
    pub fn unrolled(&self) -> Result<Sat> {
        let Some(bound) = self.max_length.or_else(|| longest_word(&self.smaller)) else {
            bail!("an LRAT proof needs max_length, or a finite language on the smaller side");
        };
        let mut encoder = Encoder::new();
        let word = Spelling::accepted_by(&mut Runs::useful(&self.smaller), bound, &mut encoder)?;
        word.rejected_by(&mut Runs::useful(&self.bigger), &mut encoder)?;
        Ok(encoder.formula)
    }

    pub(super) fn check(&self, proof: &InclusionProof) -> Result<()> {
        match proof {
            InclusionProof::Forward(rules) => invariant::check(self, rules),
            InclusionProof::Backward(rules) => invariant::check(&self.mirrored(), rules),
            InclusionProof::Lrat(proof) => proof.check(&self.unrolled()?),
        }
    }
}
