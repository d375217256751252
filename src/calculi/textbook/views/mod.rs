//! What `#explain`, `#derive` and `#unify` show of the five algorithms, in the notation of each.

mod judgements;
mod picture;
mod solving;

use rustc_hash::FxHashSet;
pub use solving::unification;

use self::judgements::{Judgements, Telling};
use super::generalize::{Generalised, Outcome, Reason};
use super::term::{Kind, Piece, Term};
use super::unify::Equation;
use super::{Algorithm, Run};
use crate::calculi::types::{Scheme, Shape, Type};
use crate::calculi::wording::{brief, grading};
use crate::explain::view::{
    Block, Excerpt, Row, Table, Text, View, abridged, clipped, clipped_to, code, formula, prose,
};
use crate::text::Span;

/// A list of constraints, bindings or variables is shown whole up to this length. Of a longer one,
/// which nobody will check by hand, only the start is shown.
const LONGEST_LIST: usize = 40;
const START_OF_LIST: usize = 4;
/// In bytes.
const LONGEST_ANNOTATED_TERM: usize = 2_000;

/// A run, and the source that it quotes.
pub struct Teller<'a> {
    pub run: &'a Run,
    pub subject: &'a Excerpt,
}

impl Teller<'_> {
    /// Every step, up to but without the section on the result.
    pub fn explanation(&self, title: String) -> View {
        let Teller { run, .. } = *self;
        let mut view = self.start(title);
        if run.algorithm.unifies_as_it_goes() {
            view.section("Calls");
            view.push(Block::Outline(Judgements::tree(self, Telling::Calls)));
        } else {
            self.add_generation(&mut view);
            solving::add_steps(&mut view, run.algorithm, self.solved(), self.raw_type());
        }
        if let (Algorithm::Annotate, Ok(_)) = (run.algorithm, run.result()) {
            view.section("The annotated term, with the solution applied");
            view.push(code(self.whole_annotated(|ty| run.solved(ty))));
        }
        self.add_free_names(&mut view);
        view.picture = picture::of_run(self);
        view
    }

    /// The derivation. An algorithm that unifies as it goes has none until all is solved, so its
    /// tree has the solution applied.
    pub fn derivation(&self, title: String) -> View {
        let mut view = self.start(title);
        let telling = match self.run.algorithm.unifies_as_it_goes() {
            true => Telling::Solved,
            false => Telling::Constraints,
        };
        view.push(Block::Proof(Judgements::tree(self, telling)));
        self.add_free_names(&mut view);
        view
    }

    /// The section on the result of a calculus. `name` is `val x`, or `-` for a lone term.
    pub fn add_result(&self, view: &mut View, name: &str) {
        let algorithm = self.run.algorithm;
        view.section("Result");
        match self.run.result() {
            Ok(ty) => {
                view.push(formula(format!(
                    "{name} : {}",
                    clipped_to(algorithm.renamed(ty).to_string(), 4_000)
                )));
                if algorithm == Algorithm::Guess
                    && matches!(ty.shape(), Shape::Arrow(..))
                    && let Some(printed) = bracketed(ty, &mut 200)
                {
                    view.push(prose("The text's program prints ") + formula(printed));
                }
            }
            Err(error) => {
                view.push(prose("Rejected at ") + code(self.subject.quote(error.span)));
                view.push(prose(error.sentence(algorithm.system())));
            }
        }
    }

    /// A view that opens with the names from the initial environment that the term uses.
    fn start(&self, title: String) -> View {
        let Teller { run, .. } = *self;
        let mut view = View::new(title, self.subject.clone());
        let raised = match run.algorithm.unifies_as_it_goes() {
            true => run.constraints.iter().map(|each| each.equation).collect(),
            false => run.constraints_of(0),
        };
        let solved = run.result().ok().map(|ty| run.algorithm.renamed(ty));
        view.grading =
            Some(grading(self.raw_type(), raised.iter().map(|it| (it.left, it.right)), solved));
        let mut seen = FxHashSet::default();
        let given =
            run.uses.iter().filter(|it| matches!(run.calls[it.call].term.kind, Kind::Given(..)));
        let given: Vec<_> = given.filter(|it| seen.insert(it.name)).collect();
        if !given.is_empty() {
            let label = if run.algorithm == Algorithm::Hm { "I has" } else { "Given" };
            view.push(Table::of(&["", ""], &given, |number, each| {
                let typing = formula(format!("{} : {}", each.name, self.scheme(&each.scheme)));
                Row::new(Span::NONE, [prose(if number == 1 { label } else { "" }), typing])
            }));
        }
        view
    }

    fn add_generation(&self, view: &mut View) {
        let Teller { run, .. } = *self;
        view.section(if run.algorithm == Algorithm::Pretype {
            "Pre-typing"
        } else {
            "Constraint generation"
        });
        view.push(Block::Outline(Judgements::tree(self, Telling::Constraints)));
        if run.algorithm == Algorithm::Annotate {
            view.section("The annotated term");
            view.push(code(self.whole_annotated(|ty| ty)));
        }
        if !run.generalisations.is_empty() {
            view.section("Generalization");
            let row = |_, each: &Generalised| Row::new(each.span, [self.generalisation(each)]);
            view.push(Table::of(&[""], &run.generalisations, row));
        }
        let instances: Vec<_> =
            run.uses.iter().filter(|it| !it.scheme.variables.is_empty()).collect();
        if !instances.is_empty() {
            view.section("Instantiation");
            view.push(Table::of(&["", ""], &instances, |_, each| {
                let text = format!(
                    "instantiate({}) = {}",
                    self.scheme(&each.scheme),
                    brief(&each.instance)
                );
                Row::new(run.calls[each.call].term.span, [code(each.name.as_str()), formula(text)])
            }));
        }
        view.section(match self.raw_type() {
            Some(_) => "Constraints",
            None => "Constraints of the definition that can't be generalized",
        });
        if run.solving.equations.is_empty() {
            return view.push(prose("None."));
        }
        view.push(Table::of(
            &["", "equation", "rule", "from"],
            &run.solving.equations,
            |number, each| {
                let constraint = &run.constraints[each.origin];
                let call = &run.calls[constraint.call];
                let source = match constraint.span == call.term.span {
                    true => self.quote(&call.term),
                    false => self.subject.quote(constraint.span),
                };
                let claim = formula(equation(each.left, each.right));
                Row::new(
                    constraint.span,
                    [number.to_string().into(), claim, prose(call.rule), code(source)],
                )
            },
        ));
    }

    fn add_free_names(&self, view: &mut View) {
        let Teller { run, .. } = *self;
        let is_solved = run.result().is_ok();
        if !run.free_names.is_empty() {
            view.section("Free names");
            view.push(Table::of(&["", ""], &run.free_names, |_, &(name, variable)| {
                let ty = if is_solved { run.solved(variable) } else { variable };
                let typing = formula(format!("{name} : {}", brief(&ty)));
                Row::new(Span::NONE, [typing, prose("was given ") + formula(variable.to_string())])
            }));
        }
    }

    /// `generalize(C1, env, x : t1)` or `Gen(G, t)`, with its result, or why there is none.
    fn generalisation(&self, each: &Generalised) -> Text {
        let name = || code(each.name.as_str());
        let mut then = self.run.unifier.substitution.at(each.moment);
        let (scheme, kept) = match &each.outcome {
            Outcome::Scheme(scheme, kept) => (self.scheme(scheme), kept),
            Outcome::Copied => {
                return name() + " is typed afresh at each use, as a copy of its definition";
            }
            Outcome::NotGeneralised(reason) => {
                let typing = formula(format!("{} : {}", each.name, brief(&then(each.ty))));
                let value = code(self.subject.quote(each.span));
                return typing
                    + " is not generalized: "
                    + match reason {
                        Reason::Never => prose("the rule for let is ") + code("never"),
                        Reason::NotAValue => value + " is not a value",
                        Reason::Allocates => {
                            value + " may make a cell, which its copies would not share"
                        }
                        Reason::Assigned => name() + " is assigned to",
                    };
            }
        };
        let environment = self.assumptions(&each.environment, each.moment);
        let mut text = formula(match &each.solved {
            Some((constraints, _)) => format!(
                "generalize({{{}}}, {{{environment}}}, {} : {}) gives {1} : {scheme}",
                equations(constraints.iter().copied(), |ty| ty),
                each.name,
                brief(&each.ty),
            ),
            None => format!("Gen({{{environment}}}, {}) = {scheme}", brief(&then(each.ty))),
        });
        if let Some((_, solution)) = each.solved.as_ref().filter(|(_, it)| !it.is_empty()) {
            let solution = solving::substitution(self.run.algorithm, solution, 0..solution.len());
            text += prose(", with the solution ") + formula(solution);
        }
        if !kept.is_empty() {
            let kept = listed(kept.clone(), |it| it.to_string());
            text += prose("; the environment has ") + formula(kept);
        }
        text
    }

    fn solved(&self) -> solving::Solved<'_> {
        let Teller { run, .. } = *self;
        let spans = run.constraints.iter().map(|each| each.span).collect();
        solving::Solved { solving: &run.solving, substitution: &run.unifier.substitution, spans }
    }

    /// The type that the rules gave the whole term, before anything was solved.
    fn raw_type(&self) -> Option<Type> {
        self.run.calls[0].ty
    }

    fn scheme(&self, scheme: &Scheme) -> String {
        let names: Vec<String> = scheme.variables.iter().map(Type::to_string).collect();
        clipped(match self.run.algorithm {
            _ if names.is_empty() => scheme.body.to_string(),
            Algorithm::Hm => format!("{} . {}", names.join(" "), scheme.body),
            _ => format!("forall {}. {}", names.join(", "), scheme.body),
        })
    }

    fn quote(&self, term: &Term) -> String {
        if let [Piece::Source(span)] = term.words[..] {
            return self.subject.quote(span);
        }
        let piece = |piece: &Piece| match piece {
            Piece::Source(span) => self.subject.quote(*span),
            Piece::Text(text) => text.clone(),
        };
        Excerpt::shorten(term.words.iter().map(piece).collect::<String>().as_bytes())
    }

    fn whole_annotated(&self, solve: impl Fn(Type) -> Type) -> String {
        let text = self.annotated(&self.run.calls[0].term, solve);
        clipped_to(text.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_ANNOTATED_TERM)
    }
}

fn listed<T>(items: Vec<T>, show: impl FnMut(T) -> String) -> String {
    let most = if items.len() > LONGEST_LIST { START_OF_LIST } else { LONGEST_LIST };
    abridged(items, most, show)
}

fn equation(left: Type, right: Type) -> String {
    format!("{} = {}", brief(&left), brief(&right))
}

/// Equations between commas, with `solve` applied to their sides.
fn equations(
    all: impl IntoIterator<Item = Equation>,
    mut solve: impl FnMut(Type) -> Type,
) -> String {
    listed(all.into_iter().collect(), |it| equation(solve(it.left), solve(it.right)))
}

/// A type as Micro-OCaml's `string_of_exptype` prints it. None if it has a constructor which that
/// lacks, or more nodes than `budget`.
fn bracketed(ty: Type, budget: &mut usize) -> Option<String> {
    *budget = budget.checked_sub(1)?;
    match ty.shape() {
        Shape::Arrow(argument, result) => {
            Some(format!("({}->{})", bracketed(*argument, budget)?, bracketed(*result, budget)?))
        }
        Shape::Base(name) | Shape::Letter(name) => Some(name.to_string()),
        _ => None,
    }
}
