//! FreeCAD 1.0 and 1.1 assemblies. This file finds the bodies and the joints; `joints` types the joints.

mod brep;
mod document;
mod joints;
mod library;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use cadmatrix::{Assembly, Body, BodyId, Note};
use gcalg::Isometry;

use self::document::{Document, Object};
use self::library::{Handle, Library};
use crate::marker_joint::cad_assembly;
use crate::names::Names;
use crate::{Error, Source, limits};

/// An object met in the assembly's groups.
struct Member {
    object: Handle,
    /// The labels of the flexible sub-assemblies and arrays around it, each with a slash.
    prefix: String,
    /// Their placements.
    base: Isometry,
}

#[derive(Default)]
struct Members {
    seen: HashSet<usize>,
    bodies: Vec<Member>,
    joints: Vec<Member>,
}

fn is_flexible(object: &Object) -> bool {
    object.kind == "Assembly::AssemblyLink" && object.flag("Rigid") == Some(false)
}

fn is_array(object: &Object) -> bool {
    object.list("ElementList").next().is_some()
}

impl Members {
    fn walk(&mut self, Member { object: container, prefix, base }: &Member, depth: usize) -> Result<(), Error> {
        if depth > limits::LINK_DEPTH {
            return Err(Error::new(
                &container.document.name,
                format!("groups are nested deeper than the limit of {}", limits::LINK_DEPTH),
            ));
        }
        let names = container.list(if is_array(container) { "ElementList" } else { "Group" });
        let mut objects: Vec<_> = names.filter_map(|name| container.sibling(name)).collect();
        // An object that is listed twice must be met first inside the container that places it.
        objects.sort_by_key(|object| !is_flexible(object) && !is_array(object));
        for object in objects {
            if !self.seen.insert(object.place) {
                continue;
            }
            let member = Member { object: object.clone(), prefix: prefix.clone(), base: *base };
            if object.has("JointType") || object.has("ObjectToGround") {
                self.joints.push(member);
            } else if matches!(&*object.kind, "Assembly::JointGroup" | "App::DocumentObjectGroup") {
                self.walk(&member, depth + 1)?;
            } else if is_flexible(&object) || is_array(&object) {
                let (prefix, base) = (format!("{prefix}{}/", object.label()), base * object.placement("Placement")?);
                self.walk(&Member { object, prefix, base }, depth + 1)?;
            } else if !object.is_datum()
                && object.has("Placement")
                && ["Shape", "LinkedObject", "Group"].iter().any(|property| object.has(property))
            {
                self.bodies.push(member);
            }
        }
        Ok(())
    }
}

/// The names for the report: labels under their path, with the internal name where two would clash.
fn display_names(members: &[Member]) -> Vec<String> {
    let label = |member: &Member| format!("{}{}", member.prefix, member.object.label());
    let (mut uses, mut names) = (HashMap::<_, usize>::new(), Names::default());
    members.iter().for_each(|member| *uses.entry(label(member)).or_default() += 1);
    let name = |member: &Member| {
        if uses[&label(member)] > 1 { format!("{}{}", member.prefix, member.object.title()) } else { label(member) }
    };
    members.iter().map(|member| names.unique(&name(member))).collect()
}

struct Reader {
    library: Library,
    assembly: Assembly,
    /// The bodies, by their objects' places in the document.
    bodies: HashMap<usize, BodyId>,
    ground: Option<BodyId>,
}

