//! Trees of rectangles, for finding the greatest value among those that lie in some place.
//!
//! They are k-d trees (Bentley, 1975) over a rectangle's four coordinates. A tree is a range of one
//! list, with its root in the middle. Each node knows the box around its subtree and the greatest
//! value in it, so a search skips both what lies elsewhere and what cannot beat its best so far.

use std::ops::Range;

use glam::{DVec2, DVec4};

/// The lowest and the highest corner.
pub(super) type Rectangle = [DVec2; 2];

/// One tree for each group of items. Every item's value starts at zero, which no search finds.
pub(super) struct BoxTrees {
    nodes: Vec<Node>,
    /// For each item, its node and its group's tree.
    places: Vec<(usize, Range<usize>)>,
    #[cfg(test)]
    pub steps: std::cell::Cell<usize>,
}

struct Node {
    item: usize,
    own: Rectangle,
    value: usize,
    around: Rectangle,
    greatest: usize,
}

impl BoxTrees {
    /// `items` gives each one's rectangle and group.
    pub(super) fn new(items: impl Iterator<Item = (Rectangle, u32)>) -> Self {
        let node =
            |(item, (own, group))| (Node { item, own, value: 0, around: own, greatest: 0 }, group);
        let (mut nodes, groups): (Vec<_>, Vec<_>) = items.enumerate().map(node).unzip();
        nodes.sort_unstable_by_key(|node| groups[node.item]);
        let (mut places, mut start) = (vec![(0, 0..0); nodes.len()], 0);
        for tree in nodes.chunk_by_mut(|a, b| groups[a.item] == groups[b.item]) {
            arrange(tree);
            for (place, node) in (start..).zip(&*tree) {
                places[node.item] = (place, start..start + tree.len());
            }
            start += tree.len();
        }
        Self {
            nodes,
            places,
            #[cfg(test)]
            steps: 0.into(),
        }
    }

    /// Gives an item its value, once.
    pub(super) fn set(&mut self, item: usize, value: usize) {
        let (place, mut tree) = self.places[item].clone();
        self.nodes[place].value = value;
        while tree.contains(&place) {
            let (root, [before, after]) = split(tree);
            self.nodes[root].greatest = self.nodes[root].greatest.max(value);
            tree = if place < root { before } else { after };
        }
    }

    /// The greatest value among the items of `member`'s group whose rectangles `fit`, and that are
    /// `wanted`; or zero. Whatever holds a rectangle that fits must fit too.
    pub(super) fn greatest(
        &self,
        member: usize,
        fits: impl Fn(&Rectangle) -> bool,
        wanted: impl Fn(usize) -> bool,
    ) -> usize {
        self.search(self.places[member].1.clone(), 0, &fits, &wanted)
    }

    fn search(
        &self,
        tree: Range<usize>,
        mut best: usize,
        fits: &impl Fn(&Rectangle) -> bool,
        wanted: &impl Fn(usize) -> bool,
    ) -> usize {
        #[cfg(test)]
        self.steps.update(|steps| steps + 1);
        if self.greatest_in(&tree) <= best {
            return best;
        }
        let (root, mut halves) = split(tree);
        let node = &self.nodes[root];
        if !fits(&node.around) {
            return best;
        }
        if self.greatest_in(&halves[0]) < self.greatest_in(&halves[1]) {
            halves.swap(0, 1);
        }
        for half in halves {
            best = self.search(half, best, fits, wanted);
        }
        if node.value > best && fits(&node.own) && wanted(node.item) { node.value } else { best }
    }

    fn greatest_in(&self, tree: &Range<usize>) -> usize {
        if tree.is_empty() { 0 } else { self.nodes[split(tree.clone()).0].greatest }
    }
}

/// A tree's root, and its two subtrees.
fn split(tree: Range<usize>) -> (usize, [Range<usize>; 2]) {
    let root = tree.start + tree.len() / 2;
    (root, [tree.start..root, root + 1..tree.end])
}

/// Makes a tree of some nodes, parted by the coordinate in which they differ most.
fn arrange(nodes: &mut [Node]) {
    if nodes.len() < 2 {
        return;
    }
    let coordinates = |node: &Node| DVec4::from((node.own[0], node.own[1]));
    let grow = |[least, most]: [DVec4; 2], own| [least.min(own), most.max(own)];
    let [least, most] = nodes.iter().map(coordinates).fold([DVec4::MAX, DVec4::MIN], grow);
    let axis = (most - least).max_position();
    let order = |a: &Node, b: &Node| coordinates(a)[axis].total_cmp(&coordinates(b)[axis]);
    let (before, root, after) = nodes.select_nth_unstable_by(nodes.len() / 2, order);
    root.around = [DVec2::new(least.x, least.y), DVec2::new(most.z, most.w)];
    arrange(before);
    arrange(after);
}
