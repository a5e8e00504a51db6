//! `webtag password`

use std::io::{self, BufRead, IsTerminal, Read};
use std::process::ExitCode;

use super::Context;
use crate::error::{Context as _, Error, Result};
use crate::server::signin::{acceptable, set_password};

/// Choose the dashboard's password, or replace one that is forgotten
///
/// It is asked for, or read from standard input. Every browser is signed out, and the service
/// need not be restarted.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag --dir ~/CumulusMX password")]
pub struct Args {}

pub fn run(context: &Context) -> Result<ExitCode> {
    context.settings()?;
    let password = ask("New password: ")?;
    acceptable(&password)?;
    if io::stdin().is_terminal() && ask("The same again: ")? != password {
        return Err(Error::new("the two are not the same, so nothing was changed"));
    }
    set_password(&context.folder, &password)?;
    context.print("The password is set, and every browser is signed out.\n")?;
    Ok(ExitCode::SUCCESS)
}

fn ask(prompt: &str) -> Result<String> {
    let (is_typed, mut line) = (io::stdin().is_terminal(), String::new());
    if is_typed {
        echo(false);
        eprint!("{prompt}");
    }
    let read = io::stdin().lock().take(4096).read_line(&mut line);
    if is_typed {
        echo(true);
        eprintln!();
    }
    read.context("reading the password")?;
    Ok(line.trim_end_matches(['\r', '\n']).to_owned())
}

/// Where there is no `stty`, as on Windows, what is typed is shown.
fn echo(on: bool) {
    let _ = std::process::Command::new("stty").arg(if on { "echo" } else { "-echo" }).status();
}
