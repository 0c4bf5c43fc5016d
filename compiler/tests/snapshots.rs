//! The three views of a plan. Run with `SNAPSHOTS=overwrite` to accept a change.

use std::{env, fs, path::Path};

#[test]
fn the_first_example_of_the_thesis_is_shown_as_before() {
    let text = "(1+x+x^2)*y'^2 - (2+x)*y'*y^2 - y^2 + 5*y' + 3 = 0; y(0) = 1; y'(0) = -2";
    let plan = odeseries_compiler::compile(text, &[]).unwrap();
    for (name, view) in [("expansion.txt", plan.rust()), ("explain.txt", plan.explain()), ("plan.dot", plan.dot())] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots").join(name);
        if env::var("SNAPSHOTS").is_ok_and(|mode| mode == "overwrite") {
            fs::write(&path, &view).unwrap();
        }
        assert_eq!(view, fs::read_to_string(path).unwrap(), "{name}");
    }
}
