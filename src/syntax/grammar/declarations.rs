//! Declarations of types, exceptions and values.

use super::Knots;
use super::combinators::*;
use super::names::{self, Path, joined};
use super::types::{self, Types};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

pub struct Declarations {
    /// What starts with `type` in a structure.
    pub structure_type: Rule<TypeItem>,
    /// What starts with `type` in a signature.
    pub signature_type: Rule<TypeItem>,
    /// `exception E of t`, or `exception E = F`
    pub structure_exception: Rule<ExtensionConstructor>,
    pub signature_exception: Rule<ExtensionConstructor>,
    /// `E of t`
    pub new_exception: Rule<ExtensionConstructor>,
    /// `val` or `external`
    pub value: Rule<ValueDescription>,
    /// The `type t = u` after a `with`.
    pub with_type: Rule<WithConstraint>,
}

pub enum TypeItem {
    Declare { rec_flag: RecFlag, declarations: Vec<TypeDeclaration> },
    Substitute(Vec<TypeDeclaration>),
    Extend(TypeExtension),
}

pub fn rules(knots: &Knots, types: &Types) -> Declarations {
    let fields = fields(types);
    let arguments = constructor_arguments(types, &fields);
    let declared = arguments
        .clone()
        .map(|(arguments, result)| ExtensionKind::Declare(arguments, result))
        .boxed();
    let rebound = names::path_ending(names::module_path(), names::special_constructor());
    let any_kind = token(K::Equal)
        .ignore_then(rebound)
        .map(ExtensionKind::Rebind)
        .or(declared.clone())
        .boxed();
    let equations = equations(knots);
    let parts = |extension_kind: &Rule<ExtensionKind>, container| TypeParts {
        keyword: names::keyword(K::Type),
        and: names::keyword(K::And),
        parameters: parameters(),
        path: names::type_path(),
        name: names::lower(),
        definition: definition(knots, &arguments, &fields),
        equations: equations.clone(),
        extensions: barred(extension(extension_kind), |constructor| &mut constructor.span),
        attributes: names::item_attributes(),
        container,
    };
    let item = |parts: TypeParts| custom(move |input: &mut Input<'_>| parts.item(input)).boxed();
    Declarations {
        structure_type: item(parts(&any_kind, Container::Structure)),
        signature_type: item(parts(&declared, Container::Signature)),
        structure_exception: exception(&any_kind),
        signature_exception: exception(&declared),
        new_exception: extension(&declared),
        value: value(knots),
        with_type: with_type(types, &equations),
    }
}

/// The right side of a type declaration: its manifest, whether it is private, and its kind.
type Definition = (Option<TypeExpr>, bool, TypeDeclarationKind);

/// All that follows the name of a constructor.
type ConstructorType = (ConstructorArguments, Option<GeneralizedResult>);

/// Declarations, substitutions and extensions are alike until the sign after the first name.
struct TypeParts {
    keyword: Rule<Attributes>,
    and: Rule<Attributes>,
    parameters: Rule<Vec<TypeParameter>>,
    path: Rule<Path>,
    name: Rule<Name>,
    definition: Rule<Definition>,
    equations: Rule<Vec<TypeEquation>>,
    extensions: Rule<Vec<ExtensionConstructor>>,
    attributes: Rule<Attributes>,
    container: Container,
}

/// What comes before a declaration's sign, and the index of its first token.
struct Head<Named> {
    start: usize,
    attributes: Attributes,
    parameters: Vec<TypeParameter>,
    name: Named,
}

impl TypeParts {
    fn item(&self, input: &mut Input<'_>) -> Outcome<TypeItem> {
        let start = position(input);
        let attributes = input.parse(&self.keyword)?;
        let nonrec = accept(input, K::Nonrec);
        let (parameters, path) = (input.parse(&self.parameters)?, input.parse(&self.path)?);
        let item = match (path.value.as_simple(), upcoming(input).first().copied()) {
            (None, _) | (_, Some(K::PlusEqual)) => TypeItem::Extend(
                self.extension(Head { start, attributes, parameters, name: path }, input)?,
            ),
            (Some(name), sign) => {
                let head =
                    Head { start, attributes, parameters, name: Spanned::new(name, path.span) };
                if self.container == Container::Signature && sign == Some(K::ColonEqual) {
                    TypeItem::Substitute(self.group(head, K::ColonEqual, input)?)
                } else {
                    let declarations = self.group(head, K::Equal, input)?;
                    let rec_flag = nonrec.map_or(RecFlag::Recursive, |_| RecFlag::Nonrecursive);
                    return Ok(TypeItem::Declare { rec_flag, declarations });
                }
            }
        };
        if let Some(nonrec) = nonrec {
            input.state().reject(SyntaxErrorKind::NotExpecting("nonrec flag"), nonrec);
        }
        Ok(item)
    }

    fn group(
        &self,
        first: Head<Name>,
        sign: K,
        input: &mut Input<'_>,
    ) -> Outcome<Vec<TypeDeclaration>> {
        let mut declarations = vec![self.declaration(first, sign, input)?];
        while let [K::And, ..] = upcoming(input) {
            let head = Head {
                start: position(input),
                attributes: input.parse(&self.and)?,
                parameters: input.parse(&self.parameters)?,
                name: input.parse(&self.name)?,
            };
            declarations.push(self.declaration(head, sign, input)?);
        }
        Ok(declarations)
    }

    fn declaration(
        &self,
        head: Head<Name>,
        sign: K,
        input: &mut Input<'_>,
    ) -> Outcome<TypeDeclaration> {
        let (manifest, private, kind) = match accept(input, sign) {
            Some(_) => input.parse(&self.definition)?,
            None if sign == K::Equal => (None, false, TypeDeclarationKind::Abstract),
            None => return Err(want(input, Wanted::Token(sign))),
        };
        let constraints = input.parse(&self.equations)?;
        let attributes = joined(head.attributes, input.parse(&self.attributes)?);
        note(input, Owner::Item, head.start);
        Ok(TypeDeclaration {
            name: head.name,
            parameters: head.parameters,
            manifest,
            private,
            kind,
            constraints,
            attributes,
            span: span_from(input, head.start),
        })
    }

    fn extension(&self, head: Head<Path>, input: &mut Input<'_>) -> Outcome<TypeExtension> {
        input.parse(need(K::PlusEqual))?;
        let private = accept(input, K::Private).is_some();
        let mut constructors = input.parse(&self.extensions)?;
        let attributes = joined(head.attributes, input.parse(&self.attributes)?);
        for constructor in &mut constructors {
            constructor.attributes.splice(..0, attributes.iter().cloned());
        }
        Ok(TypeExtension {
            name: head.name,
            parameters: head.parameters,
            private,
            constructors,
            span: span_from(input, head.start),
        })
    }
}

/// `+'a`
pub fn parameter() -> Rule<TypeParameter> {
    let is_mark =
        |kind| matches!(kind, K::Plus | K::Minus | K::Bang | K::SumOperator | K::PrefixOperator);
    let marks = token_if(is_mark).repeated().at_most(2).read(|(), span, reader| {
        let marks: Vec<u8> =
            reader.text(span).iter().copied().filter(u8::is_ascii_graphic).collect();
        match marks.as_slice() {
            b"" | b"!" => (None, !marks.is_empty()),
            b"+" | b"+!" | b"!+" => (Some(VarianceMark::Covariant), marks.len() > 1),
            b"-" | b"-!" | b"!-" => (Some(VarianceMark::Contravariant), marks.len() > 1),
            _ => {
                reader.reject(SyntaxErrorKind::Expecting("type_variance"), span);
                (None, false)
            }
        }
    });
    let variable =
        token(K::Underscore).to(None).or(names::marked(K::Quote).map(|name| Some(name.value)));
    marks.then(variable.located()).build(|((variance, injective), variable), _| TypeParameter {
        name: variable.value,
        variance,
        injective,
        span: variable.span,
    })
}

fn parameters() -> Rule<Vec<TypeParameter>> {
    let parameter = parameter();
    let several = separated(parameter.clone(), K::Comma)
        .delimited_by(token(K::LeftParen), need(K::RightParen));
    several.or(parameter.or_not().map(Vec::from_iter)).boxed()
}

fn definition(
    knots: &Knots,
    arguments: &Rule<ConstructorType>,
    fields: &Rule<Vec<FieldDeclaration>>,
) -> Rule<Definition> {
    let constructor = group((names::constructor(), arguments.clone(), names::attributes())).build(
        |(name, (arguments, result), attributes), span| ConstructorDeclaration {
            name,
            arguments,
            result,
            attributes,
            span,
        },
    );
    let no_constructors = lookahead(|upcoming| match upcoming {
        [K::Bar, rest @ ..] => {
            !matches!(rest, [K::UpperName | K::LeftParen | K::LeftBracket | K::True | K::False, ..])
        }
        _ => false,
    });
    let constructors = no_constructors
        .then(token(K::Bar))
        .map(|_| Vec::new())
        .or(barred(constructor, |constructor| &mut constructor.span));
    let kind = any_of([
        fields.clone().map(TypeDeclarationKind::Record).boxed(),
        token(K::DoubleDot).to(TypeDeclarationKind::Extensible).boxed(),
        constructors.map(TypeDeclarationKind::Variant).boxed(),
    ]);
    let type_expr = knots.type_expr.clone();
    let definition = move |input: &mut Input<'_>| {
        let mut private = accept(input, K::Private).is_some();
        let mut manifest = None;
        if !starts_kind(upcoming(input)) {
            manifest = Some(input.parse(&type_expr)?);
            if private || accept(input, K::Equal).is_none() {
                return Ok((manifest, private, TypeDeclarationKind::Abstract));
            }
            private = accept(input, K::Private).is_some();
        }
        Ok((manifest, private, input.parse(&kind)?))
    };
    custom(definition).boxed()
}

