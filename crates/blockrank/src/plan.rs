//! Chooses how a matrix is eliminated: in which order, and whether as it stands or transposed.

use crate::block_tree::Habit;
use crate::dissection::{dissection_order, dissection_order_of_runs};
use crate::levels::chain_order;
use crate::lists::Lists;
use crate::ordering::Pattern;
use crate::transpose::Transpose;
use crate::tree::Tree;
use crate::{BlockMatrix, Options, Scalar, TooLarge};

/// A matrix with no more columns than this is one front, with no symbolic phase.
const SINGLE_FRONT: usize = 36;
/// A chain of fewer blocks is not worth a second thread.
const CHAIN_FROM: usize = 1000;
/// With fewer products to a block than this, a second order would cost more to find than it could save.
const DISSECTED_FROM: f64 = 20_000.0;
/// A shallow tree may cost so many times the products of the cheapest.
const PRICE_OF_SHALLOWNESS: f64 = 100.0;
/// With more rows to a column than this, a cut crosses about as many rows as columns, and the transpose gains nothing.
const TALLEST_TRANSPOSED: f64 = 1.25;

/// When the transpose may be eliminated in the place of a matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Transposing {
    Never,
    /// If the rows are few enough to be independent.
    UnlessTall,
    IfThin,
}

impl Transposing {
    fn allows(self, rows: usize, columns: usize) -> bool {
        match self {
            Self::Never => false,
            Self::UnlessTall => rows <= columns,
            Self::IfThin => rows as f64 <= TALLEST_TRANSPOSED * columns as f64,
        }
    }
}

pub(crate) struct Plan<'a, T> {
    pub tree: Tree,
    /// Present if the tree is that of the transpose.
    pub transpose: Option<Transpose<'a, T>>,
    pub is_dissected: bool,
}

impl<'a, T: Scalar> Plan<'a, T> {
    /// `None` if the matrix is too small to need one.
    pub fn new(matrix: &'a BlockMatrix<T>, transposing: Transposing) -> Option<Self> {
        (matrix.column_count() > SINGLE_FRONT).then(|| Self::cheapest(matrix, transposing))
    }

    fn cheapest(matrix: &'a BlockMatrix<T>, transposing: Transposing) -> Self {
        let pattern = Pattern::new(matrix);
        if matrix.block_count() >= CHAIN_FROM
            && let Some(order) = chain_order(&pattern.neighbours())
        {
            return Self::in_order(matrix, &order, Habit::InLine);
        }

        let by_degree = Self::in_order(matrix, &pattern.minimum_degree_order(), Habit::Branching);
        if by_degree.tree.products < DISSECTED_FROM * matrix.block_count() as f64 {
            return by_degree;
        }

        // The first cut alone takes a third of its width cubed, and a whole dissection six times that or more.
        let widest_cut = (by_degree.tree.products / 2.0).cbrt();
        let neighbours = pattern.neighbours();
        let may_transpose = transposing.allows(matrix.row_count(), matrix.column_count());
        let (dissected, transposed) = rayon::join(
            || Self::dissected(matrix, &neighbours, widest_cut),
            || if may_transpose { Self::transposed(matrix, &neighbours, widest_cut) } else { None },
        );

        let plans = std::iter::once(by_degree).chain(dissected).chain(transposed);
        plans.min_by(|a, b| a.tree.products.total_cmp(&b.tree.products)).expect("the first is always there")
    }

    /// The plan by nested dissection, unless it costs far more than the usual one's products.
    pub fn shallow(matrix: &'a BlockMatrix<T>, usual_products: f64) -> Option<Self> {
        let dissected = Self::dissected(matrix, &Pattern::new(matrix).neighbours(), f64::INFINITY)?;
        (dissected.tree.products <= PRICE_OF_SHALLOWNESS * usual_products).then_some(dissected)
    }

    fn in_order(matrix: &'a BlockMatrix<T>, order: &[u32], habit: Habit) -> Self {
        Self { tree: Tree::new(matrix, order, habit), transpose: None, is_dissected: false }
    }

    /// `None` if its first cut has more columns than `widest_cut`.
    fn dissected(matrix: &'a BlockMatrix<T>, neighbours: &Lists, widest_cut: f64) -> Option<Self> {
        let mean_width = matrix.column_count() as f64 / matrix.block_count() as f64;
        let order = dissection_order(neighbours, (widest_cut / mean_width) as usize)?;
        Some(Self { is_dissected: true, ..Self::in_order(matrix, &order, Habit::Branching) })
    }

    /// The same for the transpose, whose cuts go between the blocks. The matrix must have a row.
    pub fn transposed(matrix: &'a BlockMatrix<T>, neighbours: &Lists, widest_cut: f64) -> Option<Self> {
        let transpose = Transpose::new(matrix);
        let mean_height = matrix.row_count() as f64 / transpose.run_count() as f64;
        let order = dissection_order_of_runs(neighbours, &transpose, (widest_cut / mean_height) as usize)?;

        let tree = Tree::new(&transpose, &order, Habit::Branching);
        Some(Self { tree, transpose: Some(transpose), is_dissected: true })
    }

    pub fn require_room(&self, options: &Options) -> Result<(), TooLarge> {
        let needed = self.tree.peak_entries.saturating_mul(size_of::<T>() as u64);
        if needed > options.memory_limit {
            return Err(TooLarge { needed, limit: options.memory_limit });
        }
        Ok(())
    }
}

impl<T: Scalar> BlockMatrix<T> {
    /// Plans the elimination, and does none of its arithmetic.
    ///
    /// # Errors
    /// Where [`eliminate`](Self::eliminate) could refuse the matrix.
    pub fn check_memory(&self, options: &Options) -> Result<(), TooLarge> {
        let has_no_limit = options.memory_limit == u64::MAX;
        if has_no_limit {
            return Ok(());
        }
        Plan::new(self, Transposing::Never).map_or(Ok(()), |plan| plan.require_room(options))
    }
}
