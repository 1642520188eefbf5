//! What an element's attributes mean, given the compiler's settings and the default classes.

use std::collections::HashMap;
use std::f64::consts::PI;

use gcalg::nalgebra::{Quaternion, UnitQuaternion};
use gcalg::{Isometry, Vector};

use crate::Error;
use crate::names::suggestion;
use crate::text::numbers;
use crate::xml::Node;

const ORIENTATIONS: [&str; 5] = ["quat", "axisangle", "euler", "xyaxes", "zaxis"];
/// The attributes that a class can hand down and that matter here, besides the orientations.
const INHERITED: [&str; 5] = ["type", "pos", "axis", "fromto", "active"];

/// A class: for an element's tag and an attribute, the default that gives it.
type Class<'a> = HashMap<(&'a str, &'a str), &'a Node>;

pub(super) struct Settings<'a> {
    radians_per_unit: f64,
    euler_sequence: &'a str,
    classes: HashMap<&'a str, Class<'a>>,
}

/// An element with the defaults of its class.
#[derive(Clone, Copy)]
pub(super) struct Attributes<'a> {
    pub node: &'a Node,
    defaults: Option<(&'a str, &'a Class<'a>)>,
    settings: &'a Settings<'a>,
}

impl<'a> Settings<'a> {
    pub fn new(root: &'a Node) -> Result<Self, Error> {
        let mut settings =
            Self { radians_per_unit: PI / 180.0, euler_sequence: "xyz", classes: [("main", Class::new())].into() };
        for compiler in root.all("compiler") {
            settings.radians_per_unit = match compiler.get("angle") {
                None => settings.radians_per_unit,
                Some("degree") => PI / 180.0,
                Some("radian") => 1.0,
                Some(other) => {
                    return Err(compiler.error(format!("`angle` is `degree` or `radian`, and not `{other}`")));
                }
            };
            settings.euler_sequence = compiler.get("eulerseq").unwrap_or(settings.euler_sequence);
            if settings.euler_sequence.len() != 3
                || !settings.euler_sequence.chars().all(|letter| "xyzXYZ".contains(letter))
            {
                return Err(compiler.error("`eulerseq` is three of the letters x, y, z, X, Y and Z"));
            } else if compiler.get("coordinate") == Some("global") {
                return Err(super::unsupported(compiler, "the model uses coordinate=\"global\""));
            }
        }
        for block in root.all("default") {
            settings.add_class(block, "main", settings.classes["main"].clone())?;
        }
        Ok(settings)
    }

    fn add_class(&mut self, block: &'a Node, name: &'a str, mut class: Class<'a>) -> Result<(), Error> {
        for entry in block.children.iter().filter(|entry| matches!(&*entry.tag, "joint" | "site" | "equality")) {
            class.extend(
                INHERITED.into_iter().filter(|key| entry.get(key).is_some()).map(|key| ((&*entry.tag, key), entry)),
            );
            class.extend(
                ORIENTATIONS
                    .iter()
                    .any(|key| entry.get(key).is_some())
                    .then_some(((&*entry.tag, "orientation"), entry)),
            );
        }
        self.classes.insert(name, class.clone());
        for nested in block.all("default") {
            match nested.get("class") {
                Some(name) if !self.classes.contains_key(name) => self.add_class(nested, name, class.clone())?,
                _ => return Err(nested.error("a nested <default> needs a `class` with a new name")),
            }
        }
        Ok(())
    }

    pub fn class(&self, node: &Node, name: &str) -> Result<&Class<'a>, Error> {
        self.classes.get(name).ok_or_else(|| {
            node.error(format!("there is no class `{name}`{}", suggestion(name, self.classes.keys().copied())))
        })
    }

    /// An element that takes no defaults.
    pub fn plain(&'a self, node: &'a Node) -> Attributes<'a> {
        Attributes { node, defaults: None, settings: self }
    }

    /// An element with the defaults for `tag` of its own class, or else of `inherited`.
    pub fn with_defaults(&'a self, node: &'a Node, tag: &'a str, inherited: &str) -> Result<Attributes<'a>, Error> {
        Ok(Attributes {
            node,
            defaults: Some((tag, self.class(node, node.get("class").unwrap_or(inherited))?)),
            settings: self,
        })
    }
}

