//! Decks of cards, and the files that hold them.

use std::fmt;
use std::io::{self, Write};

use super::{Card, CardError, frame, text};
use crate::text::decode;

/// Both binary formats give two bytes to a column.
pub(super) const CARD_BYTES: usize = 2 * Card::COLUMNS;
/// In a text deck, opens a line that gives four octal digits to a column.
const RAW: &str = "~raw";

/// The ways in which a file holds a deck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeckFormat {
    /// A line to a card, with SIMH's `~raw` lines for binary cards and `~` for an end of file.
    Text,
    /// `.cbn` or `.dck`: two frames of odd parity to a column.
    ColumnBinary,
    /// SIMH's binary deck: 16 bits to a column. It cannot hold an end of file.
    SimhBinary,
}

impl DeckFormat {
    /// The format that a file has, or most resembles if it is damaged.
    pub fn recognise(bytes: &[u8]) -> Self {
        let card = &bytes[..bytes.len().min(CARD_BYTES)];
        let odd = card.iter().filter(|&&byte| frame::is_odd(byte)).count();
        if text::is_text(bytes) {
            Self::Text
        } else if frame::records(bytes).next().is_some_and(|first| read_frames(first).is_ok()) {
            Self::ColumnBinary
        } else if is_simh_columns(bytes) || odd * 10 <= card.len() * 9 {
            Self::SimhBinary
        } else {
            Self::ColumnBinary
        }
    }
}

/// Whether these are whole cards, with the four unused bits of each of SIMH's columns clear.
pub(super) fn is_simh_columns(bytes: &[u8]) -> bool {
    let is_clear = bytes.iter().step_by(2).all(|low| low & 0o17 == 0);
    !bytes.is_empty() && bytes.len().is_multiple_of(CARD_BYTES) && is_clear
}

impl fmt::Display for DeckFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "text deck",
            Self::ColumnBinary => "column-binary deck",
            Self::SimhBinary => "SIMH binary deck",
        })
    }
}

/// A file that is not a sound deck.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("card {card} of this {format}: {damage}")]
pub struct DeckError {
    format: DeckFormat,
    card: usize,
    damage: Damage,
}

