//! Random lexers, against a model that tries every way to match.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{seeds, tool};
use crate::run::Folder;

const VARIABLES: [char; 2] = ['x', 'y'];

enum Regex {
    Set(&'static str, &'static str),
    Eof,
    Then(Box<Regex>, Box<Regex>),
    Or(Box<Regex>, Box<Regex>),
    /// With `*`, `+` or `?`.
    Suffixed(Box<Regex>, char),
    As(Box<Regex>, char),
}

/// How far a match has come, and what it has bound.
type Progress = (usize, BTreeMap<char, String>);

impl Regex {
    fn random(rng: &mut Rng, depth: u32, free: &[char]) -> Regex {
        let part = |rng: &mut Rng, free: &[char]| Box::new(Regex::random(rng, depth - 1, free));
        let sets = [
            ("'a'", "a"),
            ("\"b\"", "b"),
            ("['a'-'b']", "ab"),
            ("[^'a']", "bc"),
            ("_", "abc"),
            ("(_ # 'b')", "ac"),
        ];
        match if depth == 0 { 0 } else { rng.u32(..9) } {
            // A name that is bound twice in one match has no specified value.
            1..=3 => {
                let (left, right) = free.split_at(rng.usize(..=free.len()));
                Regex::Then(part(rng, left), part(rng, right))
            }
            4 => Regex::Or(part(rng, free), part(rng, free)),
            5 | 6 => Regex::Suffixed(part(rng, free), ['*', '+', '?'][rng.usize(..3)]),
            7 | 8 if !free.is_empty() => Regex::As(part(rng, &free[1..]), free[0]),
            _ => rng.choice(sets).map(|(text, bytes)| Regex::Set(text, bytes)).expect("a choice"),
        }
    }

    fn text(&self) -> String {
        match self {
            Regex::Set(text, _) => text.to_string(),
            Regex::Eof => "eof".into(),
            Regex::Then(left, right) => format!("{} {}", left.text(), right.text()),
            Regex::Or(left, right) => format!("({} | {})", left.text(), right.text()),
            Regex::Suffixed(inner, sign) => format!("({}){sign}", inner.text()),
            Regex::As(inner, name) => format!("({} as {name})", inner.text()),
        }
    }

    /// The end of the input counts as one more character.
    fn advance(&self, input: &str, from: &Progress) -> BTreeSet<Progress> {
        let step = |fits: bool| fits.then(|| (from.0 + 1, from.1.clone())).into_iter().collect();
        match self {
            Regex::Set(_, bytes) => {
                step(input.get(from.0..=from.0).is_some_and(|it| bytes.contains(it)))
            }
            Regex::Eof => step(from.0 == input.len()),
            Regex::Then(left, right) => {
                left.advance(input, from).iter().flat_map(|it| right.advance(input, it)).collect()
            }
            Regex::Or(left, right) => &left.advance(input, from) | &right.advance(input, from),
            Regex::Suffixed(inner, '+') => {
                // Only the last round binds.
                let (mut reached, mut pending) = (BTreeSet::new(), vec![from.0]);
                while let Some(start) = pending.pop() {
                    let ends = inner.advance(input, &(start, from.1.clone())).into_iter();
                    pending.extend(ends.filter(|it| reached.insert(it.clone())).map(|it| it.0));
                }
                reached
            }
            Regex::Suffixed(inner, sign) => {
                let mut reached = inner.advance(input, from);
                let mut pending =
                    if *sign == '?' { Vec::new() } else { Vec::from_iter(reached.clone()) };
                while let Some(next) = pending.pop() {
                    pending.extend(
                        inner
                            .advance(input, &next)
                            .into_iter()
                            .filter(|it| reached.insert(it.clone())),
                    );
                }
                reached.insert(from.clone());
                reached
            }
            Regex::As(inner, name) => {
                let bind = |(end, mut bound): Progress| {
                    bound.insert(*name, input[from.0..end].into());
                    (end, bound)
                };
                inner.advance(input, from).into_iter().map(bind).collect()
            }
        }
    }

    fn length(&self) -> Option<usize> {
        match self {
            Regex::Set(..) => Some(1),
            Regex::Eof => Some(0),
            Regex::Then(left, right) => Some(left.length()? + right.length()?),
            Regex::Or(left, right) => left.length().filter(|_| left.length() == right.length()),
            Regex::Suffixed(..) => None,
            Regex::As(inner, _) => inner.length(),
        }
    }

    /// If it binds `name`: whether always to a character, and whether in every match.
    fn binding(&self, name: char) -> Option<(bool, bool)> {
        match self {
            Regex::Set(..) | Regex::Eof => None,
            Regex::Then(left, right) => left.binding(name).or(right.binding(name)),
            Regex::Or(left, right) => match (left.binding(name), right.binding(name)) {
                (Some(left), Some(right)) => Some((left.0 && right.0, left.1 && right.1)),
                (left, right) => left.or(right).map(|(is_char, _)| (is_char, false)),
            },
            Regex::Suffixed(inner, sign) => {
                inner.binding(name).map(|it| (it.0, it.1 && *sign == '+'))
            }
            Regex::As(inner, bound) if *bound == name => Some((inner.length() == Some(1), true)),
            Regex::As(inner, _) => inner.binding(name),
        }
    }
}

