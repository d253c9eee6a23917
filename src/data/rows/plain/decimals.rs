//! Reads many short decimals at once, without a branch, so that the compiler vectorises the loop.
//!
//! With a mark, 16 bytes hold at most 15 digits. Those and the power of ten are exact, so the one division
//! rounds correctly. Without a mark, the one sum is all that rounds.

use super::index::{Field, SHORT};

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// 2^52. Putting a whole number into its low bits and subtracting it again converts that number to `f64`.
const WHOLE: f64 = (1_u64 << 52) as f64;

/// Some [`Field`]s as a structure of arrays.
#[derive(Default)]
pub(super) struct Decimals {
    endings: Vec<[u8; SHORT]>,
    leads: Vec<u8>,
    lengths: Vec<u16>,
}

/// The part of a field that lies in one eight-byte word.
struct Part {
    /// Without the mark.
    digits: f64,
    /// Ten to the number of digits after the mark.
    unit: f64,
    has_mark: bool,
    /// Whether it has nothing but digits and at most one mark.
    is_valid: bool,
}

impl Part {
    /// Reads the last `length` bytes of the word, which are its high ones.
    #[inline(always)]
    fn of(word: u64, length: u64, mark: u8) -> Self {
        let outside = if length < 8 { u64::MAX >> (8 * length) } else { 0 };
        let word = (word ^ (ONES * u64::from(b'0'))) & !outside;
        // The top bit of each byte that is above 9, and then all its bits.
        let tops = (((word & (ONES * 0x7f)) + ONES * 0x76) | word) & (ONES << 7);
        let others = (tops << 1).wrapping_sub(tops >> 7);
        let are_marks = (word ^ (ONES * u64::from(mark ^ b'0'))) & others == 0;
        // The digits before the mark move up into its place.
        let before = if tops == 0 { 0 } else { (tops >> 7) - 1 };
        let ones = (word & !(before | others)) | (word & before) << 8;
        let pairs = (ones.wrapping_mul(10).wrapping_add(ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let eight = (fours & 0xffff) * 10_000 + (fours >> 32);
        let factor = |places: u64, power: f64| if tops & places == 0 { 1.0 } else { power };
        Self {
            digits: f64::from_bits(WHOLE.to_bits() | eight) - WHOLE,
            unit: factor(0x00ff_00ff_00ff_00ff, 1e1)
                * factor(0x0000_ffff_0000_ffff, 1e2)
                * factor(0x0000_0000_ffff_ffff, 1e4),
            has_mark: tops != 0,
            is_valid: are_marks & (tops & tops.wrapping_sub(1) == 0),
        }
    }
}

/// Joins the two words of a field. `length` does not count the sign.
#[inline(always)]
fn value(early: &Part, late: &Part, length: u64, is_negative: bool) -> f64 {
    let digits = early.digits * if late.has_mark { 1e7 } else { 1e8 } + late.digits;
    let size = digits / if early.has_mark { early.unit * 1e8 } else { late.unit };
    let is_valid = early.is_valid
        & late.is_valid
        & !(early.has_mark & late.has_mark)
        & (length > u64::from(late.has_mark))
        & (length <= SHORT as u64);
    // Adding zero turns -0 into 0.
    if is_valid { (if is_negative { -size } else { size }) + 0.0 } else { f64::NAN }
}

impl Decimals {
    /// Makes room for this many fields.
    pub(super) fn resize(&mut self, fields: usize) {
        self.endings.resize(fields, [0; SHORT]);
        self.leads.resize(fields, 0);
        self.lengths.resize(fields, 0);
    }

    /// Stores these fields at the positions from `first` on.
    #[inline(always)]
    pub(super) fn set(&mut self, first: usize, fields: impl Iterator<Item = Field>) {
        let slots = self.endings[first..].iter_mut().zip(&mut self.leads[first..]);
        for (((ending, lead), length), field) in slots.zip(&mut self.lengths[first..]).zip(fields) {
            (*ending, *lead, *length) = (field.ending, field.lead, field.length);
        }
    }

    /// Each field's value, or NaN where it is not an optional minus, digits and at most one `mark`, or is too long.
    #[inline(always)]
    pub(super) fn read(&self, mark: u8, values: &mut [f64]) {
        let unsigned = |(&lead, &length): (&u8, &u16)| {
            (length.wrapping_sub(u16::from(lead == b'-')), lead == b'-')
        };
        let lengths = || self.leads.iter().zip(&self.lengths).map(unsigned);
        let word =
            |ending: &[u8; SHORT], index: usize| u64::from_le_bytes(ending.as_chunks().0[index]);
        let fields = values.iter_mut().zip(&self.endings).zip(lengths());
        if lengths().fold(0, |most, (length, _)| most.max(length)) <= 8 {
            let none = Part { digits: 0.0, unit: 1.0, has_mark: false, is_valid: true };
            for ((slot, ending), (length, is_negative)) in fields {
                let length = u64::from(length);
                *slot = value(&none, &Part::of(word(ending, 1), length, mark), length, is_negative);
            }
        } else {
            for ((slot, ending), (length, is_negative)) in fields {
                let length = u64::from(length);
                let early = Part::of(word(ending, 0), length.saturating_sub(8), mark);
                *slot =
                    value(&early, &Part::of(word(ending, 1), length, mark), length, is_negative);
            }
        }
    }
}
