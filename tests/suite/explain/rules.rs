//! A printed derivation, read back and checked against the rules of `docs/explain.md`.

use super::solver::{Substitution, Type};

/// The names from outside that the random terms use, and their types.
const LIBRARY: [(&str, &str); 6] = [
    ("( + )", "int -> int -> int"),
    ("( = )", "'a -> 'a -> bool"),
    ("( := )", "'a ref -> 'a -> unit"),
    ("( ! )", "'a ref -> 'a"),
    ("ref", "'a -> 'a ref"),
    ("raise", "exn -> 'a"),
];

#[derive(Debug)]
pub struct Judgement {
    rule: String,
    environment: Vec<Assumption>,
    term: String,
    pub ty: Type,
    premises: Vec<Judgement>,
}

#[derive(Clone, Debug, PartialEq)]
struct Assumption {
    name: String,
    quantified: Vec<String>,
    ty: Type,
}

/// The rule, the indentation and the text of each entry of an outline, with its lines joined.
pub fn entries(outline: &str) -> Vec<(String, usize, String)> {
    let mut entries: Vec<(String, usize, String)> = Vec::new();
    for line in outline.lines().take_while(|line| !line.is_empty()) {
        match line.strip_prefix('(').and_then(|line| line.split_once(')')) {
            Some((rule, text)) => entries.push((
                rule.into(),
                line.len() - text.trim_start().len(),
                text.trim().into(),
            )),
            None => {
                entries.last_mut().expect("a well-formed outline").2 += &format!(" {}", line.trim())
            }
        }
    }
    entries
}

impl Judgement {
    pub fn parse(outline: &str) -> Judgement {
        let mut entries = entries(outline);
        entries.reverse();
        Judgement::take(&mut entries)
    }

    /// The term of a step that its rule does not allow.
    pub fn first_flaw(&self) -> Option<&str> {
        let flaw_above = self.premises.iter().find_map(Judgement::first_flaw);
        flaw_above.or((!self.follows()).then_some(&self.term))
    }

    fn take(entries: &mut Vec<(String, usize, String)>) -> Judgement {
        let (rule, indent, text) = entries.pop().expect("a well-formed outline");
        let (environment, typing) = text.split_once("|- ").expect("a well-formed outline");
        let (term, ty) = typing.rsplit_once(" : ").expect("a well-formed outline");
        let environment =
            environment.split(", ").filter(|entry| !entry.is_empty()).map(assumption).collect();
        let mut premises = Vec::new();
        while entries.last().is_some_and(|next| next.1 > indent) {
            premises.push(Judgement::take(entries));
        }
        Judgement { rule, environment, term: term.into(), ty: Type::parse(ty), premises }
    }

    fn follows(&self) -> bool {
        let is = |judgement: &Judgement, ty: &str| judgement.ty == Type::parse(ty);
        let list = |element: &Judgement| Type::new("list", vec![element.ty.clone()]);
        let same_scope =
            self.premises.iter().all(|premise| premise.environment == self.environment);
        match (self.rule.as_str(), &self.premises[..]) {
            ("Const", []) => is(self, if self.term == "true" { "bool" } else if self.term == "()" { "unit" } else { "int" }),
            ("Var", []) => self.is_an_instance(),
            ("Fun", [body]) => self.added(body).is_some_and(|added| {
                matches!(added, [x] if x.quantified.is_empty() && self.ty == Type::new("->", vec![x.ty.clone(), body.ty.clone()]))
            }),
            ("App", [function, arguments @ ..]) => {
                let arrow = |result, argument: &Judgement| Type::new("->", vec![argument.ty.clone(), result]);
                same_scope && function.ty == arguments.iter().rfold(self.ty.clone(), arrow)
            }
            ("If", [condition, yes, no]) => same_scope && is(condition, "bool") && yes.ty == self.ty && no.ty == self.ty,
            ("Let" | "Let-Rec", [value, body]) => body.ty == self.ty && self.generalises(value, body),
            ("Seq", [_, last]) => same_scope && last.ty == self.ty,
            ("While", [condition, _]) => same_scope && is(condition, "bool") && is(self, "unit"),
            ("Tuple", parts) => same_scope && self.ty == Type::new("*", parts.iter().map(|part| part.ty.clone()).collect()),
            ("List", elements) => same_scope && elements.iter().all(|element| list(element) == self.ty),
            ("Constr", []) if self.term == "Exit" => is(self, "exn"),
            ("Constr" | "P-Constr", []) => self.ty.name == "list",
            ("Constr", [head, tail]) => same_scope && list(head) == self.ty && tail.ty == self.ty,
            ("Match", [scrutinee, nil, empty, cons, other]) => {
                // What is matched may be polymorphic, as if a `let` had bound it.
                let is_matched = scrutinee.ty.matches(&cons.ty, &self.not_in_scope(&scrutinee.ty), &mut Substitution::new());
                let binds = self.added(other).is_some_and(|added| {
                    matches!(added, [head, tail] if tail.ty == cons.ty && tail.ty.parts == [head.ty.clone()])
                });
                is_matched && binds && nil.ty == cons.ty && empty.ty == self.ty && other.ty == self.ty
            }
            ("Try", [body, handler]) => same_scope && body.ty == self.ty && handler.ty == self.ty,
            _ => false,
        }
    }

    fn is_an_instance(&self) -> bool {
        let local = self.environment.iter().rfind(|entry| entry.name == self.term).cloned();
        let library = LIBRARY.iter().find(|(name, _)| *name == self.term);
        let entry = local.or(library.map(|(name, ty)| assumption(&format!("{name} : 'a. {ty}"))));
        entry.is_some_and(|entry| {
            entry.ty.matches(&self.ty, &entry.quantified, &mut Substitution::new())
        })
    }

    fn generalises(&self, value: &Judgement, body: &Judgement) -> bool {
        let Some([bound]) = self.added(body) else { return false };
        let itself = [Assumption { quantified: Vec::new(), ..bound.clone() }];
        let allowed = self.not_in_scope(&value.ty);
        self.added(value) == Some(if self.rule == "Let" { &[] } else { &itself })
            && bound.ty == value.ty
            && bound.quantified.iter().all(|variable| allowed.contains(variable))
    }

    fn not_in_scope(&self, ty: &Type) -> Vec<String> {
        let is_free_in = |entry: &Assumption, variable| {
            entry.ty.variables().contains(variable) && !entry.quantified.contains(variable)
        };
        let variables = ty.variables();
        variables
            .iter()
            .filter(|variable| !self.environment.iter().any(|entry| is_free_in(entry, variable)))
            .cloned()
            .collect()
    }

    /// What the environment of `premise` has beyond this one.
    fn added<'a>(&self, premise: &'a Judgement) -> Option<&'a [Assumption]> {
        premise.environment.strip_prefix(&self.environment[..])
    }
}

fn assumption(text: &str) -> Assumption {
    let (name, scheme) = text.split_once(" : ").expect("a well-formed outline");
    let (quantified, ty) = scheme.split_once(". ").unwrap_or(("", scheme));
    Assumption {
        name: name.into(),
        quantified: quantified.split_whitespace().map(String::from).collect(),
        ty: Type::parse(ty),
    }
}
