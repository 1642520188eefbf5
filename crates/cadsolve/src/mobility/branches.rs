//! Looks for the real motions of a singular pose: solves the forms, and walks from the directions that pass.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use cadmatrix::Pose;
use fastrand::Rng;
use gcalg::nalgebra::{DMatrix, DVector};

use super::Branch;
use super::basis::Basis;
use super::forms::Forms;
use super::rider;
use super::roots::{Root, Roots, random_direction};
use super::subject::Subject;
use super::walk::{self, Walk};
use crate::Flex;
use crate::tolerance::{KEPT_HEADING, WITHIN_SUBSPACE, root_noise};
use crate::vectors::{dot, norm, orthogonalize, subtract_multiple};

/// The descents from random and from sparse directions take at most this many times the cube of the freedoms.
const MOST_WORK: usize = 2_000_000;
const MOST_STARTS: usize = 64;
const LEAST_STARTS: usize = 8;
/// The search ends after this many directions that pass at second order and lead nowhere.
const MOST_FAILURES: usize = 12;
/// A joint that moves by less than one of these shares of a strained walk may be a wobble.
const RIDING_SHARES: [f64; 2] = [0.25, 0.05];
const NUDGE: f64 = 0.15;
pub(super) const TANGENT_TRIALS: usize = 3;

/// How far a search goes.
pub(super) struct Search<'a> {
    pub most_branches: usize,
    /// No branch has a higher dimension.
    pub at_most: usize,
    /// The bounds on the dimension of the real motion at a pose along a branch.
    pub dimension_at: &'a dyn Fn(&Pose) -> RangeInclusive<usize>,
}

impl Search<'_> {
    /// The walk that led to the pose is one dimension.
    fn least_dimension_at(&self, pose: &Pose) -> usize {
        (*(self.dimension_at)(pose).start()).max(1)
    }
}

fn lies_within(direction: &DVector<f64>, space: &DMatrix<f64>) -> bool {
    (direction - space * space.tr_mul(direction)).norm() <= WITHIN_SUBSPACE
}

/// The roots to try, those with the most tangents first, as they promise the largest branch.
fn candidates(basis: &Basis, forms: &Forms, roots: &Roots<'_>, rng: &mut Rng) -> Vec<Root> {
    let size = forms.dimension();
    let count = (MOST_WORK / size.pow(3)).clamp(LEAST_STARTS, MOST_STARTS).min(4 + 6 * size);

    // The thin branches of a flat sheet lie near the sparse flexes, and random starts seldom find them.
    let mut sparse: Vec<_> = basis.sparse().iter().map(|flex| forms.space.tr_mul(&flex.normalize())).collect();
    sparse.sort_by_cached_key(|flex| norm(&forms.values(flex)).to_bits());
    sparse.truncate(count / 2);
    let random = (sparse.len()..count).map(|_| random_direction(size, rng));
    let starts: Vec<_> = sparse.into_iter().chain(random).collect();

    let found = roots.near_each(&starts);
    let mut ordinary: Vec<_> = found.iter().map(|root| roots.ordinary(root, rng)).collect();
    ordinary.sort_by_key(|root| Reverse(root.tangents.ncols()));

    // A higher order can obstruct the ordinary roots, and leave the special ones.
    ordinary.extend(found.into_iter().filter(|root| root.tangents.ncols() > 1));
    ordinary
}

struct Explorer<'a> {
    subject: Subject<'a>,
    basis: &'a Basis,
    forms: &'a Forms,
    roots: Roots<'a>,
    /// Subspaces whose directions have been dealt with.
    known: Vec<DMatrix<f64>>,
}

