//! The distances of blocks from one of them, and the order that they give a chain.

use crate::lists::Lists;

/// A chain has no more blocks at one distance from its end.
pub(crate) const WIDEST_CHAIN: usize = 3;

pub(crate) const UNREACHED: u32 = u32::MAX;

/// The steps from `start` to each block. Those that it does not reach follow on, piece by piece.
pub(crate) fn distances(neighbours: &Lists, start: u32) -> Vec<u32> {
    let mut distances = vec![UNREACHED; neighbours.len()];
    let mut queue: Vec<u32> = Vec::with_capacity(neighbours.len());
    let mut next = 0;

    for source in std::iter::once(start).chain(0..neighbours.len() as u32) {
        if distances[source as usize] != UNREACHED {
            continue;
        }
        distances[source as usize] = queue.last().map_or(0, |&last| distances[last as usize] + 2);
        queue.push(source);

        while let Some(&block) = queue.get(next) {
            next += 1;
            for &other in neighbours.get(block as usize) {
                if distances[other as usize] == UNREACHED {
                    distances[other as usize] = distances[block as usize] + 1;
                    queue.push(other);
                }
            }
        }
    }
    distances
}

pub(crate) fn farthest(count: usize, distance: impl Fn(usize) -> u32) -> u32 {
    (0..count).max_by_key(|&block| distance(block)).expect("there is a block") as u32
}

/// If the blocks form a chain, the order that works from both ends to the middle. That keeps two threads busy.
pub(crate) fn chain_order(neighbours: &Lists) -> Option<Vec<u32>> {
    let count = neighbours.len();
    let from_first = distances(neighbours, 0);
    let end = farthest(count, |block| from_first[block]);
    if 2 * WIDEST_CHAIN * (from_first[end as usize] as usize + 1) < count {
        return None;
    }

    let from_end = distances(neighbours, end);
    let length = from_end.iter().max()? + 1;
    let levels = Lists::grouped(length as usize, from_end.iter().copied().zip(0..));
    if (0..levels.len()).any(|level| levels.get(level).len() > WIDEST_CHAIN) {
        return None;
    }

    let middle = levels.len() / 2;
    let inward = (0..middle).chain((middle..levels.len()).rev());
    Some(inward.flat_map(|level| levels.get(level)).copied().collect())
}
