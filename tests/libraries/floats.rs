//! Floats against Rust's own `f64`.

use crate::play;
use crate::support::Sandbox;

/// Rust's shortest digits in REPTIL's form, which always has a point.
fn spelt(value: f64) -> String {
    let mut text = format!("{value:?}");
    // Of two last digits that are equally near, this takes the even one, as F= does.
    if let Some((_, decimals)) = text.split_once('.').filter(|_| !text.contains('e')) {
        let even = format!("{value:.*}", decimals.len());
        text = if even.parse() == Ok(value) {
            even
        } else {
            text
        };
    }
    match text.split_once('e') {
        Some((digits, power)) if digits.contains('.') => format!("{digits}E{power}"),
        Some((digits, power)) => format!("{digits}.0E{power}"),
        None => text,
    }
}

fn check(cases: &[(String, String)]) {
    let lines: String = (cases.iter())
        .map(|(source, _)| format!("{source} NEWLINE\n"))
        .collect();
    let (output, _) = play(
        &Sandbox::new(),
        &format!("\" floats\" USE HEX\n{lines}"),
        "",
    );
    assert_eq!(output.lines().count(), cases.len());
    for (found, (source, expected)) in output.lines().zip(cases) {
        assert_eq!(found, expected, "{source}");
    }
}

#[test]
fn any_float_prints_its_shortest_text_and_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    // The second row are powers of two whose nearest 16 digits do not read back.
    let mut values = vec![
        0.0,
        -0.0,
        5e-324,
        f64::MAX,
        f64::MIN_POSITIVE,
        1e23,
        1e15,
        1e16,
        1e-4,
    ];
    values.extend([2f64.powi(-44), 2f64.powi(89), -(2f64.powi(-77))]);
    values.extend((0..60).map(|_| f64::from_bits(random.u64(..0x7FF << 52))));
    values.extend((0..60).map(|_| f64::from(random.i32(..)) / 10f64.powi(random.i32(0..16))));
    let cases = values.into_iter().map(|value| {
        let [a, b, c, d] = [48, 32, 16, 0].map(|shift| (value.to_bits() >> shift) as u16);
        let text = spelt(value);
        let source = format!("{text} FDUP F= U= U= U= U=");
        (source, format!("{text} {a:X} {b:X} {c:X} {d:X}"))
    });
    check(&cases.collect::<Vec<_>>());
}

#[test]
fn sums_and_relations_are_those_of_ieee_doubles() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut any = || (random.f64() - 0.5) * 2f64.powi(random.i32(-40..40));
    // The first sum comes out as 1 if it is rounded twice.
    let mut pairs = vec![
        (1.0, 2f64.powi(-53) + 2f64.powi(-80)),
        (2.5, 2.5),
        (3e-308, 7.0),
    ];
    pairs.extend((0..20).map(|_| (any(), any())));
    let mut cases = Vec::new();
    for (x, y) in pairs {
        let operands = format!("{} {}", spelt(x), spelt(y));
        for (verbs, result) in [
            ("F+", x + y),
            ("F-", x - y),
            ("F*", x * y),
            ("F/", x / y),
            ("FDROP FABS FSQRT", x.abs().sqrt()),
            ("FMAX FROUND", x.max(y).round_ties_even()),
            ("FMIN FNEGATE FTRUNC", -x.min(y).trunc()),
        ] {
            cases.push((format!("{operands} {verbs} F="), spelt(result)));
        }
        let verbs = ["F<?", "F<=?", "F=?", "F<>?", "F>=?", "F>?"];
        let truths = [x < y, x <= y, x == y, x != y, x >= y, x > y];
        cases.push((
            verbs.map(|verb| format!("{operands} {verb} = ")).concat(),
            truths.map(|truth| if truth { "-1" } else { "0" }).join(" "),
        ));
    }
    check(&cases);
}

#[test]
fn long_literals_are_rounded_once() {
    let tie = "9007199254740993.";
    let texts = [
        format!("{tie}0"),
        format!("{tie}{}1", "0".repeat(230)),
        format!("0.{}123E+240", "0".repeat(240)),
        "000.5e0001".into(),
        "2.4703282292062328E-324".into(),
    ];
    check(&texts.map(|text| (format!("{text} F="), spelt(text.parse().unwrap()))));
}

#[test]
fn what_undo_shows_compiles_to_the_same_code() {
    let sandbox = Sandbox::new();
    let define = "\" floats\" USE 'OLD DO: 0.1 -2.5E-300 3 ( 5.0E-324 -0.0 ) 1.0E22 :END";
    let (text, _) = play(&sandbox, &format!("{define} 'OLD UNDO:"), "");
    let dump = "'DUMP DO: CODE^ DUP CODE-END SWAP FOR[ I FETCH = 2 +]ENDFOR NEWLINE :END";
    let again = text.replace("'OLD", "'NEW");
    let source = format!("{define} {again} {dump} 'OLD DUMP 'NEW DUMP");
    let (dumps, _) = play(&sandbox, &source, "");
    let dumps: Vec<_> = dumps.lines().collect();
    assert!(text.contains("-2.5E-300") && dumps[0].len() > 100, "{text}");
    assert_eq!(dumps[0], dumps[1]);
}