impl Explorer<'_> {
    fn flex(&self, direction: &DVector<f64>) -> Flex {
        self.basis.flex((&self.forms.space * direction).as_slice())
    }

    fn is_known(&self, direction: &DVector<f64>) -> bool {
        self.known.iter().any(|space| lies_within(direction, space))
    }

    fn note(&mut self, direction: &DVector<f64>) {
        self.known.push(DMatrix::from_column_slice(direction.len(), 1, direction.as_slice()));
    }

    /// At a cusp the motion goes one way only, and its two arcs leave a ridge between them that a nudge must get off.
    fn walk_somehow(&self, root: &Root, rng: &mut Rng) -> Option<Walk> {
        let straight = &self.forms.space * &root.direction;
        let nudged = &straight + random_direction(straight.len(), rng) * NUDGE;
        let headings = [straight.clone(), -straight, nudged.clone(), -nudged];
        let walk = |heading: &DVector<f64>| walk::along(self.subject, &self.basis.flex(heading.as_slice()));

        // Where the forms vanish all around, they do not tell the directions that a higher order lets pass.
        let aimed = || {
            let step = walk::aim(self.subject, &self.flex(&root.direction));
            walk(&self.basis.coordinates(self.subject.framework, &step).try_normalize(WITHIN_SUBSPACE)?)
        };
        if root.tangents.ncols() > 1 {
            walk(&headings[0]).or_else(aimed).or_else(|| walk(&headings[1]))
        } else {
            headings.iter().find_map(walk)
        }
    }

    /// Whether every tangent of a root starts a real motion. A random one does only if all do, but may come close by chance.
    fn fills_tangents(&self, root: &Root, search: &Search<'_>, rng: &mut Rng) -> bool {
        let mut random_tangent = || self.flex(&(&root.tangents * random_direction(root.tangents.ncols(), rng)));
        if !self.roots.is_flat(root) || !(0..TANGENT_TRIALS).all(|_| walk::is_tangent(self.subject, &random_tangent()))
        {
            return false;
        }

        // Short steps miss an obstruction of high order.
        let Some(walk) = walk::along(self.subject, &random_tangent()) else { return false };
        let has_stalled = !rider::stalled(self.subject, &walk.poses).is_empty();

        // Beside another branch a true walk settles slowly too, so strain tells only where the forms show none.
        let is_only_branch = root.tangents.ncols() == self.forms.dimension();
        let is_strained = is_only_branch && walk::is_strained(self.subject, &walk);
        if has_stalled || is_strained {
            return false;
        }

        // Further on the other branches are gone, and a wobble that has ridden along is stopped by itself.
        *(search.dimension_at)(&walk.settled_landing(self.subject)).end() >= root.tangents.ncols()
    }

    /// The root along which a walk really left, since settling can take it to another branch than it was aimed at.
    fn departure(&self, aimed: Root, walk: &Walk) -> Option<Root> {
        let gone = self.basis.coordinates(self.subject.framework, &walk.departure).normalize();
        let gone = self.forms.space.tr_mul(&gone);
        let strayed = (&gone - &aimed.direction * gone.dot(&aimed.direction)).norm();
        let is_isolated = aimed.tangents.ncols() == 1;
        if strayed <= if is_isolated { KEPT_HEADING } else { WITHIN_SUBSPACE } {
            Some(aimed)
        } else {
            self.roots.near(&gone)
        }
    }

    /// A walk that leaves as another did, but with some edges held still.
    fn walk_holding(&self, edges: &[usize], other: &Walk, rng: &mut Rng) -> Option<(Root, Walk)> {
        let within = |vector: &DVector<f64>| self.forms.space.tr_mul(vector);
        let mut held: Vec<_> =
            self.basis.across(edges).iter().map(|normal| within(normal).as_slice().to_vec()).collect();
        let rank = orthogonalize(&mut held, root_noise(self.subject.tolerance()));

        let mut cleared = within(&self.basis.coordinates(self.subject.framework, &other.departure).normalize());
        for normal in &held[..rank] {
            let share = dot(cleared.as_slice(), normal) / dot(normal, normal);
            subtract_multiple(cleared.as_mut_slice(), share, normal);
        }
        let root = self.roots.near(&cleared.try_normalize(WITHIN_SUBSPACE)?)?;

        let walk = self.walk_somehow(&root, rng)?;
        rider::stalled(self.subject, &walk.poses).is_empty().then_some((root, walk))
    }

    /// A walk on which no wobble rides, and the root at which it was aimed.
    fn clear_walk(&self, aimed: &Root, rng: &mut Rng) -> Option<(Root, Walk)> {
        let walk = self.walk_somehow(aimed, rng)?;
        let stalled = rider::stalled(self.subject, &walk.poses);
        if !stalled.is_empty() {
            return self.walk_holding(&stalled, &walk, rng);
        }

        // An isolated root has no neighbour that a wobble could be taken out of.
        if aimed.tangents.ncols() == 1 || !walk::is_strained(self.subject, &walk) {
            return Some((aimed.clone(), walk));
        }

        for share in RIDING_SHARES {
            let near = rider::staying_near(self.subject, &walk.poses, share);
            let cleared = if near.is_empty() { None } else { self.walk_holding(&near, &walk, rng) };
            if cleared.is_some() {
                return cleared;
            }
        }
        Some((aimed.clone(), walk))
    }

    fn branch(&mut self, root: &Root, walk: Walk, dimension: usize) -> Branch {
        let is_smooth = dimension == root.tangents.ncols() && self.roots.is_flat(root);
        let flexes = if is_smooth && dimension > 1 {
            self.known.push(root.tangents.clone());
            root.tangents.column_iter().map(|tangent| self.flex(&tangent.into_owned())).collect()
        } else {
            self.note(&root.direction);
            vec![self.flex(&root.direction)]
        };
        Branch { dimension, flexes, poses: walk.poses, other_way: Vec::new(), is_long: !self.subject.is_large() }
    }

    fn explore(&mut self, candidates: &[Root], search: &Search<'_>, rng: &mut Rng) -> Vec<Branch> {
        let subject = self.subject;
        let mut branches = Vec::new();
        let mut failures = 0;

        for aimed in candidates {
            if branches.len() == search.most_branches || failures == MOST_FAILURES || subject.budget.is_spent() {
                break;
            }
            if self.is_known(&aimed.direction) {
                continue;
            }

            let cleared = self.clear_walk(aimed, rng);
            let left = cleared.and_then(|(aimed, walk)| self.departure(aimed, &walk).map(|root| (walk, root)));
            match left.filter(|(_, root)| !self.is_known(&root.direction)) {
                Some((walk, root)) => {
                    let landing = walk.settled_landing(subject);
                    let mut dimension = search.least_dimension_at(&landing);

                    // A shaky part that rides on a branch keeps it singular all along, so its rank tells nothing.
                    let tangents = root.tangents.ncols();
                    if dimension < tangents && tangents <= search.at_most && self.fills_tangents(&root, search, rng) {
                        dimension = tangents;
                    }
                    branches.push(self.branch(&root, walk, dimension));
                }
                None => failures += 1,
            }
            self.note(&aimed.direction);
        }
        branches
    }
}

