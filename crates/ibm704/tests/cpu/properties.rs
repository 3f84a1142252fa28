//! Properties that hold for any bytes. The fuzz targets `cpu` and `state` share this file.

use std::time::Duration;

use ibm704::{
    Accumulator, Address, Clock, Copied, CoreSize, Devices, Fault, Form, Image, Indicator, Machine,
    Op, Select, Sense, State, Stop, Word,
};

/// Whatever reads as an image or a state is written and read back unchanged, and can be run.
pub(crate) fn files_round_trip(bytes: &[u8]) {
    if let Ok(image) = Image::from_oct(bytes) {
        assert_eq!(Image::from_oct(image.to_oct().as_bytes()), Ok(image));
    }
    if let Ok(state) = State::from_json(bytes) {
        assert_eq!(State::from_json(&serde_json::to_vec(&state).unwrap()).unwrap(), state);
        state.into_machine().run(100);
    }
}

/// Makes the bytes into a program that stores into itself, and runs it in slices of any length,
/// with an operator who patches it between them. Running and stepping must agree throughout.
pub(crate) fn running_equals_stepping(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let mut running = source.machine();
    let mut stepping = running.clone();
    let (mut running_devices, mut stepping_devices) = (Capricious(0), Capricious(0));
    for _ in 0..60 {
        let limit = source.below(12) * source.below(25);
        let stop = running.run_with(&mut running_devices, limit);
        let stepped = (0..limit).find_map(|_| stepping.step_with(&mut stepping_devices));
        assert_eq!(stop, stepped.unwrap_or(Stop::Limit { at: stepping.pc() }));
        assert_eq!(running_devices, stepping_devices);
        assert_eq!(registers(&running), registers(&stepping));

        // Mending whatever stopped the program keeps it running for longer.
        let place = if let Stop::Limit { .. } = stop { source.address() } else { stop.at() };
        let (patch, pc) = (source.instruction(place), source.address());
        let trapping = source.below(30) == 0;
        for machine in [&mut running, &mut stepping] {
            machine.write(place, patch);
            machine.set_indicator(Indicator::TrapMode, trapping);
            if limit.is_multiple_of(2) {
                machine.set_pc(pc);
            }
        }
    }
    assert!(running == stepping, "{:?} is not {:?}", running.image(), stepping.image());
}

fn registers(machine: &Machine) -> impl PartialEq + std::fmt::Debug {
    let indicators = [Indicator::AcOverflow, Indicator::MqOverflow, Indicator::DivideCheck];
    (
        (machine.pc(), machine.ac(), machine.mq(), [1, 2, 4].map(|tag| machine.index(tag))),
        (indicators.map(|indicator| machine.indicator(indicator)), machine.lights()),
        (machine.instructions(), machine.cycles(), machine.waiting_cycles()),
    )
}

/// Choices, taken from the bytes and, when those run out, from a generator that they have seeded.
struct Source<'a> {
    bytes: std::slice::Iter<'a, u8>,
    state: u64,
    /// The program's first address.
    origin: Address,
}

impl<'a> Source<'a> {
    const PROGRAM_WORDS: u16 = 40;

