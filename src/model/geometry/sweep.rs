//! Triangulates a large polygon in O(n log n) by a plane sweep (Hertel and Mehlhorn, 1983).
//!
//! A vertical line moves right, and cuts the polygon's inside into regions. Each region keeps the
//! chain of corners behind the line that still lack triangles. A new corner joins a chain at one
//! end, and cuts off triangles for as long as they are convex. A polygon that crosses itself gets
//! some triangles too, in the same time.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use glam::DVec2;

const LOW: usize = 0;
const HIGH: usize = 1;

/// Appends the numbers of the corners of triangles to `out`. Each corner of a ring has its number.
/// An outline must run anticlockwise, and a hole in it clockwise.
pub(in crate::model) fn triangulate(
    rings: impl IntoIterator<Item = Vec<(DVec2, u32)>>,
    out: &mut Vec<u32>,
) {
    let (mut corners, mut neighbours) = (Vec::new(), Vec::new());
    for mut ring in rings {
        ring.dedup_by_key(|corner| corner.0);
        if ring.first().map(|corner| corner.0) == ring.last().map(|corner| corner.0) {
            ring.pop();
        }
        let (first, count) = (corners.len(), ring.len());
        if count >= 3 {
            neighbours
                .extend((0..count).map(|at| [at + count - 1, at + 1].map(|n| first + n % count)));
            corners.append(&mut ring);
        }
    }
    let mut order: Vec<_> = (0..corners.len()).collect();
    let (nodes, regions, lower_edges) = Default::default();
    let region_of = vec![0; corners.len()];
    let mut sweep = Sweep { corners, neighbours, nodes, regions, region_of, lower_edges, out };
    order.sort_unstable_by(|&a, &b| sweep.order(a, b));
    order.into_iter().for_each(|corner| sweep.pass(corner));
}

/// Edge `n` runs from corner `n` to the next: rightward below a region, and leftward above one.
struct Sweep<'a> {
    /// Each with the number that it was given.
    corners: Vec<(DVec2, u32)>,
    /// The corners before and after each, in its ring.
    neighbours: Vec<[usize; 2]>,
    nodes: Vec<Node>,
    regions: Vec<Region>,
    /// For each edge that the line crosses.
    region_of: Vec<usize>,
    lower_edges: BTreeSet<Edge>,
    out: &'a mut Vec<u32>,
}

/// A corner's place in a chain. Pairs are indexed by [`LOW`] and [`HIGH`].
#[derive(Clone, Copy)]
struct Node {
    corner: usize,
    links: [Option<usize>; 2],
}

#[derive(Clone, Copy)]
struct Region {
    edges: [usize; 2],
    ends: [usize; 2],
    /// The rightmost node, which sees any corner that comes to split the region.
    latest: usize,
}

