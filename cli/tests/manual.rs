//! Every `$ odeseries` line in the manual prints what the manual says.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Splits at spaces outside double quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn console_examples_hold() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|end| end == "md")).chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap().replace("cargo run -q --release --bin odeseries --", "odeseries");
        let blocks = text.split("```console").skip(1).filter_map(|block| block.split("```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            // Examples with files or pipes need a shell, and their commands have tests of their own.
            let words = words(line);
            let ["odeseries", arguments @ ..] = &words[..] else { continue };
            if arguments.iter().any(|word| matches!(*word, "-f" | "|" | ">")) {
                continue;
            }
            let output = Command::new(env!("CARGO_BIN_EXE_odeseries")).args(arguments).output().unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap().trim(), expected.trim(), "{page:?}: {line}");
            checked += 1;
        }
    }
    assert!(checked >= 4, "only {checked} examples were found");
}

#[test]
fn completions_name_the_options() {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries")).args(["completions", "bash"]).output().unwrap();
    assert!(output.status.success() && String::from_utf8(output.stdout).unwrap().contains("--degrees"));
}
