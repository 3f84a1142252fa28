//! The commands, their help, and the reading of their arguments.

use std::path::Path;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Step,
    Next,
    Continue,
    Until,
    Break,
    Watch,
    Delete,
    Examine,
    Deposit,
    Registers,
    List,
    History,
    Profile,
    Symbols,
    Switch,
    Mount,
    Load,
    Help,
    Quit,
}

struct Row {
    verb: Verb,
    /// The name, and then the arguments.
    usage: &'static str,
    short: &'static str,
    purpose: &'static str,
}

impl Row {
    fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or(self.usage)
    }
}

const fn row(verb: Verb, usage: &'static str, short: &'static str, purpose: &'static str) -> Row {
    Row { verb, usage, short, purpose }
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    row(Verb::Step,      "step [COUNT]",                 "s", "run instructions, showing what each changes"),
    row(Verb::Next,      "next",                         "n", "step, but run a TSX's routine until it returns"),
    row(Verb::Continue,  "continue",                     "c", "run until something stops it; after a halt, press Start"),
    row(Verb::Until,     "until PLACE",                  "u", "run until control comes there"),
    row(Verb::Break,     "break [PLACE]",                "b", "stop before the instruction there; alone, list them"),
    row(Verb::Watch,     "watch [PLACE [COUNT]]",        "w", "stop when a word or register changes; alone, list them"),
    row(Verb::Delete,    "delete [PLACE [COUNT]]",       "",  "remove breakpoints and watchpoints there; alone, all"),
    row(Verb::Examine,   "examine PLACE [COUNT] [FORM]", "x", "show words or a register"),
    row(Verb::Deposit,   "deposit PLACE [FORM] VALUE",   "d", "change a word or a register"),
    row(Verb::Registers, "registers",                    "r", "show the registers, the console and the clock"),
    row(Verb::List,      "list [PLACE [COUNT]]",         "l", "show the code there, or around the next instruction"),
    row(Verb::History,   "history [COUNT]",              "h", "show the last instructions run, up to 1000"),
    row(Verb::Profile,   "profile",                      "",  "show the cycles so far, by label"),
    row(Verb::Symbols,   "symbols",                      "",  "list the program's names"),
    row(Verb::Switch,    "switch NUMBER up|down",        "",  "set a sense switch"),
    row(Verb::Mount,     "mount UNIT [write] [FILE]",    "",  "mount a tape, protected unless `write`; with no file, a blank"),
    row(Verb::Load,      "load FILE",                    "",  "put a deck in the card reader, behind any cards there"),
    row(Verb::Help,      "help",                         "?", "show this"),
    row(Verb::Quit,      "quit",                         "q", "end the run"),
];

const NOTES: &str = "
PLACE  LOOP, LOOP+2, P$LOOP, * (the next instruction), 144 (octal), TABLE,1 (indexed),
       or a register: AC, MQ, XR1, XR2, XR4, PC. Offsets and counts are decimal.
FORM   octal, decimal, floating, bcd or instruction, or its first letters.
VALUE  12, -1.5E3, 014 (octal), \"TEXT\" or CLA TABLE,1.
";

pub(crate) fn help() -> String {
    let line = |row: &Row| format!("{:1}  {:29} {}\n", row.short, row.usage, row.purpose);
    ROWS.iter().map(line).collect::<String>() + NOTES
}

/// A command whose arguments are read as they are needed.
pub(crate) struct Command<'a> {
    pub(crate) verb: Verb,
    usage: &'static str,
    rest: &'a str,
}

impl<'a> Command<'a> {
    /// Reads the verb, which may be cut short. A blank line or a `#` comment holds none.
    pub(crate) fn parse(line: &'a str) -> Result<Option<Self>, String> {
        let line = line.trim();
        let (word, rest) = line
            .split_at(line.find(|it: char| it.is_whitespace() || it == '#').unwrap_or(line.len()));
        if word.is_empty() {
            return Ok(None);
        }
        let word = word.to_lowercase();
        // Words that fingers bring from gdb and SIMH.
        let word = match word.as_str() {
            "e" | "p" | "print" => "examine",
            "set" => "deposit",
            "run" | "go" => "continue",
            "exit" => "quit",
            word => word,
        };
        let mut fits = ROWS.iter().filter(|row| row.name().starts_with(word));
        let row = match (ROWS.iter().find(|row| row.short == word), fits.next(), fits.next()) {
            (Some(row), ..) | (None, Some(row), None) => row,
            (None, Some(first), Some(second)) => {
                return Err(format!("`{word}` could be {} or {}", first.name(), second.name()));
            }
            (None, None, _) => {
                let near = ROWS.iter().find(|row| strsim::osa_distance(word, row.name()) == 1);
                return Err(match near {
                    Some(row) => {
                        format!("there is no command `{word}`: did you mean {}?", row.name())
                    }
                    None => format!("there is no command `{word}`: `help` lists them"),
                });
            }
        };
        // A file's name may hold a `#`, so there a comment needs a blank on each side.
        let comment = if matches!(row.verb, Verb::Mount | Verb::Load) { " # " } else { "#" };
        let rest = rest.split(comment).next().unwrap_or(rest).trim();
        Ok(Some(Self { verb: row.verb, usage: row.usage, rest }))
    }

    /// The next argument, if there is one and `read` accepts it.
    pub(crate) fn next_if<T>(&mut self, read: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let (word, rest) = self.rest.split_once(char::is_whitespace).unwrap_or((self.rest, ""));
        let value = Some(word).filter(|word| !word.is_empty()).and_then(read)?;
        self.rest = rest.trim_start();
        Some(value)
    }

    pub(crate) fn word(&mut self) -> Option<&'a str> {
        self.next_if(Some)
    }

    pub(crate) fn needed_word(&mut self) -> Result<&'a str, String> {
        self.word().ok_or_else(|| self.misuse())
    }

    /// A number above zero, if one is next.
    pub(crate) fn count<T: FromStr + Default + PartialEq>(&mut self) -> Option<T> {
        self.next_if(|word| word.parse().ok().filter(|count| *count != T::default()))
    }

    /// All that is left, if anything, as a file's name with or without quotes.
    pub(crate) fn file(&self) -> Option<&'a Path> {
        Some(self.rest.trim_matches('"')).filter(|name| !name.is_empty()).map(Path::new)
    }

    /// All that is left, which must be something.
    pub(crate) fn remainder(self) -> Result<&'a str, String> {
        if self.rest.is_empty() { Err(self.misuse()) } else { Ok(self.rest) }
    }

    /// Refuses any argument that has not been read.
    pub(crate) fn finish(self) -> Result<(), String> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.misuse()) }
    }

    pub(crate) fn misuse(&self) -> String {
        match self.rest {
            "" => format!("something is missing: write `{}`", self.usage),
            rest => format!("cannot use `{rest}` here: write `{}`", self.usage),
        }
    }
}
