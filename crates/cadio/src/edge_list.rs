//! Graphs as text: one edge to a line, as people and spreadsheets write them.

use std::borrow::Cow;
use std::collections::HashMap;

use pebble::{Color, Graph};

use crate::text::Text;
use crate::{Error, graph6};

/// Words that head a column of vertices, perhaps with a number or a letter after them.
const HEADINGS: [&str; 14] =
    ["source", "target", "from", "to", "src", "dst", "node", "vertex", "start", "end", "tail", "head", "body", "id"];

/// A graph with the names that its file gave the vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedGraph {
    /// The graph. Edges are in the file's order.
    pub graph: Graph,
    /// The name of each vertex: in numeric order if all are numbers, and else as they first appear.
    pub names: Vec<String>,
    /// What was assumed in reading it.
    pub warnings: Vec<String>,
}

/// The fields of a line, without its comment. A field in double quotes may hold anything, with `""` for a quote.
fn fields(line: &str) -> Option<Vec<Cow<'_, str>>> {
    let unquoted = line.trim().split('"').step_by(2).collect::<Vec<_>>().join("_");
    let content = unquoted.split('#').next().unwrap_or("").trim_end();
    // Where there is a stronger separator, names may hold spaces.
    let strong = [';', ',', '|', '\t'].into_iter().find(|&separator| content.contains(separator));
    let separates = |c: char| strong.map_or(c.is_whitespace(), |separator| c == separator);
    let (mut fields, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() && !rest.starts_with('#') {
        let end = if let Some(quoted) = rest.strip_prefix('"') {
            let mut open = true;
            let is_past_end = |c| {
                open ^= c == '"';
                !open && c != '"'
            };
            let length = quoted.find(is_past_end).unwrap_or(quoted.len());
            fields.push(quoted[..length].strip_suffix('"').filter(|_| !open)?.replace("\"\"", "\"").into());
            length + 1
        } else {
            let end = rest.find(|c| separates(c) || c == '#').unwrap_or(rest.len());
            fields.push(rest[..end].trim().into());
            end
        };
        let after = rest[end..].trim_start();
        rest = after.strip_prefix(separates).unwrap_or(after).trim_start();
    }
    while fields.last().is_some_and(|last: &Cow<'_, str>| last.is_empty()) {
        fields.pop();
    }
    // The colour may be set off by another separator than the vertices are.
    if let [_, last] = &mut fields[..]
        && let Cow::Borrowed(text) = *last
        && let Some((vertex, word)) = text.rsplit_once(' ').filter(|(_, word)| color(word).is_some())
    {
        *last = vertex.trim_end().into();
        fields.push(word.into());
    } else if let [Cow::Borrowed(pair), word] = &fields[..]
        && color(word).is_some()
        && let Some((u, v)) = pair.split_once(' ')
    {
        return Some(vec![u.into(), v.trim().into(), word.clone()]);
    }
    Some(fields)
}

fn color(word: &str) -> Option<Color> {
    [("red", Color::Red), ("black", Color::Black)]
        .into_iter()
        .find(|(name, _)| word.eq_ignore_ascii_case(name))
        .map(|(_, color)| color)
}

fn number(word: &str) -> Option<u64> {
    word.parse().ok().filter(|_| word == "0" || !word.starts_with(['0', '+']))
}

type Row<'a> = (&'a str, Vec<Cow<'a, str>>);

/// Whether the first row names the columns. `Err` where it could as well be an edge.
fn has_header(rows: &[Row<'_>]) -> Result<bool, ()> {
    let [(_, first), rest @ ..] = rows else { return Ok(false) };
    let vertices = || rest.iter().flat_map(|(_, row)| row.iter().take(2));
    let [a, b, third @ ..] = &first[..] else { return Ok(false) };
    let is_heading = |word: &str| {
        HEADINGS.iter().any(|heading| {
            word.to_lowercase().strip_prefix(heading).is_some_and(|tail| tail.trim_start_matches(['_', ' ']).len() <= 2)
        })
    };
    if number(a).or(number(b)).is_some() || third.first().is_some_and(|word| color(word).is_some()) {
        Ok(false)
    } else if third.first().is_some_and(|word| ["color", "colour", "kind", "type"].contains(&&*word.to_lowercase())) {
        Ok(true)
    } else if rest.is_empty() || vertices().any(|vertex| vertex == a || vertex == b) {
        Ok(false)
    } else if vertices().all(|vertex| number(vertex).is_some()) {
        Ok(true)
    } else if is_heading(a) && is_heading(b) {
        if vertices().any(|vertex| is_heading(vertex)) { Err(()) } else { Ok(true) }
    } else if a == "u" && b == "v" {
        Err(())
    } else {
        Ok(false)
    }
}

pub(crate) fn read(text: &Text<'_>) -> Result<NamedGraph, Error> {
    let mut warnings = Vec::from_iter(text.guess.clone());
    let mut lines = text.body.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    if let Some(first) = lines.next()
        && let Ok(graph) = graph6::parse(first)
    {
        let names = (0..graph.vertex_count()).map(|vertex| vertex.to_string()).collect();
        return match lines.next() {
            None => Ok(NamedGraph { graph, names, warnings }),
            Some(second) => Err(text
                .error_on(second, "the file holds more than one graph6 line; `bodycad census` reads a stream of them")),
        };
    }
    let mut rows = Vec::new();
    for line in text.body.lines().filter(|line| !line.starts_with("sep=")) {
        let row = fields(line).ok_or_else(|| text.error_on(line, "a quote is not closed"))?;
        rows.extend((!row.is_empty()).then_some((line, row)));
    }
    let ambiguous = "this line could be a header or an edge; put `#` before a header, or `black` after an edge";
    let header = has_header(&rows).map_err(|()| text.error_on(rows[0].0, ambiguous))?;
    warnings.extend(header.then(|| format!("the first row, `{}`, was taken for a header", rows[0].0.trim())));
    let (mut names, mut numbers, mut edges) = (Vec::<&str>::new(), HashMap::new(), Vec::new());
    for (line, row) in &rows[usize::from(header)..] {
        let edge = match &row[..] {
            [u, v] => Some((u, v, Color::Black)),
            [u, v, word] => color(word).map(|color| (u, v, color)),
            _ => None,
        };
        let malformed = || text.error_on(line, "expected an edge: two vertices, and then `red`, `black` or nothing");
        let (u, v, color) = edge.filter(|(u, v, _)| !u.is_empty() && !v.is_empty()).ok_or_else(malformed)?;
        let [u, v] = [u, v].map(|name| {
            *numbers.entry(&**name).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            })
        });
        edges.push((u, v, color));
    }
    if edges.is_empty() {
        return Err(text.error("the file holds no edge"));
    }
    let mut order: Vec<usize> = (0..names.len()).collect();
    if names.iter().all(|name| number(name).is_some()) {
        order.sort_by_cached_key(|&vertex| number(names[vertex]));
    }
    let mut place = vec![0; names.len()];
    order.iter().enumerate().for_each(|(new, &old)| place[old] = new);
    let mut graph = Graph::new(names.len());
    graph.extend(edges.into_iter().map(|(u, v, color)| (place[u], place[v], color)));
    Ok(NamedGraph { graph, names: order.into_iter().map(|vertex| names[vertex].into()).collect(), warnings })
}
