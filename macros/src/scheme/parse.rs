//! The syntax of a graph: `name(inputs) { vertex = sum; vertex = (sum) / 2; } -> (outputs)`.

use syn::parse::ParseStream;
use syn::{Error, Ident, LitInt, Result, Token, braced, parenthesized, token};

use super::graph::{Graph, Node};

type Names = Vec<(Ident, usize)>;

/// Reads the graph that is called `name`.
pub fn graph(input: ParseStream, name: &str) -> Result<Graph> {
    let found: Ident = input.parse()?;
    if found != name {
        return Err(Error::new(found.span(), format!("expected the graph `{name}`")));
    }
    let mut names: Names = list(input)?.into_iter().zip(0..).collect();
    let mut graph = Graph { inputs: names.len(), nodes: Vec::new(), outputs: Vec::new() };
    let body;
    braced!(body in input);
    while !body.is_empty() {
        let name = body.parse()?;
        body.parse::<Token![=]>()?;
        names.push((name, graph.vertex(node(&body, &names)?)));
        body.parse::<Token![;]>()?;
    }
    input.parse::<Token![->]>()?;
    graph.outputs = list(input)?.iter().map(|name| find(&names, name)).collect::<Result<_>>()?;
    Ok(graph)
}

fn list(input: ParseStream) -> Result<Vec<Ident>> {
    let names;
    parenthesized!(names in input);
    Ok(names.parse_terminated(|name| name.parse::<Ident>(), Token![,])?.into_iter().collect())
}

fn find(names: &Names, name: &Ident) -> Result<usize> {
    let found = names.iter().rfind(|(known, _)| known == name);
    found.map(|(_, vertex)| *vertex).ok_or_else(|| Error::new(name.span(), format!("`{name}` is not defined above")))
}

fn node(input: ParseStream, names: &Names) -> Result<Node> {
    if !input.peek(token::Paren) {
        return Ok(Node { terms: sum(input, names)?, divisor: 1 });
    }
    let numerator;
    parenthesized!(numerator in input);
    let terms = sum(&numerator, names)?;
    input.parse::<Token![/]>()?;
    Ok(Node { terms, divisor: constant(input)? })
}

fn sum(input: ParseStream, names: &Names) -> Result<Vec<(i64, usize)>> {
    let mut terms = Vec::new();
    loop {
        let negative = input.parse::<Option<Token![-]>>()?.is_some();
        if !negative && !terms.is_empty() && input.parse::<Option<Token![+]>>()?.is_none() {
            return Ok(terms);
        }
        let mut weight = 1;
        if input.peek(LitInt) {
            weight = constant(input)?;
            input.parse::<Token![*]>()?;
        }
        terms.push((if negative { -weight } else { weight }, find(names, &input.parse()?)?));
    }
}

fn constant(input: ParseStream) -> Result<i64> {
    let literal: LitInt = input.parse()?;
    let value = literal.base10_parse()?;
    if value > 0 { Ok(value) } else { Err(Error::new(literal.span(), "expected a positive integer")) }
}
