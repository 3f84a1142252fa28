//! A line for each card or record.

use std::io::{self, Write};

use ibm704::media::{Card, Checksum, Mode, Record};
use ibm704::{Address, Disassembly, Word, bcd};
use serde::{Serialize, Serializer};

use super::contents::Contents;
use super::role::{Load, Role};
use crate::output::{self, TableFormat, counted};

pub(super) struct Listing<'a> {
    /// Such as `SIMH tape`.
    pub(super) format: String,
    pub(super) contents: &'a Contents,
    pub(super) wanted: &'a dyn Fn(usize) -> bool,
    pub(super) words: bool,
}

/// A card, a record or an end of file.
#[derive(Default, Serialize)]
struct Entry {
    number: usize,
    kind: &'static str,
    /// What the kind leaves unsaid, apart from any text.
    #[serde(skip_serializing_if = "String::is_empty")]
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(serialize_with = "octal")]
    words: Vec<Word>,
    /// Which word is the first for core, and where it goes.
    #[serde(skip)]
    origin: Option<(usize, Address)>,
}

fn octal<S: Serializer>(words: &[Word], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(words.iter().map(Word::to_string))
}

impl Entry {
    fn of_card(card: Option<&Card>, role: Option<Role>) -> Self {
        let Some((card, role)) = card.zip(role) else {
            return Self { kind: "end of file", ..Self::default() };
        };
        let whole =
            |kind, detail| Self { kind, detail, words: card.words().into(), ..<_>::default() };
        // The words for core come after `heading` others.
        let loaded = |kind, detail: String, heading: usize, load: &Load| {
            let verdict = match load.checksum {
                Checksum::Right => "",
                Checksum::Blank => ", no checksum",
                Checksum::Wrong => ", WRONG CHECKSUM",
            };
            let mut entry = whole(kind, detail + verdict);
            entry.words.truncate(heading + load.words.len());
            Self { origin: Some((heading, load.origin)), ..entry }
        };
        let extent =
            |load: &Load| format!("{} at {}", counted(load.words.len(), "word"), load.origin);
        match role {
            Role::Blank => whole("blank", String::new()),
            Role::Text => Self { text: Some(card.text()), ..whole("text", String::new()) },
            Role::Absolute(load) => loaded("absolute", extent(&load), 2, &load),
            Role::Relocatable(load) => loaded("relocatable", extent(&load), 4, &load),
            Role::Program(load) => loaded("program", routine(&load.words), 2, &load),
            Role::Transfer(start) => whole("transfer", format!("to {start}")),
            Role::RelocatableTransfer(start) => {
                whole("transfer", format!("to {start}, relocatable"))
            }
            Role::FortranTransfer => whole("transfer", "to the FORTRAN main program".into()),
            Role::Statistics => whole("statistics", String::new()),
            Role::Binary => whole("binary", opening(&card.words())),
        }
    }

    fn of_record(record: Record<'_>) -> Self {
        if record.is_mark() {
            return Self { kind: "tape mark", ..Self::default() };
        }
        let (mode, frames) = (record.mode(), record.frames().len());
        let words = record.words(mode);
        let mut detail = match frames % 6 {
            0 => counted(words.len(), "word"),
            _ => counted(frames, "character"),
        };
        if record.is_flagged() {
            detail += ", FLAGGED AS MISREAD";
        } else if !record.is_sound(mode) {
            detail += ", PARITY ERROR";
        }
        let (kind, text) = match mode {
            Mode::Bcd => ("BCD", Some(record.text())),
            Mode::Binary => {
                detail += &format!(": {}", opening(&words));
                ("binary", None)
            }
        };
        Self { kind, detail, text, words, ..Self::default() }
    }

