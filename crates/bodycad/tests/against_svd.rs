//! Ranks and findings against a dense SVD of the whole matrix, and under changes that must not matter.

mod common;

use bodycad::cadmatrix::{Framework, Shape};
use bodycad::gcalg::nalgebra::DMatrix;
use bodycad::gcalg::{Isometry, Vector};
use bodycad::{Assembly, Body, Dimension, Element, Kind, Name, Report, analyze};
use common::{random_motion, sampler, sorted};
use fastrand::Rng;

/// The matrix with every twist at one point, and each row's constraint. The first body is the fixed one, and has no columns.
fn dense(assembly: &Assembly) -> (DMatrix<f64>, Vec<Name>) {
    let ids: Vec<_> = assembly.constraints().map(|(id, _)| id).collect();
    let (framework, width, mut owners) = (Framework::new(assembly, &ids), assembly.dimension().body_dof(), Vec::new());
    let mut matrix = DMatrix::zeros(framework.row_count(), width * (assembly.body_count() - 1));
    framework.rows(&framework.start(), |row| {
        for (node, entries) in row.pieces() {
            let Some(body) = framework.body(node) else { continue };
            let load = framework.twist(entries);
            let (force, torque) = (load.linear(), load.angular() + framework.center(node).cross(&load.linear()));
            let entries = if width == 3 {
                vec![torque.z, force.x, force.y]
            } else {
                torque.iter().chain(&force).copied().collect()
            };
            matrix.view_mut((owners.len(), width * (body.index() - 1)), (1, width)).copy_from_slice(&entries);
        }
        owners.push(assembly[ids[row.constraint]].name().clone());
    });
    (matrix, owners)
}

/// Sets of the items that `linked` connects.
fn classes(mut items: Vec<usize>, linked: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut classes = Vec::new();
    while let Some(first) = items.pop() {
        let (mut class, mut next) = (vec![first], 0);
        while let Some(&member) = class.get(next) {
            class.extend(items.extract_if(.., |other| linked(member, *other)));
            next += 1;
        }
        classes.push(class);
    }
    classes
}

#[test]
fn findings_agree_with_dense_svd() {
    let mut compared = 0;
    for (seed, grid) in (0..250).flat_map(|seed| [(seed, false), (seed, true)]) {
        let assembly = sampler(seed, grid).sample(seed);
        let (report, (matrix, owners), width) =
            (analyze(&assembly).unwrap(), dense(&assembly), assembly.dimension().body_dof());
        let svd = matrix.clone().svd(true, true);
        // The oracle has no opinion near the tolerance, nor where its own factors are poor.
        if svd.singular_values.iter().any(|value| (1e-11..1e-3).contains(value))
            || (svd.clone().recompose().unwrap() - &matrix).amax() > 1e-11
        {
            continue;
        }
        compared += 1;
        let rank = svd.rank(1e-8);
        assert_eq!((report.rank.numeric, report.dof), (rank, matrix.ncols() - rank), "seed {seed}");
        assert!(
            report.rank.combinatorial >= report.rank.generic && (grid || report.rank.generic == rank),
            "seed {seed}"
        );
        assert!(report.violated.is_empty() && report.motions.len() == report.dof, "seed {seed} {grid}");
        let (left, right) = (svd.u.unwrap().columns(0, rank).into_owned(), svd.v_t.unwrap().rows(0, rank).into_owned());
        let stresses = DMatrix::identity(matrix.nrows(), matrix.nrows()) - &left * left.transpose();
        let motions =
            (DMatrix::identity(matrix.ncols(), matrix.ncols()) - right.transpose() * &right).insert_rows(0, width, 0.0);

        let alike =
            |a: usize, b: usize| (motions.rows(width * a, width) - motions.rows(width * b, width)).amax() < 1e-8;
        let groups = classes((0..assembly.body_count()).collect(), alike).into_iter().filter(|group| group.len() > 1);
        let groups: Vec<Vec<Name>> =
            groups.map(|group| group.iter().map(|body| format!("b{body}").into()).collect()).collect();
        assert_eq!(sorted(&report.rigid_groups), sorted(&groups), "seed {seed} {grid}");

        let stressed = (0..owners.len()).filter(|&row| stresses.row(row).amax() > 1e-9).collect();
        let sets = classes(stressed, |a, b| owners[a] == owners[b] || stresses[(a, b)].abs() > 1e-10);
        let sets: Vec<Vec<Name>> = sets
            .iter()
            .map(|rows| {
                rows.iter()
                    .map(|&row| owners[row].clone())
                    .collect::<std::collections::BTreeSet<_>>()
                    .into_iter()
                    .collect()
            })
            .collect();
        assert_eq!(
            sorted(report.dependencies.iter().map(|found| &found.constraints)),
            sorted(&sets),
            "seed {seed} {grid}"
        );

        for (name, share) in report.dependencies.iter().flat_map(|found| found.constraints.iter().zip(&found.shares)) {
            let spanned = stresses.rows(owners.iter().position(|owner| owner == name).unwrap(), share.rows).rank(1e-8);
            assert_eq!(
                (share.removes, report.removable.contains(name)),
                (share.rows - spanned, spanned == share.rows),
                "seed {seed} {grid}"
            );
        }
    }
    assert!(compared > 420, "{compared}");
}

