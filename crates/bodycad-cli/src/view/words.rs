//! Numbers, lists and directions as a person writes them.

use std::fmt::Display;

use bodycad::report::Mismatch;

/// "1 row", "3 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn spelt(count: usize) -> String {
    ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
        .get(count)
        .map_or(count.to_string(), |&word| word.into())
}

/// At most `most` items with commas between them, and the number of the rest.
pub fn listed(items: impl ExactSizeIterator<Item = impl Display>, most: usize) -> String {
    // One more item takes no more room than saying that there is one.
    let (count, shown) = (items.len(), if items.len() <= most.saturating_add(1) { items.len() } else { most });
    let text = items.take(shown).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if shown < count { format!("{text} and {} more", count - shown) } else { text }
}

fn rounded(value: f64, digits: i32, largest: f64) -> String {
    if largest == 0.0 || !largest.is_finite() {
        return "0".into();
    } else if !(1e-4..1e12).contains(&largest) {
        return format!("{value:.*e}", digits as usize - 1);
    }
    let text = format!("{value:.*}", (digits - 1 - largest.log10().floor() as i32).max(0) as usize);
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.into() }
}

pub fn number(value: f64) -> String {
    rounded(value, 3, value.abs())
}

/// How positions and lengths are written for one assembly.
#[derive(Clone, Copy, Debug)]
pub struct Units<'a> {
    pub dimension: usize,
    pub unit: Option<&'a str>,
}

impl Units<'_> {
    pub fn length(&self, length: f64) -> String {
        self.unit.map_or(number(length), |unit| format!("{} {unit}", number(length)))
    }

    fn tuple(&self, coordinates: [f64; 3], digits: i32) -> String {
        let largest = coordinates.iter().fold(0.0, |largest, value| value.abs().max(largest));
        format!(
            "({})",
            coordinates[..self.dimension]
                .iter()
                .map(|&value| rounded(value, digits, largest))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    pub fn point(&self, point: [f64; 3]) -> String {
        self.tuple(point, 4)
    }

    /// "x", "y", "z", or the coordinates.
    pub fn direction(&self, direction: [f64; 3]) -> String {
        direction
            .iter()
            .position(|value| value.abs() > 1.0 - 1e-7)
            .map_or_else(|| self.tuple(direction, 3), |axis| ["x", "y", "z"][axis].into())
    }

    pub fn mismatch(&self, Mismatch { length, degrees, .. }: Mismatch) -> String {
        let parts: Vec<_> = length
            .map(|length| self.length(length))
            .into_iter()
            .chain(degrees.map(|degrees| format!("{}°", number(degrees))))
            .collect();
        parts.join(" and ")
    }
}
