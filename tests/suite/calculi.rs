//! Properties of the teaching type systems, on seeded random terms and types.

use fastrand::Rng;

use crate::run::{Folder, QUIET, answers, each_answer};

#[test]
fn an_accepted_term_never_gets_stuck() {
    for system in ["simple", "subtyping", "equational", "constrained"] {
        let mut generator = Generator::new(system);
        let terms: Vec<String> = (0..400).map(|_| generator.program()).collect();
        let answers = each_answer(&format!("#calculus {system};;"), &terms);
        let mut accepted = 0;
        for (term, answer) in terms.iter().zip(&answers) {
            let is_result = answer.starts_with("- :") || answer.starts_with("Exception:");
            assert!(is_result || answer.contains("Error: Rule"), "{system}: {term}\n{answer}");
            if let Some(value) = answer.strip_prefix("- : Int = ") {
                assert!(value.trim().parse::<i64>().is_ok(), "{system}: {term}\n{answer}");
            }
            accepted += usize::from(is_result);
        }
        assert!((100..380).contains(&accepted), "{system} accepts {accepted} of 400");
    }
}

#[test]
fn subtyping_is_reflexive_and_transitive() {
    let mut generator = Generator::new("subtyping");
    let mut types = Vec::new();
    for _ in 0..6 {
        let mut ty = generator.ty(3);
        for _ in 0..6 {
            types.push(ty.text());
            ty = generator.related(&ty, true);
        }
    }
    let claim = |lower| types.iter().map(move |upper| format!("#subtype {lower} <: {upper}"));
    let claims: Vec<String> = types.iter().flat_map(claim).collect();
    let answers = each_answer("#assume Cat <: Pet;; #assume Pet <: Animal;;", &claims);
    let holds = |lower: usize, upper: usize| answers[lower * types.len() + upper].contains("(S-");
    let mut chains = 0;
    for middle in 0..types.len() {
        assert!(holds(middle, middle), "{}", types[middle]);
        for lower in (0..types.len()).filter(|&lower| holds(lower, middle)) {
            for upper in (0..types.len()).filter(|&upper| holds(middle, upper)) {
                assert!(holds(lower, upper), "{:?}", [lower, middle, upper].map(|at| &types[at]));
                chains += usize::from(!holds(middle, lower) && !holds(upper, middle));
            }
        }
    }
    assert!(chains > 20, "only {chains} strict chains");
}

/// `constrained` has more types than `equational`, so it must accept all that that does.
#[test]
fn equational_agrees_with_ocaml() {
    let mut rng = Rng::with_seed(6);
    let comparison = |_| format!("#compare fun v0 v1 -> {}", shared_term(&mut rng, 2, 4));
    let phrases: Vec<String> = (0..240).map(comparison).collect();
    let mut accepted = 0;
    for (phrase, answer) in phrases.iter().zip(each_answer("", &phrases)) {
        let verdict = |system: &str| {
            let line = answer.lines().find_map(|line| line.strip_prefix(system)).unwrap();
            (!line.contains("rejected")).then(|| line.trim().to_lowercase())
        };
        assert_eq!(verdict("equational"), verdict("ocaml"), "{phrase}\n{answer}");
        assert!(verdict("equational").is_none() || verdict("constrained").is_some(), "{phrase}");
        accepted += usize::from(verdict("ocaml").is_some());
    }
    assert!((30..200).contains(&accepted), "{accepted} of 240 accepted");
}

#[test]
fn the_flag_and_use_read_the_calculus() {
    let file = "Let one = 1\nLet next = Function x → x + one;;\n(* then *) next 2";
    let folder = Folder::with(&[("terms.d", file)]);
    let arguments = [&QUIET[..], &["-calculus", "equational"]].concat();
    let output = folder.run(&arguments, "#use \"terms.d\";;\n").output;
    assert_eq!(output.trim_end(), "val one : Int = 1\nval next : Int -> Int = <fun>\n- : Int = 3");
}

#[test]
fn deep_terms_go_through_every_pass() {
    let term = format!("{}1{}", "(if true then 0 else 1 + ".repeat(2000), ")".repeat(2000));
    for system in ["simple", "subtyping", "equational", "constrained"] {
        let answer =
            answers(format!("#calculus {system};;\n#explain {term};;\n#derive {term};;\n{term};;"));
        assert!(
            answer.contains(" more rows ...") && answer.contains(" more steps ..."),
            "{system}"
        );
        assert!(answer.ends_with("- : Int = 0\n"), "{system}");
    }
}

