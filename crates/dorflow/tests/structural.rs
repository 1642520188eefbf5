//! The flow algorithms against their definitions, checked over all subsets.

use dorflow::Kind::{Angle, Coincident, Distance, Parallel, Perpendicular};
use dorflow::ObjectKind::{Body, Line, Plane, Point};
use dorflow::{Context, DOR_TABLE, Dimension, Kind, NoWitness, ObjectId, ObjectKind, Subsystem, System, Verdict};
use fastrand::Rng;
use gcalg::{ScrewSystem, Twist, Vector, Wrench, across};

fn build(
    dimension: Dimension,
    objects: &[ObjectKind],
    constraints: &[(Kind, usize, usize)],
) -> (System, Vec<ObjectId>) {
    let mut system = System::new(dimension);
    let ids: Vec<_> =
        objects.iter().enumerate().map(|(i, &kind)| system.add_object(i.to_string(), kind).unwrap()).collect();
    constraints.iter().for_each(|&(kind, a, b)| system.add_constraint(kind, ids[a], ids[b]).unwrap());
    (system, ids)
}

fn random_system(seed: u64) -> System {
    let rng = &mut Rng::with_seed(seed);
    let dimension = if seed.is_multiple_of(4) { Dimension::Two } else { Dimension::Three };
    let flats = [Point, Point, Line, Plane];
    let flats = &flats[..if dimension == Dimension::Two { 3 } else { rng.usize(2..5) }];
    let kinds: Vec<_> =
        (0..rng.usize(1..8)).map(|_| if rng.u8(..15) == 0 { Body } else { *rng.choice(flats).unwrap() }).collect();
    let (mut system, ids) = build(dimension, &kinds, &[]);
    for _ in 0..rng.usize(..4 * ids.len()) {
        let kind = rng.choice([Coincident, Distance, Distance, Distance, Parallel, Perpendicular, Angle]).unwrap();
        let ends =
            [(); 2].map(|()| rng.usize(..ids.len())).map(|i| (ids[i], if kinds[i] == Body { Point } else { kinds[i] }));
        let mut trial = system.clone();
        // Mostly keeping clear of over-rigidity leaves room for the subtle cases.
        if trial.add_constraint_holding(kind, ends).is_ok()
            && (rng.u8(..12) == 0 || trial.context().whole().over_rigid().is_none())
        {
            system = trial;
        }
    }
    system
}

fn subsets<'a>(context: &'a Context, objects: &[ObjectId]) -> Vec<Subsystem<'a>> {
    (1..1u32 << objects.len())
        .map(|set| context.subsystem((0..objects.len()).filter(|i| set >> i & 1 == 1).map(|i| objects[i])))
        .collect()
}

fn spare(part: &Subsystem) -> isize {
    part.dof() - part.dor() as isize
}

fn verdict(over: bool, spare: isize) -> Verdict {
    if over || spare < 0 { Verdict::Over } else { [Verdict::Exact, Verdict::Under][usize::from(spare > 0)] }
}

