//! Mates, groups, relations and patterns, once for each occurrence of the assembly that owns them.

use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;

use cadmatrix::{BodyId, Element, Kind, Measure, Note, Spec, Term};
use gcalg::nalgebra::Matrix3;
use gcalg::{Isometry, Vector};
use serde::Deserialize;

use super::schema::{Feature, Group, Mate, Pattern, Relation};
use super::{Path, Reader};
use crate::marker_joint::{Joint, Marker, nearest_rotation};
use crate::{Error, limits};

/// The mates that were added, by their owner's path and their id.
type Mates = HashMap<(Path, String), (String, [Marker; 2])>;

const UNKNOWN_PATH: &str = "it refers to an instance that is suppressed or unknown";

impl Reader<'_> {
    fn skip(&mut self, name: &str, reason: &str) {
        self.assembly.add_note(Note::Skipped(format!("{name} is left out: {reason}")));
    }

    fn add(&mut self, name: &str, spec: Spec) -> Result<(), Error> {
        if self.assembly.constraint_count() as u64 >= limits::EXPANSION {
            return Err(self.text.error(format!(
                "the groups and patterns expand to more than the limit of {} mates",
                limits::EXPANSION
            )));
        }
        self.assembly
            .add_constraint(spec.named(self.constraint_names.unique(name)))
            .map(|_| ())
            .map_err(|error| self.text.error(error))
    }

    fn data<T: for<'de> Deserialize<'de> + Default>(&self, feature: &Feature, name: &str) -> Result<T, Error> {
        Option::deserialize(&feature.feature_data)
            .map(Option::unwrap_or_default)
            .map_err(|error| self.text.error(format!("the `featureData` of {name} is malformed: {error}")))
    }

    fn add_mate(
        &mut self,
        owner: &Path,
        name: &str,
        mate: Mate,
    ) -> Result<Result<(String, [Marker; 2]), String>, Error> {
        let joint = match &*mate.mate_type {
            "FASTENED" => Joint::OnFrames(Kind::Weld, None),
            "REVOLUTE" => Joint::OnAxes(Kind::Revolute),
            "SLIDER" => Joint::OnFrames(Kind::Slider, None),
            "CYLINDRICAL" => Joint::OnAxes(Kind::Cylindrical),
            "PIN_SLOT" => Joint::OnFrames(Kind::PinSlot, None),
            "PLANAR" => Joint::Planar(0.0),
            "BALL" => Joint::Ball,
            "PARALLEL" => Joint::OnAxes(Kind::Parallel),
            other => return Ok(Err(format!("the mate type `{other}` is not supported"))),
        };
        let [first, second] = &mate.mated_entities[..] else {
            return Ok(Err("it does not have exactly two entities".into()));
        };
        if [first, second].iter().any(|entity| !self.placed.contains_key(&[&owner[..], &entity.occurrence].concat())) {
            return Ok(Err(UNKNOWN_PATH.into()));
        }
        let mut markers = Vec::new();
        for entity in [first, second] {
            let axes = [entity.connector.x_axis, entity.connector.y_axis, entity.connector.z_axis];
            let rotation = nearest_rotation(Matrix3::from(axes))
                .ok_or_else(|| self.text.error(format!("a `matedCS` of {name} is not a right-handed frame")))?;
            let frame = Isometry::from_parts(Vector::from(entity.connector.origin).into(), rotation);
            markers.extend(self.body(&[&owner[..], &entity.occurrence].concat())?.map(|body| Marker { body, frame }));
        }
        if mate.mate_type == "PIN_SLOT" {
            self.assume(name, "the first connector is the pin, and the second the slot");
        }
        // The rows run along the second connector's axes, through the first one's origin.
        match joint.spec(&self.assembly, [markers[1], markers[0]]) {
            Ok(spec) => self.add(name, spec).map(|()| Ok((mate.mate_type, [markers[0], markers[1]]))),
            Err(reason) => Ok(Err(reason.into())),
        }
    }

    /// Every body at or under a path, with the rest of its path.
    fn bodies_under(&self, path: &Path) -> Vec<(Path, BodyId)> {
        let under = self.placed.range(path.clone()..).take_while(|(inner, _)| inner.starts_with(path));
        under.filter_map(|(inner, placed)| Some((inner[path.len()..].to_vec(), placed.body?))).collect()
    }

    fn fasten(&mut self, name: &str, base: BodyId, body: BodyId) -> Result<(), Error> {
        self.add(&format!("{name}: {}", self.assembly[body].name()), Spec::new(Kind::Fixed, base, body))
    }

    fn add_group(&mut self, owner: &Path, name: &str, group: Group) -> Result<(), Error> {
        let (mut members, mut seen) = (Vec::new(), HashSet::new());
        for path in group.occurrences.iter().map(|member| [&owner[..], &member.occurrence].concat()) {
            match self.placed.get(&path).map(|placed| placed.definition.is_some()) {
                None => self.skip(&format!("a member of {name}"), UNKNOWN_PATH),
                Some(true) if path == *owner => members.extend(self.body(&path)?),
                Some(is_assembly) => {
                    members.extend(self.bodies_under(&path).into_iter().map(|(_, body)| body));
                    is_assembly.then(|| self.assume(name, "a sub-assembly in a group stands for every part in it"));
                }
            }
        }
        members.retain(|&body| seen.insert(body));
        members.iter().skip(1).try_for_each(|&body| self.fasten(name, members[0], body))
    }

    fn relation(owner: &Path, relation: &Relation, mates: &Mates) -> Result<Spec, &'static str> {
        let found: Option<Vec<_>> = relation
            .mates
            .iter()
            .map(|mate| mates.get(&([&owner[..], &mate.occurrence].concat(), mate.feature_id.clone())))
            .collect();
        let found = found.ok_or("a mate that it relates is missing")?;
        let term = |(kind, markers): &(String, [Marker; 2]), measure, factor| {
            let supplies =
                kind == "CYLINDRICAL" || kind == if measure == Measure::Turn { "REVOLUTE" } else { "SLIDER" };
            supplies.then(|| {
                Term::new(
                    measure,
                    markers.map(|marker| marker.body),
                    markers.map(|marker| Element::frame_at(&marker.frame)),
                    factor,
                )
            })
        };
        let (scale, measures) = match &*relation.relation_type {
            "GEAR" => (relation.relation_ratio, [Measure::Turn; 2]),
            "LINEAR" => (relation.relation_ratio, [Measure::Travel; 2]),
            "RACK_AND_PINION" | "SCREW" => (relation.relation_length / TAU, [Measure::Turn, Measure::Travel]),
            _ => return Err("its type is not supported"),
        };
        let factor = if relation.reverse_direction { -scale } else { scale };
        let pair = |driver, driven| {
            Some(Spec::coupling(term(driver, measures[0], factor)?, [term(driven, measures[1], 1.0)?]))
        };
        let spec = match found[..] {
            _ if scale == 0.0 => return Err("its ratio or length is absent or zero"),
            [only] if relation.relation_type == "SCREW" => pair(only, only),
            [first, second] => {
                pair(first, second).or_else(|| pair(second, first).filter(|_| measures[0] != measures[1]))
            }
            _ => None,
        };
        spec.ok_or("its mates do not supply the motions that it relates")
    }

    fn add_pattern(&mut self, owner: &Path, pattern: &Pattern) -> Result<(), Error> {
        let name = self.placed[owner].below(if pattern.name.is_empty() { &pattern.id } else { &pattern.name });
        let path = |id: &String| [&owner[..], std::slice::from_ref(id)].concat();
        for (seed, copies) in &pattern.seed_to_pattern_instances {
            match self.placed.get(&path(seed)).map(|placed| placed.definition.is_some()) {
                None => self.skip(&name, "its seed is not a live instance of its assembly"),
                Some(is_assembly) => {
                    is_assembly.then(|| {
                        self.assume(&name, "each part of a patterned sub-assembly is fastened to its twin in the seed")
                    });
                    for (rest, body) in
                        copies.iter().flat_map(|copy| self.bodies_under(&path(copy))).collect::<Vec<_>>()
                    {
                        match self.body(&[path(seed), rest].concat())? {
                            Some(twin) => self.fasten(&name, twin, body)?,
                            None => self.skip(&format!("a copy in {name}"), "it has no twin in the seed"),
                        }
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn add_features(&mut self) -> Result<(), Error> {
        let (mut copies, mut owners) = (HashSet::new(), std::mem::take(&mut self.assemblies));
        for (owner, definition) in &owners {
            let live = definition
                .patterns
                .iter()
                .filter(|pattern| !pattern.suppressed)
                .flat_map(|pattern| &pattern.seed_to_pattern_instances);
            let path = |id: &String| [&owner[..], std::slice::from_ref(id)].concat();
            copies.extend(
                live.filter(|(seed, _)| self.placed.contains_key(&path(seed))).flat_map(|(_, copies)| copies).map(path),
            );
        }
        // A copy follows its seed part by part, so its own mates would all be redundant.
        owners.retain(|(owner, _)| !(1..=owner.len()).any(|length| copies.contains(&owner[..length])));
        let mut features = Vec::new();
        for (owner, definition) in &owners {
            features.extend(
                definition.features.iter().filter(|feature| !feature.suppressed).map(|feature| (owner, feature)),
            );
            for instance in definition.parametric_instances.iter().filter(|instance| !instance.suppressed) {
                self.skip(
                    &self.placed[owner].below(&instance.name),
                    "what holds the parts of a parametric instance is not in the file",
                );
            }
        }
        // Mates come first: relations name them, and they bring in the origins that groups then include.
        features.sort_by_key(|(_, feature)| feature.feature_type != "mate");
        let mut mates = Mates::new();
        for (owner, feature) in features {
            let name = self.placed[owner].below(feature.feature_data["name"].as_str().unwrap_or(&feature.id));
            if feature.status == "ERROR" {
                self.assembly
                    .add_note(Note::Remark(format!("Onshape marks {name} as in error; it is counted all the same")));
            }
            match &*feature.feature_type {
                "mate" => match self.add_mate(owner, &name, self.data(feature, &name)?)? {
                    Ok(mate) => _ = mates.insert((owner.clone(), feature.id.clone()), mate),
                    Err(reason) => self.skip(&name, &reason),
                },
                "mateGroup" => self.add_group(owner, &name, self.data(feature, &name)?)?,
                "mateRelation" => self.add_relation(owner, &name, &self.data(feature, &name)?, &mates)?,
                "mateConnector" => {}
                other => self.skip(&name, &format!("the feature type `{other}` is not supported")),
            }
        }
        for (owner, definition) in &owners {
            definition
                .patterns
                .iter()
                .filter(|pattern| !pattern.suppressed)
                .try_for_each(|pattern| self.add_pattern(owner, pattern))?;
        }
        Ok(())
    }

    fn add_relation(&mut self, owner: &Path, name: &str, relation: &Relation, mates: &Mates) -> Result<(), Error> {
        match Self::relation(owner, relation, mates) {
            Ok(spec) if relation.relation_type == "GEAR" => self.add(name, spec)?,
            Ok(spec) => {
                self.add(name, spec).map(|()| self.assume(name, "the sign and the scale of this type of relation"))?
            }
            Err(reason) => self.skip(&format!("{name} ({})", relation.relation_type), reason),
        }
        Ok(())
    }
}
