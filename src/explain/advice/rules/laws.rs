//! Errors whose cause is a law of the type system that the message does not mention.

use super::calls::fold_in;
use super::{counted, say};
use crate::explain::Context;
use crate::explain::advice::attempt::spine;
use crate::explain::advice::spot::{call, infix, simple_name};
use crate::explain::blame::Outline;
use crate::explain::cause::{Past, Provenance};
use crate::syntax::ast::{Expr, ExprKind};
use crate::text::{Doc, Span, Symbol, doc};
use crate::types::print::Printer;
use crate::types::{Builtin, Clash, Ident, Mismatch, Namespace, Path, Shape, Side, Type};
use crate::typing::error::ExprError;
use crate::typing::{Because, Definition, Error, ErrorKind};

/// A definition at the moment when it was rejected. The types are as the error left them.
pub struct Failure<'a> {
    pub context: &'a Context<'a>,
    pub past: Past<'a>,
    pub definition: &'a Definition,
    pub outline: &'a Outline,
    pub error: &'a Error,
    pub clash: Option<&'a Clash>,
    pub provenance: &'a Provenance,
}

impl Failure<'_> {
    /// The smallest expression around the error.
    fn expr(&self) -> Option<&Expr> {
        Some(self.outline.expr(self.outline.around(self.error.span)?))
    }

    /// The expression around the one that is the place of the error.
    fn parent(&self) -> Option<&Expr> {
        let node = self
            .outline
            .around(self.error.span)
            .filter(|&it| self.outline.nodes[it].span == self.error.span)?;
        Some(self.outline.expr(self.outline.parent(node)?))
    }

    /// The two named types that clashed: the one that was found, and the one that was expected.
    fn named_types(&self) -> Option<[Path; 2]> {
        let (found, expected) = self.clash?.innermost()?;
        let path = |ty| match self.context.types.head(ty) {
            Shape::Constr(path, _) => Some(path),
            _ => None,
        };
        Some([path(found)?, path(expected)?])
    }

    pub fn quoted(&self, ty: Type) -> Doc {
        self.context.printer_after(self.error, self.clash).quoted(ty)
    }

    /// Runs another check of the definition, and undoes what that does to types.
    pub fn afresh<T>(&self, work: impl FnOnce() -> T) -> T {
        self.context.before(self.definition, work)
    }

    pub fn brief(&self, span: Span) -> String {
        self.context.sources.brief(span)
    }
}

/// A value of the `t` from before `type t` was entered again.
pub fn older_type(failure: &Failure<'_>) -> Option<Doc> {
    let (types, env, paths) = (failure.context.types, &failure.error.env, failure.named_types()?);
    (paths[0].to_string() == paths[1].to_string()).then_some(())?;
    let is_hidden = |path: Path| {
        let is_visible = |it: Ident| {
            [Namespace::Type, Namespace::Module]
                .iter()
                .any(|&space| env.path(space, it.name) == Some(it.into()))
        };
        path.mentions(&|ident| !ident.is_library() && !is_visible(ident))
    };
    let side = [Side::Found, Side::Expected][paths.iter().position(|&path| is_hidden(path))?];
    let old = paths[usize::from(side == Side::Expected)];
    let name = old.to_string();
    let (_, chain) = failure.provenance.side(failure.clash?, side)?;
    let stale = chain.origin?.name()?;
    let (what, is_value) = (
        if old.as_ident().is_some() { "type" } else { "module" },
        env.value(types, stale).is_some(),
    );
    let rule = say(
        "Each definition of a {} makes a new `{}`, and `{}` still has the earlier one.",
        [what, &name, &stale],
    );
    let remedy = match is_value {
        true => say("Enter the definition of `{}` again.", [&stale]),
        false => say("Enter again whatever was defined with the earlier one.", []),
    };
    Some(doc!("{}@ {}", rule, remedy))
}

