//! Rebuilds when a ruleset is added, which `include_dir!` alone would not notice.

fn main() {
    println!("cargo::rerun-if-changed=rulesets");
}
