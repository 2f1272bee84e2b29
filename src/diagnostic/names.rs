//! Names as messages show them.

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<S> {
    let wanted = name.to_lowercase();
    let length = wanted.chars().count();
    // Edit distance is quadratic, and nobody misspells a name this long.
    if length > 200 {
        return None;
    }
    let allowed = length.div_ceil(3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().chars().count().abs_diff(length) <= allowed)
        .map(|candidate| {
            let distance = strsim::osa_distance(&wanted, &candidate.as_ref().to_lowercase());
            (distance, candidate)
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, candidate)| candidate)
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
    }
}
