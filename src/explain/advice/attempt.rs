//! Checking the text that an edit gives. An edit is text, so what is shown is what was checked.

use std::cell::{Cell, RefCell};
use std::iter;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::explain::Context;
use crate::syntax::ast::{Expr, ExprKind, Notation, Phrase};
use crate::syntax::parse;
use crate::text::{Origin, Report, Severity, SourceMap, Span};
use crate::types::print::Printer;
use crate::types::{Builtin, ItemKind, Shape, Step, Type, Types, Watcher};
use crate::typing::modules::print;
use crate::typing::tree::{Structure, StructureItem};
use crate::typing::{Checker, Definition, Event, Observer, WarningSet, WarningSettings};

/// The warnings that hint at a wrong edit: a function or a value that is thrown away, a missing or
/// an unused case, an ignored argument, and an unused variable.
const TELLING: &str = "+5+8+10+11+20+26+27";
/// The most arrows of a type that are counted.
const ARROWS: usize = 16;

/// Places are ranges of the text that was tried.
pub enum Attempt {
    Unparsed,
    /// `progress` is the number of expressions that were entered.
    Failed {
        at: Range<usize>,
        progress: usize,
    },
    Passed(Passed),
}

pub struct Passed {
    /// The types of what it defines or computes, in print.
    pub signature: String,
    /// What is unusual about those types.
    pub oddities: Vec<&'static str>,
    pub warnings: Vec<u8>,
    /// The calls that lack arguments and are not passed on, each with the number that it has.
    pub partial_calls: Vec<(Range<usize>, usize)>,
}

/// What becomes of a whole phrase or file.
#[derive(PartialEq, Eq)]
pub enum Verdict {
    Unparsed,
    /// It parses, and has a directive, beyond which nothing can be checked.
    Directive,
    /// The error starts at this offset.
    FailsAt(usize),
    Checks,
}

impl Context<'_> {
    /// Checks `text` in the place of `definition`.
    pub(super) fn attempt(&self, definition: &Definition, text: &str) -> Attempt {
        let source = SourceMap::new().add(Origin::Phrase, text.as_bytes().to_vec());
        let Ok(items) = parse::implementation(&source, source.span()).result else {
            return Attempt::Unparsed;
        };
        let warnings = WarningSettings::NONE.changed(TELLING, WarningSet::Active);
        self.before(definition, || {
            let calls = Calls::default();
            let mut checker =
                Checker::new(self.types, self.library, warnings.unwrap_or(WarningSettings::NONE));
            checker.observer = Some(&calls);
            let structure = match checker.structure(&mut definition.env.clone(), &items) {
                Ok(structure) => structure,
                Err(error) => {
                    let at = if source.span().contains(error.span) {
                        source.range_of(error.span)
                    } else {
                        0..0
                    };
                    return Attempt::Failed { at, progress: calls.entered.get() };
                }
            };
            checker.finish();
            let number = |report: &Report| match report.severity {
                Severity::Warning { number, .. } => Some(number),
                _ => None,
            };
            let results = results(&structure);
            let printed = |&ty: &Type| Printer::new(self.types, &definition.env).ty(ty).to_line();
            let partial = calls.partial.take().into_iter();
            Attempt::Passed(Passed {
                signature: results.iter().map(printed).collect::<Vec<_>>().join("; "),
                oddities: results.iter().flat_map(|&ty| oddities(self.types, ty)).collect(),
                warnings: checker.warnings.iter().filter_map(number).collect(),
                partial_calls: partial
                    .map(|(span, count)| (source.range_of(span), count))
                    .collect(),
            })
        })
    }

    /// Checks `text` in the place of the whole phrase or file.
    pub(super) fn verdict(&self, text: &str) -> Verdict {
        self.check_whole(text, |_| ()).err().unwrap_or(Verdict::Checks)
    }

    /// What `-check` would print for `text`.
    pub(super) fn signature(&self, text: &str) -> Option<String> {
        let printed = |structure: Structure| {
            print::signature(&mut Printer::new(self.types, self.env), &structure.signature)
                .to_line()
        };
        self.tentatively(|| self.check_whole(text, printed).ok())
    }

    fn check_whole<T>(&self, text: &str, look: impl FnOnce(Structure) -> T) -> Result<T, Verdict> {
        let source = SourceMap::new().add(Origin::Phrase, text.as_bytes().to_vec());
        let Ok(items) = parse::implementation(&source, source.span()).result else {
            let phrases =
                parse::script(&source, source.span(), |_| false).result.unwrap_or_default();
            let has_directive = phrases.iter().any(|it| matches!(it, Phrase::Directive(_)));
            return Err(if has_directive { Verdict::Directive } else { Verdict::Unparsed });
        };
        self.types.probe(|| {
            let mut checker = Checker::new(self.types, self.library, WarningSettings::NONE);
            let offset = |span: Span| span.start.saturating_sub(source.span().start) as usize;
            checker
                .implementation(self.env, &items)
                .map(look)
                .map_err(|it| Verdict::FailsAt(offset(it.span)))
        })
    }
}

