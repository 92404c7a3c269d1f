//! Tells whether a point lies in a polygon, by counting the sides to its right.
//!
//! A large polygon that is asked often gets a segment tree over its heights. The sides in a node span
//! all of the node's heights, so they have an order from left to right, unless they cross.

use std::cell::{Cell, OnceCell};

use glam::DVec2;

use super::box_trees::Rectangle;

/// Up to this many corners, or this many questions, it is quicker to look at every side.
const FEW: usize = 64;

pub(super) struct Polygon {
    pub points: Vec<DVec2>,
    pub bounds: Rectangle,
    /// Positive if it runs anticlockwise.
    pub area: f64,
    questions: Cell<usize>,
    tree: OnceCell<Box<SegmentTree>>,
}

type Side = [DVec2; 2];

struct SegmentTree {
    /// Of the corners, in rising order. Leaf `n` reaches from height `n` up to the next.
    heights: Vec<f64>,
    /// The root is node 1, the children of `n` are `2n` and `2n + 1`, and the second half are leaves.
    /// Each has the numbers of its sides, and whether those are in order.
    nodes: Vec<(Vec<u32>, bool)>,
}

impl Polygon {
    pub(super) fn new(points: Vec<DVec2>) -> Self {
        let grow = |[low, high]: Rectangle, &point| [low.min(point), high.max(point)];
        let bounds = points.iter().fold([DVec2::MAX, DVec2::MIN], grow);
        let area = sides(&points).map(|[a, b]| (a - points[0]).perp_dot(b - points[0]) / 2.0).sum();
        Self { points, bounds, area, questions: Cell::new(0), tree: OnceCell::new() }
    }

    pub(super) fn contains(&self, point: DVec2) -> bool {
        self.questions.update(|asked| asked + 1);
        let count = if self.points.len().min(self.questions.get()) <= FEW {
            sides(&self.points).filter(|&side| is_right_of(side, point)).count()
        } else {
            let tree = self.tree.get_or_init(|| Box::new(SegmentTree::new(&self.points)));
            tree.count(point, |number| is_right_of(side(&self.points, number), point))
        };
        count % 2 == 1
    }
}

impl SegmentTree {
    fn new(points: &[DVec2]) -> Self {
        let mut heights: Vec<f64> = points.iter().map(|point| point.y).collect();
        heights.sort_unstable_by(f64::total_cmp);
        heights.dedup();
        let leaves = heights.len().next_power_of_two();
        let mut nodes = vec![(Vec::new(), true); 2 * leaves];
        for (number, [a, b]) in (0..).zip(sides(points)) {
            let leaf = |y: f64| leaves + heights.partition_point(|&height| height < y);
            let (mut first, mut end) = (leaf(a.y.min(b.y)), leaf(a.y.max(b.y)));
            while first < end {
                if first % 2 == 1 {
                    nodes[first].0.push(number);
                }
                if end % 2 == 1 {
                    nodes[end - 1].0.push(number);
                }
                (first, end) = (first.div_ceil(2), end / 2);
            }
        }
        for (node, (own, is_ordered)) in
            nodes.iter_mut().enumerate().filter(|(_, it)| it.0.len() > 1)
        {
            let levels = leaves.ilog2() - node.ilog2();
            let ends = [node, node + 1].map(|node| heights[(node << levels) - leaves]);
            let across = |number: u32| {
                let [a, b] = side(points, number);
                // At a corner that two sides share, rounding must not tell them apart.
                DVec2::from(ends.map(|y| if y == b.y { b.x } else { x_at([a, b], y) }))
            };
            own.sort_unstable_by(|&a, &b| {
                across(a).element_sum().total_cmp(&across(b).element_sum())
            });
            *is_ordered = own.is_sorted_by(|&a, &b| across(a).cmple(across(b)).all());
        }
        Self { heights, nodes }
    }

    /// How many of the sides at a point's height are to its right.
    fn count(&self, point: DVec2, is_right: impl Fn(u32) -> bool) -> usize {
        let Some(leaf) = self.heights.partition_point(|&y| y <= point.y).checked_sub(1) else {
            return 0;
        };
        let parent = |&node: &usize| (node > 1).then_some(node / 2);
        let count_in = |node: usize| {
            let (own, is_ordered) = &self.nodes[node];
            // Sides that pass within rounding of the point may answer out of turn, so those around
            // it are asked one by one.
            let unsure = if *is_ordered {
                let first = own.partition_point(|&number| !is_right(number));
                first.saturating_sub(2)..own.len().min(first + 2)
            } else {
                0..own.len()
            };
            own.len() - unsure.end + own[unsure].iter().filter(|&&number| is_right(number)).count()
        };
        std::iter::successors(Some(self.nodes.len() / 2 + leaf), parent).map(count_in).sum()
    }
}

fn side(points: &[DVec2], number: u32) -> Side {
    [points[number as usize], points[(number as usize + 1) % points.len()]]
}

fn sides(points: &[DVec2]) -> impl Iterator<Item = Side> {
    (0..points.len() as u32).map(|number| side(points, number))
}

fn x_at([a, b]: Side, y: f64) -> f64 {
    a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)
}

fn is_right_of(side @ [a, b]: Side, point: DVec2) -> bool {
    (a.y > point.y) != (b.y > point.y) && point.x < x_at(side, point.y)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded::cases(24))]

        /// On a coarse grid, so that sides cross, overlap and pass through the points.
        #[test]
        fn polygon_tree_counts_the_sides_that_a_look_at_each_counts(
            corners in proptest::collection::vec([0..12, 0..12], 3..90),
        ) {
            let points: Vec<_> = corners.iter().map(|at| DVec2::from(at.map(f64::from))).collect();
            let tree = SegmentTree::new(&points);
            for at in 0..26 * 26 {
                let point = DVec2::new(f64::from(at % 26 - 1), f64::from(at / 26 - 1)) / 2.0;
                let expected = sides(&points).filter(|&side| is_right_of(side, point)).count();
                let found = tree.count(point, |number| is_right_of(side(&points, number), point));
                prop_assert_eq!(found, expected, "{}", point);
            }
        }
    }

    #[test]
    fn polygon_tree_looks_at_few_sides_of_a_slanted_comb() {
        let tip = |at: i32| DVec2::new(at.into(), 0.0) + DVec2::splat(f64::from(at % 2) * 1e4);
        let points: Vec<_> = (0..=4000).map(tip).chain([DVec2::NEG_Y]).collect();
        let (tree, looks) = (SegmentTree::new(&points), Cell::new(0));
        let point = DVec2::new(5001.0 + 2000.0, 5000.0);
        let count = tree.count(point, |number| {
            looks.update(|looks| looks + 1);
            is_right_of(side(&points, number), point)
        });
        assert_eq!(count, 1999);
        assert!(looks.get() < 50, "{looks:?}");
    }
}
