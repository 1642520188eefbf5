use std::ops::Range;

use cadmatrix::{Assembly, Body, BodyId, Dimension, Element, Kind, ModelError, Note, Spec, Term};
use dorflow::System;
use gcalg::nalgebra::{Quaternion, UnitQuaternion};
use gcalg::{Isometry, Vector};
use rayon::prelude::*;
use serde::de::DeserializeOwned;

use super::outline::{Outline, find};
use super::schema::*;
use super::{Syntax, VERSION, plain, ron_options};
use crate::Error;
use crate::names::unknown_name;
use crate::text::Text;

/// Items parsed at once, which bounds the memory that reading needs.
const BATCH: usize = 8192;

/// What is wrong with an item: the field, the string in it if that is known, and the cause.
struct Fault(&'static str, Option<String>, String);

impl Fault {
    fn new(field: &'static str, message: impl ToString) -> Self {
        Self(field, None, message.to_string())
    }
}

impl From<ModelError> for Fault {
    fn from(error: ModelError) -> Self {
        let field = match &error {
            ModelError::RepeatedName(_) => "name",
            ModelError::BadPlacement(_) => "placement",
            ModelError::BadElement { field, .. } => field,
            ModelError::BadValue { .. } => "value",
            _ => "kind",
        };
        Self::new(field, error)
    }
}

/// A file of the shape `F`, read one item at a time.
struct Reader<'a, F> {
    text: &'a Text<'a>,
    syntax: Syntax,
    lists: [Vec<Range<usize>>; 2],
    shape: std::marker::PhantomData<fn() -> F>,
}

impl<'a, F: DeserializeOwned> Reader<'a, F> {
    /// The reader, and the file with its lists empty.
    fn new(text: &'a Text<'a>, syntax: Syntax, keys: [&str; 2]) -> Result<(Self, F), Error> {
        let Outline { rest, lists } = Outline::new(&text.body, keys, syntax);
        let reader = Self { text, syntax, lists, shape: std::marker::PhantomData };
        let head = reader.parse(&rest).ok_or_else(|| reader.syntax_error())?;
        Ok((reader, head))
    }

    fn parse<T: DeserializeOwned>(&self, part: &str) -> Option<T> {
        match self.syntax {
            Syntax::Ron => plain::parse(part).or_else(|| ron_options().from_str(part).ok()),
            Syntax::Json => serde_json::from_str(part).ok(),
        }
    }

    /// The first error in the whole file, which only a parse of all of it can place.
    fn syntax_error(&self) -> Error {
        let error = match self.syntax {
            Syntax::Json => serde_json::from_str::<F>(&self.text.body).err().map(|error| self.text.json_error(&error)),
            Syntax::Ron => ron_options().from_str::<F>(&self.text.body).err().map(|error| {
                let at_end = error.span.end.line >= self.text.body.trim_end().lines().count()
                    && super::outline::is_unclosed(&self.text.body);
                let message = match error.code {
                    ron::Error::NoSuchStructField { expected, found, .. } if !at_end => {
                        unknown_name(true, &found, expected)
                    }
                    ron::Error::NoSuchEnumVariant { expected, found, .. } if !at_end => {
                        unknown_name(false, &found, expected)
                    }
                    other if at_end => format!("the file is cut off: {other}"),
                    other => other.to_string(),
                };
                self.text.error_in(error.span.start.line, error.span.start.col, message)
            }),
        };
        error.unwrap_or_else(|| {
            self.text.error("a raw string holds a quote or a backslash; write it as an ordinary string")
        })
    }

    fn locate(&self, item: Range<usize>, Fault(field, string, message): Fault) -> Error {
        self.text.error_at(item.start + find(&self.text.body[item], field, string.as_deref()), message)
    }

    fn in_head(&self, fault: Fault) -> Error {
        self.locate(0..self.text.body.len(), fault)
    }