/// A field, or a constructor, that two types have.
pub fn shared_member(failure: &Failure<'_>) -> Option<Doc> {
    let (types, env, paths) = (failure.context.types, &failure.error.env, failure.named_types()?);
    let members =
        |path| types.declaration(path).iter().flat_map(|it| it.member_names()).collect::<Vec<_>>();
    let (ones, others) = (members(paths[0]), members(paths[1]));
    let is_written = |name: Symbol, text: &str| {
        text.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it)).any(|it| name == it)
    };
    // The member may have been used here, or in the definition of a name that is used here.
    let earlier =
        failure.provenance.uses().into_iter().filter_map(|it| failure.past.definition_of(it.1));
    let texts: Vec<String> = [failure.definition]
        .into_iter()
        .chain(earlier)
        .map(|it| failure.context.sources.text(it.span))
        .collect();
    let &(namespace, name) = ones
        .iter()
        .find(|it| others.contains(it) && texts.iter().any(|text| is_written(it.1, text)))?;
    let last = paths.iter().position(|&path| env.path(namespace, name) == Some(path))?;
    let [last, other] = [last, 1 - last]
        .map(|it| Printer::new(types, env).path(Namespace::Type, paths[it]).to_line());
    let noun = if namespace == Namespace::Field { "field" } else { "constructor" };
    let rule = "Both `{}` and `{}` have a {} `{}`. Unless the type is known already, OCaml takes the one defined last, `{}`. For the other, annotate: `(x : {})`.";
    Some(say(rule, [&other, &last, noun, &name, &last, &other]))
}

/// `x <- 6`, `x := 6`
pub fn immutable_variable(failure: &Failure<'_>) -> Option<Doc> {
    let name = match &failure.error.kind {
        ErrorKind::Expression(ExprError::NotAnInstanceVariable(name)) => name.as_str(),
        _ => {
            let (sign, _, left, _) = infix(failure.parent()?)?;
            let is_reference = matches!(failure.context.types.head(failure.clash?.outermost()?.0), Shape::Constr(path, _) if path.name() == "ref");
            simple_name(left)
                .filter(|_| sign == ":=" && left.span == failure.error.span && !is_reference)?
        }
    };
    let rule = "A variable never changes. Bind a new one, `let {} = ...`, or make it a reference, `let {} = ref ...`, and write `{} := ...` and `!{}`.";
    Some(say(rule, [name; 4]))
}

/// `fun x -> x x`
pub fn self_application(failure: &Failure<'_>) -> Option<Doc> {
    let (types, &Mismatch::Occurs { inner, outer }) =
        (failure.context.types, failure.error.clash()?.trace.first()?)
    else {
        return None;
    };
    let (function, _) = call(failure.parent()?)?;
    let is_itself = failure.brief(function.span) == failure.brief(failure.error.span)
        && matches!(types.shape(outer), Shape::Arrow(arrow) if types.contains(arrow.parameter, inner));
    is_itself.then(|| {
        doc!(
            "{} would have to equal@ {},@ which contains it.@ Only an infinite type could,@ and the occurs check refuses those.@ After {} they are allowed.",
            failure.quoted(inner),
            failure.quoted(outer),
            Doc::code("#rectypes;;")
        )
    })
}

pub fn if_without_else(failure: &Failure<'_>) -> Option<Doc> {
    (failure.error.because() == Some(Because::IfWithoutElse))
        .then(|| say("An `if` that gives a value needs an `else`.", []))
}

/// `add 1 2 3`
pub fn too_many_arguments(failure: &Failure<'_>) -> Option<Doc> {
    let ErrorKind::Expression(ExprError::TooManyArguments { ty, .. }) = failure.error.kind else {
        return None;
    };
    let (function, arguments) = call(failure.expr()?)?;
    let takes = Some(spine(failure.context.types, ty).0.len())
        .filter(|&it| 0 < it && it < arguments.len())?;
    let (name, given) = (failure.brief(function.span), arguments.len().to_string());
    Some(say(
        "`{}` takes {}, and here it is given {}.",
        [&name, &counted(takes, "argument"), &given],
    ))
}

/// `1 + add 2`
pub fn too_few_arguments(failure: &Failure<'_>) -> Option<Doc> {
    let (types, expr) =
        (failure.context.types, failure.expr().filter(|it| it.span == failure.error.span)?);
    let (found, expected) = failure.error.clash()?.outermost()?;
    let (lacking, result) = spine(types, found);
    let is_value = !matches!(types.head(expected), Shape::Arrow(_) | Shape::Var(_));
    // A bare function whose result could be anything may just as well be misplaced.
    let is_call = call(expr).is_some()
        || matches!(expr.kind, ExprKind::Variable(_)) && types.variables(result).is_empty();
    let first =
        *lacking.first().filter(|_| is_value && is_call && types.unifiable(result, expected))?;
    let waits = say(
        "`{}` is a function that still waits for {}",
        [&failure.brief(expr.span), &counted(lacking.len(), "argument")],
    );
    let its_type = (lacking.len() == 1 && !types.is_var(first))
        .then(|| doc!(",@ of type {}", failure.quoted(first)));
    Some(doc!("{}{}.", waits, its_type))
}

