//! Commands, flags and exit statuses.

use super::{OLD, pinned};
use crate::support::run;

/// `--help` ends the run once the words before it have been parsed.
#[test]
fn every_command_flag_and_value_is_accepted() {
    for (call, _) in pinned("flags.txt").into_iter().flat_map(|(_, cases)| cases) {
        if cfg!(feature = "web") || !call.starts_with("serve") {
            let run = run(&if call == "help" {
                call.clone()
            } else {
                format!("{call} --help")
            });
            assert_eq!(run.status, Some(0), "{call}: {}", run.err);
        }
    }
}

#[test]
fn help_does_not_hide_an_unknown_flag_or_value() {
    for call in [
        "no-such",
        "check --no-such=1",
        "check --basis=no-such",
        "completions no-such",
    ] {
        run(&format!("{call} --help")).exits(2);
    }
}

#[test]
fn exit_statuses_mean_the_same() {
    for (folder, cases) in pinned("statuses.txt") {
        for (call, status) in cases {
            let run = folder.run(&format!("{call} {OLD}"));
            assert_eq!(run.status, status.parse().ok(), "{call}: {}", run.err);
        }
    }
}
