//! `.mll` and `.mly` files. What they compute is checked at random against models and, in a long
//! run, against the real generators.

mod random_grammars;
mod random_lexers;

use std::env;
use std::process::Command;

use crate::run::{Folder, finish};

const LEXER: &str = r#"{ open Parser }
let digit = ['0'-'9']
rule token = parse
  | [' ' '\t']+ { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; token lexbuf }
  | digit+ as digits { INT (int_of_string digits) }
  | '+' { PLUS } | '*' { TIMES } | '<' { LESS } | ';' { SEMI } | '(' { OPEN } | ')' { CLOSE }
  | eof { EOF }
"#;

const TOKENS: &str = "%token <int> INT\n%token PLUS TIMES LESS SEMI OPEN CLOSE EOF\n";

/// Runs `main` after loading the two files, and gives all that is printed.
fn run(grammar: &str, lexer: &str, main: &str) -> String {
    let main = format!("#mod_use \"parser.mly\";;\n#mod_use \"lexer.mll\";;\n{main}");
    let folder = Folder::with(&[("parser.mly", grammar), ("lexer.mll", lexer), ("main.ml", &main)]);
    let finished = folder.run(&["-w", "+27", "main.ml"], "");
    finished.errors + &finished.output
}

/// What `grammar`, whose `main` gives a string, makes of each input.
fn parse(grammar: &str, inputs: &[&str]) -> String {
    let main = format!(
        "let () = {inputs:?} |> Array.of_list |> Array.iter (fun text -> print_endline (
           try Parser.main Lexer.token (Lexing.from_string text) with Parser.Error -> \"error\"))"
    );
    run(&format!("{TOKENS}{grammar}"), LEXER, &main.replace("\", \"", "\"; \""))
}

/// The lines of what checking `file` complains of, without the excerpts.
fn complaint(file: &str, text: &str) -> String {
    Folder::with(&[(file, text)]).run(&["-error-style", "short", "-check", file], "").errors
}

/// How many seeds the long runs try.
fn seeds() -> u64 {
    env::var("SEEDS").map_or(100, |count| count.parse().expect("a number"))
}

/// Runs a program of the `PATH` in `folder`. None if it fails.
fn tool(folder: &Folder, program: &str, arguments: &[&str]) -> Option<String> {
    let finished = finish(Command::new(program).args(arguments).current_dir(folder.path("")), b"");
    (finished.status == Some(0)).then_some(finished.output)
}

#[test]
fn precedence_settles_conflicts() {
    let grammar = r#"%nonassoc LESS %left PLUS %right TIMES %nonassoc SIGN
        %start <string> main %%
        main: e = expr SEMI? EOF { e }
        expr: n = INT { string_of_int n } | e = delimited(OPEN, expr, CLOSE) { e }
          | a = expr o = operator b = expr { "(" ^ a ^ o ^ b ^ ")" }
          | PLUS e = expr %prec SIGN { "+" ^ e }
        %inline operator: PLUS { "+" } | TIMES { "*" } | LESS { "<" }"#;
    assert_eq!(
        parse(grammar, &["1+2+3*4*5<6;", "+1*(2+3)", "1<2<3"]),
        "(((1+2)+(3*(4*5)))<6)\n(+1*(2+3))\nerror\n"
    );
}

#[test]
fn rules_take_parameters_and_know_their_places() {
    let grammar = r#"%token UNUSED "?" %start <string> main %%
        main: groups = separated_list(SEMI, located(INT+)) pair(OPEN, CLOSE | TIMES { () })?
            list(PLUS | LESS | "?" { () }) EOF { String.concat " " groups }
        located(X): xs = X
          { Printf.sprintf "%d@%d:%d-%d" (List.length xs) $startpos.Lexing.pos_lnum $startofs $endofs(xs) }"#;
    assert_eq!(parse(grammar, &["1 2;\n 3 (* +<", ""]), "2@1:0-3 1@2:6-7\n\n");
}

#[test]
fn a_grammar_may_be_lr1_and_not_lalr() {
    let grammar = r#"%start <string> main %%
        main: OPEN x = a PLUS EOF | CLOSE x = a TIMES EOF | OPEN x = b TIMES EOF
          | CLOSE x = b PLUS EOF | SEMI x = a LESS { x }
        a: INT { "a" }  b: INT { "b" }"#;
    assert_eq!(parse(grammar, &["(1+", "(1*", ")1+", ")1*"]), "a\nb\nb\na\n");
}

