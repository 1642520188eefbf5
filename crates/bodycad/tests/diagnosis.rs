//! Settling, conflicts, motions, causes and repairs.

mod common;

use bodycad::cadmatrix::{Measure, Term};
use bodycad::gcalg::Vector;
use bodycad::report::{Cause, Freedom, Lighter, MotionKind};
use bodycad::{Analysis, Assembly, Body, Element, Kind, Name, Options, Spec, analyze};
use common::{random_motion, sample, sampler, sorted};
use fastrand::Rng;

fn only(assembly: &Assembly, names: impl Iterator<Item = Name>) -> Assembly {
    let ids: Vec<_> = names.map(|name| assembly.find_constraint(&name).unwrap()).collect();
    assembly.excerpt(&ids, |body| *assembly[body].placement()).unwrap()
}

#[test]
fn a_shaken_assembly_settles_with_no_conflict() {
    for (seed, grid) in (0..70).flat_map(|seed| [(seed, false), (seed, true)]) {
        let (mut assembly, rng) = (sampler(seed, grid).sample(seed), &mut Rng::with_seed(seed));
        let expected = analyze(&assembly).unwrap();
        for body in (1..assembly.body_count()).filter_map(|index| assembly.body_id(index)).collect::<Vec<_>>() {
            assembly.set_placement(body, random_motion(rng, assembly.dimension(), 0.03)).unwrap();
        }
        let analysis = Analysis::new(&assembly, &Options::default()).unwrap();
        let report = analysis.report().unwrap();
        assert!(report.settled && report.conflicts.is_empty(), "seed {seed} {grid}");
        assert!(grid || report.rank == expected.rank, "seed {seed}");
        assert_eq!(analyze(&analysis.settled().unwrap()).unwrap().violated, [], "seed {seed} {grid}");
    }
}

#[test]
fn a_spoilt_value_gives_a_minimal_conflict_that_holds_it() {
    let mut spoilt_count = 0;
    for seed in 0..400 {
        let mut assembly = sampler(seed, false).bodies(2..=6).sample(seed);
        let removable = analyze(&assembly).unwrap().removable;
        let ids = removable.iter().map(|name| assembly.find_constraint(name).unwrap());
        let Some(id) = ids.into_iter().find(|&id| matches!(assembly[id].kind(), Kind::Distance | Kind::Angle)) else {
            continue;
        };
        let spec = assembly.spec(id);
        let (name, value) = (assembly.remove_constraint(id).unwrap().name().clone(), spec.value.unwrap() * 1.02 + 0.02);
        assembly.add_constraint(spec.value(value)).unwrap();
        let report = analyze(&assembly).unwrap();
        let [conflict] = &report.conflicts[..] else { panic!("seed {seed}: {:?}", report.conflicts) };
        assert!(conflict.constraints.contains(&name) && report.violated == [name], "seed {seed}");
        assert!(!analyze(&only(&assembly, conflict.constraints.iter().cloned())).unwrap().settled, "seed {seed}");
        for dropped in &conflict.constraints {
            assert!(
                analyze(&only(&assembly, conflict.constraints.iter().filter(|&other| other != dropped).cloned()))
                    .unwrap()
                    .settled,
                "seed {seed}"
            );
        }
        spoilt_count += 1;
    }
    assert!(spoilt_count > 60, "{spoilt_count}");
}

#[test]
fn separate_problems_in_one_loop_are_separate_conflicts_with_their_sizes() {
    let mut assembly = Assembly::new();
    let [base, block] = [Body::new("base").fixed(), Body::new("block")].map(|body| assembly.add_body(body).unwrap());
    for (name, axis, value) in [("x5", 0, 5.0), ("x7", 0, 7.0), ("y5", 1, 5.0), ("y5.5", 1, 5.5), ("z5", 2, 5.0)] {
        let [a, b] = [0.0, 5.0].map(|offset| Element::plane(Vector::ith(axis, offset), Vector::ith(axis, 1.0)));
        assembly.add_constraint(Spec::new(Kind::Distance, base, block).named(name).a(a).b(b).value(value)).unwrap();
    }
    let conflicts = analyze(&assembly).unwrap().conflicts;
    assert_eq!(sorted(conflicts.iter().map(|conflict| &conflict.constraints)), [["x5", "x7"], ["y5", "y5.5"]]);
    conflicts
        .iter()
        .zip([2.0, 0.5])
        .for_each(|(conflict, size)| assert!((conflict.mismatch.length.unwrap() - size).abs() < 1e-3));
}

