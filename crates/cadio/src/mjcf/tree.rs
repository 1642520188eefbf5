//! The tree of bodies, with their joints and sites.

use std::collections::HashMap;

use cadmatrix::{BodyId, Element, Kind, Measure, Spec};
use gcalg::Isometry;

use super::attributes::z_toward;
use super::{Axis, Reader, unsupported};
use crate::Error;
use crate::xml::Node;

/// An element of a body, with the placement and the class that the frames around it give it.
struct Item<'a> {
    node: &'a Node,
    base: Isometry,
    class: &'a str,
}

fn register<'a, T>(table: &mut HashMap<&'a str, T>, node: &'a Node, value: T) -> Result<(), Error> {
    match node.get("name").filter(|name| !name.is_empty()) {
        Some(name) if table.insert(name, value).is_some() => {
            Err(node.error(format!("the {} name `{name}` is used twice", node.tag)))
        }
        _ => Ok(()),
    }
}

impl<'a> Reader<'a> {
    /// The children of a body in file order, taken out of their frames.
    fn flatten(&self, Item { node, base, class }: Item<'a>, items: &mut Vec<Item<'a>>) -> Result<(), Error> {
        let class = node.get("childclass").or(node.get("class").filter(|_| node.tag == "frame")).unwrap_or(class);
        self.settings.class(node, class)?;
        for child in &node.children {
            match &*child.tag {
                "frame" => self.flatten(
                    Item { node: child, base: base * self.settings.plain(child).placement()?, class },
                    items,
                )?,
                "body" | "joint" | "freejoint" | "site" => items.push(Item { node: child, base, class }),
                "replicate" | "attach" | "composite" | "flexcomp" => {
                    let error = unsupported(child, &format!("the model makes bodies with <{}>", child.tag));
                    return Err(child.error(format!(
                        "{}; have MuJoCo save the expanded model (mj_saveLastXML), and check that",
                        error.message()
                    )));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn add_world(&mut self, root: &'a Node) -> Result<(), Error> {
        let (world, mut items) = (self.add_body(root, "world", Isometry::identity(), true)?, Vec::new());
        self.bodies.insert("world", world);
        for node in root.all("worldbody") {
            self.flatten(Item { node, base: Isometry::identity(), class: "main" }, &mut items)?;
        }
        if let Some(joint) = items.iter().find(|item| item.node.tag.ends_with("joint")) {
            return Err(joint.node.error("the world cannot have a joint"));
        }
        self.add_contents(world, &items)
    }

    fn add_contents(&mut self, body: BodyId, items: &[Item<'a>]) -> Result<(), Error> {
        for &Item { node, base, class } in items {
            if node.tag == "site" {
                let frame = base * self.settings.with_defaults(node, "site", class)?.placement()?;
                register(&mut self.sites, node, (body, frame))?;
            } else if node.tag == "body" {
                let placement = self.assembly[body].placement() * base * self.settings.plain(node).placement()?;
                let name = node
                    .get("name")
                    .filter(|name| !name.is_empty())
                    .map_or_else(|| format!("body #{}", self.assembly.body_count()), Into::into);
                let (child, mut inner) = (self.add_body(node, &name, placement, false)?, Vec::new());
                register(&mut self.bodies, node, child)?;
                self.flatten(Item { node, base: Isometry::identity(), class }, &mut inner)?;
                self.join(node, [body, child], &inner)?;
                self.add_contents(child, &inner)?;
            }
        }
        Ok(())
    }

    /// Joins a body to its parent. Several joints act in series, with a hidden body between each two.
    fn join(&mut self, body_node: &Node, [mut above, body]: [BodyId; 2], items: &[Item<'a>]) -> Result<(), Error> {
        let joints: Vec<_> = items.iter().filter(|item| item.node.tag.ends_with("joint")).collect();
        let (body_name, placement) = (self.assembly[body].name().clone(), *self.assembly[body].placement());
        if joints.is_empty() {
            return self.add_constraint(body_node, &format!("{body_name}/weld"), Spec::new(Kind::Fixed, above, body));
        }
        for (index, &&Item { node, base, class }) in joints.iter().enumerate() {
            let attributes = self.settings.with_defaults(node, "joint", class)?;
            let (kind, measure) =
                match if node.tag == "freejoint" { "free" } else { attributes.text("type").unwrap_or("hinge") } {
                    "hinge" => (Kind::Revolute, Some(Measure::Turn)),
                    "slide" => (Kind::Slider, Some(Measure::Travel)),
                    "ball" => (Kind::Ball, None),
                    "free" if joints.len() == 1 && self.assembly[above].is_fixed() => {
                        return register(&mut self.joints, node, None);
                    }
                    "free" => return Err(node.error("a free joint must stand alone in a child of the world")),
                    other => {
                        return Err(
                            node.error(format!("the joint type `{other}` is not one of hinge, slide, ball and free"))
                        );
                    }
                };
            let axis = attributes.numbers("axis")?.filter(|_| kind != Kind::Ball).unwrap_or([0.0, 0.0, 1.0]);
            let frame = placement
                * base
                * Isometry::from_parts(attributes.position("pos")?.into(), z_toward(&attributes.unit(axis, "axis")?));
            let number = if joints.len() > 1 { format!(" {}", index + 1) } else { String::new() };
            let name = node
                .get("name")
                .filter(|name| !name.is_empty())
                .map_or_else(|| format!("{body_name}/joint{number}"), Into::into);
            let below = if index + 1 < joints.len() {
                self.add_body(node, &format!("{body_name}/link{number}"), placement, false)?
            } else {
                body
            };
            let [a, b] = [above, below].map(|end| Element::frame_at(&self.on_body(end, &frame)));
            self.add_constraint(node, &name, Spec::new(kind, above, below).a(a).b(b))?;
            register(&mut self.joints, node, measure.map(|measure| Axis { measure, between: [above, below], frame }))?;
            above = below;
        }
        Ok(())
    }
}
