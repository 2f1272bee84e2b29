//! Names as messages show them.

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<S> {
    let mut best: Option<(usize, S)> = None;
    let wanted = name.to_lowercase();
    for candidate in candidates {
        let rival = best
            .as_ref()
            .map(|(distance, rival)| (*distance, rival.as_ref()));
        if let Some(distance) = nearer(&wanted, candidate.as_ref(), rival) {
            best = Some((distance, candidate));
        }
    }
    Some(best?.1)
}

/// The candidate's distance, if it is near and beats `rival`. A tie goes by the alphabet.
fn nearer(wanted: &str, candidate: &str, rival: Option<(usize, &str)>) -> Option<usize> {
    let length = wanted.chars().take(201).count();
    let allowed = length.div_ceil(3).max(1);
    // Edit distance is quadratic, and nobody misspells a name this long.
    if length > 200 || candidate.len() > 1000 {
        return None;
    }
    let lower = candidate.to_lowercase();
    let distance = if lower.chars().count().abs_diff(length) <= allowed {
        strsim::osa_distance(wanted, &lower)
    } else if length >= 4 && lower.starts_with(wanted)
        || lower.len() >= 4 && wanted.ends_with(&lower)
    {
        // Cut short, as `Rect` is, or with a word in front, as `ArrowLeft` is.
        1
    } else {
        return None;
    };
    (distance <= allowed && rival.is_none_or(|rival| (distance, candidate) < rival))
        .then_some(distance)
}

/// The name of `T` without module paths.
pub(crate) fn short_name<T: ?Sized>() -> String {
    shorten(std::any::type_name::<T>())
}

/// Drops the module paths from a name that `std::any::type_name` gave.
pub(crate) fn shorten(full: &str) -> String {
    let mut short = String::new();
    let mut word_start = 0;
    let mut rest = full;
    while let Some(letter) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("::") {
            short.truncate(word_start);
            rest = after;
            continue;
        }
        short.push(letter);
        if !(letter.is_alphanumeric() || matches!(letter, '_' | '{' | '}')) {
            word_start = short.len();
        }
        rest = &rest[letter.len_utf8()..];
    }
    short
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_dropped_at_every_level() {
        assert_eq!(
            shorten("a::Pair<dyn b::c::Tone, (u8, m::{{closure}}::Ж)>"),
            "Pair<dyn Tone, (u8, Ж)>"
        );
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        assert_eq!(nearest("Buton", ["Text", "Button"]), Some("Button"));
        assert_eq!(nearest("Sprite", ["Text", "Button"]), None);
        assert_eq!(nearest("Rect", ["Text", "Rectangle"]), Some("Rectangle"));
        assert_eq!(nearest("ArrowLeft", ["T", "Left", "Up"]), Some("Left"));
    }
}