#[test]
fn a_doubling_type_is_shown_with_its_sharing() {
    let term =
        format!("let a = 1 in {} fun u:Unit -> a;;", "let a = {l = a; r = a} in ".repeat(80));
    let answer = answers(format!("#calculus subtyping;;\n{term}"));
    assert!(answer.contains("as 'T70)") && answer.len() < 5000, "{answer}");
}

/// A term that OCaml and `equational` type by the same rules: no comparison, and `let` of a value.
fn shared_term(rng: &mut Rng, bound: usize, depth: usize) -> String {
    let form = if depth == 0 { rng.usize(0..6) } else { rng.usize(3..18) };
    let variable = rng.usize(0..bound);
    let mut part = |bound| shared_term(rng, bound, depth - 1);
    let next = bound + 1;
    match form {
        0 => "1".into(),
        1 => "true".into(),
        2..=5 => format!("v{variable}"),
        6..=8 => format!("(fun v{bound} -> {})", part(next)),
        9..=10 => format!("(v{variable} {})", part(bound)),
        11 => format!("({} {})", part(bound), part(bound)),
        12 => format!("(v{variable} + {})", part(bound)),
        13 => format!("(if eq0 1 then {} else {})", part(bound), part(bound)),
        14 => format!("({}; {})", part(bound), part(bound)),
        15 => format!("(let rec v{bound} v{next} = {} in {})", part(next + 1), part(next)),
        _ => format!("(let v{bound} v{bound} = {} in {})", part(next), part(next)),
    }
}

#[derive(Clone, PartialEq)]
enum Type {
    Base(&'static str),
    Arrow(Box<Type>, Box<Type>),
    Record(Vec<(char, Type)>),
    Ref(Box<Type>),
}

const INT: Type = Type::Base("Int");
const BOOL: Type = Type::Base("Bool");
const CHAIN: [&str; 3] = ["Cat", "Pet", "Animal"];

impl Type {
    fn text(&self) -> String {
        match self {
            Type::Base(name) => name.to_string(),
            Type::Arrow(argument, result) => format!("({} -> {})", argument.text(), result.text()),
            Type::Record(fields) => {
                let fields =
                    fields.iter().map(|(label, field)| format!("{label}:{}", field.text()));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            Type::Ref(contents) => format!("({} Ref)", contents.text()),
        }
    }
}

/// Aims each term at a type, and now and then misses on purpose.
struct Generator {
    rng: Rng,
    is_annotated: bool,
    has_records: bool,
    has_subtyping: bool,
    /// Named base types have no values, so programs go without.
    has_names: bool,
    scope: Vec<Type>,
}

impl Generator {
    fn new(system: &str) -> Generator {
        Generator {
            rng: Rng::with_seed(6),
            is_annotated: matches!(system, "simple" | "subtyping"),
            has_records: system != "equational",
            has_subtyping: matches!(system, "subtyping" | "constrained"),
            has_names: true,
            scope: Vec::new(),
        }
    }

    fn program(&mut self) -> String {
        self.has_names = false;
        format!("1 + {}", self.term(&INT, 4))
    }

