//! Queries as paths of the modal logic.
//!
//! Text and comments are no nodes of the model. They matter only as the starts of a step after `//`,
//! and then only by their places, which two propositions record.

use hardlab_problems::expr::{Node, Path};
use hardlab_problems::logic::Move::{Down, Left, Right, Up};
use hardlab_problems::logic::xpath::{Axis, Condition, Query, Test};
use hardlab_problems::logic::{World, XpathContainment};

/// The nodes among which the left query selects one, and the right query none.
pub(super) const MARKED: &str = "marked";
/// A comment stands just before this element.
pub(super) const COMMENT_BEFORE: &str = "comment-before";
/// A comment is the last child of this node.
pub(super) const COMMENT_LAST: &str = "comment-last";
pub(super) const TAG_PREFIX: &str = "tag:";
pub(super) const ID_PREFIX: &str = "id:";

pub(super) fn has_tag(tag: &str) -> Node {
    Node::prop(format!("{TAG_PREFIX}{tag}"))
}

pub(super) fn has_id(id: &str) -> Node {
    Node::prop(format!("{ID_PREFIX}{id}"))
}

/// Holds at the document node if, from some context, only the left query reaches a marked node.
pub(super) fn difference(question: &XpathContainment) -> Node {
    let (left, right) = (question.left.query(), question.right.query());
    let absolute = left.is_absolute() && right.is_absolute();
    let [left, right] = [left, right].map(|query| path(query, absolute).to(Node::prop(MARKED)));
    let differ = Node::all([left, !right]);
    if absolute { differ } else { Down.path().star().to(differ) }
}

/// `from_root` says that the context is known to be the document node.
fn path(query: &Query, from_root: bool) -> Path {
    let to_root = || if from_root { Path::Eps } else { Path::concat([Up.path().star(), Path::test(Node::Root)]) };
    match query {
        Query::Root => to_root(),
        Query::Id(id) => Path::concat([to_root(), Down.path().plus(), Path::test(has_id(id))]),
        Query::Step(axis, test) => Path::concat([along(*axis), passing(*axis, test)]),
        Query::DeepStep(axis, test) => Path::concat([deep(*axis), passing(*axis, test)]),
        Query::Filter(filter) => Path::test(condition(filter)),
        Query::Sequence(parts) => {
            Path::concat(parts.iter().enumerate().map(|(index, part)| path(part, from_root && index == 0)))
        }
        Query::Union(parts) => Path::union(parts.iter().map(|part| path(part, from_root))),
    }
}

fn condition(filter: &Condition) -> Node {
    match filter {
        Condition::Selects(query) => Node::exists(path(query, false)),
        Condition::Not(inner) => !condition(inner),
        Condition::And(parts) => Node::all(parts.iter().map(condition)),
        Condition::Or(parts) => Node::any(parts.iter().map(condition)),
    }
}

fn passing(axis: Axis, test: &Test) -> Path {
    let is_element_anyway = matches!(axis, Axis::Child | Axis::Descendant) || axis.is_sideways();
    match test {
        Test::Tag(tag) => Path::test(has_tag(tag)),
        Test::Element if !is_element_anyway => Path::test(!Node::Root),
        Test::Element | Test::Node => Path::Eps,
    }
}

fn along(axis: Axis) -> Path {
    match axis {
        Axis::Itself => Path::Eps,
        Axis::Child => Down.path(),
        Axis::Descendant => Down.path().plus(),
        Axis::DescendantOrSelf => Down.path().star(),
        Axis::Parent => Up.path(),
        Axis::Ancestor => Up.path().plus(),
        Axis::AncestorOrSelf => Up.path().star(),
        Axis::FollowingSibling => Right.path().plus(),
        Axis::PrecedingSibling => Left.path().plus(),
        Axis::Following => Path::concat([Up.path().star(), Right.path().plus(), Down.path().star()]),
        Axis::Preceding => Path::concat([Up.path().star(), Left.path().plus(), Down.path().star()]),
    }
}

/// An axis after `//`: from each element below, and to whatever else the comments there reach.
fn deep(axis: Axis) -> Path {
    let before = |then: Path| Path::concat([Down.path(), Path::test(Node::prop(COMMENT_BEFORE)), then]);
    let last = |then: Path| Path::concat([Path::test(Node::prop(COMMENT_LAST)), then]);
    let from_comments = match axis {
        Axis::Itself | Axis::DescendantOrSelf => return Down.path().star(),
        Axis::Child | Axis::Descendant => return Down.path().plus(),
        Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf => last(Path::Eps),
        Axis::FollowingSibling => before(Path::Eps),
        Axis::Following => before(Down.path().star()),
        Axis::PrecedingSibling => last(Down.path()),
        Axis::Preceding => last(Down.path().plus()),
    };
    Path::concat([Down.path().star(), Path::union([along(axis), from_comments])])
}

/// The tag that a node of a model stands for.
pub(super) fn tag_of(world: &World) -> Option<&str> {
    world.holds.iter().find_map(|name| name.strip_prefix(TAG_PREFIX))
}
