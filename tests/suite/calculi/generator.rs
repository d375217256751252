//! Random terms of the calculi. Each is aimed at a type, and now and then misses on purpose.

use fastrand::Rng;

use super::types::{Type, arrow, cell, forall, list, name, pair};

const CHAIN: [&str; 3] = ["Cat", "Pet", "Animal"];
/// In the order that a term binds them. A type binds any, so substitution must avoid capture.
const TYPE_VARIABLES: [&str; 12] = ["a", "b", "c", "d", "e", "g", "h", "i", "j", "k", "l", "m"];

pub struct Term {
    pub form: Form,
    pub parts: Vec<Term>,
}

pub enum Form {
    Int(usize),
    Bool(bool),
    Variable(String),
    /// On integers or booleans.
    Operator(&'static str),
    If,
    /// The type is written only in a system that checks.
    Function(String, Option<Type>),
    Application,
    Let(String),
    /// It defines `f`, and its type is that of its annotations.
    LetRec,
    Sequence,
    Ascription(Type),
    Record(Vec<char>),
    Projection(char),
    Ref,
    Get,
    Set,
    Exception,
    Raise,
    Try(String, Type),
    Pair,
    Nil,
    Singleton,
    Cons,
    /// On a list, with a name for its head.
    Match(String),
    /// Of a pair, with a name for its second part.
    Unpack(String),
    TypeFunction(&'static str),
    TypeApplication(Type),
}

impl Form {
    fn of(self, parts: impl Into<Vec<Term>>) -> Term {
        Term { form: self, parts: parts.into() }
    }
}

impl Term {
    pub fn text(&self) -> String {
        let parts: Vec<String> = self.parts.iter().map(Term::text).collect();
        let [a, b, c] = [0, 1, 2].map(|index| parts.get(index).map_or("", String::as_str));
        match &self.form {
            Form::Int(number) => number.to_string(),
            Form::Bool(truth) => truth.to_string(),
            Form::Variable(name) => name.clone(),
            Form::Operator(word) if parts.len() == 1 => format!("({word} {a})"),
            Form::Operator(sign) => format!("({a} {sign} {b})"),
            Form::If => format!("(if {a} then {b} else {c})"),
            Form::Function(name, None) => format!("(fun {name} -> {a})"),
            Form::Function(name, Some(ty)) => format!("(fun ({name} : {ty}) -> {a})"),
            // In `system_f`, a list straight after a function would be a type.
            Form::Application => format!("({a} ({b}))"),
            Form::Let(name) => format!("(let {name} = {a} in {b})"),
            Form::LetRec => format!("(let rec f = {a} in {b})"),
            Form::Sequence => format!("({a}; {b})"),
            Form::Ascription(ty) => format!("({a} : {ty})"),
            Form::Record(labels) => {
                let fields = labels.iter().zip(&parts).map(|(label, it)| format!("{label} = {it}"));
                format!("{{{}}}", fields.collect::<Vec<_>>().join("; "))
            }
            Form::Projection(label) => format!("{a}.{label}"),
            Form::Ref => format!("(ref {a})"),
            Form::Get => format!("(!({a}))"),
            Form::Set => format!("({a} := {b})"),
            Form::Exception => format!("(#E {a})"),
            Form::Raise => format!("(raise {a})"),
            Form::Try(name, ty) => format!("(try {a} with #E@{ty} {name} -> {b})"),
            Form::Pair => format!("({a}, {b})"),
            Form::Nil => "[]".into(),
            Form::Singleton => format!("[{a}]"),
            Form::Cons => format!("({a} :: {b})"),
            Form::Match(name) => format!("(match {a} with [] -> {b} | {name} :: _ -> {c})"),
            Form::Unpack(name) => format!("(let (_, {name}) = {a} in {b})"),
            Form::TypeFunction(variable) => format!("(fun [{variable}] -> {a})"),
            Form::TypeApplication(ty) => format!("({a} [{ty}])"),
        }
    }
}

pub struct Generator {
    rng: Rng,
    is_annotated: bool,
    has_records: bool,
    has_effects: bool,
    has_subtyping: bool,
    has_quantifiers: bool,
    /// Named base types have no values, so terms go without.
    has_names: bool,
    /// The types of `v0`, `v1`, and so on.
    scope: Vec<Type>,
    /// How many of the type variables are in scope.
    variables: usize,
}

impl Generator {
    pub fn new(system: &str) -> Generator {
        Generator {
            rng: Rng::with_seed(6),
            is_annotated: !matches!(system, "equational" | "constrained"),
            has_records: !matches!(system, "equational" | "system_f"),
            has_effects: matches!(system, "simple" | "subtyping" | "td" | "std"),
            has_subtyping: matches!(system, "subtyping" | "std" | "constrained"),
            has_quantifiers: system == "system_f",
            has_names: true,
            scope: Vec::new(),
            variables: 0,
        }
    }

    pub fn program(&mut self) -> Term {
        self.has_names = false;
        Form::Operator("+").of([Form::Int(1).of([]), self.term(&name("Int"), 4)])
    }

    /// One whose derivation is mostly shown whole.
    pub fn small_term(&mut self) -> Term {
        self.has_names = false;
        let (ty, depth) = (self.ty(1), self.rng.usize(2..4));
        self.term(&ty, depth)
    }

    pub fn ty(&mut self, depth: usize) -> Type {
        let less = depth.saturating_sub(1);
        match self.rng.usize(if self.has_names && depth > 1 { 3..8 } else { 0..8 }) {
            3 | 4 if depth > 0 => arrow(&self.ty(less), &self.ty(less)),
            5 | 6 if depth > 0 && self.has_records => {
                let labels = self.rng.choose_multiple('a'..='d', 2);
                Type::Record(labels.into_iter().map(|label| (label, self.ty(less))).collect())
            }
            7 if depth > 0 && self.has_effects => cell(&self.ty(less)),
            5 if depth > 0 && self.has_quantifiers => pair(&self.ty(less), &self.ty(less)),
            6 if depth > 0 && self.has_quantifiers => list(&self.ty(less)),
            7 if depth > 0 && self.has_quantifiers => {
                let (result, hidden) = (self.ty(less), self.ty(0));
                self.abstracted(&result, &hidden)
            }
            0 | 1 | 3 if self.has_names => name(CHAIN[self.rng.usize(0..3)]),
            0..=2 if self.variables > 0 => name(TYPE_VARIABLES[self.rng.usize(..self.variables)]),
            2 | 4 => name("Bool"),
            _ => name("Int"),
        }
    }

    /// Mostly a supertype if `up`, or else a subtype. Under a `Ref` it is often neither.
    pub fn related(&mut self, ty: &Type, up: bool) -> Type {
        match ty {
            Type::Name(base) => match CHAIN.iter().position(|link| link == base) {
                Some(at) if self.rng.bool() => {
                    name(CHAIN[if up { 2.min(at + 1) } else { at.max(1) - 1 }])
                }
                _ if up && self.has_names && self.rng.usize(0..6) == 0 => name("Top"),
                _ => ty.clone(),
            },
            Type::Arrow(argument, result) => {
                arrow(&self.related(argument, !up), &self.related(result, up))
            }
            Type::Applied(_, contents) => cell(&self.related(contents, up)),
            Type::Record(fields) => {
                let mut fields: Vec<_> =
                    fields.iter().map(|(label, field)| (*label, self.related(field, up))).collect();
                self.rng.shuffle(&mut fields);
                let extra = self.rng.char('a'..='f');
                match up {
                    true => fields.retain(|(label, _)| *label != extra),
                    false if fields.iter().all(|(label, _)| *label != extra) => {
                        fields.push((extra, name("Bool")))
                    }
                    false => {}
                }
                Type::Record(fields)
            }
            Type::Pair(..) | Type::Forall(..) => unreachable!("`system_f` has no subtyping"),
        }
    }

    /// `forall a. a -> result`, with `a` for each `hidden`. The argument gives `a` a value.
    fn abstracted(&mut self, result: &Type, hidden: &Type) -> Type {
        let unused =
            TYPE_VARIABLES.iter().skip(self.rng.usize(..2)).find(|it| !result.mentions(it));
        let bound = name(unused.expect("a spare variable"));
        forall(&bound.to_string(), &arrow(&bound, &result.replace(hidden, &bound)))
    }

    fn term(&mut self, wanted: &Type, depth: usize) -> Term {
        let ty = &match self.rng.usize(0..60) {
            0 => self.ty(1),
            1..=20 if self.has_subtyping => self.related(wanted, false),
            _ => wanted.clone(),
        };
        let (other, less, next) = (self.ty(2), depth.saturating_sub(1), self.next_name());
        let variable = self.scope.iter().rposition(|bound| bound == ty);
        match (self.rng.usize(0..14), variable) {
            (0..=7, Some(index)) => Form::Variable(format!("v{index}")).of([]),
            _ if depth == 0 => self.introduction(ty, 0),
            (0 | 1, _) => {
                Form::Application.of([self.term(&arrow(&other, ty), less), self.term(&other, less)])
            }
            (2, _) => Form::If.of([&name("Bool"), ty, ty].map(|it| self.term(it, less))),
            (3 | 8, _) => {
                Form::Let(next).of([self.term(&other, less), self.under(&other, ty, less)])
            }
            (4, _) if self.has_records => {
                Form::Projection('b').of([self.term(&Type::Record(vec![('b', ty.clone())]), less)])
            }
            (5, _) if self.has_effects => Form::Get.of([self.term(&cell(ty), less)]),
            (6, _) if self.has_effects => {
                let set = Form::Set.of([self.term(&cell(&other), less), self.term(&other, less)]);
                Form::Sequence.of([set, self.term(ty, less)])
            }
            (7, _) if self.has_effects => {
                Form::Raise.of([Form::Exception.of([self.term(&other, less)])])
            }
            (9, _) if self.has_effects => {
                let parts = [self.term(ty, less), self.under(&other, ty, less)];
                Form::Try(next, other).of(parts)
            }
            (4..=6, _) if self.has_quantifiers => {
                let (hidden, other) = (self.ty(0), self.ty(0));
                let hidden = if ty.mentions(&hidden.to_string()) { hidden } else { other };
                let general = self.abstracted(ty, &hidden);
                let function =
                    Form::TypeApplication(hidden.clone()).of([self.term(&general, less)]);
                Form::Application.of([function, self.term(&hidden, less)])
            }
            (7, _) if self.has_quantifiers => {
                let subject = self.term(&list(&other), less);
                Form::Match(next).of([subject, self.term(ty, less), self.under(&other, ty, less)])
            }
            (9, _) if self.has_quantifiers => {
                let value = self.term(&pair(&name("Int"), &other), less);
                Form::Unpack(next).of([value, self.under(&other, ty, less)])
            }
            (10, _) => self.countdown(ty, less),
            _ => self.introduction(ty, less),
        }
    }

    /// `let rec f = fun n -> if n < 1 then … else f (n - 1) in f 3`
    fn countdown(&mut self, ty: &Type, depth: usize) -> Term {
        let variable = |name: &str| Form::Variable(name.into()).of([]);
        let with_one = |sign| Form::Operator(sign).of([variable("n"), Form::Int(1).of([])]);
        let call = |argument| Form::Application.of([variable("f"), argument]);
        let mut body = Form::If.of([with_one("<"), self.term(ty, depth), call(with_one("-"))]);
        if self.is_annotated {
            body = Form::Ascription(ty.clone()).of([body]);
        }
        let function = Form::Function("n".into(), self.is_annotated.then(|| name("Int")));
        Form::LetRec.of([function.of([body]), call(Form::Int(3).of([]))])
    }

    fn introduction(&mut self, ty: &Type, depth: usize) -> Term {
        let int = &name("Int");
        match ty {
            _ if ty == int && depth > 0 => {
                Form::Operator("+").of([int, int].map(|it| self.term(it, depth)))
            }
            _ if ty == int => Form::Int(self.rng.usize(0..3)).of([]),
            Type::Name(base) if base != "Bool" => {
                let index = self.scope.iter().rposition(|bound| bound == ty);
                index.map_or(Form::Int(0), |index| Form::Variable(format!("v{index}"))).of([])
            }
            Type::Name(_) if depth > 0 && self.rng.bool() => {
                Form::Operator("=").of([int, int].map(|it| self.term(it, depth - 1)))
            }
            Type::Name(_) if depth > 0 => {
                let negated = Form::Operator("not").of([self.term(ty, depth)]);
                Form::Operator("||")
                    .of([negated, Form::Operator("eq0").of([self.term(int, depth)])])
            }
            Type::Name(_) => Form::Bool(self.rng.bool()).of([]),
            Type::Arrow(argument, result) => {
                let written = self.is_annotated.then(|| (**argument).clone());
                Form::Function(self.next_name(), written).of([self.under(argument, result, depth)])
            }
            Type::Record(fields) => {
                let parts: Vec<Term> = fields.iter().map(|(_, it)| self.term(it, depth)).collect();
                Form::Record(fields.iter().map(|(label, _)| *label).collect()).of(parts)
            }
            Type::Applied("Ref", contents) => Form::Ref
                .of([Form::Ascription((**contents).clone()).of([self.term(contents, depth)])]),
            Type::Applied(_, element) => match self.rng.usize(0..3) {
                0 => Form::Singleton.of([self.term(element, depth)]),
                1 if depth > 0 => {
                    Form::Cons.of([self.term(element, depth), self.term(ty, depth - 1)])
                }
                _ => Form::TypeApplication((**element).clone()).of([Form::Nil.of([])]),
            },
            Type::Pair(first, second) => {
                Form::Pair.of([first, second].map(|it| self.term(it, depth)))
            }
            Type::Forall(bound, body) => {
                let variable = TYPE_VARIABLES[self.variables];
                self.variables += 1;
                let body = self.introduction(&body.replace(&name(bound), &name(variable)), depth);
                self.variables -= 1;
                Form::TypeFunction(variable).of([body])
            }
        }
    }

    fn next_name(&self) -> String {
        format!("v{}", self.scope.len())
    }

    /// A term in which the next variable has the type `bound`.
    fn under(&mut self, bound: &Type, ty: &Type, depth: usize) -> Term {
        self.scope.push(bound.clone());
        let term = self.term(ty, depth);
        self.scope.pop();
        term
    }
}
