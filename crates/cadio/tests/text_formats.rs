//! ASMT, the native formats and graphs; encodings; and formats that are recognised and refused.

mod common;

use cadio::{Content, GraphStream, NamedGraph, Source};
use cadmatrix::Form::{self, *};
use common::*;

/// The sample linkage with its first joint of another type, and with a parameter.
fn asmt(keyword: &str, parameter: &str) -> String {
    let lines =
        parameter.split_once(' ').map(|(key, value)| format!("\t\t\t\t{key}\n\t\t\t\t\t{value}\n")).unwrap_or_default();
    testdata("formats/four-bar.asmt").replacen("RevoluteJoint\n", &format!("{keyword}\n{lines}"), 1)
}

#[test]
fn every_asmt_joint_and_its_degenerate_form() {
    #[rustfmt::skip]
    let cases: [(&str, &str, Form); 26] = [
        ("Fixed", "", Fixed), ("Revolute", "", Revolute), ("Cylindrical", "", LineOnLine), ("Translational", "", Slider),
        ("Spherical", "", PointOnPoint), ("Universal", "", Universal), ("ConstantVelocity", "", ConstantVelocity),
        ("NoRotation", "", NoRotation), ("ParallelAxes", "", Parallel), ("Perpendicular", "", Perpendicular),
        ("Angle", "theIzJz 1", Angle), ("Angle", "theIzJz 3.14159265358979", Parallel), ("Planar", "", PlaneOnPlane),
        ("LineInPlane", "", LineOnPlane), ("PointInPlane", "", PointOnPlane), ("PointInLine", "", PointOnLine),
        ("SphSph", "distanceIJ -2", Bar), ("SphSph", "distanceIJ 1e-09", PointOnPoint), ("CylSph", "distanceIJ 2", PointOffLine),
        ("CylSph", "", PointOnLine), ("RevCyl", "distanceIJ 2", ParallelLines), ("RevCyl", "", LineOnLine),
        ("RevRev", "distanceIJ 2", Link), ("RevRev", "", Revolute), ("Screw", "pitch 2", Helix), ("RackPinion", "pitchRadius 2", RackPinion),
    ];
    for (keyword, parameter, form) in cases {
        assert_eq!(forms(&read(asmt(&format!("{keyword}Joint"), parameter)))[0], form, "{keyword}");
    }
}

#[test]
fn asmt_details() {
    let plain = read(asmt("RevoluteJoint", "") + "TimeSeries\n\tnot read\n");
    assert_eq!((body_names(&plain), unmet(&plain)), (vec!["Crank", "Coupler", "Rocker", "ground"], vec![]));
    let raised = |offset| asmt("PlanarJoint", offset).replacen("\t\t\t\t0\t0\t0\n", "\t\t\t\t0\t0\t-2\n", 1);
    assert_eq!((unmet(&read(raised("offset 2"))), unmet(&read(raised("offset -2")))), (vec![], vec!["Hinge 0"]));
    let opposed = asmt("FixedJoint", "").replacen(
        "\t\t\t\t0\t1\t0\n\t\t\t\t0\t0\t1\n",
        "\t\t\t\t0\t-1\t0\n\t\t\t\t0\t0\t-1.00001\n",
        1,
    );
    assert!(unmet(&read(opposed)).is_empty());
    let unnamed = asmt("RevoluteJoint", "").replace("Hinge 0", "").replace("Hinge 2", "Hinge 1");
    assert_eq!(constraint_names(&read(unnamed)), ["RevoluteJoint", "Hinge 1", "Hinge 1 (2)", "Hinge 3"]);
    says(skipped(&read(asmt("CurveCurveContact", ""))), "Hinge 0 (CurveCurveContact)");
    says(skipped(&read(asmt("GearJoint", "radiusI 1"))), "radius 0");
    says(skipped(&read(asmt("RevoluteJoint", "") + "\t\t\tFormula\n")), "general constraints");
    says(refusal(asmt("PlanarJoint", "offset 1,5")), "`1,5` is not a finite number");
    says(
        refusal(asmt("RevoluteJoint", "").replace("/Crank/Pin 1", "/Crank/Pn 1")),
        "did you mean `/Linkage/Crank/Pin 1`",
    );
    says(refusal(asmt("RevoluteJoint", "").split("\t\tMotions").next().unwrap()), "cut off");
}

