//! The types of the checking systems, written and read with nothing from mutop itself.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// A base type, or a variable.
    Name(String),
    Arrow(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Record(Vec<(char, Type)>),
    /// `Ref` or `list`.
    Applied(&'static str, Box<Type>),
    Forall(String, Box<Type>),
}

/// `system_f` spells the base types without a capital, and reads them either way.
pub fn name(name: &str) -> Type {
    Type::Name(match name {
        "int" => "Int".into(),
        "bool" => "Bool".into(),
        _ => name.into(),
    })
}

pub fn arrow(argument: &Type, result: &Type) -> Type {
    Type::Arrow(argument.clone().into(), result.clone().into())
}

pub fn pair(first: &Type, second: &Type) -> Type {
    Type::Pair(first.clone().into(), second.clone().into())
}

pub fn cell(contents: &Type) -> Type {
    Type::Applied("Ref", contents.clone().into())
}

pub fn list(element: &Type) -> Type {
    Type::Applied("list", element.clone().into())
}

pub fn forall(variable: &str, body: &Type) -> Type {
    Type::Forall(variable.into(), body.clone().into())
}

impl Type {
    pub fn parse(text: &str) -> Type {
        let signs = ["(", ")", "{", "}", ";", "."];
        let spaced =
            signs.iter().fold(text.to_string(), |it, sign| it.replace(sign, &format!(" {sign} ")));
        let mut words: Vec<&str> = spaced.split_whitespace().rev().collect();
        let ty = whole(&mut words);
        assert!(words.is_empty(), "{text}");
        ty
    }

    /// With `new` for each `old` in it. Bound variables are renamed where they would capture.
    pub fn replace(&self, old: &Type, new: &Type) -> Type {
        match self {
            _ if self == old => new.clone(),
            Type::Forall(bound, body) if old.mentions(bound) || new.mentions(bound) => {
                let fresh = format!("{bound}'");
                forall(&fresh, &body.replace(&name(bound), &name(&fresh))).replace(old, new)
            }
            _ => self.map(|part| part.replace(old, new)),
        }
    }

    pub fn mentions(&self, variable: &str) -> bool {
        match self {
            Type::Name(name) => name == variable,
            Type::Arrow(one, other) | Type::Pair(one, other) => {
                one.mentions(variable) || other.mentions(variable)
            }
            Type::Record(fields) => fields.iter().any(|(_, field)| field.mentions(variable)),
            Type::Applied(_, part) => part.mentions(variable),
            Type::Forall(bound, body) => bound != variable && body.mentions(variable),
        }
    }

    /// Whether the two differ only in the names of their bound variables.
    pub fn is_alike(&self, other: &Type) -> bool {
        self.numbered(0) == other.numbered(0)
    }

    fn numbered(&self, depth: usize) -> Type {
        let Type::Forall(bound, body) = self else { return self.map(|part| part.numbered(depth)) };
        let number = depth.to_string();
        forall(&number, &body.replace(&name(bound), &name(&number)).numbered(depth + 1))
    }

    fn map(&self, change: impl Fn(&Type) -> Type) -> Type {
        match self {
            Type::Name(_) => self.clone(),
            Type::Arrow(argument, result) => arrow(&change(argument), &change(result)),
            Type::Pair(first, second) => pair(&change(first), &change(second)),
            Type::Record(fields) => {
                Type::Record(fields.iter().map(|(label, field)| (*label, change(field))).collect())
            }
            Type::Applied(constructor, part) => Type::Applied(constructor, change(part).into()),
            Type::Forall(bound, body) => forall(bound, &change(body)),
        }
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Name(name) => write!(out, "{name}"),
            Type::Arrow(argument, result) => write!(out, "({argument} -> {result})"),
            Type::Pair(first, second) => write!(out, "({first} * {second})"),
            Type::Record(fields) => {
                let fields = fields.iter().map(|(label, field)| format!("{label}:{field}"));
                write!(out, "{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            Type::Applied(constructor, part) => write!(out, "({part} {constructor})"),
            Type::Forall(bound, body) => write!(out, "(forall {bound}. {body})"),
        }
    }
}

fn whole(words: &mut Vec<&str>) -> Type {
    if skip(words, "forall") {
        let bound: Vec<&str> = std::iter::from_fn(|| words.pop().filter(|it| *it != ".")).collect();
        return bound.iter().rfold(whole(words), |body, variable| forall(variable, &body));
    }
    let mut left = applied(words);
    if skip(words, "*") {
        left = pair(&left, &applied(words));
    }
    if skip(words, "->") { arrow(&left, &whole(words)) } else { left }
}

fn applied(words: &mut Vec<&str>) -> Type {
    let mut ty = match words.pop().expect("a type") {
        "(" => (whole(words), words.pop()).0,
        "{" => {
            let mut fields = Vec::new();
            while !skip(words, "}") {
                let label = words.pop().and_then(|it| it.parse().ok()).expect("a label");
                assert!(skip(words, ":"));
                fields.push((label, whole(words)));
                skip(words, ";");
            }
            Type::Record(fields)
        }
        word => name(word),
    };
    while let Some(constructor) = ["Ref", "list"].into_iter().find(|it| skip(words, it)) {
        ty = Type::Applied(constructor, ty.into());
    }
    ty
}

fn skip(words: &mut Vec<&str>, word: &str) -> bool {
    words.pop_if(|next| *next == word).is_some()
}
