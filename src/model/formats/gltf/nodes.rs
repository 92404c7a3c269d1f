//! Walks the node trees of a glTF file.

use glam::{DMat4, DQuat, DVec3, DVec4};
use gltf::json::{self, Index, Root};
use serde::Deserialize;
use serde_json::Value;

use super::document::Document;
use super::{Checked, item};
use crate::memory;
use crate::model::rig::Node;

/// The file's nodes, depth first, so that each comes after its parent.
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    /// For each of `nodes`, its number in the file.
    pub numbers: Vec<usize>,
    /// For each node of the file, its place in `nodes`; `None` if it is its own ancestor, or hangs
    /// from one that is.
    pub places: Vec<Option<u32>>,
    /// The first so many of `nodes` are those of the default scene. A skin may use the others.
    pub in_scene: usize,
}

impl Tree {
    pub(super) fn new(document: &Document) -> Checked<Self> {
        let root = &document.root;
        // Lights and scales are then found with a matrix for each node.
        memory::ensure_each(root.nodes.len(), size_of::<Node>() + 2 * size_of::<DMat4>())?;
        let (nodes, places) = (Vec::with_capacity(root.nodes.len()), vec![None; root.nodes.len()]);
        let mut tree = Self { nodes, numbers: Vec::new(), places, in_scene: 0 };
        if root.scenes.is_empty() {
            tree.walk(document, parentless(root), true)?;
            if let Some(number) = tree.places.iter().position(Option::is_none) {
                return Err(in_cycle(number));
            }
            tree.in_scene = tree.nodes.len();
        } else {
            let scene = item(&root.scenes, root.scene.unwrap_or(Index::new(0)), "scene")?;
            tree.walk(document, scene.nodes.clone(), true)?;
            tree.in_scene = tree.nodes.len();
            tree.walk(document, parentless(root), false)?;
        }
        Ok(tree)
    }

    /// Faults among nodes that are not `shown` are passed over.
    fn walk(
        &mut self,
        document: &Document,
        tops: Vec<Index<json::Node>>,
        shown: bool,
    ) -> Checked<()> {
        let mut stack: Vec<_> = tops.into_iter().rev().map(|index| (index, None)).collect();
        while let Some((index, parent)) = stack.pop() {
            let number = index.value();
            let node = item(&document.root.nodes, index, "node").and_then(|node| {
                match self.places[number] {
                    Some(_) => {
                        Err(format!("node {number} is reached twice, but nodes must form trees"))
                    }
                    None => Ok(node),
                }
            });
            let node = match node {
                Err(_) if !shown => continue,
                node => node?,
            };
            let place = Some(self.nodes.len() as u32);
            self.places[number] = place;
            self.numbers.push(number);
            self.nodes.push(at_rest(&document.json["nodes"][number], parent));
            stack.extend(node.children.iter().flatten().rev().map(|&child| (child, place)));
        }
        Ok(())
    }

    /// The place in `nodes` of the node that `value` names.
    pub(super) fn place(&self, value: &Value) -> Checked<u32> {
        let index = super::json::index(value).ok_or("a node is not named by its index")?;
        item(&self.places, index, "node")?.ok_or_else(|| in_cycle(index.value()))
    }
}

fn in_cycle(number: usize) -> String {
    format!("node {number} is part of a cycle or hangs from one, but nodes must form trees")
}

fn parentless(root: &Root) -> Vec<Index<json::Node>> {
    let children = root.nodes.iter().flat_map(|node| node.children.iter().flatten());
    let children: rustc_hash::FxHashSet<_> = children.map(Index::value).collect();
    let parentless = (0..root.nodes.len()).filter(|node| !children.contains(node));
    parentless.map(|node| Index::new(node as u32)).collect()
}

/// Read in `f64`: the gltf crate's `f32` would blur map coordinates.
fn at_rest(node: &Value, parent: Option<u32>) -> Node {
    let matrix =
        <[f64; 16]>::deserialize(&node["matrix"]).ok().map(|all| DMat4::from_cols_array(&all));
    // A node that is animated must not have a matrix, but some do.
    let (scale, rotation, translation) = matrix.map_or_else(
        || {
            let vector = |key: &str| <[f64; 3]>::deserialize(&node[key]).ok().map(DVec3::from);
            let rotation = <[f64; 4]>::deserialize(&node["rotation"]).map_or(DVec4::W, DVec4::from);
            let rotation = DQuat::from_vec4(rotation.try_normalize().unwrap_or(DVec4::W));
            (
                vector("scale").unwrap_or(DVec3::ONE),
                rotation,
                vector("translation").unwrap_or_default(),
            )
        },
        |matrix| matrix.to_scale_rotation_translation(),
    );
    Node { parent, translation, rotation, scale, matrix, weights: Vec::new() }
}
