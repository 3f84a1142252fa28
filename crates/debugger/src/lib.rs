//! A symbolic debugger, tracer and profiler for the IBM 704.
//!
//! A [`Debugger`] drives a machine one instruction at a time, so a run without it pays nothing.
//! It can simply [`run`](Debugger::run), keeping a trace and a [`Profile`], or
//! [`obey`](Debugger::obey) typed commands and write its replies to the caller's sink.
//!
//! ```
//! use debug704::Debugger;
//! use ibm704::{Installation, Machine};
//!
//! let program = asm704::assemble(
//!     "START  CLA COUNT
//!        ADD COUNT
//!        STO COUNT
//!        HTR START
//! COUNT  DEC 21
//!        END START",
//! )?;
//! let (mut machine, mut devices) = (Machine::default(), Installation::new());
//! machine.load(&program.image())?;
//!
//! let mut debugger = Debugger::new().with_program(&program);
//! let mut replies = Vec::new();
//! for command in ["watch COUNT", "continue"] {
//!     debugger.obey(command, &mut machine, &mut devices, &mut replies)?;
//! }
//! assert!(String::from_utf8(replies)?.contains("COUNT changed from 21 to 42"));
//! assert_eq!(debugger.profile().rows()[0].cycles, 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod command;
mod debugger;
mod endless;
mod form;
mod inspect;
mod names;
mod obey;
mod operator;
mod place;
mod profile;
mod step;

pub use debugger::Debugger;
pub use obey::{Error, Session};
pub use operator::Operator;
pub use profile::{Profile, ProfileRow};
