//! No import runs upwards, in the runtime or between the crates.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Each part may use those of its own row and of earlier ones.
const LAYERS: [&[&str]; 8] = [
    &["error", "memory", "threads", "program", "progress"],
    &["kernels"],
    &["ntt"],
    &["ring"],
    &["product"],
    &["series"],
    &["solvers"],
    &["solve"],
];

/// Each crate may depend on earlier ones. The empty name is the library that users import.
const CRATES: [&str; 13] = [
    "plan",
    "compiler",
    "macros",
    "runtime",
    "algebra",
    "generating",
    "general",
    "values",
    "optimiser",
    "",
    "front",
    "cli",
    "python",
];

fn layer(part: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&part))
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name of each path that follows `root` in the code, also within braces.
fn names_after<'a>(root: &str, code: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for rest in code.split(root).skip(1) {
        let Some(list) = rest.strip_prefix('{') else {
            names.extend(words(rest).next());
            continue;
        };
        let (mut depth, mut start) = (0, 0);
        for (at, mark) in list.match_indices(['{', '}', ',']) {
            if depth == 0 && mark != "{" {
                names.extend(words(&list[start..at]).next());
                start = at;
            }
            match mark {
                "{" => depth += 1,
                "}" if depth == 0 => break,
                "}" => depth -= 1,
                _ => {}
            }
        }
    }
    names
}

/// The parts that the file at `path` within `src` imports against the order. `homes` places what the root re-exports.
fn upward_imports(path: &Path, text: &str, homes: &BTreeMap<&str, &str>) -> Vec<String> {
    let lines = text.lines().take_while(|line| !line.starts_with("mod tests {"));
    let code: String = lines.filter_map(|line| line.split("//").next()).flat_map(|line| [line, "\n"]).collect();
    let part = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
    let own = layer(part).unwrap_or_else(|| panic!("`{part}` has no layer"));
    let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
    let names = [names_after("crate::", &code), names_after(&"super::".repeat(depth), &code)].concat();
    let parts = names.into_iter().map(|name| *homes.get(name).unwrap_or(&name));
    parts.filter(|part| layer(part).is_none_or(|other| other > own)).map(String::from).collect()
}

#[test]
fn no_part_of_the_runtime_uses_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let mut homes = BTreeMap::new();
    for mut path in root.lines().filter_map(|line| line.strip_prefix("pub use ")).map(words) {
        let part = path.next().unwrap();
        homes.extend(path.map(|name| (name, part)));
    }
    for path in sources(&source).iter().filter(|path| !path.ends_with("lib.rs") && !path.ends_with("tests.rs")) {
        let upward = upward_imports(path.strip_prefix(&source).unwrap(), &fs::read_to_string(path).unwrap(), &homes);
        assert!(upward.is_empty(), "{} uses {upward:?}", path.display());
    }

    let bad =
        "use crate::{Error, kernels::{Path, Prime}, Series};\nfn f() { super::super::solve::g() } // crate::product";
    assert_eq!(upward_imports(Path::new("ring/zp.rs"), bad, &homes), ["series", "solve"]);
}

#[test]
fn no_crate_depends_on_a_later_one() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    for (place, folder) in CRATES.iter().enumerate() {
        let manifest = fs::read_to_string(workspace.join(folder).join("Cargo.toml")).unwrap();
        let needs = manifest.split("\n[dependencies]").nth(1).unwrap_or("").split("\n[").next().unwrap();
        for name in needs.lines().filter_map(|line| line.strip_prefix("odeseries")?.split(['.', ' ']).next()) {
            assert!(CRATES[..place].contains(&name.trim_start_matches('-')), "`{folder}` depends on odeseries{name}");
        }
    }
}

#[test]
fn a_ring_has_at_most_three_hidden_hooks() {
    assert!(include_str!("../src/ring/mod.rs").matches("#[doc(hidden)]").count() <= 3);
}