#[test]
fn ocamlyacc_recovers_from_errors() {
    let grammar = r#"%{ let parse_error text = print_string (text ^ ": ") %}
        %start main %type <string> main /* A comment, as in C. */ %%
        main: lines EOF { $1 };
        lines: { "" } | lines line { $1^$2 };
        line: INT SEMI { if $1 = 0 then raise Parse_error; string_of_int $1 }
          | error SEMI { Printf.sprintf "<%d>" (symbol_end ()) };"#;
    assert_eq!(
        parse(grammar, &["1; + + 2; 3;", "0; 1; 2;", "1 +"]),
        "syntax error: 1<9>3\n<5>2\nsyntax error: error\n"
    );
}

#[test]
fn a_lexer_has_all_of_ocamllex() {
    let lexer = r#"{ let refills = ref 0 }
        let letter = ['a'-'z'] # ['x' 'y']
        refill { fun continue lexbuf -> incr refills; continue lexbuf }
        rule words depth = parse
          | (letter+ as key) ' '* '=' ('-' as sign)? (['0'-'9']+ as value)
            { Printf.printf "%s%c%s " key (Option.value sign ~default:'+') value; words depth lexbuf }
          | "/*" { comment lexbuf; words (depth + 1) lexbuf }
          | [^ '/'] { words depth lexbuf }
          | eof { depth }
        and comment = shortest _* "*/" { print_string (Lexing.lexeme lexbuf) }
        { let refilled () = !refills > 20 }"#;
    let main = r#"let text = "ab =-12 /* } */ xc=3 /**/" and next = ref 0
        let one_byte buffer _ =
          if !next = String.length text then 0 else (Bytes.set buffer 0 text.[!next]; incr next; 1)
        let depth = Lexer.words 0 (Lexing.from_function one_byte)
        let () = Printf.printf " %d %b" depth (Lexer.refilled ())"#;
    let grammar = "%token A %start a %type <unit> a %% a: A { () }";
    assert_eq!(run(grammar, lexer, main), "ab-12  } */c+3 */ 2 true");
}

#[test]
fn a_long_input_passes_through_the_buffer() {
    let main = r#"let text = String.concat "+" (List.init 20_000 string_of_int)
        let () = Out_channel.with_open_bin "input" (fun file -> output_string file text)
        let () = print_int (Parser.main Lexer.token (Lexing.from_channel (open_in "input")))"#;
    let grammar =
        "%start main %type <int> main %% main: INT EOF { $1 } | INT PLUS main { $1 + $3 }";
    assert_eq!(run(&format!("{TOKENS}{grammar}"), LEXER, main), "199990000");
}

#[test]
fn a_conflict_is_explained_with_an_example() {
    let grammar =
        "%token N PLUS EOF\n%start <unit> main\n%%\nmain: e EOF {}\ne: N {} | e PLUS e {}";
    let explanation = "File \"p.mly\", line 5, characters 10-18:
Warning 22 [preprocessor]: shift/reduce conflict on PLUS.
After
  e PLUS e
for example
  N PLUS N
with PLUS next, the parser could
  shift  e: e . PLUS e   (chosen)
  reduce e: e PLUS e .
To choose, give both PLUS and this production a precedence.";
    assert_eq!(complaint("p.mly", grammar).trim_end(), explanation);
    let endless = "%token N\n%start <unit> main\n%%\nmain: N+ {}";
    assert!(complaint("p.mly", endless).contains("end-of-stream conflict"));
}

#[test]
fn errors_point_into_the_file() {
    let head = "%token <int> N\n%start <int> main\n%%\n";
    let grammars = [
        ("main: N { $1 + \"a\" }", "15-18", "has type \"string\""),
        ("main: N { $1 ^ \"a\" }", "10-12", "has type \"int\""),
        ("main: N { 1 + }", "14-15", "Syntax error"),
        ("main: N { $2 }", "10-12", "names no symbol"),
        ("main: n = N { $1 }", "14-16", "has a name"),
        ("main: N { $startofs(m) }", "10-22", "names no symbol"),
        ("main: N mian { 1 }", "8-12", "Did you mean \"main\"?"),
        ("main: list(N, N) { 1 }", "6-10", "expects 1 argument(s)"),
        ("main: N { (1", "8-9", "never closed"),
        ("main: N (* { 1 }", "8-10", "never closed"),
        ("main: N", "7-7", "an action in braces expected"),
        ("main: N { 1 } main: N { 2 }", "14-18", "already has a rule"),
        ("main: a { 1 } %inline a: N a { 1 }", "27-28", "can't be inlined"),
        ("main: a(N) { 1 } a(X): X a(list(X)) { 1 }", "25-26", "ever larger"),
        ("main: N { 1 } | main { 1 }", "16-20", "cyclic"),
    ];
    for (rules, place, message) in grammars {
        let errors = complaint("p.mly", &format!("{head}{rules}"));
        let start = format!("File \"p.mly\", line 4, characters {place}:\nError: ");
        assert!(errors.starts_with(&start) && errors.contains(message), "{rules}\n{errors}");
    }
    let lexers = [
        ("rule a = parse _ as c { c + 1 }", "24-25", "has type \"char\""),
        ("rule a = parse 'a' { 1 } | _ { () }", "29-35", "\"unit\""),
        ("let digit = '0' rule a = parse digti { 1 }", "31-36", "Did you mean \"digit\"?"),
        ("rule a = parse \"ab\" # 'a' { 1 }", "20-21", "sets of characters"),
        ("rule a = parse '\\q' { 1 }", "15-18", "Illegal escape"),
        ("rule a = parse 'a' { \"} }", "21-22", "never closed"),
        ("", "0-0", "\"let\" or \"rule\" expected"),
    ];
    for (text, place, message) in lexers {
        let errors = complaint("l.mll", text);
        let start = format!("File \"l.mll\", line 1, characters {place}:\nError: ");
        assert!(errors.starts_with(&start) && errors.contains(message), "{text}\n{errors}");
    }
}

