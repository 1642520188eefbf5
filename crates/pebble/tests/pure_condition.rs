//! The pure condition: its three forms agree, and its factors are those of the polynomial.

mod common;

use fastrand::Rng;
use pebble::{Color, ColorCount, EdgeId, Error, Factor, FactorKind, Graph, PureCondition, Sparsity};

fn tight_graphs(count: u64, most_edges: usize) -> impl Iterator<Item = (Rng, Graph, ColorCount)> {
    (0..count).filter_map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let count = common::random_color_count(&mut rng);
        let vertices = rng.usize(2..=(most_edges / (count.a() + count.b()) + 1).min(6));
        let plenty = common::random_graph(&mut rng, vertices, 2 * most_edges);
        let graph =
            plenty.with_edges(common::basis(vertices, plenty.edges(), count.into()).into_iter().map(EdgeId::new));
        (graph.edges().len() == Sparsity::from(count).tight_size(vertices)).then_some((rng, graph, count))
    })
}

fn labels(rng: &mut Rng, graph: &Graph, count: ColorCount) -> Vec<Vec<i128>> {
    let mut entry = |red, i| if red && i >= count.a() { 0 } else { rng.i128(-9..10) };
    graph
        .edges()
        .iter()
        .map(|edge| (0..count.a() + count.b()).map(|i| entry(edge.color() == Color::Red, i)).collect())
        .collect()
}

fn laplace(rows: &[Vec<i128>]) -> i128 {
    let minor = |skip| {
        rows.iter().enumerate().filter(|(i, _)| *i != skip).map(|(_, row)| row[1..].to_vec()).collect::<Vec<_>>()
    };
    if rows.is_empty() { 1 } else { (0..rows.len()).map(|i| [1, -1][i % 2] * rows[i][0] * laplace(&minor(i))).sum() }
}

#[test]
fn determinant_fans_and_trees_agree_for_every_tie_down() {
    for (mut rng, graph, count) in tight_graphs(300, 9) {
        assert!(graph.is_tree_decomposition(count, &graph.tree_decomposition(count).unwrap()));
        let labels = labels(&mut rng, &graph, count);
        let value = PureCondition::new(&graph, count).unwrap().value(&labels).unwrap();
        for vertex in 0..graph.vertex_count() {
            let condition = PureCondition::new(&graph, count).unwrap().tied_at(vertex);
            let bracket = |edges: &Vec<EdgeId>| {
                laplace(&edges.iter().map(|edge| labels[edge.index()].clone()).collect::<Vec<_>>())
            };
            let fans = condition.fans(100_000).unwrap();
            let by_fans: i128 =
                fans.iter().map(|term| i128::from(term.sign) * term.groups.iter().map(bracket).product::<i128>()).sum();
            let monomial = |trees: &[Vec<EdgeId>]| {
                (0..trees.len())
                    .map(|i| trees[i].iter().map(|e| labels[e.index()][i]).product::<i128>())
                    .product::<i128>()
            };
            let by_trees: i128 = condition
                .tree_monomials(100_000)
                .unwrap()
                .iter()
                .map(|term| i128::from(term.sign) * monomial(&term.groups))
                .sum();
            assert_eq!([condition.value(&labels).unwrap(), by_fans, by_trees], [value; 3], "{count} {graph:?}");
        }
    }
}

/// A polynomial splits across a set of edges exactly when `C(x, y) C(x', y') = C(x, y') C(x', y)`.
fn factors_of_polynomial(rng: &mut Rng, graph: &Graph, count: ColorCount) -> Vec<Vec<EdgeId>> {
    let (condition, size) = (PureCondition::new(graph, count).unwrap(), graph.edges().len());
    let samples =
        std::iter::repeat_with(|| labels(rng, graph, count)).filter(|labels| condition.value(labels).unwrap() != 0);
    let samples: Vec<_> = samples.take(8).collect();
    let splits = |set: &u32| {
        samples.chunks(2).all(|pair| {
            let mixed = |i: usize, j: usize| {
                condition
                    .value(&(0..size).map(|e| &pair[if set >> e & 1 == 1 { i } else { j }][e]).collect::<Vec<_>>())
                    .unwrap()
            };
            mixed(0, 0) * mixed(1, 1) == mixed(0, 1) * mixed(1, 0)
        })
    };
    let splitting: Vec<u32> = (0..1 << size).filter(splits).collect();
    let smallest =
        |edge: usize| splitting.iter().filter(|&set| set >> edge & 1 == 1).fold(u32::MAX, |all, set| all & set);
    let mut factors: Vec<Vec<_>> =
        (0..size).map(|edge| (0..size).filter(|e| smallest(edge) >> e & 1 == 1).map(EdgeId::new).collect()).collect();
    factors.sort();
    factors.dedup();
    factors
}

