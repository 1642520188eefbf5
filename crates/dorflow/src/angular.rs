use pebble::{Count, Graph};
use petgraph::unionfind::UnionFind;

use crate::ObjectKind::{Line, Plane};
use crate::system::Axes;
use crate::{Mobility, Subsystem};

impl Subsystem<'_> {
    /// The angular verdict for the lines and planes, or `None` if there are none.
    ///
    /// Their axes are points on the sphere and their angles are bars, so Laman's count decides (Lee-St.John and Streinu,
    /// Theorem 1). Parallel axes are one point. In 2D the sphere is a circle, and the count is (1,1).
    pub fn angular(&self) -> Option<Mobility> {
        let system = self.context.system;
        let axes: Vec<_> =
            self.objects.iter().copied().filter(|&object| matches!(system.kind(object), Line | Plane)).collect();
        let ends =
            |between: [_; 2]| Some([axes.binary_search(&between[0]).ok()?, axes.binary_search(&between[1]).ok()?]);
        let among = self.constraints().filter(|constraint| constraint.axes != Axes::Free && constraint.dof > 0);
        let (parallels, angles): (Vec<_>, Vec<_>) = among
            .filter_map(|constraint| Some((constraint.axes, ends(constraint.between)?)))
            .partition(|(axes, _)| *axes == Axes::Parallel);
        let mut points = UnionFind::new(axes.len());
        let repeated = parallels.iter().filter(|(_, [a, b])| !points.union(*a, *b)).count();
        let point_count = axes.len() - (parallels.len() - repeated);
        let (freedoms, trivial) = system.dimension().pick((1, 1), (2, 3));
        let graph = Graph::from_edges(angles.iter().map(|(_, [a, b])| (points.find(*a), points.find(*b))));
        let rank = graph.extract(Count::new(freedoms, trivial).ok()?).rank();
        let mobility = Mobility {
            dof: (freedoms * point_count).saturating_sub(trivial) - rank,
            redundant: angles.len() - rank + freedoms * repeated,
        };
        (!axes.is_empty()).then_some(mobility)
    }
}
