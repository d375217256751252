//! Two types that do not fit: the whole types, the parts that differ, and the reason.

use super::Wording;
use crate::text::{Doc, Symbol, doc};
use crate::types::{
    Builtin, Clash, Label, MethodMismatch, Mismatch, Namespace, SELF_MARK, Shape, Side,
    TagMismatch, Type,
};

/// What was found, and what was expected.
type Pair = (Type, Type);

/// What the two types should have been.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Unifiable,
    /// In a signature: the first more general than the second.
    MoreGeneral,
    Equal,
}

impl Wording<'_> {
    /// `first` *found* `second` *expected*, then the details.
    pub fn clash(&mut self, clash: &Clash, first: impl Into<Doc>, second: impl Into<Doc>) -> Doc {
        self.clash_because(clash, Relation::Unifiable, [first.into(), second.into(), Doc::new()])
    }

    /// "The type … is not compatible with the type …", for an item that does not match its
    /// signature. It shows weak variables as such.
    pub fn comparison(&mut self, clash: &Clash, relation: Relation) -> Doc {
        let verb =
            if relation == Relation::Equal { "is not equal to" } else { "is not compatible with" };
        self.clash_because(
            clash,
            relation,
            ["The type".into(), doc!("{} the type", verb), Doc::new()],
        )
    }

    /// The third of the `words` follows the expected type.
    pub fn clash_because(&mut self, clash: &Clash, relation: Relation, words: [Doc; 3]) -> Doc {
        let [first, second, because] = words;
        if let Some(&Mismatch::Tags(TagMismatch::SameHash(one, other))) = clash.trace.first() {
            return same_hash(one, other);
        }
        let Some(head) = clash.outermost() else { return first };
        let (parts, innermost) = self.telling_parts(clash);
        let shown = parts.iter().copied().chain([head]).flat_map(<[Type; 2]>::from);
        self.printer.reserve_names(&shown.collect::<Vec<_>>());
        // With no details to follow, OCaml does not spell out a variant or an object type that has a name.
        let is_alone = parts.is_empty() && innermost.is_none();
        let [found, expected] = [head.0, head.1].map(|ty| match self.types.head(ty) {
            Shape::Variant(_) | Shape::Object(_) if is_alone => self.compared(ty, relation),
            _ => self.expansion(ty, relation),
        });
        let head = doc!("@[{}@;<1 2>{}@ {}@;<1 2>{}{}@]", first, found, second, expected, because);
        let (details, shadowing) =
            (self.details(clash, relation, parts, innermost), self.shadowing());
        let gap = (relation != Relation::Unifiable && !shadowing.is_empty()).then(|| doc!("@,"));
        doc!("@[<v>{}{}{}{}{}@]", head, details, self.existentials(), gap, shadowing)
    }

    /// Says which constructor binds each existential type printed so far.
    fn existentials(&mut self) -> Doc {
        let hint = |group: &[(Symbol, Symbol)]| {
            let names: Vec<Doc> = group.iter().map(|(_, name)| Doc::code(name)).collect();
            let subject = match &names[..] {
                [others @ .., last] if !others.is_empty() => {
                    let others = Doc::join(others.iter().cloned(), doc!(",@ "));
                    doc!("{} and {} are existential types", others, last)
                }
                _ => doc!("{} is an existential type", &names[0]),
            };
            let constructor = Doc::code(group[0].0);
            doc!("@ @[<2>@{<hint>Hint@}: {}@ bound by the constructor@ {}.@]", subject, constructor)
        };
        self.printer.take_existentials().chunk_by(|one, next| one.0 == next.0).map(hint).collect()
    }

    /// Like the details of [`Wording::clash`], for a message that shows the whole types itself.
    pub fn clash_details(&mut self, clash: &Clash) -> Doc {
        let (parts, innermost) = self.telling_parts(clash);
        self.details(clash, Relation::Unifiable, parts, innermost)
    }

    /// `t`, or `t = int` for an abbreviation.
    pub fn expansion(&mut self, ty: Type, relation: Relation) -> Doc {
        let types = self.types;
        let mut expanded = types.expand_head(ty);
        if let Shape::Variant(row) = types.shape(expanded)
            && row.name.is_some()
        {
            let row = crate::types::Row { name: None, ..(*row).clone() };
            expanded = types.make_at(types.level_of(expanded), Shape::Variant(row.into()));
        }
        let written = self.compared(ty, relation);
        match (!types.same(ty, expanded)).then(|| self.compared(expanded, relation)) {
            Some(expanded) if expanded != written => doc!("@[<2>{}@ =@ {}@]", written, expanded),
            _ => written,
        }
    }

    /// One side of a comparison, as it is written.
    fn compared(&mut self, ty: Type, relation: Relation) -> Doc {
        match relation {
            Relation::MoreGeneral => Doc::code(self.printer.shared_scheme(ty)),
            Relation::Unifiable | Relation::Equal => self.printer.quoted(ty),
        }
    }

    /// Below the whole types, the pairs that reveal an abbreviation, and the innermost pair if
    /// it reveals none.
    fn telling_parts(&self, clash: &Clash) -> (Vec<Pair>, Option<Pair>) {
        let is_abbreviation = |ty| self.types.expand_once(ty).is_some();
        let reveals =
            |&(found, expected): &(Type, Type)| is_abbreviation(found) || is_abbreviation(expected);
        let inner = &clash.trace[..clash.trace.len().saturating_sub(1)];
        let innermost = inner.first().and_then(Mismatch::types).filter(|pair| !reveals(pair));
        (inner.iter().rev().filter_map(Mismatch::types).filter(reveals).collect(), innermost)
    }

    fn details(
        &mut self,
        clash: &Clash,
        relation: Relation,
        parts: Vec<Pair>,
        innermost: Option<Pair>,
    ) -> Doc {
        let verb =
            if relation == Relation::Equal { "is not equal to" } else { "is not compatible with" };
        let mut line = |(found, expected)| {
            let [found, expected] = [found, expected].map(|ty| self.expansion(ty, relation));
            doc!("@,@[Type@;<1 2>{}@ {} type@;<1 2>{}@]", found, verb, expected)
        };
        let mut doc: Doc = parts.into_iter().map(&mut line).collect();
        let innermost = innermost.map(line);
        // A universal variable that escapes from a method is explained after that method.
        let mut reasons = clash.trace.iter().filter(|mismatch| mismatch.types().is_none());
        if let (Some(Mismatch::UniversalEscape(_)), Some(&Mismatch::Methods(method))) =
            (reasons.next(), reasons.next())
        {
            doc.push(self.methods(method));
        }
        doc.push(clash.trace.iter().find_map(|mismatch| self.reason(mismatch)).or(innermost));
        doc
    }

    fn reason(&mut self, mismatch: &Mismatch) -> Option<Doc> {
        Some(match *mismatch {
            Mismatch::Types { found, expected } => self.unit_hint(found, expected)?,
            Mismatch::Occurs { inner, .. } if !self.types.is_var(inner) => Doc::new(),
            Mismatch::Occurs { inner, outer } => {
                let (inner, outer) = (self.printer.quoted(inner), self.printer.quoted(outer));
                doc!("@,@[<hov>The type variable {} occurs inside@ {}@]", inner, outer)
            }
            Mismatch::Escape(path) if path.name() == SELF_MARK => {
                doc!("@,Self type cannot escape its class")
            }
            Mismatch::Escape(path) => {
                let is_row =
                    self.types.declaration(path).is_some_and(|it| self.types.is_private_row(&it));
                let path = Doc::code(doc!(
                    "{}{}",
                    self.printer.path(Namespace::Type, path),
                    is_row.then_some("#row")
                ));
                doc!("@,@[The type constructor@;<1 2>{}@ would escape its scope@]", path)
            }
            Mismatch::ModuleTypeEscape(path) => {
                let path = Doc::code(self.printer.path(Namespace::ModuleType, path));
                doc!("@,@[The module type@;<1 2>{}@ would escape its scope@]", path)
            }
            Mismatch::Packages { found, expected } => self.package_mismatch(found, expected)?,
            Mismatch::Ambiguous(ty) => doc!(
                "@,@[<hov>This instance of {} is ambiguous:@ it would escape the scope of its equation@]",
                self.printer.quoted(self.types.expand_head(ty))
            ),
            Mismatch::UniversalEscape(universal) => {
                doc!(
                    "@,The universal variable {} would escape its scope",
                    self.printer.quoted(universal)
                )
            }
            Mismatch::Labels { found, expected } => labels(found, expected),
            Mismatch::Tags(ref mismatch) => self.tags(mismatch),
            Mismatch::Methods(mismatch) => self.methods(mismatch),
        })
    }

    /// One side is `unit -> t` and the other would fit `t`.
    fn unit_hint(&self, found: Type, expected: Type) -> Option<Doc> {
        let types = self.types;
        let delays = |thunk, other| {
            matches!(types.head(thunk), Shape::Arrow(arrow)
                if types.as_builtin(arrow.parameter) == Some(Builtin::Unit) && types.unifiable(arrow.result, other))
        };
        if delays(found, expected) {
            Some(doc!(
                "@,@[@{<hint>Hint@}: Did you forget to provide {} as argument?@]",
                Doc::code("()")
            ))
        } else if delays(expected, found) {
            let wrapper = Doc::code("fun () ->");
            Some(doc!(
                "@,@[@{<hint>Hint@}: Did you forget to wrap the expression using {}?@]",
                wrapper
            ))
        } else {
            None
        }
    }

    fn methods(&mut self, mismatch: MethodMismatch) -> Doc {
        match mismatch {
            MethodMismatch::Type { name, found, expected } => doc!(
                "@,@[The method {} has type@ {},@ but the expected method type was@ {}@]",
                Doc::code(name),
                self.printer.quoted(found),
                self.printer.quoted(expected)
            ),
            MethodMismatch::Missing(side, name) => {
                doc!("@,@[The {} object type has no method {}@]", ordinal(side), Doc::code(name))
            }
            MethodMismatch::AbstractRow(side) => {
                doc!(
                    "@,@[The {} object type has an abstract row, it cannot be closed@]",
                    ordinal(side)
                )
            }
            MethodMismatch::ClosedSelf => {
                doc!("@,Self type cannot be unified with a closed object type")
            }
        }
    }

    fn tags(&mut self, mismatch: &TagMismatch) -> Doc {
        let tag = |tag: &Symbol| Doc::code(doc!("`{}", tag));
        let list = |tags: &[Symbol]| Doc::join(tags.iter().map(tag), doc!(",@ "));
        match mismatch {
            TagMismatch::Argument(name) => doc!("@,Types for tag {} are incompatible", tag(name)),
            TagMismatch::SameHash(one, other) => same_hash(*one, *other),
            TagMismatch::NoIntersection => doc!("@,These two variant types have no intersection"),
            TagMismatch::NotAllowed(side, tags) => {
                doc!(
                    "@,@[The {} variant type does not allow tag(s)@ @[<hov>{}@]@]",
                    ordinal(*side),
                    list(tags)
                )
            }
            TagMismatch::NotGuaranteed(side, name) => doc!(
                "@,@[The tag {} is guaranteed to be present in the {} variant type,@ but not in the {}@]",
                tag(name),
                ordinal(side.other()),
                ordinal(*side)
            ),
            TagMismatch::Open(side) => {
                doc!(
                    "@,The {} variant type is open and the {} is not",
                    ordinal(*side),
                    ordinal(side.other())
                )
            }
            TagMismatch::Fixed { side, rest, tags } => {
                let fixed = match self.types.shape(*rest) {
                    Shape::Constr(..) => Doc::text("private"),
                    _ => {
                        doc!("bound to the universal type variable {}", self.printer.quoted(*rest))
                    }
                };
                let refusal = match tags.is_empty() {
                    true => Doc::text("it cannot be closed"),
                    false => doc!("it may not allow the tag(s) {}", list(tags)),
                };
                doc!("@,@[The {} variant type is {},@ {}@]", ordinal(*side), fixed, refusal)
            }
        }
    }
}

