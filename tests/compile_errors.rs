//! Every kind of compile error, word for word. Run with `TRYBUILD=overwrite` to accept a change.

#[test]
fn errors_quote_the_equation_and_name_a_cure() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
