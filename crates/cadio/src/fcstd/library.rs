//! The files that an assembly links to, opened when they are needed.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use super::brep::{self, Geometry, Shape, Type};
use super::document::{Document, Object};
use crate::limits::{self, Budget};
use crate::{Error, Source};

/// An object with the document that holds it.
#[derive(Clone, Debug)]
pub(super) struct Handle {
    pub document: Rc<Document>,
    pub place: usize,
}

impl std::ops::Deref for Handle {
    type Target = Object;
    fn deref(&self) -> &Object {
        &self.document.objects[self.place]
    }
}

impl Handle {
    /// Another object of the same document.
    pub fn sibling(&self, name: &str) -> Option<Self> {
        Some(Self { document: Rc::clone(&self.document), place: self.document.place(name)? })
    }
}

/// Why a joint cannot be used: either it is left out for a reason, or the whole file is refused.
pub(super) enum Trouble {
    Skip(String),
    Refuse(Error),
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self::Refuse(error)
    }
}

impl From<&str> for Trouble {
    fn from(reason: &str) -> Self {
        Self::Skip(reason.into())
    }
}

pub(super) struct Library {
    budget: Budget,
    by_link: HashMap<PathBuf, Option<Rc<Document>>>,
    by_identity: HashMap<PathBuf, Rc<Document>>,
    shapes: HashMap<(String, String), Option<Shape>>,
    /// The links, as written, whose files are missing.
    pub missing: BTreeSet<String>,
}

impl Library {
    /// The library, and the document that it starts from.
    pub fn new(source: &Source) -> Result<(Self, Rc<Document>), Error> {
        let mut library = Self {
            budget: Budget::new(),
            by_link: HashMap::new(),
            by_identity: HashMap::new(),
            shapes: HashMap::new(),
            missing: BTreeSet::new(),
        };
        let document = library.load(source.clone())?;
        Ok((library, document))
    }

    fn load(&mut self, source: Source) -> Result<Rc<Document>, Error> {
        let identity = source.identity();
        if !self.by_identity.contains_key(&identity) {
            self.by_identity.insert(identity.clone(), Rc::new(Document::new(source, &mut self.budget)?));
        }
        Ok(Rc::clone(&self.by_identity[&identity]))
    }

    fn open(&mut self, from: &Document, link: &str) -> Result<Rc<Document>, Trouble> {
        let path = from.folder.join(link);
        if !self.by_link.contains_key(&path) {
            let document = Source::linked(&from.folder, link)?.map(|source| self.load(source)).transpose()?;
            self.by_link.insert(path.clone(), document);
        }
        self.by_link[&path].clone().ok_or_else(|| {
            self.missing.insert(link.into());
            Trouble::Skip(format!("the linked file {link} is missing"))
        })
    }

    /// Notes the file of a link if it is missing, and refuses a cycle within a document. No file is opened.
    pub fn survey(&mut self, start: &Handle) -> Result<(), Error> {
        let mut object = start.clone();
        for _ in 0..=limits::LINK_DEPTH {
            let Some(link) = object.link("LinkedObject") else { return Ok(()) };
            if !link.file.is_empty() {
                self.missing
                    .extend(Source::locate(&object.document.folder, link.file).is_none().then(|| link.file.into()));
            }
            let Some(next) = object.sibling(link.name).filter(|_| link.file.is_empty()) else { return Ok(()) };
            object = next;
        }
        Err(endless(start))
    }

    /// The object at the end of a chain of links.
    pub fn target(&mut self, start: &Handle) -> Result<Handle, Trouble> {
        let mut object = start.clone();
        for _ in 0..=limits::LINK_DEPTH {
            let Some(link) = object.link("LinkedObject").filter(|_| object.kind != "Assembly::AssemblyLink") else {
                return Ok(object);
            };
            let document = if link.file.is_empty() {
                Rc::clone(&object.document)
            } else {
                self.open(&object.document, link.file)?
            };
            let place = document
                .place(link.name)
                .ok_or_else(|| Trouble::Skip(format!("the linked object {} is missing", link.name)))?;
            object = Handle { document, place };
        }
        Err(endless(start).into())
    }

    /// What `Face3`, `Edge7` or `Vertex2` of an object is.
    pub fn geometry(&mut self, owner: &Handle, element: &str) -> Result<Geometry, Trouble> {
        if element.starts_with("Vertex") {
            return Ok((Type::Vertex, 0.0));
        }
        let target = self.target(owner)?;
        let unreadable = |problem: &str| Trouble::Skip(format!("the shape of {} {problem}", target.title()));
        let member = target.shape_member().ok_or_else(|| unreadable("is not stored"))?;
        if member.to_lowercase().ends_with(".bin") {
            return Err(unreadable("is binary BREP; switch that off in FreeCAD's preferences and save it again"));
        }
        let key = (target.document.name.clone(), member.to_owned());
        if !self.shapes.contains_key(&key) {
            let bytes = target.document.member(member, &mut self.budget)?.unwrap_or_default();
            self.shapes.insert(key.clone(), brep::parse(&String::from_utf8_lossy(&bytes)));
        }
        let shape = self.shapes[&key].as_ref().ok_or_else(|| unreadable("is missing or damaged"))?;
        let found = [("Face", &shape.faces), ("Edge", &shape.edges)]
            .into_iter()
            .find_map(|(prefix, list)| list.get(element.strip_prefix(prefix)?.parse::<usize>().ok()?.checked_sub(1)?));
        found.copied().ok_or_else(|| unreadable(&format!("has no {element}")))
    }
}

fn endless(start: &Handle) -> Error {
    Error::new(
        &start.document.name,
        format!("the links from {} form a cycle, or are more than {} deep", start.title(), limits::LINK_DEPTH),
    )
}
