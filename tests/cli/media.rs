//! `sched704 media`.

use ibm704::Word;
use ibm704::media::Card;
use serde_json::json;

use crate::emu::sap;
use crate::util::Scratch;

fn with_program() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.sap", sap(&[" CLA 64", " BCD 1HELLO"]));
    scratch.run(&["asm", "p.sap", "-o", "p.cbn", "--bare"]).text();
    scratch
}

#[test]
fn absolute_cards_are_listed_word_by_word() {
    insta::assert_snapshot!(with_program().run(&["media", "p.cbn", "--words", "--only", "1"]).text(), @r"
    column-binary deck: 2 cards
         1  absolute  2 words at 00100
                   000002000100
                   352545435060
            00100  050000000100  500010  CLA 00100
            00101  302543434660  HELLO   TXH 34660,4,1379
    ");
}

#[test]
fn a_deck_survives_a_tour_of_the_formats() {
    let scratch = Scratch::new();
    let text = "FIRST CARD\n\n=1+1\n";
    scratch.write("0.txt", text);
    for pair in ["0.txt", "1.cbn", "2.crd", "3.tap", "4.p7b", "5.dck", "6.txt"].windows(2) {
        scratch.run(&["media", pair[0], "-o", pair[1]]).text();
    }
    assert_eq!(scratch.read("6.txt"), text);
    insta::assert_snapshot!(scratch.run(&["media", "4.p7b"]).text(), @r"
    P7B tape: 3 records and 1 tape mark
         1  BCD       14 words: FIRST CARD
         2  BCD       14 words:
         3  BCD       14 words: =1+1
         4  tape mark
    ");
    let list = scratch.run(&["media", "2.crd", "--format", "json"]).json();
    assert_eq!(
        (&list["format"], &list["entries"][2]["text"]),
        (&json!("SIMH binary deck"), &json!("=1+1"))
    );
    let table = scratch.run(&["media", "1.cbn", "--format", "csv", "--only", "3"]).text();
    assert_eq!(table, "number,kind,detail,text\n3,text,\"\",\"'=1+1\"\n");
}

#[test]
fn only_picks_cards_and_oct_loads_them() {
    let scratch = with_program();
    assert_eq!(
        scratch.run_with_input(&["media", "-", "--only", "1,3-", "-o", "-"], "A\nB\nC\nD\n").text(),
        "A\nC\nD\n"
    );
    let image = scratch.run(&["media", "p.cbn", "-o", "-", "--to", "oct"]).text();
    assert_eq!(image, "00100 050000000100\n00101 302543434660\n# start 00100\n");
}

#[test]
fn doubtful_media_draw_a_warning() {
    let scratch = Scratch::new();
    scratch.write("t.p7b", [0o201, 1, 1, 3, 1, 1]).write("d.txt", "A\nB;\n");
    let run = scratch.run(&["media", "t.p7b"]);
    run.fails(0, &["t.p7b: record 1 has a parity error"]);
    assert!(run.stdout.contains("PARITY ERROR"));
    scratch.run(&["media", "d.txt"]).fails(0, &["d.txt: line 2 has ';'"]);
}

#[test]
fn refusals() {
    let scratch = with_program();
    scratch.write("cut.cbn", &std::fs::read(scratch.path("p.cbn")).unwrap()[..100]);
    for (args, phrase) in [
        (&["cut.cbn"][..], "cut.cbn: card 1 of this column-binary deck: it has 100 bytes"),
        (&["p.cbn", "--only", "3"], "has no card 3"),
        (&["p.cbn", "--only", "2,1"], "rising numbers"),
        (&["p.cbn", "-o", "p.cbn"], "would destroy it"),
        (&["p.cbn", "-o", "p.xyz"], "pass --to"),
        (&["p.sap", "-o", "p.oct"], "card 1 is neither an absolute binary card"),
    ] {
        scratch.run(&[&["media"], args].concat()).fails(2, &[phrase]);
    }
}

#[test]
fn decks_and_chosen_cards_are_joined_in_the_order_given() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "A1\nA2\nA3\n").write("b.txt", "B1\n").write("c:1", "C1\nC2\n");
    scratch.run(&["media", "b.txt", "-o", "b.tap"]).text();
    let copy = |args: &[&str]| scratch.run(&[&["media", "-o", "-"], args].concat()).text();
    assert_eq!(copy(&["a.txt:2-", "b.tap", "a.txt:1", "c:1"]), "A2\nA3\nB1\nA1\nC1\nC2\n");
    assert_eq!(copy(&["a.txt", "b.txt", "--only", "3-4"]), "A3\nB1\n");
    assert_eq!(copy(&["b.tap", "a.txt:1"]), "B1\n~\nA1\n");
    scratch.run(&["media", "a.txt", "b.txt:2"]).fails(2, &["b.txt has no card 2"]);
    scratch.run(&["media", "a.txt", "b.txt", "-o", "b.txt"]).fails(2, &["is an input"]);
}

