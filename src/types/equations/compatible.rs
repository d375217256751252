//! Whether two types could be one, whatever the signatures around them hide.
//!
//! A GADT case whose index can't be the one that is matched is left out of a match without a
//! warning, so "no" must be certain. Two variants of different names may still be one type that
//! was re-exported, unless their constructors differ.

use rustc_hash::FxHashSet;

use crate::control::descend;
use crate::types::expand::Expansions;
use crate::types::{
    Arguments, FieldDecl, Object, Path, Presence, Row, Shape, Type, TypeKind, Types,
};

impl Types {
    pub fn may_be_equal(&self, left: Type, right: Type) -> bool {
        let (expansions, seen) = Default::default();
        self.probe(|| Compatibility { types: self, expansions, seen }.types(left, right))
    }
}

struct Compatibility<'t> {
    types: &'t Types,
    expansions: Expansions,
    seen: FxHashSet<(Type, Type)>,
}

impl Compatibility<'_> {
    fn all(&mut self, left: &[Type], right: &[Type]) -> bool {
        left.len() == right.len()
            && left.iter().zip(right).all(|(&one, &other)| self.types(one, other))
    }

    fn types(&mut self, left: Type, right: Type) -> bool {
        let types = self.types;
        let [left, right] = [left, right].map(|ty| self.revealed(ty));
        if left == right || !self.seen.insert((left, right)) {
            return true;
        }
        descend(|| match (types.shape(left), types.shape(right)) {
            (Shape::Var(_) | Shape::Universal(_), _) | (_, Shape::Var(_) | Shape::Universal(_)) => {
                true
            }
            (Shape::Constr(one, these), Shape::Constr(other, those)) => {
                self.named((one, &these), (other, &those))
            }
            (Shape::Constr(path, _), _) | (_, Shape::Constr(path, _)) => types.may_be_another(path),
            (Shape::Arrow(one), Shape::Arrow(other)) => {
                (one.label == other.label || !one.label.is_optional() && !other.label.is_optional())
                    && self.all(&[one.parameter, one.result], &[other.parameter, other.result])
            }
            (Shape::Tuple(one), Shape::Tuple(other)) => self.all(&one, &other),
            (Shape::Variant(one), Shape::Variant(other)) => self.rows(&one, &other),
            (Shape::Object(one), Shape::Object(other)) => {
                self.objects(&types.flatten(&one), &types.flatten(&other))
            }
            (Shape::Poly(one, _), _) => self.types(one, right),
            (_, Shape::Poly(other, _)) => self.types(left, other),
            (one, other) => std::mem::discriminant(&one) == std::mem::discriminant(&other),
        })
    }

    /// A private abbreviation is what it abbreviates, to whoever made it.
    fn revealed(&mut self, mut ty: Type) -> Type {
        loop {
            ty = self.expansions.head(self.types, ty);
            match self.expansions.private_once(self.types, ty) {
                Some(inside) => ty = inside,
                None => return ty,
            }
        }
    }

    fn named(&mut self, (one, these): (Path, &[Type]), (other, those): (Path, &[Type])) -> bool {
        let types = self.types;
        if one == other {
            let is_injective =
                |index| !types.may_be_another(one) || types.variance(one, index).injective;
            let mut pairs = these.iter().zip(those).enumerate();
            return pairs
                .all(|(index, (&this, &that))| !is_injective(index) || self.types(this, that));
        }
        if types.may_be_another(one) || types.may_be_another(other) {
            return true;
        }
        let (Some(first), Some(second)) = (types.declaration(one), types.declaration(other)) else {
            return true;
        };
        let are_both_new = one.as_ident().is_some() && other.as_ident().is_some();
        !are_both_new
            && self.all(these, those)
            && match (&first.kind, &second.kind) {
                (TypeKind::Record(one), TypeKind::Record(other)) => self.fields(one, other),
                (TypeKind::Variant(one), TypeKind::Variant(other)) => {
                    one.len() == other.len()
                        && one.iter().zip(other).all(|(one, other)| {
                            one.name == other.name
                                && self.all(one.result.as_slice(), other.result.as_slice())
                                && self.arguments(&one.arguments, &other.arguments)
                        })
                }
                (TypeKind::Extensible, TypeKind::Extensible) => true,
                _ => false,
            }
    }

    fn arguments(&mut self, one: &Arguments, other: &Arguments) -> bool {
        match (one, other) {
            (Arguments::Tuple(one), Arguments::Tuple(other)) => self.all(one, other),
            (Arguments::Record(one), Arguments::Record(other)) => self.fields(one, other),
            _ => false,
        }
    }

    fn fields(&mut self, one: &[FieldDecl], other: &[FieldDecl]) -> bool {
        one.len() == other.len()
            && one.iter().zip(other).all(|(one, other)| {
                (one.name, one.mutable) == (other.name, other.mutable)
                    && self.types(one.ty, other.ty)
            })
    }

    fn objects(&mut self, one: &Object, other: &Object) -> bool {
        let aligned = one.align(other);
        (other.rest.is_some() || aligned.only_found.is_empty())
            && (one.rest.is_some() || aligned.only_expected.is_empty())
            && aligned.shared.iter().all(|(one, other)| self.types(one.ty, other.ty))
    }

    /// Each tag that one row requires must be possible in the other, with a compatible argument.
    fn rows(&mut self, one: &Row, other: &Row) -> bool {
        [(one, other), (other, one)].into_iter().all(|(this, that)| {
            this.tags.iter().all(|(tag, presence)| match (presence, that.get(tag)) {
                (Presence::Possible { .. }, _) => true,
                (Presence::Present(_), None) => !that.closed,
                (Presence::Present(None), Some(twin)) => twin.arguments().is_empty(),
                (&Presence::Present(Some(ty)), Some(twin)) => {
                    !twin.is_constant() && twin.arguments().iter().all(|&it| self.types(ty, it))
                }
            })
        })
    }
}
