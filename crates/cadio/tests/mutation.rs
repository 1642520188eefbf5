//! Seeded damage to every format. Each reader must give a model or an error, and never panic.

mod common;

use cadio::Source;
use common::*;
use fastrand::Rng;

fn damaged(rng: &mut Rng, text: &str) -> Vec<u8> {
    let pieces = [
        "0",
        "-1",
        "9",
        "1e308",
        "4294967295",
        "nan",
        "\t",
        "\n",
        "*",
        "\"",
        "(",
        "]",
        "<",
        "/>",
        "é",
        "~",
        ":",
        ",",
        "\0",
    ];
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + if rng.u8(..20) == 0 { bytes.len() } else { rng.usize(..6) });
        bytes.splice(start..end, rng.choice(pieces).unwrap().bytes());
    }
    bytes
}

#[test]
fn damaged_files_never_panic() {
    let (rng, brep) = (&mut Rng::with_seed(0), testdata("formats/sampler.brp"));
    let files = [
        "formats/four-bar.asmt",
        "formats/four-bar.xml",
        "formats/four-bar-onshape.json",
        "assemblies/rollers.ron",
        "assemblies/dice.json",
        "systems/parallel-lines.ron",
        "graphs/square.txt",
    ];
    let distance = [("App::FeaturePython", "J", joint(5, ["A:Face2", "B:Edge2"]))];
    let mut outcomes = [0, 0];
    for text in files.map(testdata).into_iter().chain(["DQc".into(), ":Fa@x^".into()]) {
        (0..600).for_each(|_| {
            outcomes[usize::from(Source::from_bytes("test", damaged(rng, &text)).content().is_ok())] += 1
        });
    }
    for _ in 0..600 {
        let file = two_parts([0.; 3], &distance, &String::from_utf8_lossy(&damaged(rng, &brep)));
        let assembly = Source::from_bytes("test", file).assembly().unwrap();
        assert_eq!(
            assembly.constraint_count() + skipped(&assembly).lines().count(),
            1,
            "a joint is either read or named"
        );
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}
