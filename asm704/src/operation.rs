//! What may stand in columns 8-10.

use ibm704::Mnemonic;

use crate::card::Card;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Machine(Mnemonic),
    Pseudo(Pseudo),
}

/// An order to the assembler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pseudo {
    Abs,
    Bcd,
    Bes,
    Bss,
    Dec,
    Def,
    End,
    Equ,
    Fin,
    Ful,
    Hed,
    Oct,
    Org,
    Rem,
    Rep,
    Rst,
    Skp,
    Tcd,
    Wst,
}

const PSEUDO_OPERATIONS: &[(&str, Pseudo)] = &[
    ("ABS", Pseudo::Abs),
    ("BCD", Pseudo::Bcd),
    ("BES", Pseudo::Bes),
    ("BSS", Pseudo::Bss),
    ("DEC", Pseudo::Dec),
    ("DEF", Pseudo::Def),
    ("END", Pseudo::End),
    ("EQU", Pseudo::Equ),
    ("FIN", Pseudo::Fin),
    ("FUL", Pseudo::Ful),
    ("HED", Pseudo::Hed),
    ("OCT", Pseudo::Oct),
    ("ORG", Pseudo::Org),
    ("REM", Pseudo::Rem),
    ("REP", Pseudo::Rep),
    ("RST", Pseudo::Rst),
    ("SKP", Pseudo::Skp),
    // Like SKP, it only moves the paper of UA SAP's listing.
    ("SPC", Pseudo::Skp),
    // It differs from EQU only in a relocatable program.
    ("SYN", Pseudo::Equ),
    ("TCD", Pseudo::Tcd),
    ("WST", Pseudo::Wst),
];

impl Operation {
    /// The operation of a card. A blank one acts as `PZE`.
    pub(crate) fn of(card: &Card) -> Option<Self> {
        let field = card.operation();
        if field.is_blank() { Self::named("PZE") } else { Self::named(&field.to_string()) }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        match PSEUDO_OPERATIONS.iter().find(|&&(known, _)| known == name) {
            Some(&(_, pseudo)) => Some(Self::Pseudo(pseudo)),
            None => Mnemonic::named(name).map(Self::Machine),
        }
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        Mnemonic::all().map(Mnemonic::name).chain(PSEUDO_OPERATIONS.iter().map(|&(name, _)| name))
    }
}
