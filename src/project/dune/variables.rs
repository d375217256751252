//! `%{variables}`, and the fields that bind them or are mostly made of them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use super::context::Context;
use super::fields::{Word, ordered_set};
use super::sexp::{Kind, Sexp};
use crate::project::error::{Problem, Result};
use crate::project::tree::{Tree, relative, resolve};
use crate::text::{Span, Spanned};

const OCAML_VERSION: &str = "5.3.0";

#[derive(Clone)]
pub struct Variables<'a> {
    pub tree: &'a Tree,
    context: &'a Context,
    /// The stanza's folder, which the names of files are relative to.
    pub folder: &'a Path,
    bound: Vec<(String, Vec<String>)>,
    /// The files that `deps` and `%{dep:…}` have named so far.
    pub needed: RefCell<Vec<Spanned<PathBuf>>>,
}

impl<'a> Variables<'a> {
    pub fn new(tree: &'a Tree, context: &'a Context, folder: &'a Path) -> Variables<'a> {
        Variables { tree, context, folder, bound: Vec::new(), needed: RefCell::default() }
    }

    pub fn bind(&mut self, name: &str, values: Vec<String>) {
        self.bound.push((name.to_owned(), values));
    }

    /// Reads a `deps` field, and binds `%{deps}` and the names that it gives.
    pub fn bind_dependencies(&mut self, items: &[Sexp]) -> Result<()> {
        let mut all = Vec::new();
        for item in items {
            match item.form() {
                Some((name, inner)) if name.starts_with(':') => {
                    let files: Vec<_> =
                        inner.iter().map(|it| self.dependency(it)).collect::<Result<_>>()?;
                    self.bind(&name[1..], files.concat());
                    all.extend(files.concat());
                }
                _ => all.extend(self.dependency(item)?),
            }
        }
        self.bind("deps", all);
        Ok(())
    }

    /// The words that `item` stands for. Only an atom that is one variable can be several.
    pub fn words(&self, item: &Sexp) -> Result<Vec<String>> {
        let text = item.word()?.value;
        let lone = text.strip_prefix("%{").and_then(|rest| rest.strip_suffix('}'));
        if let (Kind::Atom(_), Some(name)) = (&item.kind, lone.filter(|name| !name.contains('}'))) {
            return self.value(name, item.span);
        }
        let (mut expanded, mut rest) = (String::new(), text.as_str());
        while let Some((before, after)) = rest.split_once("%{") {
            let (name, after) =
                after.split_once('}').ok_or_else(|| Problem::Unclosed("variable").at(item.span))?;
            expanded.extend([before, &self.value(name, item.span)?.join(" ")]);
            rest = after;
        }
        Ok(vec![expanded + rest])
    }

    pub fn all_words(&self, items: &[Sexp]) -> Result<Vec<String>> {
        Ok(items.iter().map(|item| self.words(item)).collect::<Result<Vec<_>>>()?.concat())
    }

    pub fn text(&self, item: &Sexp) -> Result<String> {
        Ok(self.words(item)?.join(" "))
    }

    /// The file that `item` names, from the root.
    pub fn path(&self, item: &Sexp) -> Result<PathBuf> {
        Ok(resolve(self.folder, &self.text(item)?))
    }

    pub fn ordered_set(&self, items: &[Sexp], standard: &[Word]) -> Result<Vec<Word>> {
        let plain = |item: &Sexp| -> Result<Vec<Word>> {
            Ok(self.words(item)?.into_iter().map(|word| Spanned::new(word, item.span)).collect())
        };
        ordered_set(items, standard, &|item| match item.form() {
            Some((":include", [file])) => {
                ordered_set(&self.tree.sexps(&self.path(file)?, file.span)?, standard, &plain)
            }
            _ => plain(item),
        })
    }

    /// The value of an `enabled_if`.
    pub fn holds(&self, condition: &Sexp) -> Result<bool> {
        let each = |operands: &[Sexp]| {
            operands.iter().map(|it| self.holds(it)).collect::<Result<Vec<_>>>()
        };
        let malformed = || Problem::Expected("a condition").at(condition.span);
        Ok(match condition.form() {
            None => self.text(condition)?.parse().map_err(|_| malformed())?,
            Some(("and", operands)) => !each(operands)?.contains(&false),
            Some(("or", operands)) => each(operands)?.contains(&true),
            Some(("not", [operand])) => !self.holds(operand)?,
            Some((relation, [left, right])) => {
                let order = self.text(left)?.cmp(&self.text(right)?);
                match relation {
                    "=" => order.is_eq(),
                    "<>" => order.is_ne(),
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    ">" => order.is_gt(),
                    ">=" => order.is_ge(),
                    _ => return Err(malformed()),
                }
            }
            Some(_) => return Err(malformed()),
        })
    }

    /// The files of one dependency, as the stanza's folder names them.
    fn dependency(&self, item: &Sexp) -> Result<Vec<String>> {
        let files = match item.form() {
            None => self.words(item)?.iter().map(|name| resolve(self.folder, name)).collect(),
            Some(("file", [name])) => vec![self.path(name)?],
            Some(("glob_files", [pattern])) => self.tree.matching(&self.path(pattern)?),
            Some(("glob_files_rec", [pattern])) => self.tree.matching_below(&self.path(pattern)?),
            Some(("source_tree", [folder])) => {
                self.tree.sources_below(&self.path(folder)?).collect()
            }
            Some(("alias" | "alias_rec" | "package" | "universe" | "env_var" | "sandbox", _)) => {
                Vec::new()
            }
            Some(_) => {
                return Err(
                    Problem::Expected("a file, or a form such as (glob_files *.txt)").at(item.span)
                );
            }
        };
        let names = files.iter().map(|file| relative(self.folder, file)).collect();
        self.needed
            .borrow_mut()
            .extend(files.into_iter().map(|file| Spanned::new(file, item.span)));
        Ok(names)
    }

    fn value(&self, name: &str, span: Span) -> Result<Vec<String>> {
        if let Some((_, values)) = self.bound.iter().rfind(|(bound, _)| bound == name) {
            return Ok(values.clone());
        }
        let read = |file| {
            let bytes = self.tree.contents(&resolve(self.folder, file), span)?;
            Result::Ok(String::from_utf8_lossy(&bytes).into_owned())
        };
        Ok(vec![match name.split_once(':').unwrap_or((name, "")) {
            ("%", _) => "%".into(),
            ("dep" | "exe", file) => {
                self.needed.borrow_mut().push(Spanned::new(resolve(self.folder, file), span));
                file.into()
            }
            ("bin", program) => program.into(),
            ("read", file) => read(file)?,
            ("read-lines" | "read-strings", file) => {
                return Ok(read(file)?.lines().map(String::from).collect());
            }
            ("env", setting) => {
                let (variable, default) = setting.split_once('=').unwrap_or((setting, ""));
                let value = self.tree.system.variable(variable.as_bytes());
                value.map_or(default.into(), |value| String::from_utf8_lossy(&value).into_owned())
            }
            ("project_root", _) => relative(self.folder, &self.context.root),
            ("workspace_root", _) => relative(self.folder, Path::new("")),
            ("profile", _) => self.context.profile.clone(),
            ("ocaml_version", _) | ("ocaml-config", "version") => OCAML_VERSION.into(),
            ("context_name", _) => "default".into(),
            ("os_type", _) => "Unix".into(),
            ("system", _) => if cfg!(target_os = "macos") { "macosx" } else { "linux" }.into(),
            ("arch_sixtyfour", _) => "true".into(),
            ("null", _) => "/dev/null".into(),
            ("ext_exe" | "version", _) => String::new(),
            ("ocaml" | "ocamlc" | "ocamlopt" | "make" | "cc", _) => name.into(),
            _ => {
                let (name, known) = (name.to_owned(), vec!["deps", "target", "targets", "test"]);
                return Err(Problem::Unknown { kind: "variable", name, known }.at(span));
            }
        }])
    }
}
