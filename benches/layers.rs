//! Criterion benchmarks of every layer. `cargo xtask bench` sets the product against its peers.
#![allow(missing_docs, reason = "criterion's macros make public items")]

use std::hint::black_box;

use bodycad::blockrank::{self, BlockMatrix, Fp};
use bodycad::cadmatrix::Framework;
use bodycad::dorflow::Dimension;
use bodycad::gcalg::{Extensor, Line, Plane, ScrewSystem, Twist};
use bodycad::pebble::{ColorCount, Count, PureCondition};
use bodycad::{Analysis, Assembly, Options, cadio};
use criterion::{Criterion, criterion_group, criterion_main};
use workloads::{Mechanism, Network, braced_points};

fn framework(assembly: &Assembly) -> Framework {
    Framework::new(assembly, &assembly.constraints().map(|(id, _)| id).collect::<Vec<_>>())
}

fn gcalg(c: &mut Criterion) {
    let (line, plane) = (Line::through([1., 2., 3.], [0., 1., 1.]), Plane::through([0., 1., 0.], [1., 1., 2.]));
    let twists = [0., 1., 2.].map(|x| Twist::about([x, x * x, 0.], [0.1 * x, 0., 1.]));
    c.bench_function("gcalg/meet", |b| b.iter(|| Extensor::from(black_box(line)).meet(&plane.into())));
    c.bench_function("gcalg/exp", |b| b.iter(|| black_box(twists[1]).exp()));
    c.bench_function("gcalg/reciprocal", |b| b.iter(|| ScrewSystem::span(black_box(twists), 1e-9).reciprocal()));
}

fn pebble(c: &mut Criterion) {
    for network in &Network::ALL[..3] {
        let graph = network.generate(10_000, 1);
        c.bench_function(&format!("pebble/{}", network.name()), |b| {
            b.iter(|| graph.extract(Count::LAMAN).components())
        });
    }
    let [large, medium, small] = [10_000, 1_000, 50].map(|vertices| Network::SixTrees.generate(vertices, 1));
    let [six, three] = [6, 3].map(|k| Count::new(k, k).expect("in range"));
    c.bench_function("pebble/[3,3]", |b| b.iter(|| large.extract(ColorCount::SPACE).rank()));
    c.bench_function("pebble/nested", |b| b.iter(|| medium.extract_nested(six, three).rank()));
    c.bench_function("pebble/factors", |b| {
        b.iter(|| PureCondition::new(&small, ColorCount::SPACE).map(|condition| condition.factors()))
    });
}

fn matrices(c: &mut Criterion) {
    let framework = framework(&Mechanism::BarGrid.generate(900, 1).0);
    let (mut numeric, mut generic) = (BlockMatrix::new(vec![6; 900]), BlockMatrix::new(vec![6; 900]));
    let mut rng = fastrand::Rng::with_seed(1);
    framework.rows(&framework.start(), |row| numeric.push_row(row.pieces()));
    framework.generic_rows(|| Fp::from(rng.u64(..)), |row| generic.push_row(row.pieces()));
    c.bench_function("cadmatrix/rows", |b| b.iter(|| framework.rows(&framework.start(), |row| _ = black_box(row))));
    c.bench_function("blockrank/f64", |b| b.iter(|| numeric.eliminate(&blockrank::Options::default())));
    c.bench_function("blockrank/prime", |b| b.iter(|| generic.eliminate(&blockrank::Options::default())));
}

fn dorflow(c: &mut Criterion) {
    let system = braced_points(Dimension::Three, 200, 1);
    c.bench_function("dorflow/s_rig2", |b| b.iter(|| system.context().whole().s_rig2()));
    c.bench_function("dorflow/witness", |b| b.iter(|| system.context().whole().witness()));
}

fn whole(c: &mut Criterion) {
    for mechanism in &Mechanism::ALL[..3] {
        let (assembly, mut text) = (mechanism.generate(1_000, 1).0, Vec::new());
        cadio::write_ron(&assembly, &mut text).expect("memory can be written");
        let source = cadio::Source::from_bytes("workload", text);
        c.bench_function(&format!("cadio/{}", mechanism.name()), |b| b.iter(|| source.assembly()));
        c.bench_function(&format!("bodycad/{}", mechanism.name()), |b| b.iter(|| bodycad::analyze(&assembly)));
    }
    let mut analysis =
        Analysis::owning(Mechanism::Machine.generate(1_000, 1).0, &Options::default()).expect("there is no limit");
    let mut spec =
        analysis.assembly().constraints().last().map(|(id, _)| analysis.assembly().spec(id)).expect("there are mates");
    spec.name = None;
    c.bench_function("bodycad/preview", |b| b.iter(|| analysis.preview(spec.clone())));
}

criterion_group!(layers, gcalg, pebble, matrices, dorflow, whole);
criterion_main!(layers);
