//! What must hold for any bytes given to the assembler. The fuzz target uses it too.

use ibm704::media::Deck;

pub(crate) fn check_source(bytes: &[u8]) {
    let is_plain = |text: &str| !text.contains(|it: char| it.is_control() && it != '\n');
    let assembly = match asm704::assemble(&asm704::decode(bytes)) {
        Ok(assembly) => assembly,
        Err(errors) => return assert!(errors.errors() > 0 && is_plain(&errors.to_string())),
    };
    assert!(is_plain(&assembly.warnings().to_string()));
    assert!(is_plain(&assembly.listing().to_string()));

    let image = assembly.image();
    if let Ok(deck) = asm704::bootable_deck(&image) {
        let behind_loader: Deck = deck.cards()[2..].iter().cloned().collect();
        assert_eq!(behind_loader.load_absolute().unwrap().0, image);
    }
    assert!(assembly.bootable_deck().is_ok() || image.words().len() > 1000);
}
