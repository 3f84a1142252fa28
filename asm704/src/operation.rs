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
    Ast,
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
    Rel,
    Rem,
    Rep,
    Rst,
    Skp,
    Syn,
    Tcd,
    Wst,
}

const PSEUDO_OPERATIONS: &[(&str, Pseudo)] = &[
    ("ABS", Pseudo::Abs),
    ("AST", Pseudo::Ast),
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
    ("REL", Pseudo::Rel),
    ("REM", Pseudo::Rem),
    ("REP", Pseudo::Rep),
    ("RST", Pseudo::Rst),
    ("SKP", Pseudo::Skp),
    // Like SKP, it only moves the paper of UA SAP's listing.
    ("SPC", Pseudo::Skp),
    ("SYN", Pseudo::Syn),
    ("TCD", Pseudo::Tcd),
    ("WST", Pseudo::Wst),
];

impl Pseudo {
    pub(crate) fn of(card: &Card) -> Option<Self> {
        let field = card.operation().characters().iter().copied();
        let found = PSEUDO_OPERATIONS.iter().find(|(name, _)| name.chars().eq(field.clone()));
        found.map(|&(_, pseudo)| pseudo)
    }
}

impl Operation {
    pub(crate) fn of(card: &Card) -> Option<Self> {
        match card.operation() {
            field if field.is_blank() => Some(Self::Machine(Self::blank())),
            field => Self::named(&field.to_string()),
        }
    }

    /// What a blank operation acts as.
    pub(crate) fn blank() -> Mnemonic {
        Mnemonic::named("PZE").expect("every prefix has a name")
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
