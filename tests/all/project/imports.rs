//! The top-level modules depend on each other as the design page says.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::{entries, files_under, root};

/// The code of each file under one of `src`'s folders, without comments and unit tests.
fn code_of(module: &str) -> BTreeMap<String, String> {
    let read = |file: std::path::PathBuf| {
        let text = std::fs::read_to_string(&file).unwrap();
        let outside_tests = text.split("#[cfg(test)]\nmod tests").next().unwrap();
        let lines = outside_tests.lines();
        let code = lines.flat_map(|line| [line.split("//").next().unwrap(), " "]);
        let name = file.strip_prefix(root().join("src")).unwrap();
        (name.to_str().unwrap().to_owned(), code.collect())
    };
    let files = files_under(&format!("src/{module}"));
    files.into_iter().map(read).collect()
}

/// The top-level modules that a file names, by `crate::` or by enough of `super::`.
fn imports<'a>(file: &str, code: &'a str) -> BTreeSet<&'a str> {
    let depth = Path::new(file.trim_end_matches("mod.rs")).iter().count();
    let roots = ["crate::".to_owned(), "super::".repeat(depth)];
    let paths = roots.iter().flat_map(|root| code.split(root).skip(1));
    let first_name = |path: &'a str| {
        assert!(
            !path.starts_with('{'),
            "{file}: give each module its own `use`"
        );
        let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
        path.split(|letter| !is_in_name(letter)).next().unwrap()
    };
    paths.map(first_name).collect()
}

#[test]
fn a_module_uses_only_those_above_it_on_the_design_page() {
    let rows = include_str!("../../../docs/design.md")
        .lines()
        .filter(|line| line.starts_with("| `"));
    let names = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    let folders: Vec<&str> = names
        .filter(|name| root().join("src").join(name).is_dir())
        .collect();
    assert_eq!(
        folders.len(),
        entries("src").iter().filter(|path| path.is_dir()).count()
    );
    for (place, module) in folders.iter().enumerate() {
        for (file, code) in code_of(module) {
            let used = imports(&file, &code);
            let below = folders[place + 1..]
                .iter()
                .find(|name| used.contains(*name));
            assert_eq!(below, None, "{file}");
        }
    }
}

#[test]
fn the_fronts_use_nothing_but_the_public_library() {
    let allowed = [
        "api", "cli", "web", "error", "limits", "list", "markup", "notice", "setting", "words",
    ];
    for (file, code) in code_of("cli").into_iter().chain(code_of("web")) {
        let used = imports(&file, &code);
        let inner = used.iter().find(|name| !allowed.contains(name));
        assert_eq!(inner, None, "{file}");
    }
    for (file, code) in code_of("api") {
        assert!(!code.contains("pub(crate)"), "{file}");
    }
}

#[test]
fn an_import_is_seen_however_it_is_spelled() {
    let code = "use crate::fact::Order; use super::own; super::super::sql::query()";
    assert_eq!(imports("batch/run.rs", code), ["fact", "sql"].into());
    assert_eq!(imports("batch/mod.rs", "use super::cli;"), ["cli"].into());
}

/// Each search of `analysis` is a free function, so a view that names only types can start none.
#[test]
fn a_view_runs_no_solver() {
    for (file, code) in code_of("render").into_iter().chain(code_of("wording")) {
        for path in code.split("analysis::").skip(1) {
            let path = path.trim_start_matches("tables::");
            let end = if path.starts_with('{') { "}" } else { ";( " };
            let names = path.split(|letter| end.contains(letter)).next().unwrap();
            let is_type = |name: &str| name == "self" || !name.starts_with(char::is_lowercase);
            assert!(names.split(['{', ',', ' ']).all(is_type), "{file}: {names}");
        }
    }
}
