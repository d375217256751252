//! How lines are read from a pipe. The expected texts are those of OCaml 5.3.

use crate::run::Folder;

#[track_caller]
fn assert_prints(input: &str, output: &str) {
    let finished = Folder::with(&[]).run(&["-no-version"], input);
    assert_eq!((&*finished.output, &*finished.errors, finished.status), (output, "", Some(0)));
}

#[test]
fn the_banner_is_ocamls() {
    let banner = "OCaml version 5.3.0\nEnter \"#help;;\" for help.\n\n# \n";
    assert_eq!(Folder::with(&[]).run(&[], "").output, banner);
}

#[test]
fn each_line_gets_a_prompt() {
    assert_prints("1 +\n2;;\n;;\n3;; ;;\n", "#   - : int = 3\n# # - : int = 3\n# \n");
    assert_prints(
        "1;; (* a\n*) 2;;\n\"a\nb\";;\n",
        "# * - : int = 1\n- : int = 2\n#   - : string = \"a\\nb\"\n# \n",
    );
}

#[test]
fn a_module_may_hold_terminators() {
    let input = "module M = struct\nlet x = 1;;\nend;;\n";
    assert_prints(input, "#     module M : sig val x : int end\n# \n");
}

#[test]
fn a_syntax_error_drops_the_rest_of_its_line() {
    let error = "Line 1, characters 2-3:\n1 | 1 ) 3;; 4\n      ^\nError: Syntax error\n";
    assert_prints("1 ) 3;; 4\n+ 1;;\n", &format!("# {error}# - : int = 1\n# \n"));
}

#[test]
fn the_input_may_end_anywhere() {
    assert_prints("1;;", "# \n\n- : int = 1\n");
    assert_prints("(* a *)", "# \n");
    assert_prints("1 +\n", "#   \n\nLine 2, characters 0-0:\nError: Syntax error\n# \n");
}

#[test]
fn a_phrase_reads_the_lines_that_follow_it() {
    assert_prints("read_line ();;\nhello\n1;;\n", "# - : string = \"hello\"\n# - : int = 1\n# \n");
    assert_prints("input_char stdin;;\na1;;\n", "# - : char = 'a'\n# - : int = 1\n# \n");
}
