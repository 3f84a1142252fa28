//! The contents of the 733 drums.

use std::io::{self, Write};

use crate::Word;

/// The words on all eight logical drums. The default is all zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drums(Box<[Word]>);

/// A file that is not a drum image.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "word {word} of this drum image {damage}; an image has eight bytes to a word, low byte first"
)]
pub struct DrumError {
    word: usize,
    damage: &'static str,
}

impl Default for Drums {
    fn default() -> Self {
        Self(vec![Word::ZERO; Self::COUNT * Self::WORDS].into())
    }
}

impl Drums {
    /// Logical drums: four on each of two 733s.
    pub const COUNT: usize = 8;
    /// Words on a logical drum.
    pub const WORDS: usize = 2048;

    /// Reads SIMH's image: eight bytes to a word, low byte first, from word 0 of drum 1. Words
    /// that the file stops short of are zero.
    pub fn read(bytes: &[u8]) -> Result<Self, DrumError> {
        let mut drums = Self::default();
        for (index, bytes) in bytes.chunks(8).enumerate() {
            let refuse = |damage| DrumError { word: index + 1, damage };
            let bits = u64::from_le_bytes(bytes.try_into().map_err(|_| refuse("is cut short"))?);
            match drums.0.get_mut(index) {
                _ if Word::new(bits).bits() != bits => return Err(refuse("has over 36 bits")),
                Some(word) => *word = Word::new(bits),
                None if bits == 0 => {}
                None => return Err(refuse("lies beyond drum 8")),
            }
        }
        Ok(drums)
    }

    /// Writes the image that [`read`](Self::read) takes.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.0.iter().try_for_each(|word| out.write_all(&word.bits().to_le_bytes()))
    }

    /// Every word, from word 0 of drum 1.
    pub fn words(&self) -> &[Word] {
        &self.0
    }

    /// Every word, to be changed.
    pub(crate) fn words_mut(&mut self) -> &mut [Word] {
        &mut self.0
    }
}
