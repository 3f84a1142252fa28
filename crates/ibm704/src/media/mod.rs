//! Cards, tapes and drums, and the files in which collectors keep them.
//!
//! A [`Deck`] is a list of [`Card`]s, and a [`Tape`] a list of [`Record`]s. Each is read from bytes
//! in any of its formats, and written in the one that you choose. [`Medium`] tells which a file
//! holds.
//!
//! ```
//! use ibm704::media::{Deck, DeckFormat};
//!
//! let deck = Deck::read(b"hello\nworld\n")?;
//! let mut file = Vec::new();
//! deck.write(DeckFormat::ColumnBinary, &mut file)?;
//! assert_eq!(file.len(), 2 * 160);
//! assert_eq!(Deck::read(&file)?.cards()[1].text(), "WORLD");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod absolute;
mod card;
mod deck;
mod drums;
mod frame;
mod medium;
mod tape;
mod tape_file;
mod text;

pub use absolute::{Absolute, Checksum, NotAbsolute};
pub use card::{Card, CardError};
pub use deck::{Deck, DeckError, DeckFormat};
pub use drums::{DrumError, Drums};
pub use medium::{ConversionError, Medium};
pub use tape::{Mode, Record, Tape, TapeFull};
pub use tape_file::{TapeError, TapeFormat};
