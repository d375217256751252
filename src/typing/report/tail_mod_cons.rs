//! The error for a block that has several candidates for a tail call.

use super::Wording;
use crate::text::{Doc, Report, Span, doc};

impl Wording<'_> {
    pub(super) fn rival_tail_calls(&self, calls: &[Span], is_explicit: bool) -> Report {
        let (advice, note) = match is_explicit {
            true => (
                Doc::words(
                    "Only one of the arguments may become a TMC call, but several arguments \
                     contain calls that are explicitly marked as tail-recursive. Please fix the \
                     conflict by reviewing and fixing the conflicting annotations.",
                ),
                "This call is explicitly annotated.",
            ),
            false => (
                doc!(
                    "{}@ {}@ {}@ {}@ {}",
                    Doc::words("Please disambiguate by adding an explicit"),
                    Doc::code("[@tailcall]"),
                    Doc::words("attribute to the call that should be made tail-recursive, or a"),
                    Doc::code("[@tailcall false]"),
                    Doc::words("attribute on calls that should not be transformed.")
                ),
                "This call could be annotated.",
            ),
        };
        let fault = Doc::words(
            "this constructor application may be TMC-transformed in several different ways.",
        );
        let message = doc!("{}:@ {}@ {}", Doc::code("[@tail_mod_cons]"), fault, advice);
        calls
            .iter()
            .fold(Report::error(self.span, message), |report, &call| report.note(call, note))
    }
}
