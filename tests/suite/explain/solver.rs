//! Printed types, read back and solved the slow way, with nothing from mutop itself.

use std::collections::HashMap;

/// A variable is a name that starts with a quote. `->` and `*` are names like any other.
#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub name: String,
    pub parts: Vec<Type>,
}

pub type Substitution = HashMap<String, Type>;

impl Type {
    pub fn new(name: &str, parts: Vec<Type>) -> Type {
        Type { name: name.into(), parts }
    }

    pub fn parse(text: &str) -> Type {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut words: Vec<&str> = spaced.split_whitespace().rev().collect();
        let ty = arrow(&mut words);
        assert!(words.is_empty(), "{text}");
        ty
    }

    pub fn is_variable(&self) -> bool {
        self.name.starts_with('\'')
    }

    pub fn variables(&self) -> Vec<String> {
        let own = self.is_variable().then(|| self.name.clone());
        own.into_iter().chain(self.parts.iter().flat_map(Type::variables)).collect()
    }

    pub fn under(&self, substitution: &Substitution) -> Type {
        let rebuilt = || {
            Type::new(&self.name, self.parts.iter().map(|part| part.under(substitution)).collect())
        };
        substitution.get(&self.name).cloned().unwrap_or_else(rebuilt)
    }

    /// With its variables numbered from the left.
    pub fn normal(&self) -> Type {
        let mut numbers = Substitution::new();
        for variable in self.variables() {
            let number = Type::new(&format!("'{}", numbers.len()), Vec::new());
            numbers.entry(variable).or_insert(number);
        }
        self.under(&numbers)
    }

    /// Whether replacing the `quantified` variables of `self` can give `instance`.
    pub fn matches(
        &self,
        instance: &Type,
        quantified: &[String],
        chosen: &mut Substitution,
    ) -> bool {
        if quantified.contains(&self.name) {
            return chosen.entry(self.name.clone()).or_insert_with(|| instance.clone()) == instance;
        }
        let mut pairs = self.parts.iter().zip(&instance.parts);
        (&self.name, self.parts.len()) == (&instance.name, instance.parts.len())
            && pairs.all(|(part, other)| part.matches(other, quantified, chosen))
    }
}

/// The most general unifier of equations written `s = t`.
pub fn solve<'a>(equations: impl IntoIterator<Item = &'a str>) -> Option<Substitution> {
    let sides = equations
        .into_iter()
        .map(|equation| equation.split_once(" = ").expect("a well-formed equation"));
    let mut waiting: Vec<_> =
        sides.map(|(left, right)| (Type::parse(left), Type::parse(right))).collect();
    let mut solution = Substitution::new();
    while let Some((left, right)) = waiting.pop() {
        let (left, right) = (left.under(&solution), right.under(&solution));
        let (left, right) = if left.is_variable() { (left, right) } else { (right, left) };
        if left == right {
            continue;
        } else if left.is_variable() && !right.variables().contains(&left.name) {
            let binding = Substitution::from([(left.name, right)]);
            solution.values_mut().for_each(|known| *known = known.under(&binding));
            solution.extend(binding);
        } else if left.name == right.name && left.parts.len() == right.parts.len() {
            waiting.extend(left.parts.into_iter().zip(right.parts));
        } else {
            return None;
        }
    }
    Some(solution)
}

fn arrow(words: &mut Vec<&str>) -> Type {
    let mut factors = vec![application(words)];
    while words.pop_if(|word| *word == "*").is_some() {
        factors.push(application(words));
    }
    let left = if factors.len() == 1 { factors.remove(0) } else { Type::new("*", factors) };
    match words.pop_if(|word| *word == "->") {
        Some(_) => Type::new("->", vec![left, arrow(words)]),
        None => left,
    }
}

fn application(words: &mut Vec<&str>) -> Type {
    let mut ty = match words.pop().expect("a well-formed equation") {
        "(" => (arrow(words), words.pop()).0,
        name => Type::new(name, Vec::new()),
    };
    while let Some(name) = words.pop_if(|word| word.starts_with(char::is_alphabetic)) {
        ty = Type::new(name, vec![ty]);
    }
    ty
}
