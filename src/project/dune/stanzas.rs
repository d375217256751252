//! What each stanza of a `dune` file adds to a project.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::context::Context;
use super::fields::{Fields, Word};
use super::rule::Rule;
use super::sexp::Sexp;
use super::variables::Variables;
use crate::generate::Generator;
use crate::project::error::{Problem, Result};
use crate::project::tree::{Maker, name_of, resolve};
use crate::project::{Component, Kind, Project};
use crate::text::{Span, Spanned};

/// The fields of all that has modules.
const SHARED_FIELDS: &str = "modules libraries flags ocamlc_flags ocamlopt_flags preprocess \
    preprocessor_deps modes modules_without_implementation enabled_if package optional lint \
    instrumentation js_of_ocaml wasm_of_ocaml foreign_stubs foreign_archives extra_objects ctypes \
    root_module allow_overlapping_dependencies empty_module_interface_if_absent";

const LIBRARY_FIELDS: &str = "name public_name synopsis wrapped private_modules inline_tests kind \
    library_flags c_names cxx_names c_flags cxx_flags c_library_flags install_c_headers \
    public_headers no_dynlink ppx_runtime_libraries virtual_deps virtual_modules implements \
    default_implementation melange.compile_flags melange.runtime_deps";

const PROGRAM_FIELDS: &str = "link_flags link_deps promote forbidden_libraries \
    embed_in_plugin_libraries bootstrap_info";

const TEST_FIELDS: &str = "deps action locks build_if";

const MENHIR_FIELDS: &str = "modules flags merge_into infer explain mode enabled_if";

/// The stanzas that are read here or by the walk, for spelling hints.
const READ: &str = "library executable executables test tests rule alias ocamllex ocamlyacc menhir \
    copy_files env include include_subdirs subdir dirs data_only_dirs vendored_dirs ignored_subdirs";

/// The stanzas that change nothing that is built or tested here.
const PASSED_OVER: &str = "install documentation toplevel cram mdx cinaps jbuild_version plugin \
    generate_sites_module deprecated_library_name foreign_library coq.theory coq.pp coq.extraction \
    melange.emit";

/// The reading of one folder's stanzas.
pub struct Reading<'a> {
    pub project: &'a mut Project,
    pub folder: &'a Path,
    pub context: &'a Rc<Context>,
}

