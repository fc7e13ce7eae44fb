//! The manual's commands print what it shows, and its links lead somewhere.

use std::path::PathBuf;

use crate::support::{Folder, entries, files_under, root, run};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = entries("docs")
        .into_iter()
        .filter(|path| path.extension().unwrap() == "md");
    paths
        .chain([root().join("README.md")])
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// In what is shown, `...` stands for any lines.
#[test]
fn console_examples_are_true() {
    let mut commands = 0;
    for (path, text) in pages() {
        let folder = Folder::new();
        let blocks = text
            .split("```console")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ rulebook ").skip(1)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let findings = i32::from(command.contains("--exit-code"));
            let run = folder.run(command).exits(if shown.starts_with("error:") {
                2
            } else {
                findings
            });
            let printed = run.out + &run.err;
            let mut rest = printed.as_str();
            for (index, part) in shown.split("...").map(str::trim).enumerate() {
                let at = rest.find(part).filter(|at| index > 0 || *at == 0);
                rest = &rest[at.unwrap_or_else(|| {
                    panic!("{}: `{part}` is not in:\n{printed}", path.display())
                }) + part.len()..];
            }
            commands += 1;
        }
    }
    assert!(commands >= 10, "{commands}");
}

#[test]
fn the_readmes_first_command_decides_the_example() {
    let line = include_str!("../../../README.md")
        .lines()
        .find_map(|line| line.strip_prefix("cargo run --quiet -- "));
    assert_eq!(
        run(line.unwrap().split('#').next().unwrap())
            .exits(0)
            .rows()
            .len(),
        10
    );
}

#[test]
fn the_manuals_chart_is_the_programs() {
    let memo = run("diff SR-MIAX-2019-26 --format html").out;
    let chart = format!(
        "{}</svg>\n",
        &memo[memo.find("<svg").unwrap()..memo.find("</svg>").unwrap()]
    );
    let path = root().join("docs/chart.svg");
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(&path, &chart).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == chart,
        "INSTA_UPDATE=always redraws it"
    );
}

#[test]
fn links_lead_to_files() {
    for (path, text) in pages() {
        let targets = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.starts_with("https:")) {
            assert!(
                path.parent().unwrap().join(target).exists(),
                "{}: {target}",
                path.display()
            );
        }
    }
}

#[test]
fn no_second_package_stands_in_the_way_of_installing_from_git() {
    let mut files = ["tests", "benches", "examples"]
        .into_iter()
        .flat_map(files_under);
    assert_eq!(files.find(|path| path.ends_with("Cargo.toml")), None);
}