/// Those of `libm` are the same on every host. They are themselves within a unit in the last place,
/// so two may differ by one.
#[test]
fn functions_are_within_a_unit_in_the_last_place() {
    type Function = (&'static str, fn(f64, f64) -> f64, fn(f64) -> f64);
    let functions: [Function; 13] = [
        ("FDROP FSIN", |x, _| libm::sin(x), |u| u * 2e9),
        ("FDROP FCOS", |x, _| libm::cos(x), |u| u * 20.0),
        ("FDROP FTAN", |x, _| libm::tan(x), |u| u.powi(5) * 1e3),
        ("FDROP FASIN", |x, _| libm::asin(x), |u| u),
        ("FDROP FACOS", |x, _| libm::acos(x), f64::cbrt),
        ("FDROP FATAN", |x, _| libm::atan(x), |u| u.powi(9) * 1e6),
        ("FATAN2", libm::atan2, |u| u * 5.0),
        ("FDROP FEXP", |x, _| libm::exp(x), |u| u.powi(3) * 709.0),
        (
            "FDROP FLN",
            |x, _| libm::log(x),
            |u| (u.powi(7) * 700.0).exp(),
        ),
        ("FDROP FLOG", |x, _| libm::log10(x), |u| (u * 50.0).exp()),
        ("FDROP FLOG2", |x, _| libm::log2(x), |u| u.abs() * 4.0),
        ("F**", libm::pow, |u| u.abs() * 90.0),
        ("FTRUNC F**", |x, y| libm::pow(x, y.trunc()), |u| u * 60.0),
    ];
    let mut random = fastrand::Rng::with_seed(3);
    let (mut source, mut cases) = (String::from("\" floats\" USE HEX\n"), Vec::new());
    for (verbs, function, spread) in functions {
        for _ in 0..40 {
            let [x, y] = [(); 2].map(|()| spread(2.0 * random.f64() - 1.0));
            let line = format!("{} {} {verbs}", spelt(x), spelt(y));
            source += &format!("{line} 4 0 FOR[ 0 4 HEX= ]ENDFOR NEWLINE\n");
            cases.push((line, function(x, y)));
        }
    }
    let (output, _) = play(&Sandbox::new(), &source, "");
    assert_eq!(output.lines().count(), cases.len());
    for (bits, (line, wanted)) in output.lines().zip(cases) {
        let bits = u64::from_str_radix(bits, 16).unwrap();
        let found = f64::from_bits(bits);
        assert!(
            bits.abs_diff(wanted.to_bits()) <= 1,
            "{line}: {found}, not {wanted}"
        );
    }
}

#[test]
fn functions_are_exact_where_they_can_be() {
    let cases = [
        ("1000.0 FLOG", 3.0),
        ("1.0 FLN", 0.0),
        ("5.0E-324 FLOG2", -1074.0),
        ("0.0 FEXP", 1.0),
        ("-1.0E300 FEXP", 0.0),
        ("10.0 22.0 F**", 1e22),
        ("10.0 -3.0 F**", 0.001),
        ("2.0 1023.0 F**", 2f64.powi(1023)),
        ("-2.0 3.0 F**", -8.0),
        ("-1.0 1.0E20 F**", 1.0),
        ("9.0 0.5 F**", 3.0),
        ("0.0 0.0 F**", 1.0),
        ("0.5 5000.0 F**", 0.0),
        ("FPI", std::f64::consts::PI),
        ("FPI FCOS", -1.0),
        ("FPI FSIN", 1.2246467991473532e-16),
        ("-0.0 FSIN", -0.0),
        ("1.0 FACOS", 0.0),
        ("-1.0 FASIN", -std::f64::consts::FRAC_PI_2),
        ("0.0 -1.0 FATAN2", std::f64::consts::PI),
        ("0.0 0.0 FATAN2", 0.0),
        ("'K DO: [ 2.0 3.0 F** ] FLITERAL :END K", 8.0),
    ];
    check(&cases.map(|(source, value)| (format!("{source} F="), spelt(value))));
    for (source, message) in [
        ("0.0 FLN", "LOGARITHM OF A NUMBER THAT IS NOT ABOVE 0"),
        ("710.0 FEXP", "FLOAT OVERFLOW"),
        ("1.0E300 FEXP", "FLOAT OVERFLOW"),
        ("10.0 400.0 F**", "FLOAT OVERFLOW"),
        ("-8.0 0.5 F**", "ONLY WHOLE POWERS"),
        ("0.0 -1.0 F**", "DIVISION BY ZERO"),
        ("1.5 FASIN", "FROM -1 TO 1"),
        ("1.0E22 FSIN", "THE ANGLE IS TOO LARGE"),
    ] {
        let outcome = Sandbox::new().run(&["-e", &format!("\" floats\" USE {source}")]);
        outcome.exits(1).says(message);
    }
}
