//! A Gantt chart in plain text, in as much detail as the width of a terminal allows.

use std::io::{self, Write};
use std::iter::repeat_n;
use std::ops::Range;

use heller::{JobId, NodeId, Problem, Table, Time};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::machines_by_name;
use crate::text::{counted, printable};

const MOST_COLUMNS: u64 = 72;
const MOST_MACHINES: usize = 60;
const WIDEST_LABEL: usize = 20;
const IDLE: char = '.';
const JOB_SYMBOLS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// How much a line of the chart can tell.
enum Detail {
    /// Every bar has room for its node's name.
    Nodes,
    /// A character for each job.
    Jobs(Vec<char>),
    /// Only how busy the machine is.
    Load,
}

struct Chart<'a> {
    problem: &'a Problem,
    table: &'a Table,
    makespan: u64,
    columns: usize,
}

pub(super) fn write(problem: &Problem, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let makespan = table.makespan().ticks().max(1);
    // A whole number of columns to the tick keeps equal times equally long.
    let columns =
        if makespan <= MOST_COLUMNS { MOST_COLUMNS / makespan * makespan } else { MOST_COLUMNS };
    let chart = Chart { problem, table, makespan, columns: columns as usize };
    let detail = chart.detail();
    let orders = table.machine_orders(problem);

    let mut machines = machines_by_name(problem);
    let hidden = machines.split_off(machines.len().min(MOST_MACHINES)).len();
    let labels: Vec<_> =
        machines.iter().map(|&machine| label(problem.machine_name(machine))).collect();
    let margin = labels.iter().map(|label| label.width()).max().unwrap_or_default();

    writeln!(out, "{}", chart.caption(&detail))?;
    for (machine, label) in machines.iter().zip(labels) {
        let order = &orders[machine.index()];
        let line = match &detail {
            Detail::Nodes => chart.named_bars(order),
            Detail::Jobs(symbols) => chart.job_bars(order, symbols),
            Detail::Load => chart.load(order),
        };
        writeln!(out, "{:pad$}{label} |{line}|", "", pad = margin - label.width())?;
    }
    for line in chart.axis() {
        writeln!(out, "{:margin$} {}", "", line.trim_end())?;
    }
    if hidden > 0 {
        writeln!(out, "Not shown: {}", counted(hidden, "more machine"))?;
    }
    match &detail {
        Detail::Jobs(symbols) => chart.write_key(symbols, out),
        _ => Ok(()),
    }
}

/// A name, cut to fit a margin.
fn label(name: &str) -> String {
    let name = printable(name);
    if name.width() <= WIDEST_LABEL {
        return name.into_owned();
    }
    // Names that share a long beginning differ at the end.
    let half = |chars: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let mut width = 0;
        let fits = |c: &char| {
            width += c.width().unwrap_or(0);
            width < WIDEST_LABEL / 2
        };
        chars.take_while(fits).collect()
    };
    let (head, tail) = (half(&mut name.chars()), half(&mut name.chars().rev()));
    head.into_iter().chain(['.', '.']).chain(tail.into_iter().rev()).collect()
}

