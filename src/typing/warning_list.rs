//! OCaml's warnings by number and name, with what each is about.

use std::fmt::Write;

/// Numbers 3 and 25 have no name: they became an alert, and a part of number 8.
#[rustfmt::skip]
const WARNINGS: &[(u8, &str, &str)] = &[
    (1, "comment-start", "A (*) that opens a comment, and may have been meant as an operator."),
    (2, "comment-not-end", "A *) outside any comment."),
    (3, "", "The same as the alert deprecated."),
    (4, "fragile-match", "A match that would stay complete if its type gained a constructor."),
    (5, "ignored-partial-application", "A function that still waits for arguments is thrown away."),
    (6, "labels-omitted", "Labelled arguments are passed without their labels."),
    (7, "method-override", "A method is overridden without method!."),
    (8, "partial-match", "A match misses some cases."),
    (9, "missing-record-field-pattern", "A record pattern leaves out fields, and has no _."),
    (10, "non-unit-statement", "A value that is not () is thrown away by a ;."),
    (11, "redundant-case", "No value can reach a case of a match."),
    (12, "redundant-subpat", "No value can reach a part of a pattern."),
    (13, "instance-variable-override", "An instance variable is overridden without val!."),
    (14, "illegal-backslash", "A backslash in a string starts no escape."),
    (15, "implicit-public-methods", "A private method has become public."),
    (16, "unerasable-optional-argument", "An optional parameter can never be left out."),
    (17, "undeclared-virtual-method", "A method is called, but never declared."),
    (18, "not-principal", "A type depends on the order of checking."),
    (19, "non-principal-labels", "The use of a label depends on the order of checking."),
    (20, "ignored-extra-argument", "A function will never get one of its arguments."),
    (21, "nonreturning-statement", "What comes before a ; never returns."),
    (22, "preprocessor", "A preprocessor has something to say."),
    (23, "useless-record-with", "A with replaces every field of its record."),
    (24, "bad-module-name", "The name of a file can't be that of a module."),
    (25, "", "Now a part of warning 8."),
    (26, "unused-var", "A variable bound by let or as is never used."),
    (27, "unused-var-strict", "Any other variable, such as a parameter, is never used."),
    (28, "wildcard-arg-to-constant-constr", "A _ follows a constructor that has no argument."),
    (29, "eol-in-string", "A string holds a line break that isn't escaped."),
    (30, "duplicate-definitions", "Types defined together share a constructor or a field."),
    (31, "module-linked-twice", "Now an error."),
    (32, "unused-value-declaration", "A value is neither used nor exported."),
    (33, "unused-open", "Nothing is taken from an opened module."),
    (34, "unused-type-declaration", "A type is neither used nor exported."),
    (35, "unused-for-index", "The index of a for loop is never used."),
    (36, "unused-ancestor", "The name given to an inherited class is never used."),
    (37, "unused-constructor", "A constructor is never used to build a value."),
    (38, "unused-extension", "An exception or other extension is never used to build a value."),
    (39, "unused-rec-flag", "A let rec is not recursive."),
    (40, "name-out-of-scope", "A constructor or field is found only through its type."),
    (41, "ambiguous-name", "A constructor or field could belong to several types."),
    (42, "disambiguated-name", "A constructor or field is chosen by its type."),
    (43, "nonoptional-label", "A required argument is passed with ?."),
    (44, "open-shadow-identifier", "An open hides a name that is then used."),
    (45, "open-shadow-label-constructor", "An open hides a constructor or field that is then used."),
    (46, "bad-env-variable", "An environment variable has a wrong value."),
    (47, "attribute-payload", "An attribute holds the wrong kind of thing."),
    (48, "eliminated-optional-arguments", "A function loses its optional parameters as it is passed."),
    (49, "no-cmi-file", "An alias names a module that can't be found."),
    (50, "unexpected-docstring", "A doc comment belongs to nothing."),
    (51, "wrong-tailcall-expectation", "A call is not what its [@tailcall] says."),
    (52, "fragile-literal-pattern", "A pattern depends on the wording of a message."),
    (53, "misplaced-attribute", "An attribute has no meaning where it stands."),
    (54, "duplicated-attribute", "An attribute is given twice."),
    (55, "inlining-impossible", "A call marked [@inlined] can't be inlined."),
    (56, "unreachable-case", "The types show that no value can reach a case."),
    (57, "ambiguous-var-in-pattern-guard", "A guard reads a variable that an or-pattern binds in two ways."),
    (58, "no-cmx-file", "The native compiler lacks a .cmx file."),
    (59, "flambda-assignment-to-non-mutable-value", "An immutable value may be assigned to."),
    (60, "unused-module", "A module is neither used nor exported."),
    (61, "unboxable-type-in-prim-decl", "An external uses a type whose layout depends on a flag."),
    (62, "constraint-on-gadt", "A GADT has a constraint."),
    (63, "erroneous-printed-signature", "A printed signature would not mean the same if read back."),
    (64, "unsafe-array-syntax-without-parsing", "-unsafe has no effect on a preprocessor's tree."),
    (65, "redefining-unit", "A type has a constructor named ()."),
    (66, "unused-open-bang", "Nothing is taken from a module opened by open!."),
    (67, "unused-functor-parameter", "A functor's type never uses its parameter."),
    (68, "match-on-mutable-state-prevent-uncurry", "A parameter's pattern reads mutable state."),
    (69, "unused-field", "A field is never read, or never assigned to."),
    (70, "missing-mli", "A file has no interface."),
    (71, "unused-tmc-attribute", "A [@tail_mod_cons] changes nothing."),
    (72, "tmc-breaks-tailcall", "A [@tail_mod_cons] costs another call its tail position."),
    (73, "generative-application-expects-unit", "A generative functor is applied to struct end, not to ()."),
    (74, "degraded-to-partial-match", "A complete match may fail, since what it reads can change."),
];

pub fn name_of(number: u8) -> &'static str {
    WARNINGS.iter().find(|warning| warning.0 == number).map_or("", |warning| warning.1)
}

pub fn number_of(name: &str) -> Option<u8> {
    WARNINGS.iter().find(|warning| warning.1 == name && !name.is_empty()).map(|warning| warning.0)
}

/// What `-warn-help` prints.
pub fn warning_help() -> String {
    let mut text = String::new();
    for (number, name, meaning) in WARNINGS {
        let name = if name.is_empty() { String::new() } else { format!("[{name}] ") };
        let _ = writeln!(text, "{number:3} {name}{meaning}");
    }
    text.push_str("  A all warnings\n");
    for letter in 'B'..='Z' {
        let bits = super::warning::of_letter(letter).unwrap_or_default();
        let numbers = WARNINGS.iter().map(|warning| warning.0).filter(|it| bits >> it & 1 == 1);
        let _ = match Vec::from_iter(numbers.map(|number| number.to_string())).as_slice() {
            [] => Ok(()),
            [number] => writeln!(text, "  {letter} warning {number}."),
            numbers => writeln!(text, "  {letter} warnings {}.", numbers.join(", ")),
        };
    }
    text
}
