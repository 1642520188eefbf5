use crate::factors::{Factors, Front, Shelf};
use crate::front::eliminate_front;
use crate::lists::Lists;
use crate::plan::{Plan, Transposing};
use crate::reduction::{Reduction, reduce};
use crate::tolerance::{Bars, CLEAR_PIVOT};
use crate::{BlockMatrix, Gap, Options, Scalar, TooLarge};

/// The factors of a [`BlockMatrix`]: its rank, both null spaces, and solves.
#[derive(Clone, Debug)]
pub struct Elimination<T> {
    /// In postorder.
    pub(crate) fronts: Vec<Factors<T>>,
    shelves: Vec<Shelf<T>>,
    /// Absent where there is one front.
    pub(crate) children: Option<Lists>,
    /// Whether the fronts are those of the transpose, so that their columns are the rows of the matrix.
    /// No row is dependent then.
    pub(crate) is_transposed: bool,
    pub(crate) row_count: usize,
    pub(crate) column_count: usize,
    pub(crate) tolerance: f64,
    rank: usize,
}

impl<T: Scalar> BlockMatrix<T> {
    /// Eliminates the matrix. Time and memory grow with the fronts, which stay small in chains and trees of blocks.
    ///
    /// # Errors
    /// If the fronts are expected to exceed the memory limit.
    pub fn eliminate(&self, options: &Options) -> Result<Elimination<T>, TooLarge> {
        let mut plan = Plan::new(self, Transposing::UnlessTall);
        if let Some(transposed) = plan.take_if(|plan| plan.transpose.is_some()) {
            if let Some(elimination) = self.eliminate_transposed(transposed, options)? {
                return Ok(elimination);
            }
            plan = Plan::new(self, Transposing::Never);
        }

        let tall_products = plan.as_ref().filter(|plan| !plan.is_dissected).map(|plan| plan.tree.products);
        let usual = self.eliminate_by(plan, options)?;

        let Some(products) = tall_products else { return Ok(usual) };
        let Some(growth) = usual.harmful_growth() else { return Ok(usual) };
        let shallow = Plan::shallow(self, products).and_then(|plan| self.eliminate_by(Some(plan), options).ok());
        Ok(shallow.filter(|shallow| shallow.growth() < growth).unwrap_or(usual))
    }

    /// `None` unless the rows are clearly independent. Pivoting in the transpose picks good columns, but takes the rows
    /// as they come, so the weights of a circuit would grow until rounding put rows in it that are in none.
    pub(crate) fn eliminate_transposed(
        &self,
        plan: Plan<'_, T>,
        options: &Options,
    ) -> Result<Option<Elimination<T>>, TooLarge> {
        let elimination = self.eliminate_by(Some(plan), options)?;
        let is_clear = elimination.gap().smallest_kept.is_none_or(|pivot| pivot >= CLEAR_PIVOT);
        Ok((elimination.redundancy() == 0 && is_clear).then_some(elimination))
    }

    fn eliminate_by(&self, plan: Option<Plan<'_, T>>, options: &Options) -> Result<Elimination<T>, TooLarge> {
        let tolerance = options.tolerance;
        let is_transposed = plan.as_ref().is_some_and(|plan| plan.transpose.is_some());
        let bars = Bars::new(tolerance, is_transposed);
        let Reduction { fronts, shelves, children } =
            reduce(self, plan, options, |dense, own, shelf| eliminate_front(dense, own, bars, shelf))?;

        let rank = fronts.iter().map(|front| front.pivots).sum();
        let row_count = self.row_count();
        let column_count = self.column_count();
        Ok(Elimination { fronts, shelves, children, is_transposed, row_count, column_count, tolerance, rank })
    }
}

impl<T: Scalar> Elimination<T> {
    #[inline]
    pub(crate) fn front(&self, number: usize) -> Front<'_, T> {
        self.fronts[number].front(&self.shelves)
    }

    pub(crate) fn fronts(&self) -> impl DoubleEndedIterator<Item = Front<'_, T>> {
        self.fronts.iter().map(|factors| factors.front(&self.shelves))
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The dimension of the null space: columns minus rank.
    pub fn nullity(&self) -> usize {
        self.column_count - self.rank
    }

    /// The dimension of the left null space: rows minus rank.
    pub fn redundancy(&self) -> usize {
        self.row_count - self.rank
    }

    /// The pivots on either side of the tolerance.
    pub fn gap(&self) -> Gap {
        let mut gap = self.fronts.iter().fold(Gap::default(), |gap, front| gap.merged(front.gap));

        // With every row independent, no entry that was dropped could have raised the rank.
        if self.redundancy() == 0 {
            gap.largest_dropped = 0.0;
        }
        gap
    }

    /// The rows left out of the basis, in the order in which the left null vectors number them.
    pub fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        self.fronts().flat_map(|front| self.dependent_in(front)).map(|&row| row as usize)
    }

    /// The rows of the matrix that one front left out of the basis.
    pub(crate) fn dependent_in<'a>(&self, front: Front<'a, T>) -> &'a [u32] {
        if self.is_transposed { &[] } else { front.dependent_rows() }
    }
}