#[test]
fn no_truncated_file_causes_a_panic() {
    let grammar = "%{ (* é *) %} %token <int> N \"n\" %left N %start <int> a %%\n\
                   a: x = list(\"n\" { $1 })? %prec N { $startofs(x) } [@a []]; %% let b = 'c'";
    let folder = Folder::with(&[]);
    let mut phrases = String::new();
    for (extension, text) in [("mly", grammar), ("mll", LEXER)] {
        for length in 0..text.len() {
            folder.write(format!("f{length}.{extension}"), &text.as_bytes()[..length]);
            phrases += &format!("#mod_use \"f{length}.{extension}\";;\n");
        }
    }
    let answers = folder.answers(phrases + "1;;");
    assert!(!answers.contains("bug in mutop") && answers.ends_with("- : int = 1\n"));
}

#[test]
fn generated_code_adds_no_warning() {
    let rules = "%start main %type <Ast.t> main %%
        main: INT PLUS TIMES LESS SEMI OPEN CLOSE EOF { Ast.Number $1 }";
    for generator in ["(ocamlyacc parser)", "(menhir (modules parser))"] {
        let flags = "(flags :standard -w @a-70)";
        let folder = Folder::with(&[
            ("dune-project", "(lang dune 3.0)\n(using menhir 2.1)"),
            ("dune", &format!("(executable (name main) {flags}) (ocamllex lexer) {generator}")),
            ("ast.ml", "type t = Number of int | Other of { a : t } [@@deriving show, eq, ord]"),
            ("parser.mly", &format!("{TOKENS}{rules}")),
            ("lexer.mll", LEXER),
            (
                "main.ml",
                "let tree = Parser.main Lexer.token (Lexing.from_string \"1+*<;()\")
                         let () = print_string (Ast.show tree)",
            ),
        ]);
        let finished = folder.run(&["-exec", "./main.exe"], "");
        assert_eq!((&*finished.errors, &*finished.output), ("", "(Ast.Number 1)"), "{generator}");
    }
}

#[test]
fn menhir_joins_files_into_a_functor() {
    let main = r#"module P = Parser.Make (struct let scale = 10 end)
        let parse tokens =
          let rest = ref tokens in
          let next _ = let token = List.hd !rest in rest := List.tl !rest; token in
          try P.main next (Lexing.from_string "") with P.Error -> -1 | Exit -> -2
        let () = List.iter (fun it -> print_int (parse it)) P.[ [ N 2; EOF ]; [ EOF ]; [ N 1; N 2 ] ]"#;
    let folder = Folder::with(&[
        ("dune-project", "(lang dune 3.0)\n(using menhir 2.1)"),
        ("dune", "(executable (name main)) (menhir (merge_into parser) (modules head rules))"),
        ("head.mly", "%parameter <X : sig val scale : int end> %token <int> N %token EOF %%"),
        (
            "rules.mly",
            "%start <int> main %% main: n = N EOF { X.scale * n } | N error { raise Exit }",
        ),
        ("main.ml", main),
    ]);
    let finished = folder.run(&["-exec", "./main.exe"], "");
    assert_eq!((&*finished.errors, &*finished.output), ("", "20-1-2"));
}

#[test]
fn naming_a_module_loads_its_lexer_or_grammar() {
    let grammar = format!("{TOKENS}%start main %type <int> main %% main: INT EOF {{ $1 }}");
    let folder = Folder::with(&[("parser.mly", &grammar), ("lexer.mll", LEXER)]);
    let input = "input:\ndata:Parser.main Lexer.token (Lexing.from_string \"7\");;\nend:\n";
    let replies = folder.run(&["-emacs"], input).output;
    assert!(
        replies.contains("Loaded lexer.mll as module Lexer.") && replies.contains("- : int = 7")
    );
}
