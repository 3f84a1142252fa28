//! How source is read: layout, files of several programs, limits, and the listing.

#[path = "common/property.rs"]
mod property;

use asm704::{assemble, decode};
use ibm704::{Address, Disassembly, Word};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CARDS: &str = "       ORG 8
START  CLA TEXT,1         A REMARK
       CLM                ANOTHER
           7,,START
TEXT   BCD 2A  B
       END START
";

fn oct(source: &str) -> String {
    assemble(source).unwrap().image().to_oct()
}

#[test]
fn a_source_may_be_typed_and_saved_in_many_ways() {
    let tabs = "\torg\t8\nstart \tcla \ttext,1\ta remark\n\tclm\t\tanother\n\t\t7,,start\n\
                text\tbcd\t2a  b\n\tend start";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{CARDS}").encode_utf16().flat_map(bytes).collect()
    };
    for bytes in [
        tabs.into(),
        CARDS.replace('\n', "\r").into(),
        (CARDS.replace('\n', "\r\n") + "\r\n\r\n\x1a").into(),
        CARDS.replace(' ', "\u{a0}").into(),
        CARDS.replace("REMARK", &"très long ".repeat(100)).into(),
        [b"       REM caf\xe9\n", CARDS.as_bytes()].concat(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ] {
        let assembly = assemble(&decode(&bytes)).unwrap();
        assert_eq!(assembly.image().to_oct(), oct(CARDS), "{bytes:?}");
        assert!(assembly.warnings().is_empty(), "{}", assembly.warnings());
    }
}

#[test]
fn names_are_found_with_their_headings() {
    let assembly = assemble(include_str!("cases/symbols.sap")).unwrap();
    let value = |name| assembly.symbol(name).map(Address::get);
    assert_eq!(
        ["temp", "P$TEMP", "q$temp", "$TEMP"].map(value),
        [0o220, 0o221, 0o225, 0o220].map(Some)
    );
    assert_eq!(["SHARED", "P$SHARED", "P0LOOP"].map(value), [0o223, 0o223, 0o222].map(Some));
    assert_eq!(["LOOP", "UNSHARED", ""].map(value), [None; 3]);
}

#[test]
fn programs_have_their_own_names_unless_they_restore_a_table() {
    let source = "\tORG\t8\nKEPT\tPZE\t1\n\tWST\t10,1\n\tSKP\t1\nOWN\tPZE\t2\nP\tHED\n\tEND\tOWN\n";
    let source = source.replace("\tEND\tOWN", "\tEND\t$OWN")
        + "\tRST\t10,1\n\tORG\t9\n\tPZE\tKEPT\nOWN\tPZE\tOWN\n\tEND\tKEPT\n\tFIN\n";
    let assembly = assemble(&source).unwrap();
    let images: Vec<_> = assembly.programs().map(|program| program.image().to_oct()).collect();
    assert_eq!(
        images,
        [
            "00010 000000000001\n00011 000000000002\n# start 00011\n",
            "00011 000000000010\n00012 000000000012\n# start 00010\n"
        ]
    );
    assert_eq!(assembly.image().get(Address::new(9)), Some(Word::new(8)));
    let errors = assemble(&source.replace("\tRST\t10,1\n", "")).unwrap_err();
    assert!(errors.iter().all(|error| error.message() == "`KEPT` is not defined"));
}

#[test]
fn constants_keep_the_quirks_of_ua_sap() {
    for (card, word) in [
        ("DEC 3.14159265", 0o202622077324),
        ("DEC 34359738368", 3_435_973_836),
        ("DEC 343597383681", 34_359_738_361),
        ("DEC 1E38", 0o377454732313),
        ("DEC 100000000000.", 0o245564416672),
        ("DEC 12X5", 12),
        ("OCT 1234567012345", 0o234567012345),
        ("OCT 178", 0o17),
        ("PZE 5--3", 2),
        ("PZE 5*-3", 0o77775),
        ("PZE 7/0", 7),
        ("PZE 1000007", 7),
        ("PZE =5", 115),
        ("RTB 17", 0o076200000221),
        ("SWT 8", 0o476000000162),
    ] {
        let expected = format!("00000 {}\n# start 00000\n", Word::new(word));
        assert_eq!(oct(&format!("\t{card}\n\tEND 0")), expected, "{card}");
    }
}

