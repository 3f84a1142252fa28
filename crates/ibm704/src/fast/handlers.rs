//! Handlers: functions that perform one instruction or two, and then call the next handler.

use std::hint::cold_path;

use super::context::{Context, Cpu, Handler, leave};
use super::location::Location;
use super::meter::Meter;
use super::operations::{self, Fields, Flow, Operation};
use crate::Op;
use crate::cell::Cell;
use crate::storage::Cells;

/// What a pair's handler is chosen by.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) op: Op,
    /// Whether an index register modifies the address.
    pub(super) is_indexed: bool,
}

/// Returns `$handler`, with `$O` as the [`Operation`], if the operation is in the list.
macro_rules! choose {
    ($op:expr, $O:ident in [$($name:ident)*] => $handler:expr) => {
        match $op {
            $(Op::$name => {
                use operations::$name as $O;
                return $handler;
            })*
            _ => {}
        }
    };
}

/// The handler of an operation by itself, unless it must be stepped.
#[inline(always)]
pub(super) fn single<M: Mode>(op: Op) -> Option<Handler> {
    choose!(op, O in [
        Cla Cls Cal Add Adm Sub Sbm Acl Mpy Mpr Dvh Dvp Fad Fsb Ufa Ufs Fmp Ufm Fdh Fdp
        Ldq Stq Slq Sto Stz Slw Stp Std Sta Ana Ans Ora Ors Cas Als Ars Lls Lrs Lgl Rql
        Tra Ttr Tze Tnz Tpl Tmi Tov Tno Tqp Tqo Tlq Pse Mse
        Nop Tsx Txi Tix Tnx Txh Txl Lxa Lxd Sxd Pax Pdx Pxd
    ] => Some(one::<O, M>));
    None
}

/// The handler of two instructions in consecutive words, if they have one.
///
/// A pair saves a jump between handlers, which costs as much as an instruction. Each also takes
/// time to compile, so the lists hold only what saves most over varied programs.
pub(super) fn pair(first: Instruction, second: Instruction) -> Option<Handler> {
    if !first.is_indexed {
        choose!(first.op, O in [
            Cla Cal Add Sub Ana Ldq Sto Slw Sta Als Lgl Lxd Sxd Pax Pxd Txi Txl
        ] => pair_after::<O, Direct>(second));
    }
    choose!(first.op, O in [
        Cla Add Acl Ldq Sto Stq Stz Slw Std Ors
    ] => pair_after::<O, Indexed>(second));
    None
}

fn pair_after<First: Operation, M: Mode>(second: Instruction) -> Option<Handler> {
    if !second.is_indexed {
        choose!(second.op, O in [
            Cla Cal Add Sub Sto Ars Lgl Lxa Lxd Sxd Pax Pdx Pxd
            Tra Tze Tnz Tpl Tmi Tlq Tsx Txi Tix Txh Txl
        ] => Some(two::<First, M, O, Direct>));
    }
    choose!(second.op, O in [
        Cla Add Sto Stq Stz Std Cas Tra
    ] => Some(two::<First, M, O, Indexed>));
    None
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
    let handler = Op::of(cells[pc.index()].word()).and_then(single::<Undecoded>);
    handler.unwrap_or(leave)(context, cells, pc, ac, meter);
}

fn one<O: Operation, M: Mode>(
    context: &mut Context,
    cells: &mut Cells,
    pc: Location,
    ac: Cell,
    meter: Meter,
) {
    if let Some(cpu) = perform::<O, M>(Cpu { context, cells, ac, meter }, pc, 0) {
        cpu.continue_at(pc.plus(1));
    }
}

fn two<First: Operation, FirstMode: Mode, Second: Operation, SecondMode: Mode>(
    context: &mut Context,
    cells: &mut Cells,
    pc: Location,
    ac: Cell,
    meter: Meter,
) {
    if let Some(cpu) = perform::<First, FirstMode>(Cpu { context, cells, ac, meter }, pc, 0)
        && let Some(cpu) = perform::<Second, SecondMode>(cpu, pc, 1)
    {
        cpu.continue_at(pc.plus(2));
    }
}

/// Performs the instruction `offset` words after `pc`. Gives the processor back if control goes on
/// to the next word, and otherwise has passed it on.
#[inline(always)]
fn perform<O: Operation, M: Mode>(mut cpu: Cpu, pc: Location, offset: usize) -> Option<Cpu> {
    let mut fields = M::fields(&cpu, pc.index() + offset);
    if const { M::INDEXES && O::OP.form().is_indexable() } {
        fields.address = cpu.context.wrap(fields.address.bits().wrapping_sub(cpu.index(fields)));
    }
    let flow = O::perform(&mut cpu, fields);
    if let Flow::Declined = flow {
        cold_path();
        cpu.call(if fields.decoded { interpret } else { leave }, pc.plus(offset));
        return None;
    }
    cpu.meter.count_instruction(const { O::OP.cycles() });
    // Each way out has its own jump, which the host then predicts separately.
    match flow {
        Flow::Next | Flow::Declined => return Some(cpu),
        Flow::SkipOne => cpu.continue_at(pc.plus(offset + 2)),
        Flow::SkipTwo => cpu.continue_at(pc.plus(offset + 3)),
        Flow::Jump => cpu.continue_at(fields.address),
    }
    None
}

/// A way to find an instruction's fields.
pub(super) trait Mode {
    /// Whether the tagged index register, if any, is subtracted from the address.
    const INDEXES: bool = true;

    #[inline(always)]
    fn fields(cpu: &Cpu<'_>, at: usize) -> Fields {
        let code = &cpu.context.code;
        let (address, decrement) = (code.addresses[at].into(), code.decrements[at].get().into());
        Fields { at, address, decrement, tag: code.registers[at] as usize, decoded: true }
    }
}

/// Decoded, with one index register or none.
pub(super) struct Indexed;

impl Mode for Indexed {}

/// Decoded, with an address that is used as it stands, so that the operand comes sooner.
struct Direct;

impl Mode for Direct {
    const INDEXES: bool = false;
}

/// Straight from the word in core, with any tag.
struct Undecoded;

impl Mode for Undecoded {
    #[inline(always)]
    fn fields(cpu: &Cpu<'_>, at: usize) -> Fields {
        let word = cpu.cells[at].word();
        let address = cpu.context.wrap(word.bits());
        let decrement = cpu.context.wrap(word.decrement().into()).bits();
        Fields { at, address, decrement, tag: word.tag().into(), decoded: false }
    }
}
