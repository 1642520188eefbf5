//! The freedom of one body relative to another.

use cadmatrix::{BodyId, ModelError};
use gcalg::Twist;

use super::screws::{Viewpoint, every_twist};
use crate::block::linear::Linear;
use crate::layout::Layout;
use crate::partition::Node;
use crate::report::RelativeFreedom;
use crate::{Analysis, Error};

/// Random motions of each block on the way: enough to span six freedoms well.
const SAMPLES: usize = 10;

impl Analysis<'_> {
    /// All that `body` can do, to first order, relative to `relative_to`.
    ///
    /// # Errors
    /// If an id is of another assembly.
    pub fn freedom(&self, body: BodyId, relative_to: BodyId) -> Result<RelativeFreedom, Error> {
        let (assembly, layout, rng) = (self.assembly(), Layout::new(self), &mut fastrand::Rng::with_seed(2));
        assembly.body_id(body.max(relative_to).index()).ok_or(ModelError::UnknownId)?;
        let way = self.forest.way(Node::of(assembly, body), Node::of(assembly, relative_to));
        let mut twists = if way.is_none() { every_twist(assembly.dimension()) } else { Vec::new() };
        let mut view = None;
        for (block, ends) in way
            .into_iter()
            .flatten()
            .map(|(slot, ends)| (self.forest.get(slot), ends))
            .filter(|(block, _)| block.dof > 0)
        {
            let (framework, [near, far]) =
                (layout.framework(&block.constraints), ends.map(|node| block.place_of(node)));
            let origin = framework.to_world(framework.center(near));
            let Viewpoint { origin, scale, .. } =
                *view.get_or_insert(Viewpoint { origin, scale: framework.scale(), noise: 3.0 * assembly.tolerance() });
            let linear = Linear::new(&framework, &framework.start(), assembly.tolerance());
            for motion in (0..SAMPLES).map(|_| linear.random_motion(&framework, &framework.start(), rng)) {
                let twist = motion.relative([far, near], framework.to_local(origin))
                    * motion.amplitude(&framework).max(f64::MIN_POSITIVE).recip();
                twists.push(Twist::new(twist.angular(), twist.linear() * (framework.scale() / scale)));
            }
        }
        let view = view.unwrap_or(Viewpoint {
            origin: layout.placement(body).translation.vector,
            scale: 1.0,
            noise: assembly.tolerance(),
        });
        let (screws, freedom) = view.describe_all(twists, assembly.dimension());
        let [body, relative_to] = [body, relative_to].map(|body| assembly[body].name().clone());
        Ok(RelativeFreedom {
            body,
            relative_to,
            dof: screws.len(),
            freedom,
            screws: screws.into_iter().map(|(_, screw)| screw).collect(),
        })
    }
}
