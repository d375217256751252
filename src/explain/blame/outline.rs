//! The expressions of a definition, numbered, with what the ranker wants to know of their shape.

use crate::control::descend;
use crate::syntax::ast::{Expr, ExprKind, FunctionBody, Literal, Notation, StructureItem};
use crate::text::Span;

pub struct Outline {
    pub item: StructureItem,
    /// Parents before their children.
    pub nodes: Vec<Node>,
    pub roots: Vec<usize>,
}

pub struct Node {
    pub span: Span,
    pub kind: &'static str,
    pub parent: Option<usize>,
    /// Its place among its parent's children, or among the roots.
    pub position: usize,
    pub children: Vec<usize>,
    /// The number of nodes in it, itself included.
    pub size: usize,
}

impl Outline {
    pub fn new(item: StructureItem) -> Outline {
        let mut nodes = Vec::new();
        let roots = add_all(&mut nodes, item.children(), None);
        Outline { item, nodes, roots }
    }

    /// `node`, then its parent, and so on.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// The smallest node around `span`.
    pub fn around(&self, span: Span) -> Option<usize> {
        let size = |&node: &usize| self.nodes[node].span.end - self.nodes[node].span.start;
        (0..self.nodes.len()).filter(|&node| self.nodes[node].span.contains(span)).min_by_key(size)
    }

    /// The pair inside `a :: b`, which nobody wrote.
    pub fn is_ghost(&self, node: usize) -> bool {
        self.nodes[node].parent.is_some_and(|parent| self.nodes[parent].kind == "cons")
    }

    /// The parent as it was written.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.ancestors(node).skip(1).find(|&parent| !self.is_ghost(parent))
    }

    /// The children as they were written.
    pub fn children(&self, node: usize) -> &[usize] {
        match self.nodes[node].children[..] {
            [only] if self.is_ghost(only) => &self.nodes[only].children,
            _ => &self.nodes[node].children,
        }
    }

    pub fn expr(&self, node: usize) -> &Expr {
        let (root, path) = self.path(node);
        path.fold(self.item.children().swap_remove(root), |expr, position| {
            expr.children().swap_remove(position)
        })
    }

    /// The expression of each node, in order.
    pub fn expressions(&self) -> Vec<&Expr> {
        let (mut pending, mut found) = (self.item.children(), Vec::new());
        pending.reverse();
        while let Some(expr) = pending.pop() {
            found.push(expr);
            pending.extend(expr.children().into_iter().rev());
        }
        found
    }

    /// A copy of the item, with `change` applied to one node.
    pub fn changed(&self, node: usize, change: impl FnOnce(&mut Expr)) -> StructureItem {
        let (mut item, (root, path)) = (self.item.clone(), self.path(node));
        change(path.fold(item.children_mut().swap_remove(root), |expr, position| {
            expr.children_mut().swap_remove(position)
        }));
        item
    }

    fn path(&self, node: usize) -> (usize, impl Iterator<Item = usize>) {
        let mut positions: Vec<usize> =
            self.ancestors(node).map(|node| self.nodes[node].position).collect();
        (positions.pop().unwrap_or_default(), positions.into_iter().rev())
    }
}

fn add_all(nodes: &mut Vec<Node>, exprs: Vec<&Expr>, parent: Option<usize>) -> Vec<usize> {
    let add = |(position, expr): (usize, &Expr)| {
        let node = nodes.len();
        nodes.push(Node {
            span: expr.span,
            kind: kind(expr),
            parent,
            position,
            children: Vec::new(),
            size: 0,
        });
        nodes[node].children = descend(|| add_all(nodes, expr.children(), Some(node)));
        nodes[node].size = nodes.len() - node;
        node
    };
    exprs.into_iter().enumerate().map(add).collect()
}

fn kind(expr: &Expr) -> &'static str {
    match &expr.kind {
        ExprKind::Variable(_) => "variable",
        ExprKind::Literal(Literal::Integer(_)) => "integer",
        ExprKind::Literal(_) => "literal",
        ExprKind::Let { .. } => "let",
        ExprKind::Function(function) if matches!(function.body, FunctionBody::Cases { .. }) => {
            "cases"
        }
        ExprKind::Function(_) => "function",
        ExprKind::Apply { notation: Notation::Infix, .. } => "infix",
        ExprKind::Apply { .. } => "call",
        ExprKind::Match(..) => "match",
        ExprKind::Tuple(_) => "tuple",
        ExprKind::Construct(name, Some(pair))
            if name.value.last() == "::" && matches!(pair.kind, ExprKind::Tuple(_)) =>
        {
            "cons"
        }
        ExprKind::Construct(name, None) if name.value.last() == "[]" => "nil",
        ExprKind::Construct(_, None) => "constant",
        ExprKind::Construct(..) => "constructor",
        ExprKind::List(_) => "list",
        ExprKind::If { else_branch: Some(_), .. } => "if",
        ExprKind::If { .. } => "if without else",
        ExprKind::Sequence(..) => "sequence",
        _ => "other",
    }
}
