//! Contracted blocks against the same blocks analysed whole, and edits against a new analysis.

use cadmatrix::{Assembly, Body, BodyId, ConstraintId, Element, Kind, Spec};
use fastrand::Rng;
use gcalg::Vector;

use super::Fastenings;
use crate::block::{Block, Together, phases};
use crate::layout::Layout;
use crate::{Analysis, Options};

const LINKS: usize = 14;
const BODIES_PER_LINK: usize = 9;

struct Frame {
    assembly: Assembly,
    rng: Rng,
    /// The chance of a weld, which makes a redundancy, in place of a bar.
    welds: f64,
}

impl Frame {
    fn point(&mut self) -> Vector {
        Vector::from_fn(|_, _| self.rng.f64() * 4.0)
    }

    fn body(&mut self, link: usize) -> BodyId {
        let index = link % LINKS * BODIES_PER_LINK + self.rng.usize(..BODIES_PER_LINK);
        self.assembly.body_id(index).unwrap()
    }

    fn bar(&mut self, [a, b]: [BodyId; 2]) -> Spec {
        Spec::new(Kind::Distance, a, b).a(Element::point(self.point())).b(Element::point(self.point()))
    }

    /// One of six bars, two along each axis, that hold a body firmly. Six random ones often come within the tolerance
    /// of a flex, and then no rank is the right one.
    fn strut(&mut self, [a, b]: [BodyId; 2], number: usize) -> Spec {
        let axis = number / 2;
        let side = if number.is_multiple_of(2) { 2.0 } else { -2.0 };
        let foot = Vector::repeat(2.0) + Vector::ith((axis + 1) % 3, side) + self.point() * 0.1;
        let head = foot + Vector::ith(axis, 2.0) + self.point() * 0.1;
        Spec::new(Kind::Distance, a, b).a(Element::point(foot)).b(Element::point(head))
    }

    /// Each body is held to earlier ones of its link by six rows or more.
    fn stiffen(&mut self, first: usize) {
        for own in first + 1..first + BODIES_PER_LINK {
            for number in 0..6 {
                let ends = [self.rng.usize(first..own), own].map(|index| self.assembly.body_id(index).unwrap());
                let is_weld = self.rng.f64() < self.welds;
                let spec = if is_weld { Spec::new(Kind::Fixed, ends[0], ends[1]) } else { self.strut(ends, number) };
                self.assembly.add_constraint(spec).unwrap();
            }
        }
    }

    /// A hinge, a ball or two bars. Parallel hinges make loops redundant.
    fn join(&mut self, links: [usize; 2], is_planar: bool) {
        let [a, b] = links.map(|link| self.body(link));
        let axis = Element::line(self.point(), Vector::z());

        let specs = match self.rng.usize(..3) {
            _ if is_planar => vec![Spec::new(Kind::Revolute, a, b).a(axis)],
            0 => vec![Spec::new(Kind::Ball, a, b).a(Element::point(self.point()))],
            1 => vec![self.bar([a, b]), self.bar([a, b])],
            _ => vec![Spec::new(Kind::Cylindrical, a, b).a(axis)],
        };
        for spec in specs {
            self.assembly.add_constraint(spec).unwrap();
        }
    }

    /// A ring of links with a few shortcuts, of which the first links lie in a plane.
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let welds = [0.0, 0.02, 0.3, 0.8][rng.usize(..4)];
        let mut frame = Self { assembly: Assembly::new(), rng, welds };
        // A strut can carry a millionth of a stress, which the usual tolerance would leave to chance.
        frame.assembly.set_tolerance(1e-9).unwrap();

        let fixed = frame.rng.usize(..2 * LINKS * BODIES_PER_LINK);
        for index in 0..LINKS * BODIES_PER_LINK {
            frame.assembly.add_body(Body::new(format!("b{index}")).fixed_if(index == fixed)).unwrap();
        }

        let planar = frame.rng.usize(..=LINKS);
        for link in 0..LINKS {
            frame.stiffen(link * BODIES_PER_LINK);
            frame.join([link, link + 1], link < planar);
        }
        for first in [0, 4, 9] {
            frame.join([first, first + 3], first + 3 <= planar);
        }
        frame
    }
}

fn findings(block: &Block) -> impl PartialEq + std::fmt::Debug + use<> {
    let dependencies = block.dependencies.iter().map(|found| {
        let members: Vec<_> = found.members.iter().map(|member| (member.id, member.removes)).collect();
        (members, found.excess.by_counting, found.excess.by_kinds, found.excess.by_position)
    });
    let with_first = |place: usize| (0..=place).find(|&other| block.holds([other, place], Together::Always));
    let groups: Vec<_> = (0..block.nodes.len()).map(with_first).collect();

    (block.nodes.clone(), block.counts, block.dof, block.real, groups, dependencies.collect::<Vec<_>>())
}

/// Tells how many blocks were contracted.
fn check_against_whole(analysis: &Analysis<'_>) -> usize {
    let assembly = analysis.assembly();
    let layout = Layout::new(analysis);
    let contracted = || layout.blocks().filter(|block| block.contracted.is_some());

    for block in contracted() {
        assert_eq!(findings(block), findings(&phases::analyze_whole(assembly, block)));
    }
    contracted().count()
}

#[test]
fn a_contracted_block_has_the_findings_of_the_whole() {
    let of_seed =
        |seed| check_against_whole(&Analysis::owning(Frame::new(seed).assembly, &Options::default()).unwrap());

    assert!((0..60).map(of_seed).sum::<usize>() > 40);
}

