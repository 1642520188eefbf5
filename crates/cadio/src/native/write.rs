use std::io::{self, Write};

use cadmatrix::{Assembly, BodyId, Dimension, Element, Kind, Note, Shape, Spec};
use gcalg::{Isometry, Vector};

use super::schema::{AssemblyFile, BodyItem, ConstraintItem, Coordinates, ElementItem, Placement, TermItem};
use super::{VERSION, ron_options};

struct Writer<'a>(&'a Assembly);

impl Writer<'_> {
    fn coordinates(&self, vector: Vector) -> Coordinates {
        Coordinates { values: vector.into(), count: if self.0.dimension() == Dimension::Two { 2 } else { 3 } }
    }

    fn element(&self, element: Element) -> ElementItem {
        let (point, axis, radius) =
            (self.coordinates(element.position()), self.coordinates(element.axis()), element.radius());
        match element.shape() {
            Shape::Point => ElementItem::Point(point),
            Shape::Line => ElementItem::Line { point, direction: axis },
            Shape::Plane => ElementItem::Plane { point, normal: axis },
            Shape::Sphere => ElementItem::Sphere { center: point, radius },
            Shape::Cylinder => ElementItem::Cylinder { point, direction: axis, radius },
            _ => ElementItem::Frame { point, z: axis, x: self.coordinates(element.x_axis()) },
        }
    }

    /// A quaternion is written because it reads back exactly, which an angle does not.
    fn placement(&self, Isometry { translation, rotation, .. }: &Isometry) -> Placement {
        Placement {
            position: Some(self.coordinates(translation.vector)),
            quaternion: (rotation.imag() != Vector::zeros())
                .then_some([rotation.w, rotation.i, rotation.j, rotation.k]),
            ..Placement::default()
        }
    }

    fn constraint(&self, Spec { name, kind, between, a, b, value, terms, .. }: Spec) -> ConstraintItem {
        let names = |bodies: [BodyId; 2]| bodies.map(|body| self.0[body].name().to_string());
        let terms = terms.into_iter().map(|term| {
            let [a, b] = term.elements.map(|element| self.element(element));
            TermItem { measure: term.measure, between: names(term.between), a, b, factor: term.factor }
        });
        let [a, b] = [a, b].map(|side| side.map(|element| self.element(element)));
        let between = (kind != Kind::Coupling).then(|| names(between));
        ConstraintItem { name: name.map(|name| name.to_string()), kind, between, a, b, value, terms: terms.collect() }
    }

    fn file(&self) -> AssemblyFile {
        let assembly = self.0;
        let bodies = assembly.bodies().map(|(_, body)| BodyItem {
            name: Some(body.name().to_string()),
            fixed: body.is_fixed(),
            placement: (*body.placement() != Isometry::identity()).then(|| self.placement(body.placement())),
        });
        let notes = |skipped| {
            assembly.notes().iter().filter(move |note| matches!(note, Note::Skipped(_)) == skipped).map(Note::to_string)
        };
        AssemblyFile {
            version: Some(VERSION),
            dimension: (assembly.dimension() == Dimension::Two).then_some(2),
            tolerance: Some(assembly.tolerance()).filter(|&tolerance| tolerance != Assembly::DEFAULT_TOLERANCE),
            resolution: Some(assembly.resolution()).filter(|&resolution| resolution > 0.0),
            unit: assembly.unit().map(Into::into),
            skipped: notes(true).collect(),
            remarks: notes(false).collect(),
            bodies: bodies.collect(),
            constraints: assembly.constraints().map(|(id, _)| self.constraint(assembly.spec(id))).collect(),
        }
    }
}

/// Writes an assembly as native RON, one body or constraint to a line. Reading it back gives the same model.
///
/// # Errors
/// If `output` fails.
pub fn write_ron(assembly: &Assembly, mut output: impl Write) -> io::Result<()> {
    let style = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    let text = ron_options().to_string_pretty(&Writer(assembly).file(), style).map_err(io::Error::other)?;
    writeln!(output, "Assembly{text}")
}

/// Writes an assembly as native JSON. Reading it back gives the same model.
///
/// # Errors
/// If `output` fails.
pub fn write_json(assembly: &Assembly, mut output: impl Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut output, &Writer(assembly).file())?;
    writeln!(output)
}
