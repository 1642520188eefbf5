//! Brings tangles up to date with one carrier, in a time that does not grow with them.

use super::carrier::Strand;
use crate::block::dependency::Tangle;

impl Tangle {
    /// Whether a strand is a part of it. Rounding could leave one only partly within.
    fn holds(&self, strand: &Strand) -> bool {
        let Self { members, redundant } = &strand.tangle;
        *redundant <= self.redundant && members.iter().all(|member| self.place_of(member.id).is_ok())
    }

    /// Takes out a part, but for the members that its successor has too.
    fn take_out(&mut self, part: &Self, successor: &Self) {
        for gone in part.members.iter().filter(|member| successor.place_of(member.id).is_err()) {
            let place = self.place_of(gone.id).expect("the tangle holds the part");
            self.members.remove(place);
        }
        self.redundant -= part.redundant;
    }

    fn put_in(&mut self, part: &Self) {
        for &member in &part.members {
            match self.place_of(member.id) {
                Ok(place) => self.members[place] = member,
                Err(place) => self.members.insert(place, member),
            }
        }
        self.redundant += part.redundant;
    }
}

/// The tangles, in order, once a carrier has other strands. `None` unless those tie the loads together as the old did.
pub(super) fn patched(mut tangles: Vec<Tangle>, old: &[Strand], new: &[Strand]) -> Option<Vec<Tangle>> {
    let is_loaded = |strand: &&Strand| !strand.loaded_by.is_empty();
    if old.iter().filter(is_loaded).count() != new.iter().filter(is_loaded).count() {
        return None;
    }

    // A member may pass from one strand to another, so all are looked up first, and all that leave go before any comes.
    let place_of = |strand| tangles.iter().position(|tangle| tangle.holds(strand));
    let places: Vec<usize> = old.iter().map(place_of).collect::<Option<_>>()?;

    let mut successors = Vec::new();
    for (strand, place) in old.iter().zip(places) {
        if is_loaded(&strand) {
            let successor = &new.iter().find(|other| other.loaded_by == strand.loaded_by)?.tangle;
            tangles[place].take_out(&strand.tangle, successor);
            successors.push((place, successor));
        } else {
            // A strand with no load is a tangle by itself.
            tangles[place].members.clear();
        }
    }
    for (place, successor) in successors {
        tangles[place].put_in(successor);
    }

    tangles.retain(|tangle| !tangle.members.is_empty());
    tangles.extend(new.iter().filter(|strand| !is_loaded(strand)).map(|strand| strand.tangle.clone()));

    tangles.sort_unstable_by_key(|tangle| tangle.members[0].id);
    Some(tangles)
}
