//! Random grammars. Each action builds the text of its tree, with its place.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{seeds, tool};
use crate::run::Folder;

const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
const RULES: [&str; 4] = ["p", "q", "r", "s"];
const LONGEST_INPUT: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Ocamlyacc,
    Menhir,
}

/// What a grammar has besides plain productions.
#[derive(Clone, Copy, PartialEq)]
enum Extras {
    None,
    Precedence,
    /// Precedence too.
    Recovery,
}

struct Grammar {
    /// The bodies of each rule.
    rules: Vec<Vec<Vec<&'static str>>>,
    text: String,
}

impl Grammar {
    fn random(seed: u64, dialect: Dialect, extras: Extras) -> Grammar {
        let rng = &mut Rng::with_seed(seed);
        let names = &RULES[..rng.usize(1..=RULES.len())];
        let symbol = |rng: &mut Rng| match rng.u32(..16) {
            0 if extras == Extras::Recovery => "error",
            0..9 => TOKENS[rng.usize(..TOKENS.len())],
            _ => names[rng.usize(..names.len())],
        };
        let mut rules = Vec::new();
        for _ in names {
            // A body of one nonterminal could make a cycle, on which ocamlyacc's parsers loop.
            let mut bodies = vec![vec![TOKENS[rng.usize(..TOKENS.len())]; rng.usize(..3)]];
            bodies.extend(
                (0..rng.usize(1..4))
                    .map(|_| Vec::from_iter((0..rng.usize(1..4)).map(|_| symbol(rng)))),
            );
            for body in &mut bodies[1..] {
                let is_hidden =
                    body.len() > 1 && names.contains(&body[0]) && names.contains(&body[1]);
                if is_hidden || body.iter().all(|it| names.contains(it)) {
                    body.insert(1, TOKENS[rng.usize(..TOKENS.len())]);
                }
            }
            rules.push(bodies);
        }
        let mut text = String::from("%token A B C D EOF\n");
        let mut ranked = Vec::from_iter(
            TOKENS.into_iter().filter(|_| extras != Extras::None && rng.u32(..5) > 0),
        );
        rng.shuffle(&mut ranked);
        for level in ranked.chunks(rng.usize(1..3)) {
            text += &format!(
                "%{} {}\n",
                ["left", "right", "nonassoc"][rng.usize(..3)],
                level.join(" ")
            );
        }
        text += match dialect {
            Dialect::Ocamlyacc => "%start main\n%type <string> main\n",
            Dialect::Menhir => "%start <string> main\n",
        };
        text += &format!("%type <string> {}\n%%\n", names.join(" "));
        text += if extras == Extras::None || rng.u32(..5) > 0 {
            "main: p EOF { $1 }\n"
        } else {
            "main: p { $1 }\n"
        };
        for (index, (name, bodies)) in names.iter().zip(&rules).enumerate() {
            let is_leaf =
                index > 0 && bodies.concat().iter().all(|it| !names[index..].contains(it));
            // Through two levels of `%inline`, menhir 20220210 can give a wrong `$startpos`.
            let is_inline = dialect == Dialect::Menhir && is_leaf && rng.bool();
            let is_inline = is_inline && !text.contains("%inline");
            text += &format!("{}{name}:\n", if is_inline { "%inline " } else { "" });
            for body in bodies {
                let rank = rng.choice(&ranked).filter(|_| !is_inline && rng.u32(..6) == 0);
                let rank = rank.map(|token| format!("%prec {token}")).unwrap_or_default();
                text +=
                    &format!("| {} {rank} {{ {} }}\n", body.join(" "), action(name, body, dialect));
            }
        }
        Grammar { rules, text }
    }

    /// All the sentences of the first rule that aren't too long.
    fn language(&self) -> BTreeSet<String> {
        let mut languages = vec![BTreeSet::<String>::new(); self.rules.len()];
        loop {
            let extend = |starts: BTreeSet<String>, symbol: &&str| {
                let rule = RULES.iter().position(|name| name == symbol);
                let ends =
                    rule.map_or_else(|| [symbol.to_string()].into(), |it| languages[it].clone());
                let joined = starts
                    .iter()
                    .flat_map(|start| ends.iter().map(move |end| format!("{start}{end}")));
                joined.filter(|sentence| sentence.len() <= LONGEST_INPUT).collect()
            };
            let sentences = |body: &Vec<&str>| body.iter().fold([String::new()].into(), extend);
            let next =
                Vec::from_iter(self.rules.iter().map(|it| it.iter().flat_map(sentences).collect()));
            if next == languages {
                return languages.swap_remove(0);
            }
            languages = next;
        }
    }

    /// Some of its sentences, and some other words.
    fn inputs(&self, seed: u64) -> Vec<String> {
        let rng = &mut Rng::with_seed(seed);
        let mut inputs = rng.choose_multiple(self.language(), 30);
        let word =
            |_| String::from_iter((0..rng.usize(..=LONGEST_INPUT)).map(|_| rng.char('A'..='D')));
        inputs.extend((0..40).map(word));
        inputs
    }

