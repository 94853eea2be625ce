//! The two languages of an inclusion or an equivalence as expressions, for targets that hold no automata.
//!
//! The expression of an automaton can be exponential. So where an automaton is given, both languages
//! are re-encoded. With n states and fresh x and #, the word `a b` becomes `# xⁿ a xⁿ b xⁿ #`, and the
//! transition (p, a, q) the expression `xⁿ⁻ᵖ a x^q`. A row of those has n times x between its letters iff
//! each starts where the last ended. The words with any other count are added to the larger side, so
//! that they tell nothing apart. The proof is in docs/proofs/automata.md.

use hardlab_problems::automata::{Lang, NfaEquivalence, NfaInclusion};
use hardlab_problems::expr::Path;
use hardlab_problems::limits::{OUTPUT, REPEAT, product};
use hardlab_problems::words::spell_out_expression;
use hardlab_problems::{Alphabet, Problem, ProblemExt, Result, ensure};

pub(crate) fn languages(source: &Problem) -> Result<([&Lang; 2], Alphabet)> {
    let (pair, alphabet, max_length) = match source.get::<NfaInclusion>() {
        Ok(inclusion) => ([&inclusion.left, &inclusion.right], inclusion.alphabet(), inclusion.max_length),
        Err(_) => source
            .get::<NfaEquivalence>()
            .map(|equal| ([&equal.left, &equal.right], equal.alphabet(), equal.max_length))?,
    };
    ensure!(max_length.is_none(), "the source must have no max_length");
    Ok((pair, alphabet))
}

pub(crate) fn size_bound(source: &Problem) -> Result<u64> {
    let (pair, alphabet) = languages(source)?;
    let letters = u64::from(alphabet.symbols.len()) + 2;
    if pair.iter().all(|language| matches!(language, Lang::Expression(_))) {
        return Ok(product([source.size(), letters]).saturating_add(10));
    }
    let (mut states, mut items) = (1, 0);
    for language in pair {
        let nfa = language.to_nfa(&alphabet)?.trimmed();
        states = states.max(u64::from(nfa.states()));
        items += nfa.edges.edge_count() as u64 + 2 * u64::from(nfa.states());
    }
    Ok(product([items + 4, 2 * states + 5]).saturating_add(8 * letters + 60))
}

pub(crate) struct Expressions {
    pub left: Path,
    pub right: Path,
    /// The words that encode none, where the languages were re-encoded.
    pub malformed: Option<Path>,
    /// A label that none of the others mentions.
    pub fresh: Path,
}

impl Expressions {
    pub fn new(source: &Problem) -> Result<Self> {
        let bound = size_bound(source)?;
        OUTPUT.check("the output", bound)?;
        let (pair, alphabet) = languages(source)?;
        let mut names = alphabet.symbols.clone();
        let [fresh, x, end] = ["$", "x", "#"].map(|name| {
            let new = names.fresh(name);
            Path::label(&names[new])
        });
        let letter = |symbol| Path::label(&alphabet.symbols[symbol]);
        if let [Lang::Expression(left), Lang::Expression(right)] = pair {
            // `_` would come to match the fresh letter.
            let [left, right] = [left, right].map(|side| spell_out_expression(side, &alphabet));
            return Ok(Self { left, right, malformed: None, fresh });
        }

        REPEAT.check("what the repeat counts add to the output", bound)?;
        let automata = [pair[0].to_nfa(&alphabet)?.trimmed(), pair[1].to_nfa(&alphabet)?.trimmed()];
        let n = automata[0].states().max(automata[1].states()).max(1);
        let xs = |count: u32| if count == 0 { Path::Eps } else { x.clone().repeat(count, Some(count)) };
        let [left, right] = automata.map(|nfa| {
            let moves = nfa.edges.triples().map(|(p, symbol, q)| Path::concat([xs(n - p), letter(symbol), xs(q)]));
            let (first, last) = (nfa.initial.iter().map(|&state| xs(state)), nfa.finals().map(|state| xs(n - state)));
            Path::concat([end.clone(), Path::union(first), Path::union(moves).star(), Path::union(last), end.clone()])
        });
        let border = Path::union(alphabet.symbols.ids().map(letter).chain([end]));
        let anything = Path::union([border.clone(), x.clone()]).star();
        let miscount = Path::union([x.clone().repeat(0, Some(n - 1)), x.repeat(n + 1, None)]);
        Ok(Self {
            left,
            right,
            malformed: Some(Path::concat([anything.clone(), border.clone(), miscount, border, anything])),
            fresh,
        })
    }
}
