//! The items of structures and signatures.

use super::bindings::Bindings;
use super::classes::Classes;
use super::combinators::*;
use super::declarations::{Declarations, TypeItem};
use super::modules::{self, Modules};
use super::names::{self, joined};
use super::reader::Reader;
use super::{Knots, expressions, starts};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

pub struct Items {
    pub structure: Rule<Structure>,
    pub signature: Rule<Signature>,
    /// An item that isn't an expression.
    pub definition: Rule<StructureItem>,
    /// An item at the start or after `;;`, where an expression may stand too.
    pub opening: Rule<StructureItem>,
}

pub fn rules(
    knots: &Knots,
    bindings: &Bindings,
    declarations: &Declarations,
    modules: &Modules,
    classes: &Classes,
) -> Items {
    let definition = definition(knots, bindings, declarations, modules, classes);
    let opening = opening(knots, bindings, &definition);
    let structure = separated_by_double_semicolons(opening.clone(), definition.clone());
    let specification = specification(knots, declarations, modules, classes);
    let signature = separated_by_double_semicolons(specification.clone(), specification);
    Items { structure, signature, definition, opening }
}

/// Any number of items, with any number of `;;` around them. `opening` reads the first of a run.
pub fn separated_by_double_semicolons<Item: 'static>(
    opening: Rule<Item>,
    other: Rule<Item>,
) -> Rule<Vec<Item>> {
    let items = move |input: &mut Input<'_>| {
        let mut items = Vec::new();
        loop {
            if let Ok(first) = input.parse(&opening) {
                items.push(first);
                items.extend(std::iter::from_fn(|| input.parse(&other).ok()));
            }
            if accept(input, K::DoubleSemicolon).is_none() {
                return Ok(items);
            }
        }
    };
    documented(Owner::Sequence, custom(items).boxed())
}

fn opening(
    knots: &Knots,
    bindings: &Bindings,
    definition: &Rule<StructureItem>,
) -> Rule<StructureItem> {
    let evaluated = |expr: Rule<Expr>| {
        let parts = expr.located().then(names::item_attributes());
        parts.map(|(expr, attributes)| StructureItem {
            kind: StructureItemKind::Eval(expr.value, attributes),
            span: expr.span,
        })
    };
    let is_expr = lookahead(|upcoming| match upcoming {
        [K::Let, ..] => expressions::starts_local_item(upcoming),
        _ => starts::expr(upcoming),
    });
    // Only the `in` after its bindings shows that a `let` is an expression.
    let body = knots.sequence.clone().located().then(names::item_attributes());
    let with_let = bindings.let_group.clone().then(after(K::In, body.boxed()));
    let with_let = with_let.read(|((rec_flag, bindings), body), span, reader| {
        let Some((body, attributes)) = body else {
            return StructureItem { kind: let_item(rec_flag, bindings, reader), span };
        };
        let span = span.to(body.span);
        let expr =
            Expr::new(ExprKind::Let { rec_flag, bindings, body: Box::new(body.value) }, span);
        StructureItem { kind: StructureItemKind::Eval(expr, attributes), span }
    });
    let evaluated = is_expr.ignore_then(evaluated(knots.sequence.clone())).boxed();
    any_of([documented(Owner::Statement, any_of([evaluated, with_let])), definition.clone()])
}

fn let_item(
    rec_flag: RecFlag,
    mut bindings: Vec<Binding>,
    reader: &mut Reader,
) -> StructureItemKind {
    bindings.iter_mut().for_each(|binding| binding.doc = reader.take_doc(binding.span));
    StructureItemKind::Let { rec_flag, bindings }
}

fn definition(
    knots: &Knots,
    bindings: &Bindings,
    declarations: &Declarations,
    modules: &Modules,
    classes: &Classes,
) -> Rule<StructureItem> {
    use StructureItemKind as Item;
    let types = declarations.structure_type.clone().map(|item| match item {
        TypeItem::Declare { rec_flag, declarations } => Item::Type { rec_flag, declarations },
        TypeItem::Substitute(declarations) => {
            Item::Type { rec_flag: RecFlag::Nonrecursive, declarations }
        }
        TypeItem::Extend(extension) => Item::TypeExtension(extension),
    });
    let module =
        group((names::keyword(K::Module), modules.binding.clone(), names::item_attributes())).map(
            |(before, (name, module), after)| Item::Module {
                name,
                module,
                attributes: joined(before, after),
            },
        );
    let module_type = module_type_head().then(after(K::Equal, knots.module_type.clone()));
    let include = names::keyword(K::Include).ignore_then(knots.module_expr.clone());
    let kind =
        any_of([
            bindings
                .let_group
                .clone()
                .read(|(rec_flag, bindings), _, reader| let_item(rec_flag, bindings, reader)),
            types.boxed(),
            declarations.value.clone().map(Item::External).boxed(),
            declarations.structure_exception.clone().map(Item::Exception).boxed(),
            classes.in_structure.clone().map(Item::Class).boxed(),
            names::extension_node().map(Item::Extension).boxed(),
            recursive_group(modules.binding.clone()).build(|group, _| {
                let binding = |Spanned { value: (attributes, (name, module)), span }| {
                    ModuleBinding { name, module, attributes, span }
                };
                Item::RecursiveModules(group.into_iter().map(binding).collect())
            }),
            module_type.then(names::item_attributes()).build(
                |(((before, name), definition), after), span| {
                    Item::ModuleType(ModuleTypeDeclaration {
                        name,
                        definition,
                        attributes: joined(before, after),
                        span,
                    })
                },
            ),
            module.boxed(),
            modules::open_item(modules.open.clone()).map(Item::Open).boxed(),
            include.then(names::item_attributes()).map(modules::marked).map(Item::Include).boxed(),
            names::attribute(K::FloatingAttribute).map(Item::Attribute).boxed(),
        ]);
    documented(Owner::Item, kind).build(|kind, span| StructureItem { kind, span })
}

