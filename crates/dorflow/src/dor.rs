//! The degree of rigidity: a body's freedoms, less the motions that leave every object of a set in place.

use crate::ObjectKind::{Body, Line, Plane, Point};
use crate::{Context, Dimension, ObjectId};

impl Context<'_> {
    /// The dor of these objects in the whole system. It is 0 for none.
    ///
    /// # Panics
    /// If an id is of another system.
    pub fn dor(&self, objects: &[ObjectId]) -> usize {
        let Some(first) = objects.first() else { return 0 };
        let (dimension, first) = (self.system.dimension(), self.same[first.0]);
        let flats = || objects.iter().map(|object| self.same[object.0]);
        let hyperplane = dimension.pick(Line, Plane);
        if flats().all(|flat| {
            flat == first
                || (self.kinds[first] == hyperplane
                    && self.kinds[flat] == hyperplane
                    && self.axis[flat] == self.axis[first])
        }) {
            return self.kinds[first].dof(dimension);
        }
        if dimension == Dimension::Two || flats().any(|flat| self.kinds[flat] == Body) {
            return dimension.body_dof();
        }
        let [points, lines, planes] = [Point, Line, Plane].map(|kind| {
            let mut list: Vec<_> = flats()
                .filter(|&flat| self.kinds[flat] == kind)
                .map(|flat| if kind == Plane { self.axis[flat] } else { flat })
                .collect();
            list.sort_unstable();
            list.dedup();
            list
        });
        if (points.is_empty() && self.can_slide(&lines, &planes)) || self.can_spin(&points, &lines, &planes) {
            5
        } else {
            6
        }
    }

    /// Whether one direction runs along all the lines, and across all the normals.
    fn can_slide(&self, lines: &[usize], normals: &[usize]) -> bool {
        let serves = |&along: &usize| {
            lines.iter().all(|&line| self.axis[line] == self.axis[along])
                && normals.iter().all(|&normal| self.is_across(along, normal))
        };
        lines.first().map_or_else(|| normals.len() <= 2 || self.across[normals[0]].iter().any(serves), serves)
    }

    /// Whether one axis holds all the points and lines, and runs along all the normals.
    fn can_spin(&self, points: &[usize], lines: &[usize], normals: &[usize]) -> bool {
        let serves = |&line: &usize| {
            self.kinds[line] == Line
                && normals.iter().all(|&normal| normal == self.axis[line])
                && points.iter().all(|&point| self.on[point].binary_search(&line).is_ok())
        };
        match (lines, points) {
            ([line], _) => serves(line),
            ([], [first, ..]) => points.len() + normals.len() <= 2 || self.on[*first].iter().any(serves),
            _ => false,
        }
    }

    /// A few of the objects that have the dor of them all.
    pub(crate) fn dor_basis(&self, objects: &[ObjectId]) -> Vec<ObjectId> {
        let (mut basis, mut dor) = (Vec::new(), 0);
        for &object in objects {
            basis.push(object);
            match self.dor(&basis) {
                raised if raised > dor => dor = raised,
                _ => _ = basis.pop(),
            }
        }
        basis
    }
}