#[test]
fn verdicts_and_minimal_sets_follow_the_definitions() {
    for seed in 0..4000 {
        let system = random_system(seed);
        let context = system.context();
        let (whole, full) = (context.whole(), system.dimension().body_dof() as isize);
        let all = subsets(&context, whole.objects());
        let over = all.iter().any(|part| spare(part) < 0);
        assert_eq!(whole.s_rig2(), verdict(over, spare(&whole)), "seed {seed}");
        assert_eq!(whole.over_rigid_by_every_overload().is_some(), over, "seed {seed}");
        let older = |size| {
            verdict(all.iter().any(|part| part.objects().len() >= size && part.dof() < full), whole.dof() - full)
        };
        let large = if full == 3 { 3 } else { 4 };
        assert_eq!(
            (whole.s_rig1(), whole.s_rig1_heuristic()),
            (older(2), (whole.objects().len() >= large).then(|| older(large))),
            "seed {seed}"
        );
        for (slack, minimal) in [(0, whole.minimal_over_rigid()), (1, whole.minimal_over_or_exact())] {
            let qualifies = |part: &&Subsystem| part.objects().len() > 1 && spare(part) < slack;
            assert_eq!(minimal.is_some(), all.iter().any(|part| qualifies(&part)), "seed {seed}");
            if let Some(minimal) = minimal {
                assert!(
                    qualifies(&&minimal) && subsets(&context, minimal.objects()).iter().filter(qualifies).count() == 1,
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn decomposition_takes_rigid_steps_to_the_maximal_clusters() {
    for seed in 0..4000 {
        let system = random_system(seed);
        let context = system.context();
        let Some(decomposition) = context.whole().decompose() else { continue };
        let rigid: Vec<_> = subsets(&context, context.whole().objects())
            .into_iter()
            .filter(|part| part.objects().len() > 1 && spare(part) == 0)
            .collect();
        let inside = |a: &[ObjectId], b: &[ObjectId]| a.len() < b.len() && a.iter().all(|object| b.contains(object));
        let mut maximal: Vec<_> =
            rigid.iter().map(|part| part.objects()).filter(|a| !rigid.iter().any(|b| inside(a, b.objects()))).collect();
        maximal.sort();
        assert_eq!(decomposition.clusters, maximal, "seed {seed}");
        let mut solved: Vec<Subsystem> = Vec::new();
        for step in &decomposition.steps {
            let part = context
                .subsystem(step.joins.iter().flat_map(|&earlier| solved[earlier].objects()).chain(&step.adds).copied());
            assert_eq!(spare(&part), 0, "seed {seed}");
            if let Some(&first) = step.joins.first() {
                assert!(
                    !rigid.iter().any(|between| inside(solved[first].objects(), between.objects())
                        && inside(between.objects(), part.objects())),
                    "seed {seed}"
                );
            }
            solved.push(part);
        }
    }
}

#[test]
fn the_derived_dor_is_the_witnesss_and_its_minimal_sets_are_in_the_table() {
    let mut built = 0;
    for seed in 0..1500 {
        let system = random_system(seed);
        let context = system.context();
        for part in subsets(&context, context.whole().objects()).iter().filter(|part| part.objects().len() <= 4) {
            let mut smaller = subsets(&context, part.objects());
            smaller.pop();
            if smaller.iter().all(|other| other.dor() < part.dor())
                && context.whole().over_rigid().is_none()
                && context.whole().witness().is_ok()
            {
                let mut kinds: Vec<_> = part.objects().iter().map(|&object| system.kind(object)).collect();
                kinds.sort();
                assert!(
                    DOR_TABLE
                        .iter()
                        .any(|row| (row.dimension, row.objects, row.dor) == (system.dimension(), &kinds, part.dor())),
                    "seed {seed}"
                );
                let witness = part.witness().unwrap();
                assert_eq!(witness.dof as isize - witness.redundant as isize, spare(part), "seed {seed}");
            }
        }
        built += usize::from(context.whole().witness() != Err(NoWitness::NotConstructible));
    }
    assert!(built > 1400, "{built}");
}

/// Coordinates that meet a row's constraints: objects start in general position and are moved onto the earlier ones.
fn numeric_dor(row: &dorflow::Rigidification) -> usize {
    let mut rng = Rng::with_seed(3);
    let planar = row.dimension == Dimension::Two;
    let mut vector = || Vector::new(rng.f64(), rng.f64(), if planar { 0.0 } else { rng.f64() });
    let mut places: Vec<_> = row.objects.iter().map(|_| (vector(), vector().normalize())).collect();
    for &(kind, a, b) in row.constraints {
        let (axis, alike) = (places[a].1, row.objects[a] == row.objects[b]);
        let skew = kind == Distance && row.objects[b] == Line && !planar;
        if kind == Coincident {
            places[b].0 = places[a].0;
        }
        if row.objects[a] != Point && kind != Angle && !skew {
            places[b].1 = if (kind == Perpendicular) == alike { Vector::z().cross(&axis).normalize() } else { axis };
        }
    }
    let axes = [Vector::x(), Vector::y(), Vector::z()];
    let pins = row.objects.iter().zip(places).flat_map(|(kind, (point, axis))| {
        let (u, v) = (across(&axis), axis.cross(&across(&axis)));
        let still = match kind {
            Point => axes.map(|turn| Twist::about(point, turn)).to_vec(),
            Line => vec![Twist::about(point, axis), Twist::slide(axis)],
            Plane => vec![Twist::about(point, axis), Twist::slide(u), Twist::slide(v)],
            _ => vec![],
        };
        ScrewSystem::span(still, 1e-9).reciprocal().basis()
    });
    let flatten =
        |w: Wrench| if planar { Wrench::new([w.force().x, w.force().y, 0.], [0., 0., w.torque().z]) } else { w };
    ScrewSystem::span(pins.map(flatten), 1e-9).dimension()
}

#[test]
fn the_table_agrees_with_numeric_rank() {
    for row in DOR_TABLE {
        let (system, _) = build(row.dimension, row.objects, row.constraints);
        let context = system.context();
        let (whole, witness) = (context.whole(), context.whole().witness().unwrap());
        assert_eq!((numeric_dor(row), whole.dor(), whole.dof() as usize), (row.dor, row.dor, row.dor), "{row:?}");
        assert_eq!((witness.dof, witness.redundant), (0, 0), "{row:?}");
        assert_eq!(
            subsets(&context, whole.objects()).iter().filter(|part| part.dor() == row.dor).count(),
            1,
            "{row:?}"
        );
    }
}

#[test]
fn figure_2_of_the_paper() {
    let bars = [(2, 3), (2, 5), (3, 4), (3, 5), (4, 5)].map(|(a, b)| (Distance, a, b));
    let constraints = [&[1, 2, 3, 4].map(|point| (Coincident, point, 0))[..], &bars].concat();
    let (system, ids) = build(Dimension::Three, &[Line, Point, Point, Point, Point, Point], &constraints);
    let [a, b, c, d, e, f] = ids[..] else { unreachable!() };
    let context = system.context();
    let mut network = context.whole().network();
    assert_eq!(network.distribute(5, &[b, c]), None);
    assert_eq!(network.distribute(6, &[b, d, f]), None);
    assert_eq!(network.distribute(6, &[c, e, f]), Some(vec![a, c, d, e, f]));
    assert_eq!(context.dor(&[b, c, d]), 5);
}

#[test]
fn consequences_pass_through_other_objects() {
    let dor = |objects: &[ObjectKind], constraints: &[(Kind, usize, usize)], count: usize| {
        let (system, ids) = build(Dimension::Three, objects, constraints);
        system.context().dor(&ids[..count])
    };
    assert_eq!(dor(&[Line, Line, Plane], &[(Perpendicular, 0, 2), (Perpendicular, 1, 2)], 2), 5);
    assert_eq!(dor(&[Plane, Plane, Line], &[(Perpendicular, 0, 2), (Perpendicular, 1, 2)], 2), 3);
    let on_both: Vec<_> = (0..3).flat_map(|point| [(Coincident, point, 3), (Coincident, point, 4)]).collect();
    assert_eq!(dor(&[Point, Point, Point, Plane, Plane], &on_both, 3), 5);
    let along_both = [(Parallel, 0, 2), (Parallel, 0, 3), (Parallel, 1, 2), (Parallel, 1, 3), (Angle, 2, 3)];
    assert_eq!(dor(&[Line, Line, Plane, Plane], &along_both, 2), 5);
    assert_eq!(dor(&[Plane, Plane, Plane, Line], &[(Parallel, 0, 3), (Parallel, 1, 3), (Parallel, 2, 3)], 3), 5);
}

#[test]
fn a_witness_is_never_guessed() {
    let (system, _) = build(Dimension::Three, &[Line, Line], &[(Parallel, 0, 1), (Angle, 0, 1)]);
    assert!(matches!(system.context().whole().witness(), Err(NoWitness::Contradiction { .. })));
    let (system, _) =
        build(Dimension::Two, &[Line; 3], &[(Perpendicular, 0, 1), (Perpendicular, 1, 2), (Perpendicular, 0, 2)]);
    assert_eq!(system.context().whole().witness(), Err(NoWitness::NotConstructible));
}

#[test]
fn points_and_distances_in_the_plane_follow_laman() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let n = rng.usize(2..14);
        let edges: Vec<_> = (0..2 * n - 3 - rng.usize(..2))
            .map(|_| rng.usize(..n))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|a| (a, (a + rng.usize(1..n)) % n))
            .collect();
        let (system, _) =
            build(Dimension::Two, &vec![Point; n], &edges.iter().map(|&(a, b)| (Distance, a, b)).collect::<Vec<_>>());
        let mut graph = pebble::Graph::new(n);
        graph.extend(edges.iter().map(|&(a, b)| (a, b, pebble::Color::Black)));
        let (context, game) = (system.context(), graph.extract(pebble::Count::LAMAN));
        assert_eq!(context.whole().s_rig2(), verdict(game.rank() < edges.len(), game.dof() as isize));
        assert_eq!(context.whole().witness().unwrap().dof, game.dof());
    }
}