impl Chart<'_> {
    /// The nearest boundary between columns.
    fn column(&self, time: Time) -> usize {
        let (time, makespan) = (u128::from(time.ticks()), u128::from(self.makespan));
        ((2 * time * self.columns as u128 + makespan) / (2 * makespan)) as usize
    }

    fn bar(&self, node: NodeId) -> Range<usize> {
        let row = self.table.row(node);
        self.column(row.q6)..self.column(row.q7)
    }

    fn name(&self, node: NodeId) -> String {
        printable(&self.problem.node(node).name).into_owned()
    }

    fn jobs(&self) -> impl Iterator<Item = &str> {
        (0..self.problem.job_count()).map(|job| self.problem.job_name(JobId::new(job)))
    }

    fn detail(&self) -> Detail {
        let mut drawn =
            self.problem.ids().filter(|&node| self.table.row(node).q7 > self.table.row(node).q6);
        let seen = drawn.clone().filter(|&node| !self.bar(node).is_empty()).count();
        if drawn.clone().all(|node| self.bar(node).len() >= self.name(node).width() + 2) {
            return Detail::Nodes;
        }
        if self.problem.job_count() > JOB_SYMBOLS.len() || drawn.nth(2 * seen).is_some() {
            return Detail::Load;
        }
        // The last character will do where it tells the jobs apart, as in J1 to J9.
        let own: Vec<_> = self.jobs().filter_map(|job| job.chars().last()).collect();
        let distinct = (0..own.len())
            .all(|job| own[job].is_ascii_alphanumeric() && !own[..job].contains(&own[job]));
        let numbered =
            self.jobs().all(|job| job.len() == 1 || job.ends_with(|c: char| c.is_ascii_digit()));
        let usable = distinct && numbered && own.len() == self.problem.job_count();
        Detail::Jobs(if usable { own } else { JOB_SYMBOLS.chars().collect() })
    }

    fn caption(&self, detail: &Detail) -> &'static str {
        match detail {
            Detail::Nodes => "Nodes on each machine (. is idle)",
            Detail::Jobs(_) => "Jobs on each machine (. is idle)",
            Detail::Load => "Load on each machine (# always busy, + mostly, - partly, . idle)",
        }
    }

    fn named_bars(&self, order: &[NodeId]) -> String {
        let (mut line, mut end) = (String::new(), 0);
        for (&node, bar) in
            order.iter().map(|node| (node, self.bar(*node))).filter(|(_, bar)| !bar.is_empty())
        {
            let name = self.name(node);
            line.extend(repeat_n(IDLE, bar.start.saturating_sub(end)));
            line.push('[');
            line.push_str(&name);
            line.extend(repeat_n('=', bar.len().saturating_sub(name.width() + 2)));
            line.push(']');
            end = bar.end;
        }
        line.extend(repeat_n(IDLE, self.columns - end));
        line
    }

    fn job_bars(&self, order: &[NodeId], symbols: &[char]) -> String {
        let mut line = vec![IDLE; self.columns];
        for &node in order {
            self.bar(node)
                .for_each(|column| line[column] = symbols[self.problem.node(node).job.index()]);
        }
        line.into_iter().collect()
    }

    fn load(&self, order: &[NodeId]) -> String {
        // In ticks times columns, every column is `whole` long.
        let whole = u128::from(self.makespan);
        let stretch = |time: Time| u128::from(time.ticks()) * self.columns as u128;
        let mut busy = vec![0; self.columns];
        for row in order.iter().map(|&node| self.table.row(node)) {
            let (start, finish) = (stretch(row.q6), stretch(row.q7));
            for column in start / whole..finish.div_ceil(whole) {
                busy[column as usize] +=
                    finish.min((column + 1) * whole).saturating_sub(start.max(column * whole));
            }
        }
        let shade = |busy| match busy {
            0 => IDLE,
            _ if busy >= whole => '#',
            _ if 2 * busy >= whole => '+',
            _ => '-',
        };
        busy.into_iter().map(shade).collect()
    }

    /// A ruler and its figures. Each mark stands under the last column before its time.
    fn axis(&self) -> [String; 2] {
        let show = |ticks| self.problem.scale().show(Time::new(ticks)).to_string();
        let last = show(self.makespan);
        let room = last.len() + usize::from(self.problem.scale().decimals().min(2)) + 4;
        let round = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        let mut steps = round.take_while(|&step| step < self.makespan);
        let step =
            steps.find(|&step| self.column(Time::new(step)) >= room).unwrap_or(self.makespan);

        let (mut ruler, mut figures) = (String::new(), String::new());
        let times = (0..self.makespan.div_ceil(step)).map(|count| count * step);
        for (column, figure) in times.map(|time| (self.column(Time::new(time)), show(time))) {
            if column + figure.len() < self.columns && column >= figures.len() {
                ruler = format!("{ruler:-<column$}+");
                figures = format!("{figures:column$}{figure} ");
            }
        }
        let end = self.columns + 1;
        [format!("{ruler:-<end$}+"), format!("{figures:end$}{last}")]
    }

    fn write_key(&self, symbols: &[char], out: &mut dyn Write) -> io::Result<()> {
        if self.jobs().zip(symbols).all(|(job, &symbol)| job.chars().eq([symbol])) {
            return Ok(());
        }
        let mut line = String::from("Jobs:");
        for (job, symbol) in self.jobs().zip(symbols) {
            let entry = format!("  {symbol}={}", label(job));
            if line.width() + entry.width() > MOST_COLUMNS as usize + 6 {
                writeln!(out, "{line}")?;
                line = " ".repeat("Jobs:".len());
            }
            line.push_str(&entry);
        }
        writeln!(out, "{line}")
    }
}
