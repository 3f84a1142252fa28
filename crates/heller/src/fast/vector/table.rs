//! A constant table that every lane can consult at once.

use super::{LANES, Row, Vector};

/// Entries of an 8-bit tag and a 16-bit value, laid out for each way of looking them up. Short
/// tables go through permute instructions, which are much quicker than gathers.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(in crate::fast) struct Table {
    /// Each entry as `value << 16 | tag`.
    pub(super) entries: Vec<u32>,
    /// For each 64 entries: two rows of `value << 8 | tag`, and two of `value >> 8`.
    pub(super) words: Vec<[Row; 4]>,
    /// For each 16 entries: the tags, the values' low bytes, and their high bytes.
    pub(super) bytes: Vec<[[u8; 16]; 3]>,
    /// Whether any value has a high byte.
    pub(super) is_wide: bool,
}

impl FromIterator<(u8, u16)> for Table {
    fn from_iter<I: IntoIterator<Item = (u8, u16)>>(entries: I) -> Self {
        let mut table = Self::default();
        for (index, (tag, value)) in entries.into_iter().enumerate() {
            let [low, high] = value.to_le_bytes();
            table.entries.push(u32::from(value) << 16 | u32::from(tag));
            table.is_wide |= high != 0;

            table.words.resize(index / 64 + 1, Default::default());
            let (rows, half) = (&mut table.words[index / 64], index / LANES % 2);
            rows[half][index] = u16::from_le_bytes([tag, low]);
            rows[2 + half][index] = high.into();

            table.bytes.resize(index / 16 + 1, Default::default());
            for (plane, byte) in table.bytes[index / 16].iter_mut().zip([tag, low, high]) {
                plane[index % 16] = byte;
            }
        }
        table
    }
}

impl Table {
    /// Looks up a lane at a time.
    #[inline(always)]
    pub(super) fn gather<V: Vector>(&self, indices: V) -> (V, V) {
        let mut found = [0; LANES];
        for (entry, index) in found.iter_mut().zip(indices.row().0) {
            *entry = self.entries[usize::from(index)];
        }
        let (mut tags, mut values) = (Row::default(), Row::default());
        for (lane, entry) in found.into_iter().enumerate() {
            (tags[lane], values[lane]) = (entry as u16, (entry >> 16) as u16);
        }
        (V::load(&tags), V::load(&values))
    }
}
