//! The library's modules and their files.

use super::packages::Package;

/// A module of the library.
pub struct Unit {
    pub name: &'static str,
    pub interface: &'static str,
    pub implementation: Code,
}

pub enum Code {
    /// An `.ml` file. It leaves out the externals and module types that the interface spells out.
    Own(&'static str),
    /// That of this other module, whose interface differs only in its labels.
    SharedWith(&'static str),
}

/// A file is in `ocaml/`, or else `in` a folder of `packages/`.
macro_rules! unit {
    ($name:literal, $file:literal in $package:literal) => {
        Unit {
            name: $name,
            interface: include_str!(concat!("packages/", $package, "/", $file, ".mli")),
            implementation: Code::Own(include_str!(concat!(
                "packages/",
                $package,
                "/",
                $file,
                ".ml"
            ))),
        }
    };
    ($name:literal, $file:literal) => {
        unit!($name, $file, Code::Own(include_str!(concat!("ocaml/", $file, ".ml"))))
    };
    ($name:literal, $file:literal, $implementation:expr) => {
        Unit {
            name: $name,
            interface: include_str!(concat!("ocaml/", $file, ".mli")),
            implementation: $implementation,
        }
    };
}

pub static STDLIB: &Unit = &UNITS[0];

static UNITS: &[Unit] = &[
    unit!("Stdlib", "stdlib"),
    unit!("Arg", "arg"),
    unit!("Array", "array"),
    unit!("ArrayLabels", "arrayLabels", Code::SharedWith("Array")),
    unit!("Atomic", "atomic"),
    unit!("Bool", "bool"),
    unit!("Buffer", "buffer"),
    unit!("Bytes", "bytes"),
    unit!("BytesLabels", "bytesLabels", Code::SharedWith("Bytes")),
    unit!("CamlinternalEphemeron", "camlinternalEphemeron"),
    unit!("CamlinternalDeriving", "camlinternalDeriving"),
    unit!("CamlinternalFormat", "camlinternalFormat"),
    unit!("CamlinternalFormatBasics", "camlinternalFormatBasics", Code::Own("")),
    unit!("CamlinternalHashtblLabels", "camlinternalHashtblLabels", Code::SharedWith("Hashtbl")),
    unit!("CamlinternalLazy", "camlinternalLazy", Code::Own("")),
    unit!("CamlinternalLexer", "camlinternalLexer"),
    unit!("CamlinternalMapLabels", "camlinternalMapLabels", Code::SharedWith("Map")),
    unit!("CamlinternalParser", "camlinternalParser"),
    unit!("CamlinternalOO", "camlinternalOO"),
    unit!("CamlinternalPrimitives", "camlinternalPrimitives", Code::Own("")),
    unit!("CamlinternalSetLabels", "camlinternalSetLabels", Code::SharedWith("Set")),
    unit!("CamlinternalTesting", "camlinternalTesting"),
    unit!("Char", "char"),
    unit!("Complex", "complex"),
    unit!("Digest", "digest"),
    unit!("Dynarray", "dynarray"),
    unit!("Effect", "effect"),
    unit!("Either", "either"),
    unit!("Ephemeron", "ephemeron"),
    unit!("Filename", "filename"),
    unit!("Float", "float"),
    unit!("Format", "format"),
    unit!("Fun", "fun"),
    unit!("Gc", "gc"),
    unit!("Hashtbl", "hashtbl"),
    unit!("In_channel", "in_channel"),
    unit!("Int", "int"),
    unit!("Int32", "int32"),
    unit!("Int64", "int64"),
    unit!("Lazy", "lazy"),
    unit!("Lexing", "lexing"),
    unit!("List", "list"),
    unit!("ListLabels", "listLabels", Code::SharedWith("List")),
    unit!("Map", "map"),
    unit!("Marshal", "marshal"),
    unit!("MoreLabels", "moreLabels", Code::Own("")),
    unit!("Nativeint", "nativeint"),
    unit!("Obj", "obj"),
    unit!("Oo", "oo"),
    unit!("Option", "option"),
    unit!("Out_channel", "out_channel"),
    unit!("Parsing", "parsing"),
    unit!("Printexc", "printexc"),
    unit!("Printf", "printf"),
    unit!("Queue", "queue"),
    unit!("Random", "random"),
    unit!("Result", "result"),
    unit!("Scanf", "scanf"),
    unit!("Seq", "seq"),
    unit!("Set", "set"),
    unit!("Stack", "stack"),
    unit!("StdLabels", "stdLabels", Code::Own("")),
    unit!("Str", "str"),
    unit!("String", "string"),
    unit!("StringLabels", "stringLabels", Code::SharedWith("String")),
    unit!("Sys", "sys"),
    unit!("Type", "type"),
    unit!("Uchar", "uchar"),
    unit!("Unit", "unit"),
    unit!("Unix", "unix"),
    unit!("UnixLabels", "unixLabels", Code::SharedWith("Unix")),
    unit!("Weak", "weak"),
    unit!("OUnit", "oUnit" in "ounit2"),
    unit!("OUnit2", "oUnit2" in "ounit2"),
    unit!("OUnitTest", "oUnitTest" in "ounit2"),
    unit!("QCheck", "qCheck" in "qcheck"),
    unit!("QCheck2", "qCheck2" in "qcheck"),
    unit!("QCheck_base_runner", "qCheck_base_runner" in "qcheck"),
    unit!("QCheck_ounit", "qCheck_ounit" in "qcheck"),
    unit!("QCheck_runner", "qCheck_runner" in "qcheck"),
];

pub fn find(name: &str) -> Option<&'static Unit> {
    UNITS.iter().find(|unit| unit.name == name)
}

/// The modules of `Stdlib` and of the packages that are meant for programs to name.
pub fn public() -> impl Iterator<Item = &'static Unit> {
    UNITS.iter().filter(|unit| !unit.name.starts_with("Camlinternal"))
}

impl Unit {
    /// The name that its exceptions start with: `Stdlib.Queue`, or `Unix`.
    pub fn full_name(&self) -> String {
        match self.is_in_stdlib() {
            true => format!("{}.{}", STDLIB.name, self.name),
            false => self.name.to_owned(),
        }
    }

    pub fn is_in_stdlib(&self) -> bool {
        self.name != STDLIB.name && Package::holding(self.name).is_none()
    }

    /// The name that messages give to one of its files: `list.mli`.
    pub fn file_name(&self, extension: &str) -> String {
        let (initial, rest) = self.name.split_at(1);
        format!("{}{rest}.{extension}", initial.to_ascii_lowercase())
    }
}