    /// The operations that programs use most, and so the ones that are performed in pairs.
    #[rustfmt::skip]
    const COMMON: &'static [Op] = &[
        Op::Cla, Op::Cla, Op::Cal, Op::Add, Op::Sub, Op::Ana, Op::Sto, Op::Sto, Op::Slw, Op::Ldq,
        Op::Stq, Op::Std, Op::Sta, Op::Sxd, Op::Lxd, Op::Pax, Op::Pdx, Op::Lgl, Op::Cas, Op::Tlq,
        Op::Tix, Op::Txi, Op::Txi, Op::Tra,
    ];

    fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: bytes.iter(), state: 0, origin: Address::new(0) }
    }

    /// A number below `bound`, which is at most 256.
    fn below(&mut self, bound: u64) -> u64 {
        let byte = self.bytes.next().map_or(self.state >> 56, |&byte| byte.into());
        self.state = (self.state ^ byte).wrapping_mul(6364136223846793005).wrapping_add(1);
        byte % bound
    }

    fn bits(&mut self, count: u32) -> u64 {
        (0..count.div_ceil(8)).fold(0, |bits, _| bits << 8 | self.below(256)) & ((1 << count) - 1)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// An address in the program.
    fn address(&mut self) -> Address {
        self.origin.plus(self.below(u64::from(Self::PROGRAM_WORDS)) as u16)
    }

    fn data(&mut self) -> Word {
        let (any, small) = (self.bits(35), self.below(4));
        let magnitude = self.pick(&[0, small, small << 18, Word::MAX_MAGNITUDE - small, any, any]);
        Word::signed(self.below(3) == 0, magnitude)
    }

    fn instruction(&mut self, at: Address) -> Word {
        let ops = if self.below(2) == 0 { Self::COMMON } else { Op::ALL };
        let op = self.pick(ops);
        let (code, any) = (self.address().get(), self.bits(15) as u16);
        let data = self.origin.plus(Self::PROGRAM_WORDS + any % 8).get();
        let address = match op.form() {
            Form::Unit => {
                self.pick(&[0, 1, 2, 3, 6, 7, 0o10, 0o12, 0o140, 0o141, 0o161, 0o221, 0o360])
            }
            Form::Shift => self.pick(&[any % 4, any % 40, any % 80, any]),
            Form::Operand | Form::IndexOperand => self.pick(&[code, code, data, data, data, any]),
            _ => self.pick(&[code, code, at.plus(1).get(), at.plus(2).get()]),
        };
        let tagged = !op.form().is_indexable() || self.below(4) == 0;
        let tag = if tagged { self.pick(&[1, 2, 4, 1, 2, 4, 0, any % 8]) } else { 0 };
        let decrement = match op.form() {
            Form::Decrement => self.pick(&[0, 1, 1, 2, 0o77777, any]),
            _ => self.pick(&[0, 0, 0, any % 0o100]),
        };
        let fields = u64::from(decrement) << 18 | u64::from(tag) << 15 | u64::from(address);
        Word::new(op.word().bits() | fields)
    }

    fn machine(&mut self) -> Machine {
        let mut machine = Machine::new(self.pick(&CoreSize::ALL));
        // Some programs lie across the end of core, or over the words that a trap uses.
        self.origin = Address::new(self.pick(&[0, 0o100, 0o100, 0o77760, 0o7760]));
        for offset in 0..Self::PROGRAM_WORDS + 8 {
            let at = self.origin.plus(offset);
            let is_code = offset < Self::PROGRAM_WORDS || self.below(3) == 0;
            machine.write(at, if is_code { self.instruction(at) } else { self.data() });
        }
        machine.set_pc(self.origin);
        machine.set_ac(Accumulator::new(self.below(2) == 0, self.bits(37)));
        machine.set_mq(self.data());
        for tag in [1, 2, 4] {
            machine.set_index(tag, self.below(6) as u16);
        }
        machine
    }
}

/// Devices whose every answer depends on all that they have been asked, and when.
#[derive(Debug, PartialEq)]
struct Capricious(u64);

impl Capricious {
    fn answer(&mut self, question: u64, clock: &mut Clock) -> Result<u64, Fault> {
        self.0 = (self.0 ^ question ^ clock.cycle()).wrapping_mul(6364136223846793005) | 1;
        clock.wait_until(clock.now() + Duration::from_micros(self.0 >> 58));
        if self.0 >> 60 == 0 { Err(Fault::new("jammed")) } else { Ok(self.0 >> 20) }
    }
}

impl Devices for Capricious {
    fn select(&mut self, _: Select, unit: Address, clock: &mut Clock) -> Result<(), Fault> {
        self.answer(unit.get().into(), clock).map(drop)
    }

    fn copy(&mut self, outgoing: Word, clock: &mut Clock) -> Result<Copied, Fault> {
        let answer = self.answer(outgoing.bits(), clock)?;
        let incoming = Copied::In(Word::new(outgoing.bits() ^ answer & 0o000100_100003));
        Ok([incoming, Copied::Out, Copied::EndOfFile, Copied::EndOfRecord]
            [(answer >> 36) as usize % 4])
    }

    fn locate_drum(&mut self, address: Address, clock: &mut Clock) -> Result<(), Fault> {
        self.answer(address.get().into(), clock).map(drop)
    }

    fn sense(&mut self, _: Sense, clock: &mut Clock) -> Result<bool, Fault> {
        self.answer(0, clock).map(|answer| answer % 2 == 0)
    }
}
