//! Programs against the operating system: full disks, too many files, offsets and Ctrl-C.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::sys::stat::Mode;
use nix::unistd::{Pid, mkfifo};

use crate::run::{Finished, Folder, QUIET, answers, finish};

/// Runs a line of the shell in which `$0` is mutop.
fn shell(folder: &Folder, line: &str, input: &str) -> Finished {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", line, env!("CARGO_BIN_EXE_mutop")]).current_dir(folder.path(""));
    finish(command.env("HOME", folder.path("")), input.as_bytes())
}

/// The line that `a.ml` prints after its line `ready`, with Ctrl-C pressed until it does.
fn interrupted(folder: &Folder, arguments: &[&str]) -> String {
    let mut command = folder.command();
    command.args(arguments).stdin(File::open(folder.path("a.ml")).expect("the program exists"));
    let mut child = command.stdout(Stdio::piped()).spawn().expect("mutop starts");
    let mut output = BufReader::new(child.stdout.take().expect("its output is a pipe"));
    output.by_ref().lines().map_while(Result::ok).find(|line| line == "ready");
    // The first may come just before the program starts to wait.
    let mut first = String::new();
    thread::scope(|scope| {
        let reader = scope.spawn(|| output.read_line(&mut first));
        for _ in 0..600 {
            thread::sleep(Duration::from_millis(100));
            if reader.is_finished() {
                break;
            }
            kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).expect("mutop is running");
        }
        let _ = child.kill();
    });
    child.wait().expect("mutop ends");
    first
}

#[test]
fn a_program_that_leaks_files_leaves_the_toplevel_its_own() {
    let folder = Folder::with(&[("a.ml", "let x = 1")]);
    let input = "for _ = 1 to 2000 do ignore (open_in \"a.ml\") done;;\n#use \"a.ml\";;\n";
    let finished =
        shell(&folder, &format!("ulimit -n 200; exec \"$0\" {}", QUIET.join(" ")), input);
    assert_eq!(
        finished.output,
        "Exception: Sys_error \"a.ml: Too many open files\".\nval x : int = 1\n\n"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_fails_a_script() {
    let fatal = "Fatal error: exception Sys_error(\"No space left on device\")\n";
    let raised = "Exception: Sys_error \"No space left on device\".\n";
    for (program, before) in [
        ("print_string \"a\"", ""),
        ("Format.printf \"a\"", ""),
        ("at_exit (fun () -> print_string \"a\")", ""),
        ("print_endline \"a\"", raised),
        ("print_string \"a\"; exit 3", raised),
    ] {
        let finished = shell(&Folder::with(&[("a.ml", program)]), "\"$0\" a.ml >/dev/full", "");
        assert_eq!((finished.errors, finished.status), (format!("{before}{fatal}"), Some(2)));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_flush_keeps_its_bytes_and_fails_again() {
    let phrase = r#"let full = open_out "/dev/full" in
        let attempt action = try action full; "ok" with Sys_error why -> String.sub why 0 3 in
        let write size channel = output_string channel (String.make size 'a') in
        List.map attempt
          [ write 1; flush; flush; close_out; write 70_000; close_out_noerr; close_out; write 1 ];;"#;
    assert_eq!(
        answers(phrase),
        "- : string list = [\"ok\"; \"No \"; \"No \"; \"No \"; \"No \"; \"ok\"; \"ok\"; \"Bad\"]\n"
    );
}

#[test]
fn standard_channels_that_are_files_have_offsets() {
    let program = r#"let first = read_line ()
        let () = Printf.printf "%s %d %d " first (pos_in stdin) (in_channel_length stdin)
        let () = print_string (read_line ()); seek_in stdin 1; print_string (read_line ())
        let () = seek_out stdout 0; print_char 'O'; flush stdout; prerr_int (out_channel_length stdout)"#;
    let folder = Folder::with(&[("a.ml", program), ("lines", "one\ntwo\n")]);
    let finished = shell(&folder, "\"$0\" a.ml <lines >out; cat out", "");
    assert_eq!((&*finished.output, &*finished.errors), ("One 4 8 twone", "13"));
    let piped = shell(&folder, "\"$0\" a.ml", "one\n");
    assert_eq!(piped.errors, "Exception: Sys_error \"Illegal seek\".\n");
}

#[test]
fn ctrl_c_ends_a_wait_on_a_fifo() {
    for wait in [
        "ignore (open_in \"fifo\")",
        "ignore (open_out \"fifo\")",
        "ignore (input_line (snd (both ())))",
        "output_string (fst (both ())) (String.make 10_000_000 'a')",
    ] {
        let program = format!(
            "let both () = let keeper = open_in_gen [ Open_nonblock ] 0 \"fifo\" in
               let output = open_out \"fifo\" in
               let input = open_in \"fifo\" in close_in keeper; (output, input) in
             ignore both; print_endline \"ready\"; {wait};;\n"
        );
        let folder = Folder::with(&[("a.ml", &program)]);
        mkfifo(&folder.path("fifo"), Mode::S_IRWXU).expect("a new FIFO");
        assert_eq!(interrupted(&folder, &QUIET), "Interrupted.\n", "{wait}");
    }
}

#[test]
fn catch_break_makes_ctrl_c_an_exception() {
    for wait in [
        "while true do () done",
        "let rec spin n = spin (n + 1) in spin 0",
        "let rec l = 1 :: l and m = 1 :: m in ignore (l = m)",
        "ignore (open_in \"fifo\")",
        "Unix.sleep 1000",
        r"ignore (Str.string_match (Str.regexp {|\(a*a*\)*b|}) (String.make 99 'a') 0)",
    ] {
        let program = format!(
            "Sys.catch_break true;
             try print_endline \"ready\"; {wait} with Sys.Break -> print_endline \"caught\";;\n"
        );
        let folder = Folder::with(&[("a.ml", &program)]);
        mkfifo(&folder.path("fifo"), Mode::S_IRWXU).expect("a new FIFO");
        assert_eq!(interrupted(&folder, &QUIET), "caught\n", "{wait}");
        assert_eq!(interrupted(&folder, &["a.ml"]), "caught\n", "{wait}");
    }
}

#[test]
fn a_signal_between_runs_waits_for_the_next_and_interrupts_nothing() {
    let phrases = r#"
        let rung = ref 0;;
        Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> incr rung));
        ignore (Unix.setitimer ITIMER_REAL { it_interval = 0.002; it_value = 0.002 });;
        let module M = Map.Make (String) in Format.asprintf "@[%d@]" M.(cardinal empty);;
        while !rung < 3 do () done;;"#;
    assert_eq!(
        answers(phrases),
        "val rung : int ref = {contents = 0}\n- : unit = ()\n- : string = \"0\"\n- : unit = ()\n"
    );
}

#[test]
fn a_program_that_closes_its_output_leaves_the_toplevel_its_own() {
    assert_eq!(
        answers("Unix.close Unix.stdout;;\nprint_endline \"lost\";;\n1;;"),
        "- : unit = ()\nException: Sys_error \"Bad file descriptor\".\n- : int = 1\n"
    );
}