impl Reader {
    fn add_bodies(&mut self, members: &Members) -> Result<(), Error> {
        let grounding = members.joints.iter().filter(|joint| joint.prefix.is_empty() && joints::is_on(&joint.object));
        let mut grounded: HashMap<_, _> =
            grounding.filter_map(|joint| Some((joint.object.link("ObjectToGround")?.name, joint))).collect();
        for (Member { object, base, .. }, name) in members.bodies.iter().zip(display_names(&members.bodies)) {
            let body = Body::new(name)
                .fixed_if(grounded.remove(&*object.name).is_some())
                .placed(base * object.placement("Placement")?);
            self.bodies.insert(
                object.place,
                self.assembly.add_body(body).map_err(|error| Error::new(&object.document.name, error))?,
            );
            self.library.survey(object)?;
            let oddities = [
                (object.number("Scale")?.is_some_and(|scale| scale != 1.0), "is scaled, and its scale is ignored"),
                (
                    object.link("LinkedObject").is_some_and(|link| !link.path.is_empty()),
                    "links to a part of an object, and is read as the whole",
                ),
                (
                    object.number("ElementCount")?.is_some_and(|count| count > 0.0),
                    "is an array with hidden elements, and is read as one body",
                ),
            ];
            for (_, oddity) in oddities.into_iter().filter(|(applies, _)| *applies) {
                self.assembly.add_note(Note::Skipped(format!("{} {oddity}", object.title())));
            }
        }
        let mut unused: Vec<_> = grounded.into_values().map(|joint| joint.object.title()).collect();
        unused.sort();
        unused.iter().for_each(|title| {
            self.assembly.add_note(Note::Skipped(format!("{title} is left out: what it grounds is not one body")))
        });
        Ok(())
    }
}

fn no_assembly(document: &Document) -> Error {
    let marks = [
        ("sourceFile", "A2plus"),
        ("SolverType", "Assembly3"),
        ("AttachedBy", "Assembly4"),
        ("AssemblyType", "Assembly4"),
    ];
    let message = match marks.iter().find(|(property, _)| document.objects.iter().any(|object| object.has(property))) {
        Some((_, name)) => format!("this assembly was made with the add-on {name}, whose constraints are not read; rebuild it in the Assembly workbench of FreeCAD 1.0 or later"),
        None => "the file holds no assembly. If it is a plain part, check the assembly that uses it. If an add-on (A2plus, Assembly3, Assembly4) made it, rebuild it in the Assembly workbench of FreeCAD 1.0 or later".into(),
    };
    Error::new(&document.name, message)
}

pub(crate) fn read(source: &Source) -> Result<Assembly, Error> {
    let (library, document) = Library::new(source)?;
    let assemblies: Vec<_> =
        document.objects.iter().filter(|object| object.kind == "Assembly::AssemblyObject").collect();
    let nested: HashSet<_> = assemblies.iter().flat_map(|assembly| assembly.list("Group")).collect();
    let main = assemblies
        .iter()
        .find(|assembly| !nested.contains(&*assembly.name))
        .and_then(|main| document.place(&main.name));
    let main = Handle { place: main.ok_or_else(|| no_assembly(&document))?, document: Rc::clone(&document) };
    let mut members = Members::default();
    members.seen.insert(main.place);
    members.walk(&Member { object: main.clone(), prefix: String::new(), base: Isometry::identity() }, 0)?;
    if members.joints.iter().any(|joint| joint.object.has("Object1") && !joint.object.has("Reference1")) {
        return Err(Error::new(
            &source.name,
            "its joints have the FreeCAD 0.22 layout; open it in FreeCAD 1.0 or later and save it again",
        ));
    }
    let mut reader = Reader { library, assembly: cad_assembly(1e-6), bodies: HashMap::new(), ground: None };
    reader.assembly.set_unit("mm");
    for other in assemblies.iter().filter(|other| other.name != main.name) {
        reader.assembly.add_note(Note::Remark(format!(
            "{} is analysed, and not the file's other assembly {}",
            main.title(),
            other.title()
        )));
    }
    reader.add_bodies(&members)?;
    members.joints.retain(|joint| joint.object.has("JointType"));
    reader.add_joints(&members.joints)?;
    let Reader { library, mut assembly, .. } = reader;
    library
        .missing
        .iter()
        .for_each(|file| assembly.add_note(Note::Remark(format!("the linked file {file} is missing"))));
    Ok(assembly)
}
