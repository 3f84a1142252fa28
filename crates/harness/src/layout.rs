//! The problem into core, and the table out of it. `table.sap` describes the words.

use std::ops::Range;

use heller::{JobId, NodeId, Plan, Problem, Row, Table, Time};
use ibm704::{Address, Image, Machine, Mnemonic, Word};

use crate::tuned::Tuned;
use crate::variant::Columns;

/// The tag that stands for Q3 = -1.
const SCHEDULED: u8 = 7;

/// Row 0 is for void draws, so the 704 numbers nodes, machines and jobs from 1.
pub(crate) fn row_of(node: NodeId) -> usize {
    node.index() + 1
}

fn fields(decrement: usize, address: usize) -> Word {
    Word::new((decrement as u64 & 0o77777) << 18 | address as u64 & 0o77777)
}

fn instruction(operation: &str, address: Address, tag: u64, decrement: usize) -> Word {
    let operation = Mnemonic::named(operation).expect("a 704 operation").word();
    Word::new(operation.bits() | tag << 15 | fields(decrement, address.get().into()).bits())
}

pub(crate) fn integer(value: i64) -> Word {
    Word::signed(value < 0, value.unsigned_abs())
}

/// The program with the problem and the plan in its columns.
pub(crate) fn image(program: &Tuned, problem: &Problem, plan: &Plan) -> Image {
    let mut layout = Layout { program, problem, image: program.assembly.image() };
    layout.coverings();
    layout.threads();
    match program.variant.columns {
        Columns::Packed => layout.packed_times(),
        Columns::Wide => layout.wide_times(),
    }
    layout.image.set(program.at("SEEDL"), Word::new(plan.seed & 0xffff_ffff));
    layout.image.set(program.at("SEEDH"), Word::new(plan.seed >> 32));
    layout.image.set(program.at("BIAS"), bias(plan));
    layout.image
}

/// p as a binary fraction. A bias of 1 does not fit, but then no coin is tossed.
pub(crate) fn bias(plan: &Plan) -> Word {
    Word::new(plan.bias.threshold().min(Word::MAX_MAGNITUDE))
}

/// The words that tell RUN which samples to take.
pub(crate) fn arguments(program: &Tuned, samples: &Range<u64>) -> [(Address, Word); 2] {
    [
        (program.at("NUMBER"), Word::new(samples.start)),
        (program.at("LIMIT"), Word::new(samples.end)),
    ]
}

/// The words that give the replaying program its order.
pub(crate) fn order(program: &Tuned, order: &[NodeId]) -> impl Iterator<Item = (Address, Word)> {
    let column = program.column("ORDER");
    let rows = (1..)
        .zip(order.iter().rev())
        .map(move |(row, &node)| (column.row(row), fields(0, row_of(node))));
    rows.chain([(program.at("NORDER"), fields(0, order.len()))])
}

struct Layout<'a> {
    program: &'a Tuned,
    problem: &'a Problem,
    image: Image,
}

