//! Handlers: functions that perform a group of instructions, and then call the next handler.

use std::hint::cold_path;
use std::marker::PhantomData;

use super::operations::{Fields, Flow, Operation};
use super::{Context, Cpu, Location, Meter, groups};
use crate::Op;
use crate::cell::Cell;
use crate::storage::Cells;

/// Takes the instruction counter and the parts of a [`Cpu`], each in a register of the host.
pub(super) type Handler = fn(&mut Context, &mut Cells, Location, Cell, Meter);

impl Cpu<'_> {
    /// Passes control on, unless the meter is spent.
    #[inline(always)]
    pub(super) fn continue_at(self, pc: Location) {
        if self.meter.is_spent() {
            cold_path();
            return self.call(leave, pc);
        }
        let handler = self.context.code.handlers[pc.index()];
        self.call(handler, pc);
    }

    #[inline(always)]
    fn call(self, handler: Handler, pc: Location) {
        handler(self.context, self.cells, pc, self.ac, self.meter);
    }
}

/// Ends the chain.
#[inline(never)]
fn leave(context: &mut Context, _: &mut Cells, pc: Location, ac: Cell, meter: Meter) {
    context.exit = (pc, ac, meter);
}

/// The handler of a word that has none yet, and of the addresses past the end of a small core.
pub(super) fn decode(
    context: &mut Context,
    cells: &mut Cells,
    pc: Location,
    ac: Cell,
    meter: Meter,
) {
    let pc = context.wrap(pc.bits());
    let handler = context.decode(cells, pc);
    handler(context, cells, pc, ac, meter);
}

/// Performs one instruction straight from its word.
#[inline(never)]
pub(super) fn interpret(
    context: &mut Context,
    cells: &mut Cells,
    pc: Location,
    ac: Cell,
    meter: Meter,
) {
    let handler = Op::of(cells[pc.index()].word()).and_then(groups::undecoded).unwrap_or(leave);
    handler(context, cells, pc, ac, meter);
}

/// The handler of a group.
pub(super) fn handle<G: Group>(
    context: &mut Context,
    cells: &mut Cells,
    pc: Location,
    ac: Cell,
    meter: Meter,
) {
    if let Some(cpu) = G::perform(Cpu { context, cells, ac, meter }, pc) {
        cpu.continue_at(pc.plus(G::LENGTH));
    }
}

/// Instructions in consecutive words, as a type, so that the compiler makes one function of them.
pub(super) trait Group {
    const LENGTH: usize;

    /// Gives the processor back if control runs off the end, and otherwise has passed it on.
    fn perform(cpu: Cpu<'_>, start: Location) -> Option<Cpu<'_>>;
}

impl Group for () {
    const LENGTH: usize = 0;

    #[inline(always)]
    fn perform(cpu: Cpu<'_>, _: Location) -> Option<Cpu<'_>> {
        Some(cpu)
    }
}

/// The group `G`, and then the operation `O` with its fields found by `M`.
pub(super) struct Then<G, O, M>(PhantomData<(G, O, M)>);

impl<G: Group, O: Operation, M: Mode> Group for Then<G, O, M> {
    const LENGTH: usize = G::LENGTH + 1;

    #[inline(always)]
    fn perform(cpu: Cpu<'_>, start: Location) -> Option<Cpu<'_>> {
        let mut cpu = G::perform(cpu, start)?;
        let at = start.index() + G::LENGTH;
        let fields = M::fields(&cpu, at, const { O::OP.form().is_indexable() });
        let flow = O::perform(&mut cpu, fields);
        if let Flow::Declined = flow {
            cold_path();
            cpu.call(if fields.decoded { interpret } else { leave }, start.plus(G::LENGTH));
            return None;
        }
        cpu.meter.count_instruction(const { O::OP.cycles() });
        // Each way out has its own jump, which the host then predicts separately.
        match flow {
            Flow::Next | Flow::Declined => return Some(cpu),
            Flow::SkipOne => cpu.continue_at(start.plus(Self::LENGTH + 1)),
            Flow::SkipTwo => cpu.continue_at(start.plus(Self::LENGTH + 2)),
            Flow::Jump if M::ONWARD && fields.address.index() == at + 1 => return Some(cpu),
            Flow::Jump => cpu.continue_at(fields.address),
        }
        None
    }
}

/// A way to find an instruction's fields.
pub(super) trait Mode {
    /// Whether the group carries on after a transfer to the next word.
    const ONWARD: bool = false;

    fn fields(cpu: &Cpu<'_>, at: usize, indexable: bool) -> Fields;
}

/// Decoded, with an address that is used as it stands.
pub(super) struct Direct;

impl Mode for Direct {
    #[inline(always)]
    fn fields(cpu: &Cpu<'_>, at: usize, _: bool) -> Fields {
        let code = &cpu.context.code;
        Fields {
            at,
            address: code.addresses[at].into(),
            decrement: code.decrements[at].get().into(),
            tag: code.registers[at] as usize,
            decoded: true,
        }
    }
}

/// Decoded, with one index register to subtract from the address.
pub(super) struct Indexed;

impl Mode for Indexed {
    #[inline(always)]
    fn fields(cpu: &Cpu<'_>, at: usize, indexable: bool) -> Fields {
        indexed(cpu, Direct::fields(cpu, at, indexable))
    }
}

/// Decoded as `TXI *+1`, the usual way to add to an index register. `STA` may have changed it since.
pub(super) struct Onward;

impl Mode for Onward {
    const ONWARD: bool = true;

    #[inline(always)]
    fn fields(cpu: &Cpu<'_>, at: usize, indexable: bool) -> Fields {
        Direct::fields(cpu, at, indexable)
    }
}

/// Straight from the word in core, with any tag.
pub(super) struct Undecoded;

impl Mode for Undecoded {
    #[inline(always)]
    fn fields(cpu: &Cpu<'_>, at: usize, indexable: bool) -> Fields {
        let word = cpu.cells[at].word();
        let fields = Fields {
            at,
            address: cpu.context.wrap(word.bits()),
            decrement: cpu.context.wrap(word.decrement().into()).bits(),
            tag: word.tag().into(),
            decoded: false,
        };
        if indexable { indexed(cpu, fields) } else { fields }
    }
}

#[inline(always)]
fn indexed(cpu: &Cpu<'_>, fields: Fields) -> Fields {
    let address = fields.address.bits().wrapping_sub(cpu.index(fields));
    Fields { address: cpu.context.wrap(address), ..fields }
}
