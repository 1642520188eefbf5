use std::collections::HashMap;
use std::fmt;

/// The plane or space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dimension {
    /// The plane.
    Two,
    /// Space.
    #[default]
    Three,
}

impl Dimension {
    /// The freedoms of a body: 3 or 6.
    pub fn body_dof(self) -> usize {
        self.pick(3, 6)
    }

    pub(crate) fn pick<T>(self, plane: T, space: T) -> T {
        if self == Self::Two { plane } else { space }
    }
}

/// What an object is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub enum ObjectKind {
    /// A point.
    Point,
    /// A line.
    Line,
    /// A plane, in 3D only.
    Plane,
    /// A rigid body. Each of its constraints holds a point, line or plane of its own.
    Body,
}

impl ObjectKind {
    /// Its degrees of freedom.
    pub fn dof(self, dimension: Dimension) -> usize {
        match self {
            Self::Point | Self::Plane => dimension.pick(2, 3),
            Self::Line => dimension.pick(2, 4),
            Self::Body => dimension.body_dof(),
        }
    }
}

/// What a constraint asks. Distances and angles are generic: never zero, and never a right angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub enum Kind {
    /// One lies on the other.
    Coincident,
    /// A distance.
    Distance,
    /// Lines or planes are parallel.
    Parallel,
    /// Lines or planes are perpendicular.
    Perpendicular,
    /// Lines or planes make an angle.
    Angle,
}

impl fmt::Display for ObjectKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// An object's place in its system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub(crate) usize);

impl ObjectId {
    /// The number of objects added before it.
    pub fn index(self) -> usize {
        self.0
    }
}

/// What a constraint asks of two axes: a line's direction, or a plane's normal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axes {
    Free,
    Parallel,
    Perpendicular,
    Angled,
}

/// A constraint between two objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub(crate) kind: Kind,
    pub(crate) between: [ObjectId; 2],
    /// The objects' own kinds, or what is held of a body.
    pub(crate) elements: [ObjectKind; 2],
    pub(crate) axes: Axes,
    pub(crate) dof: usize,
}

impl Constraint {
    /// What it asks.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Its two objects.
    pub fn between(&self) -> [ObjectId; 2] {
        self.between
    }

    /// The freedoms that it removes. A parallelism that another constraint on the same pair includes removes none.
    pub fn dof(&self) -> usize {
        self.dof
    }

    pub(crate) fn new(
        kind: Kind,
        between: [ObjectId; 2],
        elements: [ObjectKind; 2],
        dimension: Dimension,
    ) -> Option<Self> {
        use ObjectKind::{Line, Plane, Point};
        let (small, large) = (elements[0].min(elements[1]), elements[0].max(elements[1]));
        let (along, across) =
            if small == large { (Axes::Parallel, Axes::Perpendicular) } else { (Axes::Perpendicular, Axes::Parallel) };
        let axes = match kind {
            Kind::Coincident | Kind::Distance if small == Point => Axes::Free,
            _ if small == Point => return None,
            Kind::Distance if large == Line && dimension == Dimension::Three => Axes::Free,
            Kind::Coincident | Kind::Distance | Kind::Parallel => along,
            Kind::Perpendicular => across,
            Kind::Angle => Axes::Angled,
        };
        let angular = match axes {
            Axes::Free => 0,
            Axes::Parallel => dimension.pick(1, 2),
            Axes::Perpendicular | Axes::Angled => 1,
        };
        let blind = match (kind, large) {
            (Kind::Coincident, Point) => dimension.pick(2, 3),
            (Kind::Coincident, Line) => dimension.pick(1, 2),
            (Kind::Coincident, Plane) | (Kind::Distance, _) => 1,
            _ => 0,
        };
        Some(Self { kind, between, elements, axes, dof: angular + blind })
    }
}

/// What cannot be part of a system.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two objects have one name.
    #[error("the name `{0}` is used twice")]
    RepeatedName(String),
    /// No object has this name.
    #[error("there is no object `{name}`{}", .suggestion.as_ref().map(|near| format!("; did you mean `{near}`?")).unwrap_or_default())]
    #[non_exhaustive]
    UnknownObject {
        /// The name asked for.
        name: String,
        /// The nearest name that exists, if one is near.
        suggestion: Option<String>,
    },
    /// A plane was asked for in 2D.
    #[error("`{0}`: there is no Plane in 2D")]
    PlaneInPlane(String),
    /// A constraint has the same object at both ends.
    #[error("a constraint joins `{0}` to itself")]
    SameObject(String),
    /// The element held is missing for a body, or is not what the object is.
    #[error(
        "`{0}`: a constraint on a Body names the Point, Line or Plane that it holds, in `a` or `b`; any other object is its own element"
    )]
    BadElement(String),
    /// An angular constraint was asked of a point.
    #[error("{kind} makes no sense for {}-{}; it takes Line-Line, and in 3D Line-Plane and Plane-Plane", .elements[0], .elements[1])]
    #[non_exhaustive]
    BadPair {
        /// The kind of constraint.
        kind: Kind,
        /// What it was asked of.
        elements: [ObjectKind; 2],
    },
}

