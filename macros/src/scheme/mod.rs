//! The multiplication generator (Ding, chapters 2 to 4): five kernels from three linear graphs.

mod emit;
mod graph;
mod parse;

use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Result};

use graph::Graph;

/// A description that is known to multiply polynomials in every ring where `denominator` is a unit.
struct Description {
    left: Graph,
    right: Graph,
    interpolation: Graph,
    denominator: i64,
    /// Whether both factors are evaluated alike, so that the products in a square are squares.
    is_symmetric: bool,
    /// For each product, the lowest block of the right factor that it involves.
    first_block: Vec<usize>,
    /// For each product, the lowest block of the result that it contributes to.
    first_use: Vec<usize>,
}

/// The kernels of a description, or why it is not a product.
pub fn expand(tokens: TokenStream) -> Result<TokenStream> {
    let graphs = |input: ParseStream| {
        Ok([parse::graph(input, "left")?, parse::graph(input, "right")?, parse::graph(input, "interpolation")?])
    };
    let description = verify(graphs.parse2(tokens)?).map_err(|message| Error::new(Span::call_site(), message))?;
    Ok(emit::scheme(&description))
}

fn verify([left, right, interpolation]: [Graph; 3]) -> std::result::Result<Description, String> {
    let (ways, products) = (left.inputs, interpolation.inputs);
    if ways < 2 || right.inputs != ways || interpolation.outputs.len() != 2 * ways - 1 {
        return Err("a scheme takes k >= 2 blocks of each factor and gives 2k - 1".into());
    }
    if left.outputs.len() != products || right.outputs.len() != products {
        return Err(format!("the interpolation takes {products} products, so each evaluation needs as many outputs"));
    }
    const LARGE: &str = "the constants are too large";
    let graphs = [&left, &right, &interpolation];
    let denominator = graphs.iter().try_fold(1i64, |all, graph| all.checked_mul(graph.denominator()?)).ok_or(LARGE)?;
    let [Some(a), Some(b), Some(c)] = graphs.map(Graph::matrix) else { return Err(LARGE.into()) };
    for (block, row) in c.iter().enumerate() {
        for (i, j) in (0..ways).flat_map(|i| (0..ways).map(move |j| (i, j))) {
            let add = |sum: i64, k: usize| sum.checked_add(row[k].checked_mul(a[k][i])?.checked_mul(b[k][j])?);
            let expected = i64::from(i + j == block);
            if (0..products).try_fold(0, add).ok_or(LARGE)? != expected * denominator {
                return Err(format!("not a product: in output {block}, the weight of a{i} b{j} is not {expected}"));
            }
        }
    }
    let first_block = b.iter().map(|row| row.iter().position(|&weight| weight != 0));
    let first_use = (0..products).map(|k| c.iter().position(|row| row[k] != 0));
    const IDLE: &str = "one of the products plays no part";
    Ok(Description {
        is_symmetric: a == b && left.denominator() == right.denominator(),
        first_block: first_block.collect::<Option<_>>().ok_or(IDLE)?,
        first_use: first_use.collect::<Option<_>>().ok_or(IDLE)?,
        left,
        right,
        interpolation,
        denominator,
    })
}

#[cfg(test)]
mod tests {
    const KARATSUBA: &str = "left(a, b) { s = a + b; } -> (a, s, b) right(c, d) { t = c + d; } -> (c, t, d)
        interpolation(u, v, w) { m = v - u - w; } -> (u, m, w)";

    #[test]
    fn only_products_are_accepted() {
        assert!(super::expand(KARATSUBA.parse().unwrap()).is_ok());
        for (right, wrong, message) in [
            ("v - u - w", "v - u + w", "not a product: in output 1, the weight of a1 b1 is not 0"),
            ("v - u - w", "(v - u - w) / 2", "not a product: in output 1, the weight of a0 b1 is not 1"),
            ("v - u - w", "(v - u - w) / 0", "expected a positive integer"),
            ("c + d", "c + e", "`e` is not defined above"),
            ("c + d", "9223372036854775807 * c + c", "the constants are too large"),
            ("(u, m, w)", "(u, m)", "a scheme takes k >= 2 blocks of each factor and gives 2k - 1"),
        ] {
            let error = super::expand(KARATSUBA.replace(right, wrong).parse().unwrap()).unwrap_err();
            assert_eq!(error.to_string(), message);
        }
    }
}
