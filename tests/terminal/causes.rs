//! The notes that only a person gets: on weak variables, and on the cause of an error.

use crate::pty::{assert_shows, start};

#[test]
fn a_partial_application_is_shown_with_its_eta_expansion() {
    assert_shows(&start().enter("let m = List.map Fun.id;;"), "let m x = List.map Fun.id x");
}

#[test]
fn an_eta_expansion_that_would_not_help_is_not_shown() {
    let mut terminal = start();
    terminal.enter("let r = ref [];;");
    let screen = terminal.enter("let f = List.fold_left (fun _ x -> r := [x]; Fun.id) Fun.id;;");
    assert_shows(&screen, "is not a value.");
    assert!(!screen.contains("This is polymorphic"), "{screen}");
}

#[test]
fn a_weak_variable_keeps_its_number_across_expressions() {
    let screen = start().enter("let r = ref [];; List.length !r;; r;;");
    assert_shows(&screen, "- : '_weak1 list ref");
}

#[test]
fn a_type_error_is_followed_by_a_fix() {
    let screen = start().enter("let half x = x /. 2;;");
    assert_shows(&screen, "Fix: a float is written with a dot");
    assert_shows(&screen, "let half x = x /. 2.;;");
}
