//! The directives that change a setting, or the folders in which files are looked for.

use std::path::Path;

use crate::project::Reuse;
use crate::text::{Doc, Report, Span, doc};
use crate::toplevel::phrase::Step;
use crate::toplevel::{Host, Toplevel};
use crate::typing::WarningSet;

pub const ILL_FORMED_WARNINGS: &str = "Ill-formed list of warnings.";

impl Toplevel {
    pub(super) fn reload(&mut self, host: &mut dyn Host) -> Step {
        let used = self.files.last_used.as_ref().and_then(|(_, name)| self.files.identity(name));
        self.reload_project(Reuse::IfSound, used.as_deref(), host)?;
        self.finish_start_up(host)?;
        match self.files.last_used.clone() {
            Some((usage, name)) => self.use_file(usage, &name, host),
            None if self.files.modules.has_loaded() => self.refresh_file_modules(host),
            None if self.projects.is_open() => Ok(()),
            None => Err(self.refuse(host, doc!("No file has been used yet."))),
        }
    }

    pub(super) fn change_folder(&mut self, folder: &str, host: &mut dyn Host) -> Step {
        self.files.system.set_current_folder(Path::new(folder)).map_err(|error| {
            let reason = error.to_string();
            let place = self.definitions.sources.latest().whole_source();
            self.reject(host, Report::error(place, doc!("I/O error: {}: {}", folder, reason)))
        })
    }

    pub(super) fn show_current_folder(&mut self, host: &mut dyn Host) -> Step {
        match self.system.current_folder() {
            Ok(folder) => self.show(host, Doc::text(folder.display().to_string())),
            Err(_) => Err(self.refuse(host, doc!("The current folder can no longer be found."))),
        }
    }

    pub(super) fn add_folder(&mut self, folder: &str, host: &mut dyn Host) -> Step {
        self.remove_folder(folder, host)?;
        self.files.search_path.insert(0, folder.into());
        Ok(())
    }

    pub(super) fn remove_folder(&mut self, folder: &str, _: &mut dyn Host) -> Step {
        self.files.search_path.retain(|searched| searched != Path::new(folder));
        Ok(())
    }

    pub(super) fn show_folders(&mut self, host: &mut dyn Host) -> Step {
        let folders =
            self.files.search_path.iter().map(|folder| doc!("{}@.", folder.display().to_string()));
        self.show(host, folders.collect::<Doc>())
    }

    pub(super) fn set_print_depth(&mut self, depth: i64, _: &mut dyn Host) -> Step {
        self.printing.limits.depth = depth;
        Ok(())
    }

    pub(super) fn set_print_length(&mut self, length: i64, _: &mut dyn Host) -> Step {
        self.printing.limits.length = length;
        Ok(())
    }

    pub(super) fn change_warnings(
        &mut self,
        list: &str,
        set: WarningSet,
        host: &mut dyn Host,
    ) -> Step {
        let changed = self.definitions.warnings.changed(list, set);
        self.definitions.warnings =
            changed.ok_or_else(|| self.refuse(host, ILL_FORMED_WARNINGS.into()))?;
        Ok(())
    }

    pub(super) fn allow_recursive_types(&mut self, _: &mut dyn Host) -> Step {
        self.definitions.types.set_rectypes(true);
        Ok(())
    }

    /// For a switch of OCaml's whose other position, which gives `features`, mutop lacks.
    pub(super) fn only_default(
        &mut self,
        is_default: bool,
        features: &str,
        host: &mut dyn Host,
    ) -> Step {
        if is_default {
            Ok(())
        } else {
            Err(self.reject(host, Report::unsupported(Span::NONE, features)))
        }
    }
}
