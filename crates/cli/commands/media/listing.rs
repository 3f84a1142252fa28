//! A line for each card or record.

use std::io::{self, Write};

use ibm704::media::{Absolute, Card, Checksum, Medium, Mode, Record};
use ibm704::{Address, Disassembly, Word, bcd};
use serde::{Serialize, Serializer};

use super::Contents;
use crate::output::{self, TableFormat, counted};

pub(super) struct Listing<'a> {
    pub(super) medium: Medium,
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
    fn of_card(card: Option<&Card>) -> Self {
        let Some(card) = card else { return Self { kind: "end of file", ..Self::default() } };
        let mut entry = Self { words: card.words().into(), ..Self::default() };
        match card.absolute() {
            _ if *card == Card::BLANK => entry.kind = "blank",
            Some(Absolute::Words { origin, words, checksum })
                if checksum == Checksum::Right || !card.is_text() =>
            {
                let verdict = match checksum {
                    Checksum::Right => "",
                    Checksum::Blank => ", no checksum",
                    Checksum::Wrong => ", WRONG CHECKSUM",
                };
                entry.kind = "absolute";
                entry.detail = format!("{} at {origin}{verdict}", counted(words.len(), "word"));
                entry.words.truncate(2 + words.len());
                entry.origin = Some((2, origin));
            }
            // A few nines in columns 22-36 and nothing else are far more often this than text.
            Some(Absolute::Transfer(start)) => {
                (entry.kind, entry.detail) = ("transfer", format!("to {start}"));
            }
            _ if card.is_text() => (entry.kind, entry.text) = ("text", Some(card.text())),
            _ => (entry.kind, entry.detail) = ("binary", opening(&entry.words)),
        }
        entry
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
        if !record.is_sound(mode) {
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

    fn write(&self, out: &mut dyn Write, with_words: bool) -> io::Result<()> {
        let gap = if self.detail.is_empty() || self.text.is_none() { "" } else { ": " };
        let text = self.text.as_deref().unwrap_or_default();
        let line = format!("{:>6}  {:<8}  {}{gap}{text}", self.number, self.kind, self.detail);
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
                writeln!(out, "{}: {}", self.format_name(), self.size())?;
                self.entries().try_for_each(|entry| entry.write(out, self.words))
            }),
            TableFormat::Json => output::print_json(&Json {
                medium: if matches!(self.medium, Medium::Deck(_)) { "deck" } else { "tape" },
                format: self.format_name(),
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

    fn format_name(&self) -> String {
        match self.medium {
            Medium::Deck(format) => format.to_string(),
            Medium::Tape(format) => format.to_string(),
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
            Contents::Deck(deck) => Box::new(deck.entries().map(Entry::of_card)),
            Contents::Tape(tape) => Box::new(tape.records().map(Entry::of_record)),
        };
        let numbered = (1..).zip(all).map(|(number, entry)| Entry { number, ..entry });
        numbered.filter(|entry| (self.wanted)(entry.number))
    }
}

#[derive(Serialize)]
struct Json<'a> {
    medium: &'static str,
    format: String,
    entries: &'a Listing<'a>,
}

/// The entries one at a time, so that a long tape is never all in memory as JSON.
impl Serialize for Listing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries())
    }
}