    /// Its `main.ml` prints the tree of each input or `error`, and how many tokens were read.
    fn folder(&self, inputs: &[String]) -> Folder {
        let main = format!(
            "let parse text =
               let count = ref 0 in
               let next lexbuf =
                 let at offset = Lexing.{{ dummy_pos with pos_cnum = 10 * !count + offset }} in
                 incr count;
                 if !count > 50 then raise Exit;
                 lexbuf.Lexing.lex_start_p <- at 0;
                 lexbuf.Lexing.lex_curr_p <- at 5;
                 if !count > String.length text then Parser.EOF
                 else Parser.[| A; B; C; D |].(Char.code text.[!count - 1] - 65) in
               let tree = try Parser.main next (Lexing.from_string \"\") with _ -> \"error\" in
               Printf.printf \"%s %d\\n\" tree !count
             let () = List.iter parse {}",
            format!("{inputs:?}").replace(',', ";")
        );
        Folder::with(&[("parser.mly", &self.text), ("main.ml", &main)])
    }
}

fn action(name: &str, body: &[&str], dialect: Dialect) -> String {
    let part = |(index, symbol): (usize, &&str)| match RULES.contains(symbol) {
        true => format!(" ^ ${}", index + 1),
        false => format!(" ^ \"{symbol}\""),
    };
    let parts: String = body.iter().enumerate().map(part).collect();
    let place = match dialect {
        Dialect::Ocamlyacc => "(symbol_start ()) (symbol_end ())",
        Dialect::Menhir => "$startofs $endofs",
    };
    format!("Printf.sprintf \"({name}:%d-%d \" {place}{parts} ^ \")\"")
}

const LOAD: &str = "#mod_use \"parser.mly\";; #use \"main.ml\";;";

#[test]
fn a_grammar_with_no_conflict_accepts_its_language() {
    let mut checked = 0;
    for seed in 0..30 {
        let dialect = if seed % 2 == 0 { Dialect::Ocamlyacc } else { Dialect::Menhir };
        let grammar = Grammar::random(seed, dialect, Extras::None);
        let (language, inputs) = (grammar.language(), grammar.inputs(seed));
        let finished = grammar.folder(&inputs).run(&["-e", LOAD], "");
        let context = format!("seed {seed}\n{}\n{}", grammar.text, finished.errors);
        assert_eq!(finished.output.lines().count(), inputs.len(), "{context}");
        let has_conflict = finished.errors.contains("conflict");
        checked += usize::from(!has_conflict);
        for (input, line) in inputs.iter().zip(finished.output.lines()) {
            if line.starts_with("error") {
                assert!(
                    has_conflict || !language.contains(input),
                    "{input} is rejected: {context}"
                );
            } else {
                let leaves = String::from_iter(line.chars().filter(char::is_ascii_uppercase));
                assert!(
                    leaves == *input && language.contains(input),
                    "{input} gives {line}: {context}"
                );
            }
        }
    }
    assert!(checked >= 8);
}

/// What `ocaml` prints with the parser that `program` generates. None if that refuses the grammar.
fn reference(folder: &Folder, program: &str, flags: &[&str]) -> Option<String> {
    tool(folder, program, &[flags, &["parser.mly"]].concat())?;
    folder.write("all.ml", LOAD.replace(".mly", ".ml"));
    tool(folder, "timeout", &["10", "ocaml", "-w", "-a", "all.ml"])
}

fn compare(dialect: Dialect) {
    let (mut compared, mut differing) = (0, Vec::new());
    for seed in 0..seeds() {
        let extras = [Extras::None, Extras::Precedence, Extras::Precedence, Extras::Recovery];
        let grammar = Grammar::random(seed, dialect, extras[seed as usize % extras.len()]);
        let inputs = grammar.inputs(seed);
        let folder = grammar.folder(&inputs);
        // The default back end of menhir 20220210 has no recovery, and gets some starts wrong.
        let theirs = match dialect {
            Dialect::Ocamlyacc => reference(&folder, "ocamlyacc", &[]),
            Dialect::Menhir => reference(&folder, "menhir", &["--code-ancient"]),
        };
        let Some(theirs) = theirs else { continue };
        compared += 1;
        // mutop also runs the code that ocamlyacc wrote.
        let scripts = [["-e", LOAD], ["-w=-a", "all.ml"]];
        for script in &scripts[..if dialect == Dialect::Ocamlyacc { 2 } else { 1 }] {
            let ours = folder.run(script, "").output;
            if ours != theirs {
                let mut lines = inputs.iter().zip(ours.lines().zip(theirs.lines()));
                let first = lines.find(|(_, (ours, theirs))| ours != theirs);
                differing.push(format!(
                    "seed {seed}, {script:?}: {first:?}
{}",
                    grammar.text
                ));
            }
        }
    }
    println!("{compared} grammars compared");
    assert!(
        compared > 0 && differing.is_empty(),
        "{} differ
{}",
        differing.len(),
        differing.join(
            "
"
        )
    );
}

#[test]
#[ignore = "needs ocamlyacc and ocaml"]
fn random_grammars_agree_with_ocamlyacc() {
    compare(Dialect::Ocamlyacc);
}

#[test]
#[ignore = "needs menhir and ocaml"]
fn random_grammars_agree_with_menhir() {
    compare(Dialect::Menhir);
}
