//! Sets of states as plain slices of words, and tables of them.

/// The words that hold one bit for each of `states`.
pub fn words_for(states: u32) -> usize {
    states.div_ceil(64).max(1) as usize
}

/// The set of some members, out of `states`.
pub fn of(states: u32, members: impl IntoIterator<Item = u32>) -> Vec<u64> {
    let mut bits = vec![0; words_for(states)];
    for member in members {
        insert(&mut bits, member);
    }
    bits
}

#[inline]
pub fn contains(bits: &[u64], member: u32) -> bool {
    bits[member as usize / 64] >> (member % 64) & 1 != 0
}

#[inline]
pub fn insert(bits: &mut [u64], member: u32) {
    bits[member as usize / 64] |= 1 << (member % 64);
}

#[inline]
pub fn remove(bits: &mut [u64], member: u32) {
    bits[member as usize / 64] &= !(1 << (member % 64));
}

/// The members that the word at `index` stands for, ascending.
#[inline]
pub fn members_of_word(index: usize, mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(index as u32 * 64 + bit)
    })
}

/// The members, ascending.
#[inline]
pub fn members(bits: &[u64]) -> impl Iterator<Item = u32> + '_ {
    bits.iter().enumerate().flat_map(|(index, &word)| members_of_word(index, word))
}

/// The least member that is at least `from`.
#[inline]
pub fn next_member(bits: &[u64], from: u32) -> Option<u32> {
    let first = from as usize / 64;
    let mask = |index| if index == first { !0 << (from % 64) } else { !0 };
    (first..bits.len()).find_map(|index| members_of_word(index, bits[index] & mask(index)).next())
}

#[inline]
pub fn is_empty(bits: &[u64]) -> bool {
    bits.iter().all(|&word| word == 0)
}

/// Whether two sets share a member. For long sets, the [`kernels`](super::kernels) are faster.
#[inline]
pub fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

/// Whether every member of `a` is in `b`.
#[inline]
pub fn is_within(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a & !b == 0)
}

/// Turns a set into its complement among `states`.
pub fn complement(bits: &mut [u64], states: u32) {
    for (index, word) in (0..).zip(bits) {
        let present = states.saturating_sub(64 * index).min(64);
        *word = !*word & u64::MAX.unbounded_shr(64 - present);
    }
}

/// The members of both.
pub fn common(a: &[u64], b: &[u64]) -> Vec<u64> {
    a.iter().zip(b).map(|(a, b)| a & b).collect()
}

/// The members of `a` that `b` lacks.
pub fn without(a: &[u64], b: &[u64]) -> Vec<u64> {
    a.iter().zip(b).map(|(a, b)| a & !b).collect()
}

/// Bit sets of one length, in one allocation.
#[derive(Clone)]
pub struct Matrix {
    words: usize,
    bits: Vec<u64>,
}

impl Matrix {
    /// Empty rows.
    pub fn new(rows: usize, columns: u32) -> Self {
        let words = words_for(columns);
        Self { words, bits: vec![0; rows * words] }
    }

    /// Rows that hold every column.
    pub fn full(rows: usize, columns: u32) -> Self {
        Self { words: words_for(columns), bits: of(columns, 0..columns).repeat(rows) }
    }

    /// Empty rows of the same shape.
    pub fn cleared(&self) -> Self {
        Self { words: self.words, bits: vec![0; self.bits.len()] }
    }

    /// The words in all rows.
    pub fn words(&self) -> usize {
        self.bits.len()
    }

    /// Its columns as rows.
    pub fn transposed(&self, columns: u32) -> Self {
        let rows = (self.bits.len() / self.words) as u32;
        let mut transposed = Self::new(columns as usize, rows);
        for row in 0..rows {
            members(self.row(row)).for_each(|column| insert(transposed.row_mut(column), row));
        }
        transposed
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[u64] {
        &self.bits[row as usize * self.words..][..self.words]
    }

    #[inline]
    pub fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.bits[row as usize * self.words..][..self.words]
    }
}
