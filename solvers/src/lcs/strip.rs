//! The inner loop of bit-parallel LCS: rows of a strip of 4096 columns.
//!
//! A row is `v = (v + (v & m)) | (v & !m)` on 4096-bit numbers, where `m` marks the columns that
//! hold the row's letter. The vector versions add several limbs at once and then settle their
//! carries with one scalar addition on the masks of limbs that overflowed or are all ones.

/// Limbs in a strip.
const LIMBS: usize = 64;

/// Columns in a strip.
pub(super) const WIDTH: usize = 64 * LIMBS;

/// One bit for each column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Strip(pub [u64; LIMBS]);

impl Strip {
    pub const ZEROS: Self = Self([0; LIMBS]);
    pub const ONES: Self = Self([u64::MAX; LIMBS]);

    pub fn get(&self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 == 1
    }

    pub fn set(&mut self, column: usize) {
        self.0[column / 64] |= 1 << (column % 64);
    }
}

/// Advances `v` by up to 64 rows, each given by its index into `masks`. Bit r of `carries` enters
/// row r from the strip before; bit r of the result leaves it for the next.
pub(super) fn advance(v: &mut Strip, masks: &[Strip], rows: &[u16], carries: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        // SAFETY: the processor has the feature.
        return unsafe { x86::advance_avx512(v, masks, rows, carries) };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the feature.
        return unsafe { x86::advance_avx2(v, masks, rows, carries) };
    }
    advance_portable(v, masks, rows, carries)
}

fn advance_portable(Strip(v): &mut Strip, masks: &[Strip], rows: &[u16], carries: u64) -> u64 {
    let mut out = 0;
    for (index, &row) in rows.iter().enumerate() {
        let mut carry = carries >> index & 1 == 1;
        let Strip(mask) = &masks[usize::from(row)];
        for (limb, mask) in v.iter_mut().zip(mask) {
            let sum;
            (sum, carry) = limb.carrying_add(*limb & mask, carry);
            *limb = sum | (*limb & !mask);
        }
        out |= u64::from(carry) << index;
    }
    out
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::array::from_fn;

    use super::Strip;

    /// Which limbs of a vector receive a carry. The bit above them is the one that leaves it.
    #[inline]
    fn settle(overflowed: u64, all_ones: u64, carry: u64) -> u64 {
        (2 * overflowed + all_ones + carry) ^ all_ones
    }

    macro_rules! view {
        ($name:ident, $name_mut:ident, $vectors:ty) => {
            fn $name(strip: &Strip) -> &$vectors {
                // SAFETY: both types are 512 bytes of plain integers, and a strip is aligned to 64.
                unsafe { &*std::ptr::from_ref(strip).cast() }
            }

            fn $name_mut(strip: &mut Strip) -> &mut $vectors {
                // SAFETY: as above, and the borrow is exclusive.
                unsafe { &mut *std::ptr::from_mut(strip).cast() }
            }
        };
    }
    view!(wide, wide_mut, [__m512i; 8]);
    view!(narrow, narrow_mut, [__m256i; 16]);

    #[target_feature(enable = "avx512f")]
    pub(super) fn advance_avx512(strip: &mut Strip, masks: &[Strip], rows: &[u16], carries: u64) -> u64 {
        let (mut v, ones, mut out) = (*wide(strip), _mm512_set1_epi64(-1), 0);
        for (index, &row) in rows.iter().enumerate() {
            let mask = wide(&masks[usize::from(row)]);
            let mut carry = carries >> index & 1;
            for i in 0..8 {
                let sum = _mm512_add_epi64(v[i], _mm512_and_si512(v[i], mask[i]));
                let (overflowed, all_ones) = (_mm512_cmplt_epu64_mask(sum, v[i]), _mm512_cmpeq_epi64_mask(sum, ones));
                let receives = settle(overflowed.into(), all_ones.into(), carry);
                carry = receives >> 8;
                let sum = _mm512_mask_sub_epi64(sum, receives as u8, sum, ones);
                v[i] = _mm512_or_si512(sum, _mm512_andnot_si512(mask[i], v[i]));
            }
            out |= carry << index;
        }
        *wide_mut(strip) = v;
        out
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn advance_avx2(strip: &mut Strip, masks: &[Strip], rows: &[u16], carries: u64) -> u64 {
        let (v, ones, mut out) = (narrow_mut(strip), _mm256_set1_epi64x(-1), 0);
        let top_bits = |vector| _mm256_movemask_pd(_mm256_castsi256_pd(vector)) as u64;
        let spread: [__m256i; 16] = from_fn(|bits| {
            let bits = bits as i64;
            _mm256_set_epi64x(bits >> 3 & 1, bits >> 2 & 1, bits >> 1 & 1, bits & 1)
        });
        for (index, &row) in rows.iter().enumerate() {
            let mask = narrow(&masks[usize::from(row)]);
            let mut carry = carries >> index & 1;
            for i in 0..16 {
                let matched = _mm256_and_si256(v[i], mask[i]);
                let sum = _mm256_add_epi64(v[i], matched);
                // As `matched` is a part of `v`, this is the carry out of each top bit.
                let overflowed = top_bits(_mm256_or_si256(matched, _mm256_andnot_si256(sum, v[i])));
                let all_ones = top_bits(_mm256_cmpeq_epi64(sum, ones));
                let receives = settle(overflowed, all_ones, carry);
                carry = receives >> 4;
                v[i] = _mm256_or_si256(
                    _mm256_add_epi64(sum, spread[receives as usize & 15]),
                    _mm256_xor_si256(v[i], matched),
                );
            }
            out |= carry << index;
        }
        out
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    /// Long runs of ones are what carries travel through.
    fn strip() -> impl Strategy<Value = Strip> {
        vec(prop_oneof![4 => Just(u64::MAX), 2 => Just(0), 1 => any::<u64>()], LIMBS)
            .prop_map(|limbs| Strip(limbs.try_into().unwrap()))
    }

    proptest! {
        #[test]
        fn vector_versions_match_the_portable_one(start in strip(), masks in vec(strip(), 3), rows in vec(0..3u16, 0..=64), carries: u64) {
            let mut expected = start;
            let out = advance_portable(&mut expected, &masks, &rows, carries);
            let mut v = start;
            prop_assert_eq!((advance(&mut v, &masks, &rows, carries), v), (out, expected));
            if is_x86_feature_detected!("avx2") {
                let mut v = start;
                // SAFETY: the processor has the feature.
                let avx2 = unsafe { x86::advance_avx2(&mut v, &masks, &rows, carries) };
                prop_assert_eq!((avx2, v), (out, expected));
            }
        }
    }
}
