//! Binary cards, and the loader running on the emulated 704.

use asm704::{DamagedDeck, assemble, bootable_deck, check_deck};
use ibm704::media::{Card, Deck};
use ibm704::{Address, CoreSize, Image, Installation, LoadButton, Machine, Stop, Word};

fn boot(deck: &Deck, size: CoreSize) -> (Machine, Installation, Stop) {
    let (mut machine, mut room) = (Machine::new(size), Installation::new());
    room.add_cards(deck);
    machine.press_load(LoadButton::Cards, &mut room).unwrap();
    let stop = machine.run_with(&mut room, 1_000_000);
    (machine, room, stop)
}

/// Words with every kind of carry in these ranges, and an `HPR` to start at in the first of them.
fn image(ranges: &[(u16, u16)]) -> Image {
    let word = |at: u16| Word::new(u64::from(at).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20);
    let addresses = ranges.iter().flat_map(|&(first, last)| first..=last);
    let mut image: Image = addresses.map(|at| (Address::new(at), word(at))).collect();
    image.set(Address::new(ranges[0].0), Word::new(0o042000000000));
    image.set_start(Address::new(ranges[0].0));
    image
}

#[test]
fn cards_are_laid_out_as_ua_sap_punches_them() {
    let source = "\tORG\t8\n\tOCT\t777777777777,2\n\tBSS\t1\n\tDEC\t1\n\tREP\t1,22\n\tTCD\t9\n\
                  \tFUL\n\tDEC\t5,6\n\tEND\t8";
    let deck = assemble(source).unwrap().cards();
    let rows = |card: &Card| [0, 1, 2, 3, 23].map(|index| card.words()[index].bits());
    assert_eq!(
        deck.cards().iter().map(rows).collect::<Vec<_>>(),
        [
            // Adding all ones, with the carry brought round, changes nothing.
            [0o2_000010, 0o2_000012, 0o777777777777, 2, 0],
            [0o26_000013, 0o26_000041, 1, 1, 1],
            [0o1_000041, 0o1_000042, 1, 0, 0],
            [0o11, 0, 0, 0, 0],
            [5, 6, 0, 0, 0],
            [0o10, 0, 0, 0, 0],
        ]
    );
}

#[test]
fn the_loader_places_every_word_wherever_the_program_lies() {
    for (ranges, size) in [
        (&[(64, 4095)][..], CoreSize::K4),
        (&[(0, 100), (4000, 4095)], CoreSize::K4),
        (&[(0, 4070)], CoreSize::K4),
        (&[(0, 23), (49, 4095)], CoreSize::K4),
        (&[(0, 4095)], CoreSize::K8),
        (&[(5, 9), (32_700, 32_767)], CoreSize::K32),
    ] {
        let image = image(ranges);
        let mut deck = bootable_deck(&image).unwrap();
        deck.push(Card::from_text("DATA").unwrap());
        assert_eq!(check_deck(&deck), Ok(()));
        for size in [size, CoreSize::K32] {
            let (machine, room, stop) = boot(&deck, size);
            assert_eq!((stop.is_halt(), Some(stop.at())), (true, image.start()), "{ranges:?}");
            assert!(image.words().all(|(at, word)| machine.read(at) == word), "{ranges:?}");
            assert_eq!(
                (machine.ac().magnitude(), machine.mq(), machine.index(7)),
                (0, Word::ZERO, 0)
            );
            assert_eq!((room.cards_left(), room.late_copies()), (1, 0));
        }
    }
}

#[test]
fn a_program_from_64_up_finds_nothing_of_the_loader_there() {
    let image = image(&[(64, 70)]);
    let (machine, ..) = boot(&bootable_deck(&image).unwrap(), CoreSize::K32);
    assert!(machine.image().words().all(|(at, _)| at.get() <= 48 || image.get(at).is_some()));
}

#[test]
fn a_program_that_leaves_no_room_is_refused() {
    let refusal = bootable_deck(&image(&[(0, 23), (48, 32_767)])).unwrap_err();
    assert!(refusal.to_string().contains("25 adjacent words"));
}

#[test]
fn one_wrong_hole_or_a_missing_transfer_card_stops_the_loader() {
    let cards = bootable_deck(&image(&[(64, 85)])).unwrap().cards().to_vec();
    for (index, bit) in [(0, 0), (0, 18), (1, 35), (2, 7), (23, 35)] {
        let (mut damaged, mut words) = (cards.clone(), cards[2].words());
        words[index] = Word::new(words[index].bits() ^ 1 << bit);
        damaged[2] = Card::from_words(words);
        let damaged = damaged.into_iter().collect();
        assert_eq!(check_deck(&damaged), Err(DamagedDeck::Card(3)));
        let (.., stop) = boot(&damaged, CoreSize::K4);
        assert_eq!(stop.at().get(), 24 + 22, "word {index}, bit {bit}: {stop}");
    }
    let short = cards[..3].iter().cloned().collect();
    assert_eq!(check_deck(&short), Err(DamagedDeck::CutShort));
    assert_eq!(boot(&short, CoreSize::K4).2.at().get(), 24 + 3);
}

#[test]
fn other_decks_are_taken_on_trust() {
    for bits in [0, 1, 23, 32_750, 32_767, u64::MAX] {
        let deck = [Card::from_words([Word::new(bits); 24])].into_iter().collect();
        assert_eq!(check_deck(&deck), Ok(()));
    }
}

#[test]
fn after_a_tcd_the_program_can_call_the_loader_for_the_rest() {
    let source =
        "\tORG\t64\nONE\tSLN\t1\n\tTRA\t24\n\tTCD\tONE\n\tORG\t64\nTWO\tSLN\t2\n\tHPR\n\tEND\tTWO";
    let (machine, _, stop) =
        boot(&assemble(source).unwrap().bootable_deck().unwrap(), CoreSize::K4);
    assert_eq!((stop.at().get(), machine.lights()), (65, [true, true, false, false]));
}

#[test]
fn a_source_that_loads_itself_gets_no_loader() {
    let assembly = assemble("\tFUL\n\tCLA\t1\n\tHPR\t7\n\tEND\t0").unwrap();
    assert_eq!(assembly.bootable_deck().unwrap(), assembly.cards());
    assert_eq!(boot(&assembly.cards(), CoreSize::K4).0.ac().word().address().get(), 7);
}
