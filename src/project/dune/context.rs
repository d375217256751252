//! What a folder inherits from those above it: its project's options, and the `env` stanzas.

use std::path::{Path, PathBuf};

use super::fields::{Fields, Word};
use super::sexp::Sexp;
use super::variables::Variables;
use crate::library::Flags;
use crate::project::error::{Problem, Result};
use crate::project::tree::Tree;
use crate::text::{Span, Spanned};
use crate::typing::WarningSet;

/// The warnings of the `dev` profile, and those that it has had since dune 3.3.
const DEV_WARNINGS: &str = "@1..3@5..28@30..39@43@46..47@49..57@61..62-40";
const LATER_DEV_WARNINGS: &str = "@67@69";

/// The language of a project that has no `dune-project`.
const ASSUMED_VERSION: (u32, u32) = (3, 0);

/// The default is that of a folder without dune files.
#[derive(Clone, Default)]
pub struct Context {
    /// The folder of the nearest `dune-project`. A library's own name is known only under it.
    pub root: PathBuf,
    pub profile: String,
    pub wraps_executables: bool,
    pub gives_empty_interfaces: bool,
    pub has_cram_tests: bool,
    /// What `:standard` means in a `flags` field.
    pub flags: Vec<Word>,
    /// The variables of the environment that tests run with.
    pub environment: Vec<(String, String)>,
    /// Somebody else's code: it raises no warning, and is built only if it is needed.
    pub is_vendored: bool,
}

impl Context {
    /// That of the project at `root`, given the stanzas of its `dune-project` if it has one.
    pub fn new(root: &Path, profile: &str, file: Option<(&[Sexp], Span)>) -> Result<Context> {
        let (stanzas, span) = file.unwrap_or((&[], Span::NONE));
        let version = if file.is_some() { version(stanzas, span)? } else { ASSUMED_VERSION };
        let options = Fields::unchecked(stanzas, span);
        let later = if version >= (3, 3) { LATER_DEV_WARNINGS } else { "" };
        let flags = match profile {
            "dev" => format!("-w {DEV_WARNINGS}{later} -strict-sequence"),
            _ => "-w -40".to_owned(),
        };
        Ok(Context {
            root: root.to_owned(),
            profile: profile.to_owned(),
            wraps_executables: options.switch("wrapped_executables")?.unwrap_or(version >= (2, 0)),
            gives_empty_interfaces: options
                .switch("executables_implicit_empty_intf")?
                .unwrap_or(version >= (3, 0)),
            has_cram_tests: options
                .word("cram")?
                .map_or(version >= (3, 0), |it| it.value == "enable"),
            flags: flags.split(' ').map(|flag| Spanned::new(flag.to_owned(), Span::NONE)).collect(),
            ..Context::default()
        })
    }

    /// Obeys `(env (profile fields…) …)`, of which the first case that fits counts.
    pub fn apply_env(&mut self, tree: &Tree, folder: &Path, cases: &[Sexp]) -> Result<()> {
        for case in cases {
            let not_a_case = || Problem::Expected("a profile with its settings").at(case.span);
            let (profile, fields) = case.form().ok_or_else(not_a_case)?;
            let fields = Fields::new(fields, case.span, &[ENV_FIELDS])?;
            if profile != "_" && profile != self.profile {
                continue;
            }
            self.flags = self.flags_of(tree, folder, &fields)?;
            for pair in fields.get("env-vars").unwrap_or_default() {
                let Some((name, [value])) = pair.form() else {
                    return Err(Problem::Expected("a variable with its value").at(pair.span));
                };
                self.environment.push((name.to_owned(), value.word()?.value));
            }
            break;
        }
        Ok(())
    }

    /// The compiler's flags for a stanza in `folder`, as words.
    pub fn flags_of(&self, tree: &Tree, folder: &Path, fields: &Fields) -> Result<Vec<Word>> {
        let variables = Variables::new(tree, self, folder);
        let mut flags = match fields.get("flags") {
            Some(items) => variables.ordered_set(items, &self.flags)?,
            None => self.flags.clone(),
        };
        flags.extend(variables.ordered_set(fields.get("ocamlopt_flags").unwrap_or_default(), &[])?);
        Ok(flags)
    }
}

const ENV_FIELDS: &str = "flags ocamlc_flags ocamlopt_flags link_flags c_flags cxx_flags env-vars \
    menhir_flags menhir js_of_ocaml wasm_of_ocaml binaries inline_tests odoc coq rocq formatting \
    bin_annot melange.compile_flags";

/// What the compiler's flags ask for. Most are about code generation, and change no result.
pub fn interpret_flags(words: &[Word]) -> Result<Flags> {
    let mut flags = Flags::default();
    let mut words = words.iter();
    while let Some(flag) = words.next() {
        let ill_formed = || Problem::IllFormedFlag(flag.value.clone()).at(flag.span);
        let mut argument = || words.next().map(|word| word.value.as_str()).ok_or_else(ill_formed);
        let before = flags.warnings;
        match flag.value.as_str() {
            "-w" => {
                flags.warnings =
                    before.changed(argument()?, WarningSet::Active).ok_or_else(ill_formed)?
            }
            "-warn-error" => {
                flags.warnings =
                    before.changed(argument()?, WarningSet::Fatal).ok_or_else(ill_formed)?
            }
            "-alert" => flags.warnings = before.with_alerts(argument()?).ok_or_else(ill_formed)?,
            "-open" => flags.opened.push(argument()?.to_owned()),
            "-strict-sequence" => flags.dialect.strict_sequence = true,
            "-no-strict-sequence" => flags.dialect.strict_sequence = false,
            "-noassert" => flags.dialect.skips_assertions = true,
            "-rectypes" => flags.recursive_types = true,
            "-pp" | "-ppx" => {
                return Err(Problem::Preprocessor(argument()?.to_owned()).at(flag.span));
            }
            _ => {}
        }
    }
    Ok(flags)
}

/// The `3.7` of the `(lang dune 3.7)` with which the file at `span` must start.
fn version(stanzas: &[Sexp], span: Span) -> Result<(u32, u32)> {
    let first = stanzas.first();
    let read = || {
        let ("lang", [language, version]) = first?.form()? else { return None };
        let (major, minor) =
            version.text().filter(|_| language.text() == Some("dune"))?.split_once('.')?;
        major.parse().ok().zip(minor.parse().ok())
    };
    let place = first.map_or(span.whole_source(), |first| first.span);
    read().ok_or_else(|| Problem::Expected("a first line such as (lang dune 3.0)").at(place))
}
