//! The names that columns go by.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::Column;
use crate::text::{fold, stem};

/// Each column's names, folded. Those of the second list count only if no header has one of the
/// first. A header serves one column, the earliest here that takes it.
pub(crate) const SYNONYMS: &[(Column, &str, &str)] = &[
    (
        Column::Job,
        "job jobs",
        // A work order outranks the routing or the item that it shares with others.
        "workorder productionorder shoporder manufacturingorder joborder wo mo orderid orderno \
         ordernr ordernum ordernumber routing order lot batch part product item project auftrag \
         task",
    ),
    (
        Column::Machine,
        "machine machines",
        "workcenter workcentre resource workstation station equipment processor wc maschine \
         máquina maquina eligiblemachines",
    ),
    (
        Column::Time,
        "time times duration durations processingtime processtime proctime processingtimes \
         processingduration \
         runtime operationtime optime machiningtime tasktime taskduration operationduration q4",
        "processing cycletime timeperunit timeperpiece unittime \
         dur t p pt pij hours minutes seconds days hrs mins dauer zeit durée \
         duree duración duracion",
    ),
    (Column::Node, "node q1", "id"),
    (
        Column::Next,
        "next successors successor succ followedby nextnode nextnodes nextoperation q2",
        "precedes",
    ),
    (
        Column::After,
        "after predecessors predecessor pred preds dependson dependencies dependency waitsfor \
         prerequisites prerequisite \
         precededby immediatepredecessors immediatepredecessor",
        "previous prev follows",
    ),
    (Column::Operation, "operation op oper", "task activity"),
    (
        Column::Step,
        "step sequence seq opseq operationsequence operationseq operationorder oporder taskorder \
         routingstep",
        "order position stage",
    ),
    (
        Column::Release,
        "release releasetime releasedate readytime arrival arrivaltime",
        "earlieststart",
    ),
    (Column::Due, "due duedate duetime", "deadline"),
    (Column::Urgency, "urgency", ""),
    (Column::Family, "family setupfamily productfamily partfamily jobfamily setupgroup", ""),
    (Column::Setup, "setup setuptime changeover changeovertime", ""),
    (Column::Unit, "unit units timeunit timeunits durationunit", ""),
    (
        Column::Route,
        "route phases",
        "routing operations steps sequence machinesequence machineorder",
    ),
];

/// The columns that hold lengths of time.
pub(crate) const TIME_COLUMNS: [Column; 4] =
    [Column::Time, Column::Release, Column::Due, Column::Setup];

/// Endings that leave a name's meaning alone, as in `Job No.` and `Machine ID`.
pub(crate) const ENDINGS: [&str; 9] =
    ["id", "ids", "no", "nr", "num", "number", "index", "code", "name"];

/// The unit of time that a folded word names.
pub(crate) fn unit(word: &str) -> Option<&'static str> {
    Some(match word {
        "ms" | "milliseconds" => "ms",
        "s" | "sec" | "secs" | "second" | "seconds" => "s",
        "m" | "min" | "mins" | "minute" | "minutes" => "min",
        "h" | "hr" | "hrs" | "hour" | "hours" | "std" => "h",
        "d" | "day" | "days" => "d",
        "w" | "wk" | "week" | "weeks" => "w",
        _ => return None,
    })
}

/// A cell such as `1.5 h`, as its number and its unit of time.
pub(crate) fn split_unit(cell: &str) -> (&str, Option<&'static str>) {
    if cell.as_bytes().last().is_none_or(|last| !last.is_ascii_alphabetic()) {
        return (cell, None);
    }
    let number = cell.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let word = Some(&cell[number.len()..]).filter(|_| !number.is_empty());
    match word.and_then(|word| unit(&word.to_ascii_lowercase())) {
        Some(unit) => (number.trim_end(), Some(unit)),
        None => (cell, None),
    }
}

/// Whether a folded name could be that of any column. Most cells that are tried are not.
fn is_known(name: &str) -> bool {
    static KNOWN: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let lists = SYNONYMS.iter().flat_map(|&(column, usual, rare)| [column.name(), usual, rare]);
        lists.flat_map(str::split_whitespace).collect()
    });
    KNOWN.contains(name) || without_ending(name).any(|(bare, _)| KNOWN.contains(bare))
}

/// A name less each ending that it has, and how much that lowers its rank.
fn without_ending(name: &str) -> impl Iterator<Item = (&str, usize)> {
    // Two machines may share a `Machine Name`, but not a `Machine ID`.
    (ENDINGS.into_iter())
        .filter_map(|ending| Some((name.strip_suffix(ending)?, 1 + usize::from(ending == "name"))))
}