#[test]
fn local_edits_give_what_a_new_analysis_does() {
    let options = Options::default().explained_dependencies(0);
    let mut local_edits = [0, 0];

    for seed in 0..12 {
        let Frame { assembly, mut rng, .. } = Frame::new(seed);
        let mut analysis = Analysis::owning(assembly, &options).unwrap();
        let mut copies = Vec::new();

        for step in 0..12 {
            let ids: Vec<ConstraintId> = analysis.assembly().constraints().map(|(id, _)| id).collect();
            let among = if rng.bool() { ids.len() } else { copies.len() + 1 };
            let id = ids[ids.len() - 1 - rng.usize(..among)];

            let block = analysis.forest.get(analysis.forest.slot_of(id));
            let edit = block.contracted.as_ref().and_then(|contracted| contracted.edit(analysis.assembly(), id));
            if step % 3 == 2 {
                let is_inner = block.contracted.as_ref().is_some_and(|contracted| {
                    contracted.members.common_link(analysis.assembly(), analysis.assembly()[id].between()).is_some()
                });
                local_edits[usize::from(is_inner)] += usize::from(edit.is_some());
                analysis.remove_constraint(id).unwrap();
                copies.retain(|&copy| copy != id);
            } else {
                let spec = analysis.assembly().spec(id).named(format!("copy{step}"));
                let preview = analysis.preview(spec.clone()).unwrap();
                copies.push(analysis.add_constraint(spec).unwrap());
                assert_eq!(analysis.role(copies[copies.len() - 1]), Some(preview));
            }

            check_against_whole(&analysis);
            let new = Analysis::new(analysis.assembly(), &options).unwrap();
            assert_eq!(analysis.summary(), new.summary(), "seed {seed}, step {step}");
            if step == 11 {
                assert_eq!(analysis.report().unwrap(), new.report().unwrap(), "seed {seed}");
            }
        }
    }
    assert!(local_edits.iter().all(|&count| count > 4), "{local_edits:?}");
}

#[test]
fn fastenings_and_the_joints_that_hold_still_make_the_links() {
    let mut with_still_joints = 0;

    for seed in 0..40 {
        let analysis = Analysis::owning(Frame::new(seed).assembly, &Options::default()).unwrap();
        let layout = Layout::new(&analysis);

        for block in layout.blocks().filter(|block| block.contracted.is_some()) {
            let Some(fastenings) = Fastenings::find(analysis.assembly(), &block.constraints) else { continue };
            let contracted = fastenings.contract(analysis.assembly(), &block.constraints, u64::MAX).unwrap();
            assert_eq!(contracted.dof(), phases::analyze_whole(analysis.assembly(), block).dof);
            with_still_joints += usize::from(contracted.members.link_count() < LINKS);
        }
    }
    assert!(with_still_joints > 2, "{with_still_joints}");
}

/// A ball and a parallel make the hinge with nothing to spare, and a sleeve overlaps both.
#[test]
fn a_hinge_can_be_rebuilt_from_lighter_mates_in_any_order() {
    let options = Options::default().explained_dependencies(0);
    let mut without_elimination = 0;

    for seed in 0..16 {
        let Frame { assembly, mut rng, .. } = Frame::new(seed);
        let hinges = assembly.constraints().filter(|(_, mate)| mate.kind() == Kind::Revolute).map(|(id, _)| id);
        let Some(hinge) = rng.choice(hinges.collect::<Vec<_>>()) else { continue };
        let [(a, axis), (b, _)] = assembly[hinge].markers();
        let specs = [
            assembly.spec(hinge).named("hinge"),
            Spec::new(Kind::Ball, a, b).a(Element::point(axis.position())),
            Spec::new(Kind::Parallel, a, b).a(*axis),
            Spec::new(Kind::Cylindrical, a, b).a(*axis),
        ];

        let mut analysis = Analysis::owning(assembly, &options).unwrap();
        let mut present = [Some(hinge), None, None, None];
        for step in 0..10 {
            let which = if step < 2 { step + 1 } else { rng.usize(..specs.len()) };
            match present[which].take() {
                Some(id) => analysis.remove_constraint(id).unwrap(),
                None => present[which] = Some(analysis.add_constraint(specs[which].clone()).unwrap()),
            }

            let layout = Layout::new(&analysis);
            let mechanisms = layout.blocks().filter_map(|block| Some(&block.contracted.as_ref()?.mechanism));
            without_elimination += mechanisms.filter(|mechanism| mechanism.gap.get().is_none()).count();

            check_against_whole(&analysis);
            if step % 5 == 4 {
                let new = Analysis::new(analysis.assembly(), &options).unwrap();
                assert_eq!(analysis.report().unwrap(), new.report().unwrap(), "seed {seed}, step {step}");
            }
        }
    }
    assert!(without_elimination > 15, "{without_elimination}");
}

#[test]
fn a_preview_between_any_two_bodies_is_the_role_in_a_new_analysis() {
    let options = Options::default();
    let mut overlapping = [0, 0];

    for seed in 0..12 {
        let mut frame = Frame::new(seed);
        let mut analysis = Analysis::owning(frame.assembly.clone(), &options).unwrap();

        for step in 0..4 {
            let link = frame.rng.usize(..LINKS);
            let [a, b] = [link, link + 1 + 2 * step].map(|link| frame.body(link));
            let spec = if step % 2 == 0 { Spec::new(Kind::Fixed, a, b) } else { frame.bar([a, b]) };

            let mut extended = frame.assembly.clone();
            let id = extended.add_constraint(spec.clone()).unwrap();
            let role = Analysis::new(&extended, &options).unwrap().role(id).unwrap();
            overlapping[usize::from(role.overlaps.is_empty())] += 1;
            assert_eq!(analysis.preview(spec).unwrap(), role, "seed {seed}, step {step}");
        }
    }
    assert!(overlapping.iter().all(|&count| count > 4), "{overlapping:?}");
}
