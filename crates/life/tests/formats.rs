//! Pattern files as people publish, save and damage them.

use fastrand::Rng;
use reptil_life::{Board, Pattern};

fn cells(board: &Board) -> Vec<(usize, usize)> {
    let all = (0..75).flat_map(|y| (0..124).map(move |x| (x, y)));
    all.filter(|&(x, y)| board.is_alive(x, y)).collect()
}

#[track_caller]
fn load(text: impl AsRef<[u8]>) -> Vec<(usize, usize)> {
    cells(&Board::parse(text.as_ref()).unwrap())
}

const GLIDERS: [&str; 16] = [
    "#N Glider\n#R -1 -1\nx = 3, y = 3, rule = B3/S23\nbob$2bo$3o!",
    "x=3, y=1, rule=B3/S23\nbo$2bo$3o!",
    "x = 0, y = 0\n3$5bo$6bo$4b3o",
    "Found in 1970.\nx = 3, y = 3, rule = 23/3\nbo$2\nbo$\n3o! 2o$2o is a block.\nx = 2, y = 2\n2o$2o!",
    "#CXRLE Pos=-900,4 Gen=7\nx = 3, y = 3, rule = s23/b3:P124,75\n.A$2.A$3A!",
    "#r 23/3\nx = 3, y = 3\nbo$ 2bo$ 3o !",
    "x = 3, y = 3, rule = Life\nbo$2bo$3o!",
    "#C no header\nbo$2bo$3o!",
    "bo\n$bbo$\nooo",
    "!Name: Glider\n!\n.O\n..O\nOOO",
    " o\n  o\nooo",
    "#Life 1.05\n#D Glider\n#N\n#P -1 -1\n.*.\n..*\n***",
    "#Life 1.05\n#R 23/3\n#P\n.*\n#P 2 1\n*\n\n*\n#P 0 2\n**",
    "#P 5 5\n.*\n..*\n***",
    "#Life 1.06\n#D Glider\n0 -1\n1 0\n-1 1\n0\t1\n+1 1\n1 1",
    "1000 -1\n1001 0\n999 1\n1000 1\n1001 1",
];

#[test]
fn every_spelling_of_a_glider_is_centred() {
    let expected = [(61, 36), (62, 37), (60, 38), (61, 38), (62, 38)];
    for text in GLIDERS {
        let utf16 = format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let texts = [
            text.into(),
            text.to_uppercase(),
            text.replace('\n', "\r"),
            text.replace('\n', " \r\n"),
            format!("\u{FEFF}\n\n{text}\n\n"),
        ];
        for file in texts.map(String::into_bytes).into_iter().chain([utf16]) {
            assert_eq!(load(&file), expected, "{}", String::from_utf8_lossy(&file));
        }
    }
}

#[test]
fn a_count_skips_rows_as_blank_lines_of_plaintext_do() {
    assert_eq!(load("o3$o!"), [(61, 35), (61, 38)]);
    assert_eq!(load("O\n\n\nO"), [(61, 35), (61, 38)]);
    assert_eq!(load("1\n2o!").len(), 12);
}

#[test]
fn the_largest_pattern_fits_and_an_empty_one_is_a_pattern() {
    assert_eq!(load("5$5bo74$128bo!"), [(0, 0), (123, 74)]);
    assert_eq!(load("x = 0, y = 0\n!"), []);
    assert_eq!(load("#Life 1.06"), []);
    // The header's size keeps cells in place only if they are all within it.
    assert_eq!(load("x = 124, y = 75\n2bo!"), [(2, 0)]);
    assert_eq!(load("x = 124, y = 75\n124bo!"), [(61, 37)]);
}