/// A header's name, and the unit that it ends in.
#[derive(Clone, Debug)]
pub(crate) struct Title {
    pub(crate) name: String,
    pub(crate) unit: Option<&'static str>,
    is_known: bool,
}

impl Title {
    pub(crate) fn new(header: &str) -> Self {
        // No name of a column is this long, and some cells are very long.
        if header.is_empty() || header.len() > 200 {
            return Self { name: String::new(), unit: None, is_known: false };
        }
        let (name, note) = header.split_once(['(', '[', '（']).unwrap_or((header, ""));
        let mut words: Vec<_> = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(fold)
            .collect();
        let last = words.last().and_then(|word| unit(word));
        if last.is_some() && words.len() > 1 {
            words.pop();
            words.pop_if(|word| word == "in");
        }
        let noted = note.split(|c: char| !c.is_alphanumeric()).find_map(|word| unit(&fold(word)));
        let name = words.concat();
        // The `(s)` of `Machine(s)` is no unit, but only the units of times are ever compared.
        Self { is_known: is_known(&name), name, unit: noted.or(last) }
    }

    /// The title without the number of its group, and that number: `Machine.1`, `Op 2 time`, `M3`.
    pub(crate) fn unnumbered(&self) -> (Self, Option<usize>) {
        let ordinals = "first 1st second 2nd third 3rd fourth 4th fifth 5th sixth 6th".split(' ');
        let numbered = ordinals.enumerate().find_map(|(place, ordinal)| {
            Some(format!("{}{}", place / 2 + 1, self.name.strip_prefix(ordinal)?))
        });
        let own = numbered.as_ref().unwrap_or(&self.name);
        let Some((before, rest)) = stem(own).map(|stem| own.split_at(stem.len())) else {
            return (self.clone(), None);
        };
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let name = match (before, after) {
            ("m", "") => "machine".to_owned(),
            ("op" | "operation" | "step" | "task", _) if !after.is_empty() => after.to_owned(),
            _ => format!("{before}{after}"),
        };
        let number = rest[..rest.len() - after.len()].parse().ok();
        (Self { is_known: is_known(&name), name, unit: self.unit }, number)
    }

    /// Whether it could stand above the labels of a matrix's rows.
    pub(crate) fn is_corner(&self) -> bool {
        let has_both = self.name.contains("job") && self.name.contains("machine");
        self.is_known || has_both || ENDINGS.contains(&self.name.as_str())
    }

    /// Whether it could say how many pieces a row is for.
    pub(crate) fn is_quantity(&self) -> bool {
        let words = ["qty", "quantit", "pieces", "pcs", "lotsize", "batchsize", "menge", "stück"];
        let names = ["amount", "count", "demand", "volume", "ordersize", "anzahl", "cantidad"];
        words.iter().any(|word| self.name.contains(word)) || names.contains(&self.name.as_str())
    }

    /// Whether it could say how many machines a station has.
    pub(crate) fn counts_machines(&self) -> bool {
        let counts = ["numberof", "noof", "num", "count", "qty", "available", "parallel"];
        let rest = self.name.replace("machines", "").replace("machine", "");
        rest != self.name && counts.contains(&rest.as_str()) && !self.is_known || rest == "copies"
    }

    /// Whether it has one of a column's usual names.
    pub(crate) fn is_usual_for(&self, column: Column) -> bool {
        self.rank(column).is_some_and(|rank| rank < 6)
    }

    /// How well it names a column, the less the better.
    pub(crate) fn rank(&self, column: Column) -> Option<usize> {
        if !self.is_known {
            return None;
        }
        let &(_, usual, rare) = SYNONYMS.iter().find(|synonyms| synonyms.0 == column)?;
        let bare = without_ending(&self.name);
        let names_things = matches!(
            column,
            Column::Job
                | Column::Machine
                | Column::Node
                | Column::Next
                | Column::After
                | Column::Operation
                | Column::Step
                | Column::Family
        );
        let spellings =
            std::iter::once((self.name.as_str(), 0)).chain(bare.filter(|_| names_things));
        let rank = |(name, ending): (&str, usize)| {
            let place = |names: &str| names.split_whitespace().position(|known| known == name);
            let tier = if name == column.name() {
                0
            } else {
                place(usual).map(|_| 1).or(place(rare).map(|place| 2 + place))?
            };
            Some(3 * tier + ending)
        };
        spellings.filter_map(rank).min()
    }
}
