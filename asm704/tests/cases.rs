//! Sources beside the words that UA SAP punches for them.

use std::fs;
use std::path::Path;

fn check(name: &str) {
    let case = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
    let source = fs::read_to_string(case.with_extension("sap")).unwrap();
    let punched = fs::read_to_string(case.with_extension("oct")).unwrap();
    let retyped = format!("\u{feff}{}", source.to_lowercase().replace('\n', "\r\n"));
    for source in [source, retyped] {
        assert_eq!(asm704::assemble(&source).unwrap().image().to_oct(), punched);
    }
}

macro_rules! cases {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            check(stringify!($name));
        }
    )*};
}

cases!(decimal expressions octal_text ops_compute ops_control ops_io prefixes repeat_full storage symbols);
