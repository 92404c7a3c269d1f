//! Sorts the loops of a section into outlines and holes, and stacks those that overlap.

use rustc_hash::FxHashSet;

use super::box_trees::{BoxTrees, Rectangle};
use super::polygon::Polygon;

/// So many caps may lie above each other.
const MOST_LEVELS: usize = 8;

/// A loop in the coordinates of the plane, where its part has been moved to.
pub(super) struct Ring {
    pub polygon: Polygon,
    pub shell: u32,
    pub part: u32,
    /// Whether most of its cuts have the solid on its inside.
    pub faces_out: bool,
}

/// Where a ring belongs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// Its cap lies one level above those of the larger outlines whose boxes overlap its own.
    Outline {
        level: usize,
    },
    HoleIn(usize),
}

/// The rings that have their roles. In the first two trees, a ring's value is one more than its
/// index; in the third, an outline's is the level above its own.
struct Placed {
    by_shell: BoxTrees,
    by_part: BoxTrees,
    outlines: BoxTrees,
}

/// `rings` must be in order of falling size.
///
/// Within a shell, rings are outlines and holes by turns. A shell that lies in another of the same
/// part is a cavity if it is inside out, and otherwise one more solid.
pub(super) fn roles(rings: &[Ring]) -> Vec<Role> {
    Placed::new(rings).place_all(rings)
}

impl Placed {
    fn new(rings: &[Ring]) -> Self {
        let trees = |group: fn(&Ring) -> u32| {
            BoxTrees::new(rings.iter().map(|ring| (ring.polygon.bounds, group(ring))))
        };
        Self {
            by_shell: trees(|ring| ring.shell),
            by_part: trees(|ring| ring.part),
            outlines: trees(|_| 0),
        }
    }

    fn place_all(&mut self, rings: &[Ring]) -> Vec<Role> {
        let (mut roles, mut facings) = (Vec::with_capacity(rings.len()), FxHashSet::default());
        for (index, ring) in rings.iter().enumerate() {
            let [low, high] = ring.polygon.bounds;
            let holds = |other: &Rectangle| other[0].cmple(low).all() && high.cmple(other[1]).all();
            let overlaps =
                |other: &Rectangle| other[0].cmplt(high).all() && low.cmplt(other[1]).all();
            let smallest_around = |trees: &BoxTrees| {
                trees.greatest(index, holds, |other| rings[other].encloses(ring)).checked_sub(1)
            };
            let around = smallest_around(&self.by_shell).or_else(|| {
                facings.get(&(ring.part, !ring.faces_out))?;
                smallest_around(&self.by_part)
                    .filter(|&other| rings[other].faces_out != ring.faces_out)
            });
            let role = match around.filter(|&other| matches!(roles[other], Role::Outline { .. })) {
                Some(outline) => Role::HoleIn(outline),
                None => Role::Outline { level: self.outlines.greatest(index, overlaps, |_| true) },
            };
            if let Role::Outline { level } = role {
                self.outlines.set(index, MOST_LEVELS.min(level + 1));
            }
            self.by_shell.set(index, index + 1);
            self.by_part.set(index, index + 1);
            facings.insert((ring.part, ring.faces_out));
            roles.push(role);
        }
        roles
    }
}

impl Ring {
    /// Decided by a vote of three points, since one may lie on both rings.
    fn encloses(&self, other: &Self) -> bool {
        let points = &other.polygon.points;
        (0..3).filter(|third| self.polygon.contains(points[third * points.len() / 3])).count() >= 2
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec2;
    use proptest::prelude::*;

    use super::*;

    /// Each has its middle, its half width and height, and its shell. Odd shells are inside out.
    fn diamonds(all: impl Iterator<Item = ([i32; 2], [i32; 2], u32)>) -> Vec<Ring> {
        let ring = |(middle, reach, shell): ([i32; 2], [i32; 2], u32)| {
            let [middle, reach] = [middle, reach].map(|pair| DVec2::from(pair.map(f64::from)));
            let points =
                [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|to| middle + to * reach);
            Ring {
                polygon: Polygon::new(points.into()),
                shell,
                part: shell / 4 % 2,
                faces_out: shell % 2 == 0,
            }
        };
        let mut rings: Vec<_> = all.map(ring).collect();
        rings.sort_by(|a, b| b.polygon.area.total_cmp(&a.polygon.area));
        rings
    }

    /// The rules, applied to every pair.
    fn roles_by_pairs(rings: &[Ring]) -> Vec<Role> {
        let mut roles = Vec::new();
        for (index, ring) in rings.iter().enumerate() {
            let [low, high] = ring.polygon.bounds;
            let earlier = || {
                (0..index).rev().map(|other| (other, &rings[other], rings[other].polygon.bounds))
            };
            let around = || {
                earlier().filter(|(_, it, [from, to])| {
                    from.cmple(low).all() && to.cmpge(high).all() && it.encloses(ring)
                })
            };
            let in_part = around()
                .find(|(_, it, _)| it.part == ring.part)
                .filter(|(_, it, _)| it.faces_out != ring.faces_out);
            let level_of = |other: usize| {
                if let Role::Outline { level } = roles[other] { Some(level) } else { None }
            };
            let below = earlier()
                .filter(|(_, _, [from, to])| from.cmplt(high).all() && to.cmpgt(low).all());
            let level = below
                .filter_map(|(other, ..)| level_of(other))
                .max()
                .map_or(0, |top| MOST_LEVELS.min(top + 1));
            let role = match around().find(|(_, it, _)| it.shell == ring.shell).or(in_part) {
                Some((other, ..)) if level_of(other).is_some() => Role::HoleIn(other),
                _ => Role::Outline { level },
            };
            roles.push(role);
        }
        roles
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(64))]

        #[test]
        fn nesting_gives_the_roles_that_trying_every_pair_gives(
            all in proptest::collection::vec(([0..40, 0..40], [1..20, 1..20], 0..8u32), 0..80),
        ) {
            let rings = diamonds(all.into_iter());
            prop_assert_eq!(roles(&rings), roles_by_pairs(&rings));
        }
    }

    #[test]
    fn nesting_takes_about_ten_times_the_steps_for_ten_times_the_rings() {
        type Layout = fn(i32) -> ([i32; 2], [i32; 2], u32);
        let layouts: [(&str, Layout); 5] = [
            ("apart", |at| ([at % 71 * 3, at / 71 * 3], [1; 2], at as u32)),
            ("holes", |at| ([at % 71 * 3, at / 71 * 3], [if at == 0 { 999 } else { 1 }; 2], 0)),
            ("concentric", |at| ([0; 2], [at + 1; 2], 0)),
            ("concentric shells", |at| ([0; 2], [at + 1; 2], at as u32)),
            ("overlapping", |at| ([at, at * 7 % 100], [9999; 2], at as u32)),
        ];
        for (name, layout) in layouts {
            let [few, many] = [500, 5000].map(|count| {
                let rings = diamonds((0..count).map(layout));
                let mut placed = Placed::new(&rings);
                placed.place_all(&rings);
                placed.by_shell.steps.get()
                    + placed.by_part.steps.get()
                    + placed.outlines.steps.get()
            });
            assert!(many < 20 * few, "{name}: {few} steps, and then {many}");
        }
    }
}
