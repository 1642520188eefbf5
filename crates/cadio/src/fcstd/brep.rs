//! As much of OpenCASCADE's text BREP as tells what `Face3` or `Edge7` is.

use std::collections::HashSet;
use std::str::SplitAsciiWhitespace;

use crate::limits;

/// The longest location, in elementary steps.
const LONGEST_WORD: usize = 256;

/// The types of element, in the order in which FreeCAD puts the two ends of a distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    Plane,
    Cylinder,
    Cone,
    Torus,
    Sphere,
    OtherFace,
    Line,
    Circle,
    OtherEdge,
    Vertex,
}

/// A type, with the radius of a cylinder, sphere or circle.
pub(super) type Geometry = (Type, f64);

/// The faces and the edges of a shape, in the order of their numbers.
#[derive(Debug, Default)]
pub(super) struct Shape {
    pub faces: Vec<Geometry>,
    pub edges: Vec<Geometry>,
}

/// A location as a product of elementary ones, each a signed symbol.
type Word = Vec<i64>;

fn append(word: &mut Word, symbols: impl IntoIterator<Item = i64>) -> Option<()> {
    for symbol in symbols {
        if word.pop_if(|last| *last == -symbol).is_none() {
            word.push(symbol);
        }
    }
    (word.len() <= LONGEST_WORD).then_some(())
}

struct Tokens<'a>(SplitAsciiWhitespace<'a>);

impl Tokens<'_> {
    fn next<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.0.next()?.parse().ok()
    }

    /// A count, which is small enough for products of three not to overflow.
    fn count(&mut self) -> Option<u128> {
        self.next::<u32>().map(u128::from)
    }

    fn skip(&mut self, count: u128) -> Option<()> {
        (0..count).try_for_each(|_| self.0.next().map(|_| ()))
    }

    fn round(&mut self, kind: Type) -> Option<Geometry> {
        self.skip(12)?;
        Some((kind, self.next().filter(|radius: &f64| radius.is_finite())?))
    }

    fn curve(&mut self) -> Option<Geometry> {
        let mut offset = false;
        let geometry = loop {
            let other = match self.count()? {
                1 => break self.skip(6).map(|()| (Type::Line, 0.0))?,
                2 => break self.round(Type::Circle)?,
                3 | 5 => 14,
                4 => 13,
                6 => (3 + self.count()?) * (self.count()? + 1),
                7 => (3 + self.count()?) * self.skip(2).and_then(|()| self.count())? + 2 * self.count()?,
                code @ (8 | 9) => {
                    offset |= code == 9;
                    self.skip(if code == 8 { 2 } else { 4 })?;
                    continue;
                }
                _ => return None,
            };
            break self.skip(other).map(|()| (Type::OtherEdge, 0.0))?;
        };
        Some(if offset { (Type::OtherEdge, 0.0) } else { geometry })
    }

    fn surface(&mut self) -> Option<Geometry> {
        let mut offset = false;
        let geometry = loop {
            let (kind, numbers) = match self.count()? {
                1 => (Type::Plane, 12),
                2 => break self.round(Type::Cylinder)?,
                3 => (Type::Cone, 14),
                4 => break self.round(Type::Sphere)?,
                5 => (Type::Torus, 14),
                code @ (6 | 7) => self
                    .skip(if code == 6 { 3 } else { 6 })
                    .and_then(|()| self.curve())
                    .map(|_| (Type::OtherFace, 0))?,
                8 => (
                    Type::OtherFace,
                    (3 + self.count()?.max(self.count()?)) * (self.count()? + 1) * (self.count()? + 1),
                ),
                9 => {
                    let width = 3 + self.count()?.max(self.count()?);
                    self.skip(4)?;
                    (Type::OtherFace, width * self.count()? * self.count()? + 2 * (self.count()? + self.count()?))
                }
                code @ (10 | 11) => {
                    offset |= code == 11;
                    self.skip(if code == 10 { 4 } else { 1 })?;
                    continue;
                }
                _ => return None,
            };
            break self.skip(numbers).map(|()| (kind, 0.0))?;
        };
        Some(if offset { (Type::OtherFace, 0.0) } else { geometry })
    }

    /// The next location, given the earlier ones.
    fn location(&mut self, earlier: &[Word]) -> Option<Word> {
        match self.count()? {
            1 => return self.skip(12).map(|()| vec![earlier.len() as i64 + 1]),
            2 => {}
            _ => return None,
        }
        let mut word = Word::new();
        while let Some(index) = self.next::<usize>()?.checked_sub(1) {
            let (base, power) = (
                earlier.get(index)?,
                self.next::<i16>().filter(|power| usize::from(power.unsigned_abs()) <= LONGEST_WORD)?,
            );
            let factor: Word = if power < 0 { base.iter().rev().map(|symbol| -symbol).collect() } else { base.clone() };
            let mut product = Word::new();
            (0..power.unsigned_abs()).try_for_each(|_| append(&mut product, factor.iter().copied()))?;
            append(&mut product, word)?;
            word = product;
        }
        Some(word)
    }
}