/// `padZero (a, b)`, for a function of two arguments.
pub fn tuple_for_arguments(failure: &Failure<'_>) -> Option<Doc> {
    let ExprKind::Tuple(parts) = &failure.expr()?.kind else { return None };
    let (function, arguments) = call(failure.parent()?)?;
    let (name, types) = (simple_name(function)?, failure.context.types);
    let takes = spine(types, failure.error.env.value(types, name.into())?.1.ty).0.len();
    (takes == arguments.len() + parts.len() - 1).then(|| {
        say(
            "`{}` takes {}, one by one. With commas, they are one tuple.",
            [name, &counted(takes, "argument")],
        )
    })
}

/// `x :: 1`, `1 @ l`
pub fn not_a_list(failure: &Failure<'_>) -> Option<Doc> {
    let (sign, _, _, right) = infix(failure.parent()?)?;
    let (types, (found, expected)) = (failure.context.types, failure.clash?.outermost()?);
    let is_list = |ty| types.as_builtin(ty) == Some(Builtin::List);
    let rule = match sign {
        _ if is_list(found) || types.is_var(found) || !is_list(expected) => return None,
        "::" if right.span == failure.error.span => {
            "`::` needs a list on its right. A list of one element is `[x]`."
        }
        "@" => "`@` needs a list on each side. A list of one element is `[x]`.",
        _ => return None,
    };
    Some(say(rule, []))
}

/// `x + 1 f y`
pub fn not_a_function(failure: &Failure<'_>) -> Option<Doc> {
    let ErrorKind::Expression(ExprError::NotApplicable(_)) = failure.error.kind else {
        return None;
    };
    let (function, arguments) = call(failure.parent()?).filter(|it| simple_name(it.0).is_none())?;
    let rule = "Writing `{}` after `{}` is a call. An operator, a `;` or a `,` may be missing between them.";
    Some(say(rule, [&failure.brief(arguments[0].span), &failure.brief(function.span)]))
}

/// A function for a fold that does not give the next accumulator.
pub fn fold_step(failure: &Failure<'_>) -> Option<Doc> {
    let (function, _) = call(failure.parent()?).filter(|it| it.1[0].span == failure.error.span)?;
    let ((fold, position), types) =
        (fold_in(&failure.brief(function.span))?, failure.context.types);
    // The failed unification has left its mark on the function's instance, but not on its scheme.
    let scheme = failure.error.env.value(types, simple_name(failure.expr()?)?.into())?.1.ty;
    let arrow = |ty| if let Shape::Arrow(arrow) = types.head(ty) { Some(arrow) } else { None };
    let first = arrow(types.instance(scheme))?;
    let second = arrow(first.result)?;
    let accumulator = [first.parameter, second.parameter][position];
    (!types.unifiable(accumulator, second.result)).then(|| {
        let mut printer = Printer::new(types, &failure.error.env);
        let rule = "`{}` needs a function that returns the next accumulator, of the type of its {} parameter.";
        let rule = say(rule, [fold, ["first", "second"][position]]);
        doc!("{}@ This one takes@ {}@ and returns@ {}.", rule, printer.quoted(accumulator), printer.quoted(second.result))
    })
}

/// The occurs check, where the type would be a part of itself.
pub fn infinite_type(failure: &Failure<'_>) -> Option<Doc> {
    let (types, &Mismatch::Occurs { inner, outer }) =
        (failure.context.types, failure.error.clash()?.trace.first()?)
    else {
        return None;
    };
    let both = match types.shape(outer) {
        Shape::Arrow(arrow) if types.same(arrow.result, inner) => {
            "a function and that function's result"
        }
        Shape::Arrow(arrow) if types.same(arrow.parameter, inner) => {
            "a function and that function's argument"
        }
        Shape::Constr(path, parts)
            if path.builtin() == Some(Builtin::List) && types.same(parts[0], inner) =>
        {
            "a list and an element of that list"
        }
        _ => "a whole and a part of that whole",
    };
    Some(doc!(
        "One type would have to be that of both {}.@ Only an infinite type could,@ and the occurs check refuses those.",
        both
    ))
}
