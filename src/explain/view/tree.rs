//! Proof trees and outlines. A large tree keeps what is near its root, and counts the rest.

use std::collections::VecDeque;

use super::{Text, count, prose};
use crate::text::Span;

const MOST_NODES: usize = 120;
/// Nodes below this depth are left out, so the renderers may recurse freely.
const DEEPEST: usize = 24;
const MOST_CHILDREN: usize = 24;

/// A tree of any size, whose nodes are numbered. It may share subtrees.
pub trait Hierarchy {
    fn children(&self, node: usize) -> &[usize];

    /// The number of nodes in the subtree, itself included.
    fn size(&self, node: usize) -> usize;

    /// Called in reading order, and only on the nodes that are shown.
    fn line(&self, node: usize) -> Line;
}

/// What one node says.
#[derive(Default)]
pub struct Line {
    pub text: Text,
    /// The name of the rule that concludes it, if any.
    pub rule: String,
    pub span: Span,
}

pub struct Node {
    pub(super) line: Line,
    pub(super) children: Vec<Node>,
    /// Whether this only stands for nodes that were left out.
    pub(super) is_fold: bool,
}

/// A node that is to be shown, with the places of its shown children in the same list.
struct Chosen {
    node: usize,
    children: std::ops::Range<usize>,
}

impl Node {
    pub fn folded(hierarchy: &impl Hierarchy, root: usize) -> Node {
        build(hierarchy, &choose(hierarchy, root), 0)
    }

    /// Visits each line of the outline, with its depth and the node that it belongs to.
    pub(super) fn outline<'a>(
        &'a self,
        depth: usize,
        visit: &mut impl FnMut(usize, &'a Text, &'a str, Span),
    ) {
        let Line { text, rule, span } = &self.line;
        visit(depth, text, rule, *span);
        self.children.iter().for_each(|child| child.outline(depth + 1, visit));
    }
}

/// Breadth first, so that the budget goes to the top of the tree.
fn choose(hierarchy: &impl Hierarchy, root: usize) -> Vec<Chosen> {
    let mut chosen = vec![Chosen { node: root, children: 0..0 }];
    let mut waiting = VecDeque::from([(0, 1)]);
    while let Some((index, depth)) = waiting.pop_front() {
        let children = hierarchy.children(chosen[index].node);
        let children = &children[..children.len().min(MOST_CHILDREN)];
        let places = chosen.len()..chosen.len() + children.len();
        if depth < DEEPEST && places.end <= MOST_NODES {
            chosen.extend(children.iter().map(|&node| Chosen { node, children: 0..0 }));
            waiting.extend(places.clone().map(|place| (place, depth + 1)));
            chosen[index].children = places;
        }
    }
    chosen
}

fn build(hierarchy: &impl Hierarchy, chosen: &[Chosen], index: usize) -> Node {
    let Chosen { node, children: places } = &chosen[index];
    let line = hierarchy.line(*node);
    let mut children: Vec<Node> =
        places.clone().map(|place| build(hierarchy, chosen, place)).collect();
    let hidden = hierarchy.children(*node)[places.len()..].iter();
    let hidden = hidden.fold(0_usize, |sum, &child| sum.saturating_add(hierarchy.size(child)));
    if hidden > 0 {
        let text = prose(format!("... {} ...", count(hidden, "more step")));
        let line = Line { text, ..Line::default() };
        children.push(Node { line, children: Vec::new(), is_fold: true });
    }
    Node { line, children, is_fold: false }
}
