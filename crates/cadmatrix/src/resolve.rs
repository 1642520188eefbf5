//! From a constraint as asked for to its form and target. Whatever the pose decides is decided here, once.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use gcalg::{Isometry, Vector};
use nalgebra::UnitQuaternion;

use crate::element::LARGEST;
use crate::pairs::{form_of, valid_pairs};
use crate::{Assembly, Constraint, Dimension, Element, Form, Kind, Measure, ModelError, Name, Shape, Spec};

/// A drawn distance below this share of the coordinates is rounding, and so a coincidence.
const ROUNDING: f64 = 1e-13;
/// Lines and planes have no direction of their own, so a pose this close to the supplement of an angle meets it.
const SUPPLEMENT_MET: f64 = 1e-4;

/// The element that `element` of the body at `from` is, in the frame of the body at `to`.
fn carried(element: &Element, from: &Isometry, to: &Isometry) -> Element {
    if from == to { *element } else { element.transformed(&to.inv_mul(from)) }
}

impl Assembly {
    pub(crate) fn resolve(&self, spec: Spec, name: Name) -> Result<Constraint, ModelError> {
        let Spec { kind, between, value, .. } = spec;
        if between
            .iter()
            .chain(spec.terms.iter().flat_map(|term| &term.between))
            .any(|body| body.index() >= self.body_count())
        {
            return Err(ModelError::UnknownId);
        }
        let bad_value = |problem| ModelError::BadValue { constraint: name.clone(), kind, problem };
        check_value(kind, value).map_err(bad_value)?;
        if kind == Kind::Coupling {
            return self.resolve_coupling(spec, name);
        }
        let bad_element = |field, problem| ModelError::BadElement { constraint: name.clone(), field, problem };
        if !spec.terms.is_empty() {
            return Err(bad_element("terms", "belongs to a Coupling only"));
        }
        let (dimension, [first, second]) = (self.dimension(), between.map(|body| self[body].placement()));
        let anchored = kind != Kind::Fixed || spec.a.is_some();
        let a = spec.a.or((!anchored && spec.b.is_none()).then(|| Element::frame([0.0; 3], Vector::x(), Vector::y())));
        let a =
            a.ok_or("is missing").and_then(|a| a.checked(dimension)).map_err(|problem| bad_element("a", problem))?;
        let b = spec.b.unwrap_or_else(|| carried(&a, first, second)).checked(dimension);
        let mut b = b.map_err(|problem| bad_element("b", problem))?;
        let (form, swapped) = form_of(kind, [a.shape, b.shape], dimension).ok_or_else(|| ModelError::BadPair {
            constraint: name.clone(),
            kind,
            given: format!("{}-{}", a.shape, b.shape),
            valid: valid_pairs(kind, dimension),
        })?;
        if matches!(form, Form::Slider | Form::Screw | Form::Helix)
            && (a.shape != Shape::Frame || b.shape != Shape::Frame)
        {
            // Lines do not say how the bodies are turned about them, so that is kept as drawn.
            let seen = carried(&a, first, second);
            let tilt = UnitQuaternion::rotation_between(&seen.axis, &(b.axis * seen.axis.dot(&b.axis).signum()));
            // A thread starts from a turn of 0 at a travel of 0, so the turn that goes with the drawn travel is put in.
            let turns = value
                .filter(|&pitch| form == Form::Screw && pitch != 0.0)
                .map_or(0.0, |pitch| seen.axis.dot(&(b.point - seen.point)) % pitch / pitch);
            let x = tilt.unwrap_or_default() * UnitQuaternion::from_scaled_axis(seen.axis * (TAU * turns)) * seen.x;
            b.x = (x - b.axis * b.axis.dot(&x)).normalize();
        }
        let mut constraint = Constraint {
            name,
            kind,
            form,
            dimension,
            between,
            elements: [a, b],
            swapped,
            anchored,
            value,
            target: 0.0,
            terms: Box::new([]),
        };
        match kind {
            Kind::Parallel | Kind::Perpendicular | Kind::Angle => self.reduce_angle(&mut constraint),
            Kind::Screw | Kind::Helix | Kind::RackPinion | Kind::Gear => constraint.target = value.unwrap_or(0.0),
            Kind::Distance | Kind::Tangent | Kind::ParallelDistance | Kind::Link => {
                self.reduce_distance(&mut constraint)
            }
            Kind::Coincident if a.shape.max(b.shape) >= Shape::Sphere => self.reduce_distance(&mut constraint),
            _ => {}
        }
        Ok(constraint)
    }

    fn resolve_coupling(
        &self,
        Spec { kind, value, mut terms, a, b, .. }: Spec,
        name: Name,
    ) -> Result<Constraint, ModelError> {
        let bad = |problem| ModelError::BadElement { constraint: name.clone(), field: "terms", problem };
        if terms.is_empty() || a.is_some() || b.is_some() || self.dimension() == Dimension::Two {
            return Err(bad("must hold all the elements of a Coupling, at least one term, and exists in 3D only"));
        }
        for term in &mut terms {
            if !(0.0..=LARGEST).contains(&term.factor.abs()) {
                return Err(bad("has a factor that is not finite, or is beyond 1e60"));
            }
            for element in &mut term.elements {
                *element = element.checked(Dimension::Three).map_err(bad)?;
                if term.measure != Measure::Length && element.shape != Shape::Frame {
                    return Err(bad("needs frames to measure a turn or a travel"));
                }
            }
        }
        let (between, elements, target) = (terms[0].between, terms[0].elements, value.unwrap_or(0.0));
        let (form, dimension, terms) = (Form::Coupling, Dimension::Three, terms.into());
        Ok(Constraint {
            name,
            kind,
            form,
            dimension,
            between,
            elements,
            swapped: false,
            anchored: true,
            value,
            target,
            terms,
        })
    }