#[test]
fn native_errors_give_the_place_and_the_nearest_name() {
    let ron = "Assembly(\n  bodies: [(name: \"base\"), (name: \"lid\")],\n  constraints: [(kind: Revolute, between: (\"base\", \"lid\"), a: Line(point: (0, 0, 0), direction: (1, 0, 0)))],\n)";
    let cases = [
        ("Revolute", "Revolte", "test:3:24: unknown kind `Revolte`; did you mean `Revolute`?"),
        ("direction", "directon", "test:3:86: unknown field `directon`; did you mean `direction`?"),
        (", \"lid\"), a", ", \"lidd\"), a", "test:3:52: there is no body `lidd`; did you mean `lid`?"),
        ("name: \"lid\"", "name: \"base\"", "test:2:35: the name `base` is used twice"),
        ("(1, 0, 0)", "(0, 0, 0)", "test:3:63: `Revolute #1`: element `a` has a zero direction"),
        ("(1, 0, 0)", "(1, NaN, 0)", "not finite"),
        ("(1, 0, 0)", "(1, 0)", "dimension: 2"),
        ("Assembly(", "Assembly(version: 2,", "test:1:19: this release reads version 1"),
        ("\"base\"), (", "\"base\") (", "test:2:"),
        ("))],\n)", "", "cut off"),
    ];
    cases.into_iter().for_each(|(right, wrong, message)| says(refusal(ron.replace(right, wrong)), message));
    assert_eq!(
        read(format!(
            "#![enable(implicit_some)]\n/* [ /* ( */ */ // \"\n{}",
            ron.replace("name: \"base\"", "name: Some(\"b\\u{61}se\")")
        )),
        read(ron)
    );
    let json = testdata("assemblies/dice.json");
    assert_eq!(read(json.clone()), read(testdata("assemblies/dice.ron")));
    says(refusal(json.replacen("\"normal\"", "\"norml\"", 1)), "did you mean `normal`?");
    says(refusal(r#"{"bodies": [{"name": "a"},]}"#), "trailing comma");
    says(refusal(*b"{\"bodies\": [{\"name\": \"\x95\\\"}]}"), "not UTF-8");
}

#[test]
fn writing_and_reading_gives_the_same_model() {
    for entry in std::fs::read_dir(format!("{}/../../testdata/assemblies", env!("CARGO_MANIFEST_DIR"))).unwrap() {
        let (assembly, mut ron, mut json) =
            (cadio::read_assembly(entry.unwrap().path()).unwrap(), Vec::new(), Vec::new());
        cadio::write_ron(&assembly, &mut ron).and_then(|()| cadio::write_json(&assembly, &mut json)).unwrap();
        for again in [read(ron), read(json)] {
            // An angle that was taken as drawn goes through degrees, so its radians can differ in the last bit.
            assembly.constraints().for_each(|(id, _)| assert_eq!(again.spec(id), assembly.spec(id)));
            assert_eq!((forms(&again), unmet(&again)), (forms(&assembly), unmet(&assembly)));
            assert!(again.bodies().eq(assembly.bodies()));
        }
    }
}

#[test]
fn systems_name_what_their_bodies_hold() {
    let system = |constraint: &str| {
        Source::from_bytes(
            "test",
            format!(
                "(objects: [(name: \"B\", kind: Body), (name: \"P\", kind: Point)], constraints: [({constraint})])"
            ),
        )
        .system()
    };
    assert_eq!(system("kind: Coincident, between: (\"B\", \"P\"), a: Line").unwrap().constraints()[0].dof(), 2);
    says(system("kind: Coincident, between: (\"B\", \"P\")").unwrap_err().message(), "names the Point, Line or Plane");
    says(system("kind: Angle, between: (\"B\", \"P\"), a: Line").unwrap_err().message(), "makes no sense");
}

#[test]
fn every_encoding_and_line_ending_reads_alike() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let samples = [
        ("formats/four-bar.asmt", "Crank"),
        ("formats/four-bar.xml", "crank"),
        ("formats/four-bar-onshape.json", "Crank"),
        ("assemblies/four-bar.ron", "link1"),
    ];
    for (file, name) in samples {
        let text = testdata(file).replace(name, "pièce é");
        let (expected, marked) = (read(text.clone()), format!("\u{feff}{text}"));
        let spaced = format!("\r\n{}", text.replace('\n', "\r\n\r\n"));
        for bytes in [
            marked.clone().into(),
            spaced.into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
        ] {
            assert!(read(bytes) == expected, "{file}");
        }
        let legacy = read(text.chars().map(|c| c as u8).collect::<Vec<_>>());
        assert_eq!(body_names(&legacy), body_names(&expected));
        says(notes(&legacy), "Windows-1252");
    }
    let declared =
        b"<?xml version='1.0' encoding='KOI8-R'?><mujoco><worldbody><body name='\xCF\xD3\xD8'/></worldbody></mujoco>";
    assert_eq!(body_names(&read(&declared[..])), ["world", "ось"]);
}

#[test]
fn other_formats_are_recognised() {
    let cases: [(&[u8], &str); 6] = [
        (b"ISO-10303-21;\n", "STEP"),
        (b"<?xml version='1.0'?><robot/>", "URDF"),
        (b"\xD0\xCF\x11\xE0\0", "SolidWorks"),
        (b" \n", "empty"),
        (b"\0\0\0\0", "binary"),
        (b"0 1\n", "graph"),
    ];
    cases.into_iter().for_each(|(bytes, name)| says(refusal(bytes), name));
}

fn graph(text: &str) -> Result<NamedGraph, cadio::Error> {
    Source::from_bytes("test", text)
        .content()
        .map(|content| if let Content::Graph(graph) = content { graph } else { panic!("not a graph") })
}

#[test]
fn edge_lists_as_people_and_spreadsheets_write_them() {
    let expected = graph("1 2\n2 10 red\n").unwrap();
    assert_eq!(expected.names, ["1", "2", "10"]);
    for text in [
        "# c\n1\t2\n\n 2  10\tRED # x",
        "u,v,color\n1,2,\n2, 10,red\n,,\n",
        "sep=;\n\"from\";\"to\"\n\"1\";\"2\";black\n2;10 red",
    ] {
        assert_eq!(graph(text).unwrap().graph, expected.graph, "{text}");
    }
    assert_eq!(graph("source,target\nleft arm,\"a \"\"b\"\", c\"").unwrap().names, ["left arm", "a \"b\", c"]);
    assert_eq!(graph("u v\nv w\n").unwrap().names, ["u", "v", "w"]);
    says(graph("u v\nx y\n").unwrap_err().message(), "a header or an edge");
    says(graph("0 1\n1 2 blue\n").unwrap_err().to_string(), "test:2:1: expected an edge");
}

/// The two examples are those of nauty's description of the formats.
#[test]
fn graph6_and_sparse6() {
    let edges = |line: cadio::GraphLine| {
        line.parse()
            .map(|graph| (graph.vertex_count(), graph.edges().iter().map(|edge| edge.ends()).collect::<Vec<_>>()))
    };
    let graphs: Vec<_> = GraphStream::new("test", "\u{feff}>>graph6<<DQc\r\n\n:Fa@x^\nDQ\n~~~~~~~~\n".as_bytes())
        .map(|line| edges(line.unwrap()))
        .collect();
    assert_eq!(
        graphs[..2],
        [Ok((5, vec![[0, 2], [1, 3], [0, 4], [3, 4]])), Ok((7, vec![[0, 1], [0, 2], [1, 2], [5, 6]]))]
    );
    says(graphs[2].clone().unwrap_err().to_string(), "test:4:1: a graph6 line for 5 vertices has 3 characters");
    says(graphs[3].clone().unwrap_err().message(), "the limit is");
}
