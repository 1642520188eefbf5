//! Equalities, with the tendons that they name.

use std::collections::HashMap;

use cadmatrix::{BodyId, Element, Kind, Measure, Note, Spec, Term};
use gcalg::nalgebra::{Quaternion, UnitQuaternion};
use gcalg::{Isometry, Vector};

use super::{Axis, Reader, unsupported};
use crate::names::suggestion;
use crate::xml::Node;
use crate::{Error, limits};

/// What an attribute names in a table.
fn find<T: Copy>(table: &HashMap<&str, T>, node: &Node, key: &str) -> Result<T, Error> {
    let name = node.get(key).ok_or_else(|| node.error(format!("<{}> has no `{key}`", node.tag)))?;
    let what = key.trim_end_matches(['1', '2']);
    table
        .get(name)
        .copied()
        .ok_or_else(|| node.error(format!("there is no {what} `{name}`{}", suggestion(name, table.keys().copied()))))
}

impl Reader<'_> {
    /// A `connect` or a `weld`.
    fn attachment(&self, node: &Node) -> Result<Spec, Error> {
        let (attributes, is_weld) = (self.settings.plain(node), node.tag == "weld");
        let [(first, a), (second, b)] = if node.get("site1").or(node.get("site2")).is_some() {
            [find(&self.sites, node, "site1")?, find(&self.sites, node, "site2")?]
        } else {
            let first = find(&self.bodies, node, "body1")?;
            let second =
                if node.get("body2").is_some() { find(&self.bodies, node, "body2")? } else { self.bodies["world"] };
            if !is_weld && node.get("anchor").is_none() {
                return Err(node.error("<connect> between bodies has no `anchor`"));
            }
            let world = self.assembly[if is_weld { second } else { first }].placement()
                * Isometry::from(attributes.position("anchor")?);
            let asked = attributes.numbers("relpose")?.filter(|_| is_weld).and_then(|[x, y, z, w, i, j, k]| {
                Some(Isometry::from_parts(
                    Vector::new(x, y, z).into(),
                    UnitQuaternion::try_new(Quaternion::new(w, i, j, k), 0.0)?,
                ))
            });
            [(first, asked.unwrap_or_else(|| self.on_body(first, &world))), (second, self.on_body(second, &world))]
        };
        let kind = if is_weld && attributes.numbers("torquescale")? != Some([0.0]) { Kind::Weld } else { Kind::Ball };
        Ok(Spec::new(kind, first, second).a(Element::frame_at(&a)).b(Element::frame_at(&b)))
    }

    fn joint_term(&self, node: &Node, key: &str, factor: f64) -> Result<Term, Error> {
        let Axis { measure, between, frame } =
            find(&self.joints, node, key)?.ok_or_else(|| node.error("only a hinge or a slide can be coupled"))?;
        Ok(Term::new(measure, between, between.map(|body| Element::frame_at(&self.on_body(body, &frame))), factor))
    }

    fn tendon_terms(&self, tendon: &Node, factor: f64) -> Result<Vec<Term>, Error> {
        let (mut terms, mut previous, mut divisor) = (Vec::new(), None::<(BodyId, Isometry)>, 1.0);
        for step in &tendon.children {
            let required = |key| {
                self.settings
                    .plain(step)
                    .numbers(key)?
                    .map(|[value]| value)
                    .ok_or_else(|| step.error(format!("<{}> has no `{key}`", step.tag)))
            };
            match &*step.tag {
                "joint" => terms.push(self.joint_term(step, "joint", factor * required("coef")?)?),
                "pulley" => (previous, divisor) = (None, required("divisor")?),
                "site" => {
                    let site = find(&self.sites, step, "site")?;
                    let ends = previous.replace(site).map(|earlier| [earlier, site]);
                    let points =
                        |ends: [(BodyId, Isometry); 2]| ends.map(|(_, frame)| Element::point(frame.translation.vector));
                    terms.extend(
                        ends.map(|ends| {
                            Term::new(Measure::Length, ends.map(|end| end.0), points(ends), factor / divisor)
                        }),
                    );
                }
                other => return Err(unsupported(step, &format!("an equality uses a tendon that wraps a <{other}>"))),
            }
        }
        Ok(terms)
    }

    /// A `joint` or `tendon` equality, by the constant and the linear term of its polynomial.
    fn coupling(&mut self, node: &Node, name: &str, tendons: &HashMap<&str, &Node>) -> Result<Spec, Error> {
        let coefficients = self.settings.plain(node).list("polycoef")?.unwrap_or_default();
        let mut terms = Vec::new();
        for (side, factor) in [(1, 1.0), (2, -coefficients.get(1).unwrap_or(&1.0))] {
            match format!("{}{side}", node.tag) {
                key if side == 2 && node.get(&key).is_none() => {}
                key if node.tag == "joint" => terms.push(self.joint_term(node, &key, factor)?),
                key => terms.extend(self.tendon_terms(find(tendons, node, &key)?, factor)?),
            }
        }
        if coefficients.iter().skip(2).any(|&coefficient| coefficient != 0.0) {
            self.assembly.add_note(Note::Remark(format!(
                "{name} is taken as linear, which is exact for the freedoms of the written pose"
            )));
        }
        let drawn = terms.iter().filter(|term| term.measure == Measure::Length).map(|term| {
            let [a, b] = [0, 1]
                .map(|side| term.elements[side].transformed(self.assembly[term.between[side]].placement()).position());
            term.factor * (b - a).norm()
        });
        let value = coefficients.first().unwrap_or(&0.0) + drawn.sum::<f64>();
        let mut terms = terms.into_iter();
        Ok(Spec::coupling(terms.next().ok_or_else(|| node.error("the tendon has no path"))?, terms).value(value))
    }

    pub(super) fn add_equalities(&mut self, root: &Node) -> Result<(), Error> {
        let flag =
            |key| root.all("option").flat_map(|option| option.all("flag")).filter_map(|flag| flag.get(key)).last();
        if flag("equality") == Some("disable") || flag("constraint") == Some("disable") {
            self.assembly.add_note(Note::Remark("all equalities are switched off by an <option> flag".into()));
            return Ok(());
        }
        let tendons = root
            .all("tendon")
            .flat_map(|section| &section.children)
            .filter_map(|tendon| Some((tendon.get("name")?, tendon)))
            .collect();
        let mut terms = 0;
        for node in root.all("equality").flat_map(|section| &section.children) {
            let ends: Vec<_> = node
                .attributes
                .iter()
                .filter(|(key, _)| key.ends_with(['1', '2']))
                .map(|(_, value)| value.as_str())
                .collect();
            let name = node
                .get("name")
                .filter(|name| !name.is_empty())
                .map_or_else(|| format!("{} {}", node.tag, ends.join("-")), Into::into);
            if self.settings.with_defaults(node, "equality", "main")?.text("active") == Some("false") {
                self.assembly.add_note(Note::Remark(format!("{name} is switched off")));
                continue;
            }
            let spec = match &*node.tag {
                "connect" | "weld" => self.attachment(node)?,
                "joint" | "tendon" => self.coupling(node, &name, &tendons)?,
                other => return Err(unsupported(node, &format!("the model has a <{other}> equality"))),
            };
            terms += spec.terms.len() as u64;
            if terms > limits::EXPANSION {
                return Err(
                    node.error(format!("the couplings have more than the limit of {} terms", limits::EXPANSION))
                );
            }
            self.add_constraint(node, &name, spec)?;
        }
        Ok(())
    }
}
