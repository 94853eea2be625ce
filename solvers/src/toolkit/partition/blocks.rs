//! A partition that is refined in time proportional to the marked nodes, and remembers its past.
//!
//! Blocks are numbered as they are split off, so a block's number is also the time of its split.

use hardlab_problems::grouped;

/// When two nodes part that never do.
pub const NEVER: u32 = u32::MAX;

/// Its members are `order[start..end]`, the marked ones first.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
    parent: u32,
}

pub struct Partition {
    block_of: Vec<u32>,
    order: Vec<u32>,
    /// Where each node stands in `order`.
    position: Vec<u32>,
    blocks: Vec<Block>,
    /// The blocks with marked members.
    touched: Vec<u32>,
}

impl Partition {
    /// All nodes in one block.
    pub fn new(nodes: u32) -> Self {
        Self {
            block_of: vec![0; nodes as usize],
            order: (0..nodes).collect(),
            position: (0..nodes).collect(),
            blocks: vec![Block { start: 0, unmarked: 0, end: nodes, parent: 0 }],
            touched: Vec::new(),
        }
    }

    pub fn len(&self) -> u32 {
        self.blocks.len() as u32
    }

    #[inline]
    pub fn block(&self, node: u32) -> u32 {
        self.block_of[node as usize]
    }

    /// The block of each node.
    pub fn into_blocks(self) -> Vec<u32> {
        self.block_of
    }

    #[inline]
    pub fn members(&self, block: u32) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.order[start as usize..end as usize]
    }

    #[inline]
    pub fn is_alone(&self, node: u32) -> bool {
        let block = &self.blocks[self.block(node) as usize];
        block.end - block.start == 1
    }

    /// The block of `node` when there were `time` blocks, which must be at least one.
    pub fn block_at(&self, node: u32, time: u32) -> u32 {
        let mut block = self.block(node);
        while block >= time {
            block = self.blocks[block as usize].parent;
        }
        block
    }

    /// The time of the split that parted two nodes.
    pub fn parted(&self, x: u32, y: u32) -> u32 {
        let (mut a, mut b, mut time) = (self.block(x), self.block(y), NEVER);
        while a != b {
            time = a.max(b);
            (a, b) = (a.min(b), self.blocks[time as usize].parent);
        }
        time
    }

    /// Marks a node, and says whether it was unmarked.
    #[inline]
    pub fn mark(&mut self, node: u32) -> bool {
        let (number, position) = (self.block(node), self.position[node as usize]);
        let block = &mut self.blocks[number as usize];
        if position < block.unmarked {
            return false;
        }
        if block.unmarked == block.start {
            self.touched.push(number);
        }
        let other = std::mem::replace(&mut self.order[block.unmarked as usize], node);
        self.order[position as usize] = other;
        self.position[other as usize] = position;
        self.position[node as usize] = block.unmarked;
        block.unmarked += 1;
        true
    }

    /// Parts the marked nodes from the others, and unmarks them. The smaller part is the new block.
    #[inline]
    pub fn split_marked(&mut self) {
        while let Some(number) = self.touched.pop() {
            let block = &mut self.blocks[number as usize];
            let Block { start, unmarked: middle, end, .. } = *block;
            let (start, end) = if middle - start <= end - middle {
                block.start = middle;
                (start, middle)
            } else {
                (block.unmarked, block.end) = (start, middle);
                (middle, end)
            };
            if start < end {
                self.add_block(start, end, number);
            }
        }
    }

    /// Splits every block into its nodes of equal key. No node may be marked.
    pub fn split_by(&mut self, key: impl Fn(u32) -> u32) {
        let mut keyed: Vec<(u32, u32)> = Vec::new();
        for number in 0..self.len() {
            let members = self.members(number);
            if members.len() <= 1 {
                continue;
            }
            keyed.clear();
            keyed.extend(members.iter().map(|&node| (key(node), node)));
            let (first_key, _) = keyed[0];
            if keyed.iter().all(|&(key, _)| key == first_key) {
                continue;
            }
            keyed.sort_unstable_by_key(|&(key, _)| key);
            let mut start = self.blocks[number as usize].start;
            for (position, &(_, node)) in (start..).zip(&keyed) {
                self.order[position as usize] = node;
                self.position[node as usize] = position;
            }
            for (index, (_, run)) in grouped(&keyed).enumerate() {
                let end = start + run.len() as u32;
                if index == 0 {
                    self.blocks[number as usize].end = end;
                } else {
                    self.add_block(start, end, number);
                }
                start = end;
            }
        }
    }

    fn add_block(&mut self, start: u32, end: u32, parent: u32) {
        let number = self.len();
        for &node in &self.order[start as usize..end as usize] {
            self.block_of[node as usize] = number;
        }
        self.blocks.push(Block { start, unmarked: start, end, parent });
    }
}
