use super::parse;

fn read(text: &str) -> Vec<String> {
    parse(text).unwrap_or_else(|cause| panic!("{text}: {cause}")).0.into_iter().map(|number| number.text).collect()
}

#[test]
fn every_layout_gives_the_same_numbers() {
    for text in [
        "0\n-7/3\n0.25\n",
        "\u{feff}# note\r\n\r\n0, −7/3, # more\r\n0.25,\r\n",
        "Some title\n0 -7/3 0.25",
        "Terms to O(x^3)\n0\n-7/3\n0.25",
        "[0, \"-7/3\", 0.25]",
        "0 0\n1 -7/3\n2 0.25\n",
        "0 0,\r1 -7/3,\r2 0.25,\r",
        "# offset 1\n1\t-7/3\n2\t0.25\n",
        r##"{"unknowns": [{"name": "#", "coefficients": [0, "-7/3", "0.25"]}]}"##,
        "{\"a\\\",]\": 1, # note\n \"coefficients\": [0, \"-7/3\", \"0.25\",\n],}",
        "-7/3*x+0.25x**2+O(x**3)",
        "Terms to O(x^3)\n−7/3*x\n + 0.25*x^2\n + O(x^3)",
        "y(t) = -7/3 (t - 1) + 0.25 (t-1)^2 + O((t - 1)^3)\nz = 1 + O(t - 1)",
    ] {
        assert_eq!(read(text), ["0", "-7/3", "0.25"], "{text}");
    }
}

#[test]
fn a_header_or_rising_indices_make_a_table() {
    for text in [
        "n,a(n)\n0,0\n1,-7\n2,0.25\n",
        "0, 0\n1, -7\n2, 0.25\n",
        "0,0,\n1,-7,\n2,0.25,\n",
        "```csv\n// from NumPy\n1.0e+00,-7\n2.0,0.25\n```\n",
        "1;-7\n2;0.25",
        "sep=;\nMeine Reihe;\n;\nGrad;Wert;\n0;0;\n1;-7;\n2;0,25;\n;\n",
        "\"n\",\"a(n)\"\n\"1\",\"-7\"\n\"2\",\"0,25\"\n",
        ",0\n0,0\n1,-7\n2,0.25\n",
        "value,n\n-7,1\n0.25,2\n",
        "0\t0\n1\t-7\n2\t0,25\n",
        "The first 3 terms\nn a(n)\n1 -7\n2 0.25\n",
        "-2 0\n-1 0\n0 0\n1 -7\n2 0.25\n",
    ] {
        assert_eq!(read(text), ["0", "-7", "0.25"], "{text}");
        assert_eq!(parse(text).unwrap().1.negative_offset, None);
    }
    assert_eq!(read("n,a(n)\n1,5"), ["0", "5"]);
    assert_eq!(read("0;1\u{a0}234\n1;2 000,5"), ["1234", "2000.5"]);
    assert_eq!(read("0;1.234\n1;-2.000,5"), ["1234", "-2000.5"]);
    assert_eq!(read("0,\"1,234\"\n1,\"1,234,567\""), ["1234", "1234567"]);
}

#[test]
fn a_list_that_resembles_a_table_stays_a_list() {
    for text in
        ["1,2,\n2,4", "1,2,2,4", "1;2;2;4", "Powers, twice\n1, 2,\n2, 4", "n, a(n)\n1, 2, 2,\n4", "[1,2],\n[2,4]"]
    {
        assert_eq!(read(text), ["1", "2", "2", "4"], "{text}");
    }
    assert_eq!(read("1,5"), ["1", "5"]);
    assert_eq!(read("A triangle\n1,2,3\n2,4,6"), ["1", "2", "3", "2", "4", "6"]);
}

#[test]
fn terms_at_negative_indices_move_up() {
    for text in ["-1 1\n0 744\n1 196884", "n;a(n)\n−1;1\n0;744\n1;196884"] {
        assert_eq!(read(text), ["1", "744", "196884"]);
        assert_eq!(parse(text).unwrap().1.negative_offset, Some(-1));
    }
}

