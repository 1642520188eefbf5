//! Random multigraphs, and sparsity straight from its definitions.

use fastrand::Rng;
use pebble::{Color, ColorCount, Edge, Graph, Sparsity};

pub fn random_graph(rng: &mut Rng, vertices: usize, edges: usize) -> Graph {
    let mut graph = Graph::new(vertices);
    let red_share = rng.f64() * 0.8;
    for _ in 0..edges {
        graph.add_edge(
            rng.usize(..vertices),
            rng.usize(..vertices),
            if rng.f64() < red_share { Color::Red } else { Color::Black },
        );
    }
    graph
}

pub fn random_color_count(rng: &mut Rng) -> ColorCount {
    let (a, b) = rng.choice([(1, 1), (1, 1), (1, 2), (1, 2), (2, 1), (2, 2), (0, 2), (2, 0), (1, 0)]).unwrap();
    ColorCount::new(a, b).unwrap()
}

pub fn within(edge: &Edge, set: u32) -> bool {
    edge.ends().iter().all(|vertex| set >> vertex & 1 == 1)
}

fn counts_hold(vertices: usize, edges: &[Edge], k: usize, l: usize) -> bool {
    (1..1u32 << vertices).all(|set| {
        edges.iter().filter(|edge| within(edge, set)).count() <= (k * set.count_ones() as usize).saturating_sub(l)
    })
}

fn splits(vertices: usize, rest: &[Edge], parts: &mut [Vec<Edge>; 2], count: ColorCount) -> bool {
    let Some((&edge, rest)) = rest.split_first() else { return true };
    (0..if edge.color() == Color::Red { 1 } else { 2 }).any(|part| {
        let k = [count.a(), count.b()][part];
        parts[part].push(edge);
        let fits = counts_hold(vertices, &parts[part], k, k) && splits(vertices, rest, parts, count);
        parts[part].pop();
        fits
    })
}

pub fn is_sparse(vertices: usize, edges: &[Edge], sparsity: Sparsity) -> bool {
    match sparsity {
        Sparsity::Plain(count) => counts_hold(vertices, edges, count.k(), count.l()),
        Sparsity::Colored(count) => splits(vertices, edges, &mut [vec![], vec![]], count),
        _ => unreachable!(),
    }
}

/// The greedy basis, by places in `edges`.
pub fn basis(vertices: usize, edges: &[Edge], sparsity: Sparsity) -> Vec<usize> {
    let mut kept = Vec::new();
    let fits = |&index: &usize| {
        kept.push(edges[index]);
        is_sparse(vertices, &kept, sparsity) || kept.pop().is_none()
    };
    (0..edges.len()).filter(fits).collect()
}
