//! The command line: one file for each command.

mod batch;
mod check;
mod compare;
mod completions;
mod destination;
mod diff;
mod facts;
mod filing;
mod global;
mod impact;
mod inspect;
mod lint;
mod memo;
mod order;
mod reading;
mod reconcile;
mod replay;
mod schema;
#[cfg(feature = "web")]
mod serve;
mod show;
mod sql;
mod survey;
mod text;
mod timeline;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Result;
use crate::markup::{is_control, printable};
use destination::Destination;
use global::{Format, Global};

const EXAMPLES: &str = "\
Examples:
  rulebook timeline
  rulebook check --exchange EXCHANGE --date 2019-07-01 --side buy --price 0.20 --nbo 0.10
  rulebook replay orders.csv --quotes quotes.csv -o results.xlsx
  rulebook reconcile blotter.csv --summary
  rulebook diff VERSION
  rulebook filing exhibit5.pdf

A VERSION is a ruleset's id, EXCHANGE@DATE, or the path of a draft file.
Exit status: 0 when the job is done, 1 for findings or unreadable rows, 2 for an unusable call or file.";

/// Checks options orders against exchange rules as they stood on any date.
#[derive(Parser)]
#[command(name = "rulebook", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Compare(compare::Compare),
    Timeline(timeline::Timeline),
    Show(show::Show),
    Text(text::Text),
    Diff(diff::Diff),
    Survey(survey::Survey),
    Lint(lint::Lint),
    Filing(filing::Filing),
    Inspect(inspect::Inspect),
    Replay(replay::Replay),
    Reconcile(reconcile::Reconcile),
    Impact(impact::Impact),
    #[cfg(feature = "web")]
    Serve(serve::Serve),
    Sql(sql::Sql),
    Facts(facts::Facts),
    Schema(schema::Schema),
    Completions(completions::Completions),
}

/// How a command that did its job ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Status {
    Done,
    Findings,
}

impl Status {
    fn findings_if(found: bool) -> Self {
        if found { Self::Findings } else { Self::Done }
    }
}

/// Runs the `rulebook` command with this process's arguments.
pub fn run() -> ExitCode {
    let has_controls =
        || std::env::args_os().any(|word| word.to_string_lossy().contains(is_control));
    let Cli { command, global } = match Cli::try_parse() {
        Ok(parsed) => parsed,
        // The parser's errors repeat the user's words.
        Err(error) if error.use_stderr() && has_controls() => {
            tell(&error.to_string());
            return ExitCode::from(2);
        }
        Err(error) => error.exit(),
    };
    // That crate's panics come back as errors, which say what went wrong.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic
            .location()
            .is_some_and(|place| place.file().contains("rust_xlsxwriter"))
        {
            report_panic(panic);
        }
    }));
    let result = match command {
        Command::Check(command) => command.run(&global),
        Command::Compare(command) => command.run(&global),
        Command::Timeline(command) => command.run(&global),
        Command::Show(command) => command.run(&global),
        Command::Text(command) => command.run(&global),
        Command::Diff(command) => command.run(&global),
        Command::Survey(command) => command.run(&global),
        Command::Lint(command) => command.run(&global),
        Command::Filing(command) => command.run(&global),
        Command::Inspect(command) => command.run(&global),
        Command::Replay(command) => command.run(&global),
        Command::Reconcile(command) => command.run(&global),
        Command::Impact(command) => command.run(&global),
        #[cfg(feature = "web")]
        Command::Serve(command) => command.run(&global),
        Command::Sql(command) => command.run(&global),
        Command::Schema(command) => command.run(),
        Command::Facts(command) => command.run(&global),
        Command::Completions(command) => command.run(),
    };
    match result {
        Ok(Status::Done) => ExitCode::SUCCESS,
        Ok(Status::Findings) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            tell(&format!("error: {error}\n"));
            ExitCode::from(2)
        }
    }
}

fn is_closed_pipe(error: &dyn std::error::Error) -> bool {
    let cause = error
        .source()
        .and_then(|source| source.downcast_ref::<std::io::Error>());
    cause.is_some_and(|cause| cause.kind() == std::io::ErrorKind::BrokenPipe)
}

/// Writes a whole answer to standard output.
fn print(text: impl AsRef<[u8]>) -> Result<Status> {
    Destination::standard().finish_with(text)?;
    Ok(Status::Done)
}

/// Writes to standard error. If that fails there is nowhere left to say so.
fn tell(text: &str) {
    let _ = std::io::stderr().write_all(printable(text).as_bytes());
}
