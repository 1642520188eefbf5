//! A random configuration, modulo a prime, that has a system's incidences, parallelisms and right angles.
//!
//! Flats are placed one at a time, each at random among the positions that the earlier ones leave it.

use std::collections::HashSet;

use blockrank::{BlockMatrix, Fp, Options};
use fastrand::Rng;
use nalgebra::Vector3;

use crate::ObjectKind::{Line, Plane, Point};
use crate::{Context, Dimension};

/// The orders of construction that are tried.
const ATTEMPTS: u64 = 24;

pub(crate) type Vector = Vector3<Fp>;

/// A point of a flat, and its direction or normal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub point: Vector,
    pub axis: Vector,
}

/// Random numbers and vectors, in the plane or in space.
pub(crate) struct Dice {
    pub rng: Rng,
    pub dimension: Dimension,
}

impl Dice {
    fn number(&mut self) -> Fp {
        Fp::from(self.rng.u64(..))
    }

    pub fn vector(&mut self) -> Vector {
        Vector::new(self.number(), self.number(), self.dimension.pick(Fp::from(0), Fp::from(1)) * self.number())
    }

    /// Vectors that span the directions across `axis`.
    pub fn across(&mut self, axis: &Vector) -> Vec<Vector> {
        let up = Vector::new(Fp::from(0), Fp::from(0), Fp::from(1));
        self.dimension
            .pick(vec![up], vec![self.vector(), self.vector()])
            .iter()
            .map(|other| axis.cross(other))
            .collect()
    }

    /// A random `x` with `normal · x = offset` for each condition, if there is one.
    fn solve(&mut self, conditions: &[(Vector, Fp)]) -> Option<Vector> {
        let width = self.dimension.pick(2, 3);
        let mut matrix = BlockMatrix::new([width]);
        conditions.iter().for_each(|(normal, _)| matrix.push_row([(0, &normal.as_slice()[..width])]));
        let elimination = matrix.eliminate(&Options::default()).ok()?;
        let solution = elimination.solve(&conditions.iter().map(|condition| condition.1).collect::<Vec<_>>());
        let free = elimination.null_vector(|_| self.number());
        let x = Vector::from_fn(|i, _| if i < width { solution.x[i] + free[i] } else { Fp::from(0) });
        solution.mismatch.iter().all(|&error| error == Fp::from(0)).then_some(x)
    }
}

struct Builder<'a> {
    context: &'a Context<'a>,
    /// For each flat, those that it lies on and those that lie on it.
    touching: &'a [Vec<usize>],
    dice: Dice,
    points: Vec<Option<Vector>>,
    axes: Vec<Option<Vector>>,
}