impl Reading<'_> {
    pub fn stanza(&mut self, stanza: &Sexp) -> Result<()> {
        let not_a_stanza =
            || Problem::Expected("a stanza, such as (library (name shapes))").at(stanza.span);
        let (head, body) = stanza.form().ok_or_else(not_a_stanza)?;
        let fields = |known: &[&'static str]| Fields::new(body, stanza.span, known);
        match head {
            "library" => self.library(fields(&[SHARED_FIELDS, LIBRARY_FIELDS])?),
            "executable" => {
                self.programs(fields(&["name public_name", SHARED_FIELDS, PROGRAM_FIELDS])?, "name")
            }
            "executables" => self
                .programs(fields(&["names public_names", SHARED_FIELDS, PROGRAM_FIELDS])?, "names"),
            "test" => {
                self.tests(fields(&["name", SHARED_FIELDS, PROGRAM_FIELDS, TEST_FIELDS])?, "name")
            }
            "tests" => {
                self.tests(fields(&["names", SHARED_FIELDS, PROGRAM_FIELDS, TEST_FIELDS])?, "names")
            }
            "rule" => self.rule(Rule::read(
                &self.project.tree,
                self.folder,
                self.context,
                body,
                stanza.span,
            )?),
            "alias" => self.alias(fields(&["name deps action package locks enabled_if"])?),
            "ocamllex" => self.each_generated(body, stanza.span, "mll", Maker::Lexer),
            "ocamlyacc" => self.each_generated(body, stanza.span, "mly", |file| {
                Maker::Parser(vec![file], Generator::Ocamlyacc)
            }),
            "menhir" => self.menhir(&fields(&[MENHIR_FIELDS])?),
            _ if [READ, PASSED_OVER]
                .iter()
                .flat_map(|it| it.split_whitespace())
                .any(|it| it == head) =>
            {
                Ok(())
            }
            _ => {
                let (name, known) = (head.to_owned(), READ.split_whitespace().collect());
                Err(Problem::Unknown { kind: "stanza", name, known }.at(stanza.head_span()))
            }
        }
    }

    /// `(copy_files pattern)`, or `(copy_files (files pattern) …)`.
    pub fn copy_files(&mut self, stanza: &Sexp) -> Result<()> {
        let pattern = match stanza.form().map_or(&[][..], |(_, body)| body) {
            [pattern] if pattern.text().is_some() => pattern.clone(),
            body => {
                let fields =
                    Fields::new(body, stanza.span, &["files alias mode enabled_if only_sources"])?;
                if !self.is_enabled(&fields)? {
                    return Ok(());
                }
                fields
                    .single("files")?
                    .ok_or_else(|| Problem::MissingField("files").at(stanza.span))?
                    .clone()
            }
        };
        for original in self.project.tree.matching(&self.variables().path(&pattern)?) {
            let name = name_of(&original).to_owned();
            self.make(&name, Maker::Copy(original), stanza.span)?;
        }
        Ok(())
    }

    fn library(&mut self, fields: Fields) -> Result<()> {
        let public_name = fields.word("public_name")?;
        let name = fields.word("name")?.or_else(|| public_name.clone());
        let name = name.ok_or_else(|| Problem::MissingField("name").at(fields.span))?;
        if !crate::project::modules::is_valid_name(&name.value) {
            return Err(Problem::InvalidName(name.value).at(name.span));
        }
        let public_name = public_name.map(|word| word.value);
        if let Some(other) = self
            .project
            .library(&name.value, self.context)
            .or_else(|| self.project.library(public_name.as_ref()?, self.context))
            && self.is_enabled(&fields)?
        {
            return Err(Problem::TwoLibraries(name.value, self.project.components[other].span)
                .at(name.span));
        }
        self.add(Kind::Library { name, public_name }, fields).map(drop)
    }

    /// `field` is `name` or `names`.
    fn programs(&mut self, fields: Fields, field: &'static str) -> Result<()> {
        self.add_programs(fields, field).map(drop)
    }

    fn tests(&mut self, fields: Fields, field: &'static str) -> Result<()> {
        let action = fields.single("action")?.cloned();
        let rule = Rc::new(Rule::new(
            &self.project.tree,
            self.folder,
            self.context,
            fields.clone(),
            action,
        )?);
        for name in self.add_programs(fields, field)? {
            self.project.test_rules.push((Rc::clone(&rule), Some(name)));
        }
        Ok(())
    }

    /// Gives their names, unless the stanza is disabled.
    fn add_programs(&mut self, fields: Fields, field: &'static str) -> Result<Vec<Word>> {
        let public_names = fields.words(&format!("public_{field}"))?;
        let names = match field {
            "name" => Vec::from_iter(fields.word(field)?),
            _ => fields.words(field)?,
        };
        let names = if names.is_empty() { public_names.clone() } else { names };
        if names.is_empty() {
            return Err(Problem::MissingField(field).at(fields.span));
        }
        let is_added = self.add(Kind::Programs { names: names.clone(), public_names }, fields)?;
        Ok(if is_added { names } else { Vec::new() })
    }

    /// Tells whether the stanza is enabled.
    fn add(&mut self, kind: Kind, fields: Fields) -> Result<bool> {
        let is_enabled = self.is_enabled(&fields)?;
        if is_enabled {
            let (folder, context) = (self.folder.to_owned(), Rc::clone(self.context));
            self.project.components.push(Component {
                kind,
                span: fields.span,
                folder,
                context,
                fields,
            });
        }
        Ok(is_enabled)
    }

    fn rule(&mut self, rule: Rule) -> Result<()> {
        if !self.is_enabled(&rule.fields)? {
            return Ok(());
        }
        let rule = Rc::new(rule);
        for target in &rule.targets {
            if !(rule.yields_to_source()
                && self.project.tree.has_source(&resolve(self.folder, target)))
            {
                self.make(target, Maker::Rule(Rc::clone(&rule)), rule.span)?;
            }
        }
        if rule.is_part_of("runtest") {
            self.project.test_rules.push((Rc::clone(&rule), None));
        }
        self.project.rules.push(rule);
        Ok(())
    }

    /// Before dune 2, an alias had an action of its own, and that is how a test was declared.
    fn alias(&mut self, fields: Fields) -> Result<()> {
        let name =
            fields.word("name")?.ok_or_else(|| Problem::MissingField("name").at(fields.span))?;
        if name.value == "runtest"
            && self.is_enabled(&fields)?
            && let Some(action) = fields.single("action")?.cloned()
        {
            let rule =
                Rule::new(&self.project.tree, self.folder, self.context, fields, Some(action))?;
            self.project.test_rules.push((Rc::new(rule), None));
        }
        Ok(())
    }

    /// `(ocamllex a b)`, or `(ocamllex (modules a b))`.
    fn each_generated(
        &mut self,
        body: &[Sexp],
        span: Span,
        extension: &str,
        maker: impl Fn(PathBuf) -> Maker,
    ) -> Result<()> {
        let names = match body.first().and_then(Sexp::form) {
            Some(_) => Fields::new(body, span, &["modules mode enabled_if"])?.words("modules")?,
            None => body.iter().map(Sexp::word).collect::<Result<_>>()?,
        };
        for Spanned { value: name, span } in names {
            self.make(
                &format!("{name}.ml"),
                maker(self.folder.join(format!("{name}.{extension}"))),
                span,
            )?;
        }
        Ok(())
    }

    fn menhir(&mut self, fields: &Fields) -> Result<()> {
        let flags = self.variables().ordered_set(fields.get("flags").unwrap_or_default(), &[])?;
        let flags: Vec<String> = flags.into_iter().map(|flag| flag.value).collect();
        let generator = Generator::menhir(&flags).map_err(|flag| {
            Problem::Unsupported(format!("Parsers made with {flag}")).at(fields.span)
        })?;
        let parser = |files| Maker::Parser(files, generator);
        let modules = fields
            .get("modules")
            .ok_or_else(|| Problem::MissingField("modules").at(fields.span))?;
        match fields.word("merge_into")? {
            _ if !self.is_enabled(fields)? => Ok(()),
            Some(name) => {
                let file = |word: Word| self.folder.join(format!("{}.mly", word.value));
                let files = fields.words("modules")?.into_iter().map(file).collect();
                self.make(&format!("{}.ml", name.value), parser(files), name.span)
            }
            None => self.each_generated(modules, fields.span, "mly", |file| parser(vec![file])),
        }
    }

    fn make(&mut self, name: &str, maker: Maker, span: Span) -> Result<()> {
        let file = resolve(self.folder, name);
        if self.project.tree.has_source(&file) {
            return Err(Problem::MadeTwice(file).at(span));
        }
        self.project.tree.add(file, maker, span)
    }

    fn is_enabled(&self, fields: &Fields) -> Result<bool> {
        fields.single("enabled_if")?.map_or(Ok(true), |condition| self.variables().holds(condition))
    }

    fn variables(&self) -> Variables<'_> {
        Variables::new(&self.project.tree, self.context, self.folder)
    }
}