/// The types of the values that a structure defines, and of its lone expressions.
fn results(structure: &Structure) -> Vec<Type> {
    let values = structure.signature.iter().filter_map(|item| match item.kind {
        ItemKind::Value(value) => Some(value.ty),
        _ => None,
    });
    let expressions = structure.items.iter().filter_map(|item| match item {
        StructureItem::Eval(expr) => Some(expr.ty),
        _ => None,
    });
    values.chain(expressions).collect()
}

/// The parameters and the result of a type, by the arrows that are written in it.
pub fn spine(types: &Types, ty: Type) -> (Vec<Type>, Type) {
    let arrow = |ty| match types.shape(ty) {
        Shape::Arrow(arrow) => Some(arrow),
        _ => None,
    };
    let arrows: Vec<_> = iter::successors(arrow(ty), |it| arrow(it.result)).take(ARROWS).collect();
    (arrows.iter().map(|it| it.parameter).collect(), arrows.last().map_or(ty, |it| it.result))
}

/// An edit that checks only by luck tends to leave a type that nobody would want.
fn oddities(types: &Types, ty: Type) -> Vec<&'static str> {
    let (parameters, result) = spine(types, ty);
    let parts = || parameters.iter().chain([&result]);
    let is_lone = |variable: Type| parts().filter(|&&it| types.contains(it, variable)).count() == 1;
    let has_lone = |&ty: &Type| types.variables(ty).into_iter().any(is_lone);
    let is_list = |ty: Type| types.as_builtin(ty) == Some(Builtin::List);
    let (mut has_nested_list, mut has_list_of_functions, mut nodes) = (false, false, 0);
    types.walk(&[ty], |node, shape| {
        for &element in shape.children().iter().filter(|_| is_list(node)) {
            has_nested_list |= is_list(element);
            has_list_of_functions |= matches!(types.shape(element), Shape::Arrow(_));
        }
        nodes += 1;
        true
    });
    let is_function = |ty: &Type| matches!(types.shape(*ty), Shape::Arrow(_));
    [
        (has_lone(&result), "a result of any type"),
        (parameters.iter().any(|it| types.is_var(*it) && has_lone(it)), "an ignored parameter"),
        (
            parameters.iter().any(|it| !types.is_var(*it) && has_lone(it)),
            "a partly ignored parameter",
        ),
        (has_nested_list, "a list of lists"),
        (has_list_of_functions, "a list of functions"),
        (parameters.iter().any(is_function), "a function as parameter"),
        (types.as_builtin(result) == Some(Builtin::Unit), "a unit result"),
        (types.variables(ty).is_empty(), "no variable"),
        (types.variables(ty).len() > 2, "many variables"),
        (parameters.len() > 2, "many parameters"),
        (nodes > 12, "a large type"),
    ]
    .into_iter()
    .filter_map(|(holds, oddity)| holds.then_some(oddity))
    .collect()
}

#[derive(Default)]
struct Calls {
    entered: Cell<usize>,
    /// The number of arrows in the scheme of the name that is used at each place.
    arities: RefCell<FxHashMap<Span, usize>>,
    /// The expressions that are given to a function or an operator.
    passed: RefCell<FxHashSet<Span>>,
    partial: RefCell<Vec<(Span, usize)>>,
}

impl Watcher for Calls {
    fn step(&self, _: &Types, _: Step) {}
}

impl Observer for Calls {
    fn event(&self, types: &Types, event: Event<'_>) {
        match event {
            Event::EnterExpr { expr, .. } => {
                self.entered.set(self.entered.get() + 1);
                if let ExprKind::Apply { .. } = expr.kind {
                    self.passed.borrow_mut().extend(expr.children().iter().map(|it| it.span));
                }
            }
            Event::Instantiate { span, scheme, .. } => {
                self.arities.borrow_mut().insert(span, spine(types, scheme).0.len());
            }
            Event::LeaveExpr {
                expr:
                    Expr {
                        kind: ExprKind::Apply { function, arguments, notation: Notation::Plain },
                        span,
                        ..
                    },
                ..
            } => {
                let lacks = self
                    .arities
                    .borrow()
                    .get(&function.span)
                    .is_some_and(|&it| it > arguments.len());
                if lacks && !self.passed.borrow().contains(span) {
                    self.partial.borrow_mut().push((*span, arguments.len()));
                }
            }
            _ => {}
        }
    }
}
