//! Core images, and the `.oct` text that holds them.

use std::collections::BTreeMap;

use crate::{Address, Word, text};

/// Words by address, and where to start: what an assembler makes and a machine loads.
///
/// ```
/// use ibm704::{Address, Image, Word};
///
/// let image = Image::from_oct(b"100 042000000000  # HPR\n# start 100\n")?;
/// assert_eq!(image.get(Address::new(0o100)), Some(Word::new(0o042000000000)));
/// assert_eq!(image.to_oct(), "00100 042000000000\n# start 00100\n");
/// # Ok::<(), ibm704::OctError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    words: BTreeMap<Address, Word>,
    start: Option<Address>,
}

/// Why a file is not a `.oct` image.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OctError {
    /// A line cannot be read.
    #[error("line {line}: {message}")]
    Line {
        /// Counted from 1.
        line: usize,
        /// What is wrong, and what to write instead.
        message: String,
    },
    /// There is neither a word nor a start address.
    #[error("there are no words: give each a line of ADDRESS WORD, in octal")]
    Empty,
}

impl Image {
    /// An image with no words and no start.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts a word at an address, and returns the one that it replaces.
    pub fn set(&mut self, address: Address, word: Word) -> Option<Word> {
        self.words.insert(address, word)
    }

    /// The word at an address, if the image has one there.
    pub fn get(&self, address: Address) -> Option<Word> {
        self.words.get(&address).copied()
    }

    /// The words, in order of address.
    pub fn words(&self) -> impl DoubleEndedIterator<Item = (Address, Word)> + ExactSizeIterator {
        self.words.iter().map(|(&address, &word)| (address, word))
    }

    /// Where the program starts, if that is known.
    pub fn start(&self) -> Option<Address> {
        self.start
    }

    /// Says where the program starts.
    pub fn set_start(&mut self, start: Address) {
        self.start = Some(start);
    }

    /// Reads `.oct` text, in UTF-8 or UTF-16 and with any line ends.
    pub fn from_oct(bytes: &[u8]) -> Result<Self, OctError> {
        let mut image = Self::new();
        for (index, line) in text::decode(bytes).lines().enumerate() {
            image.read_line(line).map_err(|message| OctError::Line { line: index + 1, message })?;
        }
        if image == Self::new() { Err(OctError::Empty) } else { Ok(image) }
    }

    /// The image as `.oct` text.
    pub fn to_oct(&self) -> String {
        let words = self.words().map(|(address, word)| format!("{address} {word}\n"));
        words.chain(self.start.map(|start| format!("# start {start}\n"))).collect()
    }

    /// Refuses a second, different word for an address.
    pub(crate) fn set_once(&mut self, address: Address, word: Word) -> Result<(), String> {
        match self.set(address, word) {
            Some(earlier) if earlier != word => {
                Err(format!("address {address} already holds {earlier}: remove one of the two"))
            }
            _ => Ok(()),
        }
    }

    fn read_line(&mut self, line: &str) -> Result<(), String> {
        let (content, comment) = line.split_once('#').unwrap_or((line, ""));
        let mut fields = content.split_whitespace();
        match (fields.next(), fields.next(), fields.next()) {
            (None, ..) => self.read_comment(comment),
            (Some(address), Some(word), None) => self
                .set_once(text::address(address)?, text::word(word)?)
                .map_err(|fault| fault + " lines"),
            _ => Err(format!(
                "expected ADDRESS WORD in octal, such as `00100 050000000200`, but found {}: \
                 put `#` before a comment",
                text::quoted(content.trim())
            )),
        }
    }

    /// Finds the start in `# start 100`, or in prose that opens `# Start address 100`.
    fn read_comment(&mut self, comment: &str) -> Result<(), String> {
        let mut words = comment.split_whitespace().peekable();
        if words.next_if(|word| word.eq_ignore_ascii_case("start")).is_none() {
            return Ok(());
        }
        let prose = words.next_if(|word| word.eq_ignore_ascii_case("address")).is_some();
        let Some(number) = words.next_if(|word| word.starts_with(|c: char| c.is_ascii_digit()))
        else {
            return Ok(());
        };
        if !prose && words.next().is_some_and(|next| !next.starts_with('#')) {
            return Ok(());
        }
        let start = text::address(number.trim_end_matches(['.', ',', ';']))?;
        match self.start.replace(start) {
            Some(earlier) if earlier != start => {
                Err(format!("the start is already given as {earlier}: remove one of the two lines"))
            }
            _ => Ok(()),
        }
    }
}

impl Extend<(Address, Word)> for Image {
    fn extend<I: IntoIterator<Item = (Address, Word)>>(&mut self, words: I) {
        self.words.extend(words);
    }
}

impl FromIterator<(Address, Word)> for Image {
    fn from_iter<I: IntoIterator<Item = (Address, Word)>>(words: I) -> Self {
        let mut image = Self::new();
        image.extend(words);
        image
    }
}
