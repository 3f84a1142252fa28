//! What a caller can say about a file that the file does not say itself.

use std::fmt;

/// How to read a file. Start from [`Options::default`], which goes by the content alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(unpredictable_function_pointer_comparisons, reason = "a wording changes no reading")]
#[non_exhaustive]
pub struct Options {
    /// The format.
    pub format: Option<InputFormat>,
    /// Which of a file's instances or sheets: a name, or a number from 1.
    pub instance: Option<String>,
    /// The mark that begins a fraction. The other one then groups thousands.
    pub decimal: Option<DecimalMark>,
    /// Rounds times to this many decimal places, halves upward.
    pub round: Option<u8>,
    /// The text encoding, by a name such as `windows-1250` or `shift_jis`.
    pub encoding: Option<String>,
    /// The headers of columns whose names are not among the synonyms.
    pub columns: Vec<(Column, String)>,
    /// The headers of columns to pass over.
    pub ignored_columns: Vec<String>,
    /// What a machine such as `Cut/Trim` is.
    pub machine_cells: Option<MachineCells>,
    /// What errors and warnings call a setting, such as the flag of a program that gives it. By
    /// default they name the field of this type.
    pub wording: Option<fn(&Setting) -> String>,
}

/// One of the [`Options`], with the value that a message suggests for it, if any.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Options::format`].
    Format(InputFormat),
    /// [`Options::instance`].
    Instance,
    /// [`Options::decimal`].
    Decimal(DecimalMark),
    /// [`Options::round`].
    Round(u8),
    /// [`Options::encoding`].
    Encoding,
    /// One of [`Options::columns`].
    Column(Column, Option<String>),
    /// One of [`Options::ignored_columns`].
    IgnoredColumn(String),
    /// [`Options::machine_cells`].
    MachineCells(MachineCells),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the option ")?;
        match self {
            Self::Format(format) => write!(f, "format = {}", format.name()),
            Self::Instance => f.write_str("instance"),
            Self::Decimal(mark) => write!(f, "decimal = {}", mark.name()),
            Self::Round(places) => write!(f, "round = {places}"),
            Self::Encoding => f.write_str("encoding"),
            Self::Column(column, None) => write!(f, "columns = {}: HEADER", column.name()),
            Self::Column(column, Some(header)) => {
                write!(f, "columns = {}: {header:?}", column.name())
            }
            Self::IgnoredColumn(header) => write!(f, "ignored_columns = {header:?}"),
            Self::MachineCells(cells) => write!(f, "machine_cells = {}", cells.name()),
        }
    }
}

/// Defines an enum whose values have names that flags use.
macro_rules! named {
    ($(#[$doc:meta])* $kind:ident { $($(#[$about:meta])* $value:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$about])* $value,)+
        }

        impl $kind {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$value),+];

            /// The name that flags use.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$value => $name,)+
                }
            }
        }
    };
}

named! {
    /// The layout of a problem file.
    InputFormat {
        /// The problem table, with any usual separator.
        Csv = "csv",
        /// A line of machine and time pairs for each job, alone or in an OR-Library collection.
        JobShop = "job-shop",
        /// Taillard's job shops: a matrix of times and one of machines.
        Taillard = "taillard",
        /// Taillard's flow shops: a row of times for each machine.
        TaillardFlowShop = "taillard-flow-shop",
        /// A route for each job, such as `M1[3] -> M2[5]`.
        Routes = "routes",
        /// ScheduleOpt's, job-shop-lib's, or the problem table as a list of objects.
        Json = "json",
        /// The problem table in an Excel workbook.
        Xlsx = "xlsx",
        /// The problem table in an OpenDocument spreadsheet.
        Ods = "ods",
        /// Job-shop text with no line that declares its size.
        BareJobShop = "bare-job-shop",
        /// The numbers of jobs and machines, then a row of times for each job.
        FlowShop = "flow-shop",
        /// Flexible text: for each operation of each job, its choices of machine and time.
        Flexible = "flexible",
        /// The numbers of operations, orderings and machines; the orderings; then the choices.
        FlexibleNetwork = "flexible-network",
        /// A matrix of times, with a row for each job and a column for each machine.
        JobRows = "job-rows",
        /// A matrix of times, with a row for each machine and a column for each job.
        MachineRows = "machine-rows",
    }
}

named! {
    /// What a table's machine cell is, when it could be one name or several.
    MachineCells {
        /// A choice of machines.
        List = "list",
        /// One machine.
        Name = "name",
    }
}

named! {
    /// What stands between a number's whole part and its fraction.
    DecimalMark {
        /// 1,250.5
        Point = "point",
        /// 1.250,5
        Comma = "comma",
    }
}

named! {
    /// A column of the problem table.
    Column {
        /// The job that the node belongs to.
        Job = "job",
        /// The machine that it needs.
        Machine = "machine",
        /// Its processing time.
        Time = "time",
        /// Its unique name.
        Node = "node",
        /// The nodes that follow it.
        Next = "next",
        /// The nodes that it waits for.
        After = "after",
        /// Its number or name within its job.
        Operation = "operation",
        /// Its number within its job, where `operation` holds a description.
        Step = "step",
        /// Its earliest start.
        Release = "release",
        /// When it should be finished.
        Due = "due",
        /// The greater, the more urgent.
        Urgency = "urgency",
        /// Its family.
        Family = "family",
        /// The time to change over from another family.
        Setup = "setup",
        /// The unit of the row's times, which must be the same in every row.
        Unit = "unit",
        /// A whole job's machines and times.
        Route = "route",
        /// How many pieces there are, where the time is for one. It is used only if it is named.
        Quantity = "quantity",
    }
}
