//! Errors and warnings, gathered during assembly and rendered afterwards.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::card::Field;

/// How many errors are kept, and how many warnings. The rest are only counted.
const MAX_KEPT: usize = 500;

/// Whether a [`Diagnostic`] stops the assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The words cannot be those that the writer meant.
    Error,
    /// The words are those of UA SAP, but may not be those that the writer meant.
    Warning,
}

/// Something to say about a card.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    help: Option<String>,
    place: Place,
    related: Option<(Place, &'static str)>,
}

#[derive(Clone, Debug)]
struct Place {
    line: usize,
    text: String,
    columns: Range<usize>,
}

impl Place {
    fn of(field: Field<'_>) -> Self {
        let columns = field.start..field.end.max(field.start + 1);
        // The caret may stand under blank columns, beyond what was typed.
        let text = format!("{:1$}", field.card.text, columns.end);
        Self { line: field.card.line, text, columns }
    }

    fn snippet<'a>(
        &'a self,
        file: &'a str,
        kind: AnnotationKind,
        label: Option<&'a str>,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let byte = |column| self.text.chars().take(column).map(char::len_utf8).sum();
        let span = byte(self.columns.start)..byte(self.columns.end);
        let snippet = Snippet::source(&self.text).line_start(self.line).path(file);
        snippet.annotation(kind.span(span).label(label))
    }
}

impl Field<'_> {
    pub(crate) fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, self, message.into())
    }

    pub(crate) fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, self, message.into())
    }
}

impl Diagnostic {
    fn new(severity: Severity, field: Field<'_>, message: String) -> Self {
        Self { severity, message, help: None, place: Place::of(field), related: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Points at a second card as well.
    pub(crate) fn see(self, field: Field<'_>, label: &'static str) -> Self {
        Self { related: Some((Place::of(field), label)), ..self }
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn suggestion(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The line of the source, from 1.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// The column of the card, from 1, with tabs expanded.
    pub fn column(&self) -> usize {
        self.place.columns.start + 1
    }

    fn render(&self, file: &str, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let related = self.related.iter();
        let group = level
            .primary_title(&self.message)
            .element(self.place.snippet(file, AnnotationKind::Primary, None))
            .elements(
                related.map(|(at, label)| at.snippet(file, AnnotationKind::Context, Some(label))),
            )
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        renderer.render(&[group])
    }
}

/// All that there is to say about a source, in the order of its lines.
///
/// It displays as [`render`](Self::render) does, without colour.
#[derive(Clone, Default, thiserror::Error)]
#[error("{}", self.render("source", false))]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// A log that keeps nothing more.
    pub(crate) fn full() -> Self {
        Self { kept: Vec::new(), errors: MAX_KEPT, warnings: MAX_KEPT }
    }

    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        let count = match diagnostic.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        *count += 1;
        if *count <= MAX_KEPT {
            let place = |diagnostic: &Diagnostic| (diagnostic.line(), diagnostic.column());
            let after = self.kept.partition_point(|kept| place(kept) <= place(&diagnostic));
            self.kept.insert(after, diagnostic);
        }
    }

    pub(crate) fn with(mut self, diagnostic: Diagnostic) -> Self {
        self.push(diagnostic);
        self
    }

    /// Whether a further error would only be counted, and so deserves no effort.
    pub(crate) fn is_full(&self) -> bool {
        self.errors >= MAX_KEPT
    }

    /// The first 500 errors and the first 500 warnings that were found.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    /// Whether there is nothing to say.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// How many errors were found.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// How many warnings were found.
    pub fn warnings(&self) -> usize {
        self.warnings
    }

    /// Each message with its card, a caret and a suggestion, followed by an empty line.
    pub fn render(&self, file: &str, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let mut text: String =
            self.iter().map(|diagnostic| diagnostic.render(file, &renderer) + "\n\n").collect();
        let dropped = self.errors + self.warnings - self.kept.len();
        if dropped > 0 {
            text += &format!("... and {dropped} more, not shown\n\n");
        }
        text
    }
}

/// As `Display`, so that `unwrap` shows the cards.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::default().with(diagnostic)
    }
}
