//! The paper in the printer, as text.

use std::mem;

/// Type wheels across a line.
const WHEELS: usize = 120;
const BLANK: u8 = b' ';

#[derive(Clone, Debug, Default)]
pub(super) struct Paper {
    /// Lines that have left the type wheels.
    text: String,
    /// The line at the wheels, to which another cycle may add.
    open: Option<[u8; WHEELS]>,
    /// Lines and page ejects so far.
    pub(super) lines: usize,
}

impl Paper {
    /// Prints on the open line, or on a new one if that would hide a character.
    pub(super) fn strike(&mut self, first_wheel: usize, glyphs: &str) {
        let wheels = (first_wheel..WHEELS).chain(WHEELS - first_wheel..);
        let strokes = wheels.zip(glyphs.bytes()).filter(|&(_, glyph)| glyph != BLANK);
        let hides = |line: [u8; WHEELS]| {
            strokes.clone().any(|(wheel, glyph)| ![BLANK, glyph].contains(&line[wheel]))
        };
        if self.open.is_some_and(hides) {
            self.close_line();
        }
        let line = self.open.get_or_insert([BLANK; WHEELS]);
        strokes.for_each(|(wheel, glyph)| line[wheel] = glyph);
    }

    pub(super) fn close_line(&mut self) {
        if let Some(line) = self.open.take() {
            self.text.extend(line.trim_ascii_end().iter().copied().map(char::from));
            self.push('\n');
        }
    }

    pub(super) fn skip_lines(&mut self, count: usize) {
        self.close_line();
        (0..count).for_each(|_| self.push('\n'));
    }

    pub(super) fn eject(&mut self) {
        self.close_line();
        if self.lines > 0 {
            self.push('\x0c');
        }
    }

    pub(super) fn take(&mut self) -> String {
        mem::take(&mut self.text)
    }

    fn push(&mut self, movement: char) {
        self.text.push(movement);
        self.lines += 1;
    }
}
