//! The counts against numeric rank, and the papers' examples.

mod common;

use bodycad::cadmatrix::Form;
use bodycad::gcalg::Vector;
use bodycad::theory::{
    BodyAndAngle, Comparison, Disagreement, LinePlaneAndAngle, Mate, Nested, Sampler, Verdicts, body_and_angle_count,
};
use bodycad::{Options, analyze};
use common::{sample, sorted};
use fastrand::Rng;

#[test]
fn angular_counts_agree_with_the_rank_on_the_sphere() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (count, angles) = (rng.usize(2..8), rng.usize(..20));
        let pairs: Vec<_> = (0..angles)
            .map(|_| (rng.usize(..count), rng.usize(1..count)))
            .map(|(a, step)| (a, (a + step) % count))
            .collect();
        let mut direction = || Vector::from_fn(|_, _| rng.f64() - 0.5);
        let (mut flats, mut bodies) =
            (LinePlaneAndAngle::new((0..count).map(|_| direction())), BodyAndAngle::new(count));
        for (a, b) in pairs {
            flats.add_angle(a, b);
            bodies.add_angle((a, direction()), (b, direction()));
        }
        assert_eq!(
            (flats.count().rank(), bodies.count().rank()),
            (flats.spherical_rank(1e-9), bodies.spherical_rank(1e-9)),
            "seed {seed}"
        );
    }
    assert_eq!([2, 3, 4].map(|d| body_and_angle_count(d).unwrap().k()), [1, 3, 6]);
}

#[test]
fn the_pebble_game_is_exact_without_point_coincidences() {
    for seed in 0..500 {
        let ranks = Comparison::new(
            &Sampler::default().mates(Mate::CAD[1..].iter().copied()).sample(seed),
            &Options::default(),
        )
        .unwrap();
        assert!(ranks.nested >= ranks.combinatorial && ranks.combinatorial == ranks.numeric, "seed {seed}");
    }
}

#[test]
fn a_search_finds_that_two_ball_joints_break_the_count() {
    let (options, wanted) = (Options::default(), Disagreement::CombinatorialGeneric);
    let mut samples = (0..2000).map(|seed| Sampler::default().sample(seed));
    let found = samples
        .find(|assembly| Comparison::new(assembly, &options).unwrap().disagreements().contains(&wanted))
        .unwrap();
    let small = wanted.shrink(&found, &options).unwrap();
    assert_eq!(
        small.constraints().map(|(_, constraint)| constraint.form()).collect::<Vec<_>>(),
        [Form::PointOnPoint; 2]
    );
}

#[test]
fn figure_15_is_nested_tight_and_moves() {
    let assembly = sample("nested-tight-but-flexible");
    let verdicts = Verdicts::new(&assembly);
    assert_eq!((verdicts.nested, analyze(&assembly).unwrap().dof, verdicts.body_bar_hinge), (Nested::Tight, 1, None));
    assert_eq!(sorted(&verdicts.angular_groups), [["A", "B", "C"]]);
}

#[test]
fn bars_and_hinges_get_tays_count() {
    let count = Verdicts::new(&sample("four-bar-skew")).body_bar_hinge.unwrap();
    assert_eq!((count.edges, count.rank, count.dof), (20, 18, 0));
}

#[test]
fn each_special_position_of_the_case_study_names_its_factor() {
    assert_eq!(sorted(&analyze(&sample("rails-2d-parallel-bars")).unwrap().vanishing_factors), [["bar_e", "bar_f"]]);
    assert_eq!(sorted(&analyze(&sample("rails-2d-parallel-rails")).unwrap().vanishing_factors), [["rail_b", "rail_c"]]);
    assert!(analyze(&sample("rails-2d")).unwrap().vanishing_factors.is_empty());
}