    fn drawn(&self, constraint: &Constraint) -> [Element; 2] {
        constraint.markers().map(|(body, element)| element.transformed(self[body].placement()))
    }

    /// Reduces an angle between lines or planes to one between their axes.
    fn reduce_angle(&self, constraint: &mut Constraint) {
        let [a, b] = self.drawn(constraint);
        let drawn = a.axis.cross(&b.axis).norm().atan2(a.axis.dot(&b.axis));
        let to_plane = (a.shape == Shape::Plane) != (b.shape == Shape::Plane);
        let asked = match constraint.kind {
            Kind::Parallel => Some(0.0),
            Kind::Perpendicular => Some(FRAC_PI_2),
            _ => constraint.value.map(|degrees| (180.0 - (degrees.rem_euclid(360.0) - 180.0).abs()).to_radians()),
        };
        let target = match asked {
            None => drawn,
            Some(angle) if to_plane => FRAC_PI_2 + angle.min(PI - angle).copysign(drawn - FRAC_PI_2),
            Some(angle)
                if a.shape != Shape::Frame
                    && (PI - angle - drawn).abs() < SUPPLEMENT_MET.min((angle - drawn).abs()) =>
            {
                PI - angle
            }
            Some(angle) => angle,
        };
        let degenerate = if asked.is_some() { 1e-7 } else { self.tolerance() };
        (constraint.form, constraint.target) = match target {
            _ if target.sin().abs() < degenerate => (Form::Parallel, 0.0),
            _ if target.cos().abs() < 1e-15 => (Form::Perpendicular, 0.0),
            _ => (Form::Angle, target),
        };
        if constraint.kind == Kind::Angle && asked.is_none() {
            let angle = if constraint.form == Form::Parallel { (drawn / PI).round() * PI } else { drawn };
            constraint.value = Some(if to_plane { (angle - FRAC_PI_2).abs() } else { angle }.to_degrees());
        }
    }

    /// Finds the side of a distance and the sense of a tangency, and turns a distance of 0 into a coincidence.
    fn reduce_distance(&self, constraint: &mut Constraint) {
        let [a, b] = self.drawn(constraint);
        let (d, normal) = (b.point - a.point, a.axis.cross(&b.axis));
        if constraint.form == Form::SkewLines && normal.norm() < self.tolerance() {
            constraint.form = Form::ParallelLines;
        }
        let drawn = match constraint.form {
            Form::Bar => d.norm(),
            Form::PointOffLine | Form::ParallelLines | Form::Link => a.axis.cross(&d).norm(),
            Form::SkewLines => normal.normalize().dot(&d),
            Form::PointOnLine | Form::LineOnLine => a.x.dot(&d),
            _ => a.axis.dot(&d),
        };
        let magnitude =
            [a, b].iter().chain(&constraint.elements).fold(0.0, |largest, element| element.point.amax().max(largest));
        let (outside, inside) = (a.radius + b.radius, (a.radius - b.radius).abs());
        let distance = match (constraint.kind, constraint.value) {
            (Kind::Tangent | Kind::Coincident, _) if (drawn.abs() - inside).abs() < (drawn.abs() - outside).abs() => {
                inside
            }
            (Kind::Tangent | Kind::Coincident, _) => outside,
            (_, Some(value)) => value,
            (_, None) => *constraint.value.insert(if drawn.abs() <= ROUNDING * magnitude { 0.0 } else { drawn.abs() }),
        };
        constraint.target = if drawn < 0.0 { -distance } else { distance };
        if distance == 0.0 {
            constraint.form = match constraint.form {
                Form::Bar => Form::PointOnPoint,
                Form::PointOffLine => Form::PointOnLine,
                Form::ParallelLines => Form::LineOnLine,
                Form::Link => Form::Revolute,
                other => other,
            };
        }
    }
}

fn check_value(kind: Kind, value: Option<f64>) -> Result<(), &'static str> {
    match (kind, value) {
        (_, Some(value)) if !(0.0..=LARGEST).contains(&value.abs()) => {
            Err("has a value that is not finite, or is beyond 1e60")
        }
        (Kind::Distance | Kind::ParallelDistance | Kind::Link, Some(..0.0)) => {
            Err("is unsigned: give its size, and the pose decides the side")
        }
        (Kind::Screw | Kind::Helix, None) => Err("needs a value: the travel per turn"),
        (Kind::RackPinion, None) => Err("needs a value: the pitch radius"),
        (Kind::Gear, None | Some(0.0)) => Err("needs a value that is not zero: the first radius over the second"),
        (Kind::Distance | Kind::ParallelDistance | Kind::Link | Kind::Angle | Kind::Screw, _) | (_, None) => Ok(()),
        _ if kind.is_relation() => Ok(()),
        _ => Err("takes no value"),
    }
}
