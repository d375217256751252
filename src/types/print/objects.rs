//! Object types, and what a class type needs of the printer.

use rustc_hash::FxHashMap;

use super::{Precedence, Printer};
use crate::text::layout::BoxKind;
use crate::text::{Doc, doc};
use crate::types::{Method, Namespace, Object, Shape, Type};

impl Printer<'_> {
    /// Like [`Printer::prepare`], for the types in a class type. Tells whether they mention `self`,
    /// which then needs a name.
    pub fn prepare_class(&mut self, roots: &[Type], self_type: Type) -> bool {
        self.reserve_names(roots);
        let key = self.key(self_type);
        let mut visits = FxHashMap::from_iter([(key, (1, false))]);
        roots.iter().for_each(|&ty| self.find_aliases(ty, &mut visits));
        self.aliased.contains(&key)
    }

    /// The name of a node that is printed `as` one.
    pub fn alias(&mut self, ty: Type) -> Doc {
        self.variable(self.key(ty))
    }

    /// A prepared type, in parentheses if it is an arrow.
    pub fn prepared_parameter(&mut self, ty: Type) -> Doc {
        self.start(ty, Precedence::Tuple)
    }

    /// The type of a public method in a class, whose quantifier is left implicit.
    pub fn prepared_method(&mut self, ty: Type) -> Doc {
        let Shape::Poly(body, bound) = self.types.shape(ty) else { return self.prepared(ty) };
        let doc = self.prepared(body);
        for &universal in bound.iter() {
            self.alias_printed.remove(&self.types.find(universal));
            self.forget_name(universal);
        }
        doc
    }

    /// Runs `print` with weak variables marked as such.
    pub fn marking_weak<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_scheme, true);
        let result = print(self);
        self.in_scheme = outer;
        result
    }

    /// The types that are shown inside `ty`, which is this object type.
    pub(super) fn shown_in_object(&self, ty: Type, object: &Object) -> Vec<Type> {
        match self.shown_object(ty, object) {
            Object { name: Some((_, arguments)), .. } => arguments.to_vec(),
            whole => whole.public_methods().map(|method| method.ty).collect(),
        }
    }

    pub(super) fn write_object(&mut self, doc: &mut Doc, ty: Type, object: &Object) {
        let whole = self.shown_object(ty, object);
        match (&whole.name, whole.rest) {
            (Some((path, arguments)), None) => self.write_application(doc, *path, arguments),
            (Some((path, arguments)), Some(_)) => {
                doc.open(BoxKind::Structural, 0);
                self.write_arguments(doc, arguments);
                doc.push_text(format!("#{}", self.path_text(Namespace::Type, *path)));
                doc.close();
            }
            (None, rest) => {
                let method =
                    |it: &Method| doc!("{} : {}", it.name, self.print(it.ty, Precedence::Alias));
                let parts = whole.public_methods().map(method).chain(rest.map(|_| "..".into()));
                doc.push(doc!("@[<2>< {} >@]", Doc::join(parts, doc!(";@ "))));
            }
        }
    }

    /// A name is not shown if it would hide a cycle, or a private row.
    fn shown_object(&self, ty: Type, object: &Object) -> Object {
        let types = self.types;
        let mut whole = types.flatten(object);
        let is_private = whole.rest.is_some_and(|rest| types.row_path(rest).is_some());
        whole.name = whole.name.filter(|(_, arguments)| {
            !is_private && !arguments.iter().any(|&argument| types.contains(argument, ty))
        });
        whole
    }
}