    fn write(&self, out: &mut dyn Write, width: usize, with_words: bool) -> io::Result<()> {
        let gap = if self.detail.is_empty() || self.text.is_none() { "" } else { ": " };
        let text = self.text.as_deref().unwrap_or_default();
        let line = format!("{:>6}  {:<width$}  {}{gap}{text}", self.number, self.kind, self.detail);
        writeln!(out, "{}", line.trim_end())?;
        for (index, &word) in self.words.iter().enumerate().filter(|_| with_words) {
            let text = bcd::text(&[word]);
            let (skipped, origin) = self.origin.unwrap_or_default();
            match index.checked_sub(skipped) {
                Some(offset) => {
                    let place = origin.plus(offset as u16);
                    writeln!(out, "{:8}{place}  {word}  {text}  {}", "", Disassembly::of(word))?;
                }
                None => writeln!(out, "{:15}{word}", "")?,
            }
        }
        Ok(())
    }
}

/// What a program card says: after the size and the common storage, each name and its entry point.
fn routine(words: &[Word]) -> String {
    let name = |&word: &Word| match word {
        Word::ZERO => "main program".into(),
        _ => bcd::text(&[word]).trim_end().to_owned(),
    };
    let names: Vec<_> = words.iter().skip(2).step_by(2).map(name).collect();
    let size = counted(words[0].address().get().into(), "word");
    if names.is_empty() { size } else { format!("{size}: {}", names.join(", ")) }
}

/// The first words, which are enough to tell one binary card or record from another.
fn opening(words: &[Word]) -> String {
    const SHOWN: usize = 3;
    let shown = words.iter().take(SHOWN).map(Word::to_string);
    shown.chain((words.len() > SHOWN).then(|| "...".into())).collect::<Vec<_>>().join(" ")
}

impl Listing<'_> {
    pub(super) fn print(&self, format: TableFormat) -> io::Result<()> {
        match format {
            TableFormat::Text => output::print(|out| {
                writeln!(out, "{}: {}", self.format, self.size())?;
                let width = self.kind_width();
                self.entries().try_for_each(|entry| entry.write(out, width, self.words))
            }),
            TableFormat::Json => output::print_json(&Json {
                medium: if matches!(self.contents, Contents::Deck(_)) { "deck" } else { "tape" },
                format: &self.format,
                entries: self,
            }),
            TableFormat::Csv => output::print(|out| {
                writeln!(out, "number,kind,detail,text")?;
                self.entries().try_for_each(|Entry { number, kind, detail, text, .. }| {
                    // A spreadsheet would run text that opens as a sum does.
                    let text = text.unwrap_or_default().replace('"', "\"\"");
                    let guard =
                        if text.trim_start().starts_with(['=', '+', '-']) { "'" } else { "" };
                    writeln!(out, "{number},{kind},\"{detail}\",\"{guard}{text}\"")
                })
            }),
        }
    }

    fn kind_width(&self) -> usize {
        let is_long = |role| matches!(role, Some(Role::Relocatable(_)));
        match self.contents {
            Contents::Deck(deck) if Role::all(deck).any(is_long) => "relocatable".len(),
            _ => "absolute".len(),
        }
    }

    fn size(&self) -> String {
        match self.contents {
            Contents::Deck(deck) => counted(deck.cards().len(), "card"),
            Contents::Tape(tape) => {
                let marks = tape.records().filter(|record| record.is_mark()).count();
                let records = counted(tape.records().len() - marks, "record");
                format!("{records} and {}", counted(marks, "tape mark"))
            }
        }
    }

    fn entries(&self) -> impl Iterator<Item = Entry> {
        let all: Box<dyn Iterator<Item = Entry>> = match self.contents {
            Contents::Deck(deck) => Box::new(
                deck.entries().zip(Role::all(deck)).map(|(it, role)| Entry::of_card(it, role)),
            ),
            Contents::Tape(tape) => Box::new(tape.records().map(Entry::of_record)),
        };
        let numbered = (1..).zip(all).map(|(number, entry)| Entry { number, ..entry });
        numbered.filter(|entry| (self.wanted)(entry.number))
    }
}

#[derive(Serialize)]
struct Json<'a> {
    medium: &'static str,
    format: &'a str,
    entries: &'a Listing<'a>,
}

/// The entries one at a time, so that a long tape is never all in memory as JSON.
impl Serialize for Listing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries())
    }
}