#[test]
fn every_repair_leaves_no_excess_and_the_same_motions() {
    let (mut repaired_count, mut offered) = (0, 0);
    for (seed, grid) in (0..100).flat_map(|seed| [(seed, false), (seed, true)]) {
        let mut assembly = sampler(seed, grid).sample(seed);
        let before = analyze(&assembly).unwrap();
        let repairs: Vec<_> =
            before.dependencies.iter().filter_map(|found| Some((found.excess, found.repair.as_ref()?))).collect();
        repairs.iter().for_each(|(_, repair)| repair.apply(&mut assembly).unwrap());
        let after = analyze(&assembly).unwrap();
        assert_eq!(
            after.redundant,
            before.redundant - repairs.iter().map(|(excess, repair)| excess - repair.remaining).sum::<usize>(),
            "seed {seed}"
        );
        assert_eq!(
            (after.dof, after.finite_dof, &after.rigid_groups, &after.violated),
            (before.dof, before.finite_dof, &before.rigid_groups, &vec![]),
            "seed {seed} {grid}"
        );
        offered += usize::from(before.redundant > 0 && before.singularities.is_empty());
        repaired_count += usize::from(before.redundant > 0 && after.redundant == 0);
    }
    assert!(repaired_count * 100 >= offered * 95, "{repaired_count} of {offered}");
}

#[test]
fn the_classic_repairs_are_found_and_a_wobble_is_not_set_free() {
    let joints = |name| {
        let repair = analyze(&sample(name)).unwrap().dependencies.remove(0).repair?;
        Some(repair.changes.into_iter().map(|change| change.replacement.map(|new| new.joint)).collect::<Vec<_>>())
    };
    assert_eq!(joints("four-bar"), Some(vec![Some(Lighter::Cylindrical), Some(Lighter::Ball)]));
    assert_eq!(joints("plate-two-holes"), Some(vec![Some(Lighter::PointOnLine), Some(Lighter::Slot)]));
    assert_eq!(joints("dice"), Some(vec![None]));
    assert_eq!(joints("flat-triangle"), None);
}

#[test]
fn causes_are_named_only_where_they_hold() {
    let cause = |name| analyze(&sample(name)).unwrap().dependencies.remove(0).special.map(|special| special.cause);
    assert_eq!(cause("four-bar-far-away"), Some(Cause::ParallelAxes));
    assert_eq!(cause("four-bar-spherical"), Some(Cause::ConcurrentAxes));
    assert_eq!(cause("flat-triangle"), Some(Cause::CoplanarAxes));
    assert_eq!(cause("two-doors"), Some(Cause::CollinearAxes));
    assert_eq!(cause("plate-one-hole"), Some(Cause::AxesAcrossFaces));
    assert_eq!(cause("sarrus"), Some(Cause::ParallelSets));
    assert_eq!(cause("rails-2d-parallel-bars"), Some(Cause::ParallelBars));
    assert_eq!(cause("rails-2d-parallel-rails"), Some(Cause::ParallelSlides));
    assert_eq!(cause("bennett"), None);
}

#[test]
fn alternatives_and_mates_that_are_spare_only_here() {
    let doors = analyze(&sample("two-doors")).unwrap();
    assert_eq!(
        sorted(doors.dependencies.iter().flat_map(|found| &found.alternatives)),
        [["left_bottom", "left_top"], ["right_bottom", "right_top"]]
    );
    assert_eq!(analyze(&sample("rails-2d-parallel-bars")).unwrap().removable_here_only, []);
    assert_eq!(
        sorted([&analyze(&sample("rails-2d-unequal-parallel-bars")).unwrap().removable_here_only]),
        [["bar_e", "bar_f"]]
    );
}

