//! Every `$ ` line in the manual prints what the manual says.

use std::process::Command;

/// The examples of a page run in order in one empty directory, so each page must create the files that it reads.
/// Standard error counts too, since a reader at a terminal sees it.
#[cfg(unix)]
#[test]
fn console_examples_hold() {
    use std::path::Path;
    use std::{env, fs};

    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let built = Path::new(env!("CARGO_BIN_EXE_odeseries")).parent().unwrap().to_owned();
    let path = env::join_paths([built].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut total = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|end| end == "md")).chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap().replace("cargo run -q --bin odeseries --", "odeseries");
        let (directory, mut checked) = (tempfile::tempdir().unwrap(), 0);
        let blocks = text.split("```console").skip(1).filter_map(|block| block.split("```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell.arg("-c").arg(format!("exec 2>&1; {line}")).current_dir(&directory).env("PATH", &path);
            let output = shell.output().unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap().trim(), expected.trim(), "{page:?}: {line}");
            assert_eq!(output.status.success(), !expected.starts_with("error"), "{page:?}: {line}");
            checked += 1;
        }
        let prompts = text.lines().filter(|line| line.trim_start().starts_with("$ ")).count();
        assert_eq!(checked, prompts, "{page:?} has a `$ ` line outside a console block");
        total += checked;
    }
    assert!(total >= 8, "only {total} examples were found");
}

#[test]
fn the_commands_in_the_readme_s_table_succeed() {
    let commands: Vec<_> = include_str!("../../README.md").split("| `odeseries ").skip(1).collect();
    assert!(commands.len() >= 4);
    for command in commands {
        let [subcommand, equation, options] = command.splitn(3, '"').collect::<Vec<_>>()[..] else {
            panic!("{command}")
        };
        let options = options.split('`').next().unwrap().split_whitespace();
        let output =
            Command::new(env!("CARGO_BIN_EXE_odeseries")).args([subcommand.trim(), equation]).args(options).output();
        assert!(output.is_ok_and(|output| output.status.success() && !output.stdout.is_empty()), "{equation}");
    }
}

#[test]
fn completions_name_the_options() {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries")).args(["completions", "bash"]).output().unwrap();
    assert!(output.status.success() && String::from_utf8(output.stdout).unwrap().contains("--degrees"));
}
