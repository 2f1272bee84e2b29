//! A tree of boxes, built afresh when anything moves. Unlike a grid it has no cell size to suit
//! to the shapes, so large and small ones can mix.

use super::geometry::Bounds;

const LEAF: usize = 4;

type Edge = fn(&Entry) -> f32;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub bounds: Bounds,
    pub layers: u64,
    pub id: usize,
}

#[derive(Default)]
pub(super) struct Index {
    entries: Vec<Entry>,
    /// Parents first. Each sums up its entries, and its `id` is the branch after all below it.
    branches: Vec<(Entry, std::ops::Range<usize>)>,
}

impl Index {
    pub fn rebuild(&mut self, entries: impl Iterator<Item = Entry>) {
        self.entries.clear();
        self.entries.extend(entries);
        self.branches.clear();
        if !self.entries.is_empty() {
            self.split(0, self.entries.len());
        }
    }

    fn split(&mut self, start: usize, end: usize) {
        let entries = &mut self.entries[start..end];
        let mut sum = entries[0];
        let (mut highest_min, mut lowest_max) = (sum.bounds.min, sum.bounds.max);
        for entry in &*entries {
            sum.bounds = sum.bounds.union(entry.bounds);
            sum.layers |= entry.layers;
            highest_min = highest_min.max(entry.bounds.min);
            lowest_max = lowest_max.min(entry.bounds.max);
        }
        let own = self.branches.len();
        if entries.len() <= LEAF {
            self.branches.push((sum, start..end));
        } else {
            // Splitting by whichever edge varies most sorts by size as well as by place, which
            // keeps a few huge boxes from swelling every branch.
            let (mins, maxes) = (highest_min - sum.bounds.min, sum.bounds.max - lowest_max);
            let edges: [(f32, Edge); 4] = [
                (mins.x, |entry| entry.bounds.min.x),
                (mins.y, |entry| entry.bounds.min.y),
                (maxes.x, |entry| entry.bounds.max.x),
                (maxes.y, |entry| entry.bounds.max.y),
            ];
            let widest = |best: (f32, _), next: (f32, _)| if next.0 > best.0 { next } else { best };
            let (_, edge) = edges.into_iter().fold(edges[0], widest);
            let half = entries.len() / 2;
            entries.select_nth_unstable_by(half, |a, b| edge(a).total_cmp(&edge(b)));
            self.branches.push((sum, 0..0));
            self.split(start, start + half);
            self.split(start + half, end);
        }
        self.branches[own].0.id = self.branches.len();
    }

    /// Visits each entry that is on one of `layers`, and whose box is `near`.
    pub fn search(
        &self,
        layers: u64,
        mut near: impl FnMut(Bounds) -> bool,
        mut visit: impl FnMut(usize),
    ) {
        let mut wanted = |entry: &Entry| entry.layers & layers != 0 && near(entry.bounds);
        let mut next = 0;
        while let Some((sum, own)) = self.branches.get(next) {
            if !wanted(sum) {
                next = sum.id;
                continue;
            }
            next += 1;
            for entry in &self.entries[own.clone()] {
                if wanted(entry) {
                    visit(entry.id);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::{Vec2, vec2};

    use super::*;
    use crate::engine::random::{Random, Seeded};

    /// The boxes that one entry is tested against, on average, besides twice those that it meets.
    fn wasted_tests(
        count: usize,
        detects: u64,
        place: impl Fn(usize, Vec2) -> (Vec2, Vec2),
    ) -> usize {
        let random = Seeded::new(7);
        let entry = |id| {
            let (min, size) = place(id, vec2(random.fraction() as f32, random.fraction() as f32));
            Entry {
                bounds: Bounds {
                    min,
                    max: min + size,
                },
                layers: 1,
                id,
            }
        };
        let entries: Vec<_> = (0..count).map(entry).collect();
        let mut index = Index::default();
        index.rebuild(entries.iter().copied());
        let (mut tests, mut met) = (0_usize, 0);
        for entry in &entries {
            let near = |bounds: Bounds| {
                tests += 1;
                bounds.overlaps(entry.bounds)
            };
            index.search(detects, near, |_| met += 1);
        }
        tests.saturating_sub(2 * met) / count
    }

    #[test]
    fn each_of_ten_thousand_is_tested_against_few_others() {
        let mixed = |id: usize| match id % 500 {
            0 => Vec2::splat(4000.0),
            1 => vec2(8000.0, 2.0),
            2..20 => Vec2::splat(200.0),
            _ => Vec2::splat(8.0),
        };
        let costs = [
            wasted_tests(10_000, 1, |_, at| (at * 4000.0, Vec2::splat(8.0))),
            wasted_tests(10_000, 1, |_, at| (vec2(0.0, at.y * 1e5), Vec2::splat(8.0))),
            wasted_tests(10_000, 1, |id, at| {
                (at * 4000.0 - mixed(id) / 2.0, mixed(id))
            }),
        ];
        assert!(costs.iter().all(|&cost| cost < 100), "{costs:?}");
    }

    #[test]
    fn a_heap_on_a_layer_that_is_not_sought_costs_nothing() {
        assert_eq!(wasted_tests(10_000, 2, |_, at| (at, Vec2::splat(8.0))), 0);
    }
}
