//! What must hold for any bytes given to the assembler. The fuzz target uses it too.

use asm704::Source;
use ibm704::Address;
use ibm704::media::Deck;

pub(crate) fn check_source(bytes: &[u8]) {
    let is_plain = |text: &str| !text.contains(|it: char| it.is_control() && it != '\n');
    let text = asm704::decode(bytes);
    // This goes on past errors, so that all below holds of flagged programs too.
    let assembly = match Source::read(&text).and_then(|it| it.assemble(0..it.programs())) {
        Ok(assembly) => assembly,
        Err(errors) => return assert!(errors.errors() > 0 && is_plain(&errors.to_string())),
    };
    assert!(is_plain(&assembly.warnings().to_string()));
    assert!(is_plain(&assembly.listing().to_string()));

    assert_eq!(asm704::assemble(&text).is_ok(), assembly.warnings().errors() == 0);

    let image = assembly.image();
    if let Ok(deck) = asm704::bootable_deck(&image) {
        let behind_loader: Deck = deck.cards()[2..].iter().cloned().collect();
        let (loaded, _) = behind_loader.load_absolute().unwrap();
        assert!(loaded.words().eq(image.words()));
        assert!(image.start().is_none_or(|start| loaded.start() == Some(start)));
    }
    assert!(assembly.bootable_deck().is_ok() || image.words().len() > 1000);

    // FUL cards do not say where they go, and a loader stops at the first transfer card.
    let listing = assembly.listing().to_string().to_uppercase();
    let loads_whole = !listing.contains("FUL") && !listing.contains("TCD");
    let (cards, base) = (assembly.cards(), Address::new(0o70707));
    if loads_whole && assembly.programs().len() == 1 && !cards.cards().is_empty() {
        assert_eq!(cards.load_at(base).unwrap().0, assembly.relocated(base).image());
    }
}
