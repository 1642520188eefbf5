//! Every game against brute force on small random multigraphs.

mod common;

use common::{basis, is_sparse, random_color_count, random_graph, within};
use fastrand::Rng;
use pebble::{Color, ColorCount, Count, Edge, EdgeId, Game, Graph, Outcome, Sparsity};

fn random_count(rng: &mut Rng) -> Count {
    let k = rng.usize(1..4);
    Count::new(k, rng.usize(..2 * k)).unwrap()
}

fn cases(count: u64) -> impl Iterator<Item = (Rng, Graph, Sparsity)> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let sparsity = if seed % 2 == 0 { random_count(&mut rng).into() } else { random_color_count(&mut rng).into() };
        let (vertices, edges) = (rng.usize(1..7), rng.usize(..15));
        let graph = random_graph(&mut rng, vertices, edges);
        (rng, graph, sparsity)
    })
}

fn edges_of(graph: &Graph, ids: impl IntoIterator<Item = EdgeId>) -> Vec<Edge> {
    ids.into_iter().map(|id| graph[id]).collect()
}

fn components_by_subsets(graph: &Graph, sparsity: Sparsity) -> Vec<Vec<usize>> {
    let n = graph.vertex_count();
    let is_rigid = |&set: &u32| {
        let induced: Vec<Edge> = graph.edges().iter().copied().filter(|edge| within(edge, set)).collect();
        let needed = sparsity.tight_size(set.count_ones() as usize);
        set.count_ones() > 1 && induced.len() >= needed && basis(n, &induced, sparsity).len() == needed
    };
    let rigid: Vec<u32> = (0..1 << n).filter(is_rigid).collect();
    let maximal = rigid.iter().filter(|&&set| !rigid.iter().any(|&other| other != set && other & set == set));
    let mut components: Vec<Vec<usize>> =
        maximal.map(|set| (0..n).filter(|vertex| set >> vertex & 1 == 1).collect()).collect();
    components.sort();
    components
}

#[test]
fn extraction_decision_and_components() {
    for (_, graph, sparsity) in cases(3000) {
        let (extraction, n) = (graph.extract(sparsity), graph.vertex_count());
        let rank = basis(n, graph.edges(), sparsity).len();
        assert_eq!(extraction.rank(), rank, "{sparsity} {graph:?}");
        assert!(is_sparse(n, &edges_of(&graph, extraction.independent()), sparsity));
        let outcomes = [[Outcome::Dependent, Outcome::Spanning], [Outcome::Sparse, Outcome::Tight]];
        assert_eq!(
            extraction.outcome(),
            outcomes[usize::from(rank == graph.edges().len())][usize::from(rank == sparsity.tight_size(n))]
        );
        assert_eq!(extraction.components(), components_by_subsets(&graph, sparsity), "{sparsity} {graph:?}");
    }
}

#[test]
fn play_is_greedy_and_circuits_are_minimal() {
    for (mut rng, graph, sparsity) in cases(1500) {
        let (mut game, n) = (Game::play(&graph, sparsity), graph.vertex_count());
        assert_eq!(game.independent().map(EdgeId::index).collect::<Vec<_>>(), basis(n, graph.edges(), sparsity));
        let is_circuit = |ids: &[EdgeId]| {
            let without = |left| edges_of(&graph, ids.iter().copied().filter(|&id| Some(id) != left));
            !is_sparse(n, &without(None), sparsity) && ids.iter().all(|&id| is_sparse(n, &without(Some(id)), sparsity))
        };
        for rejected in game.rejected().collect::<Vec<_>>() {
            let circuit = game.circuit(rejected).unwrap();
            assert!(
                circuit.contains(&rejected) && is_circuit(&circuit) && graph.is_circuit(sparsity, &circuit),
                "{sparsity} {graph:?}"
            );
        }
        let subset: Vec<_> = (0..graph.edges().len()).filter(|_| rng.bool()).map(EdgeId::new).collect();
        assert_eq!(graph.is_circuit(sparsity, &subset), is_circuit(&subset), "{sparsity} {graph:?} {subset:?}");
    }
}

