//! The rank of the constraints at a random configuration, which sees the dependencies that no count does.

use blockrank::{BlockMatrix, Fp, Options};

use crate::ObjectKind::{Body, Line, Plane, Point};
use crate::configuration::{Dice, Place, Vector};
use crate::system::Axes;
use crate::{Constraint, Dimension, Kind, Mobility, Subsystem};

/// Why there is no witness.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoWitness {
    /// No order of construction that was tried works.
    #[error("no random configuration could be built that has the system's incidences, parallelisms and right angles")]
    NotConstructible,
    /// The other constraints force a distance or an angle to be zero.
    #[error("the other constraints leave no room for the {kind} between `{}` and `{}`", .between[0], .between[1])]
    #[non_exhaustive]
    Contradiction {
        /// The constraint's kind.
        kind: Kind,
        /// Its objects.
        between: [String; 2],
    },
}

/// A force, and its torque about the origin.
type Wrench = [Vector; 2];

/// A constraint's rows, given where its two elements are.
fn wrenches(constraint: &Constraint, places: [Place; 2], dice: &mut Dice) -> Vec<Wrench> {
    let larger = usize::from(constraint.elements[1] > constraint.elements[0]);
    let (Place { point: base, axis }, Place { point, axis: other }) = (places[larger], places[1 - larger]);
    let (zero, d, normal, planar) =
        (Vector::zeros(), point - base, axis.cross(&other), dice.dimension == Dimension::Two);
    let torques = match constraint.axes {
        Axes::Free => Vec::new(),
        Axes::Parallel => dice.across(&axis).iter().map(|across| across.cross(&axis)).collect(),
        Axes::Perpendicular | Axes::Angled => vec![normal],
    };
    let mut rows: Vec<_> = torques.into_iter().map(|torque| [zero, torque]).collect();
    let forces = match (constraint.kind, constraint.elements[larger]) {
        (Kind::Parallel | Kind::Perpendicular | Kind::Angle, _) => Vec::new(),
        (Kind::Coincident, Point) => (0..dice.dimension.pick(2, 3)).map(|_| dice.vector()).collect(),
        (Kind::Coincident, Line) => dice.across(&axis),
        (Kind::Coincident, _) => vec![axis],
        (_, Point) => vec![d],
        (_, Plane) => vec![axis * axis.dot(&d)],
        _ if planar || constraint.elements[1 - larger] == Point || normal == zero => vec![axis.cross(&d).cross(&axis)],
        _ => {
            let foot = point - other * (d.dot(&normal.cross(&axis)) / normal.dot(&normal));
            return vec![[normal, foot.cross(&normal)]];
        }
    };
    rows.extend(forces.into_iter().map(|force| [force, point.cross(&force)]));
    rows
}

/// A random element for a body to hold, which meets the constraint with the element at `other`.
fn held_element(constraint: &Constraint, other: Place, dice: &mut Dice) -> Place {
    let axis = match constraint.axes {
        Axes::Parallel => other.axis,
        Axes::Perpendicular => dice.across(&other.axis)[0],
        Axes::Free | Axes::Angled => dice.vector(),
    };
    Place { point: if constraint.kind == Kind::Coincident { other.point } else { dice.vector() }, axis }
}

fn columns([force, torque]: Wrench, dimension: Dimension) -> Vec<Fp> {
    dimension.pick(vec![force[0], force[1], torque[2]], force.iter().chain(&torque).copied().collect())
}

fn rank(matrix: &BlockMatrix<Fp>) -> usize {
    matrix.rank(&Options::default()).expect("there is no limit")
}

impl Subsystem<'_> {
    /// The freedoms and redundant rows at a random configuration of the whole system.
    ///
    /// The rank is exact modulo a 61-bit prime. It can only be too low, by a chance of about `n / 2⁶¹`.
    ///
    /// # Errors
    /// If no such configuration could be built. Nothing is guessed.
    pub fn witness(&self) -> Result<Mobility, NoWitness> {
        let (system, places) = (self.context.system, self.context.configuration().ok_or(NoWitness::NotConstructible)?);
        let dimension = system.dimension();
        let dice = &mut Dice { rng: fastrand::Rng::with_seed(u64::MAX), dimension };
        // Every row on a point is a force through it, so its velocity is all that it needs.
        let width = |object| if system.kind(object) == Point { system.dof(object) } else { dimension.body_dof() };
        let mut matrix = BlockMatrix::new(self.objects.iter().map(|&object| width(object)));
        for constraint in self.constraints().filter(|constraint| constraint.dof > 0) {
            let [a, b] = constraint.between;
            let mut ends = constraint.between.map(|end| {
                if system.kind(end) == Body {
                    Place { point: dice.vector(), axis: dice.vector() }
                } else {
                    places[end.0]
                }
            });
            if let Some(side) = constraint.between.iter().position(|&end| system.kind(end) == Body) {
                ends[side] = held_element(constraint, ends[1 - side], dice);
            }
            for wrench in wrenches(constraint, ends, dice) {
                if wrench == [Vector::zeros(); 2] {
                    return Err(NoWitness::Contradiction {
                        kind: constraint.kind,
                        between: [a, b].map(|end| system.name(end).into()),
                    });
                }
                let (on_a, on_b) = (columns(wrench, dimension), columns(wrench.map(|part| -part), dimension));
                matrix.push_row([(a, on_a), (b, on_b)].map(|(end, row)| {
                    (self.objects.partition_point(|&other| other < end), row[..width(end)].to_vec())
                }));
            }
        }
        // The dor is the rank of the constraints that would pin every object where it is.
        let mut pins = BlockMatrix::new([dimension.body_dof()]);
        for &object in &self.objects {
            let (kind, place) = (system.kind(object), places[object.0]);
            let rows = match Constraint::new(Kind::Coincident, [object; 2], [kind; 2], dimension)
                .filter(|_| kind != Body)
            {
                Some(pin) => wrenches(&pin, [place; 2], dice),
                None => (0..6).map(|_| [dice.vector(), dice.vector() + dice.vector().cross(&dice.vector())]).collect(),
            };
            rows.into_iter().for_each(|wrench| pins.push_row([(0, columns(wrench, dimension))]));
        }
        let (offered, rank, dor) =
            (self.objects.iter().map(|&object| system.dof(object)).sum::<usize>(), rank(&matrix), rank(&pins));
        Ok(Mobility { dof: offered - rank - dor, redundant: matrix.row_count() - rank })
    }
}