/// The shortest turn from z to `direction`; half a turn about x if they are opposite.
pub(super) fn z_toward(direction: &Vector) -> UnitQuaternion<f64> {
    let axis = Vector::z().cross(direction);
    UnitQuaternion::from_scaled_axis(axis.try_normalize(1e-15).unwrap_or(Vector::x()) * axis.norm().atan2(direction.z))
}

impl<'a> Attributes<'a> {
    fn inherited(&self, key: &'a str) -> Option<&'a Node> {
        self.defaults.and_then(|(tag, class)| class.get(&(tag, key)).copied())
    }

    pub fn text(&self, key: &'a str) -> Option<&'a str> {
        self.node.get(key).or_else(|| self.inherited(key)?.get(key))
    }

    pub fn list(&self, key: &'a str) -> Result<Option<Vec<f64>>, Error> {
        self.text(key)
            .map(|text| {
                numbers(text).map_err(|word| self.node.error(format!("`{word}` in `{key}` is not a finite number")))
            })
            .transpose()
    }

    pub fn numbers<const N: usize>(&self, key: &'a str) -> Result<Option<[f64; N]>, Error> {
        let miscounted = |list: Vec<f64>| self.node.error(format!("`{key}` needs {N} numbers, and has {}", list.len()));
        self.list(key)?.map(|list| list.try_into().map_err(miscounted)).transpose()
    }

    pub fn position(&self, key: &'a str) -> Result<Vector, Error> {
        Ok(self.numbers::<3>(key)?.unwrap_or_default().into())
    }

    pub fn unit(&self, vector: impl Into<Vector>, key: &str) -> Result<Vector, Error> {
        vector
            .into()
            .try_normalize(1e-15)
            .filter(|unit| unit.norm() > 0.5)
            .ok_or_else(|| self.node.error(format!("`{key}` has an axis of zero length")))
    }

    fn orientation(&self) -> Result<UnitQuaternion<f64>, Error> {
        let Settings { radians_per_unit, euler_sequence, .. } = self.settings;
        if ORIENTATIONS.iter().filter(|key| self.node.get(key).is_some()).count() > 1 {
            return Err(self.node.error("the element has more than one orientation"));
        }
        if let Some([w, x, y, z]) = self.numbers("quat")? {
            UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 1e-15)
                .filter(|unit| unit.norm() > 0.5)
                .ok_or_else(|| self.node.error("`quat` is zero"))
        } else if let Some([x, y, z, angle]) = self.numbers("axisangle")? {
            Ok(UnitQuaternion::from_scaled_axis(self.unit([x, y, z], "axisangle")? * angle * *radians_per_unit))
        } else if let Some(angles) = self.numbers::<3>("euler")? {
            Ok(euler_sequence.bytes().zip(angles).fold(UnitQuaternion::identity(), |turned, (letter, angle)| {
                let step = UnitQuaternion::from_scaled_axis(Vector::ith(
                    usize::from(letter.to_ascii_lowercase() - b'x'),
                    angle * radians_per_unit,
                ));
                if letter.is_ascii_lowercase() { turned * step } else { step * turned }
            }))
        } else if let Some([a, b, c, d, e, f]) = self.numbers("xyaxes")? {
            let x = self.unit([a, b, c], "xyaxes")?;
            let z = self.unit(x.cross(&Vector::new(d, e, f)), "xyaxes")?;
            Ok(UnitQuaternion::from_basis_unchecked(&[x, z.cross(&x), z]))
        } else if let Some(z) = self.numbers::<3>("zaxis")? {
            Ok(z_toward(&self.unit(z, "zaxis")?))
        } else {
            self.inherited("orientation")
                .map_or(Ok(UnitQuaternion::identity()), |node| self.settings.plain(node).orientation())
        }
    }

    /// Its frame in the element around it.
    pub fn placement(&self) -> Result<Isometry, Error> {
        if let Some([a, b, c, d, e, f]) = self.numbers("fromto")? {
            let (from, to) = (Vector::new(a, b, c), Vector::new(d, e, f));
            return Ok(Isometry::from_parts(((from + to) / 2.0).into(), z_toward(&self.unit(from - to, "fromto")?)));
        }
        Ok(Isometry::from_parts(self.position("pos")?.into(), self.orientation()?))
    }
}
