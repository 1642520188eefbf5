//! The workloads have the answers that theory gives them.

use bodycad::dorflow::{Dimension, Verdict};
use bodycad::pebble::{Color, ColorCount, Count, Graph, Outcome};
use workloads::{Mechanism, Network, braced_points};

#[test]
fn every_mechanism_has_its_rank_and_only_real_motions() {
    for mechanism in Mechanism::ALL {
        let (assembly, rank) = mechanism.generate(if mechanism == Mechanism::SixTrees { 150 } else { 900 }, 5);
        let report = bodycad::analyze(&assembly).unwrap();
        assert_eq!(
            (report.rank.numeric, report.finite_dof, report.settled),
            (rank, Some(report.dof), true),
            "{mechanism:?}"
        );
        let dependencies = [assembly.body_count() / 3, assembly.body_count() - 1, 1, 0, 0];
        assert_eq!(report.dependencies.len(), dependencies[mechanism as usize], "{mechanism:?}");
        assert_eq!(
            report.rigid_groups.is_empty(),
            !matches!(mechanism, Mechanism::Machine | Mechanism::SixTrees),
            "{mechanism:?}"
        );
    }
}

#[test]
fn tight_graphs_are_tight_however_few_of_their_edges_are_red() {
    assert_eq!(Network::Henneberg.generate(5000, 5).extract(Count::LAMAN).outcome(), Outcome::Tight);
    let trees = Network::SixTrees.generate(1500, 5);
    for every in [1, 2, usize::MAX] {
        let mut graph = Graph::default();
        graph.extend(trees.edges().iter().zip(1..).map(|(edge, number)| {
            (edge.ends()[0], edge.ends()[1], if number % every == 0 { edge.color() } else { Color::Black })
        }));
        assert_eq!(graph.extract(ColorCount::SPACE).outcome(), Outcome::Tight);
    }
}

#[test]
fn braced_points_are_rigid() {
    for dimension in [Dimension::Two, Dimension::Three] {
        let system = braced_points(dimension, 100, 5);
        assert_eq!(system.context().whole().s_rig2(), Verdict::Exact);
        assert_eq!(system.context().whole().decompose().unwrap().clusters, [Vec::from_iter(system.objects())]);
    }
}

#[test]
fn each_sort_of_dependency_gets_a_repair_however_common_another_is() {
    let report = bodycad::analyze(&Mechanism::Machine.generate(200, 1).0).unwrap();
    for excess in [5, 2] {
        assert!(report.dependencies.iter().find(|found| found.excess == excess).unwrap().repair.is_some(), "{excess}");
    }
}
