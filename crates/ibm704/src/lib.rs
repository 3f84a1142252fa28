//! A cycle-counting IBM 704 with its card machines, printer, tapes and drums.
//!
//! A [`Machine`] is the processor and its core of 36-bit [`Word`]s. It loads an [`Image`], and runs
//! until it has a [`Stop`] to report. Input and output go through the [`Devices`] lent to the run.
//! [`Op`] is the instruction table, [`Mnemonic`] gives SAP's names for its entries, and
//! [`Disassembly`] turns a word back into text.
//!
//! ```
//! use ibm704::{CoreSize, Image, Machine};
//!
//! let program = Image::from_oct(b"
//!     100 050000000103  # CLA 103
//!     101 040000000103  # ADD 103
//!     102 042000000000  # HPR
//!     103 000000000025  # 21
//!     ## start 100
//! ")?;
//! let mut machine = Machine::new(CoreSize::K4);
//! machine.load(&program)?;
//! assert_eq!(machine.run(1000).to_string(), "halted at 00102 on HPR");
//! assert_eq!((machine.ac().value(), machine.cycles()), (42, 6));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod accumulator;
pub mod bcd;
mod bus;
mod cell;
mod cpu;
mod fast;
mod image;
mod installation;
mod machine;
pub mod media;
mod mnemonic;
mod op;
mod state;
mod stop;
mod storage;
mod text;
mod word;

pub use accumulator::Accumulator;
pub use bus::{CYCLE, Clock, Copied, Devices, Fault, LoadButton, Select, Sense};
pub use image::{Image, OctError};
pub use installation::{Installation, Need, NoSuchTapeUnit, Protection, TapeUnit};
pub use machine::{BeyondCore, Indicator, Machine};
pub use mnemonic::{Disassembly, Mnemonic};
pub use op::{Access, Form, Op};
pub use state::{State, StateError};
pub use stop::Stop;
pub use storage::{CoreSize, CoreSizeError};
pub use word::{Address, Word};
