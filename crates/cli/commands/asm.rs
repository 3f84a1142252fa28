//! `sched704 asm`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use asm704::{Assembly, Diagnostics, Source};
use clap::Args;
use ibm704::media::DeckFormat;
use serde_json::{Map, Value, json};

use crate::Status;
use crate::files::{self, Files, Force, Kind};
use crate::output::{self, Format, counted};

const LISTING: Kind = Kind { name: "a listing", begins: |head| head.starts_with(" LINE FLAG LOC") };

/// Assemble SAP source into a core image or a deck of binary cards
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 asm hello.sap                     check it, and print the listing
  sched704 asm hello.sap -o hello.oct --listing hello.lst
  sched704 asm hello.sap -o hello.cbn        a deck that boots: sched704 emu hello.cbn
  sched704 asm hello.sap -o hello.cbn --bare only the cards that UA SAP would punch
  sched704 asm old.sap -o old.cbn --bare --listing old.lst --keep-going")]
pub(crate) struct Asm {
    /// SAP source, a line to a card, or - for standard input
    source: PathBuf,

    /// Write a core image (X.oct, or - for standard output) or a deck (X.cbn or X.dck)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write the listing and symbol table here [default: standard output, unless -o is given]
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,

    /// Punch no loader in front of the deck
    #[arg(long, requires = "output")]
    bare: bool,

    /// Of a source that holds several programs, take only this one, counted from 1
    #[arg(long, value_name = "N")]
    program: Option<usize>,

    /// After errors, still list and punch as UA SAP would. The exit status is still 2
    #[arg(long)]
    keep_going: bool,

    /// With json, print the words, symbols and messages, and no listing
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    force: Force,
}

/// What `-o` asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Product {
    Image,
    Deck,
}

impl Asm {
    pub(crate) fn run(self) -> Result<Status> {
        let product = self.output.as_deref().map(Product::of).transpose()?;
        ensure!(!self.bare || product == Some(Product::Deck), "--bare is for decks; use -o X.cbn");
        let is_listed = self.output.is_none() && self.listing.is_none();
        Files::new("outputs")
            .reads([&self.source])
            .prints(is_listed || self.format == Format::Json)
            .writes(&self.output, Kind::ANY)
            .writes(&self.listing, LISTING)
            .check(self.force)?;
        let bytes = files::read(&self.source, asm704::MAX_SOURCE_BYTES)?;
        let result = match assemble_past_errors(&self.source, &bytes, self.program)? {
            Ok(assembly) if !self.keep_going => assembly.without_errors(),
            result => result,
        };
        if let (Format::Json, Err(diagnostics)) = (self.format, &result) {
            output::print_json(&json!({ "diagnostics": messages(diagnostics) }))?;
        }
        let assembly = report(&self.source, result)?;

        if let Some((path, product)) = self.output.as_ref().zip(product) {
            self.write(&assembly, path, product)?;
        }
        let shown = (is_listed && self.format == Format::Text).then_some(Path::new("-"));
        if let Some(path) = self.listing.as_deref().or(shown) {
            files::write(path, |out| write!(out, "{}", assembly.listing()))?;
        }
        if self.format == Format::Json {
            output::print_json(&summary(&assembly))?;
        }
        let (name, errors) = (files::name(&self.source), assembly.warnings().errors());
        ensure!(errors == 0, "{name} was assembled in spite of {}", counted(errors, "error"));
        Ok(Status::Done)
    }

    fn write(&self, assembly: &Assembly, path: &Path, product: Product) -> Result<()> {
        let (name, count) = (files::name(&self.source), assembly.programs().len());
        let deck = match product {
            Product::Image => {
                if count > 1 {
                    log::warn!(
                        "{name} holds {count} programs, and each is laid over the one before; \
                         pass --program N for one alone"
                    );
                }
                let image = assembly.image().to_oct();
                return files::write(path, |out| out.write_all(image.as_bytes()));
            }
            Product::Deck if self.bare => assembly.cards(),
            Product::Deck if assembly.is_relocatable() => {
                log::info!("{name} is relocatable, so its deck has no loader; emu takes --origin");
                assembly.cards()
            }
            Product::Deck => assembly
                .bootable_deck()
                .context("cannot punch a loader (--bare does without one)")?,
        };
        files::write(path, |out| deck.write(DeckFormat::ColumnBinary, out))
    }
}

impl Product {
    fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("cbn" | "dck") => Ok(Self::Deck),
            Some("oct") => Ok(Self::Image),
            // Standard output, or a device such as /dev/null.
            _ if path == Path::new("-") || path.exists() && !path.is_file() => Ok(Self::Image),
            _ => bail!(
                "cannot tell what to write in {}; end the name in .oct for a core image, or in \
                 .cbn or .dck for a deck",
                path.display()
            ),
        }
    }
}

/// Assembles a file, or only its program with this number, from 1, and shows the warnings and errors
/// on standard error.
pub(crate) fn assemble_program(
    path: &Path,
    bytes: &[u8],
    program: Option<usize>,
) -> Result<Assembly> {
    report(path, assemble_past_errors(path, bytes, program)?.and_then(Assembly::without_errors))
}

fn assemble_past_errors(
    path: &Path,
    bytes: &[u8],
    program: Option<usize>,
) -> Result<Result<Assembly, Diagnostics>> {
    let source = match Source::read(&asm704::decode(bytes)) {
        Ok(source) => source,
        Err(refusal) => return Ok(Err(refusal)),
    };
    let count = source.programs();
    Ok(source.assemble(match program {
        None => 0..count,
        Some(number) if (1..=count).contains(&number) => number - 1..number,
        Some(number) => bail!("{} has no program {number}; give 1 to {count}", files::name(path)),
    }))
}

/// Shows the warnings and errors of a source on standard error, and fails if there is no assembly.
pub(crate) fn report(path: &Path, result: Result<Assembly, Diagnostics>) -> Result<Assembly> {
    let name = files::name(path);
    let diagnostics = result.as_ref().map_or_else(|errors| errors, Assembly::warnings);
    if diagnostics.errors() > 0 || log::log_enabled!(log::Level::Warn) {
        // The stream drops the colour where it is not wanted, and its failure is not the source's.
        let _ = write!(anstream::stderr(), "{}", diagnostics.render(&name, true));
    }
    result.map_err(|it| {
        anyhow!("{name} was not assembled, because of {}", counted(it.errors(), "error"))
    })
}

fn summary(assembly: &Assembly) -> Value {
    let image = assembly.image();
    let words = image.words().map(|(address, word)| (address.to_string(), json!(word.to_string())));
    let symbols =
        assembly.symbols().map(|symbol| (symbol.name().into(), json!(symbol.value().to_string())));
    json!({
        "start": image.start().map(|start| start.to_string()),
        "words": Map::from_iter(words),
        "symbols": Map::from_iter(symbols),
        "diagnostics": messages(assembly.warnings()),
    })
}

fn messages(diagnostics: &Diagnostics) -> Value {
    let message = |diagnostic: &asm704::Diagnostic| {
        json!({
            "severity": if diagnostic.severity() == asm704::Severity::Error { "error" } else { "warning" },
            "line": diagnostic.line(),
            "column": diagnostic.column(),
            "message": diagnostic.message(),
            "suggestion": diagnostic.suggestion(),
        })
    };
    diagnostics.iter().map(message).collect()
}
