//! The names by which a problem is laid into a user's program. `docs/program.md` lists them.

use asm704::Assembly;
use heller::{Bias, NodeId, Plan, Preference, Problem, Rule, Time};
use ibm704::{Image, Word};

use super::Fitted;
use crate::routine::PreferenceRoutine;
use crate::sizes::{self, CORE_WORDS};
use crate::tuned::Column;
use crate::{Error, layout, variant};

/// The `EQU` cards that give the columns their room, which is raised to fit each problem.
const ROOM: [&str; 2] = ["ROWS", "ARCS"];

/// The other names that every program has.
const REQUIRED: [&str; 17] = [
    "NODES", "Q1", "Q2", "Q3", "Q4", "Q5", "Q6", "Q7", "MACH", "COVERS", "SEEDL", "SEEDH",
    "NUMBER", "BIAS", "STEP2", "DONE", "TOTAL",
];

/// A scheduler in SAP that keeps the contract of `programs/heller.sap`, which the manual's page on
/// the 704 program sets out.
///
/// ```
/// use heller::{Plan, Recipe, Shape};
/// use sched704_harness::{Emulated, UserProgram, diff};
///
/// let problem = Recipe::new(Shape::Complex, 4, 3).generate()?;
/// let program = UserProgram::new(sched704_programs::HELLER)?;
/// let emulated = Emulated::with_program(&problem, &Plan::default(), &program)?;
/// assert_eq!(diff(&emulated, 0..5).difference, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct UserProgram {
    cards: Vec<String>,
    /// The words of core that it takes as it stands.
    words: usize,
    room: [Room; 2],
}

/// One of the [`ROOM`] cards.
#[derive(Clone, Copy, Debug, Default)]
struct Room {
    card: usize,
    value: usize,
    /// By how much the program grows when the value is raised by one.
    words_each: usize,
}

impl UserProgram {
    /// Assembles a source, and looks for the names that it must have.
    pub fn new(source: &str) -> Result<Self, Error> {
        let assembly = assemble(source)?;
        let lacking: Vec<_> = ROOM
            .into_iter()
            .chain(REQUIRED)
            .filter(|name| assembly.symbol(name).is_none())
            .collect();
        if !lacking.is_empty() {
            return Err(Error::Contract(format!(
                "the program lacks {}, by which a problem is laid into it and its table read; \
                 programs/heller.sap has every name that is needed",
                lacking.join(", ")
            )));
        }
        let cards = source.replace("\r\n", "\n").split(['\r', '\n']).map(String::from).collect();
        let mut program = Self { cards, words: extent(&assembly), room: Default::default() };
        for (room, name) in program.room.iter_mut().zip(ROOM) {
            let symbol = (assembly.symbols())
                .find(|symbol| symbol.name() == name && !symbol.is_label())
                .ok_or_else(|| Error::Contract(format!("{name} must be set by an EQU card")))?;
            (room.card, room.value) = (symbol.line() - 1, symbol.value().get().into());
        }
        // SAP's addresses wrap, so the core needed must be known before assembling.
        for raised in 0..ROOM.len() {
            let mut values = program.room.map(|room| room.value);
            values[raised] += 1;
            let words = extent(&program.with_room(values)?);
            program.room[raised].words_each = words.saturating_sub(program.words);
        }
        Ok(program)
    }

    fn with_room(&self, values: [usize; 2]) -> Result<Assembly, Error> {
        let mut cards = self.cards.clone();
        for ((name, room), value) in ROOM.into_iter().zip(self.room).zip(values) {
            cards[room.card] = format!("{name:7}EQU {value}");
        }
        assemble(&cards.join("\n"))
    }

    /// Assembles the program with room for a problem, and lays the problem and the plan into it.
    pub(crate) fn fit<'p>(
        &self,
        problem: &'p Problem,
        plan: &Plan,
    ) -> Result<(Fitted<'p>, Image), Error> {
        let prefer = PreferenceRoutine::of(plan)?;
        sizes::refuse_beyond_the_704(problem, prefer)?;
        let (nodes, [rows, arcs]) = (problem.nodes().len(), self.room);
        let values = [
            rows.value.max(nodes).max(problem.machine_count()),
            arcs.value.max(problem.arcs().count()),
        ];
        let words = self.words
            + (values[0] - rows.value) * rows.words_each
            + (values[1] - arcs.value) * arcs.words_each;
        if words > CORE_WORDS || values[0].max(values[1]) >= CORE_WORDS {
            return Err(Error::TooLarge { nodes, words: words.max(nodes + values[1]) });
        }
        let assembly = self.with_room(values)?;
        let mut layout =
            Layout { problem, assembly: &assembly, image: assembly.image(), taken: Vec::new() };
        layout.table()?;
        layout.plan(plan)?;
        layout.side_conditions(plan)?;
        layout.block("TRAIT", &prefer.map(|prefer| prefer.traits(problem)).unwrap_or_default())?;
        let image = layout.image;
        let start = image.start().ok_or(Error::Contract("the END card gives no start".into()))?;
        Ok((Fitted { problem, assembly, start }, image))
    }
}

fn assemble(source: &str) -> Result<Assembly, Error> {
    asm704::assemble(source).map_err(|errors| Error::Contract(errors.to_string()))
}

