//! Decoded instructions, and how they are kept true to a program that rewrites itself.
//!
//! `STA`, `STD` and `SXD` are the usual ways to modify an instruction. They write the decoded field
//! along with the word, so nothing has to be decoded again. After any other store into a decoded
//! word, it is forgotten. A word that this keeps happening to is from then on read afresh
//! each time that it runs, and storing into it costs nothing.

use super::groups::{self, Addressing, Kind};
use super::handlers::{self, Handler};
use super::{Context, LONGEST_GROUP, Location};
use crate::storage::Cells;
use crate::{Address, CoreSize, Form, Op, Word};

/// All of core, and enough after it that a handler needs no check to look ahead.
///
/// The odd size also keeps the tables' entries for one address in different sets of the cache.
pub(super) const SLOTS: usize = CoreSize::K32.words() + 320;

/// How often a word is rewritten before it is no longer worth decoding.
const RESTLESS: u8 = 4;

/// Which stores would falsify what has been decoded from a word.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Guard {
    /// None, since nothing is decoded.
    Data = 0,
    /// Any but those into its address or decrement.
    TypeA,
    /// Any but those into its address: the decrement's bits hold the operation code.
    TypeB,
}

/// An entry of [`Context::index`].
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Register {
    Zero = 0,
    A = 1,
    B = 2,
    Discard = 3,
    C = 4,
}

/// What has been decoded, by address.
#[repr(C)]
pub(super) struct Code {
    pub(super) guards: [Guard; SLOTS],
    pub(super) registers: [Register; SLOTS],
    pub(super) addresses: [Address; SLOTS],
    pub(super) decrements: [Address; SLOTS],
    pub(super) handlers: [Handler; SLOTS],
    rewrites: [u8; SLOTS],
}

impl Code {
    /// Drops the handler of every group that may include this word.
    pub(super) fn forget(&mut self, address: Location) {
        let at = address.index();
        if self.guards[at] != Guard::Data {
            self.guards[at] = Guard::Data;
            self.handlers[at.saturating_sub(LONGEST_GROUP - 1)..=at].fill(handlers::decode);
        }
    }

    /// Counts a store by the program into a decoded word.
    #[cold]
    pub(super) fn note_rewrite(&mut self, address: Location) {
        let rewrites = &mut self.rewrites[address.index()];
        *rewrites = rewrites.saturating_add(1);
        self.forget(address);
    }
}

impl Context {
    /// Chooses and records the handler for the instructions that start at `pc`.
    #[inline(never)]
    pub(super) fn decode(&mut self, cells: &Cells, pc: Location) -> Handler {
        let start = pc.index();
        let mut kinds = [None; LONGEST_GROUP];
        for (kind, at) in kinds.iter_mut().zip(start..=self.last.index()) {
            *kind = Kind::of(cells[at].word(), at).filter(|_| self.code.rewrites[at] < RESTLESS);
        }
        let (handler, length) = groups::choose(&kinds).unwrap_or((handlers::interpret, 0));
        for (kind, at) in kinds.into_iter().flatten().zip(start..start + length) {
            self.record(kind.op, cells[at].word(), at);
        }
        self.code.handlers[start] = handler;
        handler
    }

    fn record(&mut self, op: Op, word: Word, at: usize) {
        let is_type_a = op.form() == Form::Decrement;
        self.code.guards[at] = if is_type_a { Guard::TypeA } else { Guard::TypeB };
        self.code.addresses[at] = self.wrap(word.bits()).address();
        self.code.decrements[at] = self.wrap(word.decrement().into()).address();
        self.code.registers[at] = match (word.tag(), op) {
            (1, _) => Register::A,
            (2, _) => Register::B,
            (4, _) => Register::C,
            (_, Op::Lxa | Op::Lxd | Op::Pax | Op::Pdx | Op::Tsx | Op::Txi) => Register::Discard,
            _ => Register::Zero,
        };
    }
}

impl Kind {
    /// The kind of a word, unless it is no instruction or selects several index registers.
    fn of(word: Word, at: usize) -> Option<Self> {
        let op = Op::of(word)?;
        let addressing = match word.tag() {
            1 | 2 | 4 if op.form().is_indexable() => Addressing::Indexed,
            0 | 1 | 2 | 4 if op == Op::Txi && usize::from(word.address().get()) == at + 1 => {
                Addressing::Onward
            }
            0 | 1 | 2 | 4 => Addressing::Direct,
            _ => return None,
        };
        Some(Self { op, addressing })
    }
}
