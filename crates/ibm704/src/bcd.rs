//! The 704's character code, as it stands in core, on tape and on cards.
//!
//! ```
//! use ibm704::bcd;
//!
//! let words = bcd::words("IBM 704")?;
//! assert_eq!(words[0].to_string(), "312244600700");
//! assert_eq!(bcd::text(&words), "IBM 704     ");
//! # Ok::<(), bcd::NoSuchCharacter>(())
//! ```

use crate::Word;

/// What text shows for a code or a set of holes that has no character.
pub const UNPRINTABLE: char = '?';

/// The 48 characters of the scientific type wheels, by their code in core.
const GLYPHS: &[u8; 64] = b"0123456789?='???+ABCDEFGHI?.)???-JKLMNOPQR?$*??? /STUVWXYZ?,(???";

/// Keys beyond the 48 characters, with their codes in core. The first four are the commercial
/// keypunch's names for the holes of `= ' + (`, and the next two are the record mark. The rest stand
/// for codes that print as nothing legible, and follow other 704 simulators where those agree.
#[rustfmt::skip]
const OTHER_KEYS: [(char, u8); 20] = [
    ('#', 0o13), ('@', 0o14), ('&', 0o20), ('%', 0o74), ('|', 0o72), ('{', 0o72),
    (':', 0o15), ('>', 0o16), ('"', 0o17), ('?', 0o32), ('[', 0o35), ('<', 0o36), ('_', 0o37),
    ('!', 0o52), (']', 0o55), (';', 0o56), ('^', 0o57), ('`', 0o75), ('\\', 0o76), ('}', 0o77),
];

/// The holes of the zone rows. Rows 1 to 9 are the nine bits below them.
const ROW_12: u16 = 0o4000;
const ROW_11: u16 = 0o2000;
const ROW_0: u16 = 0o1000;

/// A character that the 704 does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the 704 has no character {0:?}; it has A-Z, 0-9, blank and + - * / = ( ) . , $ '")]
pub struct NoSuchCharacter(pub char);

/// A six-bit character, by its code in core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Character(u8);

impl Character {
    /// The blank.
    pub const BLANK: Self = Self(0o60);

    /// The character whose code in core is the low six of these bits.
    pub const fn new(code: u8) -> Self {
        Self(code & 0o77)
    }

    /// The code in core.
    pub const fn code(self) -> u8 {
        self.0
    }

    /// One of the 48 characters. Lower case counts as upper.
    pub fn from_char(glyph: char) -> Result<Self, NoSuchCharacter> {
        let upper = glyph.to_ascii_uppercase();
        GLYPHS
            .iter()
            .position(|&known| char::from(known) == upper && upper != UNPRINTABLE)
            .map(|code| Self(code as u8))
            .ok_or(NoSuchCharacter(glyph))
    }

    /// The character that a key stands for in a text deck or tape: one of the 48, or any ASCII
    /// punctuation but `~`. The record mark is `|`.
    pub fn from_key(key: char) -> Result<Self, NoSuchCharacter> {
        let other = || OTHER_KEYS.iter().find(|&&(known, _)| known == key);
        Self::from_char(key).or_else(|refusal| other().map(|&(_, code)| Self(code)).ok_or(refusal))
    }

    /// The key for the character. Code 12 has none, as a BCD tape would turn it into a zero.
    pub(crate) fn key(self) -> Option<char> {
        let other = || OTHER_KEYS.iter().find(|&&(_, code)| code == self.0);
        Some(self.to_char()).filter(|&key| key != UNPRINTABLE).or_else(|| Some(other()?.0))
    }

    /// The character as text, or [`UNPRINTABLE`] for the 16 codes that have none.
    pub const fn to_char(self) -> char {
        GLYPHS[self.0 as usize] as char
    }

    /// The character in six bits read from a BCD tape.
    pub(crate) const fn from_tape(bits: u8) -> Self {
        match bits & 0o77 {
            0o12 => Self(0),
            code => Self(exchange_zones(code)),
        }
    }

    /// The six bits written on a BCD tape, where a frame of all zeros could not be seen.
    pub const fn to_tape(self) -> u8 {
        if self.0 == 0 { 0o12 } else { exchange_zones(self.0) }
    }

