//! JSON taken as it arrives. Results can be several times larger than what is kept of them.

use std::fmt;
use std::io::{self, BufReader, Read};

use encoding_rs::{Decoder, UTF_8};
use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::de::IoRead;

use crate::text::quote;

/// How many bytes are decoded at a time. Each may become three.
const CHUNK: usize = 1 << 14;

/// Twice the longest list of successors. It bounds a string, and ends an endless input.
const MOST_BETWEEN_QUOTES: usize = 64 << 20;

/// Reads one value, and then the end of the file.
pub(super) fn read(
    json: &mut dyn Read,
    value: impl for<'de> DeserializeSeed<'de, Value = ()>,
) -> serde_json::Result<()> {
    let text = Text { json, decoder: UTF_8.new_decoder(), since_quote: 0 };
    let mut deserializer =
        serde_json::Deserializer::new(IoRead::new(BufReader::with_capacity(4 * CHUNK, text)));
    value.deserialize(&mut deserializer)?;
    deserializer.end()
}

/// A file as UTF-8. A Windows shell adds a byte-order mark, and may save UTF-16.
struct Text<'a> {
    json: &'a mut dyn Read,
    decoder: Decoder,
    since_quote: usize,
}

impl Read for Text<'_> {
    /// The buffer of [`read`] has room for a whole chunk.
    fn read(&mut self, text: &mut [u8]) -> io::Result<usize> {
        let mut chunk = [0; CHUNK];
        loop {
            let length = self.json.read(&mut chunk)?;
            let (_, _, written, _) = self.decoder.decode_to_utf8(&chunk[..length], text, false);
            self.since_quote =
                if text[..written].contains(&b'"') { 0 } else { self.since_quote + length };
            if self.since_quote > MOST_BETWEEN_QUOTES {
                let limit = MOST_BETWEEN_QUOTES >> 20;
                return Err(io::Error::other(format!("a value is past the limit of {limit} MiB")));
            }
            if written > 0 || length == 0 {
                return Ok(written);
            }
        }
    }
}

/// What is filled from an object a key at a time, and keeps what it has if a later key is wrong.
pub(super) trait Fill {
    /// Reads the value of this key.
    fn fill<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error>;
}

/// Reads an object into a [`Fill`].
pub(super) struct Object<'a, T>(pub(super) &'a mut T);

impl<'de, T: Fill> DeserializeSeed<'de> for Object<'_, T> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de, T: Fill> Visitor<'de> for Object<'_, T> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            self.0.fill(&key, &mut map)?;
        }
        Ok(())
    }
}

/// Hands over each item of a list in turn.
pub(super) struct Each<'a, T>(pub(super) &'a mut dyn FnMut(T) -> Result<(), String>);

impl<'de, T: DeserializeOwned> DeserializeSeed<'de> for Each<'_, T> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: DeserializeOwned> Visitor<'de> for Each<'_, T> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(item) = list.next_element()? {
            self.0(item).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}

/// Passes over the value of a key.
pub(super) fn skip<'de, A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error> {
    map.next_value::<de::IgnoredAny>().map(drop)
}

/// The value of a key that must be there.
pub(super) fn need<T>(value: Option<T>, key: &str) -> Result<T, String> {
    value.ok_or_else(|| format!("it lacks the key `{key}`"))
}

/// The one of `all` that has this name.
pub(super) fn named<T: Copy>(
    all: &[T],
    name: fn(T) -> &'static str,
    text: &str,
) -> Result<T, String> {
    let found = all.iter().copied().find(|&known| name(known) == text);
    found.ok_or_else(|| format!("{} is not a name that this release knows", quote(text)))
}
