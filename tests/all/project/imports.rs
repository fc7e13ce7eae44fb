//! The modules depend on each other as the design page says.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::{entries, files_under, root};

type Path = Vec<String>;

/// Each module's path from the crate's root, with its text outside its tests.
fn modules() -> BTreeMap<Path, String> {
    let module = |file: std::path::PathBuf| {
        let name = file
            .strip_prefix(root().join("src"))
            .unwrap()
            .with_extension("");
        let parts = name.iter().map(|part| part.to_str().unwrap().to_owned());
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text
            .split("#[cfg(test)]\nmod tests")
            .next()
            .unwrap()
            .to_owned();
        (
            parts
                .filter(|part| part != "mod" && part != "lib")
                .collect(),
            code,
        )
    };
    files_under("src").into_iter().map(module).collect()
}

/// Every path that starts with `crate::`, `super::` or a child's name, made absolute.
fn paths_in(module: &Path, text: &str) -> Vec<Path> {
    let code: String = text
        .lines()
        .flat_map(|line| [line.split("//").next().unwrap(), " "])
        .collect();
    let is_in_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
    let mut paths = Vec::new();
    let mut rest = code.as_str();
    while let Some(start) = rest.find(is_in_path) {
        let length = rest[start..]
            .find(|letter| !is_in_path(letter))
            .unwrap_or(rest.len() - start);
        let (word, after) = rest[start..].split_at(length);
        rest = after;
        let first = word.split("::").next().unwrap();
        if first == word
            || !(["crate", "super"].contains(&first) || code.contains(&format!("mod {first};")))
        {
            continue;
        }
        let group = after
            .strip_prefix('{')
            .map_or("", |group| group.split('}').next().unwrap());
        for name in group
            .split(',')
            .map(|name| name.split_whitespace().next().unwrap_or_default())
        {
            let mut path = module.clone();
            for part in format!("{word}{name}")
                .split("::")
                .filter(|part| !part.is_empty())
            {
                match part {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    _ => path.push(part.to_owned()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// Which modules each one uses. A name that a folder only passes on counts as its child's.
fn imports() -> BTreeMap<Path, BTreeSet<Path>> {
    let modules = modules();
    let paths: BTreeMap<_, _> = modules
        .iter()
        .map(|(module, text)| (module, paths_in(module, text)))
        .collect();
    let home = |path: &Path| {
        let depth = (0..=path.len())
            .rfind(|depth| modules.contains_key(&path[..*depth]))
            .unwrap();
        let folder = path[..depth].to_vec();
        let passed_on = paths[&folder].iter().find(|own| {
            own.len() > depth + 1 && own.starts_with(&folder) && own.last() == path.get(depth)
        });
        passed_on.map_or(folder, |own| own[..=depth].to_vec())
    };
    paths
        .iter()
        .map(|(module, paths)| ((*module).clone(), paths.iter().map(home).collect()))
        .collect()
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
    let place = |module: &Path| {
        folders
            .iter()
            .position(|name| module.first().is_some_and(|own| own == name))
    };
    for (module, used) in imports()
        .iter()
        .filter(|(module, _)| place(module).is_some())
    {
        assert_eq!(
            used.iter().find(|other| place(other) > place(module)),
            None,
            "{module:?}"
        );
    }
}

#[test]
fn the_fronts_use_nothing_but_the_public_library() {
    let allowed = [
        "api", "cli", "web", "error", "limits", "list", "markup", "words",
    ];
    for (module, used) in imports() {
        if module
            .first()
            .is_some_and(|name| name == "cli" || name == "web")
        {
            let inner = used.iter().find(|other| {
                other
                    .first()
                    .is_some_and(|name| !allowed.contains(&name.as_str()))
            });
            assert_eq!(inner, None, "{module:?}");
        }
    }
    for (module, text) in modules() {
        assert!(
            !(module.starts_with(&["api".to_owned()]) && text.contains("pub(crate)")),
            "{module:?}"
        );
    }
}

/// The library's types refer to each other, as a rulebook does to its builder.
#[test]
fn no_files_or_folders_that_stand_side_by_side_import_each_other() {
    let mut edges = BTreeSet::new();
    for (module, used) in imports() {
        for other in used {
            let shared = module
                .iter()
                .zip(&other)
                .take_while(|(own, theirs)| own == theirs)
                .count();
            if shared < module.len().min(other.len()) && module[..shared] != ["api"] {
                edges.insert((module[..=shared].join("/"), other[..=shared].join("/")));
            }
        }
    }
    assert!(edges.contains(&("batch/run".to_owned(), "batch/row".to_owned())));
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            before.iter().any(|edge| edge.0 == *to) && before.iter().any(|edge| edge.1 == *from)
        });
        if edges == before {
            break;
        }
    }
    assert_eq!(edges, BTreeSet::new());
}