    fn each<T: DeserializeOwned + Send>(
        &self,
        list: usize,
        mut take: impl FnMut(T) -> Result<(), Fault> + Send,
    ) -> Result<(), Error> {
        let parse = |batch: &[Range<usize>]| -> Vec<Option<T>> {
            batch.par_iter().with_min_len(256).map(|item| self.parse(&self.text.body[item.clone()])).collect()
        };
        let (mut batches, mut parsed) = (self.lists[list].chunks(BATCH), (&[][..], Vec::new()));
        while batches.len() > 0 || !parsed.0.is_empty() {
            let ((places, items), next) = (parsed, batches.next().unwrap_or_default());
            let mut take_all = |items: Vec<Option<T>>| {
                items.into_iter().zip(places).try_for_each(|(item, place): (_, &Range<usize>)| {
                    take(item.ok_or_else(|| self.syntax_error())?).map_err(|fault| self.locate(place.clone(), fault))
                })
            };
            // The model is built in order, while the next batch is parsed beside it.
            let (taken, items) = if places.is_empty() || next.is_empty() {
                (take_all(items), parse(next))
            } else {
                rayon::join(|| take_all(items), || parse(next))
            };
            parsed = taken.map(|()| (next, items))?;
        }
        Ok(())
    }

    /// Whether the file is 2D.
    fn check_head(&self, version: Option<u32>, dimension: Option<u8>) -> Result<bool, Error> {
        match (version.unwrap_or(VERSION), dimension.unwrap_or(3)) {
            (VERSION, dimension @ (2 | 3)) => Ok(dimension == 2),
            (VERSION, _) => Err(self.in_head(Fault::new("dimension", "the dimension must be 2 or 3"))),
            (other, _) => Err(self.in_head(Fault::new(
                "version",
                format!("this release reads version {VERSION}, and the file has version {other}"),
            ))),
        }
    }
}

fn vector(coordinates: Coordinates, dimension: Dimension, field: &'static str) -> Result<Vector, Fault> {
    match (dimension, coordinates.count) {
        (Dimension::Two, 2) | (Dimension::Three, 3) => Ok(coordinates.values.into()),
        (Dimension::Two, count) => {
            Err(Fault::new(field, format!("a 2D assembly takes pairs of coordinates, and this has {count}")))
        }
        (Dimension::Three, count) => Err(Fault::new(
            field,
            format!("expected 3 coordinates, and found {count}; a 2D assembly says `dimension: 2`"),
        )),
    }
}

fn element(item: ElementItem, dimension: Dimension, field: &'static str) -> Result<Element, Fault> {
    let vector = |coordinates| vector(coordinates, dimension, field);
    Ok(match item {
        ElementItem::Point(position) => Element::point(vector(position)?),
        ElementItem::Line { point, direction } => Element::line(vector(point)?, vector(direction)?),
        ElementItem::Plane { point, normal } => Element::plane(vector(point)?, vector(normal)?),
        ElementItem::Sphere { center, radius } => Element::sphere(vector(center)?, radius),
        ElementItem::Cylinder { point, direction, radius } => {
            Element::cylinder(vector(point)?, vector(direction)?, radius)
        }
        ElementItem::Frame { point, z, x } => Element::frame(vector(point)?, vector(z)?, vector(x)?),
    })
}

fn placement(
    Placement { position, axis, degrees, quaternion }: Placement,
    dimension: Dimension,
) -> Result<Isometry, Fault> {
    let fault = |message| Fault::new("placement", message);
    let rotation = match (
        axis.or((dimension == Dimension::Two && degrees.is_some()).then_some([0.0, 0.0, 1.0])),
        degrees,
        quaternion,
    ) {
        (None, None, None) => UnitQuaternion::identity(),
        (None, None, Some([w, x, y, z])) => match Quaternion::new(w, x, y, z) {
            unit if (unit.norm() - 1.0).abs() < 1e-14 => UnitQuaternion::new_unchecked(unit),
            other => UnitQuaternion::try_new(other, 0.0)
                .filter(|unit| unit.norm() > 0.5)
                .ok_or(fault("the quaternion is zero, or not finite"))?,
        },
        (Some([0.0, 0.0, 0.0]), ..) => return Err(fault("the axis is a zero direction")),
        (Some(axis), degrees, None) => {
            let axis = Vector::from(axis);
            UnitQuaternion::from_scaled_axis(
                (axis / axis.amax()).normalize() * (degrees.unwrap_or(0.0) % 360.0).to_radians(),
            )
        }
        _ => return Err(fault("a rotation is `degrees` about an `axis`, or a `quaternion` alone")),
    };
    let position = position.map(|position| vector(position, dimension, "placement")).transpose()?;
    Ok(Isometry::from_parts(position.unwrap_or_default().into(), rotation))
}

