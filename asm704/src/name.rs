//! Names as SAP holds them: six characters, filled on the left with zeros.

use std::fmt;

const FILL: char = '0';

/// The character that `HED` puts at the front of short names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Heading(pub(crate) char);

impl Heading {
    pub(crate) const NONE: Self = Self(FILL);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name([char; 6]);

impl Name {
    /// No characters at all, which reads as the number 0.
    pub(crate) const EMPTY: Self = Self([FILL; 6]);
    /// The location counter.
    pub(crate) const HERE: Self = Self([FILL, FILL, FILL, FILL, FILL, '*']);

    /// The last six characters that are not blank.
    pub(crate) fn new(characters: impl IntoIterator<Item = char>) -> Self {
        characters.into_iter().filter(|&character| character != ' ').fold(Self::EMPTY, Self::then)
    }

    /// Adds a character on the right, and loses the one on the left.
    pub(crate) fn then(mut self, character: char) -> Self {
        self.0.rotate_left(1);
        self.0[5] = character;
        self
    }

    /// Whether it has six characters, and so no room for a heading or for another character.
    pub(crate) fn is_full(self) -> bool {
        self.0[0] != FILL
    }

    pub(crate) fn headed(mut self, heading: Heading) -> Self {
        if !self.is_full() {
            self.0[0] = heading.0;
        }
        self
    }

    /// The heading that these characters apply when they stand before `$`.
    pub(crate) fn as_heading(self) -> Heading {
        Heading(self.0[5])
    }

    /// The value, if it is all digits. SAP takes any character without a zone punch for a digit.
    pub(crate) fn number(self) -> Option<u32> {
        self.0.into_iter().try_fold(0, |number, character| {
            let digit = match character {
                '=' => 11,
                '\'' => 12,
                _ => character.to_digit(10)?,
            };
            Some(number * 10 + digit)
        })
    }

    /// How to write the name so that it means the same under any heading but its own.
    pub(crate) fn spelling(self, heading: Heading) -> String {
        if heading == Heading::NONE || self.is_full() {
            self.to_string()
        } else {
            format!("{}${self}", heading.0)
        }
    }
}

/// Without the fill.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(String::from_iter(self.0).trim_start_matches(FILL))
    }
}
