use std::fmt;

/// The most characters of the offending line that are kept on either side of the place.
const CONTEXT: usize = 60;

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: String,
    position: Option<(usize, usize)>,
    excerpt: Option<(String, usize)>,
    message: String,
}

impl Error {
    pub(crate) fn new(file: &str, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { file: file.into(), position: None, excerpt: None, message: message.to_string() }))
    }

    /// An error in one line of a file, `offset` bytes into it.
    pub(crate) fn in_line(file: &str, number: usize, line: &str, offset: usize, message: impl fmt::Display) -> Self {
        let offset = (0..=offset.min(line.len())).rev().find(|&at| line.is_char_boundary(at)).unwrap_or(0);
        let column = line[..offset].chars().count();
        let excerpt = line.chars().skip(column.saturating_sub(CONTEXT)).take(2 * CONTEXT).collect::<String>();
        let mut error = Self::new(file, message);
        (error.0.position, error.0.excerpt) =
            (Some((number, column + 1)), Some((excerpt.trim_end().into(), column.min(CONTEXT))));
        error
    }

    /// The file's name. It may be one that the file asked for links to.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line and the column, counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position
    }

    /// The text around the place, and how many of its characters come before the place.
    pub fn excerpt(&self) -> Option<(&str, usize)> {
        self.0.excerpt.as_ref().map(|(text, before)| (text.as_str(), *before))
    }

    /// The cause. It quotes names as the file has them, control characters included.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.position {
            Some((line, column)) => write!(f, "{}:{line}:{column}: {}", self.0.file, self.0.message),
            None => write!(f, "{}: {}", self.0.file, self.0.message),
        }
    }
}

impl std::error::Error for Error {}
