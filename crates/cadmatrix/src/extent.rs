//! The size of an assembly's largest body, kept up to date under edits. It depends on no pose, origin or count of bodies.

use std::collections::BTreeMap;

use gcalg::Vector;

use crate::{BodyId, Constraint};

/// The box around the points at which constraints hold a body, and the longest distance that they ask for.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Reach {
    low: Vector,
    high: Vector,
    longest: f64,
}

const NOTHING: Reach = Reach {
    low: Vector::new(f64::MAX, f64::MAX, f64::MAX),
    high: Vector::new(f64::MIN, f64::MIN, f64::MIN),
    longest: 0.0,
};

impl Reach {
    /// The binary exponent of its size. Rounding to it means that few edits change the assembly's size.
    fn exponent(&self) -> Option<u16> {
        let size = if *self == NOTHING { 0.0 } else { (self.high - self.low).norm().max(self.longest) };
        size.is_normal().then_some((size.to_bits() >> 52) as u16)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Extents {
    bodies: Vec<Reach>,
    bodies_by_exponent: BTreeMap<u16, usize>,
}

impl Extents {
    pub fn add_body(&mut self) {
        self.bodies.push(NOTHING);
    }

    fn set(&mut self, body: BodyId, reach: Reach) {
        let (old, new) = (std::mem::replace(&mut self.bodies[body.index()], reach).exponent(), reach.exponent());
        if old != new {
            new.into_iter().for_each(|exponent| *self.bodies_by_exponent.entry(exponent).or_default() += 1);
            old.into_iter().for_each(|exponent| *self.bodies_by_exponent.entry(exponent).or_insert(1) -= 1);
        }
    }

    pub fn clear(&mut self, body: BodyId) {
        self.set(body, NOTHING);
    }

    pub fn include(&mut self, constraint: &Constraint) {
        let length = if constraint.form.target_is_length() { constraint.target.abs() } else { 0.0 };
        for (body, element) in constraint.anchors() {
            let Reach { low, high, longest } = self.bodies[body.index()];
            self.set(
                body,
                Reach { low: low.inf(&element.point), high: high.sup(&element.point), longest: longest.max(length) },
            );
        }
    }

    pub fn size(&self) -> f64 {
        let largest = self.bodies_by_exponent.iter().rev().find(|(_, count)| **count > 0);
        largest.map_or(0.0, |(&exponent, _)| f64::from_bits(u64::from(exponent) << 52))
    }
}