/// The text after a table's heading, and the number of its records.
fn heading<'a>(text: &'a str, name: &str) -> Option<(&'a str, usize)> {
    let (count, rest) = text.split_once(&format!("\n{name} "))?.1.split_once('\n')?;
    Some((rest, count.trim().parse().ok()?))
}

fn table<T>(text: &str, name: &str, mut record: impl FnMut(&mut Tokens<'_>, &[T]) -> Option<T>) -> Option<Vec<T>> {
    let (rest, count) = heading(text, name)?;
    let (mut tokens, mut records) = (Tokens(rest.split_ascii_whitespace()), Vec::new());
    for _ in 0..count {
        records.push(record(&mut tokens, &records)?);
    }
    Some(records)
}

/// A face's or an edge's geometry, and the children, each as its record's index and its location's number.
struct Record {
    geometry: Option<Geometry>,
    children: Vec<(usize, usize)>,
}

/// Pairs such as `+52 3`, whose first number counts records from the end. A child is written before its parent.
fn children<'a>(mut tokens: impl Iterator<Item = &'a str>, count: usize, before: usize) -> Option<Vec<(usize, usize)>> {
    let mut children = Vec::new();
    while let Some(token) = tokens.next() {
        let index = count.checked_sub(token.get(1..)?.parse().ok()?).filter(|&index| index < before)?;
        children.push((index, tokens.next()?.parse().ok()?));
    }
    Some(children)
}

fn record(text: &str, (index, count): (usize, usize), curves: &[Geometry], surfaces: &[Geometry]) -> Option<Record> {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let flags =
        lines.iter().rposition(|line| line.len() == 7 && line.bytes().all(|byte| matches!(byte, b'0' | b'1')))?;
    let entry = |table: &[Geometry], number: &str| table.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied();
    let geometry = match lines[0] {
        "Fa" => Some(entry(surfaces, lines.get(1)?.split_ascii_whitespace().nth(2)?).unwrap_or((Type::OtherFace, 0.0))),
        "Ed" => match lines
            .get(2..flags)?
            .iter()
            .map(|line| line.split_ascii_whitespace().collect::<Vec<_>>())
            .find(|words| words.len() == 5 && words[0] == "1")
        {
            Some(words) => Some(entry(curves, words[1])?),
            None => Some((Type::OtherEdge, 0.0)),
        },
        _ => None,
    };
    Some(Record {
        geometry,
        children: children(lines[flags + 1..].iter().flat_map(|line| line.split_ascii_whitespace()), count, index)?,
    })
}

/// Reads a shape, or gives `None` if the text is damaged.
pub(super) fn parse(text: &str) -> Option<Shape> {
    let locations = table(text, "Locations", |tokens, earlier| tokens.location(earlier))?;
    let (curves, surfaces) =
        (table(text, "Curves", |tokens, _| tokens.curve())?, table(text, "Surfaces", |tokens, _| tokens.surface())?);
    let (rest, count) = heading(text, "TShapes")?;
    let mut texts = rest.split('*');
    let records = (0..count)
        .map(|index| record(texts.next()?, (index, count), &curves, &surfaces))
        .collect::<Option<Vec<_>>>()?;
    let root = children(texts.next()?.split_ascii_whitespace().take(2), count, count)?;
    let (mut shape, mut seen, mut steps) = (Shape::default(), HashSet::new(), 0);
    // Depth first: each level holds its children still to come, and their parent's location.
    let mut path = vec![(root.iter(), Word::new())];
    while let Some((rest, parent)) = path.last_mut() {
        let Some(&(index, location)) = rest.next() else {
            path.pop();
            continue;
        };
        let mut word = parent.clone();
        if let Some(location) = location.checked_sub(1) {
            append(&mut word, locations.get(location)?.iter().copied())?;
        }
        steps = Some(steps + 1 + word.len() as u64).filter(|&steps| steps <= 5 * limits::EXPANSION)?;
        if seen.insert((index, word.clone())) {
            match records[index].geometry {
                Some(face @ (kind, _)) if kind <= Type::OtherFace => shape.faces.push(face),
                edge => shape.edges.extend(edge),
            }
            path.push((records[index].children.iter(), word));
        }
    }
    Some(shape)
}
