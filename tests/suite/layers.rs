//! A folder of `src/` imports only from those that `docs/architecture.md` lists above it.

use std::fs;
use std::path::Path;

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

fn check(path: &Path, import: &str) {
    match fs::read_dir(path) {
        Ok(entries) => entries.flatten().for_each(|entry| check(&entry.path(), import)),
        Err(_) => {
            let text = fs::read_to_string(path).expect("sources are text");
            assert!(!text.contains(import), "{} imports {import}", path.display());
        }
    }
}