/// The same assembly in another order, with each pair swapped, scaled, and moved as a whole.
fn disguised(assembly: &Assembly, rng: &mut Rng, scale: f64, motion: &Isometry) -> Assembly {
    let (mut copy, mut bodies) = (Assembly::with_dimension(assembly.dimension()), Vec::from_iter(assembly.bodies()));
    rng.shuffle(&mut bodies);
    bodies
        .iter()
        .for_each(|(_, body)| _ = copy.add_body(Body::new(body.name().clone()).fixed_if(body.is_fixed())).unwrap());
    let mut specs: Vec<_> = assembly.constraints().map(|(id, _)| assembly.spec(id)).collect();
    rng.shuffle(&mut specs);
    let moved = |element: Element| {
        let (point, axis) = (element.position() * scale, element.axis());
        let flat = match element.shape() {
            Shape::Point => Element::point(point),
            Shape::Line => Element::line(point, axis),
            _ => Element::plane(point, axis),
        };
        flat.transformed(motion)
    };
    for mut spec in specs {
        spec.between = [1, 0].map(|side| copy.find_body(assembly[spec.between[side]].name()).unwrap());
        (spec.a, spec.b) = (spec.b.map(moved), spec.a.map(moved));
        spec.value = spec.value.map(|value| if spec.kind == Kind::Angle { value } else { value * scale });
        copy.add_constraint(spec).unwrap();
    }
    copy
}

#[test]
fn no_finding_depends_on_order_units_rotation_or_origin() {
    let findings = |report: &Report| {
        let dependencies = sorted(report.dependencies.iter().map(|found| &found.constraints));
        format!(
            "{:?} {} {:?} {dependencies:?} {:?} {:?}",
            report.rank,
            report.dof,
            sorted(&report.rigid_groups),
            sorted([&report.removable]),
            report.violated
        )
    };
    for (seed, grid) in (0..80).flat_map(|seed| [(seed, false), (seed, true)]) {
        let (assembly, rng) = (sampler(seed, grid).sample(seed), &mut Rng::with_seed(seed));
        let (expected, scale) = (analyze(&assembly).unwrap(), 10f64.powi(rng.i32(-6..7)));
        let mut motion = random_motion(rng, assembly.dimension(), 2.0);
        motion.translation.vector +=
            Vector::new(1.0, -2.0, f64::from(assembly.dimension() == Dimension::Three)) * 10f64.powi(rng.i32(0..6));
        motion.translation.vector *= scale;
        let found = analyze(&disguised(&assembly, rng, scale, &motion)).unwrap();
        if expected.gap.smallest_kept.is_none_or(|pivot| pivot > 1e-3) {
            assert_eq!(findings(&found), findings(&expected), "seed {seed} {grid}");
            // How much of a singular pose's freedom is real is sampled, and may be undecided. That it is singular is not.
            let is_regular = |report: &Report| report.finite_dof == Some(report.dof);
            assert_eq!(is_regular(&found), is_regular(&expected), "seed {seed} {grid}");
        }
    }
}
