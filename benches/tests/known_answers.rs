//! The workloads have the answers that theory gives them.

use bodycad::dorflow::{Dimension, Verdict};
use bodycad::pebble::{Color, ColorCount, Count, Graph, Outcome};
use workloads::{Mechanism, Network, Sheet, braced_points};

const SEED: u64 = 5;

fn expected_dependencies(mechanism: Mechanism, bodies: usize) -> usize {
    match mechanism {
        // One for each loop.
        Mechanism::FourBarChain => bodies / 3,
        // One for each plate.
        Mechanism::Machine => bodies - 1,
        // The stresses of each loop load the next.
        Mechanism::Scissor | Mechanism::BoltedFrame => 1,
        Mechanism::BarGrid | Mechanism::SixTrees => 0,
    }
}

#[test]
fn every_mechanism_has_its_rank_and_only_real_motions() {
    for mechanism in Mechanism::ALL {
        let size = if mechanism == Mechanism::SixTrees { 150 } else { 900 };
        let (assembly, rank) = mechanism.generate(size, SEED);
        let report = bodycad::analyze(&assembly).unwrap();

        assert_eq!(report.rank.numeric, rank, "{mechanism:?}");
        assert_eq!(report.finite_dof, Some(report.dof), "{mechanism:?}");
        assert!(report.settled, "{mechanism:?}");

        let dependencies = expected_dependencies(mechanism, assembly.body_count());
        assert_eq!(report.dependencies.len(), dependencies, "{mechanism:?}");

        let has_rigid_groups = matches!(mechanism, Mechanism::Machine | Mechanism::SixTrees | Mechanism::BoltedFrame);
        assert_eq!(!report.rigid_groups.is_empty(), has_rigid_groups, "{mechanism:?}");
    }
}

#[test]
fn a_long_ring_with_freedoms_all_along_it_keeps_its_links_apart() {
    let (ring, rank) = Mechanism::BoltedFrame.generate(10_000, 1);
    let report = bodycad::analyze(&ring).unwrap();

    assert_eq!(report.rank.numeric, rank);
    // Each run has 50 plates and two cranks.
    assert_eq!(report.rigid_groups.len(), ring.body_count() / 52);
    assert!(report.rigid_groups.iter().all(|group| group.len() == 50));
}

#[test]
fn every_sheet_folds() {
    for sheet in Sheet::ALL {
        let report = bodycad::analyze(&sheet.generate(6, SEED)).unwrap();
        assert!(sheet.is_answered_by(6, &report), "{sheet:?}: {:?} {:?}", report.finite_dof, report.nearly);
    }
}

#[test]
fn a_large_flat_sheet_folds_along_its_straight_creases_and_no_more() {
    for side in [18, 20] {
        let report = bodycad::analyze(&Sheet::Flat.generate(side, 1)).unwrap();
        assert_eq!((report.finite_dof, report.finite_dof_at_most), (Some(side - 1), Some(side - 1)));
    }
}

/// The same graph, in which only every `period`th edge keeps its colour and the others are black.
fn with_fewer_red_edges(graph: &Graph, period: usize) -> Graph {
    let mut darker = Graph::default();
    for (index, edge) in graph.edges().iter().enumerate() {
        let [u, v] = edge.ends();
        let color = if (index + 1).is_multiple_of(period) { edge.color() } else { Color::Black };
        darker.add_edge(u, v, color);
    }
    darker
}

#[test]
fn tight_graphs_are_tight_however_few_of_their_edges_are_red() {
    let henneberg = Network::Henneberg.generate(5000, SEED);
    assert_eq!(henneberg.extract(Count::LAMAN).outcome(), Outcome::Tight);

    let trees = Network::SixTrees.generate(1500, SEED);
    for period in [1, 2, usize::MAX] {
        let graph = with_fewer_red_edges(&trees, period);
        assert_eq!(graph.extract(ColorCount::SPACE).outcome(), Outcome::Tight);
    }
}

#[test]
fn braced_points_are_rigid() {
    for dimension in [Dimension::Two, Dimension::Three] {
        let system = braced_points(dimension, 100, SEED);
        let context = system.context();
        let whole = context.whole();
        assert_eq!(whole.s_rig2(), Verdict::Exact);

        let all_objects = Vec::from_iter(system.objects());
        assert_eq!(whole.decompose().unwrap().clusters, [all_objects]);
    }
}

#[test]
fn each_sort_of_dependency_gets_a_repair_however_common_another_is() {
    let (machine, _) = Mechanism::Machine.generate(200, 1);
    let report = bodycad::analyze(&machine).unwrap();

    // A plate with two holes has five rows too many, and a plate with one hole has two.
    for excess in [5, 2] {
        let dependency = report.dependencies.iter().find(|found| found.excess == excess).unwrap();
        assert!(dependency.repair.is_some(), "{excess}");
    }
}
