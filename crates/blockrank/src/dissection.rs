//! Nested dissection, which suits grids and sheets: a set of blocks is cut in two, and the cut is eliminated last.
//!
//! The blocks at one distance from any other part the nearer ones from the farther. So the distances from a few landmarks
//! serve as coordinates, and each set is cut across the one that gives the shortest cut.
//!
//! The blocks of a transpose are runs of rows, and those that cross any level of any coordinate make a cut. There the
//! coordinates are differences of two distances, since a grid has fewer rows along its lines than along its diagonals.

use crate::Scalar;
use crate::levels::{UNREACHED, distances, farthest};
use crate::lists::Lists;
use crate::transpose::Transpose;

const AXES: usize = 6;
/// The landmarks whose distances are subtracted, for each axis of a transpose.
const PAIRS_OF_LANDMARKS: [[usize; 2]; AXES] = [[0, 1], [2, 3], [0, 2], [0, 3], [1, 2], [1, 3]];
const PAIRED_LANDMARKS: usize = 4;
/// A set of fewer blocks cannot be cut.
const SMALL_SET: usize = 3;
/// Each side of a cut has at least one in this many of the set's blocks.
const LEAST_SIDE: usize = 8;
/// The halves of a larger set go to different threads.
const PARALLEL_FROM: usize = 2000;

/// For each landmark, the distance of each block. They come in twos: the block that is farthest from all landmarks so
/// far, and the one that is farthest from that.
fn distances_from_landmarks(neighbours: &Lists, landmarks: usize) -> Vec<Vec<u32>> {
    let count = neighbours.len();
    let from_first = distances(neighbours, 0);
    let mut all: Vec<Vec<u32>> = Vec::with_capacity(landmarks);

    for number in 0..landmarks {
        let latest = all.last().unwrap_or(&from_first);
        let to_nearest = |block: usize| all.iter().map(|from| from[block]).fold(UNREACHED, u32::min);
        let opens_two = number > 0 && number % 2 == 0;
        let landmark = if opens_two { farthest(count, to_nearest) } else { farthest(count, |block| latest[block]) };

        all.push(distances(neighbours, landmark));
    }
    all
}

/// The levels of one coordinate that a block lies on. With none, it lies between `start` and the level before.
#[derive(Clone, Copy, Default)]
struct Span {
    start: i32,
    end: i32,
}

/// A block, with its place along each axis.
#[derive(Clone, Copy)]
struct Placed {
    block: u32,
    spans: [Span; AXES],
}

/// The blocks of a set that lie on one level of one coordinate.
#[derive(Clone, Copy)]
struct Cut {
    axis: usize,
    level: i32,
    length: usize,
    /// Its blocks for each pair that it parts. Lower is better.
    cost: f64,
}

/// How many spans start at a level, and how many end there.
#[derive(Clone, Copy, Default)]
struct Tally {
    starts: usize,
    ends: usize,
}

/// The best cut across one axis. `tallies` is scratch space.
fn best_cut_across(set: &[Placed], axis: usize, tallies: &mut Vec<Tally>) -> Option<Cut> {
    let spans = || set.iter().map(|placed| placed.spans[axis]);
    let lowest = spans().map(|span| span.start).min()?;
    let highest = spans().map(|span| span.end).max()?;

    // A set that is scattered over many levels would cost more to count than it is worth.
    let levels = (highest - lowest) as usize;
    if levels > 4 * set.len() + 1 {
        return None;
    }

    tallies.clear();
    tallies.resize(levels + 1, Tally::default());
    for span in spans() {
        tallies[(span.start - lowest) as usize].starts += 1;
        tallies[(span.end - lowest) as usize].ends += 1;
    }

    let mut best: Option<Cut> = None;
    let mut below = 0;
    let mut above = set.len();
    for (level, tally) in (lowest..).zip(tallies.iter()) {
        below += tally.ends;
        above -= tally.starts;

        let length = set.len() - below - above;
        let cost = length as f64 / (below as f64 * above as f64);
        if LEAST_SIDE * below.min(above) >= set.len() && best.is_none_or(|best| cost < best.cost) {
            best = Some(Cut { axis, level, length, cost });
        }
    }
    best
}

fn best_cut(set: &[Placed], tallies: &mut Vec<Tally>) -> Option<Cut> {
    let cuts = (0..AXES).filter_map(|axis| best_cut_across(set, axis, tallies));
    cuts.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// Moves the blocks that pass a test to the front, and tells how many they are.
fn bring_forward(set: &mut [Placed], passes: impl Fn(&Placed) -> bool) -> usize {
    let mut passed = 0;
    for place in 0..set.len() {
        if passes(&set[place]) {
            set.swap(passed, place);
            passed += 1;
        }
    }
    passed
}

fn dissect(set: &mut [Placed], tallies: &mut Vec<Tally>) {
    if set.len() < SMALL_SET {
        return;
    }
    let Some(Cut { axis, level, .. }) = best_cut(set, tallies) else { return };

    let is_large = set.len() >= PARALLEL_FROM;
    let is_below = |placed: &Placed| placed.spans[axis].end <= level;
    let uncut = bring_forward(set, |placed| is_below(placed) || placed.spans[axis].start > level);
    let below = bring_forward(&mut set[..uncut], is_below);
    let (nearer, farther) = set[..uncut].split_at_mut(below);

    if is_large {
        rayon::join(|| dissect(nearer, tallies), || dissect(farther, &mut Vec::new()));
    } else {
        dissect(nearer, tallies);
        dissect(farther, tallies);
    }
}

/// So many blocks in order, given the span of each along each axis. `None` if the first cut is longer than `longest`.
fn order_by_spans(count: usize, longest: usize, span: impl Fn(usize, usize) -> Span) -> Option<Vec<u32>> {
    let placed = |block: usize| Placed { block: block as u32, spans: std::array::from_fn(|axis| span(block, axis)) };
    let mut set: Vec<_> = (0..count).map(placed).collect();

    let mut tallies = Vec::new();
    if best_cut(&set, &mut tallies).map_or(count, |cut| cut.length) > longest {
        return None;
    }

    dissect(&mut set, &mut tallies);
    Some(set.iter().map(|placed| placed.block).collect())
}

/// The blocks in the order of a nested dissection, given the `neighbours` of each.
pub(crate) fn dissection_order(neighbours: &Lists, longest_cut: usize) -> Option<Vec<u32>> {
    let distances = distances_from_landmarks(neighbours, AXES);

    order_by_spans(neighbours.len(), longest_cut, |block, axis| {
        let level = distances[axis][block] as i32;
        Span { start: level, end: level + 1 }
    })
}

/// The same for the runs of rows that are the blocks of a transpose.
pub(crate) fn dissection_order_of_runs<T: Scalar>(
    neighbours: &Lists,
    transpose: &Transpose<'_, T>,
    longest_cut: usize,
) -> Option<Vec<u32>> {
    let distances = distances_from_landmarks(neighbours, PAIRED_LANDMARKS);

    order_by_spans(transpose.run_count(), longest_cut, |run, axis| {
        let [first, second] = PAIRS_OF_LANDMARKS[axis].map(|landmark| &distances[landmark]);
        let coordinate = |&block: &u32| first[block as usize] as i32 - second[block as usize] as i32;
        let coordinates = || transpose.ends(run).iter().map(coordinate);

        Span { start: coordinates().min().unwrap_or(0), end: coordinates().max().unwrap_or(0) }
    })
}