struct Lexer {
    cases: Vec<Regex>,
    is_shortest: bool,
}

impl Lexer {
    fn random(seed: u64) -> Lexer {
        let rng = &mut Rng::with_seed(seed);
        // The code of ocamllex 5.3 can crash on a variable of a `shortest` rule.
        let is_shortest = rng.u32(..6) == 0;
        let free: &[char] = if is_shortest { &[] } else { &VARIABLES };
        let case = |rng: &mut Rng| match (Regex::random(rng, 4, free), rng.u32(..6)) {
            (regex, 0) => Regex::Then(Box::new(regex), Box::new(Regex::Eof)),
            (regex, _) => regex,
        };
        Lexer { cases: (0..rng.usize(1..5)).map(|_| case(rng)).collect(), is_shortest }
    }

    /// An action is well typed only if each variable has the type that the model gives it.
    fn text(&self) -> String {
        let mut text =
            format!("rule token = {}", if self.is_shortest { "shortest" } else { "parse" });
        for (number, case) in self.cases.iter().enumerate() {
            text += &format!("\n| {} {{ \"{number} \" ^ Lexing.lexeme lexbuf", case.text());
            for name in VARIABLES {
                let Some((is_char, is_bound)) = case.binding(name) else { continue };
                let show = format!(
                    "(fun v -> \" {name}=\" ^ {} v)",
                    if is_char { "String.make 1" } else { "" }
                );
                text += &match is_bound {
                    true => format!(" ^ {show} {name}"),
                    false => format!(" ^ Option.fold ~none:\"\" ~some:{show} {name}"),
                };
            }
            text += " }";
        }
        text
    }

    /// Where a pattern can match in several ways, its variables may come from any.
    fn outcomes(&self, input: &str) -> Vec<String> {
        let matches = self.cases.iter().enumerate().flat_map(|(number, case)| {
            case.advance(input, &Progress::default()).into_iter().map(move |it| (number, it))
        });
        let rank = |(number, (end, _)): &(usize, Progress)| {
            (if self.is_shortest { *end } else { usize::MAX - end }, *number)
        };
        let matches = Vec::from_iter(matches);
        let Some(best) = matches.iter().map(rank).min() else { return vec!["none".into()] };
        let show = |(number, (end, bound)): &(usize, Progress)| {
            let bound: String =
                bound.iter().map(|(name, text)| format!(" {name}={text}")).collect();
            format!("{number} {}{bound}", &input[..input.len().min(*end)])
        };
        matches.iter().filter(|it| rank(it) == best).map(show).collect()
    }
}

/// `run` loads the `lexer.mll` of a folder, runs its `main.ml`, and gives the output.
fn check(seed: u64, run: impl Fn(&Folder) -> String) {
    let (lexer, rng) = (Lexer::random(seed), &mut Rng::with_seed(seed));
    let word = |_| String::from_iter((0..rng.usize(..6)).map(|_| rng.char('a'..='c')));
    let inputs = Vec::from_iter((0..40).map(word));
    let main = format!(
        "let () = List.iter (fun text -> print_endline (
           try Lexer.token (Lexing.from_string text) with Failure _ -> \"none\")) {}",
        format!("{inputs:?}").replace(',', ";")
    );
    let output = run(&Folder::with(&[("lexer.mll", &lexer.text()), ("main.ml", &main)]));
    assert_eq!(output.lines().count(), inputs.len(), "seed {seed}\n{}\n{output}", lexer.text());
    for (input, line) in inputs.iter().zip(output.lines()) {
        let outcomes = lexer.outcomes(input);
        assert!(
            outcomes.contains(&line.into()),
            "seed {seed}\n{}\n{input:?}: {line}, not {outcomes:?}",
            lexer.text()
        );
    }
}

fn with_mutop(folder: &Folder, file: &str) -> String {
    let finished = folder.run(&["-e", &format!("#mod_use {file:?};; #use \"main.ml\";;")], "");
    finished.errors + &finished.output
}

#[test]
fn random_lexers_match_as_the_model_does() {
    (0..15).for_each(|seed| check(seed, |folder| with_mutop(folder, "lexer.mll")));
}

/// The code that ocamllex writes is run by `ocaml`, and by mutop too.
#[test]
#[ignore = "needs ocamllex and ocaml"]
fn random_lexers_agree_with_ocamllex() {
    for seed in 0..seeds() {
        check(seed, |folder| with_mutop(folder, "lexer.mll"));
        check(seed, |folder| {
            folder.write("all.ml", "#mod_use \"lexer.ml\";; #use \"main.ml\";;");
            tool(folder, "ocamllex", &["lexer.mll"]).expect("ocamllex takes it");
            let Some(output) = tool(folder, "ocaml", &["all.ml"]) else {
                println!(
                    "seed {seed}: the code of ocamllex crashes, so there is nothing to compare"
                );
                return with_mutop(folder, "lexer.mll");
            };
            assert_eq!(
                with_mutop(folder, "lexer.ml"),
                output,
                "seed {seed}\n{}",
                Lexer::random(seed).text()
            );
            output
        });
    }
}
