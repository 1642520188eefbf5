//! Edits against a new analysis.

mod common;

use bodycad::cadmatrix::{Measure, Term};
use bodycad::{Analysis, Body, Dimension, Element, Error, Kind, Options, Spec, analyze};
use common::{random_motion, sample, sampler};
use fastrand::Rng;

#[test]
fn any_sequence_of_edits_gives_the_report_of_a_new_analysis() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let [start, stock] =
            [seed, seed + 1000].map(|draw| sampler(seed, seed % 2 == 0).bodies(9..=9).constraints(0..=14).sample(draw));
        let (dimension, mut spare): (_, Vec<_>) =
            (start.dimension(), stock.constraints().map(|(id, _)| stock.spec(id)).collect());
        let mut analysis = Analysis::new(&start, &Options::default()).unwrap();
        for step in 0..30 {
            let ids: Vec<_> = analysis.assembly().constraints().map(|(id, _)| id).collect();
            let [a, b, c] =
                [(); 3].map(|()| analysis.assembly().body_id(rng.usize(..analysis.assembly().body_count())).unwrap());
            match (rng.u8(..12), rng.choice(ids), spare.pop()) {
                (0, ..) => _ = analysis.add_body(Body::new(format!("new{step}")).fixed_if(rng.bool())).unwrap(),
                (1, ..) => analysis.set_placement(a, random_motion(rng, dimension, 0.05)).unwrap(),
                (2, ..) if dimension == Dimension::Three => {
                    let length = |between| {
                        Term::new(
                            Measure::Length,
                            between,
                            [Element::point([0.3; 3]), Element::point([1., 0., 2.])],
                            1.0,
                        )
                    };
                    analysis
                        .add_constraint(Spec::coupling(length([a, b]), [length([c, start.body_id(8).unwrap()])]))
                        .unwrap();
                }
                (3..7, Some(id), unused) => {
                    spare.extend(unused.into_iter().chain([analysis.assembly().spec(id)]));
                    rng.shuffle(&mut spare);
                    analysis.remove_constraint(id).unwrap();
                }
                (_, _, Some(spec)) => _ = analysis.add_constraint(spec.named(format!("added{step}"))).unwrap(),
                _ => {}
            }
            assert_eq!(analysis.report().unwrap(), analyze(analysis.assembly()).unwrap(), "seed {seed}, step {step}");
        }
    }
}

#[test]
fn a_preview_tells_what_a_mate_would_do_and_changes_nothing() {
    let assembly = sample("plate-one-hole");
    let [base, plate] = ["base", "plate"].map(|name| assembly.find_body(name).unwrap());
    let mut analysis = Analysis::new(&assembly, &Options::default()).unwrap();
    let hole = |x| Element::line([x, 10., 0.], [0., 0., 1.]);
    let fitting = analysis.preview(Spec::new(Kind::Coincident, base, plate).a(hole(50.0))).unwrap();
    assert_eq!(
        (fitting.rows, fitting.removes, fitting.overlaps, fitting.conflict),
        (4, 1, vec!["face".into(), "hole1".into()], false)
    );
    let misplaced = analysis.preview(Spec::new(Kind::Coincident, base, plate).a(hole(50.0)).b(hole(51.0))).unwrap();
    assert_eq!((misplaced.contradicts, misplaced.met), (vec!["hole1".into()], false));
    assert_eq!(analysis.report(), analyze(&assembly));
}

#[test]
fn fronts_beyond_the_memory_limit_are_refused_with_the_estimate() {
    let assembly = sampler(1, false).bodies(60..=60).sample(1);
    assert!(
        matches!(Analysis::new(&assembly, &Options::default().memory_limit(1000)), Err(Error::TooLarge(error)) if error.needed > 1000)
    );
}
