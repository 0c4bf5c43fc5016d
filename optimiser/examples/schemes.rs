//! Computes the tables of part II of Mouilleron's thesis with the engine for evaluation schemes.
//!
//! `cargo run --release --example schemes [DEGREE]` searches all schemes up to `DEGREE`, or 10.

use std::error::Error;

use odeseries_optimiser::schemes::{Cost, Limit, Part, Polynomials, Powers, best, chain_within, count, trade_offs};

const EFFORT: u64 = 10_000_000_000;

/// The decompositions of the next degree would take over a gigabyte.
const MAX_DEGREE: u32 = 15;

/// The latencies of the ST231, the processor that the thesis targets.
const LATENCY: Cost = Cost::Latency { add: 1, multiply: 3 };

fn main() -> Result<(), Box<dyn Error>> {
    let degree = std::env::args().nth(1).map_or(Some(10), |text| text.parse().ok());
    let degree = degree.filter(|&n| n <= MAX_DEGREE).ok_or(format!("the degree is a number up to {MAX_DEGREE}"))?;
    counts(degree)?;
    chains()?;
    non_scalar_products(degree)?;
    Ok(latencies(degree.min(7))?)
}

fn counts(degree: u32) -> Result<(), Limit> {
    println!("Number of schemes\n{:>3} {:>5}  polynomial of degree n", "n", "x^n");
    for n in 1..=degree {
        let polynomial = match count(&Polynomials::AnySplit, Part::dense(n), EFFORT) {
            Err(Limit::Overflow) => "2^128 or more".to_string(),
            number => number?.to_string(),
        };
        println!("{n:>3} {:>5}  {polynomial}", count(&Powers, n, EFFORT)?);
    }
    Ok(())
}

fn chains() -> Result<(), Limit> {
    println!("\nShortest addition chains: products for x^n");
    let shortest = |n| match chain_within(&[n], EFFORT) {
        (steps, true) => Ok(steps),
        (_, false) => Err(Limit::Effort),
    };
    for first in (1..=120).step_by(10) {
        print!("{first:>3} to {:>3}:", first + 9);
        for n in first..first + 10 {
            print!(" {}", shortest(n)?.len());
        }
        println!();
    }
    let exponents: Vec<_> = shortest(77)?.iter().map(|(a, b)| (a + b).to_string()).collect();
    println!("77 takes {}: {}", exponents.len(), exponents.join(", "));
    Ok(())
}

fn non_scalar_products(degree: u32) -> Result<(), Limit> {
    println!("\nFewest non-scalar products\ndegree  all schemes  low-high splits  Paterson-Stockmeyer");
    for n in 1..=16 {
        let fewest = |rule| best(&rule, Part::dense(n), Cost::NonScalarProducts, EFFORT).map(|(cost, _)| cost);
        let all = if n <= degree { fewest(Polynomials::AnySplit)?.to_string() } else { "-".to_string() };
        // The powers up to `x^block`, then Horner's rule in that, whose first product is scalar.
        let classic = (1..=n).map(|block| block - 1 + (n - 1) / block).fold(n, u32::min);
        println!("{n:>6}  {all:>11}  {:>15}  {classic:>19}", fewest(Polynomials::LowHigh)?);
    }
    Ok(())
}

fn latencies(degree: u32) -> Result<(), Limit> {
    println!("\nLatency (a sum takes 1, a product 3)\ndegree  least  trade-offs (latency, products)");
    for n in 1..=degree {
        let front = trade_offs(&Polynomials::AnySplit, Part::dense(n), [LATENCY, Cost::Products], EFFORT)?;
        let points: Vec<_> = front.iter().map(|point| format!("({}, {})", point.costs[0], point.costs[1])).collect();
        println!("{n:>6}  {:>5}  {}", front[0].costs[0], points.join(" "));
    }
    println!("\nA fastest scheme of degree 5\n{}", best(&Polynomials::AnySplit, Part::dense(5), LATENCY, EFFORT)?.1);
    Ok(())
}