#[test]
fn the_delta_robot_has_three_motions_and_six_idle_spins() {
    let assembly = sample("delta-robot");
    let analysis = Analysis::new(&assembly, &Options::default()).unwrap();
    let kinds: Vec<_> = analysis.report().unwrap().motions.iter().map(|motion| motion.kind).collect();
    assert_eq!(kinds, [&[MotionKind::Linkage; 3][..], &[MotionKind::IdleSpin; 6]].concat());
    let [platform, rod, base] = ["effector", "rod0l", "base"].map(|name| assembly.find_body(name).unwrap());
    let travel = analysis.freedom(platform, base).unwrap();
    assert!(travel.dof == 3 && travel.screws.iter().all(|screw| screw.point.is_none()), "the platform only translates");
    assert_eq!(analysis.freedom(rod, platform).unwrap().freedom, Some(Freedom::Ball));
}

#[test]
fn a_lead_screw_moves_its_carriage_by_the_pitch() {
    let motion = analyze(&sample("lead-screw")).unwrap().motions.remove(0);
    let across = |name: &str| motion.screws.iter().find(|screw| &*screw.constraints[0] == name).unwrap().screw;
    assert!((across("nut").pitch - 2.0).abs() < 1e-9);
    // A right-handed screw that turns forward in its bearing draws the nut back.
    assert!((across("rail").rate / across("bearing").rate + 2.0 / std::f64::consts::TAU).abs() < 1e-9);
}

#[test]
fn a_long_gear_train_turns_at_its_ratios_and_is_not_called_rigid() {
    for coupled in [false, true] {
        let mut assembly = Assembly::new();
        let frame = assembly.add_body(Body::new("frame").fixed()).unwrap();
        let wheels: Vec<_> = (0..8)
            .map(|index| {
                (
                    assembly.add_body(Body::new(format!("w{index}"))).unwrap(),
                    Element::frame([f64::from(index), 0., 0.], Vector::z(), Vector::x()),
                )
            })
            .collect();
        wheels.iter().for_each(|&(wheel, axle)| {
            _ = assembly.add_constraint(Spec::new(Kind::Revolute, frame, wheel).a(axle)).unwrap()
        });
        for pair in wheels.windows(2) {
            let turn = |side: usize, factor| Term::new(Measure::Turn, [frame, pair[side].0], [pair[side].1; 2], factor);
            let gear = Spec::new(Kind::Gear, pair[0].0, pair[1].0).a(pair[0].1).b(pair[1].1).value(0.1);
            assembly.add_constraint(if coupled { Spec::coupling(turn(0, 0.1), [turn(1, 1.0)]) } else { gear }).unwrap();
        }
        let report = analyze(&assembly).unwrap();
        assert_eq!((report.dof, report.rigid_groups.len(), report.motions[0].screws.len()), (1, 0, 8));
        report.motions[0]
            .screws
            .iter()
            .zip(0..)
            .for_each(|(found, stage)| assert!((found.screw.rate / (-0.1f64).powi(stage) - 1.0).abs() < 1e-6));
    }
}

#[test]
fn a_traced_four_bar_swings_and_stays_closed() {
    let mut assembly = sample("four-bar");
    let path = Analysis::new(&assembly, &Options::default()).unwrap().paths(1).remove(0);
    assert!(path.frames.last().unwrap()[0].rotation.angle() > 0.5);
    for frame in &path.frames {
        path.groups.iter().zip(frame).for_each(|(group, pose)| assembly.set_placement(group[0], *pose).unwrap());
        assert_eq!(analyze(&assembly).unwrap().violated, []);
    }
}

#[test]
fn a_small_mechanism_on_a_huge_base_keeps_its_rank() {
    let mut assembly = sample("four-bar-skew");
    let (base, crane) = (assembly.find_body("link0").unwrap(), assembly.add_body(Body::new("crane")).unwrap());
    assembly.add_constraint(Spec::new(Kind::Ball, base, crane).a(Element::point([1e5, 0., 0.]))).unwrap();
    assert_eq!(analyze(&assembly).unwrap().dof, 3);
}
