//! graph6 and sparse6, as nauty writes them: one graph to a line.

use std::io::{BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use pebble::{Color, Graph};

use crate::{Error, limits};

/// Six bits to a character, most significant first.
struct Bits<'a> {
    bytes: &'a [u8],
    used: u64,
}

impl Bits<'_> {
    fn take(&mut self, count: u32) -> Option<u64> {
        (0..count).try_fold(0, |value, _| {
            let bit = (self.bytes.get((self.used / 6) as usize)? - 63) >> (5 - self.used % 6) & 1;
            self.used += 1;
            Some(value << 1 | u64::from(bit))
        })
    }
}

fn without_header(line: &str) -> &str {
    line.trim().trim_start_matches(">>graph6<<").trim_start_matches(">>sparse6<<")
}

pub(crate) fn parse(line: &str) -> Result<Graph, String> {
    let line = without_header(line);
    let (sparse, bytes) = line.strip_prefix(':').map_or((false, line.as_bytes()), |rest| (true, rest.as_bytes()));
    if line.starts_with(['&', ';']) || line.starts_with(">>digraph6") {
        return Err(
            "digraph6 and incremental sparse6 are not supported; convert the stream with `nauty-copyg -g`".into()
        );
    } else if !bytes.iter().all(|byte| (63..=126).contains(byte)) {
        return Err("this is not graph6 or sparse6, which use only the characters from `?` to `~`".into());
    }
    let (skipped, width) = match bytes {
        [126, 126, ..] => (12, 36),
        [126, ..] => (6, 18),
        _ => (0, 6),
    };
    let mut bits = Bits { bytes, used: skipped };
    let n = bits.take(width).ok_or("the line is cut off")?;
    if n > limits::VERTICES {
        return Err(format!("the graph has {n} vertices, and the limit is {}", limits::VERTICES));
    }
    let mut graph = Graph::new(n as usize);
    if sparse {
        let (width, mut vertex) = (u64::BITS - n.saturating_sub(1).leading_zeros(), 0);
        while let Some((step, other)) = bits.take(1).zip(bits.take(width)) {
            vertex += step;
            if other > vertex {
                vertex = other;
            } else if vertex < n {
                graph.add_edge(other as usize, vertex as usize, Color::Black);
            }
        }
        return Ok(graph);
    }
    let needed = bits.used / 6 + (n * n.saturating_sub(1) / 2).div_ceil(6);
    if needed != bytes.len() as u64 {
        return Err(format!("a graph6 line for {n} vertices has {needed} characters, and this has {}", bytes.len()));
    }
    let pairs = (0..n as usize).flat_map(|v| (0..v).map(move |u| (u, v, Color::Black)));
    graph.extend(pairs.filter(|_| bits.take(1) == Some(1)));
    Ok(graph)
}

/// A line of a [`GraphStream`], not yet parsed, so that parsing can be shared among threads.
#[derive(Clone, Debug)]
pub struct GraphLine {
    file: std::sync::Arc<str>,
    number: usize,
    text: String,
}

impl GraphLine {
    /// The line as it was read, without a header or white space.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The graph.
    ///
    /// # Errors
    /// If the line is not graph6 or sparse6.
    pub fn parse(&self) -> Result<Graph, Error> {
        parse(&self.text).map_err(|message| Error::in_line(&self.file, self.number, &self.text, 0, message))
    }
}

/// The graphs of a graph6 or sparse6 stream, read in constant memory.
pub struct GraphStream<'a> {
    file: std::sync::Arc<str>,
    reader: Option<Box<dyn BufRead + Send + 'a>>,
    number: usize,
    line: Vec<u8>,
}

impl std::fmt::Debug for GraphStream<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GraphStream").field("file", &self.file).field("number", &self.number).finish_non_exhaustive()
    }
}

impl<'a> GraphStream<'a> {
    /// Reads from `reader`. `name` is for errors.
    pub fn new(name: &str, reader: impl Read + Send + 'a) -> Self {
        let mut reader = BufReader::new(reader);
        let marked = reader.fill_buf().ok().and_then(|head| crate::text::marked_encoding(head).ok()?);
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(marked.map(|(encoding, _)| encoding))
            .strip_bom(true)
            .build(reader);
        Self { file: name.into(), reader: Some(Box::new(BufReader::new(decoded))), number: 0, line: Vec::new() }
    }
}

impl Iterator for GraphStream<'_> {
    type Item = Result<GraphLine, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.line.clear();
            self.number += 1;
            let message = match self.reader.as_mut()?.take(limits::FOREIGN_FILE).read_until(b'\n', &mut self.line) {
                Ok(0) => return None,
                Ok(length) if length as u64 == limits::FOREIGN_FILE => {
                    format!("line {}: {}", self.number, limits::too_large(limits::FOREIGN_FILE))
                }
                Ok(_) => match without_header(&String::from_utf8_lossy(&self.line)) {
                    text if text.is_empty() || text.starts_with('#') => continue,
                    text => {
                        return Some(Ok(GraphLine { file: self.file.clone(), number: self.number, text: text.into() }));
                    }
                },
                Err(error) => format!("cannot be read: {error}"),
            };
            self.reader = None;
            return Some(Err(Error::new(&self.file, message)));
        }
    }
}