impl Layout<'_> {
    fn list(&mut self, name: &str, words: impl Iterator<Item = Word>) {
        let column = self.program.column(name);
        for (row, word) in (1..).zip(words) {
            self.image.set(column.row(row), word);
        }
    }

    /// Fills a column that has a row for every node, or none.
    fn column(&mut self, name: &str, rows: usize, word: impl Fn(NodeId, &heller::Node) -> Word) {
        let problem = self.problem;
        self.list(name, problem.ids().take(rows).map(|node| word(node, problem.node(node))));
    }

    fn coverings(&mut self) {
        let problem = self.problem;
        self.column("Q1", self.program.sizes.nodes, |id, node| {
            fields(row_of(id), node.machine.index() + 1)
        });
        let first_q3 = |node| fields(problem.predecessor_count(node) as usize, row_of(node));
        self.list("ROOT", problem.ids().map(first_q3).filter(|word| word.decrement() == 0));
        self.list("MANY", problem.ids().map(first_q3).filter(|word| word.decrement() > 1));
    }

    /// Q2, as a thread through each node's successors.
    fn threads(&mut self) {
        let [leave, link, join, branch, merge] =
            ["LEAVE", "LINK", "JOIN", "BRANCH", "MERGE"].map(|name| self.program.at(name));
        let (q2, mut fork) = (self.program.column("Q2"), self.program.at("FORK"));
        for node in self.problem.ids() {
            let (mut word, mut from) = (q2.row(row_of(node)), node);
            let Some((&last, earlier)) = self.problem.successors(node).split_last() else {
                self.image.set(word, instruction("TRA", leave, 0, 0));
                continue;
            };
            let step = |from: NodeId, to: NodeId, routine| {
                instruction("TXI", routine, 1, to.index().wrapping_sub(from.index()))
            };
            let pick = |next, sole, shared| {
                if self.problem.predecessor_count(next) == 1 { sole } else { shared }
            };
            for &next in earlier {
                self.image.set(word, step(from, next, fork));
                self.image.set(fork, instruction("TSX", pick(next, branch, merge), 2, 0));
                (word, fork, from) = (fork.plus(1), fork.plus(2), next);
            }
            self.image.set(word, step(from, last, pick(last, link, join)));
        }
    }

    fn packed_times(&mut self) {
        let nodes = self.program.sizes.nodes;
        self.column("Q4", nodes, |_, node| fields(node.time.ticks() as usize, 1));
        self.column("Q6", nodes, |id, _| fields(0, row_of(id)));
        const TAG_1: usize = 1 << 15;
        self.column("PROBE", self.program.sizes.probes, |id, node| {
            Word::new((TAG_1 + node.machine.index() + 1 - row_of(id)) as u64)
        });
    }

    fn wide_times(&mut self) {
        let (problem, sizes) = (self.problem, self.program.sizes);
        self.column("Q4", sizes.nodes, |_, node| Word::new(node.time.ticks()));
        self.column("RELEAS", sizes.releases, |_, node| Word::new(node.release.ticks()));
        self.column("FAMILY", sizes.setups, |_, node| fields(0, node.family.index()));
        self.column("SETUP", sizes.setups, |_, node| Word::new(node.setup.ticks()));
        self.list("TRAIT", self.program.variant.traits(problem).into_iter().map(integer));
        self.list(
            "WORK",
            (0..sizes.jobs).map(|job| Word::new(problem.work(JobId::new(job)).ticks())),
        );
    }
}

/// Reads Q3, Q5, Q6 and Q7 out of core.
pub(crate) fn table(program: &Tuned, machine: &Machine) -> Table {
    let [q3, q6, q7] = ["Q3", "Q6", "Q7"].map(|name| program.column(name));
    let read_row = |row| {
        let [q3, q6, q7] = [q3, q6, q7].map(|column| machine.read(column.row(row)));
        let scheduled = q3.tag() == SCHEDULED;
        let (q6, q7) = match program.variant.columns {
            Columns::Wide => (q6.bits(), q7.bits()),
            Columns::Packed if scheduled => (q6.decrement().into(), q7.decrement().into()),
            // The decrement that will hold Q7 still holds Q3.
            Columns::Packed => (q6.decrement().into(), 0),
        };
        // The calendar has its own use for the word of a node that is ready.
        let is_filed = program.sizes.days.count > 0 && !scheduled && !q3.is_negative();
        let q3 = if is_filed { Word::ZERO } else { q3 };
        Row {
            q3: if scheduled { -1 } else { q3.decrement().into() },
            q5: q3.address().get().into(),
            q6: Time::new(q6),
            q7: Time::new(q7),
        }
    };
    (1..=program.sizes.nodes).map(read_row).collect()
}

/// Comments for a core image, which say where its results will be.
pub(crate) fn describe(program: &Tuned) -> String {
    let field = match program.variant.columns {
        Columns::Packed => "in the decrement",
        Columns::Wide => "the whole word",
    };
    let place = |name| format!("# {name:6} {}", program.at(name));
    [
        "# Heller and Logemann's scheduler with a problem in core, from sched704. Addresses are octal.".into(),
        "# Node n, counted from 1 in input order, lies n words below its column's address.".into(),
        format!("{}  column: tag 7 for Q3 = -1, and Q5 in the address", place("Q3")),
        format!("{}  column: the start, {field}", place("Q6")),
        format!("{}  column: the finish, {field}", place("Q7")),
        format!("{}  the least schedule time", place("BEST")),
        format!("{}  the first sample to reach it, whose table is left in core", place("WINNER")),
        format!("{}  the final halt\n", place("PAUSE")),
    ]
    .join("\n")
}
