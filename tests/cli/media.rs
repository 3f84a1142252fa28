//! `sched704 media`.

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