impl DeckError {
    /// The card at fault, from 1. In a text deck this is the line.
    pub fn card(&self) -> usize {
        self.card
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Damage {
    #[error(transparent)]
    Text(#[from] CardError),
    #[error("a ~raw line takes four octal digits for each of at most 80 columns")]
    Raw,
    #[error("it has {0} bytes, not 160; the file is cut short or damaged, or is not a deck")]
    Length(usize),
    #[error("column {0} has the wrong parity; the file is damaged, or was copied as text")]
    Parity(usize),
    #[error("its first byte lacks the bit that starts a card; the file is damaged")]
    NoStart,
    #[error("column {0} has holes in no row; the file is damaged, or is not a deck")]
    StrayBits(usize),
    #[error("a deck may have at most {} cards; split it", Deck::MAX_CARDS)]
    TooMany,
}

/// Cards in order, perhaps divided into files. The reader reports an end of file at each division,
/// and after the last card.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Deck {
    cards: Vec<Card>,
    /// How many cards come before each division.
    divisions: Vec<usize>,
}

impl Deck {
    /// The most cards that a file may hold, and that the punch will punch.
    pub const MAX_CARDS: usize = 250_000;

    /// Reads a deck in any [`DeckFormat`], which is recognised from the contents.
    pub fn read(bytes: &[u8]) -> Result<Self, DeckError> {
        let mut deck = Self::default();
        deck.read_more(bytes).map(|()| deck)
    }

    /// Adds the cards of a file at the back. If it is damaged, those before the damage are added.
    pub fn read_more(&mut self, bytes: &[u8]) -> Result<(), DeckError> {
        let format = DeckFormat::recognise(bytes);
        let text = if format == DeckFormat::Text { decode(bytes) } else { String::new() };
        let entries: &mut dyn Iterator<Item = _> = match format {
            DeckFormat::Text => &mut text.lines().map(read_line),
            DeckFormat::ColumnBinary => &mut frame::records(bytes).map(read_frames),
            DeckFormat::SimhBinary => &mut bytes.chunks(CARD_BYTES).map(read_simh),
        };
        for (card, entry) in (1..).zip(entries) {
            let entry = if card <= Self::MAX_CARDS { entry } else { Err(Damage::TooMany) };
            self.push_entry(entry.map_err(|damage| DeckError { format, card, damage })?);
        }
        Ok(())
    }

    /// Writes the deck. [`DeckFormat::SimhBinary`] refuses one that is divided into files, and the
    /// rare one whose bytes would be taken for another format.
    pub fn write(&self, format: DeckFormat, out: &mut dyn Write) -> io::Result<()> {
        let mut bytes = Vec::new();
        self.write_entries(format, &mut bytes)?;
        let other = DeckFormat::recognise(&bytes);
        if !bytes.is_empty() && other != format {
            let message = format!(
                "as a {format} these cards would be mistaken for a {other}; write column binary"
            );
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        out.write_all(&bytes)
    }

    fn write_entries(&self, format: DeckFormat, out: &mut dyn Write) -> io::Result<()> {
        self.entries().try_for_each(|entry| match (format, entry) {
            (DeckFormat::Text, Some(card)) if card.is_text() => writeln!(out, "{}", card.text()),
            (DeckFormat::Text, Some(card)) => {
                write!(out, "{RAW}")?;
                card.columns().iter().try_for_each(|holes| write!(out, "{holes:04o}"))?;
                writeln!(out)
            }
            (DeckFormat::Text, None) => writeln!(out, "{}", text::END_OF_FILE),
            (DeckFormat::ColumnBinary, Some(card)) => {
                let odd = |half: u16| frame::with_parity(half as u8, true);
                let mut frames = card.columns().map(|holes| [odd(holes >> 6), odd(holes)]);
                frames[0][0] |= frame::RECORD_START;
                out.write_all(frames.as_flattened())
            }
            (DeckFormat::ColumnBinary, None) => out.write_all(&[frame::MARK]),
            (DeckFormat::SimhBinary, Some(card)) => {
                out.write_all(card.columns().map(|holes| (holes << 4).to_le_bytes()).as_flattened())
            }
            (DeckFormat::SimhBinary, None) => Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a SIMH binary deck cannot hold an end of file; write text or column binary",
            )),
        })
    }

    /// Every card, whatever its file.
    pub fn cards(&self) -> &[Card] {
        &self.cards
    }

    /// The cards in order, with `None` for each end of file that divides them.
    pub fn entries(&self) -> impl Iterator<Item = Option<&Card>> {
        let starts = std::iter::once(0).chain(self.divisions.iter().copied());
        let ends = self.divisions.iter().copied().map(Some).chain([None]);
        starts.zip(ends).flat_map(|(start, end)| {
            let file = &self.cards[start..end.unwrap_or(self.cards.len())];
            file.iter().map(Some).chain(end.map(|_| None))
        })
    }

    /// Keeps the [entries](Self::entries) whose numbers, from 1, are wanted.
    pub fn retain(&mut self, mut wanted: impl FnMut(usize) -> bool) {
        let whole = std::mem::take(self);
        for (_, entry) in (1..).zip(whole.entries()).filter(|&(number, _)| wanted(number)) {
            self.push_entry(entry.cloned());
        }
    }

    /// Adds a card at the back, or an end of file for `None`.
    pub fn push_entry(&mut self, entry: Option<Card>) {
        match entry {
            Some(card) => self.push(card),
            None => self.divisions.push(self.cards.len()),
        }
    }

    /// Adds a card at the back.
    pub fn push(&mut self, card: Card) {
        self.cards.push(card);
    }
}

impl Extend<Card> for Deck {
    fn extend<T: IntoIterator<Item = Card>>(&mut self, cards: T) {
        self.cards.extend(cards);
    }
}

impl FromIterator<Card> for Deck {
    fn from_iter<T: IntoIterator<Item = Card>>(cards: T) -> Self {
        Self { cards: cards.into_iter().collect(), divisions: Vec::new() }
    }
}

fn read_line(line: &str) -> Result<Option<Card>, Damage> {
    if text::is_end_of_file(line) {
        return Ok(None);
    }
    let folded = line.trim_end().to_ascii_lowercase();
    let digits = match (folded.strip_prefix(RAW), folded.as_str()) {
        (Some(digits), _) => digits,
        // SIMH's names for cards with only these rows punched in column 1: 789, 6789 and 78.
        (_, "~eor") => "0007",
        (_, "~eoi") => "0017",
        (_, "~78") => "0006",
        _ => return Ok(Some(Card::from_text(line)?)),
    };
    let (groups, rest) = digits.as_bytes().as_chunks::<4>();
    let is_octal = digits.chars().all(|digit| digit.is_digit(8));
    if !is_octal || !rest.is_empty() || groups.len() > Card::COLUMNS {
        return Err(Damage::Raw);
    }
    let mut columns = [0; Card::COLUMNS];
    for (holes, group) in columns.iter_mut().zip(groups) {
        *holes = group.iter().fold(0, |holes, digit| holes << 3 | u16::from(digit - b'0'));
    }
    Ok(Some(Card::from_columns(columns)))
}

fn read_frames(frames: &[u8]) -> Result<Option<Card>, Damage> {
    if frame::is_mark(frames) && frames[0] == frame::MARK {
        return Ok(None);
    }
    let pairs = column_pairs(frames)?;
    if frames[0] & frame::RECORD_START == 0 {
        return Err(Damage::NoStart);
    }
    if let Some(bad) = frames.iter().position(|&frame| !frame::is_odd(frame)) {
        return Err(Damage::Parity(bad / 2 + 1));
    }
    let half = |frame: u8| u16::from(frame & frame::DATA);
    Ok(Some(Card::from_columns(pairs.map(|[upper, lower]| half(upper) << 6 | half(lower)))))
}

fn read_simh(bytes: &[u8]) -> Result<Option<Card>, Damage> {
    let columns = column_pairs(bytes)?.map(u16::from_le_bytes);
    match columns.iter().position(|column| column & 0o17 != 0) {
        Some(bad) => Err(Damage::StrayBits(bad + 1)),
        None => Ok(Some(Card::from_columns(columns.map(|column| column >> 4)))),
    }
}

fn column_pairs(bytes: &[u8]) -> Result<[[u8; 2]; Card::COLUMNS], Damage> {
    match bytes.as_chunks() {
        (pairs, []) => pairs.try_into().ok(),
        _ => None,
    }
    .ok_or(Damage::Length(bytes.len()))
}