    /// The Hollerith holes of a card column: twelve bits, for rows 12, 11, 0, 1, ... 9.
    pub const fn holes(self) -> u16 {
        const fn row(digit: u8) -> u16 {
            ROW_0 >> digit
        }
        let zone = [0, ROW_12, ROW_11, ROW_0][self.0 as usize >> 4];
        match (zone, self.0 & 0o17) {
            (0, 0) => ROW_0,
            (ROW_0, 0) => 0,
            (_, 0) => zone,
            (ROW_12 | ROW_11, 10) => zone | ROW_0,
            (_, digit @ 1..=9) => zone | row(digit),
            (_, digit) => zone | row(8) | row(digit - 8),
        }
    }

    /// The character that a column with these holes stands for, if any.
    pub(crate) fn from_holes(holes: u16) -> Option<Self> {
        const BY_HOLES: [Option<Character>; 1 << 12] = {
            let mut table = [None; 1 << 12];
            let mut code = 0;
            while code < 64 {
                table[Character(code).holes() as usize] = Some(Character(code));
                code += 1;
            }
            table
        };
        *BY_HOLES.get(usize::from(holes))?
    }
}

/// Zones 1 and 3 change places between core and tape.
const fn exchange_zones(code: u8) -> u8 {
    code ^ (code & 0o20) << 1
}

/// Six characters as a word, the first at the high end.
pub fn pack(characters: [Character; 6]) -> Word {
    Word::new(characters.iter().fold(0, |bits, character| bits << 6 | u64::from(character.0)))
}

/// The six characters of a word, from the high end.
pub fn unpack(word: Word) -> [Character; 6] {
    [30, 24, 18, 12, 6, 0].map(|shift| Character::new((word.bits() >> shift) as u8))
}

/// Text as words of six characters, the last filled out with blanks.
pub fn words(text: &str) -> Result<Vec<Word>, NoSuchCharacter> {
    let mut characters = text.chars().map(Character::from_char).collect::<Result<Vec<_>, _>>()?;
    characters.resize(characters.len().next_multiple_of(6), Character::BLANK);
    Ok(characters.as_chunks().0.iter().copied().map(pack).collect())
}

/// Words as text, six characters to each.
pub fn text(words: &[Word]) -> String {
    words.iter().copied().flat_map(unpack).map(Character::to_char).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn character(glyph: char) -> Character {
        Character::from_char(glyph).unwrap()
    }

    #[test]
    fn core_tape_and_card_codes() {
        for (glyph, core, tape, rows) in [
            ('0', 0o00, 0o12, &[0][..]),
            ('9', 0o11, 0o11, &[9]),
            ('=', 0o13, 0o13, &[8, 3]),
            ('\'', 0o14, 0o14, &[8, 4]),
            ('+', 0o20, 0o60, &[12]),
            ('A', 0o21, 0o61, &[12, 1]),
            ('.', 0o33, 0o73, &[12, 8, 3]),
            (')', 0o34, 0o74, &[12, 8, 4]),
            ('-', 0o40, 0o40, &[11]),
            ('R', 0o51, 0o51, &[11, 9]),
            ('$', 0o53, 0o53, &[11, 8, 3]),
            ('*', 0o54, 0o54, &[11, 8, 4]),
            (' ', 0o60, 0o20, &[]),
            ('/', 0o61, 0o21, &[0, 1]),
            ('S', 0o62, 0o22, &[0, 2]),
            (',', 0o73, 0o33, &[0, 8, 3]),
            ('(', 0o74, 0o34, &[0, 8, 4]),
        ] {
            let top_down = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
            let holes =
                top_down.iter().fold(0, |all, row| all << 1 | u16::from(rows.contains(row)));
            let found = character(glyph);
            assert_eq!(
                (found.code(), found.to_tape(), found.holes()),
                (core, tape, holes),
                "{glyph}"
            );
        }
    }

    #[test]
    fn every_code_survives_a_card_and_all_but_one_a_tape() {
        for character in (0..64).map(Character::new) {
            assert_eq!(Character::from_holes(character.holes()), Some(character));
            let expected = if character.code() == 0o12 { Character::new(0) } else { character };
            assert_eq!(Character::from_tape(character.to_tape()), expected);
        }
        assert_eq!(Character::from_holes(0o0003 | ROW_12), None);
    }

    #[test]
    fn lower_case_is_folded_and_foreign_characters_are_refused() {
        assert_eq!(character('q'), character('Q'));
        for foreign in ['?', ';', '\n', 'é'] {
            assert_eq!(words(&format!("A{foreign}")), Err(NoSuchCharacter(foreign)));
        }
    }
}