impl Builder<'_> {
    /// The normals of the hyperplanes that cut a flat out of space.
    fn normals(&mut self, flat: usize) -> Vec<Vector> {
        let axis = self.axes[self.context.axis[flat]].unwrap_or_default();
        if self.context.kinds[flat] == Plane { vec![axis] } else { self.dice.across(&axis) }
    }

    fn place(&mut self, flat: usize) -> Option<()> {
        let context = self.context;
        let (kind, class) = (context.kinds[flat], context.axis[flat]);
        let placed: Vec<_> =
            self.touching[flat].iter().filter_map(|&other| Some((other, self.points[other]?))).collect();
        if kind != Point && self.axes[class].is_none() {
            let mut normals: Vec<_> = context.across[class].iter().filter_map(|&other| self.axes[other]).collect();
            let held: Vec<_> =
                placed.iter().filter(|(other, _)| context.kinds[*other] < kind).map(|(_, point)| point).collect();
            for chord in held.windows(2).map(|pair| pair[1] - pair[0]) {
                normals.extend(if kind == Line { self.dice.across(&chord) } else { vec![chord] });
            }
            let conditions: Vec<_> = normals.into_iter().map(|normal| (normal, Fp::from(0))).collect();
            self.axes[class] = Some(self.dice.solve(&conditions).filter(|axis| *axis != Vector::zeros())?);
        }
        let mut conditions = Vec::new();
        for (other, point) in placed {
            let larger = if context.kinds[other] > kind { other } else { flat };
            conditions.extend(self.normals(larger).into_iter().map(|normal| (normal, normal.dot(&point))));
        }
        self.points[flat] = Some(self.dice.solve(&conditions)?);
        Some(())
    }

    /// The places of the objects, unless flats or axes that should differ came out the same.
    fn finish(&self) -> Option<Vec<Place>> {
        let context = self.context;
        let scaled =
            |axis: Vector| axis * axis.iter().find(|&&x| x != Fp::from(0)).map_or(Fp::from(0), |x| x.inverse());
        let place = |flat: usize| Place {
            point: self.points[context.same[flat]].unwrap_or_default(),
            axis: scaled(self.axes[context.axis[flat]].unwrap_or_default()),
        };
        let (mut directions, mut flats) = (HashSet::new(), HashSet::new());
        let distinct_axes = self.axes.iter().flatten().all(|&axis| directions.insert(scaled(axis)));
        let distinct_flats = (0..self.points.len()).filter(|&flat| context.is_flat(flat)).all(|flat| {
            let Place { point, axis } = place(flat);
            let position = match context.kinds[flat] {
                Point => point,
                Line => point.cross(&axis),
                _ => axis * point.dot(&axis),
            };
            flats.insert((context.kinds[flat], axis, position))
        });
        (distinct_axes && distinct_flats).then(|| context.system.objects().map(|object| place(object.0)).collect())
    }

    /// An order in which few flats are asked for more than they can give: those with freedom to spare go last.
    fn order(&mut self, attempt: u64) -> Vec<usize> {
        let (context, dimension) = (self.context, self.dice.dimension);
        let mut rest: Vec<_> = (0..self.points.len()).filter(|&flat| context.is_flat(flat)).collect();
        self.dice.rng.shuffle(&mut rest);
        if attempt % 4 >= 2 {
            rest.sort_by_key(|&flat| (context.kinds[flat] as i8) * if attempt % 4 == 2 { 1 } else { -1 });
            return rest;
        }
        let (mut left, mut sharing) = (vec![true; self.points.len()], vec![0; self.points.len()]);
        rest.iter().for_each(|&flat| sharing[context.axis[flat]] += 1);
        let (mut order, mut excess) = (Vec::new(), 0);
        while !rest.is_empty() {
            let before = order.len();
            order.extend(rest.extract_if(.., |&mut flat| {
                let (kind, class) = (context.kinds[flat], context.axis[flat]);
                let rows =
                    |&other: &usize| if kind.max(context.kinds[other]) == Line { dimension.pick(1, 2) } else { 1 };
                let positional: usize = self.touching[flat].iter().filter(|&&other| left[other]).map(rows).sum();
                let angular = if sharing[class] > 1 {
                    dimension.pick(1, 2)
                } else {
                    context.across[class].iter().filter(|&&other| sharing[other] > 0).count()
                };
                let fits =
                    positional + angular <= kind.dof(dimension) + excess && angular <= dimension.pick(1, 2) + excess;
                if fits {
                    (left[flat], sharing[class], excess) = (false, sharing[class] - 1, 0);
                }
                fits
            }));
            excess += usize::from(order.len() == before);
        }
        order.reverse();
        order
    }
}

impl Context<'_> {
    /// A place for each object, if one of the orders tried leads to a configuration with no accidental coincidence.
    pub(crate) fn configuration(&self) -> Option<Vec<Place>> {
        if self.across.iter().enumerate().any(|(axis, others)| others.contains(&axis)) {
            return None;
        }
        let mut touching = self.on.clone();
        self.on
            .iter()
            .enumerate()
            .for_each(|(flat, holders)| holders.iter().for_each(|&holder| touching[holder].push(flat)));
        (0..ATTEMPTS).find_map(|attempt| {
            let dice = Dice { rng: Rng::with_seed(attempt), dimension: self.system.dimension() };
            let mut builder = Builder {
                context: self,
                touching: &touching,
                dice,
                points: vec![None; touching.len()],
                axes: vec![None; touching.len()],
            };
            builder.order(attempt).into_iter().try_for_each(|flat| builder.place(flat))?;
            builder.finish()
        })
    }
}
