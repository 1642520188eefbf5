//! Random bars in a cubic grid, with about as many rows as columns: some are needed, and others are not.
//! By Tay's theorem the count of the graph tells which.

use std::collections::BTreeSet;

use bodycad::gcalg::Vector;
use bodycad::pebble::{Color, ColorCount, EdgeId, Graph};
use bodycad::{Assembly, Body, Element, Kind, Spec};
use fastrand::Rng;

const SIDE: usize = 5;
const STRIDES: [usize; 3] = [1, SIDE, SIDE * SIDE];
const BODIES: usize = SIDE.pow(3);
const BARS_BETWEEN_NEIGHBOURS: usize = 3;
const SHARE_LEFT_OUT: f64 = 0.13;

/// By dense SVD this grid has one singular value of 4e-8. Those of the earlier seeds are all above the usual tolerance.
const NEARLY_SPECIAL_SEED: u64 = 11;

fn grid(rng: &mut Rng) -> Graph {
    let mut graph = Graph::new(BODIES);
    for body in 0..BODIES {
        for stride in STRIDES {
            let is_at_face = (body / stride).is_multiple_of(SIDE);
            if is_at_face || rng.f64() < SHARE_LEFT_OUT {
                continue;
            }

            for _ in 0..BARS_BETWEEN_NEIGHBOURS {
                graph.add_edge(body - stride, body, Color::Black);
            }
        }
    }
    graph
}

fn point_on(body: usize, rng: &mut Rng) -> Element {
    let center = Vector::from(STRIDES.map(|stride| (body / stride % SIDE) as f64));
    Element::point(center + Vector::from_fn(|_, _| rng.f64() - 0.5))
}

/// Each bar is named by the index of its edge.
fn with_random_bars(graph: &Graph, rng: &mut Rng) -> Assembly {
    let mut assembly = Assembly::new();
    let mut bodies = Vec::new();
    for index in 0..BODIES {
        bodies.push(assembly.add_body(Body::new(format!("b{index}")).fixed_if(index == 0)).unwrap());
    }

    for (index, edge) in graph.edges().iter().enumerate() {
        let [u, v] = edge.ends();
        let bar = Spec::new(Kind::Distance, bodies[u], bodies[v]).a(point_on(u, rng)).b(point_on(v, rng));
        assembly.add_constraint(bar.named(index.to_string())).unwrap();
    }
    assembly
}

fn rank_without(graph: &Graph, gone: EdgeId) -> usize {
    let others = graph.edge_ids().filter(|&edge| edge != gone);
    graph.with_edges(others).extract(ColorCount::SPACE).rank()
}

fn generate(seed: u64) -> (Graph, Assembly) {
    let mut rng = Rng::with_seed(seed);
    let graph = grid(&mut rng);
    let assembly = with_random_bars(&graph, &mut rng);
    (graph, assembly)
}

fn assert_follows_the_count(graph: &Graph, assembly: &Assembly, seed: u64) {
    let rank = graph.extract(ColorCount::SPACE).rank();
    let spare = graph.edge_ids().filter(|&edge| rank_without(graph, edge) == rank);
    let expected: BTreeSet<usize> = spare.map(EdgeId::index).collect();

    let report = bodycad::analyze(assembly).unwrap();
    let found: BTreeSet<usize> = report.removable.iter().map(|name| name.parse().unwrap()).collect();
    let misjudged = Vec::from_iter(found.symmetric_difference(&expected));

    assert_eq!(report.rank.numeric, rank, "seed {seed}");
    assert!(misjudged.is_empty(), "seed {seed}: {misjudged:?}");
}

#[test]
fn a_bar_is_removable_exactly_where_the_count_does_without_it() {
    for seed in 0..NEARLY_SPECIAL_SEED {
        let (graph, assembly) = generate(seed);
        assert_follows_the_count(&graph, &assembly, seed);
    }
}

#[test]
fn a_nearly_special_grid_follows_the_count_at_a_tighter_tolerance() {
    let (graph, mut assembly) = generate(NEARLY_SPECIAL_SEED);
    let rank = bodycad::analyze(&assembly).unwrap().rank;
    assert_eq!(rank.numeric, rank.combinatorial - 1);

    assembly.set_tolerance(1e-9).unwrap();
    assert_follows_the_count(&graph, &assembly, NEARLY_SPECIAL_SEED);
}
