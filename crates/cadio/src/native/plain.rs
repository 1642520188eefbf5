//! A fast reader for items in the plainest RON, which is what programs write. It is several times faster than `ron`.
//!
//! It gives up at anything else, such as an escape or a mistake. `ron` then reads the item, and has the last word.

use std::iter::Peekable;

use serde::de::value::{BorrowedStrDeserializer, Error};
use serde::de::{DeserializeSeed, EnumAccess, Error as _, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use super::outline::{Tokens, tokens};

struct Plain<'a> {
    text: &'a str,
    tokens: Peekable<Tokens<'a>>,
}

pub(super) fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Option<T> {
    let mut plain = Plain { text, tokens: tokens(text).peekable() };
    T::deserialize(&mut plain).ok().filter(|_| plain.tokens.next().is_none())
}

fn unusual() -> Error {
    Error::custom("")
}

impl<'a> Plain<'a> {
    fn word(&mut self) -> Result<&'a str, Error> {
        self.tokens.next().map(|token| &self.text[token]).ok_or_else(unusual)
    }

    fn take(&mut self, mark: u8) -> bool {
        self.tokens.next_if(|token| self.text.as_bytes()[token.start] == mark).is_some()
    }

    fn expect(&mut self, mark: u8) -> Result<(), Error> {
        self.take(mark).then_some(()).ok_or_else(unusual)
    }

    fn is_at_end(&mut self) -> bool {
        self.tokens.peek().is_none_or(|token| matches!(self.text.as_bytes()[token.start], b')' | b']'))
    }

    /// A value, and the comma after it unless it is the last.
    fn entry<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Result<T::Value, Error> {
        let value = seed.deserialize(&mut *self)?;
        (self.take(b',') || self.is_at_end()).then_some(value).ok_or_else(unusual)
    }

    fn within<T>(
        &mut self,
        [open, close]: [u8; 2],
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.expect(open)?;
        let value = read(self)?;
        self.expect(close).map(|()| value)
    }
}

impl<'a> Deserializer<'a> for &mut Plain<'a> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        let word = self.word()?;
        match word.as_bytes() {
            [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => visitor.visit_borrowed_str(&word[1..word.len() - 1]),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => visitor.visit_f64(word.parse().map_err(|_| unusual())?),
            _ => visitor.visit_bool(word.parse().map_err(|_| unusual())?),
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        self.within(*b"[]", |plain| visitor.visit_seq(plain))
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.within(*b"()", |plain| visitor.visit_seq(plain))
    }

    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.within(*b"()", |plain| visitor.visit_map(plain))
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        visitor.visit_enum(self)
    }

    forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct newtype_struct tuple_struct
        map identifier ignored_any
    }
}

impl<'a> SeqAccess<'a> for Plain<'a> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Result<Option<T::Value>, Error> {
        (!self.is_at_end()).then(|| self.entry(seed)).transpose()
    }
}

impl<'a> MapAccess<'a> for Plain<'a> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, seed: K) -> Result<Option<K::Value>, Error> {
        (!self.is_at_end()).then(|| seed.deserialize(BorrowedStrDeserializer::new(self.word()?))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, Error> {
        self.expect(b':').and_then(|()| self.entry(seed))
    }
}

impl<'a> EnumAccess<'a> for &mut Plain<'a> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'a>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        Ok((seed.deserialize(BorrowedStrDeserializer::new(self.word()?))?, self))
    }
}

impl<'a> VariantAccess<'a> for &mut Plain<'a> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'a>>(self, seed: T) -> Result<T::Value, Error> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, fields: &'static [&'static str], visitor: V) -> Result<V::Value, Error> {
        self.deserialize_struct("", fields, visitor)
    }
}

#[cfg(test)]
mod tests {
    use crate::native::ron_options;
    use crate::native::schema::ConstraintItem;

    #[test]
    fn whatever_it_reads_ron_reads_alike() {
        let item = r#"(name: "m", kind: Distance, between: ("a", "b"), a: Point(1, -2.5, 3e-2), b: Line(point: (0, 1.), direction: (1, 0,)), value: 5)"#;
        let (mut rng, mut read) = (fastrand::Rng::with_seed(0), 0);
        for _ in 0..20_000 {
            let (mut text, at) = (item.to_owned(), rng.usize(..item.len()));
            text.replace_range(
                at..at + rng.usize(..2),
                rng.choice(["", " ", ",", "(", ")", "\"", "\\", "-", ".", "e", "0", "_", ":", "/**/"]).unwrap(),
            );
            if let Some(fast) = super::parse::<ConstraintItem>(&text) {
                let slow: ConstraintItem =
                    ron_options().from_str(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
                assert_eq!(format!("{fast:?}"), format!("{slow:?}"));
                read += 1;
            }
        }
        assert!(read > 2000);
    }
}
