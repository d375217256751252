//! The packages that are built in, as `#require` and a dune file's `libraries` name them.
//!
//! Their modules are units of the [`catalog`](super::catalog) like any other, except that they are
//! no part of `Stdlib`, and can be named only where the package was asked for.

#[derive(PartialEq)]
pub struct Package {
    /// The usual name, and then older ones and those of its parts.
    pub names: &'static [&'static str],
    pub modules: &'static [&'static str],
    /// The packages that come with it.
    pub requires: &'static [&'static str],
}

#[rustfmt::skip]
static PACKAGES: &[Package] = &[
    Package { names: &["str"], modules: &["Str"], requires: &[] },
    Package { names: &["unix"], modules: &["Unix", "UnixLabels"], requires: &[] },
    Package {
        names: &["ounit2", "ounit", "oUnit", "ounit2.advanced", "oUnit.advanced"],
        modules: &["OUnit2", "OUnit", "OUnitTest"],
        requires: &["unix"],
    },
    Package {
        names: &["qcheck", "qcheck-core", "qcheck-core.runner", "qcheck-ounit"],
        modules: &["QCheck", "QCheck2", "QCheck_runner", "QCheck_base_runner", "QCheck_ounit"],
        requires: &["ounit2"],
    },
    // The checker derives, whether or not this is asked for.
    Package {
        names: &[
            "ppx_deriving", "ppx_deriving.runtime", "ppx_deriving.std", "ppx_deriving.show",
            "ppx_deriving.eq", "ppx_deriving.ord", "ppx_deriving.enum", "ppx_deriving.make",
        ],
        modules: &[],
        requires: &[],
    },
    // These only bring old releases of OCaml up to date.
    Package {
        names: &["stdlib", "stdlib-shims", "seq", "bytes", "uchar", "either"],
        modules: &[],
        requires: &[],
    },
];

/// What a toplevel has without asking, since OCaml itself installs them.
pub const ALWAYS_REQUIRED: [&str; 2] = ["str", "unix"];

impl Package {
    pub fn named(name: &str) -> Option<&'static Package> {
        PACKAGES.iter().find(|package| package.names.contains(&name))
    }

    /// None for a module of `Stdlib`.
    pub fn holding(module: &str) -> Option<&'static Package> {
        PACKAGES.iter().find(|package| package.modules.contains(&module))
    }

    /// Those that are worth naming in a list.
    pub fn usual_names() -> impl Iterator<Item = &'static str> {
        PACKAGES.iter().map(Package::name).filter(|&name| name != "stdlib")
    }

    pub fn is_built_in_preprocessor(name: &str) -> bool {
        Package::named(name).is_some_and(|package| package.name() == "ppx_deriving")
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// Whether asking for this package lets code name `module`.
    pub fn brings(&self, module: &str) -> bool {
        let mut required = self.requires.iter().filter_map(|name| Package::named(name));
        self.modules.contains(&module) || required.any(|package| package.brings(module))
    }
}
