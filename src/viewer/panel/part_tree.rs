//! A model's parts as a tree: by the file's own nodes, by the slashes in names, and by runs of names
//! that differ only in a number.

use std::collections::{HashMap, HashSet};

use crate::Part;

/// Fewer parts with numbered names than this are not worth a group.
const LEAST_RUN: usize = 4;

pub(super) struct Node {
    pub label: String,
    pub depth: usize,
    /// `None` for a group.
    pub part: Option<usize>,
    /// The place after the last node under this one.
    pub end: usize,
}

/// The nodes, depth first.
pub(super) struct PartTree {
    pub nodes: Vec<Node>,
    /// For each part, the groups above it and its name, in lower case.
    haystacks: Vec<String>,
}

/// "Bolt" for "Bolt.001" or "Bolt (2)".
fn stem(name: &str) -> &str {
    name.trim_end_matches(|letter: char| letter.is_ascii_digit() || " ._-()#".contains(letter))
}

/// A part, and the steps from the present group down to it. Each has a label, and a number that
/// tells groups of one name apart.
type Entry<'a> = (usize, &'a [(&'a str, usize)]);

impl PartTree {
    pub(super) fn of(parts: &[Part]) -> Self {
        const DEEPEST: usize = 16;
        let path_of = |part| {
            let steps = Part::name(part).splitn(DEEPEST, '/').map(|step| (step, 0));
            Part::groups(part).into_iter().chain(steps).collect::<Vec<_>>()
        };
        let paths: Vec<_> = parts.iter().map(path_of).collect();
        let joined =
            |path: &Vec<(&str, _)>| path.iter().map(|step| step.0).collect::<Vec<_>>().join("/");
        let haystacks = paths.iter().map(|path| joined(path).to_lowercase()).collect();
        let mut tree = Self { nodes: Vec::new(), haystacks };
        tree.add(paths.iter().map(Vec::as_slice).enumerate().collect(), 0, true);
        tree
    }

    fn add(&mut self, entries: Vec<Entry>, depth: usize, by_stem: bool) {
        // Each child's label, whether it is a run of names, and what is in it, in the file's order.
        let mut children: Vec<(&str, bool, Vec<Entry>)> = Vec::new();
        let (mut places, total) = (HashMap::new(), entries.len());
        for (part, path) in entries {
            let key = match path {
                [(name, _)] if by_stem => (stem(name), true, 0),
                [(name, _)] => (*name, true, part),
                _ => (path[0].0, false, path[0].1),
            };
            let place = *places.entry(key).or_insert_with(|| {
                children.push((key.0, key.1, Vec::new()));
                children.len() - 1
            });
            children[place].2.push((part, if key.1 { path } else { &path[1..] }));
        }
        for (label, is_run, inside) in children {
            if is_run && (inside.len() < LEAST_RUN || inside.len() == total || label.is_empty()) {
                for (part, path) in inside {
                    let end = self.nodes.len() + 1;
                    let label = path[0].0.to_owned();
                    self.nodes.push(Node { label, depth, part: Some(part), end });
                }
            } else if inside.len() == 1 || inside.len() == total && depth == 0 {
                // Exporters wrap single parts, and the whole scene, in nodes that group nothing.
                self.add(inside, depth, true);
            } else {
                let place = self.nodes.len();
                self.nodes.push(Node { label: label.to_owned(), depth, part: None, end: 0 });
                self.add(inside, depth + 1, !is_run);
                self.nodes[place].end = self.nodes.len();
            }
        }
    }

    /// The parts at and under a node.
    pub(super) fn parts_of(&self, place: usize) -> impl Iterator<Item = usize> {
        self.nodes[place..self.nodes[place].end].iter().filter_map(|node| node.part)
    }

    /// The groups that a part is in.
    pub(super) fn above(&self, part: usize) -> impl Iterator<Item = usize> {
        let place = self.nodes.iter().position(|node| node.part == Some(part)).unwrap_or(0);
        (0..place).filter(move |&group| self.nodes[group].end > place)
    }

    /// The places of the nodes in sight: those in `open` groups; or, if words are sought, the parts
    /// that have them all, with their groups.
    pub(super) fn rows(&self, open: &HashSet<usize>, sought: &str) -> Vec<usize> {
        let sought = sought.to_lowercase();
        let words: Vec<_> = sought.split_whitespace().collect();
        let matches = |part: usize| words.iter().all(|word| self.haystacks[part].contains(word));
        let (mut rows, mut place) = (Vec::new(), 0);
        while let Some(node) = self.nodes.get(place) {
            let shows = words.is_empty() || self.parts_of(place).any(matches);
            rows.extend(shows.then_some(place));
            let is_open = shows && (!words.is_empty() || open.contains(&place));
            place = if is_open { place + 1 } else { node.end };
        }
        rows
    }
}
