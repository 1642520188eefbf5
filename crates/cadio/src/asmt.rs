//! ASMT, the text model of OndselSolver: an outline of parts, markers on them, and joints between markers.

use std::collections::HashMap;

use cadmatrix::{Assembly, Body, BodyId, Kind, Note};
use gcalg::nalgebra::Matrix3;
use gcalg::{Isometry, Vector};

use crate::marker_joint::{Joint, Marker, cad_assembly, nearest_rotation};
use crate::names::{Names, suggestion};
use crate::text::{Text, numbers};
use crate::{Error, limits};

/// Markers that lie closer together than this, in the file's units, are one point.
const RESOLUTION: f64 = 1e-6;

struct Line<'a> {
    depth: usize,
    text: &'a str,
}

/// A line with all the deeper lines after it.
#[derive(Clone, Copy)]
struct Item<'a> {
    file: &'a Text<'a>,
    lines: &'a [Line<'a>],
}

impl<'a> Item<'a> {
    fn text(self) -> &'a str {
        self.lines[0].text
    }

    fn error(self, message: impl std::fmt::Display) -> Error {
        self.file.error_on(self.text(), message)
    }

    fn children(self) -> impl Iterator<Item = Self> {
        let mut rest = &self.lines[1..];
        std::iter::from_fn(move || {
            let depth = rest.first()?.depth;
            let lines;
            (lines, rest) = rest.split_at(1 + rest[1..].iter().take_while(|line| line.depth > depth).count());
            Some(Self { file: self.file, lines })
        })
    }

    fn get(self, key: &str) -> Option<Self> {
        self.children().find(|child| child.text() == key)
    }

    fn require(self, key: &str) -> Result<Self, Error> {
        self.get(key).ok_or_else(|| self.error(format!("`{}` has no `{key}`; the file may be cut off", self.text())))
    }

    fn list(self, key: &str) -> impl Iterator<Item = Self> {
        self.get(key).into_iter().flat_map(Self::children)
    }

    fn name(self) -> &'a str {
        self.list("Name").next().map_or("", Self::text)
    }

    fn numbers<const N: usize>(self) -> Result<[f64; N], Error> {
        let mut all = Vec::new();
        for child in self.children() {
            all.extend(
                numbers(child.text())
                    .map_err(|word| self.file.error_on(word, format!("`{word}` is not a finite number")))?,
            );
        }
        all.try_into()
            .map_err(|all: Vec<_>| self.error(format!("`{}` needs {N} numbers, and has {}", self.text(), all.len())))
    }

    fn parameter(self, key: &str) -> Result<f64, Error> {
        self.get(key).map_or(Ok(0.0), |item| item.numbers().map(|[value]| value))
    }

    fn frame(self) -> Result<Isometry, Error> {
        let (position, rows) = (self.require("Position3D")?.numbers::<3>()?, self.require("RotationMatrix")?);
        let rotation = nearest_rotation(Matrix3::from_row_slice(&rows.numbers::<9>()?))
            .ok_or_else(|| rows.error("this matrix is not a rotation"))?;
        Ok(Isometry::from_parts(Vector::from(position).into(), rotation))
    }
}

fn joint(item: Item<'_>) -> Result<Option<Joint>, Error> {
    let (offset, distance) = (|| item.parameter("offset"), || item.parameter("distanceIJ"));
    Ok(Some(match item.text() {
        "FixedJoint" => Joint::OnFrames(Kind::Fixed, None),
        "RevoluteJoint" => Joint::OnAxes(Kind::Revolute),
        "CylindricalJoint" => Joint::OnAxes(Kind::Cylindrical),
        "TranslationalJoint" => Joint::OnFrames(Kind::Slider, None),
        "SphericalJoint" => Joint::Ball,
        "UniversalJoint" => Joint::OnAxes(Kind::Universal),
        "ConstantVelocityJoint" => Joint::OnFrames(Kind::ConstantVelocity, None),
        "NoRotationJoint" => Joint::OnFrames(Kind::NoRotation, None),
        "ParallelAxesJoint" => Joint::OnAxes(Kind::Parallel),
        "PerpendicularJoint" => Joint::OnAxes(Kind::Perpendicular),
        "AngleJoint" => Joint::OnFrames(Kind::Angle, Some(item.parameter("theIzJz")?.to_degrees())),
        "PlanarJoint" => Joint::Planar(offset()?),
        "LineInPlaneJoint" => Joint::LineInPlane(offset()?),
        "PointInPlaneJoint" => Joint::PointInPlane(offset()?),
        "PointInLineJoint" => Joint::PointFromLine(0.0),
        "SphSphJoint" => Joint::Bar(distance()?),
        "CylSphJoint" => Joint::PointFromLine(distance()?),
        "RevCylJoint" => Joint::ParallelAxes(distance()?),
        "RevRevJoint" => Joint::Link(distance()?),
        "ScrewJoint" => Joint::OnFrames(Kind::Helix, Some(item.parameter("pitch")?)),
        "RackPinionJoint" => Joint::OnFrames(Kind::RackPinion, Some(item.parameter("pitchRadius")?)),
        "GearJoint" => Joint::Gear(item.parameter("radiusI")?, item.parameter("radiusJ")?),
        _ => return Ok(None),
    }))
}

