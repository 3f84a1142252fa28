//! Sources beside the cards that UA SAP 3-7 punched for them on this project's emulator.
//!
//! `NAME.cards` has a line for each card, without its last zero words, and then `# FLAGS LOCATION`
//! for each word that UA SAP's listing flagged.

use asm704::{Assembly, Source, assemble};
use ibm704::{Address, Word};

fn anyway(source: &str) -> Assembly {
    let source = Source::read(source).unwrap();
    source.assemble(0..source.programs()).unwrap()
}

fn cards_and_flags(assembly: &Assembly) -> String {
    let mut text = String::new();
    for words in assembly.cards().cards().iter().map(|card| card.words()) {
        let last = words.iter().rposition(|&word| word != Word::ZERO).unwrap_or(0);
        text += &words[..=last].iter().map(Word::to_string).collect::<Vec<_>>().join(" ");
        text += "\n";
    }
    for line in assembly.listing().to_string().lines() {
        if let (Some(flags), Some(location)) = (line.get(6..10), line.get(11..16))
            && flags.starts_with(char::is_alphabetic)
            && location.chars().all(|digit| digit.is_digit(8))
        {
            text += &format!("# {} {location}\n", flags.trim());
        }
    }
    text
}

macro_rules! cases {
    ($($name:ident: $errors:literal,)*) => {$(
        #[test]
        fn $name() {
            let assembly = anyway(include_str!(concat!("punched/", stringify!($name), ".sap")));
            let punched = include_str!(concat!("punched/", stringify!($name), ".cards"));
            assert_eq!(cards_and_flags(&assembly), punched);
            assert_eq!(assembly.warnings().errors(), $errors, "{}", assembly.warnings());
        }
    )*};
}

cases! {
    relocatable: 0,
    card_breaks: 0,
    tables: 0,
    errors: 15,
}

#[test]
fn relocation_moves_words_fields_names_and_the_start() {
    let source = "FIXED\tPZE\t7\n\tREL\nN\tEQU\t2\nGO\tTXI\tGO+N,1,-GO\n\tPZE\tN\n\tEND\tGO";
    let assembly = assemble(source).unwrap();
    assert!(assembly.is_relocatable());
    let (loaded, _) = assembly.cards().load_at(Address::new(0o1000)).unwrap();
    let moved = assembly.relocated(Address::new(0o1000));
    assert_eq!(
        loaded.to_oct(),
        "00000 000000000007\n01001 176777101003\n01002 000000000002\n# start 01001\n"
    );
    assert_eq!((moved.image(), moved.is_relocatable()), (loaded, false));
    let value = |name| moved.symbol(name).unwrap().get();
    assert_eq!(["FIXED", "N", "GO"].map(value), [0, 2, 0o1001]);
}

#[test]
fn a_programs_own_name_outranks_a_saved_one() {
    let source = "X\tEQU\t1\n\tWST\t1\n\tEND\t0\nX\tEQU\t2\n\tAST\t1\n\tPZE\tX\n\tEND\t0";
    let assembly = anyway(source);
    assert_eq!(assembly.words().next().unwrap().word, Word::new(2));
    assert_eq!(assembly.warnings().errors(), 1);
}

#[test]
fn one_program_is_answered_for_alone() {
    let text = "\tBSS\tLATE\nKEPT\tCLA\tNONE\n\tWST\t1\nLATE\tEQU\t1\nKEPT\tNOP\n\tEND\t0\n\
                \tNOP\n\tEND\t0\n\
                \tRST\t1\n\tPZE\tKEPT+5\n\tEND\t0\n\
                \tNOP";
    let source = Source::read(text).unwrap();
    let alone = |number: usize| source.assemble(number..number + 1).unwrap();
    let counts = |number| (alone(number).warnings().errors(), alone(number).warnings().warnings());
    assert_eq!([0, 1, 2, 3].map(counts), [(3, 0), (0, 0), (0, 1), (1, 0)]);
    assert!(alone(2).warnings().to_string().contains("come from a program with errors"));
    assert_eq!(alone(2).words().next().unwrap().word, Word::new(5));
    // With no END, UA SAP punches nothing.
    assert_eq!((alone(3).words().count(), alone(3).cards().cards().len()), (1, 0));
}
