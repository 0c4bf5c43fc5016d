//! `--set NAME=VALUE`.

use std::path::Path;

use odeseries_front::{Failure, Parameters, coefficients};

use crate::output::Terminal;

#[derive(clap::Args)]
pub struct Settings {
    /// Give a parameter a number, a polynomial in the variable, or @FILE of coefficients
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    settings: Vec<(String, String)>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if !name.is_empty() && !matches!(value, "" | "@") => Ok((name.into(), value.into())),
        _ => Err("write a name and a value, as in a=3, f=1+x^2 or f=@terms.txt"),
    }
}

impl Settings {
    /// The parameters, with their files read, beside these `symbols`.
    pub fn read(&self, symbols: Option<Vec<String>>) -> Result<Parameters, Failure> {
        let mut parameters = Parameters { symbols, ..Parameters::default() };
        for (index, (name, value)) in self.settings.iter().enumerate() {
            if self.settings[..index].iter().any(|(earlier, _)| earlier == name) {
                return Err(Failure::usage(format!("`{name}` is set twice"), "remove one --set"));
            }
            match value.strip_prefix('@') {
                Some(path) => parameters.values.push((name.clone(), coefficients::read(Path::new(path), &Terminal)?)),
                None => parameters.definitions.push((name.clone(), value.clone())),
            }
        }
        Ok(parameters)
    }
}