fn labels(found: Label, expected: Label) -> Doc {
    let quoted = |label: Label| Doc::code(label.to_string().trim_start_matches('~'));
    match (found, expected) {
        (Label::None, _) => doc!("@,@[A label@ {}@ was expected@]", quoted(expected)),
        (_, Label::None) => {
            doc!(
                "@,@[The first argument is labeled@ {},@ but an unlabeled argument was expected@]",
                quoted(found)
            )
        }
        (Label::Named(one), Label::Optional(other)) if one == other => {
            doc!("@,@[The label@ {}@ was expected to be optional@]", quoted(found))
        }
        (Label::Optional(one), Label::Named(other)) if one == other => {
            doc!("@,@[The label@ {}@ was expected to not be optional@]", quoted(found))
        }
        _ => doc!("@,@[Labels {}@ and@ {} do not match@]", quoted(found), quoted(expected)),
    }
}

pub(super) fn same_hash(one: Symbol, other: Symbol) -> Doc {
    let [one, other] = [one, other].map(|tag| Doc::code(doc!("`{}", tag)));
    doc!("@[Variant tags {}@ and {} have the same hash value.@ Change one of them.@]", one, other)
}

fn ordinal(side: Side) -> &'static str {
    match side {
        Side::Found => "first",
        Side::Expected => "second",
    }
}
