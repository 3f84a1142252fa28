//! Cards and tapes, and the files in which collectors keep them.
//!
//! A [`Deck`] is a list of [`Card`]s. It is read from bytes in any [`DeckFormat`], and written in
//! the one that you choose.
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

mod card;
mod deck;
mod frame;
mod text;

pub use card::{Card, CardError};
pub use deck::{Deck, DeckError, DeckFormat};