    fn ty(&mut self, depth: usize) -> Type {
        match self.rng.usize(if self.has_names && depth > 1 { 3..8 } else { 0..8 }) {
            3 | 4 if depth > 0 => Type::Arrow(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            5 | 6 if depth > 0 && self.has_records => {
                let labels = self.rng.choose_multiple('a'..='d', 2);
                Type::Record(labels.into_iter().map(|label| (label, self.ty(depth - 1))).collect())
            }
            7 if depth > 0 && self.is_annotated => Type::Ref(self.ty(depth - 1).into()),
            0 | 1 | 3 if self.has_names => Type::Base(CHAIN[self.rng.usize(0..3)]),
            2 | 4 => BOOL,
            _ => INT,
        }
    }

    /// Mostly a supertype if `up`, or else a subtype. Under a `Ref` it is often neither.
    fn related(&mut self, ty: &Type, up: bool) -> Type {
        match ty {
            Type::Base(name) => match CHAIN.iter().position(|link| link == name) {
                Some(at) if self.rng.bool() => {
                    Type::Base(CHAIN[if up { 2.min(at + 1) } else { at.max(1) - 1 }])
                }
                _ if up && self.has_names && self.rng.usize(0..6) == 0 => Type::Base("Top"),
                _ => ty.clone(),
            },
            Type::Arrow(argument, result) => {
                Type::Arrow(self.related(argument, !up).into(), self.related(result, up).into())
            }
            Type::Ref(contents) => Type::Ref(self.related(contents, up).into()),
            Type::Record(fields) => {
                let mut fields: Vec<_> =
                    fields.iter().map(|(label, field)| (*label, self.related(field, up))).collect();
                self.rng.shuffle(&mut fields);
                let extra = self.rng.char('a'..='f');
                match up {
                    true => fields.retain(|(label, _)| *label != extra),
                    false if fields.iter().all(|(label, _)| *label != extra) => {
                        fields.push((extra, BOOL))
                    }
                    false => {}
                }
                Type::Record(fields)
            }
        }
    }

    fn term(&mut self, wanted: &Type, depth: usize) -> String {
        let ty = &match self.rng.usize(0..60) {
            0 => self.ty(1),
            1..=20 if self.has_subtyping => self.related(wanted, false),
            _ => wanted.clone(),
        };
        let (other, less) = (self.ty(2), depth.saturating_sub(1));
        let variable = self.scope.iter().rposition(|bound| bound == ty);
        match (self.rng.usize(0..14), variable) {
            (0..=7, Some(index)) => format!("v{index}"),
            _ if depth == 0 => self.introduction(ty, 0),
            (0 | 1, _) => {
                let function = Type::Arrow(other.clone().into(), ty.clone().into());
                format!("({} {})", self.term(&function, less), self.term(&other, less))
            }
            (2, _) => {
                format!(
                    "(if {} then {} else {})",
                    self.term(&BOOL, less),
                    self.term(ty, less),
                    self.term(ty, less)
                )
            }
            (3 | 8, _) => {
                format!(
                    "(let v{} = {} in {})",
                    self.scope.len(),
                    self.term(&other, less),
                    self.under(&other, ty, less)
                )
            }
            (4, _) if self.has_records => {
                format!("{}.b", self.term(&Type::Record(vec![('b', ty.clone())]), less))
            }
            (5, _) if self.is_annotated => {
                format!("(!({}))", self.term(&Type::Ref(ty.clone().into()), less))
            }
            (6, _) if self.is_annotated => {
                let cell = self.term(&Type::Ref(other.clone().into()), less);
                format!("({cell} := {}; {})", self.term(&other, less), self.term(ty, less))
            }
            (7, _) if self.is_annotated => format!("(raise (#E {}))", self.term(&other, less)),
            (9, _) if self.is_annotated => {
                let (body, parameter) = (self.term(ty, less), self.scope.len());
                format!(
                    "(try {body} with #E@{} v{parameter} -> {})",
                    other.text(),
                    self.under(&other, ty, less)
                )
            }
            (10, _) => {
                let head =
                    if self.is_annotated { format!("(n:Int) : {}", ty.text()) } else { "n".into() };
                format!(
                    "(let rec f {head} = if n < 1 then {} else f (n - 1) in f 3)",
                    self.term(ty, less)
                )
            }
            _ => self.introduction(ty, less),
        }
    }

    fn introduction(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Base("Int") if depth > 0 => {
                format!("({} + {})", self.term(&INT, depth), self.term(&INT, depth))
            }
            Type::Base("Int") => self.rng.usize(0..3).to_string(),
            Type::Base(_) if depth > 0 => {
                format!("(not {} || eq0 {})", self.term(&BOOL, depth), self.term(&INT, depth))
            }
            Type::Base(_) => self.rng.bool().to_string(),
            Type::Arrow(argument, result) => {
                let annotation =
                    if self.is_annotated { format!(":{}", argument.text()) } else { String::new() };
                format!(
                    "(fun v{}{annotation} -> {})",
                    self.scope.len(),
                    self.under(argument, result, depth)
                )
            }
            Type::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(label, field)| format!("{label} = {}", self.term(field, depth)));
                format!("{{{}}}", fields.collect::<Vec<_>>().join("; "))
            }
            Type::Ref(contents) => {
                format!("(ref ({} : {}))", self.term(contents, depth), contents.text())
            }
        }
    }

    /// A term in which the next variable has the type `bound`.
    fn under(&mut self, bound: &Type, ty: &Type, depth: usize) -> String {
        self.scope.push(bound.clone());
        let term = self.term(ty, depth);
        self.scope.pop();
        term
    }
}