#[test]
fn limits_are_named() {
    let refusal = |source: &str| assemble(source).unwrap_err().to_string();
    assert_eq!(assemble("\tNOP\n\tREP 1,32767\n\tEND 0").unwrap().words().count(), 32_768);
    for counts in ["2,16384", "1,32768", "1,999999", "1,4000000001", "1,300*300", "1,0", "1"] {
        let source = format!("\tNOP\n\tNOP\n\tREP {counts}\n\tEND 0");
        assert!(refusal(&source).contains("limit of 32767"), "{counts}");
    }
    assert!(
        refusal(&("\tDEC 1\n\tREP 1,32767\n".repeat(40) + "\tEND 0")).contains("limit of 500000")
    );
    assert!(refusal(&"\n".repeat(100_001)).contains("limit of 100000 cards"));
    assert!(refusal("\x7fELF\0\0").contains("not a text file"));

    let errors = assemble(&("\tCLA X\n".repeat(600) + "\tEND 0")).unwrap_err();
    assert_eq!((errors.errors(), errors.iter().count()), (600, 500));
    assert!(errors.to_string().contains("and 100 more"));
}

#[test]
fn listing() {
    let source = "\tREM\tEvery kind of line
N\tEQU\t2
\tORG\t100
START\tDVP\tDATA,1\ta remark
\tSTO\tROOM
\tTXL\tSTART
P\tHED
LOOP\tMZE\t*,,$N
\tREP\t1,$N
0\tHED
DATA\tDEC\t1,-2
ROOM\tBSS\tN
\tEND\tSTART";
    insta::assert_snapshot!(assemble(source).unwrap().listing());
}

/// Cards whose fields are mostly in place and mostly meaningful.
fn card() -> impl Strategy<Value = String> {
    let name = "|||A|B|7|P|\\PC{1,7}";
    let operation = "CLA|TXI|SWT|RTB||XYZ|LIB|REP|DEC|OCT|BCD|ORG|BSS|BES|EQU|SYN|DEF|HED|FUL|REL|ABS|\
                     TCD|END|WST|RST|AST|FIN";
    let variable = "([AB*]|[0-9]{1,3}|[-+*/,$.E=]|[0-9]{12}|\\PC){0,9}|[0-9,]{58,75}";
    (name, operation, variable).prop_map(|(name, op, field)| format!("{name}\t{op}\t{field}\n"))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(704), ..ProptestConfig::default() })]

    #[test]
    fn any_source_gives_words_or_errors(cards in prop::collection::vec(card(), 0..6)) {
        property::check_source((cards.concat() + "\tEND\t0").as_bytes());
    }

    #[test]
    fn relocatable_cards_load_as_their_source_moves(
        fields in prop::collection::vec("(-?[AB*7]|[AB*][-+]7|[AB]-[AB*]),,-?[AB*7]", 0..60),
    ) {
        let cards: String = fields.iter().map(|field| format!("\tTXI\t{field}\n")).collect();
        let source = format!("\tREL\nA\tNOP\n{cards}B\tNOP\n\tEND\tB");
        let (assembly, base) = (assemble(&source).unwrap(), Address::new(1000));
        let expected = oct(&source.replace("REL", "ORG\t1000"));
        prop_assert_eq!(&assembly.cards().load_at(base).unwrap().0.to_oct(), &expected);
        prop_assert_eq!(assembly.relocated(base).image().to_oct(), expected);
    }

    #[test]
    fn any_word_assembles_back_from_its_disassembly(bits: u64, sparse: bool) {
        let word = Word::new(if sparse { bits & 0o477700_700377 } else { bits });
        let text = Disassembly::of(word).with_names(|address| address.get().to_string());
        prop_assert_eq!(oct(&format!("\t{text}\n\tEND 0")), format!("00000 {word}\n# start 00000\n"));
    }
}