#[test]
fn factors_are_irreducible_and_the_papers_are_unions_of_them() {
    for (mut rng, graph, count) in tight_graphs(400, 9) {
        let condition = PureCondition::new(&graph, count).unwrap();
        let exact = condition.factors();
        assert_eq!(
            exact.iter().map(|factor| factor.edges.clone()).collect::<Vec<_>>(),
            factors_of_polynomial(&mut rng, &graph, count)
        );
    }
    for (_, graph, count) in tight_graphs(3000, 12) {
        let condition = PureCondition::new(&graph, count).unwrap();
        let (exact, coarse) = (condition.factors(), condition.factor_graphs());
        assert_eq!(
            coarse.iter().map(|factor| factor.edges.len()).sum::<usize>(),
            graph.edges().len(),
            "{count} {graph:?}"
        );
        assert!(
            exact
                .iter()
                .all(|fine| coarse.iter().any(|factor| fine.edges.iter().all(|edge| factor.edges.contains(edge)))),
            "{count} {graph:?}"
        );
    }
}

fn colored(edges: &[(usize, usize)], red: &[usize]) -> Graph {
    let mut graph = Graph::default();
    graph.extend(
        edges.iter().enumerate().map(|(i, &(u, v))| (u, v, if red.contains(&i) { Color::Red } else { Color::Black })),
    );
    graph
}

fn both_methods(graph: &Graph, count: ColorCount) -> [Vec<(Vec<usize>, FactorKind)>; 2] {
    let condition = PureCondition::new(graph, count).unwrap();
    let plain = |factor: &Factor| (factor.edges.iter().map(|edge| edge.index()).collect(), factor.kind);
    [condition.factors(), condition.factor_graphs()].map(|factors| factors.iter().map(plain).collect())
}

#[test]
fn the_case_study_has_four_proper_factors() {
    use FactorKind::{Angular, Contextual};
    let expected = vec![(vec![0, 3], Contextual), (vec![1], Angular), (vec![2], Angular), (vec![4, 5], Contextual)];
    let graph = colored(&[(0, 2), (0, 2), (0, 1), (0, 1), (1, 2), (1, 2)], &[1, 2]);
    assert_eq!(both_methods(&graph, ColorCount::PLANE), [expected.clone(), expected]);
}

#[test]
fn the_square_is_an_improper_factor() {
    let expected =
        vec![(vec![0, 1, 2, 3], FactorKind::Improper), (vec![4], FactorKind::Angular), (vec![5], FactorKind::Angular)];
    let graph = colored(&[(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)], &[4, 5]);
    assert_eq!(both_methods(&graph, ColorCount::new(1, 1).unwrap()), [expected.clone(), expected]);
}

#[test]
fn what_cannot_be_done_is_refused() {
    let bars = Graph::from_edges([(0, 1); 6]);
    assert!(matches!(PureCondition::new(&bars, ColorCount::PLANE), Err(Error::NotTight { needed: 3, edges: 6, .. })));
    let condition = PureCondition::new(&bars, ColorCount::SPACE).unwrap();
    assert_eq!(condition.tree_monomials(720).unwrap().len(), 720);
    assert!(matches!(condition.tree_monomials(719), Err(Error::ExpansionTooLarge { .. })));
    assert!(matches!(condition.value(&[[1.0; 5]; 6]), Err(Error::BadLabel { edge: 0, .. })));
    let mut trees = bars.tree_decomposition(ColorCount::SPACE).unwrap();
    trees[0] = trees[1].clone();
    assert!(!bars.is_tree_decomposition(ColorCount::SPACE, &trees));
}
