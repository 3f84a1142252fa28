//! How each bias looks, in every picture.

use heller::Bias;
use heller::stats::{Analysis, Run};

use crate::words;

/// Biases past this many are left out of pictures.
const MAX_BIASES: usize = 8;

/// The runs that are drawn.
pub(crate) fn drawn(analysis: &Analysis) -> &[Run] {
    &analysis.runs()[..analysis.runs().len().min(MAX_BIASES)]
}

/// A sentence on those that are not, if there are any.
pub(crate) fn omitted(analysis: &Analysis) -> Vec<String> {
    words::only("first", drawn(analysis).len(), analysis.runs().len(), "biases")
        .into_iter()
        .collect()
}

/// The class that colours a bias, given its place among those drawn.
pub(crate) fn colour(place: usize, bias: Bias) -> String {
    if bias == Bias::ALWAYS { "always".into() } else { format!("p{place}") }
}

/// A bias as "p = 0.25", to at most four places.
pub(crate) fn label(bias: Bias) -> String {
    match bias.to_string() {
        short if short.len() <= 6 => format!("p = {short}"),
        _ => format!("p ≈ {:.4}", bias.get()),
    }
}
