use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, Status, print};
use crate::error::Result;

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = "Example:\n  source <(rulebook completions bash)")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "rulebook", &mut script);
        print(script)
    }
}
