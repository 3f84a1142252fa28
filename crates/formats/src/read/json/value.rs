//! JSON read in place, so that every value knows its line and no tree is built.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error as _, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Fault, Result, refuse};
use crate::limits;
use crate::text::{Lines, quote};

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
pub(crate) struct Object<'a>(pub(crate) Vec<(String, Json<'a>)>);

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
        self.0.starts_with('[')
    }

    pub(crate) fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub(crate) fn quoted(self) -> String {
        let start = &self.0[..self.0.floor_char_boundary(400)];
        quote(&start.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// A string's content, nothing for null, and anything else as it is written.
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => plain.into(),
            Some(escaped) => {
                serde_json::from_str::<String>(self.0).map_or(escaped.into(), Cow::Owned)
            }
            None if self.0 == "null" => "".into(),
            None => self.0.into(),
        }
    }

    /// The value that a text begins with.
    fn leading(text: &'a str) -> Option<Self> {
        <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(text))
            .ok()
            .map(|raw| Self(raw.get()))
    }

    /// The first item of a list.
    pub(crate) fn first(self) -> Option<Self> {
        Self::leading(self.0.strip_prefix('[')?)
    }

    /// The items of a list. Anything else has none.
    pub(crate) fn items(self) -> impl Iterator<Item = Self> + Clone {
        let after = move |item: &Self| {
            let end = item.0.as_ptr().addr() + item.0.len() - self.0.as_ptr().addr();
            Self::leading(self.0[end..].trim_start().strip_prefix(',')?)
        };
        std::iter::successors(self.first(), after)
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
        let object = serde_json::Deserializer::from_str(value.0).deserialize_map(Object::default());
        object.map_err(|_| {
            let message = format!(
                "{} has a malformed key, or more than the limit of {} keys; correct it",
                value.quoted(),
                limits::COLUMNS
            );
            Fault::at(self.line(value), message)
        })
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            if self.0.len() == limits::COLUMNS {
                return Err(A::Error::custom("too many keys"));
            }
            self.0.push((key, Json(value.get())));
        }
        Ok(self)
    }
}