#[test]
fn refusals_name_their_cause() {
    for (text, cause) in [
        (
            "x = 111, y = 129\no128$110bo!",
            "111 x 129 cells, too large for the 124 x 75",
        ),
        ("x = 3, y = 3\n125o!", "125 x 1 cells"),
        ("#Life 1.06\n-2147483648 0\n2147483647 0", "4294967296 x 1"),
        ("x = 3, y = 1, rule = B36/S23\n3o!", "another rule, B36/S23"),
        ("x = 3, y = 1, rule = 3/23\n3o!", "another rule, 3/23"),
        ("x = 3, y = 1, rule = 23/3/4\n3o!", "another rule"),
        ("x = 3, y = 1, rule = B3/S23H\n3o!", "another rule"),
        ("x = 3, y = 1, rule = B36/S23History\nABC!", "another rule"),
        ("x = 3, y = 1, rule = LifeHistory\nABG!", "line 2: 'G'"),
        ("x = 3, y = 1\nABC!", "line 2: 'C'"),
        ("x = 3, y = 1, rule = B3/S23:T20,20\n3o!", "B3/S23:T20,20"),
        ("#Life 1.05\n#R 125/36\n#P 0 0\n***", "another rule, 125/36"),
        ("!Rule: HighLife\nOOO", "another rule, HighLife"),
        ("x = 3, y = 1 3o!", "line 1: the header"),
        ("x = 3, y = 3\nbo$\n2bq!", "line 3: 'q'"),
        ("x = 3, y = 3\nbo$2", "line 2: the file is cut short"),
        ("x = 3, y = 3\nbo$2bo$\n", "line 2: the file is cut short"),
        ("x = 3, y = 3", "line 1: the file is cut short"),
        ("x = 3, y = 3\nbo$2!", "line 2: the last count"),
        ("x = 3, y = 3\n99999999999999999999o!", "a count must be"),
        (".O.\n.?.", "line 2: '?'"),
        ("#Life 1.06\n1 2\n3", "line 3: a cell must be two numbers"),
        ("#Life 1.05\n#P 1\n*", "line 2: #P takes"),
        ("", "no pattern"),
        ("#C only a comment", "no pattern"),
        ("<html>Not Found</html>", "no pattern"),
        ("[M2] (golly 2.0)\n$$..*$...*$.***$", "no pattern"),
    ] {
        let message = Board::parse(text.as_bytes()).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn saved_boards_reload_to_the_same_place() {
    let mut rng = Rng::with_seed(1);
    for rarity in [1, 2, 50, 3000, u32::MAX] {
        let bytes = [(); Board::BYTES].map(|()| {
            if rng.u32(..rarity) == 0 {
                rng.u8(..)
            } else {
                0
            }
        });
        let mut board = Board::from_bytes(&bytes);
        board.wraps = rarity == 50;
        let text = board.to_rle();
        assert!(text.lines().all(|line| line.len() <= 70) && text.ends_with("!\n"));
        assert_eq!(Board::parse(text.as_bytes()).unwrap(), board);
        assert_eq!(cells(&board).len(), board.population() as usize);
    }
    let blinker = Board::parse(b"3o!").unwrap().to_rle();
    assert_eq!(blinker, "x = 124, y = 75, rule = B3/S23\n37$60b3o!\n");
}

#[test]
fn no_damage_makes_the_reader_panic() {
    let mut rng = Rng::with_seed(2);
    let pieces = [
        "é",
        "\n",
        "#P ",
        "4294967296",
        "-",
        "$",
        "o",
        "x=",
        ":",
        "rule",
        "İ",
        "\0",
        " ",
    ];
    let mut loaded = 0;
    for text in GLIDERS.repeat(500) {
        let mut file = Vec::from(text);
        for _ in 0..rng.u8(1..4) {
            let start = rng.usize(..=file.len());
            let end = file.len().min(start + rng.usize(..3));
            file.splice(start..end, rng.choice(pieces).unwrap().bytes());
        }
        loaded += u32::from(Board::parse(&file).is_ok());
    }
    assert!((1000..7000).contains(&loaded), "{loaded}");
}

#[test]
fn another_rule_is_refused_in_every_format_and_spelling() {
    let statements = [
        "#R B234",
        "#R\t23/36",
        "#R23/36",
        "#r 125/36",
        "#R 234",
        "#R HighLife",
        "#R /2",
        "#RULE 23/36",
        "#Rule HighLife",
        "#D Rule: B36/S23",
        "#C rule = Seeds",
        "#C Rule B3/S23H",
        "# rule=b2s",
        "!Rule: HighLife",
        "! Rule : 23/36",
        "!rule=B3/S2-i34q",
        "!Rulestring: B3/S238",
        "!B36/S23",
        "#R 23/3\n#R 23/36",
        "!Rule: Life (B36/S23)",
        "#C A replicator in the rule B36/S23.",
    ];
    let bodies = [
        "x = 3, y = 1\n3o!",
        "3o!",
        "OOO",
        "#Life 1.05\n#P 0 0\n***",
        "#Life 1.06\n0 0",
    ];
    for (statement, body) in statements.iter().flat_map(|s| bodies.map(|body| (s, body))) {
        for text in [
            format!("{statement}\n{body}"),
            format!("{body}\n{statement}"),
        ] {
            let message = Board::parse(text.as_bytes()).expect_err(&text).to_string();
            assert!(message.contains("another rule"), "{text}: {message}");
        }
    }
    for text in [
        "#r 23/36\nx = 3, y = 1, rule = B3/S23\n3o!",
        "rule = B2/S\nx = 3, y = 1\n3o!",
    ] {
        assert!(Board::parse(text.as_bytes()).is_err(), "{text}");
    }
}

#[test]
fn words_about_rules_are_not_rules() {
    for comment in [
        "#C Rules of thumb",
        "#C 3/4",
        "#Rotated",
        "#R 22 36",
        "!Rule: Conway's Game of Life",
        "!Rule: B3/S23 (Life)",
        "#C It also works in B36/S23.",
        "#C B52 bombers",
        "#r 23/3\n#C It is a replicator in the rule B36/S23.",
    ] {
        assert_eq!(
            load(format!("{comment}\nx = 3, y = 1\n3o!")).len(),
            3,
            "{comment}"
        );
    }
}

#[test]
fn life_historys_odd_states_are_live() {
    assert_eq!(
        load("x = 7, y = 1, rule = LifeHistory\nABCDEF.!"),
        load("obobo!")
    );
}

#[test]
fn gzip_is_unpacked_within_a_limit() {
    // From `printf '3o!' | gzip -n`.
    let file = b"\x1F\x8B\x08\x00\x00\x00\x00\x00\x00\x03\x33\xCE\x57\x04\x00\xED\xE5\x60\x77\x03\x00\x00\x00";
    assert_eq!(load(file), load("3o!"));
    for length in 2..file.len() {
        let message = Board::parse(&file[..length]).unwrap_err().to_string();
        assert!(message.contains("cut short"), "{message}");
    }
    let mut wordy = Pattern::default();
    wordy.notes.comments = vec!["x".repeat(1000); 9000];
    let message = Board::parse(&wordy.to_file("a.gz").unwrap()).unwrap_err();
    assert!(message.to_string().contains("limit of 8 MB"), "{message}");
}

#[test]
fn each_name_gets_its_format_with_the_name_and_comments() {
    let text = "#N Glider\n#O Guy\n#C Small.\n#CXRLE Pos=1,1\nx = 3, y = 3\nbo$2bo$3o! Quick.";
    let glider = Pattern::parse(text.as_bytes()).unwrap();
    let described = "#D Name: Glider\n#D Author: Guy\n#D Small.\n#D Quick.\n";
    for (name, expected) in [
        ("a", "#N Glider\n#O Guy\n#C Small.\n#C Quick.\nx = 124, y = 75, rule = B3/S23\n36$61bo$62bo$60b3o!\n".into()),
        ("A.CELLS", "!Name: Glider\n!Author: Guy\n!Small.\n!Quick.\n.O.\n..O\nOOO\n".into()),
        ("a.lif", format!("#Life 1.05\n{described}#N\n#P -2 -1\n.*.\n..*\n***\n")),
        ("a.life", format!("#Life 1.06\n{described}-1 -1\n0 0\n-2 1\n-1 1\n0 1\n")),
    ] {
        assert_eq!(String::from_utf8(glider.to_file(name).unwrap()).unwrap(), expected);
    }
    assert!(
        glider
            .to_file("a.mc")
            .unwrap_err()
            .to_string()
            .contains("macrocell")
    );
}

#[test]
fn every_format_reloads_whole() {
    let wide =
        "#C Also in the rule B36/S23.\n#C x = 1, y = 1\nx = 124, y = 75, rule = Life\n3$2bo120bo!";
    for text in [
        wide,
        "x = 124, y = 75, rule = B3/S23:T124,75\no$2o!",
        "x = 0, y = 0\n!",
    ] {
        let pattern = Pattern::parse(text.as_bytes()).unwrap();
        for name in ["a.rle", "a.cells", "a.lif", "a.life", "a.cells.gz"] {
            let again = Pattern::parse(&pattern.to_file(name).unwrap());
            assert_eq!(again.unwrap(), pattern, "{name}");
        }
    }
}
