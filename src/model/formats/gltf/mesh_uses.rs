//! Lists the uses of meshes in a glTF scene, and decides which are merged and which are instances.
//!
//! Merging makes few draws, so whatever stands still is merged while that costs little memory.

use std::sync::Arc;

use glam::{DMat4, DQuat, DVec3, DVec4};
use serde_json::Value;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::json::list;
use super::nodes::Tree;
use super::{Checked, item};
use crate::memory;
use crate::model::geometry::part::Group;
use crate::model::input::limits::{ANIMATED_NUMBERS, INSTANCES};
use crate::model::input::names::{LONGEST_NAME, shortened};
use crate::model::rig::{Property, Rig};

/// So many triangles, lines and points may be stored again for the sake of merging.
const MOST_REPEATED: u64 = 1_000_000;

/// One use of a mesh.
pub(super) struct Use {
    /// Known to be in range.
    pub mesh: usize,
    /// A place in the tree.
    pub node: u32,
    pub node_from_mesh: DMat4,
    pub name: String,
    pub group: Option<Arc<Group>>,
    /// Known to be in range.
    pub skin: Option<u32>,
    /// Whether a skin or morph targets change its shape.
    pub deforms: bool,
    /// Whether it deforms, or some clip moves it.
    pub moves: bool,
}

/// The uses in the default scene, depth first. This also gives each node its morph weights,
/// and counts those in `numbers`.
pub(super) fn all(
    buffers: &Buffers,
    tree: &Tree,
    rig: &mut Rig,
    numbers: &mut u64,
) -> Checked<Vec<Use>> {
    let mut uses = Vec::new();
    memory::reserve(&mut uses, count(buffers, tree, numbers)?)?;
    let (mut moves, mut morphs) = (vec![false; rig.nodes.len()], vec![false; rig.nodes.len()]);
    for channel in rig.clips.iter().flat_map(|clip| clip.channels.iter().flatten()) {
        let driven = if channel.property == Property::Weights { &mut morphs } else { &mut moves };
        driven[channel.node as usize] = true;
    }
    let mut groups = Vec::<Option<Arc<Group>>>::new();
    for (place, &number) in tree.numbers[..tree.in_scene].iter().enumerate() {
        moves[place] |= rig.nodes[place].parent.is_some_and(|parent| moves[parent as usize]);
        let (node, json) = (&buffers.root.nodes[number], &buffers.json["nodes"][number]);
        let outer = rig.nodes[place].parent.and_then(|parent| groups[parent as usize].clone());
        groups.push(if node.children.iter().flatten().next().is_some() {
            memory::ensure(size_of::<Group>() + LONGEST_NAME)?;
            let name = node.name.clone().filter(|name| !name.is_empty());
            Group::within(outer, &name.unwrap_or_else(|| format!("node {number}")))
        } else {
            outer
        });
        let Some(index) = node.mesh else { continue };
        let (mesh, mesh_json) =
            (item(&buffers.root.meshes, index, "mesh")?, &buffers.json["meshes"][index.value()]);
        let name = node.name.as_ref().filter(|name| !name.is_empty()).or(mesh.name.as_ref());
        let name = name.map_or_else(|| format!("mesh {}", index.value()), |name| shortened(name));

        let given = weights(json, mesh_json);
        memory::ensure_each(given.len(), size_of::<f64>())?;
        rig.nodes[place].weights = given.iter().map(|it| it.as_f64().unwrap_or(0.0)).collect();
        let has_weights =
            morphs[place] || rig.nodes[place].weights.iter().any(|&weight| weight != 0.0);
        let in_node = |why| format!("node {number}: {why}");
        let skin = skin_of(buffers, json, mesh_json).map_err(in_node)?;
        let deforms = skin.is_some() || has_weights && target_count(mesh_json) > 0;

        for node_from_mesh in Copies::of(buffers, json).map_err(in_node)?.matrices() {
            memory::ensure(name.len() + 32)?;
            let (mesh, node, moves) = (index.value(), place as u32, moves[place] || deforms);
            let (name, group) = (name.clone(), groups[place].clone());
            uses.push(Use { mesh, node, node_from_mesh, name, group, skin, deforms, moves });
        }
    }
    Ok(uses)
}

