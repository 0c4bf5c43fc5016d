//! Where the equation comes from.

use std::path::PathBuf;

use odeseries_compiler::syntax::limits;
use odeseries_front::{Failure, file};

use crate::output::Terminal;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Input {
    /// The equation and its initial values, as in "y' = 1 + y^2; y(0) = 0"
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    equation: Option<String>,
    /// Read the equation from a file, or for `-` from standard input
    #[arg(short, long)]
    file: Option<PathBuf>,
}

/// An equation may begin with `-`, so clap hands over misspelt options too.
fn not_an_option(text: &str) -> Result<String, &'static str> {
    let name = text.split('=').next().unwrap_or(text);
    if name.starts_with("--") && name.chars().all(|c| c == '-' || c.is_ascii_alphabetic()) {
        return Err("there is no such option");
    }
    Ok(text.to_owned())
}

impl Input {
    pub fn text(&self) -> Result<String, Failure> {
        match &self.file {
            Some(path) => file::text(path, limits::TEXT, "give -f a file that holds only the equation", &Terminal),
            None => Ok(self.equation.clone().unwrap_or_default()),
        }
    }
}
