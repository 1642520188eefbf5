//! Which factors of the pure condition vanish in a special position.

use cadmatrix::{Name, RowKind};
use gcalg::Vector;
use pebble::{EdgeId, PureCondition};

use crate::block::Block;
use crate::block::counting::{color_count, primitive_graph};
use crate::block::linear::{empty_matrix, push, random_weight};
use crate::layout::Layout;
use crate::reporting::names;

/// A block with more rows than this is not factored, as each factor takes an elimination.
const MOST_ROWS: usize = 600;

/// Whether a block is generically minimally rigid, and not rigid as it stands.
pub(crate) fn is_special(Block { counts, dof, .. }: &Block) -> bool {
    *dof > 0 && counts.generic == counts.rows && counts.numeric + dof == counts.rows && counts.rows <= MOST_ROWS
}

/// A factor vanishes when the matrix is singular with its own rows as they are, and all other rows at random.
pub(crate) fn vanishing_factors(layout: &Layout<'_>, block: &Block) -> Vec<Vec<Name>> {
    let (assembly, framework, rng) =
        (layout.assembly, layout.framework(&block.constraints), &mut fastrand::Rng::with_seed(4));
    let graph = primitive_graph(assembly, &block.constraints, &framework);
    let Ok(condition) = PureCondition::new(&graph, color_count(assembly.dimension())) else { return Vec::new() };
    let mut owners = |edges: &[EdgeId]| {
        let (mut matrix, mut owners) = (empty_matrix(&framework, 1), Vec::new());
        framework.rows(&framework.start(), |row| {
            if edges.binary_search(&EdgeId::new(matrix.row_count())).is_ok() {
                owners.push(block.constraints[row.constraint]);
                return push(&mut matrix, &row, 1);
            }
            let ends: Vec<_> = row.pieces().map(|(node, _)| node).collect();
            let [torque, force] = [1.0, f64::from(row.kind == RowKind::Blind)]
                .map(|size| Vector::from_fn(|_, _| size * random_weight(rng)));
            let piece = |node: usize, sign: f64| {
                let (torque, force) = (
                    (torque + (framework.center(ends[1]) - framework.center(node)).cross(&force)) * sign,
                    force * sign,
                );
                if assembly.dimension().body_dof() == 3 {
                    vec![torque.z, force.x, force.y]
                } else {
                    torque.iter().chain(&force).copied().collect()
                }
            };
            matrix.push_row(
                [(ends[0], -1.0), (ends[1], 1.0)]
                    .into_iter()
                    .filter_map(|(node, sign)| Some((node.checked_sub(1)?, piece(node, sign)))),
            );
        });
        owners.dedup();
        let elimination = matrix.eliminate(&blockrank::Options::default().tolerance(assembly.tolerance())).ok()?;
        (elimination.redundancy() > 0).then(|| names(assembly, owners))
    };
    condition.factors().iter().filter_map(|factor| owners(&factor.edges)).collect()
}