/// A line of a text deck for a card with these words, and the checksum as its second.
fn raw(head: u64, data: &[u64]) -> String {
    let sum = data.iter().fold(Word::new(head), |sum, &word| sum.add_and_carry(Word::new(word)));
    let mut words = [Word::ZERO; 24];
    words[0] = Word::new(head);
    if !data.is_empty() {
        words[1] = sum;
        (2..).zip(data).for_each(|(index, &word)| words[index] = Word::new(word));
    }
    let columns = Card::from_words(words).columns().map(|holes| format!("{holes:04o}"));
    format!("~raw{}\n", columns.concat())
}

#[test]
fn fortran_routines_are_named_and_their_transfer_card_is_moved() {
    let routine = |name| {
        raw(0o400004_000000, &[0o000001_000002, 0, name, 1])
            + &raw(0o200002_000000, &[0, 0, 0o777777_777777, 5])
    };
    let scratch = Scratch::new();
    scratch.write("main.txt", routine(0) + &raw(0o400000_000000, &[]) + "\n");
    scratch.write("sub.txt", routine(0o636631232560) + "\n").write("data.txt", "1.5\n");
    let run = scratch.run(&["media", "main.txt", "sub.txt", "data.txt"]);
    run.fails(0, &["card 3 is FORTRAN's transfer card", "routine at card 5", "--transfer-last"]);
    insta::assert_snapshot!(run.stdout, @r"
    joined deck: 8 cards
         1  program      2 words: main program
         2  relocatable  2 words at 00000
         3  transfer     to the FORTRAN main program
         4  blank
         5  program      2 words: TWICE
         6  relocatable  2 words at 00000
         7  blank
         8  text         1.5
    ");
    let args = ["main.txt", "sub.txt", "data.txt", "--clean", "--transfer-last", "-o", "job.cbn"];
    assert_eq!(scratch.run(&[&["media"], &args[..]].concat()).stderr, "");
    assert_eq!(
        kinds(&scratch, "job.cbn"),
        ["program", "relocatable", "program", "relocatable", "transfer", "text"]
    );
    scratch.run(&["media", "main.txt", "data.txt"]).fails(0, &["card 5 of", "zeros", "--clean"]);
    scratch.write("halt.sap", sap(&[" HPR"]));
    let read = |deck| scratch.run(&["emu", "halt.sap", "--reader", deck, "--reader", "data.txt"]);
    read("main.txt").fails(0, &["transfer card and data.txt", "--clean"]);
    assert!(!read("job.cbn").stderr.contains("warning"));
    let twice = ["media", "main.txt", "main.txt", "--transfer-last", "-o", "x.cbn"];
    scratch.run(&twice).fails(2, &["cards 3 and 7 are both transfer cards"]);
    scratch.run(&["media", "sub.txt", "-o", "x.oct"]).fails(2, &["FORTRAN II program card"]);
    // Among cards of text, a 9 is a number.
    assert_eq!(kinds(scratch.write("nine.txt", "9\n 9\n"), "nine.txt"), ["text", "text"]);
    assert_eq!(scratch.write("nine.txt", "9\n\n1\n").run(&["media", "nine.txt"]).stderr, "");
}

fn kinds(scratch: &Scratch, name: &str) -> Vec<String> {
    let table = scratch.run(&["media", name, "--format", "csv"]).text();
    table.lines().skip(1).map(|line| line.split(',').nth(1).unwrap().into()).collect()
}

#[test]
fn cleaning_keeps_the_blank_card_that_transfers_to_0() {
    let scratch = Scratch::new();
    let statistics = raw(0o777777_777777, &[0o000012_000000]);
    scratch.write("d.txt", format!("\n{}\n\n{statistics}\n", raw(0o000001_000000, &[7])));
    assert_eq!(kinds(&scratch, "d.txt")[4], "statistics");
    scratch.run(&["media", "d.txt", "--clean", "-o", "d.cbn"]).text();
    assert_eq!(kinds(&scratch, "d.cbn"), ["absolute", "blank"]);
}

#[test]
fn a_copy_replaces_an_earlier_copy_but_not_other_text() {
    let scratch = with_program();
    scratch.write("notes.txt", "my notes\n");
    let copy = |name| scratch.run(&["media", "p.cbn", "-o", name]);
    copy("notes.txt").fails(2, &["notes.txt", "--force"]);
    assert_eq!(scratch.read("notes.txt"), "my notes\n");
    scratch.run(&["media", "p.cbn", "-o", "notes.txt", "--force"]).text();
    assert!(scratch.read("notes.txt").starts_with("~raw"));
    for name in ["notes.txt", "p.oct", "p.oct", "p.tap", "p.tap"] {
        copy(name).text();
    }
}
