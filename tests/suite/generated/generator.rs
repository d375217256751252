//! Random phrases, made by filling the holes of the templates in `rules.txt`.

use std::collections::HashMap;

use fastrand::Rng;

pub const PRELUDE: &str = include_str!("prelude.ml");
const RULES: &str = include_str!("rules.txt");

const SIMPLE: [&str; 13] = [
    "int", "int", "int", "bool", "float", "string", "char", "int64", "unit", "shape", "tags",
    "point", "exn",
];
/// Those that can be compared come first.
const COMPOUND: [&str; 10] =
    ["list", "option", "pair", "tree", "bare", "array", "ref", "cell", "lazy", "fun"];
const COMPARABLE: usize = 5;
const DEPTH: usize = 4;

#[derive(Clone, Debug, PartialEq)]
struct Type(&'static str, Vec<Type>);

struct Rule {
    sort: &'static str,
    ty: Type,
    template: &'static str,
}

/// What the capital letters of one use of a rule stand for.
type Letters = HashMap<&'static str, Type>;

pub struct Generator {
    random: Rng,
    rules: Vec<Rule>,
    scope: Vec<(&'static str, Type)>,
    /// How many holes to fill before one gets the wrong type.
    mistake: Option<usize>,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let rule = |line: &'static str| {
            let (head, template) = line.split_once(" => ").filter(|_| !line.starts_with(';'))?;
            let mut words = head.split(' ');
            Some(Rule { sort: words.next()?, ty: Type::read(&mut words), template })
        };
        let rules = RULES.lines().filter_map(rule).collect();
        Generator { random: Rng::with_seed(seed), rules, scope: Vec::new(), mistake: None }
    }

    pub fn well_typed(&mut self) -> String {
        phrase(&self.tokens())
    }

    /// A phrase with one part of another type, which is usually an error.
    pub fn ill_typed(&mut self) -> String {
        self.mistake = Some(self.random.usize(1..12));
        self.well_typed()
    }

    /// A phrase with one token dropped, doubled, moved or replaced.
    pub fn mangled(&mut self) -> String {
        let (tokens, others) = (self.tokens(), self.tokens());
        let mut tokens: Vec<&str> = tokens.split(' ').collect();
        let [one, other] = [(); 2].map(|()| self.random.usize(..tokens.len()));
        match self.random.u8(..4) {
            0 => drop(tokens.remove(one)),
            1 => tokens.insert(one, tokens[other]),
            2 => tokens.swap(one, other),
            _ => tokens[one] = self.pick(&others.split(' ').collect::<Vec<_>>()),
        }
        phrase(&tokens.join(" "))
    }

    /// A phrase with a few bytes overwritten, and perhaps cut short.
    pub fn corrupted(&mut self) -> Vec<u8> {
        let mut bytes = self.well_typed().into_bytes();
        for _ in 0..self.random.usize(1..4) {
            let place = self.random.usize(..bytes.len());
            let sign = self.pick(b"\"'(*){|}\\#.%@~?`:;_09eLx\n");
            bytes[place] = if self.random.u8(..4) == 0 { self.random.u8(..) } else { sign };
        }
        bytes.truncate(self.random.usize(..bytes.len() * 4));
        bytes
    }

    fn tokens(&mut self) -> String {
        let ty = self.any_type(2, COMPOUND.len());
        let tokens = self.expression(&ty, DEPTH);
        self.mistake = None;
        tokens
    }

    fn expression(&mut self, ty: &Type, depth: usize) -> String {
        self.mistake = self.mistake.and_then(|count| count.checked_sub(1));
        if self.mistake == Some(0) {
            let wrong = self.any_type(1, COMPOUND.len());
            return self.expression(&wrong, depth);
        }
        let is_visible =
            |index: usize| self.scope[index + 1..].iter().all(|it| it.0 != self.scope[index].0);
        let usable =
            (0..self.scope.len()).filter(|&index| self.scope[index].1 == *ty && is_visible(index));
        let names: Vec<_> = usable.map(|index| self.scope[index].0).collect();
        if !names.is_empty() && self.random.usize(..=depth) < 2 {
            return self.pick(&names).to_owned();
        }
        let sort = if depth == 0 || self.random.u8(..8) == 0 { "leaf" } else { "node" };
        self.expand(sort, ty, depth.saturating_sub(1))
    }

    fn expand(&mut self, sort: &str, ty: &Type, depth: usize) -> String {
        let fitting = self.rules.iter().filter(|rule| rule.sort == sort).filter_map(|rule| {
            let mut letters = Letters::new();
            rule.ty.fits(ty, &mut letters).then_some((rule, letters))
        });
        // Rules for any type are many, and would crowd out those for this one.
        let (general, mut choices): (Vec<_>, Vec<_>) =
            fitting.partition(|(rule, _)| rule.ty.is_letter());
        if choices.is_empty() || sort != "leaf" && self.random.bool() {
            choices = general;
        }
        let (rule, mut letters) = choices.swap_remove(self.random.usize(..choices.len()));
        let mut pieces = rule.template.split("$(");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (hole, after) in pieces.filter_map(|piece| piece.split_once(')')) {
            text += &self.fill(hole, &mut letters, depth);
            text += after;
        }
        text
    }

    fn fill(&mut self, hole: &'static str, letters: &mut Letters, depth: usize) -> String {
        let mut parts = hole.trim_start_matches('?').split(", ").map(|part| part.split(' '));
        let ty = self.instantiate(&Type::read(&mut parts.next().expect("a type")), letters);
        if hole.starts_with('?') {
            return if depth == 0 {
                "_".to_owned()
            } else {
                self.expand("pattern", &ty, depth - 1)
            };
        }
        let outer = self.scope.len();
        for mut words in parts {
            let name = words.next().expect("a name");
            let ty = self.instantiate(&Type::read(&mut words), letters);
            self.scope.push((name, ty));
        }
        let text = self.expression(&ty, depth);
        self.scope.truncate(outer);
        text
    }

    fn instantiate(&mut self, ty: &Type, letters: &mut Letters) -> Type {
        if !ty.is_letter() {
            return Type(ty.0, ty.1.iter().map(|part| self.instantiate(part, letters)).collect());
        }
        let compounds = if ty.0 == "E" { COMPARABLE } else { COMPOUND.len() };
        letters.entry(ty.0).or_insert_with(|| self.any_type(1, compounds)).clone()
    }

    fn any_type(&mut self, depth: usize, compounds: usize) -> Type {
        if depth == 0 || self.random.bool() {
            // The order and the hash of exceptions are not specified.
            return Type(
                self.pick(&SIMPLE[..SIMPLE.len() - usize::from(compounds == COMPARABLE)]),
                Vec::new(),
            );
        }
        let name = self.pick(&COMPOUND[..compounds]);
        Type(name, (0..arity(name)).map(|_| self.any_type(depth - 1, compounds)).collect())
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}

impl Type {
    fn read(words: &mut impl Iterator<Item = &'static str>) -> Type {
        let name = words.next().expect("a type");
        Type(name, (0..arity(name)).map(|_| Type::read(words)).collect())
    }

    fn is_letter(&self) -> bool {
        self.0.len() == 1
    }

    fn fits(&self, ty: &Type, letters: &mut Letters) -> bool {
        if self.is_letter() {
            letters.insert(self.0, ty.clone());
            return true;
        }
        self.0 == ty.0 && self.1.iter().zip(&ty.1).all(|(part, other)| part.fits(other, letters))
    }
}

fn arity(name: &str) -> usize {
    if matches!(name, "pair" | "fun") { 2 } else { usize::from(COMPOUND.contains(&name)) }
}

fn phrase(tokens: &str) -> String {
    let pieces: Vec<String> = tokens.split("##").map(|piece| piece.replace('#', " ")).collect();
    format!("run (fun () -> {});;\n", pieces.join("#"))
}