fn bodies(assembly: &Assembly, names: [String; 2], field: &'static str) -> Result<[BodyId; 2], Fault> {
    let [a, b] =
        names.map(|name| assembly.find_body(&name).map_err(|error| Fault(field, Some(name), error.to_string())));
    Ok([a?, b?])
}

fn spec(assembly: &Assembly, item: ConstraintItem) -> Result<Spec, Fault> {
    let dimension = assembly.dimension();
    let term = |TermItem { measure, between, a, b, factor }| {
        Ok(Term::new(
            measure,
            bodies(assembly, between, "terms")?,
            [element(a, dimension, "terms")?, element(b, dimension, "terms")?],
            factor,
        ))
    };
    let terms = item.terms.into_iter().map(term).collect::<Result<Vec<_>, Fault>>()?;
    let [first, second] = match (item.between, terms.first()) {
        (Some(names), _) => bodies(assembly, names, "between")?,
        (None, Some(term)) if item.kind == Kind::Coupling => term.between,
        (None, _) => return Err(Fault::new("kind", "missing field `between`; a Coupling has `terms` instead")),
    };
    let mut spec = Spec::new(item.kind, first, second);
    spec.a = item.a.map(|a| element(a, dimension, "a")).transpose()?;
    spec.b = item.b.map(|b| element(b, dimension, "b")).transpose()?;
    (spec.name, spec.value, spec.terms) = (item.name.map(Into::into), item.value, terms);
    Ok(spec)
}

pub(crate) fn read_assembly(text: &Text<'_>, syntax: Syntax) -> Result<Assembly, Error> {
    let (reader, head) = Reader::<AssemblyFile>::new(text, syntax, ["bodies", "constraints"])?;
    let dimension = if reader.check_head(head.version, head.dimension)? { Dimension::Two } else { Dimension::Three };
    let mut assembly = Assembly::with_dimension(dimension);
    let in_field = |field, error: ModelError| reader.in_head(Fault::new(field, error));
    assembly
        .set_tolerance(head.tolerance.unwrap_or(Assembly::DEFAULT_TOLERANCE))
        .map_err(|error| in_field("tolerance", error))?;
    assembly.set_resolution(head.resolution.unwrap_or(0.0)).map_err(|error| in_field("resolution", error))?;
    head.unit.into_iter().for_each(|unit| assembly.set_unit(unit));
    head.skipped
        .into_iter()
        .map(Note::Skipped)
        .chain(head.remarks.into_iter().map(Note::Remark))
        .for_each(|note| assembly.add_note(note));
    // No item is shorter than this, so a list of commas cannot claim the memory of real items.
    assembly.reserve(reader.lists[0].len().min(text.body.len() / 10), reader.lists[1].len().min(text.body.len() / 30));
    reader.each(0, |BodyItem { name, fixed, placement: given }| {
        let name = name.unwrap_or_else(|| format!("Body #{}", assembly.body_count() + 1));
        assembly.add_body(Body::new(name).fixed_if(fixed).placed(placement(given.unwrap_or_default(), dimension)?))?;
        Ok(())
    })?;
    reader.each(1, |item| Ok(assembly.add_constraint(spec(&assembly, item)?).map(|_| ())?))?;
    Ok(assembly)
}

pub(crate) fn read_system(text: &Text<'_>, syntax: Syntax) -> Result<System, Error> {
    let (reader, head) = Reader::<SystemFile>::new(text, syntax, ["objects", "constraints"])?;
    let planar = reader.check_head(head.version, head.dimension)?;
    let mut system = System::new(if planar { dorflow::Dimension::Two } else { dorflow::Dimension::Three });
    reader.each(0, |ObjectItem { name, kind }| {
        system.add_object(name, kind).map(|_| ()).map_err(|error| Fault::new("name", error))
    })?;
    reader.each(1, |SystemConstraint { kind, between, a, b }| {
        let [first, second] =
            between.map(|name| system.find(&name).map_err(|error| Fault("between", Some(name), error.to_string())));
        let ends = [(first?, a), (second?, b)].map(|(object, held)| (object, held.unwrap_or(system.kind(object))));
        system.add_constraint_holding(kind, ends).map_err(|error| Fault::new("kind", error))
    })?;
    Ok(system)
}
