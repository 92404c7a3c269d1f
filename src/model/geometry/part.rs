//! A model's parts, and the file's own tree of nodes as far as it sorts them.

use std::sync::Arc;

use glam::DVec3;

use crate::model::input::names::LONGEST_NAME;

/// Nodes below this depth join their ancestor's group.
const DEEPEST: usize = 32;

/// An object or group of a model.
#[derive(Clone, Debug)]
pub struct Part {
    /// Unique within the model, and free of control characters.
    pub(crate) name: String,
    /// Lowest and highest corner, in the file's coordinates.
    pub(crate) bounds: [DVec3; 2],
    pub(crate) group: Option<Arc<Group>>,
}

impl Part {
    /// Its name where it is one of `count` parts of something that is called `outer`. Unless that
    /// is empty, it replaces the name of an only part, and goes before those of several.
    pub(crate) fn name_under(&self, outer: &str, count: usize) -> String {
        match (outer, count) {
            ("", _) => self.name.clone(),
            (_, 1) => outer.to_owned(),
            _ => format!("{outer}/{}", self.name),
        }
    }

    /// A name that no other part of the model has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The lowest and the highest corner, in the file's coordinates.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }

    /// The names of the groups that it lies in, from the outermost to the innermost.
    pub fn group_names(&self) -> Vec<&str> {
        self.groups().into_iter().map(|(name, _)| name).collect()
    }

    /// The same, each with a number that no other group has.
    pub(crate) fn groups(&self) -> Vec<(&str, usize)> {
        let groups = Group::ancestry(self.group.as_deref());
        let mut groups: Vec<_> =
            groups.map(|group| (&*group.name, std::ptr::from_ref(group).addr())).collect();
        groups.reverse();
        groups
    }

    /// About the memory that it takes to measure a part, and to make its name of so many bytes unique.
    pub(crate) fn bytes_for(name: usize) -> usize {
        2 * size_of::<Self>() + 3 * name + 256
    }
}

/// A node of the file that has parts below it.
#[derive(Debug)]
pub(crate) struct Group {
    name: String,
    parent: Option<Arc<Group>>,
}

impl Group {
    fn ancestry(group: Option<&Self>) -> impl Iterator<Item = &Self> {
        std::iter::successors(group, |group| group.parent.as_deref())
    }

    pub(crate) fn within(parent: Option<Arc<Self>>, name: &str) -> Option<Arc<Self>> {
        if Self::ancestry(parent.as_deref()).count() == DEEPEST {
            return parent;
        }
        let name = name.chars().filter(|letter| !letter.is_control()).take(LONGEST_NAME).collect();
        Some(Arc::new(Self { name, parent }))
    }
}
