//! The constraints within one link, or those of one joint, under the loads that the mechanism's stresses put on it.

use blockrank::Gap;
use cadmatrix::{Assembly, ConstraintId, Framework};
use cadsolve::Linearization;
use cadsolve::vectors::orthogonalize;
use gcalg::{Vector, Wrench};
use rustc_hash::FxHashMap;

use crate::block::dependency::{LANES, Member, Tangle, classes};
use crate::block::threads::PARALLEL_FROM;
use crate::node::Node;

/// Where a stressed constraint of the mechanism takes hold of a node.
#[derive(Clone, Debug)]
pub(super) struct Port {
    /// The constraint's tangle in the mechanism.
    pub tangle: usize,
    pub node: Node,
    pub point: Vector,
    /// Its wrench about that point in each of the sampled stresses, in the world's units.
    pub wrenches: [Wrench; LANES],
}

/// Constraints of a carrier that circuits tie together.
#[derive(Debug)]
pub(super) struct Strand {
    pub tangle: Tangle,
    /// The tangles of the mechanism whose stresses pass through it.
    pub loaded_by: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Carrier {
    pub constraints: Vec<ConstraintId>,
    /// By their tangles.
    pub ports: Vec<Port>,
    pub rows: usize,
    pub rank: usize,
    pub dof: usize,
    pub gap: Gap,
    pub strands: Vec<Strand>,
}

/// Adds rows that span the loads of one tangle's ports, and tells how many they are.
fn add_loads(
    rows: &mut Linearization,
    framework: &Framework,
    places: &FxHashMap<Node, usize>,
    ports: &[Port],
    tolerance: f64,
) -> usize {
    let dimension = framework.dimension();
    let width = dimension.body_dof();
    let mut loaded: Vec<usize> = ports.iter().map(|port| places[&port.node]).collect();
    loaded.sort_unstable();
    loaded.dedup();

    let mut loads = vec![vec![0.0; width * loaded.len()]; LANES];
    for port in ports {
        let place = places[&port.node];
        let first = width * loaded.binary_search(&place).expect("every port's node is listed");
        let arm = framework.to_world(framework.center(place)) - port.point;

        for (load, wrench) in loads.iter_mut().zip(&port.wrenches) {
            let about_center = wrench.seen_from(arm);
            let entries = dimension.columns(about_center.torque() / framework.scale(), about_center.force());
            for (sum, entry) in load[first..first + width].iter_mut().zip(entries) {
                *sum += entry;
            }
        }
    }

    let count = orthogonalize(&mut loads, tolerance);
    for load in &loads[..count] {
        rows.add_row(loaded.iter().copied().zip(load.chunks(width)));
    }
    count
}

impl Carrier {
    /// `None` unless the constraints are met exactly, join so many nodes, bear the loads, and fit in memory.
    pub fn new(
        assembly: &Assembly,
        constraints: Vec<ConstraintId>,
        nodes: usize,
        ports: Vec<Port>,
        memory_limit: u64,
    ) -> Option<Self> {
        let tolerance = assembly.tolerance();
        let framework = Framework::new(assembly, &constraints);
        let rows = Linearization::new(&framework, &framework.start());
        if framework.node_count() != nodes || rows.residual() > cadsolve::noise(&framework) {
            return None;
        }

        // A load is one more row, which closes a circuit with the rows that carry it.
        let node = |place: usize| (framework.body(place).map_or(Node::GROUND, Node::moving), place);
        let places = (0..nodes).map(node).collect();
        let mut sizes: Vec<usize> = constraints.iter().map(|&id| assembly[id].rows()).collect();
        let mut loaded_rows = None;
        let mut loading = Vec::new();
        for own in ports.chunk_by(|port, next| port.tangle == next.tangle) {
            let count = add_loads(loaded_rows.get_or_insert_with(|| rows.clone()), &framework, &places, own, tolerance);
            if count > 0 {
                sizes.push(count);
                loading.push(own[0].tangle);
            }
        }

        let eliminated = |rows: &Linearization| rows.eliminate(tolerance, memory_limit).ok();
        let alone = || eliminated(&rows);
        let loaded = || {
            let first_order = eliminated(loaded_rows.as_ref().unwrap_or(&rows))?;
            Some((classes(&sizes, &first_order), first_order))
        };

        let (loaded, alone) = match constraints.len() {
            _ if loading.is_empty() => (loaded(), None),
            ..PARALLEL_FROM => (loaded(), alone()),
            _ => rayon::join(loaded, alone),
        };
        let (classes, loaded) = loaded?;
        let alone = if loading.is_empty() { &loaded } else { alone.as_ref()? };
        let rank = alone.elimination().rank();
        if loaded.elimination().rank() != rank {
            return None;
        }

        let mut strands = Vec::new();
        for class in classes {
            let mut tangle = Tangle { members: Default::default(), redundant: class.dependent_rows };
            let mut loaded_by = Vec::new();
            for (group, removes) in class.groups {
                match constraints.get(group) {
                    Some(&id) => tangle.members.push(Member { id, removes }),
                    None => {
                        loaded_by.push(loading[group - constraints.len()]);
                        tangle.redundant = tangle.redundant.checked_sub(sizes[group])?;
                    }
                }
            }
            strands.push(Strand { tangle, loaded_by });
        }

        Some(Self {
            constraints,
            ports,
            rows: framework.row_count(),
            rank,
            dof: alone.dof(),
            gap: alone.gap(),
            strands,
        })
    }

    /// The same, but `None` unless the nodes are rigid too.
    pub fn link(
        assembly: &Assembly,
        constraints: Vec<ConstraintId>,
        nodes: usize,
        ports: Vec<Port>,
        memory_limit: u64,
    ) -> Option<Self> {
        Self::new(assembly, constraints, nodes, ports, memory_limit).filter(|link| link.dof == 0)
    }
}
