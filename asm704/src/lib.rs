//! An assembler for the IBM 704 in the dialect of UA SAP.
//!
//! [`assemble`] turns source text into an [`Assembly`], which gives the core image, the names, the
//! listing and the binary cards. A source with errors gives [`Diagnostics`] instead, which hold
//! every error at once. [`Source`] goes on past errors as UA SAP does, or takes one program of
//! several. [`bootable_deck`] puts any image on cards behind a loader.
//!
//! ```
//! let assembly = asm704::assemble(
//!     "       ORG 100
//! START  CLA TWO
//!        ADD TWO
//!        HTR START
//! TWO    DEC 2
//!        END START",
//! )?;
//! assert_eq!(assembly.symbol("TWO").map(|address| address.get()), Some(103));
//! assert_eq!(assembly.words().next().unwrap().word.to_string(), "050000000147");
//! assert!(assembly.listing().to_string().contains("00145  +0400 00 0 00147         ADD TWO"));
//!
//! let errors = asm704::assemble("       AXT 5,1\n       END 0").unwrap_err();
//! assert!(errors.to_string().contains("AXT is a 709 instruction"));
//! # Ok::<(), asm704::Diagnostics>(())
//! ```

mod advice;
mod assembly;
mod card;
mod constant;
mod decimal;
mod diagnostic;
mod expression;
mod first_pass;
mod instruction;
mod layout;
mod listing;
mod loader;
mod name;
mod operation;
mod program;
mod punch;
mod second_pass;
mod source;
mod symbols;
mod value;

pub use assembly::{Assembled, Assembly};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use loader::{DamagedDeck, NoRoomForLoader, bootable_deck, check_deck};
pub use source::{Source, assemble, decode};
pub use symbols::Symbol;

/// The largest source file that callers should read. It has room for the most cards allowed.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;