/// Tells `type t = A` from `type t = A.t`.
fn starts_kind(upcoming: &[K]) -> bool {
    match upcoming {
        [K::UpperName, K::Dot | K::LeftParen, ..] => false,
        [K::UpperName | K::Bar | K::LeftBrace | K::DoubleDot, ..] => true,
        _ => names::starts_special_constructor(upcoming),
    }
}

/// Constructors with bars between them. A bar is part of the span of the one after it.
fn barred<T: 'static>(constructor: Rule<T>, span: fn(&mut T) -> &mut Span) -> Rule<Vec<T>> {
    let list = move |input: &mut Input<'_>| {
        let mut constructors = Vec::new();
        while constructors.is_empty() || matches!(upcoming(input), [K::Bar, ..]) {
            let start = position(input);
            accept(input, K::Bar);
            let mut constructor = input.parse(&constructor)?;
            *span(&mut constructor) = span_from(input, start);
            note(input, Owner::Part, start);
            constructors.push(constructor);
        }
        Ok(constructors)
    };
    custom(list).boxed()
}

fn constructor_arguments(
    types: &Types,
    fields: &Rule<Vec<FieldDeclaration>>,
) -> Rule<ConstructorType> {
    let record = fields.clone().map(ConstructorArguments::Record);
    let tuple = separated(types.atomic.clone(), K::Star).map(ConstructorArguments::Tuple);
    let (arguments, result) = (record.or(tuple).boxed(), types.atomic.clone());
    let variables = types::quantifier().or_not();
    let constructor_type = move |input: &mut Input<'_>| {
        let none = || ConstructorArguments::Tuple(Vec::new());
        if accept(input, K::Of).is_some() {
            return Ok((input.parse(&arguments)?, None));
        } else if accept(input, K::Colon).is_none() {
            return Ok((none(), None));
        }
        let variables = input.parse(&variables)?.unwrap_or_default();
        let (arguments, type_expr) = match input.parse(&arguments)? {
            ConstructorArguments::Tuple(mut alone)
                if alone.len() == 1 && !matches!(upcoming(input), [K::Arrow, ..]) =>
            {
                (none(), alone.remove(0))
            }
            arguments => (arguments, input.parse(need(K::Arrow).ignore_then(&result))?),
        };
        Ok((arguments, Some(GeneralizedResult { variables, type_expr })))
    };
    custom(constructor_type).boxed()
}

