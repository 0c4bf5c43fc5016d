//! What the optimiser makes of expanded equations.

use odeseries_compiler::{Plan, compile, compile_source, syntax};

fn dense(degree: u64) -> String {
    (0..=degree).map(|k| format!("{}*y^{k}", 1000 + 37 * k * k)).collect::<Vec<_>>().join(" + ")
}

fn products(plan: &Plan) -> usize {
    plan.products[1].general + plan.products[1].squares
}

#[test]
fn a_polynomial_in_one_series_takes_no_more_products_than_paterson_and_stockmeyer() {
    for degree in 2..=40u64 {
        let plan = compile(&format!("y'' = {}", dense(degree)), &[]).unwrap();
        let bound = (1..=degree).map(|step| step - 1 + degree / step - u64::from(degree % step == 0)).min().unwrap();
        assert!(products(&plan) as u64 <= bound, "degree {degree}: {}", plan.explain());
    }
}

#[test]
fn powers_share_a_shortest_chain() {
    for (text, expected) in
        [("y'' = y^15", 5), ("y'' = y^77", 8), ("y'' = exp(y^15) + sin(y^30)", 6), ("y'' = (1 + y)^15", 5)]
    {
        assert_eq!(products(&compile(text, &[]).unwrap()), expected, "{text}");
    }
}

#[test]
fn the_result_is_never_worse_than_the_typed_form() {
    let bivariate: Vec<_> = (0..500).map(|k| format!("{}*x^{}*y^{}*y'^{}", k + 2, k % 5, k / 5 % 10, k / 50)).collect();
    for text in [
        format!("y' = {}", dense(12)),
        format!("y' = {}", bivariate.join(" + ")),
        "y' = ((y^2 + 1)^2 + y)^2 + x".into(),
        "y' = (y + 1)*(y + 2)*(y + 3)*(y + x)".into(),
        "y'*(1 + y*(2 + y*(3 + y))) = sin(y^3 + y^2*y')".into(),
    ] {
        let [typed, optimised] = [false, true]
            .map(|optimise| compile_source(&text, syntax::parse(&text, &[]).unwrap(), optimise).unwrap().0);
        assert!(products(&optimised) <= products(&typed), "{text}");
        let [typed, optimised] = [typed, optimised].map(|plan| plan.transforms);
        assert_eq!(optimised[0], typed[1]);
        assert!(optimised[1] <= typed[1], "{text}");
        println!("{} -> {}", typed[1], optimised[1]);
    }
}