#[test]
fn a_series_is_not_taken_for_a_title() {
    assert_eq!(read("x\n - x^2 + O(x^3)"), ["0", "1", "-1"]);
    assert_eq!(read("O(x^2)"), ["0", "0"]);
}

#[test]
fn mistakes_are_placed() {
    for (text, cause) in [
        ("# nothing\n", "no coefficients"),
        ("1\n2\nthree\n", "line 3: `three`"),
        ("NaN\n1\n", "line 1"),
        ("1, 1/0", "`1/0`"),
        ("1, , 2", "missing"),
        ("0 1\n2 1\n", "where 1 is due"),
        ("0 1\n1 1\n2\n", "line 2"),
        ("0 1\n1\n", "line 1"),
        ("n,a(n)\n0,1\n1,1\n3,2\n", "line 4: the index is 3, where 2 is due"),
        ("0;1\n1;0,5\n3;2\n", "where 2 is due"),
        ("-2 1\n0 1\n", "where -1 is due"),
        ("n,a(n)\n0,1\n1,\n2,2\n", "line 3: the value is missing"),
        ("n,a(n)\n0,\n1,\n2,\n", "line 2: the value is missing"),
        ("n,a,b\n0,1,2\n1,3,4\n", "line 2: `0,1,2` is more than"),
        ("n,a(n)\n0,1\n1,0,5\n", "line 3: `1,0,5` is more than"),
        ("0;1\n1;1,234\n", "line 2: the column does not show"),
        ("0;0.5\n1;0,25\n", "line 2: the column does not show"),
        ("NaN 1\n1 1\n2 2\n", "line 2"),
        ("Title\nO 1\n1 1\n2 2\n", "line 3"),
        ("O,1\n1,1\n2,2\n", "line 1"),
        ("0,5\n0,25\n", "line 1: this may be"),
        ("1\n0,5\n0,25\n", "line 2: this may be"),
        (r#"{"coefficients": [1e30]}"#, "quotes"),
        ("# note\n{\"terms\" 1", "line 2"),
        (r#"{"coefficients": [1]} {"coefficients": [2]}"#, "trailing characters"),
        ("O(1)", "no coefficients"),
        ("1 + x + x^2", "`+`"),
        ("1 + x + O(x^2", "ends in"),
        ("1 + x + O(x^2) + x^3", "ends in"),
        ("1 + x + O(x^2)\n1, 2", "line 2"),
        ("x + O(x^2)\n1, 2", "line 2"),
        ("1 + t + O(x^2)", "at `+ t`"),
        ("1 + x + O((x - 1)^2)", "at `+ x`"),
        ("1 + x^2/2 + O(x^3)", "at `+ x^2/2`"),
        ("1 + x^-1 + O(x^3)", "at `+ x^-1`"),
        ("1 2*x + O(x^3)", "at `1 2*x`"),
        ("x + x + O(x^3)", "must rise"),
        ("x^3 + O(x^3)", "stay below"),
        ("x^2 + \\frac{x^{3}}{3!} + O(x^4)", "factorials"),
        ("1 + O(x^4000000000)", "too many zeros"),
        ("1 + O(x^99999999999999999999999)", "too many zeros"),
    ] {
        let outcome = parse(text).err();
        assert!(outcome.as_ref().is_some_and(|message| message.contains(cause)), "{text}: {outcome:?}");
    }
}

#[test]
fn a_series_that_is_cut_short_is_never_read() {
    for text in [
        "y = x - 2.5e-7*x^2 + 1/3*x^11 + O(x^12)",
        r"\left(\mathit{{\theta}\_1} + \frac{1}{2}\right) + O\left(\left(\mathit{{\theta}\_1} + \frac{1}{2}\right)^{12}\right)",
    ] {
        assert_eq!(read(text).len(), 12);
        assert!(text.char_indices().all(|(end, _)| parse(&text[..end]).is_err()), "{text}");
    }
}
