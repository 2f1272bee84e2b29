//! One stable sort for all code that is not hot.
//!
//! The standard sorts are compiled again for each call, which shows in a game's cold build.

use std::cmp::Ordering;

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        keys.push(key(item));
    }
    let sources = order(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
    permute(sources, &mut |a, b| items.swap(a, b));
}

fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indexes: Vec<_> = (0..count).collect();
    indexes.sort_by(|&a, &b| compare(a, b));
    indexes
}

/// Brings to each place the item that `sources` names for it, one cycle at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_stable_sort_on_every_short_list() {
        for length in 0..=6 {
            for digits in 0..4_u32.pow(length) {
                let item = |place| (digits / 4_u32.pow(place) % 4, place);
                let mut ours: Vec<_> = (0..length).map(item).collect();
                let mut standard = ours.clone();
                super::sort_by_key(&mut ours, |item| item.0);
                standard.sort_by_key(|item| item.0);
                assert_eq!(ours, standard);
            }
        }
    }
}
