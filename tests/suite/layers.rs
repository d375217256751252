//! A folder of `src/` imports only from those that `docs/architecture.md` lists above it.

use std::fs;
use std::path::{Path, PathBuf};

/// Besides the order, these folders must not know those.
const STRANGERS: [(&str, &[&str]); 2] =
    [("types", &["syntax"]), ("runtime", &["syntax", "types", "typing"])];

#[test]
fn imports_point_one_way() {
    let page = fs::read_to_string("docs/architecture.md").expect("the page exists");
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let layers: Vec<&str> =
        rows.map(|(name, _)| name).filter(|name| Path::new("src").join(name).is_dir()).collect();
    let folders = fs::read_dir("src").expect("the sources exist").flatten();
    assert_eq!(layers.len(), folders.filter(|entry| entry.path().is_dir()).count());
    for (index, layer) in layers.iter().enumerate() {
        let strangers = STRANGERS.iter().filter(|it| it.0 == *layer).flat_map(|it| it.1);
        for forbidden in layers[index + 1..].iter().chain(strangers) {
            check(&Path::new("src").join(layer), &format!("crate::{forbidden}"));
        }
    }
}

/// The front end and the implementation of `System` are the edge, and `Error` lists libc's codes.
const EDGE: [&str; 4] = ["src/main.rs", "src/frontend", "src/system/unix", "src/system/error.rs"];

#[test]
fn only_the_edge_touches_the_operating_system() {
    let modules = ["fs", "env", "process", "net", "os::unix::fs", "os::fd", "io::std"];
    let crates = ["libc", "nix", "dirs", "chrono", "tempfile", "signal_hook", "rustyline"];
    let unseen =
        ["Instant::", "SystemTime", ".exists()", ".is_file()", ".is_dir()", "system::Unix"];
    let names: Vec<String> = (modules.map(|module| format!("std::{module}")).into_iter())
        .chain(crates.map(|name| format!(" {name}::")))
        .chain(unseen.map(String::from))
        .collect();
    for (path, text) in sources(Path::new("src")) {
        if EDGE.iter().any(|edge| path.starts_with(edge)) {
            continue;
        }
        // Also as one of several, in `use std::{env, fs}`.
        let grouped = text.split("use std::{").skip(1).filter_map(|rest| rest.split('}').next());
        let grouped = grouped.flat_map(|group| group.split(", ")).map(|it| format!(" std::{it}"));
        let text = grouped.fold(text.replace('(', "( "), |text, import| text + &import);
        for name in &names {
            assert!(!text.contains(name), "{} names {name}", path.display());
        }
    }
}

fn check(folder: &Path, import: &str) {
    for (path, text) in sources(folder) {
        assert!(!text.contains(import), "{} imports {import}", path.display());
    }
}

/// The Rust files under `path`, with their text.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flatten().flat_map(|entry| sources(&entry.path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => {
            vec![(path.to_owned(), fs::read_to_string(path).expect("sources are text"))]
        }
        Err(_) => Vec::new(),
    }
}
