//! The reply of Onshape's `getAssemblyDefinition`. This file expands the instances; `features` adds the mates.

mod features;
mod schema;

use std::collections::{BTreeMap, HashMap};

use cadmatrix::{Assembly, Body, BodyId, Note};
use gcalg::Isometry;
use gcalg::nalgebra::Matrix4;

use self::schema::{Definition, Instance, Occurrence, Reply};
use crate::marker_joint::{cad_assembly, nearest_rotation};
use crate::names::Names;
use crate::text::Text;
use crate::{Error, limits};

/// The ids of the instances from the root down. Ids may hold any character, so they are never joined.
type Path = Vec<String>;

/// A live occurrence of a part or an assembly.
struct Placed<'a> {
    /// The instance names along its path.
    name: String,
    placement: Isometry,
    fixed: bool,
    /// `None` for a part.
    definition: Option<&'a Definition>,
    /// A part's body, or an assembly's origin once something refers to it.
    body: Option<BodyId>,
}

impl Placed<'_> {
    fn below(&self, name: &str) -> String {
        if self.name.is_empty() { name.into() } else { format!("{}/{name}", self.name) }
    }
}

struct Reader<'a> {
    text: &'a Text<'a>,
    definitions: HashMap<[&'a str; 4], &'a Definition>,
    occurrences: HashMap<&'a [String], &'a Occurrence>,
    /// Sorted, so that all that lies under a path comes straight after it.
    placed: BTreeMap<Path, Placed<'a>>,
    /// The occurrences of assemblies, as they were met.
    assemblies: Vec<(Path, &'a Definition)>,
    assembly: Assembly,
    body_names: Names,
    constraint_names: Names,
}

impl<'a> Reader<'a> {
    fn definition(&self, instance: &Instance) -> Result<Option<&'a Definition>, Error> {
        let missing =
            || self.text.error(format!("the sub-assembly {} has no definition in `subAssemblies`", instance.name));
        (instance.r#type == "Assembly")
            .then(|| self.definitions.get(&instance.key()).copied().ok_or_else(missing))
            .transpose()
    }

    /// The instances and features that a definition expands to, and its depth, counted without expanding it.
    fn measure(
        &self,
        definition: &'a Definition,
        known: &mut HashMap<*const Definition, Option<(u64, usize)>>,
        depth: usize,
    ) -> Result<(u64, usize), Error> {
        let too_deep =
            || self.text.error(format!("sub-assemblies are nested deeper than the limit of {}", limits::LINK_DEPTH));
        if let Some(found) = known.get(&std::ptr::from_ref(definition)) {
            return found
                .ok_or_else(|| self.text.error("a sub-assembly contains itself: the definitions form a cycle"));
        } else if depth > limits::LINK_DEPTH {
            return Err(too_deep());
        }
        known.insert(definition, None);
        let (mut size, mut height) =
            ((definition.instances.len() + definition.features.len() + definition.patterns.len()) as u64, 0);
        for instance in definition.instances.iter().filter(|instance| !instance.suppressed) {
            if let Some(inner) = self.definition(instance)? {
                let (more, below) = self.measure(inner, known, depth + 1)?;
                (size, height) = (size.saturating_add(more), height.max(below + 1));
            }
        }
        known.insert(definition, Some((size, height)));
        if height > limits::LINK_DEPTH { Err(too_deep()) } else { Ok((size, height)) }
    }

    fn expand(&mut self, path: &Path, definition: &'a Definition) -> Result<(), Error> {
        self.assemblies.push((path.clone(), definition));
        for instance in definition.instances.iter().filter(|instance| !instance.suppressed) {
            let inner = [&path[..], std::slice::from_ref(&instance.id)].concat();
            let (name, inherited) =
                (self.placed[path].below(&instance.name), !path.is_empty() && self.placed[path].fixed);
            let occurrence = *self
                .occurrences
                .get(&inner[..])
                .ok_or_else(|| self.text.error(format!("{name} has no entry in `occurrences`")))?;
            let matrix = (occurrence.transform.len() == 16).then(|| Matrix4::from_row_slice(&occurrence.transform));
            let placement = matrix.and_then(|matrix| {
                Some(Isometry::from_parts(matrix.column(3).xyz().into(), nearest_rotation(matrix.fixed_resize(0.0))?))
            });
            let placement = placement.ok_or_else(|| {
                self.text.error(format!("the `transform` of {name} is not the 16 numbers of a rigid motion"))
            })?;
            let definition = self.definition(instance)?;
            if occurrence.fixed && definition.is_some() {
                self.assume(&name, "a fixed sub-assembly fixes every part in it");
            }
            if self
                .placed
                .insert(
                    inner.clone(),
                    Placed { name, placement, fixed: occurrence.fixed || inherited, definition, body: None },
                )
                .is_some()
            {
                return Err(self
                    .text
                    .error(format!("the instance id `{}` is used twice in one assembly", instance.id)));
            }
            match definition {
                Some(definition) => self.expand(&inner, definition)?,
                None => _ = self.body(&inner)?,
            }
        }
        Ok(())
    }

    /// The body of a part, or the origin of an assembly. `None` if the path is suppressed or unknown.
    fn body(&mut self, path: &[String]) -> Result<Option<BodyId>, Error> {
        let Some(placed) = self.placed.get_mut(path) else { return Ok(None) };
        if placed.body.is_none() {
            let name = if placed.definition.is_some() { placed.below("Origin") } else { placed.name.clone() };
            let body = Body::new(self.body_names.unique(&name)).fixed_if(placed.fixed).placed(placed.placement);
            placed.body = Some(self.assembly.add_body(body).map_err(|error| self.text.error(error))?);
        }
        Ok(placed.body)
    }

    fn assume(&mut self, name: &str, rule: &str) {
        self.assembly
            .add_note(Note::Remark(format!("{name} relies on a rule that no real file has confirmed: {rule}")));
    }
}

pub(crate) fn read(text: &Text<'_>) -> Result<Assembly, Error> {
    let reply: Reply = serde_json::from_str(&text.body).map_err(|error| text.json_error(&error))?;
    let root = &reply.root_assembly;
    let origin = Placed {
        name: String::new(),
        placement: Isometry::identity(),
        fixed: true,
        definition: Some(root),
        body: None,
    };
    let mut reader = Reader {
        text,
        definitions: reply.sub_assemblies.iter().map(|definition| (definition.key(), definition)).collect(),
        occurrences: root.occurrences.iter().map(|occurrence| (&occurrence.path[..], occurrence)).collect(),
        placed: [(Path::new(), origin)].into(),
        assemblies: Vec::new(),
        assembly: cad_assembly(1e-9),
        body_names: Names::default(),
        constraint_names: Names::default(),
    };
    reader.assembly.set_unit("m");
    if reader.measure(root, &mut HashMap::new(), 0)?.0 > limits::EXPANSION {
        return Err(text.error(format!(
            "the sub-assemblies expand to more than the limit of {} parts and mates",
            limits::EXPANSION
        )));
    }
    reader.expand(&Path::new(), root)?;
    if reader.assembly.body_count() > 1
        && reader.assemblies.iter().all(|(_, definition)| definition.features.is_empty())
    {
        reader.assembly.add_note(Note::Skipped(
            "the file has no mates; if the assembly has some, fetch it again with includeMateFeatures=true".into(),
        ));
    }
    reader.add_features()?;
    Ok(reader.assembly)
}
