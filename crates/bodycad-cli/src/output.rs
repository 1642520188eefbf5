//! All that leaves the program. Users' names pass through here, and never reach a terminal as control characters.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::Style;
use anyhow::{Context, bail};
use serde::Serialize;

use crate::input::is_standard;

const WIDTH: usize = 116;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Analysed = 0,
    Denied = 1,
    BadInput = 2,
}

/// Control characters, and those that reorder text on a screen.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Text with its control characters spelt out.
pub fn clean(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() })
        .collect::<String>()
        .into()
}

/// Lines for a terminal.
#[derive(Debug, Default)]
pub struct Lines(String);

impl Lines {
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.0.push_str(&clean(text.as_ref()));
        self.0.push('\n');
    }

    fn wrapped(text: &str, first: &str, rest: &str) -> String {
        let options = textwrap::Options::new(WIDTH).initial_indent(first).subsequent_indent(rest);
        textwrap::fill(&clean(text), options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation))
    }

    /// A wrapped line after a blank one, with its label in a style.
    pub fn heading(&mut self, style: Style, label: &str, text: &str) {
        let wrapped = Self::wrapped(&format!("{label}: {text}"), "", "    ");
        self.0.push_str(&format!("\n{style}{label}:{style:#}{}\n", &wrapped[label.len() + 1..]));
    }

    pub fn detail(&mut self, text: impl AsRef<str>) {
        self.0.push_str(&(Self::wrapped(text.as_ref(), "  ", "    ") + "\n"));
    }

    pub fn warnings(&mut self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.line(format!("warning: {warning}")));
    }

    /// Colour is kept on a terminal only, and not under `NO_COLOR`.
    pub fn print(&self) -> anyhow::Result<Status> {
        anstream::stdout().write_all(self.0.as_bytes())?;
        Ok(Status::Analysed)
    }

    pub fn print_to_stderr(&self) {
        _ = anstream::stderr().write_all(self.0.as_bytes());
    }
}

/// JSON escapes C0 controls by itself. This also escapes the others that a terminal acts on.
struct SafeJson;

impl serde_json::ser::Formatter for SafeJson {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()> {
        if !fragment.contains(is_unsafe) {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|c| {
            if is_unsafe(c) { write!(writer, "\\u{:04x}", u32::from(c)) } else { write!(writer, "{c}") }
        })
    }
}

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<Status> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush())?;
    Ok(Status::Analysed)
}

/// One line of JSON.
pub fn print_json(value: &impl Serialize) -> anyhow::Result<Status> {
    to_stdout(|out| {
        let mut buffered = BufWriter::new(out);
        value.serialize(&mut serde_json::Serializer::with_formatter(&mut buffered, SafeJson))?;
        writeln!(buffered).and_then(|()| buffered.flush())
    })
}

/// Writes a file whole or not at all, and never over the input. `-` is standard output.
pub fn to_file(
    path: &Path,
    input: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<Status> {
    if is_standard(path) {
        return to_stdout(write);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    if input.is_some_and(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        bail!("{}: this is the input, which is never modified; choose another name", path.display());
    }
    let save = || {
        // A device or a pipe must be written to, and not replaced.
        if target.exists() && !target.is_file() {
            return write(&mut std::fs::OpenOptions::new().write(true).open(&target)?);
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut draft = BufWriter::new(
            tempfile::Builder::new().prefix(".bodycad").make_in(folder, |draft| std::fs::File::create_new(draft))?,
        );
        write(&mut draft)?;
        draft.into_inner()?.persist(&target).map(|_| ()).map_err(|error| error.error)
    };
    save().with_context(|| format!("{}: cannot be written", path.display()))?;
    Ok(Status::Analysed)
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// Reports an error on standard error. A closed pipe is none: its reader has all that it wants.
pub fn complain(error: &anyhow::Error) -> Status {
    if is_closed_pipe(error) {
        return Status::Analysed;
    }
    let message = clean(&format!("{error:#}")).into_owned();
    let place = error.downcast_ref::<bodycad::cadio::Error>().and_then(|error| error.position().zip(error.excerpt()));
    let (mut group, line) = (
        Group::with_title(Level::ERROR.primary_title(message)),
        place.map(|(_, (text, _))| text.replace(is_unsafe, " ")),
    );
    if let Some((((number, _), (_, before)), line)) = place.zip(line.as_deref()).filter(|(_, line)| !line.is_empty()) {
        let start = line.char_indices().nth(before).map_or(line.len(), |(offset, _)| offset);
        group = group
            .element(Snippet::source(line).line_start(number).annotation(AnnotationKind::Primary.span(start..start)));
    }
    _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(&[group]));
    Status::BadInput
}
