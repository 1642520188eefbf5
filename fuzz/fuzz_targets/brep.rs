//! Any text as the stored shape of a FreeCAD file with one `Distance` joint.
#![no_main]

#[path = "../../crates/cadio/tests/common/mod.rs"]
mod common;

libfuzzer_sys::fuzz_target!(|brep: &str| {
    let distance = [("App::FeaturePython", "J", common::joint(5, ["A:Face2", "B:Edge2"]))];
    let assembly = cadio::Source::from_bytes("fuzz", common::two_parts([0.; 3], &distance, brep)).assembly().unwrap();
    assert_eq!(assembly.constraint_count() + assembly.notes().len().min(1), 1, "the joint is either read or named");
});
