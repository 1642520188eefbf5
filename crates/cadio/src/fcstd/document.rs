//! One FreeCAD file: its objects and their properties.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::path::PathBuf;

use gcalg::nalgebra::{Quaternion, UnitQuaternion};
use gcalg::{Isometry, Vector};
use zip::ZipArchive;
use zip::result::ZipError;

use crate::limits::{self, Budget};
use crate::xml::{self, Node};
use crate::{Error, Source};

#[derive(Debug)]
pub(super) struct Object {
    pub name: String,
    pub kind: String,
    properties: HashMap<String, Node>,
}

/// A link to an object, perhaps in another file, and a path below it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link<'a> {
    pub file: &'a str,
    pub name: &'a str,
    pub path: &'a str,
}

fn number(node: &Node, key: &str) -> Result<f64, Error> {
    let parsed = node.get(key).and_then(|text| text.trim().parse().ok()).filter(|number: &f64| number.is_finite());
    parsed.ok_or_else(|| node.error(format!("`{key}` is missing, or is not a finite number")))
}

impl Object {
    pub fn has(&self, property: &str) -> bool {
        self.properties.contains_key(property)
    }

    fn value(&self, property: &str) -> Option<&Node> {
        self.properties.get(property)?.children.first()
    }

    pub fn text(&self, property: &str) -> Option<&str> {
        self.value(property)?.get("value")
    }

    pub fn flag(&self, property: &str) -> Option<bool> {
        self.text(property).map(|text| text == "true")
    }

    pub fn number(&self, property: &str) -> Result<Option<f64>, Error> {
        self.value(property).map(|node| number(node, "value")).transpose()
    }

    /// What the user sees.
    pub fn label(&self) -> &str {
        self.text("Label").filter(|label| !label.is_empty()).unwrap_or(&self.name)
    }

    /// The label, with the internal name if that differs.
    pub fn title(&self) -> String {
        if self.label() == self.name { self.name.clone() } else { format!("{} ({})", self.label(), self.name) }
    }

    pub fn list(&self, property: &str) -> impl Iterator<Item = &str> {
        self.value(property).into_iter().flat_map(|list| &list.children).filter_map(|link| link.get("value"))
    }

    /// The chosen entry of an enumeration: from its own list, or else from `standard`.
    pub fn choice<'a>(&'a self, property: &str, standard: &[&'a str]) -> Option<&'a str> {
        let index: usize = self.text(property)?.parse().ok()?;
        match self.properties.get(property)?.children.get(1) {
            Some(list) => list.children.get(index)?.get("value"),
            None => standard.get(index).copied(),
        }
    }

    /// The identity, if the property is absent.
    pub fn placement(&self, property: &str) -> Result<Isometry, Error> {
        let Some(node) = self.value(property) else { return Ok(Isometry::identity()) };
        let [x, y, z, i, j, k, w] = ["Px", "Py", "Pz", "Q0", "Q1", "Q2", "Q3"].map(|key| number(node, key));
        let rotation = UnitQuaternion::try_new(Quaternion::new(w?, i?, j?, k?), 1e-9).filter(|unit| unit.norm() > 0.5);
        Ok(Isometry::from_parts(
            Vector::new(x?, y?, z?).into(),
            rotation.ok_or_else(|| node.error("the quaternion is not a rotation"))?,
        ))
    }

    pub fn link(&self, property: &str) -> Option<Link<'_>> {
        let node = self.value(property)?;
        let name = node.get("name").or(node.get("value")).filter(|name| !name.is_empty())?;
        let path = node.all("Sub").next().and_then(|sub| sub.get("value")).or(node.get("sub"));
        Some(Link { file: node.get("file").unwrap_or(""), name, path: path.unwrap_or("") })
    }

    /// The archive member that holds its shape.
    pub fn shape_member(&self) -> Option<&str> {
        self.value("Shape")?.get("file")
    }

    pub fn is_datum(&self) -> bool {
        let helper = self.kind.strip_prefix("App::").or(self.kind.strip_prefix("PartDesign::"));
        matches!(helper, Some("Line" | "Plane" | "Point" | "Origin"))
            || self.kind.starts_with("Sketcher::")
            || self.kind.starts_with("Part::Datum")
            || self.kind.ends_with("CoordinateSystem")
    }
}

#[derive(Debug)]
pub(super) struct Document {
    pub name: String,
    pub folder: PathBuf,
    pub objects: Vec<Object>,
    places: HashMap<String, usize>,
    archive: RefCell<ZipArchive<Cursor<Vec<u8>>>>,
}

impl Document {
    pub fn new(source: Source, budget: &mut Budget) -> Result<Self, Error> {
        let (folder, Source { name, bytes, .. }) = (source.folder(), source);
        budget.spend(bytes.len()).map_err(|message| Error::new(&name, message))?;
        let archive = ZipArchive::new(Cursor::new(bytes))
            .map_err(|error| Error::new(&name, format!("the zip archive is damaged or cut off: {error}")))?;
        let mut document = Self { name, folder, objects: Vec::new(), places: HashMap::new(), archive: archive.into() };
        let missing = || {
            Error::new(
                &document.name,
                "this is a zip archive with no Document.xml, so not a FreeCAD file; unpack it, and check the assembly inside",
            )
        };
        let bytes = document.member("Document.xml", budget)?.ok_or_else(missing)?;
        let root = xml::parse(&format!("{}/Document.xml", document.name), &bytes)?;
        let declared = root.all("Objects").flat_map(|list| list.all("Object"));
        let kinds: HashMap<String, String> =
            declared.filter_map(|object| Some((object.get("name")?.into(), object.get("type")?.into()))).collect();
        for object in root.children.into_iter().filter(|list| list.tag == "ObjectData").flat_map(|list| list.children) {
            let name = object.get("name").ok_or_else(|| object.error("an object has no name"))?.to_owned();
            let properties =
                object.children.into_iter().filter(|list| list.tag == "Properties").flat_map(|list| list.children);
            let properties = properties
                .filter(|node| node.tag == "Property")
                .filter_map(|node| Some((node.get("name")?.into(), node)))
                .collect();
            document.places.insert(name.clone(), document.objects.len());
            document.objects.push(Object { kind: kinds.get(&name).cloned().unwrap_or_default(), name, properties });
        }
        Ok(document)
    }

    pub fn place(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied()
    }

    pub fn get(&self, name: &str) -> Option<&Object> {
        self.place(name).map(|place| &self.objects[place])
    }

    /// A member, unpacked in memory. `None` if there is no such member.
    pub fn member(&self, member: &str, budget: &mut Budget) -> Result<Option<Vec<u8>>, Error> {
        let fail = |message: String| Error::new(&format!("{}/{member}", self.name), message);
        let mut archive = self.archive.borrow_mut();
        let entry = match archive.by_name(member) {
            Err(ZipError::FileNotFound) => return Ok(None),
            other => other.map_err(|error| fail(format!("the zip archive is damaged: {error}")))?,
        };
        let (claimed, mut bytes) = (entry.size(), Vec::new());
        if claimed > limits::FOREIGN_FILE {
            return Err(fail(format!("unpacked, {}", limits::too_large(limits::FOREIGN_FILE))));
        }
        entry
            .take(claimed + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| fail(format!("the zip archive is damaged: {error}")))?;
        if bytes.len() as u64 != claimed {
            return Err(fail("the zip archive is damaged: this member is not of the size that it claims".into()));
        }
        budget.spend(bytes.len()).map_err(fail)?;
        Ok(Some(bytes))
    }
}
