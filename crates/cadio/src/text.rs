//! The one place where bytes become text.

use std::borrow::Cow;
use std::fmt::Display;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

/// A decoded file.
#[derive(Clone, Debug)]
pub(crate) struct Text<'a> {
    pub name: String,
    pub body: Cow<'a, str>,
    /// Says so if the encoding had to be guessed.
    pub guess: Option<String>,
}

/// The encoding that a file marks: by a byte-order mark, by the zero bytes of UTF-16, or in an XML declaration.
pub(crate) fn marked_encoding(bytes: &[u8]) -> Result<Option<(&'static Encoding, usize)>, String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("it is in UTF-32; save it as UTF-8".into()),
        [1..=0x7F, 0, _, 0, ..] => return Ok(Some((UTF_16LE, 0))),
        [0, 1..=0x7F, 0, ..] => return Ok(Some((UTF_16BE, 0))),
        _ => {}
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    match (
        Encoding::for_bom(bytes),
        declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1)),
    ) {
        (None, Some(label)) => match Encoding::for_label(label.as_bytes()) {
            // The declaration could be read as ASCII, so a claim of UTF-16 is left over from an earlier save.
            Some(encoding) => Ok((encoding.output_encoding() != UTF_8).then_some((encoding, 0))),
            None => Err(format!("it declares the unknown encoding `{label}`")),
        },
        (marked, _) => Ok(marked),
    }
}

impl<'a> Text<'a> {
    pub fn decode(name: &str, bytes: &'a [u8]) -> Result<Self, Error> {
        let marked = marked_encoding(bytes).map_err(|message| Error::new(name, message))?;
        let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
        let (mut body, guess) = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            Some(body) => (body, None),
            None if marked.is_some() => {
                return Err(Error::new(
                    name,
                    format!("it is marked as {}, and is damaged or cut off", encoding.name()),
                ));
            }
            None => {
                let guess = "the file is not UTF-8 and declares no encoding, so it was read as Windows-1252; names may be spelt wrongly";
                (WINDOWS_1252.decode_without_bom_handling(bytes).0, Some(guess.into()))
            }
        };
        if body.contains('\r') {
            body = body.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        Ok(Self { name: name.into(), body, guess })
    }

    pub fn into_owned(self) -> Text<'static> {
        Text { name: self.name, body: self.body.into_owned().into(), guess: self.guess }
    }

    /// A wrong guess can be the cause of any error: in Shift JIS, the second byte of a letter can be a backslash.
    fn with_guess(&self, message: impl Display) -> String {
        let hint =
            self.guess.as_ref().map_or("", |_| " (the file is not UTF-8, which may be the cause; save it as UTF-8)");
        format!("{message}{hint}")
    }

    pub fn error(&self, message: impl Display) -> Error {
        Error::new(&self.name, self.with_guess(message))
    }

    /// An error at a byte offset.
    pub fn error_at(&self, offset: usize, message: impl Display) -> Error {
        let before = &self.body.as_bytes()[..offset.min(self.body.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let number = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        Error::in_line(
            &self.name,
            number,
            self.body[start..].lines().next().unwrap_or(""),
            before.len() - start,
            self.with_guess(message),
        )
    }

    /// An error at a slice of the body.
    pub fn error_on(&self, slice: &str, message: impl Display) -> Error {
        self.error_at((slice.as_ptr() as usize).saturating_sub(self.body.as_ptr() as usize), message)
    }

    /// An error at a line and a column of characters, counted from 1.
    pub fn error_in(&self, number: usize, column: usize, message: impl Display) -> Error {
        let line = self.body.lines().nth(number.saturating_sub(1)).unwrap_or("");
        let offset = line.char_indices().nth(column.saturating_sub(1)).map_or(line.len(), |(offset, _)| offset);
        Error::in_line(&self.name, number.max(1), line, offset, self.with_guess(message))
    }

    /// An error of the JSON parser.
    pub fn json_error(&self, error: &serde_json::Error) -> Error {
        let full = error.to_string();
        let message = full.rsplit_once(" at line ").map_or(&*full, |(message, _)| message);
        let message =
            if error.is_eof() { "the file is cut off".into() } else { crate::names::with_suggestion(message) };
        let line = self.body.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
        Error::in_line(
            &self.name,
            error.line().max(1),
            line,
            error.column().saturating_sub(1),
            self.with_guess(message),
        )
    }
}

/// Finite numbers separated by white space, or the first word that is not one.
pub(crate) fn numbers(text: &str) -> Result<Vec<f64>, &str> {
    text.split_whitespace()
        .map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or(word))
        .collect()
}
