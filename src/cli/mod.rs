//! The command: arguments in, library calls, views out.

mod arguments;
mod commands;
mod failed;
mod options;
mod output;
mod report;
mod session;
mod sink;
mod wording;
mod words;

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

use self::arguments::Arguments;
use self::report::Reporter;
use self::session::Session;
use crate::diagnostic::Diagnostic;
use crate::error::Error;

const WELCOME: &str = "\
cykada works with context-free grammars and pushdown automata. Try:

    echo 'S -> aSb | ε' > anbn.cfg
    cykada cnf anbn.cfg --steps          convert it to Chomsky normal form, step by step
    cykada recognize anbn.cfg aabb aab   test some words
    cykada cyk anbn.cfg aabb             see the CYK table
    cykada serve                         do all this and more in the browser

`cykada --help` lists every command.
";

/// How a command ended. Of several answers, the greatest is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Yes,
    No,
    Undecided,
    Wrong,
}

impl From<bool> for Exit {
    fn from(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
}

/// Why a command, or its work on one of several inputs, came to no answer.
#[derive(Debug)]
enum Failure {
    Library(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        if matches!(error, Error::Limit(_) | Error::Cancelled) {
            Self::Undecided
        } else {
            Self::Wrong
        }
    }
}

type Outcome<T = Exit> = Result<T, Failure>;

fn wrong_call(message: impl AsRef<str>, help: impl AsRef<str>) -> Error {
    Error::unsuitable(Diagnostic::error(message).with_help(help))
}

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs the command on these arguments, of which the first is its name, and gives its exit status.
/// Unlike the rest of the library, it reads standard input and prints.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let Arguments { command, options } = match Arguments::of(arguments) {
        Ok(arguments) => arguments,
        Err(help_or_fault) => {
            _ = help_or_fault.print();
            return if help_or_fault.use_stderr() { 2 } else { 0 };
        }
    };
    let reporter = Reporter::new(options.quiet);
    let outcome = Session::new(&options, &reporter).and_then(|mut session| {
        let exit = match command {
            Some(command) => command.run(&mut session)?,
            None => session.output.write(WELCOME).map(|()| Exit::Yes)?,
        };
        session.output.finish().map(|()| exit)
    });
    let exit = match outcome {
        Ok(exit) => exit,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Exit::Yes,
        Err(Failure::Output(error)) => reporter.error(&Error::unsuitable(Diagnostic::error(
            format!("cannot write the output: {error}"),
        ))),
        Err(Failure::Library(error)) => reporter.error(&error),
    };
    reporter.clear_progress();
    match exit {
        Exit::Yes => 0,
        Exit::No => 1,
        Exit::Wrong => 2,
        Exit::Undecided => 3,
    }
}