fn specification(
    knots: &Knots,
    declarations: &Declarations,
    modules: &Modules,
    classes: &Classes,
) -> Rule<SignatureItem> {
    use SignatureItemKind as Item;
    let types = declarations.signature_type.clone().map(|item| match item {
        TypeItem::Declare { rec_flag, declarations } => Item::Type { rec_flag, declarations },
        TypeItem::Substitute(declarations) => Item::TypeSubstitution(declarations),
        TypeItem::Extend(extension) => Item::TypeExtension(extension),
    });
    let declared =
        modules::module_name().then_ignore(need(K::Colon)).then(knots.module_type.clone());
    let open = modules::open(modules::whole(names::applied_module_path()));
    let include = names::keyword(K::Include).ignore_then(knots.module_type.clone());
    let kind = any_of([
        declarations.value.clone().map(Item::Value).boxed(),
        types.boxed(),
        declarations.signature_exception.clone().map(Item::Exception).boxed(),
        classes.in_signature.clone().map(Item::Class).boxed(),
        names::uninterpreted(),
        recursive_group(declared.boxed()).build(|group, _| {
            let declaration = |Spanned { value: (attributes, (name, module_type)), span }| {
                ModuleDeclaration { name, module_type, attributes, span }
            };
            Item::RecursiveModules(group.into_iter().map(declaration).collect())
        }),
        module_type_specification(knots),
        module_specification(knots, modules),
        modules::open_item(open).map(Item::Open).boxed(),
        include
            .then(names::item_attributes())
            .map(|(ty, all)| Item::Include(ty.marked(all)))
            .boxed(),
        names::attribute(K::FloatingAttribute).map(Item::Attribute).boxed(),
    ]);
    documented(Owner::Item, kind).build(|kind, span| SignatureItem { kind, span })
}

/// `module rec a and b`, where `member` reads each after its keyword.
fn recursive_group<T: 'static>(member: Rule<T>) -> Rule<Vec<Spanned<(Attributes, T)>>> {
    let after_keyword = |keyword: Rule<Attributes>| {
        let parts = group((keyword, member.clone(), names::item_attributes()));
        let member = parts.map(|(before, member, after)| (joined(before, after), member));
        documented(Owner::Item, member.located())
    };
    let is_recursive = lookahead(|upcoming| match upcoming {
        [K::Module, K::Attribute, rest @ ..] => {
            matches!(rest.iter().skip_while(|&&it| it != K::RightBracket).nth(1), Some(K::Rec))
        }
        _ => matches!(upcoming, [K::Module, K::Rec, ..]),
    });
    let first = is_recursive.ignore_then(names::keyword(K::Module)).then_ignore(token(K::Rec));
    let group = after_keyword(first.boxed()).then(many(after_keyword(names::keyword(K::And))));
    group.map(|(first, others)| [first].into_iter().chain(others).collect()).boxed()
}

/// `module type S`
fn module_type_head() -> Rule<(Attributes, Name)> {
    let keywords = ahead!([K::Module, K::Type, ..]).then(token(K::Module));
    keywords.ignore_then(names::keyword(K::Type)).then(names::any_case()).boxed()
}

fn module_type_specification(knots: &Knots) -> Rule<SignatureItemKind> {
    let substitution = token(K::ColonEqual).ignore_then(knots.module_type.clone());
    let definition = substitution.map(Err).or(after(K::Equal, knots.module_type.clone()).map(Ok));
    let parts = group((module_type_head(), definition, names::item_attributes()));
    parts.build(|((before, name), definition, after), span| match definition {
        Ok(definition) => {
            let attributes = joined(before, after);
            SignatureItemKind::ModuleType(ModuleTypeDeclaration {
                name,
                definition,
                attributes,
                span,
            })
        }
        Err(replacement) => SignatureItemKind::ModuleTypeSubstitution(name, replacement),
    })
}

fn module_specification(knots: &Knots, modules: &Modules) -> Rule<SignatureItemKind> {
    let starts_path = |upcoming: &[K]| matches!(upcoming, [K::UpperName, ..]);
    let substitution = ahead!([K::UpperName, K::ColonEqual, ..])
        .ignore_then(names::upper())
        .then_ignore(token(K::ColonEqual).then(expecting(starts_path, "module path")))
        .then(modules::whole(names::applied_module_path()))
        .map(|(name, replacement)| SignatureItemKind::ModuleSubstitution(name, replacement));
    let alias = ahead!([K::Equal, K::UpperName, ..])
        .then(token(K::Equal))
        .ignore_then(modules::whole(names::module_path()))
        .map(|path| ModuleType {
            span: path.span,
            kind: ModuleTypeKind::Alias(path),
            attributes: Vec::new(),
        });
    let colon = ahead!([K::Equal, ..]).ignore_then(modules::mistaken_for(":")).or(need(K::Colon));
    let typed = group((modules.parameters.clone(), colon, knots.module_type.clone())).build(
        |(parameters, _, result), span: Span| modules::functor_type(parameters, result, span),
    );
    let declaration = modules::module_name().then(alias.or(typed)).map(|(name, module_type)| {
        SignatureItemKind::Module { name, module_type, attributes: Vec::new() }
    });
    let parts =
        group((names::keyword(K::Module), substitution.or(declaration), names::item_attributes()));
    parts.build(|(before, mut item, after), _| {
        if let SignatureItemKind::Module { attributes, .. } = &mut item {
            *attributes = joined(before, after);
        }
        item
    })
}