struct Reader<'a> {
    root: Item<'a>,
    assembly: Assembly,
    body_names: Names,
    /// Each marker by its full path: its part unless it is on the ground, and its frame. `None` if the path is not unique.
    markers: HashMap<String, Option<(Option<BodyId>, Isometry)>>,
    ground: Option<BodyId>,
}

impl Reader<'_> {
    fn add_markers(&mut self, owner: Item<'_>, path: &str, body: Option<BodyId>) -> Result<(), Error> {
        for point in owner.list("RefPoints") {
            let base = point.frame()?;
            for marker in point.list("Markers") {
                let found = (body, base * marker.frame()?);
                let entry = self.markers.entry(format!("{path}/{}", marker.name())).or_insert(Some(found));
                *entry = entry.filter(|earlier| *earlier == found);
            }
        }
        Ok(())
    }

    fn add_body(&mut self, item: Item<'_>, name: &str, fixed: bool) -> Result<BodyId, Error> {
        let body = Body::new(self.body_names.unique(if name.is_empty() { item.text() } else { name }))
            .fixed_if(fixed)
            .placed(item.frame()?);
        self.assembly.add_body(body).map_err(|error| item.error(error))
    }

    fn marker(&mut self, joint: Item<'_>, key: &str) -> Result<Marker, Error> {
        let field = joint.require(key)?;
        let path = field.children().next().ok_or_else(|| field.error(format!("`{key}` names no marker")))?;
        let (body, frame) = match self.markers.get(path.text()) {
            Some(Some(found)) => *found,
            Some(None) => {
                return Err(path
                    .error(format!("two markers have the path `{}`; give their parts different names", path.text())));
            }
            None => {
                return Err(path.error(format!(
                    "there is no marker `{}`{}",
                    path.text(),
                    suggestion(path.text(), self.markers.keys().map(String::as_str))
                )));
            }
        };
        let body = match body.or(self.ground) {
            Some(body) => body,
            None => self.add_body(self.root, "ground", true).inspect(|&ground| self.ground = Some(ground))?,
        };
        Ok(Marker { body, frame })
    }

    fn add_joints(&mut self, sets: Item<'_>) -> Result<(), Error> {
        let mut names = Names::default();
        for item in sets.require("Joints")?.children() {
            let name = names.unique(if item.name().is_empty() { item.text() } else { item.name() });
            let spec = match joint(item)? {
                Some(joint) => {
                    let markers = [self.marker(item, "MarkerI")?, self.marker(item, "MarkerJ")?];
                    joint.spec(&self.assembly, markers)
                }
                None => Err("that kind of joint is not supported"),
            };
            match spec {
                Ok(spec) => _ = self.assembly.add_constraint(spec.named(name)).map_err(|error| item.error(error))?,
                Err(reason) => {
                    self.assembly.add_note(Note::Skipped(format!("{name} ({}) is left out: {reason}", item.text())))
                }
            }
        }
        for item in sets.list("GeneralConstraintSets") {
            self.assembly.add_note(Note::Skipped(format!(
                "{} ({}) is left out: general constraints are not supported",
                item.name(),
                item.text()
            )));
        }
        match [sets.require("Motions")?.children().count(), sets.list("Limits").count()] {
            [0, 0] => {}
            [motions, limits] => self.assembly.add_note(Note::Remark(format!(
                "drivers ({motions}) and limits ({limits}) are not constraints, and are not counted"
            ))),
        }
        Ok(())
    }
}

pub(crate) fn read(file: &Text<'_>) -> Result<Assembly, Error> {
    let all = file
        .body
        .lines()
        .map(|line| Line { depth: line.bytes().take_while(|&byte| byte == b'\t').count(), text: line.trim() });
    let mut rest = all.filter(|line| !line.text.is_empty()).skip(1);
    let head = rest
        .next()
        .filter(|line| line.text == "Assembly")
        .ok_or_else(|| file.error_in(2, 1, "expected `Assembly` on the second line"))?;
    let lines: Vec<_> = std::iter::once(head).chain(rest.take_while(|line| line.depth > 0)).collect();
    let root = Item { file, lines: &lines };
    let mut reader = Reader {
        root,
        assembly: cad_assembly(RESOLUTION),
        body_names: Names::default(),
        markers: HashMap::new(),
        ground: None,
    };
    let parts = root.get("Parts").ok_or_else(|| {
        root.error("`Assembly` has no `Parts`; the file may be cut off, or indented with spaces and not tabs")
    })?;
    if let Some(long) = lines.iter().find(|line| line.text.len() > limits::LINE) {
        return Err(file.error_on(long.text, format!("this line is longer than the limit of {} bytes", limits::LINE)));
    }
    reader.add_markers(root, &format!("/{}", root.name()), None)?;
    for part in parts.children() {
        let body = reader.add_body(part, part.name(), false)?;
        reader.add_markers(part, &format!("/{}/{}", root.name(), part.name()), Some(body))?;
    }
    reader.add_joints(root.require("ConstraintSets")?)?;
    Ok(reader.assembly)
}
