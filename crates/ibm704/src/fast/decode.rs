//! Decoding a word, and choosing its handler.

use super::context::{Context, Guard, Handler, Register};
use super::handlers::{Indexed, Instruction, interpret, pair, single};
use super::location::Location;
use super::meter::Meter;
use crate::cell::Cell;
use crate::storage::Cells;
use crate::{Form, Op, Word};

/// How often a word is rewritten before it is no longer worth decoding.
const MOST_REWRITES: u8 = 4;

/// The handler of a word that has none yet, and of the addresses past the end of a small core.
pub(super) fn handler(
    context: &mut Context,
    cells: &mut Cells,
    pc: Location,
    ac: Cell,
    meter: Meter,
) {
    let pc = context.wrap(pc.bits());
    let handler = context.choose(cells, pc.index());
    context.code.handlers[pc.index()] = handler;
    handler(context, cells, pc, ac, meter);
}

impl Context {
    #[inline(never)]
    fn choose(&mut self, cells: &Cells, at: usize) -> Handler {
        let Some(first) = self.decodable(cells, at) else { return interpret };
        let Some(single) = single::<Indexed>(first.op) else { return interpret };
        self.record(first.op, cells[at].word(), at);
        let Some(second) = self.decodable(cells, at + 1) else { return single };
        let Some(pair) = pair(first, second) else { return single };
        self.record(second.op, cells[at + 1].word(), at + 1);
        pair
    }

    /// The instruction in a word, unless it keeps changing or selects several index registers.
    fn decodable(&self, cells: &Cells, at: usize) -> Option<Instruction> {
        let word = cells[..=self.last.index()].get(at)?.word();
        let op = Op::of(word)?;
        (self.code.rewrites[at] < MOST_REWRITES && word.tag().count_ones() < 2)
            .then_some(Instruction { op, is_indexed: word.tag() != 0 && op.form().is_indexable() })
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
