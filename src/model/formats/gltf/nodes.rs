//! Walks the node trees of a glTF scene.

use glam::DMat4;
use gltf::json::{Index, Node, Root};

use super::document::Document;
use super::{Checked, item};

/// A mesh's name is repeated for each node that uses it, so it must not be of any length.
const LONGEST_NAME: usize = 200;

/// One use of a mesh.
pub(super) struct Instance {
    /// Known to be in range.
    pub mesh: usize,
    pub file_from_mesh: DMat4,
    pub name: String,
}

/// The meshes of the default scene, depth first.
pub(super) fn instances(document: &Document) -> Checked<Vec<Instance>> {
    let root = &document.root;
    let instance = |mesh: usize, file_from_mesh, node_name: Option<&String>| {
        let name = node_name.filter(|name| !name.is_empty()).or(root.meshes[mesh].name.as_ref());
        let name = name.map_or_else(
            || format!("mesh {mesh}"),
            |name| name.chars().take(LONGEST_NAME).collect(),
        );
        Instance { mesh, file_from_mesh, name }
    };
    if root.nodes.is_empty() {
        return Ok((0..root.meshes.len())
            .map(|mesh| instance(mesh, DMat4::IDENTITY, None))
            .collect());
    }
    let mut instances = Vec::new();
    let mut visited = vec![false; root.nodes.len()];
    let mut stack: Vec<_> =
        roots(root)?.into_iter().rev().map(|index| (index, DMat4::IDENTITY)).collect();
    while let Some((index, file_from_parent)) = stack.pop() {
        let node = item(&root.nodes, index, "node")?;
        if std::mem::replace(&mut visited[index.value()], true) {
            return Err(format!(
                "node {} is reached twice, but nodes must form trees",
                index.value()
            ));
        }
        let file_from_node = file_from_parent * document.parent_from_node[index.value()];
        if let Some(mesh) = node.mesh {
            item(&root.meshes, mesh, "mesh")?;
            instances.push(instance(mesh.value(), file_from_node, node.name.as_ref()));
        }
        stack.extend(node.children.iter().flatten().rev().map(|&child| (child, file_from_node)));
    }
    Ok(instances)
}

/// The top nodes of the default scene, or of the first; without scenes, all that have no parent.
fn roots(root: &Root) -> Checked<Vec<Index<Node>>> {
    if !root.scenes.is_empty() {
        return Ok(item(&root.scenes, root.scene.unwrap_or(Index::new(0)), "scene")?.nodes.clone());
    }
    let children = root.nodes.iter().flat_map(|node| node.children.iter().flatten());
    let children: rustc_hash::FxHashSet<_> = children.map(Index::value).collect();
    let parentless = (0..root.nodes.len()).filter(|node| !children.contains(node));
    Ok(parentless.map(|node| Index::new(node as u32)).collect())
}
