//! Two-way evaluation as one-way evaluation (Proposition 5.2 of Kostylev et al.).
//!
//! Each edge gets a twin that points back, under a label of its own. The inverses move in to the
//! labels, and become those twins. So the query takes the same walks as before. Time and size are
//! linear, once `_` is spelt out.

use hardlab_problems::expr::{Node, Part, Path};
use hardlab_problems::graphs::Graph;
use hardlab_problems::limits::{OUTPUT, product};
use hardlab_problems::queries::{Fragment, Navigation, PathQuery};
use hardlab_problems::{Kind, Problem, ProblemExt, Result, ensure};

use crate::{Reduction, Witnesses};

pub(super) static REDUCTION: Reduction = Reduction {
    name: "two-way-to-one-way-evaluation",
    description: "Gives each edge a reversed twin, which the query takes in place of an inverse",
    source: "Kostylev et al. 2014, Proposition 5.2",
    from: Kind::PathQuery,
    to: Kind::PathQuery,
    flips: false,
    precondition: "the query is a 2RQD or a 2RQM, with no store under an inverse",
    growth: "O(g + q s) for a graph of size g, a query of size q and s labels",
    size_bound,
    build,
    shape: Some(|target| {
        let fragment = Fragment::of(&target.get::<PathQuery>()?.query);
        ensure!(fragment.navigation == Navigation::OneWay, "the query is {fragment}, and not one-way");
        Ok(())
    }),
    witnesses: Witnesses::Back(|_, _, _, walk| Ok(Some(walk.clone()))),
    counterexamples: &[],
    fault: None,
};

fn size_bound(source: &Problem) -> Result<u64> {
    let PathQuery { graph, query, alphabet, .. } = source.get()?;
    let labels = alphabet.as_ref().map_or(graph.labels.len().into(), |labels| labels.len() as u64);
    Ok(product([query.size(), labels + 2]).saturating_add(2 * graph.size()))
}

fn build(source: &Problem) -> Result<Problem> {
    let question: &PathQuery = source.get()?;
    let fragment = Fragment::of(&question.query);
    ensure!(fragment.navigation <= Navigation::TwoWay, "the query is {fragment}");
    OUTPUT.check("the output", size_bound(source)?)?;
    let (original, mut graph) = (&question.graph, question.graph.clone());
    let twins: Vec<u32> = original.labels.iter().map(|label| graph.labels.fresh(&format!("^{label}"))).collect();
    graph.edges.extend(original.edges.iter().map(|&(from, label, to)| (to, twins[label as usize], from)));
    let any = match &question.alphabet {
        None => original.labels.ids().collect(),
        Some(names) => names.iter().filter_map(|name| original.label(name).transpose()).collect::<Result<_>>()?,
    };
    let query = Rewriter { original, doubled: &graph, twins, any }.rewrite(&question.query, false)?;
    let (from, to) = question.pair()?;
    Ok(PathQuery::new(graph, query, from, to).into())
}

struct Rewriter<'a> {
    original: &'a Graph,
    doubled: &'a Graph,
    /// For each label, that of its edges' twins.
    twins: Vec<u32>,
    /// The labels that `_` stands for.
    any: Vec<u32>,
}

impl Rewriter<'_> {
    fn edge(&self, label: u32, backwards: bool) -> Path {
        Path::label(&self.doubled.labels[if backwards { self.twins[label as usize] } else { label }])
    }

    fn rewrite(&self, path: &Path, backwards: bool) -> Result<Path> {
        let all = |parts: &[Path]| parts.iter().map(|part| self.rewrite(part, backwards)).collect::<Result<Vec<_>>>();
        Ok(match path {
            // A label that the graph lacks matches nothing, even if a twin now has its name.
            Path::Label(name) => {
                self.original.label(name)?.map_or(Path::test(Node::False), |label| self.edge(label, backwards))
            }
            Path::Any => Path::union(self.any.iter().map(|&label| self.edge(label, backwards))),
            Path::Union(parts) => Path::union(all(parts)?),
            Path::Concat(parts) if backwards => Path::concat(all(parts)?.into_iter().rev()),
            Path::Concat(parts) => Path::concat(all(parts)?),
            Path::Repeat(body, min, max) => self.rewrite(body, backwards)?.repeat(*min, *max),
            Path::Eq(inner) => Path::Eq(Box::new(self.rewrite(inner, backwards)?)),
            Path::Neq(inner) => Path::Neq(Box::new(self.rewrite(inner, backwards)?)),
            Path::Inverse(inner) => {
                let stores = inner.parts().any(|part| matches!(part, Part::Path(Path::Store(_))));
                ensure!(!stores, "a register is stored under an inverse");
                self.rewrite(inner, !backwards)?
            }
            Path::Eps | Path::Store(_) | Path::Test(_) | Path::Complement(_) => path.clone(),
        })
    }
}
