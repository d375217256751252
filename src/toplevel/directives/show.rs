//! The `#show` family, `#doc` and `#typeof`.

use crate::syntax::ast::LongName;
use crate::text::{Doc, Spanned, doc};
use crate::toplevel::definitions::{Kind, dotted, shown};
use crate::toplevel::phrase::Step;
use crate::toplevel::{Description, Host, Toplevel};
use crate::types::{Item, ItemKind};
use crate::typing::modules::print;

type Written = Spanned<LongName>;

impl Toplevel {
    pub(super) fn show_all(&mut self, name: &Written, host: &mut dyn Host) -> Step {
        self.load_modules_in(name, host)?;
        self.show_items(&self.definitions.all_items(name), host)
    }

    pub(super) fn show_one(&mut self, kind: Kind, name: &Written, host: &mut dyn Host) -> Step {
        self.load_modules_in(name, host)?;
        match self.definitions.items(kind, name) {
            Ok(items) => self.show_items(&items, host),
            Err(error) => Err(self.reject(host, self.definitions.report(&error))),
        }
    }

    pub(super) fn show_doc(&mut self, name: &Written, host: &mut dyn Host) -> Step {
        let item = self.any_item(name, host)?;
        let written = name.value.to_string();
        let Description { signature, summary } =
            match (&item.kind, &written.split('.').collect::<Vec<_>>()[..]) {
                (ItemKind::Module(..), [path @ .., last]) => {
                    self.definitions.describe_module(path, last)
                }
                _ => self.definitions.describe_item(&item),
            };
        let summary = summary.map(|text| doc!("@.@[<hov>{}@]", Doc::words(&text)));
        self.show(host, doc!("{}{}", signature, summary))
    }

    pub(super) fn show_type_of(&mut self, name: &str, host: &mut dyn Host) -> Step {
        let name = dotted(name.trim());
        let item = self.any_item(&name, host)?;
        let mut printer = self.definitions.printer();
        let answer = match item.kind {
            ItemKind::Value(value) => {
                doc!("@[<2>val {} :@ {}@]", shown(&name.value), printer.scheme(value.ty))
            }
            _ => print::item(&mut printer, &item),
        };
        self.show(host, answer)
    }

    fn any_item(&mut self, name: &Written, host: &mut dyn Host) -> Step<Item> {
        self.load_modules_in(name, host)?;
        let found = self.definitions.any_item(name);
        found.ok_or_else(|| self.refuse(host, doc!("Unknown element.")))
    }

    /// A module may be named here for the first time, and be in a file.
    fn load_modules_in(&mut self, name: &Written, host: &mut dyn Host) -> Step {
        self.with_files_as_modules(host, |this, _| {
            let module = this.definitions.resolver().lookup_module(&this.definitions.env, name);
            module.err().iter().for_each(|error| _ = this.wants_file_as_module(error));
            Ok(())
        })
    }

    fn show_items(&mut self, items: &[Item], host: &mut dyn Host) -> Step {
        if items.is_empty() {
            return Err(self.refuse(host, doc!("Unknown element.")));
        }
        let mut printer = self.definitions.printer();
        let lines =
            Doc::join(items.iter().map(|item| print::outline(&mut printer, item)), doc!("@ "));
        self.show(host, doc!("@[<v>{}@]", lines))
    }
}