/// How many uses there are. This holds them to the limits, and adds their weights to `numbers`.
fn count(buffers: &Buffers, tree: &Tree, numbers: &mut u64) -> Checked<usize> {
    let mut uses = 0u64;
    for &number in &tree.numbers[..tree.in_scene] {
        let Some(index) = buffers.root.nodes[number].mesh else { continue };
        let (node, mesh) = (&buffers.json["nodes"][number], &buffers.json["meshes"][index.value()]);
        *numbers += weights(node, mesh).len().max(target_count(mesh)) as u64;
        ANIMATED_NUMBERS.check(*numbers)?;
        let in_node = |why| format!("node {number}: {why}");
        uses = uses.saturating_add(Copies::of(buffers, node).map_err(in_node)?.count as u64);
        INSTANCES.check(uses).map_err(in_node)?;
    }
    Ok(uses as usize)
}

/// A node's own morph weights, or else its mesh's. All are numbers.
fn weights<'a>(node: &'a Value, mesh: &'a Value) -> &'a [Value] {
    let mut lists = [node, mesh].into_iter().filter_map(|owner| owner["weights"].as_array());
    lists.find(|list| list.iter().all(Value::is_number)).map_or(&[], Vec::as_slice)
}

/// How many morph targets a mesh has.
pub(super) fn target_count(mesh: &Value) -> usize {
    list(&mesh["primitives"]).iter().map(|one| list(&one["targets"]).len()).max().unwrap_or(0)
}

/// A mesh without joints is drawn as if its node had no skin.
fn skin_of(buffers: &Buffers, node: &Value, mesh: &Value) -> Checked<Option<u32>> {
    let Some(index) = super::json::index(&node["skin"]) else { return Ok(None) };
    item(list(&buffers.json["skins"]), index, "skin")?;
    let has_joints = |one: &Value| !one["attributes"]["JOINTS_0"].is_null();
    Ok(list(&mesh["primitives"]).iter().any(has_joints).then_some(index.value() as u32))
}

/// Where a node puts its mesh: once, or as often as `EXT_mesh_gpu_instancing` says.
struct Copies<'a> {
    count: usize,
    /// Translations, rotations and scales.
    found: Vec<Option<Accessor<'a>>>,
}

impl<'a> Copies<'a> {
    fn of(buffers: &'a Buffers, node: &Value) -> Checked<Self> {
        let attributes = &node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
        let (mut count, mut found) = (None, Vec::new());
        for (name, components) in [("TRANSLATION", 3), ("ROTATION", 4), ("SCALE", 3)] {
            let accessor = Accessor::named(buffers, &attributes[name])?;
            if let Some(accessor) = &accessor {
                let wanted = *count.get_or_insert(accessor.count);
                accessor.require(name, wanted, components)?;
            }
            found.push(accessor);
        }
        Ok(Self { count: count.unwrap_or(1), found })
    }

    fn matrices(self) -> impl Iterator<Item = DMat4> {
        let Self { count, found } = self;
        (0..count).map(move |at| {
            let vector =
                |which: usize| found[which].as_ref().map(|it| DVec3::from(it.get::<3>(at)));
            let rotation =
                found[1].as_ref().and_then(|it| DVec4::from(it.get::<4>(at)).try_normalize());
            DMat4::from_scale_rotation_translation(
                vector(2).unwrap_or(DVec3::ONE),
                rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
                vector(0).unwrap_or_default(),
            )
        })
    }
}

/// For each mesh, whether its still uses are instances. `sizes` counts each mesh's primitives.
/// Larger meshes become instances first, since each of those draws then does more work.
pub(super) fn shared_meshes(uses: &[Use], sizes: &[u64]) -> Vec<bool> {
    let mut counts = vec![0u64; sizes.len()];
    uses.iter().filter(|one| !one.moves).for_each(|one| counts[one.mesh] += 1);
    let mut by_size: Vec<usize> = (0..sizes.len()).collect();
    by_size.sort_by_key(|&mesh| sizes[mesh]);
    let (mut shared, mut room) = (vec![false; sizes.len()], MOST_REPEATED);
    for mesh in by_size {
        let repeated = counts[mesh].saturating_sub(1).saturating_mul(sizes[mesh]);
        shared[mesh] = repeated > room;
        room = room.checked_sub(repeated).unwrap_or(room);
    }
    shared
}