/// The words of core up to the last that has a word or a label.
fn extent(assembly: &Assembly) -> usize {
    let labels = assembly.symbols().filter(|symbol| symbol.is_label()).map(|label| label.value());
    let addresses = labels.chain(assembly.words().map(|word| word.address));
    addresses.max().map_or(0, |address| usize::from(address.get()) + 1)
}

struct Layout<'a> {
    problem: &'a Problem,
    assembly: &'a Assembly,
    image: Image,
    /// Each name so far, with the locations that it stands for.
    taken: Vec<(&'static str, std::ops::Range<i32>)>,
}

impl Layout<'_> {
    /// Fills the words that end just below a name. One that the program lacks is passed over.
    fn block(&mut self, name: &'static str, words: &[i64]) -> Result<(), Error> {
        let Some(end) = self.assembly.symbol(name) else { return Ok(()) };
        let place = i32::from(end.get()) - words.len() as i32..end.get().into();
        let meets =
            |other: &std::ops::Range<i32>| other.start.max(place.start) < other.end.min(place.end);
        if let Some((other, _)) = self.taken.iter().find(|(_, other)| meets(other)) {
            return Err(Error::Contract(format!(
                "{name} and {other} overlap; a column ends just below its name, and needs ROWS words (COVERS, ARCS)"
            )));
        }
        self.taken.push((name, place));
        for (row, &value) in (1..).zip(words.iter().rev()) {
            self.image.set(Column(end).row(row), layout::integer(value));
        }
        Ok(())
    }

    fn column(&mut self, name: &'static str, cell: &dyn Fn(NodeId) -> i64) -> Result<(), Error> {
        self.block(name, &self.problem.ids().map(cell).collect::<Vec<_>>())
    }

    fn word(&mut self, name: &str, value: u64) {
        if let Some(address) = self.assembly.symbol(name) {
            self.image.set(address, Word::new(value));
        }
    }

    fn table(&mut self) -> Result<(), Error> {
        let problem = self.problem;
        for name in ["NODES", "SEEDL", "SEEDH", "NUMBER", "BIAS", "TOTAL", "STEP2", "DONE"] {
            let at = self.assembly.symbol(name).map_or(0, |address| i32::from(address.get()));
            self.taken.push((name, at..at + 1));
        }
        // Rows, and places in COVERS, count from the foot.
        let row = |node: NodeId| (problem.nodes().len() - node.index()) as i64;
        let (mut q2, mut covers, arcs) = (Vec::new(), Vec::new(), problem.arcs().count());
        for node in problem.ids() {
            let Some((&last, earlier)) = problem.successors(node).split_last() else {
                q2.push(0);
                continue;
            };
            q2.push((arcs - covers.len()) as i64);
            covers.extend(earlier.iter().map(|&next| row(next)).chain([-row(last)]));
        }
        self.word("NODES", problem.nodes().len() as u64);
        self.column("Q1", &|node| node.index() as i64 + 1)?;
        self.column("MACH", &|node| problem.node(node).machine.index() as i64 + 1)?;
        self.block("Q2", &q2)?;
        self.block("COVERS", &covers)?;
        self.column("Q4", &|node| ticks(problem.node(node).time))?;
        ["Q3", "Q5", "Q6", "Q7"].into_iter().try_for_each(|name| self.column(name, &|_| 0))
    }

    fn plan(&mut self, plan: &Plan) -> Result<(), Error> {
        self.word("SEEDL", plan.seed & 0xffff_ffff);
        self.word("SEEDH", plan.seed >> 32);
        // The random word is odd, so no coin falls otherwise for keeping clear of 0 and 1.
        let margin = u64::from(plan.bias != Bias::NEVER && plan.bias != Bias::ALWAYS);
        self.word("BIAS", plan.bias.threshold().clamp(margin, Word::MAX_MAGNITUDE - margin));
        let rule = Rule::ALL.iter().take_while(|&&rule| rule != plan.rule).count();
        self.word("RULE", rule as u64);
        let is_used = plan.rule != Rule::Fcfs && plan.bias != Bias::NEVER;
        self.need(is_used, &["RULE"], &format!("the rule {}", plan.rule.name()))
    }

    fn side_conditions(&mut self, plan: &Plan) -> Result<(), Error> {
        let problem = self.problem;
        self.need(variant::has_releases(problem), &["RELEAS"], "release times")?;
        self.column("RELEAS", &|node| ticks(problem.node(node).release))?;

        self.need(variant::has_setups(problem), &["FAMILY", "SETUP"], "setups")?;
        self.column("FAMILY", &|node| problem.node(node).family.index() as i64)?;
        self.column("SETUP", &|node| ticks(problem.node(node).setup))?;

        self.need(plan.prefer.is_some(), &["PREFER", "TRAIT"], "a preference")?;
        let preference = Preference::ALL.iter().position(|&prefer| Some(prefer) == plan.prefer);
        self.word("PREFER", preference.map_or(0, |place| place as u64 + 1));
        Ok(())
    }

    /// Refuses what the program could only ignore.
    fn need(&self, is_needed: bool, names: &[&str], purpose: &str) -> Result<(), Error> {
        match names.iter().find(|name| is_needed && self.assembly.symbol(name).is_none()) {
            Some(name) => Err(Error::Unsupported(format!(
                "the program lacks {name}, which it needs for {purpose}"
            ))),
            None => Ok(()),
        }
    }
}

fn ticks(time: Time) -> i64 {
    time.ticks() as i64
}
