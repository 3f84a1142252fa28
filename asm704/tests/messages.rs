//! Errors and warnings: each is raised where it should be, and suggests what to do.

use asm704::{Severity, assemble};

/// Asserts that the cards draw exactly one message, with its place and these phrases.
#[track_caller]
fn check(severity: Severity, cards: &str, place: (usize, usize), phrases: [&str; 2]) {
    let result = assemble(&format!("{cards}\n\tEND\t0"));
    assert_eq!(result.is_err(), severity == Severity::Error, "{cards}");
    let all = result.as_ref().map_or_else(|errors| errors, |assembly| assembly.warnings());
    let [only] = all.iter().collect::<Vec<_>>()[..] else { panic!("{cards}\n{all}") };
    assert_eq!((only.line(), only.column()), place, "{all}");
    assert!(only.message().contains(phrases[0]), "{all}");
    assert!(only.suggestion().unwrap_or_default().contains(phrases[1]), "{all}");
}

#[test]
fn errors() {
    for (cards, place, phrases) in [
        ("\tAXT\t5,1", (1, 8), ["AXT is a 709 instruction", "LXA"]),
        ("\tTCOA 5", (1, 8), ["TCOA is a 709 instruction", "no channels"]),
        ("SIN\tLIB", (1, 8), ["LIB is not supported", "no library tape"]),
        ("X\t***\tNONE\n\tTRA\tX", (1, 8), ["`***` is not an operation", "PZE"]),
        ("\t***", (1, 8), ["`***` is not an operation", "PZE"]),
        ("X\tEQU\tX\n\tBSS\tX\n\tPZE\tX", (1, 12), ["before it is defined", "earlier"]),
        ("\tAST\t10,1", (1, 12), ["no symbol table", "WST"]),
        ("\tBCI\t1,TEXT", (1, 8), ["BCI is not supported", "BCD"]),
        ("\tTAR\t5", (1, 8), ["`TAR` is not an operation", "did you mean TRA"]),
        ("LOOP CLA LOOP\n\tTRA\tLOOP", (1, 6), ["CLA is not in columns 8-10", "tabs"]),
        ("        CLA 5", (1, 9), ["CLA is not in columns 8-10", "tabs"]),
        ("COUNTER CLA 5", (1, 9), ["CLA is not in columns 8-10", "1-6"]),
        ("* THIS IS A COMMENT", (1, 1), ["does not start a comment", "REM"]),
        ("LOOP\tTRA\tLOPO+1", (1, 12), ["`LOPO` is not defined", "did you mean LOOP?"]),
        ("P\tHED\nX\tNOP\n0\tHED\n\tTRA\tX", (4, 12), ["not defined", "write P$X"]),
        ("X\tNOP\nP\tHED\n\tTRA\tX", (3, 12), ["`P$X` is not defined", "write $X"]),
        ("\tCLA\t=O17", (1, 12), ["not defined", "no literals"]),
        ("\tFAD\t1.5", (1, 12), ["not defined", "DEC"]),
        ("\tPZE\t2*(3+4", (1, 14), ["not defined", "no grouping"]),
        ("\tPZE\t0*5", (1, 12), ["`*5` is not defined", "location counter"]),
        ("X\tNOP\nX\tNOP", (2, 1), ["defined twice", "HED"]),
        ("\tBSS\tN\nN\tEQU\t3", (1, 12), ["before it is defined", "earlier"]),
        ("\tEQU\t3", (1, 1), ["needs a name", "1-6"]),
        ("A_B\tNOP", (1, 2), ["no character `_`", "letters"]),
        ("\tBCD\t1HI!", (1, 15), ["no character `!`", "letters"]),
        ("\tDEC\t1,1E39", (1, 14), ["out of range", "1.7E38"]),
        ("\tDEC\t2B1", (1, 12), ["out of range", "raise n"]),
        ("\tDEC\t1.2.3", (1, 15), ["cannot have `.`", "look like"]),
        ("\tDEC\t1,2\n\tREP\t1,3", (2, 12), ["exactly one word", "REP m,n"]),
        ("\tNOP\n\tREP\t2,3", (2, 12), ["not 2 cards", "REP m,n"]),
        ("\tCLA\tX\n\tREP\t1,3", (1, 12), ["`X` is not defined", "1-6"]),
        ("\tRST\t10,1", (1, 12), ["no symbol table", "WST"]),
        (&format!("\tDEC\t{}1", "1,".repeat(40)), (1, 73), ["off the end", "several cards"]),
    ] {
        check(Severity::Error, cards, place, phrases);
    }
}

