//! JSON read in place, so that every value knows its line and no tree is built.

use std::borrow::Cow;
use std::cell::Cell;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::error::{Result, refuse};
use crate::limits;
use crate::text::{Lines, is_space, quote};

/// Whether the text begins like JSON, and not like a title in brackets.
pub(crate) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|&c| !is_space(c));
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}' | '\'') | None) | (Some('['), Some('{' | '[' | ']') | None)
    )
}

/// A well-formed JSON value, as its text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Json<'a>(&'a str);

/// Finds the lines of a document's values, quickly if they are asked for in order.
#[derive(Clone, Debug)]
pub(crate) struct Document<'a> {
    text: &'a str,
    /// The offset and line of the value last asked for.
    last: Cell<(usize, usize)>,
}

/// An object's keys and values, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Object<'a>(pub(crate) Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Object<'a> {
    /// The value of a key, unless it is null.
    pub(crate) fn get(&self, key: &str) -> Option<Json<'a>> {
        let entry = self.0.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
        entry.map(|&(_, value)| value).filter(|value| value.0 != "null")
    }
}

impl<'a> Json<'a> {
    /// Whether the two are the same part of the document.
    pub(crate) fn is(self, other: Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }

    pub(crate) fn is_list(self) -> bool {
        self.0.as_bytes().first() == Some(&b'[')
    }

    pub(crate) fn is_object(self) -> bool {
        self.0.as_bytes().first() == Some(&b'{')
    }

    pub(crate) fn quoted(self) -> String {
        let start = &self.0[..self.0.floor_char_boundary(400)];
        quote(&start.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// A string's content, nothing for null, and anything else as it is written.
    pub(crate) fn text(self) -> Cow<'a, str> {
        let is_string = self.0.as_bytes().first() == Some(&b'"');
        match is_string.then(|| &self.0[1..self.0.len() - 1]) {
            Some(plain) if !plain.as_bytes().contains(&b'\\') => plain.into(),
            Some(escaped) => {
                serde_json::from_str::<String>(self.0).map_or(escaped.into(), Cow::Owned)
            }
            None if self.0 == "null" => "".into(),
            None => self.0.into(),
        }
    }

    /// The first item of a list.
    pub(crate) fn first(self) -> Option<Self> {
        self.items().next()
    }

    /// The items of a list. Anything else has none.
    pub(crate) fn items(self) -> Items<'a> {
        Items(if self.is_list() { self.0 } else { "" })
    }

    /// A list's items, or a lone value, as a table's cell would hold them.
    pub(crate) fn joined(self, separator: &str) -> Cow<'a, str> {
        if !self.is_list() {
            return self.text();
        }
        let mut cell = String::new();
        for (place, item) in self.items().enumerate() {
            cell.extend([if place == 0 { "" } else { separator }, &item.text()]);
        }
        cell.into()
    }
}

/// The values of a list, or an object's keys and values by turns. It holds the text from the mark
/// before the next one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Items<'a>(&'a str);

impl<'a> Iterator for Items<'a> {
    type Item = Json<'a>;

    fn next(&mut self) -> Option<Json<'a>> {
        let is_mark = |c| matches!(c, '[' | '{' | ',' | ':');
        let text = self.0.trim_ascii_start().strip_prefix(is_mark)?.trim_ascii_start();
        // serde would take long to make an error of the end of a list.
        if matches!(text.as_bytes().first(), Some(b']' | b'}')) {
            return None;
        }
        let item = <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(text)).ok()?;
        self.0 = &text[item.get().len()..];
        Some(Json(item.get()))
    }
}

impl<'a> Document<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<(Self, Json<'a>)> {
        match serde_json::from_str::<&RawValue>(text) {
            Ok(root) => Ok((Self { text, last: Cell::new((0, 1)) }, Json(root.get()))),
            Err(error) if error.is_eof() => {
                refuse!(
                    error.line(),
                    "the JSON stops short ({error}); check that the file is whole"
                )
            }
            Err(error) => {
                let line = Lines::new(text)
                    .nth(error.line().saturating_sub(1))
                    .map_or("", |(_, line)| line);
                let near = quote(
                    line[line.floor_char_boundary(error.column().saturating_sub(30))..].trim(),
                );
                refuse!(error.line(), "the JSON is malformed near {near} ({error}); correct it")
            }
        }
    }

    /// A value that has been parsed, and begins on this line.
    pub(crate) fn of(value: &'a RawValue, line: usize) -> (Self, Json<'a>) {
        (Self { text: value.get(), last: Cell::new((0, line)) }, Json(value.get()))
    }

    pub(crate) fn line(&self, value: Json<'a>) -> usize {
        let offset = value.0.as_ptr().addr() - self.text.as_ptr().addr();
        let (from, line) = self.last.get();
        let between = &self.text.as_bytes()[from.min(offset)..from.max(offset)];
        let ends = between.iter().filter(|&&byte| byte == b'\n').count();
        let line = if from <= offset { line + ends } else { line - ends };
        self.last.set((offset, line));
        line
    }

    pub(crate) fn object(&self, value: Json<'a>) -> Result<Object<'a>> {
        if !value.is_object() {
            refuse!(
                self.line(value),
                "{} is not an object; write one, with braces",
                value.quoted()
            );
        }
        let (mut items, mut members) = (Items(value.0), Vec::new());
        while let Some(key) = items.next()
            && let Some(member) = items.next()
        {
            if members.len() == limits::COLUMNS {
                let (line, object, limit) = (self.line(value), value.quoted(), limits::COLUMNS);
                refuse!(TooLarge: line, "{object} has more than the limit of {limit} keys; remove some");
            }
            members.push((key.text(), member));
        }
        Ok(Object(members))
    }
}
