//! A job's machines and times in one text, such as `M1[3] -> M2[5]`.

use super::number::Decimal;
use crate::error::{Result, refuse};
use crate::text::{is_space, quote};

pub(crate) const ARROWS: [&str; 5] = ["-->", "->", "=>", "→", ">"];

/// Takes the arrow or other separator off the front of a step.
fn trim_separator(text: &str) -> &str {
    let text = text.trim_start_matches(is_space);
    let rest =
        ARROWS.iter().chain(&[",", ";", "-"]).find_map(|separator| text.strip_prefix(separator));
    rest.unwrap_or(text).trim_matches(is_space)
}

/// Calls `step` with each machine and time of `M1[3] -> M2[5]`, `M1(3), M2(5)`, `(M1, 3) (M2, 5)`
/// or `M1:3; M2:5`, and whether it is a further choice, as the second of `M1[3] | M2[5]` is.
pub(crate) fn for_each_step(
    route: &str,
    line: usize,
    step: &mut dyn FnMut(&str, &str, bool) -> Result<()>,
) -> Result<()> {
    let route = route.trim_matches(is_space);
    let route =
        route.strip_prefix("[(").and_then(|_| route[1..].strip_suffix(']')).unwrap_or(route);
    let mut is_first = true;
    let mut take = |text: &str, parts: Option<(&str, &str)>, is_further: bool| {
        let is_further = !std::mem::take(&mut is_first) && is_further;
        match parts {
            Some((machine, time)) if !machine.contains(['>', '→', '[', ':']) => {
                step(machine, time, is_further)
            }
            _ => refuse!(
                line,
                "{} is not a machine and a time; write each step of a route as in M1[3] -> M2[5]",
                quote(text)
            ),
        }
    };
    if let Some((open, close)) =
        [('[', ']'), ('(', ')')].into_iter().find(|&(open, _)| route.contains(open))
    {
        for text in route.split_inclusive(close).map(trim_separator).filter(|text| !text.is_empty())
        {
            let choice = ["|", "/", "or "].iter().find_map(|mark| text.strip_prefix(mark));
            let text = choice.map_or(text, str::trim_start);
            let parts = text.strip_suffix(close).and_then(|text| text.rsplit_once(open));
            take(
                text,
                parts.and_then(|(machine, time)| {
                    if machine.is_empty() { time.split_once(',') } else { Some((machine, time)) }
                }),
                choice.is_some(),
            )?;
        }
    } else {
        let separator = ARROWS
            .into_iter()
            .chain([";", ","])
            .find(|separator| route.contains(separator))
            .unwrap_or(" ");
        for text in route
            .split(separator)
            .map(|text| text.trim_matches(is_space))
            .filter(|text| !text.is_empty())
        {
            // `M1|M2:3` is left whole, as a cell of machines would be.
            let has_times = text.matches([':', '=']).count() > 1;
            for (place, text) in text.split(|c| has_times && matches!(c, '|' | '/')).enumerate() {
                take(text, text.rsplit_once([':', '=']), place > 0)?;
            }
        }
    }
    Ok(())
}

/// Whether a text is a route of at least one step.
pub(crate) fn is_route(text: &str) -> bool {
    let mut timed = false;
    let steps = for_each_step(text, 0, &mut |_, time, _| {
        timed |= Decimal::parse_plain(time.trim()).is_some();
        Ok(())
    });
    steps.is_ok() && timed
}
