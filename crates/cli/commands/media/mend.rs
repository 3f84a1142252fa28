//! What an operator would do to a deck or a reel before using it.

use anyhow::{Result, bail};
use ibm704::bcd::Character;
use ibm704::media::{Deck, Mode, Record, Tape};

use super::role::Role;

/// The lengths of a card on tape: its columns, or the whole words that hold them.
const CARD_LENGTHS: [usize; 2] = [80, 84];

/// Drops blank cards and UA SAP's statistics cards.
pub(super) fn clean(deck: &mut Deck) {
    let mut follows_absolute = false;
    let is_wanted = |role| {
        // That blank card is the transfer to location 0.
        let is_transfer =
            std::mem::replace(&mut follows_absolute, matches!(role, Some(Role::Absolute(_))));
        match role {
            Some(Role::Blank) => is_transfer,
            Some(Role::Statistics) => false,
            _ => true,
        }
    };
    let wanted: Vec<bool> = Role::all(deck).map(is_wanted).collect();
    deck.retain(|number| wanted[number - 1]);
}

/// Moves the transfer card behind the last binary card, so that any data stay behind it.
pub(super) fn transfer_last(deck: &Deck) -> Result<Deck> {
    let (mut transfers, mut last) = (Vec::new(), 0);
    for (index, role) in Role::all(deck).enumerate() {
        transfers.extend(role.as_ref().is_some_and(Role::is_transfer).then_some(index));
        if !matches!(role, None | Some(Role::Blank | Role::Text | Role::Statistics)) {
            last = index;
        }
    }
    let mut entries: Vec<_> = deck.entries().collect();
    match transfers[..] {
        [transfer] => entries[transfer..=last].rotate_left(1),
        [] => bail!("there is no transfer card for --transfer-last to move"),
        [first, second, ..] => bail!(
            "cards {} and {} are both transfer cards; leave out all but one, with --only",
            first + 1,
            second + 1
        ),
    }
    let mut moved = Deck::default();
    entries.into_iter().for_each(|entry| moved.push_entry(entry.cloned()));
    Ok(moved)
}

/// Gives every frame the parity of a mode, and so leaves no record in error.
pub(super) fn set_parity(tape: &Tape, mode: Mode) -> Result<Tape> {
    if let Some(index) = tape.records().position(Record::is_flagged) {
        log::warn!("record {} was misread from its reel; --parity drops all such flags", index + 1);
    }
    let mut mended = Tape::default();
    for record in tape.records() {
        let frames: Vec<_> =
            record.frames().iter().map(|&frame| with_parity(frame, mode)).collect();
        mended.push_frames(&frames, false)?;
    }
    Ok(mended)
}

fn with_parity(frame: u8, mode: Mode) -> u8 {
    let bits = frame & 0o77;
    bits | u8::from((bits.count_ones() % 2 == 1) != (mode == Mode::Binary)) << 6
}

/// Cuts each longer BCD record into cards of this many characters, each filled out to 14 words.
pub(super) fn unblock(tape: &Tape, width: usize) -> Result<Tape> {
    let blank = with_parity(Character::BLANK.to_tape(), Mode::Bcd);
    let (mut cards, mut uneven) = (Tape::default(), None);
    for (number, record) in (1..).zip(tape.records()) {
        let frames = record.frames();
        if record.mode() != Mode::Bcd || frames.len() <= width {
            cards.push_frames(frames, record.is_flagged())?;
            continue;
        }
        let (whole, rest) = frames.split_at(frames.len() / width * width);
        // Blanks that only fill out the last word are no card.
        let is_filling = rest.len() < 6 && rest.iter().all(|&frame| frame == blank);
        uneven = uneven.or((!is_filling).then_some((number, frames.len())));
        for card in whole.chunks(width).chain((!is_filling).then_some(rest)) {
            let mut card = card.to_vec();
            card.resize(width.next_multiple_of(6).max(CARD_LENGTHS[1]), blank);
            cards.push_frames(&card, record.is_flagged())?;
        }
    }
    if let Some((number, length)) = uneven {
        log::warn!(
            "record {number} has {length} characters, which are not whole cards of {width}; check \
             the width"
        );
    }
    Ok(cards)
}

/// Points out a record that may be several cards, as nothing else in a list or a copy would.
pub(super) fn note_blocks(name: &str, tape: &Tape) {
    let width = |record: Record<'_>| {
        let length = record.frames().len();
        let fits = |&width: &usize| length > width && length.is_multiple_of(width);
        CARD_LENGTHS.into_iter().find(fits).filter(|_| record.mode() == Mode::Bcd)
    };
    let mut records = (1..).zip(tape.records());
    if let Some((number, width)) = records.find_map(|(number, it)| Some((number, width(it)?))) {
        log::info!("{name}: record {number} may be a block of cards; --unblock {width} parts them");
    }
}
