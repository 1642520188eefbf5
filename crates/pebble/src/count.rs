use std::fmt;

use crate::Error;

/// (k,l)-sparsity: any `n` vertices that span an edge span at most `kn − l`. Colours are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    k: usize,
    l: usize,
}

/// \[a,b\]-sparsity: the edges split into an (a,a)-sparse part that holds all the red ones, and a (b,b)-sparse part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColorCount {
    a: usize,
    b: usize,
}

/// Either count. Both define a matroid on the edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sparsity {
    /// (k,l).
    Plain(Count),
    /// \[a,b\].
    Colored(ColorCount),
}

impl Count {
    /// (2,3): bars and joints in the plane, by Laman's theorem.
    pub const LAMAN: Self = Self { k: 2, l: 3 };

    /// # Errors
    /// Unless `1 ≤ k ≤ 255` and `l < 2k`.
    pub fn new(k: usize, l: usize) -> Result<Self, Error> {
        if k > 255 || l >= 2 * k { Err(Error::CountOutOfRange { k, l }) } else { Ok(Self { k, l }) }
    }

    /// (k,k), whose tight graphs are `k` spanning trees.
    pub(crate) fn trees(k: usize) -> Self {
        Self { k, l: k }
    }

    /// The freedoms of a vertex.
    pub fn k(self) -> usize {
        self.k
    }

    /// The freedoms that a tight graph keeps.
    pub fn l(self) -> usize {
        self.l
    }
}

impl ColorCount {
    /// \[1,2\]: body-and-cad frameworks in the plane.
    pub const PLANE: Self = Self { a: 1, b: 2 };
    /// \[3,3\]: body-and-cad frameworks in space.
    pub const SPACE: Self = Self { a: 3, b: 3 };

    /// # Errors
    /// Unless `1 ≤ a + b ≤ 254`.
    pub fn new(a: usize, b: usize) -> Result<Self, Error> {
        if (1..255).contains(&a.saturating_add(b)) {
            Ok(Self { a, b })
        } else {
            Err(Error::ColorCountOutOfRange { a, b })
        }
    }

    /// The angular freedoms of a vertex.
    pub fn a(self) -> usize {
        self.a
    }

    /// Its other freedoms.
    pub fn b(self) -> usize {
        self.b
    }

    pub(crate) fn k(self) -> usize {
        self.a + self.b
    }
}

impl Sparsity {
    /// The number of edges in a tight graph on this many vertices.
    pub fn tight_size(self, vertices: usize) -> usize {
        let Count { k, l } = match self {
            Self::Plain(count) => count,
            Self::Colored(count) => Count::trees(count.k()),
        };
        (k * vertices).saturating_sub(l)
    }
}

impl From<Count> for Sparsity {
    fn from(count: Count) -> Self {
        Self::Plain(count)
    }
}

impl From<ColorCount> for Sparsity {
    fn from(count: ColorCount) -> Self {
        Self::Colored(count)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", self.k, self.l)
    }
}

impl fmt::Display for ColorCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{},{}]", self.a, self.b)
    }
}

impl fmt::Display for Sparsity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(count) => count.fmt(f),
            Self::Colored(count) => count.fmt(f),
        }
    }
}
