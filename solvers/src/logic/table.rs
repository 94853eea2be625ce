//! From linked types to a certificate.

use hardlab_problems::Adjacency;
use hardlab_problems::limits::OUTPUT;
use hardlab_problems::logic::closure::{Closure, Type};
use hardlab_problems::logic::{Model, Move, World};

use crate::Stop;

/// A model with more nodes is easier to read as a table, which can be exponentially smaller.
const LARGEST_UNFOLDED: u64 = 1000;

/// A type with its witnesses.
pub(super) struct Row {
    pub bits: Type,
    /// Its neighbours by each move.
    pub neighbours: [Vec<usize>; 4],
}

/// Lists each row's children, which in a binary tree are a first child and its siblings, and puts parents first.
pub(super) fn into_model(closure: &Closure, rows: &[Row]) -> Result<Model, Stop> {
    let later = |&sibling: &usize| rows[sibling].neighbours[Move::Right as usize].first().copied();
    let mut edges: Vec<(u32, u32, u32)> = Vec::new();
    for (parent, row) in (0..).zip(rows) {
        let firsts = row.neighbours[Move::Down as usize].iter();
        let children = firsts.flat_map(|&first| std::iter::successors(Some(first), later));
        edges.extend((0..).zip(children).map(|(place, child)| (parent, place, child as u32)));
        OUTPUT.check("the table of witnesses", edges.len() as u64)?;
    }
    let edges = Adjacency::new(rows.len() as u32, edges.into_iter());
    let cycle = || Stop::because("the witnesses form a cycle, which is a fault in hardlab");
    let order = edges.topological_order().ok_or_else(cycle)?;
    let mut numbers = vec![0; order.len()];
    for (number, &row) in order.iter().enumerate() {
        numbers[row as usize] = number;
    }
    let world = |&row: &u32| World {
        children: edges.from(row).iter().map(|&(_, child)| numbers[child as usize]).collect(),
        ..closure.world(&rows[row as usize].bits)
    };
    Ok(Model { folded: true, nodes: order.iter().map(world).collect() }.unfolded_up_to(LARGEST_UNFOLDED))
}