#[test]
fn insertions_tests_and_removals_keep_the_rank() {
    for (mut rng, graph, sparsity) in cases(600) {
        let (mut game, mut present) = (Game::new(0, sparsity), Vec::new());
        for edge in graph.edges() {
            let [u, v] = edge.ends();
            let admitted = game.admits(u, v, edge.color());
            let inserted = game.insert(u, v, edge.color());
            assert_eq!(admitted, inserted.is_ok());
            present.push(inserted.unwrap_or_else(|id| id));
            if rng.u8(..3) == 0 {
                game.remove(present.swap_remove(rng.usize(..present.len())));
            }
            assert_eq!(game.rank(), basis(graph.vertex_count(), &edges_of(&graph, present.clone()), sparsity).len());
        }
        assert_eq!(game.components(), components_by_subsets(&graph.with_edges(present), sparsity));
    }
}

#[test]
fn the_lightest_basis_beats_every_other() {
    for (mut rng, graph, sparsity) in cases(300).filter(|case| case.1.edges().len() < 10) {
        let weights: Vec<f64> = graph.edges().iter().map(|_| f64::from(rng.i8(-5..5))).collect();
        let total = |ids: &[EdgeId]| ids.iter().map(|id| weights[id.index()]).sum::<f64>();
        let found = graph.lightest_basis(sparsity, |id| weights[id.index()]);
        for set in 0..1u32 << weights.len() {
            let ids: Vec<_> = (0..weights.len()).filter(|i| set >> i & 1 == 1).map(EdgeId::new).collect();
            if ids.len() >= found.len() && is_sparse(graph.vertex_count(), &edges_of(&graph, ids.clone()), sparsity) {
                assert!(ids.len() == found.len() && total(&ids) >= total(&found));
            }
        }
    }
}

#[test]
fn fast_extraction_agrees_with_the_game_on_larger_graphs() {
    for (mut rng, _, sparsity) in cases(200) {
        let edges = sparsity.tight_size(80) * rng.usize(80..130) / 100;
        let graph = random_graph(&mut rng, 80, edges);
        let (extraction, mut game) = (graph.extract(sparsity), Game::play(&graph, sparsity));
        assert_eq!(extraction.rank(), game.rank());
        if let Sparsity::Plain(_) = sparsity {
            let components = extraction.components();
            for (u, v) in (0..80).flat_map(|u| (0..u).map(move |v| (u, v))) {
                assert_eq!(
                    components.iter().any(|c| c.contains(&u) && c.contains(&v)),
                    !game.admits(u, v, Color::Black)
                );
            }
        }
    }
}

#[test]
fn nested_extraction_is_largest() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (all, red) = if seed % 2 == 0 {
            (Count::new(2, 2).unwrap(), Count::new(1, 1).unwrap())
        } else {
            (random_count(rng), random_count(rng))
        };
        let graph = random_graph(rng, 5, 11);
        let holds =
            |part: &Graph| is_sparse(5, part.red_part().edges(), red.into()) && is_sparse(5, part.edges(), all.into());
        let extraction = graph.extract_nested(all, red);
        assert!(holds(&graph.with_edges(extraction.independent())));
        let larger = (0..1u32 << 11).filter(|set| set.count_ones() as usize == extraction.rank() + 1);
        assert!(
            !larger
                .into_iter()
                .any(|set| holds(&graph.with_edges((0..11).filter(|i| set >> i & 1 == 1).map(EdgeId::new)))),
            "seed {seed}"
        );
        assert_eq!(graph.nested_sparse(all, red).is_some(), holds(&graph));
        assert_eq!(
            extraction.components(),
            components_by_subsets(&graph.with_edges(extraction.independent()), all.into())
        );
    }
}

#[test]
fn figure_15_is_nested_tight_and_flexible() {
    let mut graph = Graph::from_edges([(0, 1), (0, 1), (0, 1), (0, 1), (0, 2), (1, 2)]);
    graph.extend([(0, 1), (0, 1), (0, 2), (0, 2), (0, 2), (1, 2)].map(|(u, v)| (u, v, Color::Red)));
    assert_eq!(graph.nested_sparse(Count::new(6, 6).unwrap(), Count::new(3, 3).unwrap()), Some(Outcome::Tight));
    assert_eq!(graph.extract(ColorCount::SPACE).dof(), 1);
    assert_eq!(Graph::from_petgraph(&graph.to_petgraph(), |&color| color), graph);
}

#[test]
fn counts_out_of_range_say_what_is_valid() {
    assert!(Count::new(3, 6).unwrap_err().to_string().contains("l < 2k"));
    assert!(Count::new(0, 0).is_err() && Count::new(usize::MAX, 0).is_err() && ColorCount::new(0, 0).is_err());
}
