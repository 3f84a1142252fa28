//! `sched704 asm`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use asm704::{Assembly, Diagnostics};
use clap::Args;
use ibm704::media::DeckFormat;
use serde_json::{Map, Value, json};

use crate::output::{self, Format};
use crate::{Status, files};

/// Assemble SAP source into a core image or a deck of binary cards
#[derive(Args)]
#[command(after_help = "\
Examples:
  sched704 asm hello.sap                     check it, and print the listing
  sched704 asm hello.sap -o hello.oct --listing hello.lst
  sched704 asm hello.sap -o hello.cbn        a deck that boots: sched704 emu hello.cbn
  sched704 asm hello.sap -o hello.cbn --bare only the cards that UA SAP would punch")]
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

    /// With json, print the words, symbols and messages, and no listing
    #[arg(long, value_enum, default_value_t)]
    format: Format,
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
        self.check_outputs(product)?;
        let result = read(&self.source)?;
        if let (Format::Json, Err(diagnostics)) = (self.format, &result) {
            output::print_json(&json!({ "diagnostics": messages(diagnostics) }))?;
        }
        let whole = report(&self.source, result)?;
        let assembly = self.select(&whole, product)?;

        if let Some((path, product)) = self.output.as_ref().zip(product) {
            self.write(&assembly, path, product)?;
        }
        let shown =
            (self.output.is_none() && self.format == Format::Text).then_some(Path::new("-"));
        if let Some(path) = self.listing.as_deref().or(shown) {
            files::write(path, |out| write!(out, "{}", assembly.listing()))?;
        }
        if self.format == Format::Json {
            output::print_json(&summary(&assembly, whole.warnings()))?;
        }
        Ok(Status::Done)
    }

    fn check_outputs(&self, product: Option<Product>) -> Result<()> {
        ensure!(!self.bare || product == Some(Product::Deck), "--bare is for decks; use -o X.cbn");
        let outputs = || self.output.iter().chain(&self.listing);
        outputs().try_for_each(|output| files::keep_apart(&self.source, output))?;
        let place =
            |path: &PathBuf| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        ensure!(
            self.output.is_none()
                || self.output.as_ref().map(place) != self.listing.as_ref().map(place),
            "-o and --listing name the same place; give each its own file"
        );
        ensure!(
            self.format == Format::Text || outputs().all(|output| output != Path::new("-")),
            "--format json takes standard output; name a file in place of -"
        );
        Ok(())
    }

    fn select(&self, whole: &Assembly, product: Option<Product>) -> Result<Assembly> {
        let (name, count) = (files::name(&self.source), whole.programs().len());
        let Some(number) = self.program else {
            if count > 1 && product == Some(Product::Image) {
                log::warn!(
                    "{name} holds {count} programs, and each is laid over the one before; \
                     pass --program N for one alone"
                );
            }
            return Ok(whole.clone());
        };
        let program = number.checked_sub(1).and_then(|index| whole.programs().nth(index));
        program.with_context(|| format!("{name} has no program {number}; give 1 to {count}"))
    }

    fn write(&self, assembly: &Assembly, path: &Path, product: Product) -> Result<()> {
        if product == Product::Image {
            return files::write(path, |out| out.write_all(assembly.image().to_oct().as_bytes()));
        }
        let deck = if self.bare {
            assembly.cards()
        } else {
            assembly.bootable_deck().context("cannot punch a loader (--bare does without one)")?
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

/// Assembles a file, and shows its warnings and errors on standard error.
pub(crate) fn assemble(path: &Path) -> Result<Assembly> {
    report(path, read(path)?)
}

fn read(path: &Path) -> Result<Result<Assembly, Diagnostics>> {
    let bytes = files::read(path, asm704::MAX_SOURCE_BYTES)?;
    Ok(asm704::assemble(&asm704::decode(&bytes)))
}

/// Shows the warnings and errors of a source on standard error, and fails if there are errors.
pub(crate) fn report(path: &Path, result: Result<Assembly, Diagnostics>) -> Result<Assembly> {
    let name = files::name(path);
    let diagnostics = result.as_ref().map_or_else(|errors| errors, Assembly::warnings);
    if result.is_err() || log::log_enabled!(log::Level::Warn) {
        // The stream drops the colour where it is not wanted, and its failure is not the source's.
        let _ = write!(anstream::stderr(), "{}", diagnostics.render(&name, true));
    }
    result.or_else(|diagnostics| match diagnostics.errors() {
        1 => bail!("{name} was not assembled, because of 1 error"),
        count => bail!("{name} was not assembled, because of {count} errors"),
    })
}

fn summary(assembly: &Assembly, warnings: &Diagnostics) -> Value {
    let image = assembly.image();
    let words = image.words().map(|(address, word)| (address.to_string(), json!(word.to_string())));
    let symbols =
        assembly.symbols().map(|symbol| (symbol.name().into(), json!(symbol.value().to_string())));
    json!({
        "start": image.start().map(|start| start.to_string()),
        "words": Map::from_iter(words),
        "symbols": Map::from_iter(symbols),
        "diagnostics": messages(warnings),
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