fn fields(types: &Types) -> Rule<Vec<FieldDeclaration>> {
    let end = names::keyword(K::Semicolon).or(ahead!([K::RightBrace, ..]).to(Vec::new()));
    let type_expr = need(K::Colon).ignore_then(types::polymorphic(&types.aliased));
    let end = end.or(missing(Wanted::Token(K::Semicolon)));
    let field = group((flag(K::Mutable), names::lower(), type_expr, names::attributes(), end));
    let field = field.build(|(mutable, name, type_expr, before, after), span| FieldDeclaration {
        attributes: joined(before, after),
        name,
        mutable,
        type_expr,
        span,
    });
    let field = documented(Owner::Part, field);
    let fields = at_least_one(ahead!([K::Mutable | K::LowerName, ..]).ignore_then(field));
    let fields = fields.or(missing(Wanted::Token(K::LowerName)));
    fields.delimited_by(token(K::LeftBrace), need(K::RightBrace)).boxed()
}

fn equations(knots: &Knots) -> Rule<Vec<TypeEquation>> {
    let equation = group((knots.type_expr.clone(), need(K::Equal), knots.type_expr.clone()))
        .build(|(left, _, right), span| TypeEquation { left, right, span });
    many(token(K::Constraint).ignore_then(equation))
}

fn extension(kind: &Rule<ExtensionKind>) -> Rule<ExtensionConstructor> {
    group((names::constructor(), kind.clone(), names::attributes())).build(
        |(name, kind, attributes), span| ExtensionConstructor { name, kind, attributes, span },
    )
}