#[test]
fn warnings() {
    for (cards, place, phrases) in [
        ("\tNOP\n", (2, 8), ["a blank line makes a zero word", "REM"]),
        ("LOOP", (1, 8), ["no operation makes a zero word", "BSS 0"]),
        (" CLA 5", (1, 2), ["read as a name", "8-10"]),
        ("\tCLA*5", (1, 11), ["column 11 is ignored", "indirect"]),
        ("\tCLA  5", (1, 12), ["column 12 is blank", "start the field"]),
        ("\tCLA\t5, 1", (1, 14), ["blank ends the variable field", "after a comma"]),
        ("\tCLA\t5 + 1", (1, 14), ["this is a remark", "no blanks"]),
        ("\tCLA\t=5", (1, 12), ["the number 115", "no literals"]),
        ("\tLXA\t5", (1, 13), ["no tag", ",1"]),
        ("\tTIX\t5,1", (1, 15), ["no decrement", "step"]),
        ("\tCLA\t5,9", (1, 14), ["so this is 1", "tags"]),
        ("\tCLA\t5,1,1", (1, 16), ["ORed into its operation", "TXI"]),
        ("\tPZE\t1,2,3,4", (1, 18), ["fourth subfield", "address,tag"]),
        ("\tCHS\t1", (1, 12), ["making SSP", ""]),
        ("\tRTB\t17", (1, 12), ["making RTB 1", ""]),
        ("\tSWT\t7", (1, 12), ["SWT 1 with a minus sign", "1 to 6"]),
        ("\tPZE\t40000", (1, 12), ["becomes 7232", "DEC"]),
        ("\tPZE\t5*-3", (1, 13), ["nothing follows", "-5*3"]),
        ("\tPZE\t5/0", (1, 12), ["dividing by zero", ""]),
        ("OUNTER\tPZE\tCOUNTER", (1, 12), ["this is `OUNTER`", ""]),
        ("\tDEC\t34359738368", (1, 12), ["becomes 3435973836", "34359738367"]),
        ("\tDEC\t1, 2", (1, 13), ["last comma makes a zero word", "no blank"]),
        ("\tDEC\t5-3", (1, 13), ["no arithmetic", "commas"]),
        ("\tDEC\t.1B35", (1, 12), ["becomes 0", "lower the B"]),
        ("\tOCT\t128,5", (1, 14), ["`8` ends the list", "0 to 7"]),
        ("\tOCT\t1234567012345", (1, 12), ["becomes 234567012345", "twelve"]),
        ("\tBCD\tHELLO", (1, 12), ["`H` is taken as a count", "column 12"]),
        ("\tBCD\t1SEVENTH", (1, 19), ["after 6 characters", "column 12"]),
        ("\tBCD\t1HELLO WORLD", (1, 19), ["after 6 characters", "column 12"]),
        (&format!("\tBCD\t {}", "X".repeat(61)), (1, 73), ["after 60 characters", "column 12"]),
        ("\tBCD\t4HELLO\tA REMARK", (1, 27), ["follows a tab", "blanks"]),
        ("10\tNOP", (1, 1), ["acts as ORG 10", "letter"]),
        ("X\tREM\nX\tABS", (2, 1), ["defines nothing", "BSS 0"]),
        ("N\tEQU\t1\nN\tEQU\t1", (2, 1), ["defined twice", "same value"]),
        ("\tREL\nA\tPZE\t2*A", (2, 12), ["wrong once the program is moved", "once"]),
        ("\tREL\nA\tPZE\tA+A", (2, 12), ["wrong once the program is moved", "once"]),
        ("\tREL\nA\tCLA\t**\nB\tEQU\tA", (3, 12), ["makes `B` absolute", "SYN"]),
        ("\tHED", (1, 1), ["a blank is a heading", "0 there"]),
        ("\tDEC\t1,2\n\tORG\t0\n\tDEC\t3,4", (3, 8), ["replaces the word", "patch"]),
        ("\tORG\t32767\n\tDEC\t1,2", (2, 8), ["round to 0", "origin"]),
        ("\tEND\t0\n\tFIN", (3, 8), ["from here on are ignored", ""]),
        (&format!("\tDEC\t{}1", "1,".repeat(31)), (1, 73), ["columns 73-80", "column 71"]),
    ] {
        check(Severity::Warning, cards, place, phrases);
    }
}

#[test]
fn the_idioms_of_the_period_draw_nothing() {
    let source = "BACK\tEQU\t-4\nA\tTXL\tA\n\tPXD\n\tPXD\t,-\n\tCLA\t**\n\tSTO\t*-*,1\n\tHTR\n\
                  \tHTR\tA,0,12\n\tCLA\tBACK+10\n\tREW\t132\n\tTXI\t*+1,1,-1\n\tHPR\t63\n\tEND\tA";
    let assembly = assemble(source).unwrap();
    assert!(assembly.warnings().is_empty(), "{}", assembly.warnings());
}

#[test]
fn a_source_needs_a_program_and_an_end() {
    for (source, phrase) in [("", "no program"), ("\tREM\n\n", "no program"), ("\tNOP", "no END")] {
        assert!(assemble(source).unwrap_err().to_string().contains(phrase), "{source:?}");
    }
}

#[test]
fn fap_gets_one_message() {
    let routine = "*      SUMS A TABLE
       COUNT   8
       ENTRY   SUM
SUM    SXA     OUT,1
       AXT     10,1
       ADD*    1,4
       TIX     *-1,1,1
OUT    AXT     **,1
       TRA     2,4
       END
";
    let only_its_columns = "       CLA     1\n".repeat(5) + "       END";
    let only_its_operations = "\tAXT\t1,1\n\tNOP\n\tNOP\n\tNOP\n\tNOP\n".repeat(300) + "\tEND";
    for source in [routine, &only_its_columns, &only_its_operations] {
        let all = assemble(source).unwrap_err();
        assert_eq!((all.errors(), all.warnings()), (1, 0));
        assert!(all.to_string().contains("this is FAP"), "{all}");
    }
    let slips = "\tAXT\t1,1\n\tNOP\n\tNOP\n\tNOP\n".repeat(4) + "\tEND\t0";
    assert_eq!(assemble(&slips).unwrap_err().errors(), 4);
}

#[test]
fn all_errors_come_at_once_in_order_with_their_cards() {
    let source =
        "START\tCLA\tTOTL\t\x1b[2J é\n\tAXT\t5,1\n\nTOTAL\tBSS\t1\nSTART\tHTR\n\tEND\tSTART";
    insta::assert_snapshot!(assemble(source).unwrap_err().render("sum.sap", false));
}