pub(super) struct Found {
    /// The largest first.
    pub branches: Vec<Branch>,
    /// How nearly the best direction that failed at second order passed, in bars.
    pub nearest_miss: f64,
}

pub(super) fn find(subject: Subject<'_>, basis: &Basis, forms: &Forms, search: &Search<'_>, rng: &mut Rng) -> Found {
    let mut explorer = Explorer { subject, basis, forms, roots: Roots::new(forms, rng), known: Vec::new() };
    let candidates = candidates(basis, forms, &explorer.roots, rng);
    let mut branches = explorer.explore(&candidates, search, rng);

    branches.sort_by_key(|branch| Reverse(branch.dimension));
    Found { branches, nearest_miss: explorer.roots.nearest_miss() }
}

/// Where the forms are too many to find: the first of a few flexes of the elimination's own basis that leads somewhere.
pub(super) fn find_without_forms(subject: Subject<'_>, search: &Search<'_>, rng: &mut Rng) -> Option<Branch> {
    let Subject { framework, pose, first_order, .. } = subject;
    for _ in 0..MOST_FAILURES {
        let which = rng.usize(..first_order.elimination().nullity());
        let flex = first_order.flex(framework, pose, |index| f64::from(index == which));
        if let Some(walk) = walk::along(subject, &flex) {
            let landing = walk.settled_landing(subject);
            let dimension = search.least_dimension_at(&landing);
            return Some(Branch::short(dimension, walk.poses));
        }
    }
    None
}