fn exception(kind: &Rule<ExtensionKind>) -> Rule<ExtensionConstructor> {
    let parts = group((names::keyword(K::Exception), extension(kind), names::item_attributes()));
    parts.build(|(before, constructor, after), span| ExtensionConstructor {
        attributes: joined(joined(before, constructor.attributes), after),
        span: span.to(constructor.span),
        ..constructor
    })
}

fn value(knots: &Knots) -> Rule<ValueDescription> {
    let typed = names::value()
        .then_ignore(need(K::Colon))
        .then(types::polymorphic(&knots.type_expr))
        .boxed();
    let primitive = need(K::Equal).ignore_then(at_least_one(names::string()));
    let plain = names::keyword(K::Val).then(typed.clone()).map(|start| (start, Vec::new()));
    let external = names::keyword(K::External).then(typed).then(primitive);
    let parts = plain.or(external).then(names::item_attributes());
    parts.read(|(((before, (name, type_expr)), primitive), after), span, reader| ValueDescription {
        name,
        type_expr,
        primitive,
        attributes: joined(before, after),
        doc: reader.take_doc(span),
        span,
    })
}

fn with_type(types: &Types, equations: &Rule<Vec<TypeEquation>>) -> Rule<WithConstraint> {
    let substitution = token(K::ColonEqual).ignore_then(types.aliased.clone());
    let substitution = substitution.map(|manifest| (true, false, manifest, Vec::new()));
    let equation = group((
        need(K::Equal).to(false),
        flag(K::Private),
        types.aliased.clone(),
        equations.clone(),
    ));

    let parts =
        group((token(K::Type), parameters(), names::field_path(), substitution.or(equation)));
    parts.build(|(_, parameters, name, (destructive, private, manifest, constraints)), span| {
        let declaration = TypeDeclaration {
            name: Spanned::new(name.value.last(), name.span),
            parameters,
            manifest: Some(manifest),
            private,
            kind: TypeDeclarationKind::Abstract,
            constraints,
            attributes: Vec::new(),
            span,
        };
        WithConstraint { name, destructive, kind: WithConstraintKind::Type(Box::new(declaration)) }
    })
}
