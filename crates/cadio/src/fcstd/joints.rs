//! From FreeCAD's joints to OndselSolver's.

use cadmatrix::{Body, Kind, Note, Spec};
use gcalg::nalgebra::UnitQuaternion;
use gcalg::{Isometry, Vector};

use super::brep::{Geometry, Type};
use super::document::Object;
use super::library::{Handle, Trouble};
use super::{Member, Reader, display_names};
use crate::Error;
use crate::marker_joint::{Joint, Marker};

/// The joint types, for a file that does not list them.
const TYPES: [&str; 13] = [
    "Fixed",
    "Revolute",
    "Cylindrical",
    "Slider",
    "Ball",
    "Distance",
    "Parallel",
    "Perpendicular",
    "Angle",
    "RackPinion",
    "Screw",
    "Gears",
    "Belt",
];

pub(super) fn is_on(joint: &Object) -> bool {
    joint.flag("Activated") != Some(false) && joint.flag("Suppressed") != Some(true)
}

fn joint_type(joint: &Object) -> &str {
    joint.choice("JointType", &TYPES).unwrap_or("")
}

/// One end of a joint.
struct End {
    marker: Marker,
    /// The object whose shape holds the element.
    owner: Handle,
    element: String,
    /// Why the reference could not be followed to its end.
    broken: Option<String>,
}

/// The joint that a distance is, between two elements in FreeCAD's order.
fn distance_joint([(first, r1), (second, r2)]: [Geometry; 2], distance: f64) -> Joint {
    use Type::*;
    let between_centers = distance + r1 + r2;
    match (first, second) {
        (Plane, Line | Cylinder) => Joint::LineInPlane(between_centers),
        (Plane, Sphere | Vertex) => Joint::PointInPlane(between_centers),
        (Cylinder, Cylinder | Torus) | (Line, Line | Circle) | (Circle, Circle) => Joint::ParallelAxes(between_centers),
        (Cylinder, Sphere | Vertex) | (Torus, Sphere) | (Line, Vertex) => Joint::PointFromLine(between_centers),
        (Sphere, Sphere | Vertex) => Joint::Bar(between_centers),
        (Vertex, Vertex) => Joint::Bar(distance.max(0.0)),
        (Circle | OtherEdge, Vertex) => Joint::PointInPlane(distance),
        _ => Joint::Planar(distance),
    }
}

impl Reader {
    fn end(&mut self, joint: &Handle, side: u8) -> Result<End, Trouble> {
        const NO_BODY: &str = "a reference names no body";
        let link = joint.link(&format!("Reference{side}")).ok_or(NO_BODY)?;
        let (path, element) = link.path.rsplit_once('.').unwrap_or(("", link.path));
        let mut names: Vec<_> = link
            .file
            .is_empty()
            .then_some(link.name)
            .into_iter()
            .chain(path.split('.'))
            .filter(|name| !name.is_empty())
            .collect();
        for next in 1..names.len() {
            // An element of an array is named by its number.
            let listed = names[next]
                .parse()
                .ok()
                .and_then(|index| joint.document.get(names[next - 1])?.list("ElementList").nth(index));
            names[next] = listed.unwrap_or(names[next]);
        }
        let (element, local, mut frame) =
            (element.to_owned(), joint.placement(&format!("Placement{side}"))?, Isometry::identity());
        let first_body = names.iter().enumerate().find_map(|(index, name)| {
            let object = joint.sibling(name)?;
            Some((index, *self.bodies.get(&object.place)?, object))
        });
        let Some((index, body, mut owner)) = first_body else {
            let datums: Vec<_> =
                names.iter().filter_map(|name| joint.sibling(name)).filter(|object| object.is_datum()).collect();
            for datum in &datums {
                frame *= datum.placement("Placement")?;
            }
            let owner = datums.last().ok_or(NO_BODY)?.clone();
            return Ok(End {
                marker: Marker { body: self.ground(joint)?, frame: frame * local },
                owner,
                element,
                broken: None,
            });
        };
        let mut broken = None;
        for name in &names[index + 1..] {
            let step = self.library.target(&owner).and_then(|target| {
                let next =
                    target.sibling(name).ok_or_else(|| Trouble::Skip(format!("the object {name} is missing")))?;
                Ok((target.kind != "PartDesign::Body" || next.is_datum(), next))
            });
            match step {
                Ok((true, next)) => (frame, owner) = (frame * next.placement("Placement")?, next),
                Ok((false, feature)) => owner = feature,
                Err(Trouble::Skip(reason)) => {
                    broken = Some(reason);
                    break;
                }
                Err(refusal) => return Err(refusal),
            }
        }
        Ok(End { marker: Marker { body, frame: frame * local }, owner, element, broken })
    }

    fn ground(&mut self, joint: &Handle) -> Result<cadmatrix::BodyId, Error> {
        let name = (0..)
            .map(|primes| format!("ground{}", "'".repeat(primes)))
            .find(|name| self.assembly.find_body(name).is_err());
        let ground =
            self.ground.map_or_else(|| self.assembly.add_body(Body::new(name.unwrap_or_default()).fixed()), Ok);
        Ok(*self.ground.insert(ground.map_err(|error| Error::new(&joint.document.name, error))?))
    }