impl Sweep<'_> {
    fn order(&self, a: usize, b: usize) -> Ordering {
        left_to_right(self.corners[a].0, self.corners[b].0).then(a.cmp(&b))
    }

    fn turn(&self, [a, b, c]: [usize; 3]) -> f64 {
        turn(self.corners[a].0, self.corners[b].0, self.corners[c].0)
    }

    fn edge(&self, number: usize) -> Edge {
        let to = self.corners[self.neighbours[number][1]].0;
        Edge { from: self.corners[number].0, to, number: Some(number) }
    }

    fn pass(&mut self, corner: usize) {
        let [before, after] = self.neighbours[corner];
        let [came_from_left, goes_left] = [before, after].map(|n| self.order(n, corner).is_lt());
        let (above, below) = (self.region_of[before], self.region_of[corner]);
        if came_from_left {
            self.lower_edges.remove(&self.edge(before));
            self.regions[above].edges[LOW] = corner;
        }
        match (came_from_left, goes_left) {
            (true, false) => self.extend(above, LOW, corner, corner),
            (false, true) => self.extend(below, HIGH, corner, before),
            (true, true) if above == below => self.attach(above, LOW, corner, true),
            (true, true) => self.merge(below, above, corner),
            (false, false) => self.open(before, corner, after),
        }
        if !goes_left {
            self.lower_edges.insert(self.edge(corner));
        }
    }

    /// The outline bends at `corner`, and `edge` now bounds the region on that side.
    fn extend(&mut self, region: usize, side: usize, corner: usize, edge: usize) {
        self.attach(region, side, corner, false);
        self.regions[region].edges[side] = edge;
        self.region_of[edge] = region;
    }

    /// Puts `corner` at one end of a chain. At a region's `last` corner, no node may be left over.
    fn attach(&mut self, region: usize, side: usize, corner: usize, last: bool) {
        let mut end = self.regions[region].ends[side];
        while let Some(inner) = self.nodes[end].links[1 - side] {
            let (near, far) = (self.nodes[end].corner, self.nodes[inner].corner);
            let triangle = if side == LOW { [corner, far, near] } else { [corner, near, far] };
            if !last && self.turn(triangle) <= 0.0 {
                break;
            }
            self.out.extend(triangle.map(|corner| self.corners[corner].1));
            end = inner;
        }
        let node = self.add_node(corner);
        self.nodes[node].links[1 - side] = Some(end);
        self.nodes[end].links[side] = Some(node);
        (self.regions[region].ends[side], self.regions[region].latest) = (node, node);
    }

    fn add_node(&mut self, corner: usize) -> usize {
        self.nodes.push(Node { corner, links: [None; 2] });
        self.nodes.len() - 1
    }

    /// Makes `to` the node below all that was above `from`, and returns the highest of those.
    fn hand_over(&mut self, from: usize, to: usize, highest: usize) -> usize {
        let Some(next) = self.nodes[from].links[HIGH].take() else { return to };
        self.nodes[to].links[HIGH] = Some(next);
        self.nodes[next].links[LOW] = Some(to);
        highest
    }

    fn merge(&mut self, below: usize, above: usize, corner: usize) {
        self.attach(below, HIGH, corner, false);
        self.attach(above, LOW, corner, false);
        let Region { edges, ends, .. } = self.regions[above];
        let highest = self.hand_over(ends[LOW], self.regions[below].ends[HIGH], ends[HIGH]);
        self.regions[below].ends[HIGH] = highest;
        self.regions[below].edges[HIGH] = edges[HIGH];
        self.region_of[edges[HIGH]] = below;
    }

    /// Both edges go right from `corner`: it starts a region, or splits the one that it lies in.
    fn open(&mut self, before: usize, corner: usize, after: usize) {
        let new = self.regions.len();
        let is_reflex = self.turn([before, corner, after]) < 0.0;
        let Some(split) = is_reflex.then(|| self.region_around(corner)).flatten() else {
            let node = self.add_node(corner);
            self.regions.push(Region { edges: [corner, before], ends: [node; 2], latest: node });
            (self.region_of[corner], self.region_of[before]) = (new, new);
            return;
        };
        let Region { edges, ends, latest } = self.regions[split];
        let twin = self.add_node(self.nodes[latest].corner);
        let highest = self.hand_over(latest, twin, ends[HIGH]);
        self.regions.push(Region { edges, ends: [twin, highest], latest: twin });
        self.region_of[edges[HIGH]] = new;
        self.regions[split].ends[HIGH] = latest;
        self.extend(split, HIGH, corner, before);
        self.extend(new, LOW, corner, corner);
    }

    fn region_around(&self, corner: usize) -> Option<usize> {
        let at = self.corners[corner].0;
        let probe = Edge { from: at, to: at, number: None };
        let edge = self.lower_edges.range(..probe).next_back()?.number?;
        // Edges that cross have no order, so some may have stayed in the set past their end.
        let region = self.region_of[edge];
        (self.regions[region].edges[LOW] == edge).then_some(region)
    }
}

/// Ordered from the bottom up along the sweep line. A point that is looked up has no number.
#[derive(Clone, Copy)]
struct Edge {
    from: DVec2,
    to: DVec2,
    number: Option<usize>,
}

impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        let earlier = left_to_right(self.from, other.from).then(other.number.cmp(&self.number));
        if earlier.is_lt() {
            return other.cmp(self).reverse();
        }
        let side = |at| turn(other.from, other.to, at).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
        side(self.from).then_with(|| side(self.to)).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Edge {}

fn left_to_right(a: DVec2, b: DVec2) -> Ordering {
    a.to_array().partial_cmp(&b.to_array()).unwrap_or(Ordering::Equal)
}

/// Positive if the three points run anticlockwise.
fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - a)
}
