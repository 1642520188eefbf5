//! Small files of each format, made in memory, and what can be asked of a model without analysing it.
#![allow(dead_code, reason = "each test file uses a part")]

use std::io::{Cursor, Write};

use cadio::Source;
use cadmatrix::{Assembly, Form, Framework, Note};

pub fn read(bytes: impl Into<Vec<u8>>) -> Assembly {
    let assembly = Source::from_bytes("test", bytes).assembly().unwrap();
    let mut text = Vec::new();
    cadio::write_ron(&assembly, &mut text).unwrap();
    let again = Source::from_bytes("again", text).assembly().unwrap();
    assert_eq!(
        (forms(&again), unmet(&again), skipped(&again)),
        (forms(&assembly), unmet(&assembly), skipped(&assembly)),
        "after converting"
    );
    assembly
}

pub fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    Source::from_bytes("test", bytes).assembly().unwrap_err().to_string()
}

#[track_caller]
pub fn says(message: impl AsRef<str>, part: &str) {
    assert!(message.as_ref().contains(part), "`{}` does not say `{part}`", message.as_ref());
}

pub fn forms(assembly: &Assembly) -> Vec<Form> {
    assembly.constraints().map(|(_, constraint)| constraint.form()).collect()
}

pub fn body_names(assembly: &Assembly) -> Vec<&str> {
    assembly.bodies().map(|(_, body)| &**body.name()).collect()
}

pub fn constraint_names(assembly: &Assembly) -> Vec<&str> {
    assembly.constraints().map(|(_, constraint)| &**constraint.name()).collect()
}

/// The constraints that the pose does not meet.
pub fn unmet(assembly: &Assembly) -> Vec<&str> {
    let is_unmet = |id| {
        let (framework, mut off) = (Framework::new(assembly, &[id]), false);
        framework.rows(&framework.start(), |row| off |= row.residual.abs() > 1e-9);
        off
    };
    assembly.constraints().filter(|(id, _)| is_unmet(*id)).map(|(_, constraint)| &**constraint.name()).collect()
}

pub fn skipped(assembly: &Assembly) -> String {
    assembly.notes().iter().filter(|note| matches!(note, Note::Skipped(_))).map(|note| format!("{note}\n")).collect()
}

pub fn notes(assembly: &Assembly) -> String {
    assembly.notes().iter().map(|note| format!("{note}\n")).collect()
}

/// Whether a constraint's rows allow these twists of named bodies, each as an angular velocity and the velocity at the origin.
pub fn allows(assembly: &Assembly, constraint: &str, twists: &[(&str, gcalg::Twist)]) -> bool {
    let (framework, mut allowed) = (Framework::new(assembly, &[assembly.find_constraint(constraint).unwrap()]), true);
    framework.rows(&framework.start(), |row| {
        let rate = |(node, entries): (usize, &[f64])| {
            let (_, twist) = twists.iter().find(|(name, _)| assembly.find_body(name).ok() == framework.body(node))?;
            let (load, local) = (framework.twist(entries), twist.seen_from(framework.to_world(framework.center(node))));
            Some(load.angular().dot(&local.angular()) + load.linear().dot(&local.linear()) / framework.scale())
        };
        allowed &= row.pieces().filter_map(rate).sum::<f64>().abs() < 1e-9;
    });
    allowed
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn testdata(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../../testdata/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A FreeCAD document. Each object is its type, its name and its properties; `Shape` properties hold `brep`.
pub fn fcstd(objects: &[(&str, &str, String)], brep: &str) -> Vec<u8> {
    let declared: String =
        objects.iter().map(|(kind, name, _)| format!(r#"<Object type="{kind}" name="{name}"/>"#)).collect();
    let data: String = objects
        .iter()
        .map(|(_, name, properties)| format!(r#"<Object name="{name}"><Properties>{properties}</Properties></Object>"#))
        .collect();
    let document = format!(
        "<?xml version='1.0' encoding='utf-8'?><Document><Objects>{declared}</Objects><ObjectData>{data}</ObjectData></Document>"
    );
    zip(&[("Document.xml", document.as_bytes()), ("shape.brp", brep.as_bytes())])
}

pub fn property(name: &str, value: &str) -> String {
    format!(r#"<Property name="{name}">{value}</Property>"#)
}

pub fn value(name: &str, value: impl std::fmt::Display) -> String {
    property(name, &format!(r#"<String value="{value}"/>"#))
}

pub fn placement(name: &str, [x, y, z]: [f64; 3], [i, j, k, w]: [f64; 4]) -> String {
    property(name, &format!(r#"<PropertyPlacement Px="{x}" Py="{y}" Pz="{z}" Q0="{i}" Q1="{j}" Q2="{k}" Q3="{w}"/>"#))
}

pub fn at(position: [f64; 3]) -> String {
    placement("Placement", position, [0., 0., 0., 1.])
}

pub fn part(position: [f64; 3]) -> String {
    at(position) + &property("Shape", r#"<Part file="shape.brp"/>"#)
}

pub fn list(name: &str, members: &str) -> String {
    property(
        name,
        &format!(
            "<LinkList>{}</LinkList>",
            members.split(' ').map(|member| format!(r#"<Link value="{member}"/>"#)).collect::<String>()
        ),
    )
}

/// A joint of the type with this number. Each reference is the link's name, a colon and the path.
pub fn joint(kind: usize, references: [&str; 2]) -> String {
    let link = |side: usize| {
        let (name, path) = references[side].split_once(':').unwrap();
        property(
            &format!("Reference{}", side + 1),
            &format!(r#"<XLink file="" name="{name}"><Sub value="{path}"/></XLink>"#),
        )
    };
    value("JointType", kind) + &link(0) + &link(1)
}

/// Parts `A` and `B` in an assembly, with these further objects.
pub fn two_parts(b: [f64; 3], more: &[(&str, &str, String)], brep: &str) -> Vec<u8> {
    let members = more.iter().fold("A B".to_owned(), |all, (_, name, _)| format!("{all} {name}"));
    let base = [
        ("Assembly::AssemblyObject", "Assembly", list("Group", &members)),
        ("Part::Box", "A", part([0.; 3])),
        ("Part::Box", "B", part(b)),
    ];
    fcstd(&[&base[..], more].concat(), brep)
}