/// Objects and the constraints between them, with no coordinates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct System {
    dimension: Dimension,
    objects: Vec<(String, ObjectKind)>,
    ids: HashMap<String, ObjectId>,
    constraints: Vec<Constraint>,
    /// The constraints on each object.
    pub(crate) incident: Vec<Vec<usize>>,
}

impl System {
    /// An empty system.
    pub fn new(dimension: Dimension) -> Self {
        Self { dimension, ..Self::default() }
    }

    /// The plane or space.
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// Adds an object.
    ///
    /// # Errors
    /// If its name is taken, or it is a plane in 2D.
    pub fn add_object(&mut self, name: impl Into<String>, kind: ObjectKind) -> Result<ObjectId, Error> {
        let (name, id) = (name.into(), ObjectId(self.objects.len()));
        if self.ids.contains_key(&name) {
            return Err(Error::RepeatedName(name));
        }
        if kind == ObjectKind::Plane && self.dimension == Dimension::Two {
            return Err(Error::PlaneInPlane(name));
        }
        self.ids.insert(name.clone(), id);
        self.objects.push((name, kind));
        self.incident.push(Vec::new());
        Ok(id)
    }

    /// Adds a constraint between two objects that are not bodies.
    ///
    /// # Errors
    /// If it makes no sense for them.
    ///
    /// # Panics
    /// If an id is of another system.
    pub fn add_constraint(&mut self, kind: Kind, a: ObjectId, b: ObjectId) -> Result<(), Error> {
        self.add_constraint_holding(kind, [(a, self.kind(a)), (b, self.kind(b))])
    }

    /// Adds a constraint, given each object with the kind of element that is held of it.
    ///
    /// # Errors
    /// If it makes no sense for them.
    ///
    /// # Panics
    /// If an id is of another system.
    pub fn add_constraint_holding(&mut self, kind: Kind, ends: [(ObjectId, ObjectKind); 2]) -> Result<(), Error> {
        for (object, element) in ends {
            if element == ObjectKind::Body || ![element, ObjectKind::Body].contains(&self.kind(object)) {
                return Err(Error::BadElement(self.name(object).into()));
            } else if element == ObjectKind::Plane && self.dimension == Dimension::Two {
                return Err(Error::PlaneInPlane(self.name(object).into()));
            }
        }
        let (between @ [a, b], elements) = (ends.map(|end| end.0), ends.map(|end| end.1));
        if a == b {
            return Err(Error::SameObject(self.name(a).into()));
        }
        let mut new =
            Constraint::new(kind, between, elements, self.dimension).ok_or(Error::BadPair { kind, elements })?;
        let includes = |whole: &Constraint, part: &Constraint| {
            matches!(whole.kind, Kind::Coincident | Kind::Distance)
                && part.kind == Kind::Parallel
                && whole.axes == part.axes
        };
        if new.axes != Axes::Free && between.iter().all(|&object| self.kind(object) != ObjectKind::Body) {
            for &index in &self.incident[a.0] {
                let old = &mut self.constraints[index];
                if old.between.contains(&b) && includes(old, &new) {
                    new.dof = 0;
                } else if old.between.contains(&b) && includes(&new, old) {
                    old.dof = 0;
                }
            }
        }
        between.iter().for_each(|object| self.incident[object.0].push(self.constraints.len()));
        self.constraints.push(new);
        Ok(())
    }

    /// The objects, in order.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = ObjectId> + use<> {
        (0..self.objects.len()).map(ObjectId)
    }

    /// The constraints, in order.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// An object's name.
    pub fn name(&self, object: ObjectId) -> &str {
        &self.objects[object.0].0
    }

    /// What an object is.
    pub fn kind(&self, object: ObjectId) -> ObjectKind {
        self.objects[object.0].1
    }

    pub(crate) fn dof(&self, object: ObjectId) -> usize {
        self.kind(object).dof(self.dimension)
    }

    /// Each constraint on an object, by its place, with the object at its other end.
    pub(crate) fn neighbours(&self, object: ObjectId) -> impl Iterator<Item = (usize, ObjectId)> {
        self.incident[object.0].iter().map(move |&index| {
            (index, ObjectId(self.constraints[index].between.iter().map(|end| end.0).sum::<usize>() - object.0))
        })
    }

    /// The object with this name.
    ///
    /// # Errors
    /// If there is none. The error suggests the nearest name.
    pub fn find(&self, name: &str) -> Result<ObjectId, Error> {
        self.ids.get(name).copied().ok_or_else(|| {
            let likeness = |other: &str| {
                if name.len() > 100 {
                    0.0
                } else {
                    strsim::normalized_damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase())
                }
            };
            let nearest =
                self.objects.iter().map(|(other, _)| (likeness(other), other)).max_by(|a, b| a.0.total_cmp(&b.0));
            Error::UnknownObject {
                name: name.into(),
                suggestion: nearest.filter(|near| near.0 >= 0.5).map(|near| near.1.clone()),
            }
        })
    }
}