    fn distance(&mut self, ends: &mut [End; 2], distance: f64) -> Result<Joint, Trouble> {
        if let Some(reason) = ends.iter().find_map(|end| end.broken.as_deref()) {
            return Err(reason.into());
        }
        if ends.iter().any(|end| end.element.is_empty()) {
            return Ok(Joint::Planar(distance));
        }
        let mut geometry = [
            self.library.geometry(&ends[0].owner, &ends[0].element)?,
            self.library.geometry(&ends[1].owner, &ends[1].element)?,
        ];
        if geometry[1].0 < geometry[0].0 {
            geometry.swap(0, 1);
            ends.swap(0, 1);
        }
        Ok(distance_joint(geometry, distance))
    }

    /// Puts first the end that slides along its own z axis.
    fn put_slider_first(&self, ends: &mut [End; 2], sliders: &[Marker]) -> Result<(), Trouble> {
        let along = |marker: &Marker| marker.frame.rotation * Vector::z();
        let slides = |End { marker, .. }: &End| {
            sliders.iter().any(|slider| slider.body == marker.body && along(slider).cross(&along(marker)).norm() < 1e-6)
        };
        let side = ends.iter().position(slides).ok_or("neither of its parts has a slider along the joint's axis")?;
        ends.swap(0, side);
        Ok(())
    }

    /// Turns a rack's marker so that its x runs along the rack, and its z is the pinion's.
    fn turn_rack(&self, [rack, pinion]: &mut [End; 2]) -> Result<(), Trouble> {
        let z = self.assembly[rack.marker.body].placement().rotation.inverse()
            * pinion.marker.in_world(&self.assembly).axis();
        let y = z
            .cross(&(rack.marker.frame.rotation * Vector::z()))
            .try_normalize(1e-6)
            .ok_or("the pinion's axis runs along the rack")?;
        rack.marker.frame.rotation = UnitQuaternion::from_basis_unchecked(&[y.cross(&z), y, z]);
        Ok(())
    }

    fn spec(&mut self, object: &Handle, sliders: &[Marker]) -> Result<Spec, Trouble> {
        let mut ends = [self.end(object, 1)?, self.end(object, 2)?];
        if ends[0].marker.body == ends[1].marker.body {
            return Err("both its ends are on one body".into());
        }
        let (distance, second) =
            (object.number("Distance")?.unwrap_or(0.0), object.number("Distance2")?.unwrap_or(0.0));
        let joint = match joint_type(object) {
            "Fixed" => Joint::OnFrames(Kind::Fixed, None),
            "Revolute" => Joint::OnAxes(Kind::Revolute),
            "Cylindrical" => Joint::OnAxes(Kind::Cylindrical),
            "Slider" => Joint::OnFrames(Kind::Slider, None),
            "Ball" => Joint::Ball,
            "Distance" => self.distance(&mut ends, distance)?,
            "Parallel" => Joint::OnAxes(Kind::Parallel),
            "Perpendicular" => Joint::OnAxes(Kind::Perpendicular),
            "Angle" => Joint::OnFrames(Kind::Angle, Some(object.number("Angle")?.unwrap_or(distance).abs())),
            "RackPinion" => {
                self.put_slider_first(&mut ends, sliders)?;
                self.turn_rack(&mut ends)?;
                Joint::OnFrames(Kind::RackPinion, Some(distance))
            }
            "Screw" => {
                self.put_slider_first(&mut ends, sliders).map(|()| Joint::OnFrames(Kind::Helix, Some(distance)))?
            }
            "Gears" => Joint::Gear(distance, second),
            "Belt" => Joint::Gear(-distance, second),
            other => return Err(Trouble::Skip(format!("its type `{other}` is not known"))),
        };
        let spec = joint.spec(&self.assembly, [ends[0].marker, ends[1].marker])?;
        if let Some(reason) = ends.iter().find_map(|end| end.broken.as_deref()) {
            self.assembly.add_note(Note::Remark(format!("{} may be misplaced, as {reason}", object.title())));
        }
        Ok(spec)
    }

    pub(super) fn add_joints(&mut self, joints: &[Member]) -> Result<(), Error> {
        let sliders = joints.iter().filter(|joint| is_on(&joint.object) && joint_type(&joint.object) == "Slider");
        let sliders: Vec<_> = sliders
            .flat_map(|joint| [1, 2].map(|side| self.end(&joint.object, side).ok()))
            .flatten()
            .map(|end| end.marker)
            .collect();
        for (Member { object, prefix, .. }, name) in joints.iter().zip(display_names(joints)) {
            if !is_on(object) {
                self.assembly.add_note(Note::Remark(format!("{prefix}{} is switched off", object.title())));
                continue;
            }
            match self.spec(object, &sliders) {
                Ok(spec) => {
                    _ = self
                        .assembly
                        .add_constraint(spec.named(name))
                        .map_err(|error| Error::new(&object.document.name, error))?
                }
                Err(Trouble::Skip(reason)) => {
                    self.assembly.add_note(Note::Skipped(format!("{prefix}{} is left out: {reason}", object.title())))
                }
                Err(Trouble::Refuse(error)) => return Err(error),
            }
        }
        Ok(())
    }
}
