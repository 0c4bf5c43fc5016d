//! One level of each kernel as straight-line code: a line for each vertex and for each product.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Description;
use super::graph::{Graph, Node};

/// The lines of a kernel, and the scratch that they take, in blocks.
#[derive(Default)]
struct Body {
    lines: Vec<TokenStream>,
    blocks: usize,
}

impl Body {
    /// Names a value that takes up to `blocks` blocks of scratch.
    fn value(&mut self, blocks: usize, value: TokenStream) -> Ident {
        let name = format_ident!("v{}", self.lines.len());
        self.lines.push(quote!(let #name = #value;));
        self.blocks += blocks;
        name
    }

    /// The outputs of a graph whose values are up to `width` blocks long.
    fn graph(&mut self, graph: &Graph, width: usize, mut vertices: Vec<Ident>) -> Vec<Ident> {
        for Node { terms, divisor } in &graph.nodes {
            let terms = terms.iter().map(|(weight, vertex)| (weight, &vertices[*vertex]));
            let terms: Vec<_> = terms.map(|(weight, name)| quote!((#weight, #name))).collect();
            vertices.push(self.value(width, quote!(level.sum(&[#(#terms),*], #divisor))));
        }
        graph.outputs.iter().map(|&vertex| vertices[vertex].clone()).collect()
    }

    /// Evaluates a factor, cut into consecutive blocks or by the residues of its indices.
    fn evaluate(&mut self, graph: &Graph, factor: &TokenStream, decimated: bool) -> Vec<Ident> {
        let parts = (0..graph.inputs).map(|i| match decimated {
            true => self.value(1, quote!(level.decimated(#factor, #i))),
            false => self.value(0, quote!(level.block(#factor, #i))),
        });
        let parts = parts.collect();
        self.graph(graph, 1, parts)
    }
}

/// The plain (algorithm 4) or short product, or the square of the same kind.
fn product(scheme: &Description, short: bool, square: bool) -> Body {
    let (mut body, width) = (Body::default(), if short { 1 } else { 2 });
    let left = body.evaluate(&scheme.left, &quote!(a), short);
    let other = if square { quote!(a) } else { quote!(b) };
    let right = (!square || !scheme.is_symmetric).then(|| body.evaluate(&scheme.right, &other, short));
    let products = left.iter().zip(&scheme.first_use).enumerate().map(|(i, (a, first))| {
        let call = match (right.as_ref().map(|right| &right[i]), short) {
            (Some(b), false) => quote!(level.plain(#a, #b)),
            (None, false) => quote!(level.square(#a)),
            (Some(b), true) => quote!(level.short(out.len().saturating_sub(#first), #a, #b)),
            (None, true) => quote!(level.short_square(out.len().saturating_sub(#first), #a)),
        };
        body.value(width, call)
    });
    let products = products.collect();
    let parts = body.graph(&scheme.interpolation, width, products);
    let assemble = if short { quote!(interleave) } else { quote!(overlap) };
    body.lines.push(quote!(level.#assemble(out, &[#(#parts),*]);));
    body
}

/// The plain product run backwards, from its result to its right factor.
fn transposed(scheme: &Description) -> Body {
    let mut body = Body::default();
    let left = body.evaluate(&scheme.left, &quote!(a), false);
    let parts =
        (0..scheme.interpolation.outputs.len()).map(|i| body.value(0, quote!(level.wide_block(b, #i)))).collect();
    let right = body.graph(&scheme.interpolation.reversed(), 2, parts);
    let products = left.iter().zip(&right).zip(&scheme.first_block);
    let products =
        products.map(|((a, b), first)| body.value(1, quote!(level.transposed(level.block(out, #first).len(), #a, #b))));
    let products = products.collect();
    let parts = body.graph(&scheme.right.reversed(), 1, products);
    body.lines.push(quote!(level.overlap(out, &[#(#parts),*]);));
    body
}

/// A function `scheme`, for a module whose parent defines `Scheme`.
pub fn scheme(scheme: &Description) -> TokenStream {
    let (binary, unary) = (quote!(|mut level, out, a, b|), quote!(|mut level, out, a|));
    let kernels = [
        (quote!(plain: #binary), product(scheme, false, false)),
        (quote!(transposed: #binary), transposed(scheme)),
        (quote!(short: #binary), product(scheme, true, false)),
        (quote!(square: #unary), product(scheme, false, true)),
        (quote!(short_square: #unary), product(scheme, true, true)),
    ];
    let blocks = kernels.iter().map(|(_, body)| body.blocks).fold(0, usize::max);
    let kernels = kernels.iter().map(|(head, Body { lines, .. })| quote!(#head { #(#lines)* }));
    let (ways, denominator) = (scheme.left.inputs, scheme.denominator);
    quote! {
        pub(super) fn scheme<R: crate::Ring>() -> super::Scheme<R> {
            super::Scheme { ways: #ways, denominator: #denominator, blocks: #blocks, #(#kernels),* }
        }
    }
}
