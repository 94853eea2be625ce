//! The targets of a set of states under one symbol: the inner loop of every search over sets.

use hardlab_problems::Adjacency;

use super::bits::{self, Matrix};
use super::kernels;
use super::store::{Draft, Set};

/// A table has a cell for each symbol and state. It is built only where it takes a small
/// multiple of the automaton's own room.
enum Table {
    /// Each cell is a bit set.
    Rows(Matrix),
    /// Each cell is a range of `targets`.
    Lists { starts: Vec<u32>, targets: Vec<u32> },
    /// Targets are found by binary search in the automaton.
    Absent,
}

impl Table {
    fn new(edges: &Adjacency, symbols: u32) -> Self {
        let (cells, count) = (u64::from(symbols) * u64::from(edges.nodes()), edges.edge_count() as u64);
        let cell = |state: u32, symbol: u32| symbol * edges.nodes() + state;
        if cells > (16 * count).min(u64::from(u32::MAX)) {
            return Self::Absent;
        }
        if cells * bits::words_for(edges.nodes()) as u64 <= 4 * count + 1024 {
            let mut rows = Matrix::new(cells as usize, edges.nodes());
            edges.triples().for_each(|(p, symbol, q)| bits::insert(rows.row_mut(cell(p, symbol)), q));
            return Self::Rows(rows);
        }
        let mut starts = vec![0; cells as usize + 1];
        edges.triples().for_each(|(p, symbol, _)| starts[cell(p, symbol) as usize] += 1);
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut targets = vec![0; count as usize];
        edges.triples().for_each(|(p, symbol, q)| {
            let start = &mut starts[cell(p, symbol) as usize];
            *start -= 1;
            targets[*start as usize] = q;
        });
        Self::Lists { starts, targets }
    }
}

/// An index of one automaton's transitions. It does not borrow them, so one value may own both.
pub struct Successors {
    symbols: u32,
    table: Table,
}

impl Successors {
    pub fn new(edges: &Adjacency) -> Self {
        let symbols = edges.label_count();
        Self { symbols, table: Table::new(edges, symbols) }
    }

    /// Adds the targets to `draft`, and returns the steps that this took.
    pub fn gather(&self, edges: &Adjacency, sources: Set, symbol: u32, draft: &mut Draft) -> u64 {
        if symbol >= self.symbols {
            return 0;
        }
        let first_cell = symbol as usize * edges.nodes() as usize;
        let mut work = 0;
        match &self.table {
            Table::Rows(rows) => {
                let next = draft.bits_mut();
                sources.for_each(|state| {
                    work += 1 + next.len() / 8;
                    kernels::unite(next, rows.row(first_cell as u32 + state));
                });
            }
            Table::Lists { starts, targets } => sources.for_each(|state| {
                let cell = first_cell + state as usize;
                let targets = &targets[starts[cell] as usize..starts[cell + 1] as usize];
                work += 1 + targets.len();
                draft.extend(targets.iter().copied());
            }),
            Table::Absent => sources.for_each(|state| {
                work += 3;
                draft.extend(edges.targets(state, symbol).inspect(|_| work += 1));
            }),
        }
        work as u64 / 2
    }
}
