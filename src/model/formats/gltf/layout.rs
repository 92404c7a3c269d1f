//! Turns the default scene of a glTF file into a draft: merged geometry, instances and their rig.

use std::mem::take;

use glam::DMat4;
use rustc_hash::FxHashMap;

use super::buffers::Buffers;
use super::json::list;
use super::mesh_uses::{self, Use};
use super::nodes::Tree;
use super::{Checked, clips, item, primitive, skins};
use crate::memory;
use crate::model::formats::Context;
use crate::model::formats::draft::{Draft, DraftInstance, FLAT, NONE, Style};
use crate::model::input::limits::{ANIMATED_NUMBERS, INSTANCED_PRIMITIVES, PRIMITIVES};
use crate::model::rig::{Binding, Rig};

/// About the least memory that reading takes, at its peak.
const BYTES_PER_PRIMITIVE: usize = 80;

/// What each primitive draws, by the number of its mesh and its own.
type Listings<'a> = FxHashMap<(usize, usize), Option<primitive::Listed<'a>>>;

/// The draft, still without materials; and for each material, whether it is used.
pub(super) fn read(
    context: &mut Context,
    buffers: &Buffers,
    mut tree: Tree,
) -> Checked<(Draft, Vec<bool>)> {
    let (root, mut numbers) = (buffers.root, 0);
    let mut rig = Rig {
        clips: clips::all(context, buffers, &tree, &mut numbers),
        cameras: clips::cameras(context, buffers.json, &tree)?,
        nodes: take(&mut tree.nodes),
        ..Rig::default()
    };
    let uses = mesh_uses::all(buffers, &tree, &mut rig, &mut numbers)?;
    let sizes = root.meshes.iter().map(|mesh| primitive::count_in(root, mesh));
    let sizes = sizes.collect::<Checked<Vec<_>>>()?;
    let shared = mesh_uses::shared_meshes(&uses, &sizes);
    let stored = count_stored(&uses, &sizes, &shared)?;

    let mut deforms = vec![false; root.meshes.len()];
    uses.iter().for_each(|one| deforms[one.mesh] |= one.deforms);
    let listed = check_deformations(buffers, &uses, &deforms, numbers)?;
    memory::ensure_each(stored as usize, BYTES_PER_PRIMITIVE).map_err(|_| {
        format!("there is not enough memory for its {stored} triangles, lines and points")
    })?;
    memory::ensure(rig.posture_bytes())?;
    let rest = rig.posture(&[], 0.0);
    let mut reader = Reader { buffers, listed, used: vec![false; root.materials.len()] };
    let (mut draft, mut merged) = (Draft::default(), Draft::default());
    // For each mesh that has instances: its place in the draft, and the last joint that it names.
    let mut stored: Vec<Option<(usize, Option<u32>)>> = vec![None; root.meshes.len()];
    for one in uses {
        let file_from_mesh = rest.file_from_node(one.node) * one.node_from_mesh;
        if !one.moves && !shared[one.mesh] {
            reader.add_mesh(&mut merged, one.mesh, file_from_mesh, false)?;
            memory::push(&mut merged.part_names, one.name)?;
            memory::push(&mut merged.part_groups, one.group)?;
            continue;
        }
        // Ending what was merged so far keeps the triangles in the file's order.
        add_in_place(&mut draft, take(&mut merged))?;
        let (mesh, last_joint) = match stored[one.mesh] {
            Some(known) => known,
            None => {
                let mut own = Draft::default();
                reader.add_mesh(&mut own, one.mesh, DMat4::IDENTITY, deforms[one.mesh])?;
                own.part_names.push(String::new());
                let last_joint = own.deformation.influences.iter().map(|&(joint, _)| joint).max();
                memory::push(&mut draft.meshes, own)?;
                *stored[one.mesh].insert((draft.meshes.len() - 1, last_joint))
            }
        };
        if let Some(skin) = one.skin {
            read_skin(buffers, &tree, &mut rig, skin as usize, (one.mesh, last_joint))?;
        }
        if one.moves {
            let Use { node, node_from_mesh, skin, deforms, .. } = one;
            let instance = draft.instances.len() as u32;
            let binding = Binding { instance, node, node_from_mesh, skin, deforms, deformer: None };
            memory::push(&mut rig.bindings, binding)?;
        }
        let instance = DraftInstance { mesh, file_from_mesh, name: one.name, group: one.group };
        memory::push(&mut draft.instances, instance)?;
    }
    if draft.instances.is_empty() {
        draft = merged;
    } else {
        add_in_place(&mut draft, merged)?;
    }
    draft.rig = (!rig.bindings.is_empty() || !rig.clips.is_empty() || !rig.cameras.is_empty())
        .then_some(rig);
    Ok((draft, reader.used))
}

fn add_in_place(draft: &mut Draft, merged: Draft) -> Checked<()> {
    if !merged.part_names.is_empty() {
        memory::push(&mut draft.instances, DraftInstance::in_place(draft.meshes.len()))?;
        memory::push(&mut draft.meshes, merged)?;
    }
    Ok(())
}

/// A small file can ask for very much by using one mesh many times, so count before reading.
/// Gives the triangles, lines and points that will be stored.
fn count_stored(uses: &[Use], sizes: &[u64], shared: &[bool]) -> Checked<u64> {
    let (mut drawn, mut stored, mut is_stored) = (0u64, 0u64, vec![false; sizes.len()]);
    let mut last_node = None;
    for one in uses {
        drawn = drawn.saturating_add(sizes[one.mesh]);
        let is_first_at_node = last_node.replace(one.node) != Some(one.node);
        let is_copied = one.skin.is_some()
            || one.deforms && is_first_at_node
            || !one.moves && !shared[one.mesh];
        if is_copied || !std::mem::replace(&mut is_stored[one.mesh], true) {
            stored = stored.saturating_add(sizes[one.mesh]);
        }
    }
    PRIMITIVES.check(stored)?;
    INSTANCED_PRIMITIVES.check(drawn)?;
    Ok(stored)
}

/// The same for joints and morph targets, which may all name one accessor. `deforms` is for each
/// mesh, and the file has cost so many `numbers` already. Gives [`Reader::listed`].
fn check_deformations<'a>(
    buffers: &'a Buffers,
    uses: &[Use],
    deforms: &[bool],
    mut numbers: u64,
) -> Checked<Listings<'a>> {
    for skin in uses.iter().filter_map(|one| one.skin) {
        // Each use of a skin works out a matrix for each joint, and keeps two sets of them.
        numbers += 2 * 16 * list(&buffers.json["skins"][skin as usize]["joints"]).len() as u64;
    }
    ANIMATED_NUMBERS.check(numbers)?;
    let mut all = Listings::default();
    for mesh in (0..deforms.len()).filter(|&mesh| deforms[mesh]) {
        let in_mesh = |why| format!("mesh {mesh}: {why}");
        let in_json = list(&buffers.json["meshes"][mesh]["primitives"]);
        let primitives = buffers.root.meshes[mesh].primitives.iter().zip(in_json);
        for (number, (primitive, json)) in primitives.enumerate() {
            let source = primitive::Source { buffers, primitive, deforms: true };
            let listed = source.list().map_err(in_mesh)?;
            let vertices = listed.as_ref().map_or(0, |listed| listed.vertices.len());
            numbers += vertices as u64 * skins::numbers_per_vertex(json);
            ANIMATED_NUMBERS.check(numbers).map_err(in_mesh)?;
            memory::reserve_entry(&mut all)?;
            all.insert((mesh, number), listed);
        }
    }
    Ok(all)
}

/// Reads a skin unless the rig has it, and checks that it has every joint that a mesh names.
fn read_skin(
    buffers: &Buffers,
    tree: &Tree,
    rig: &mut Rig,
    number: usize,
    (mesh, last_joint): (usize, Option<u32>),
) -> Checked<()> {
    rig.skins.resize(rig.skins.len().max(number + 1), Vec::new());
    let skin = &mut rig.skins[number];
    if skin.is_empty() {
        let read = skins::skin(buffers, tree, &buffers.json["skins"][number]);
        *skin = read.map_err(|why| format!("skin {number}: {why}"))?;
    }
    match last_joint.filter(|&joint| joint as usize >= skin.len()) {
        Some(joint) => Err(format!(
            "mesh {mesh} uses joint {joint}, but skin {number} has only {}, counted from 0",
            skin.len()
        )),
        None => Ok(()),
    }
}

struct Reader<'a> {
    buffers: &'a Buffers<'a>,
    /// The primitives that deform, which were listed when their vertices were counted.
    listed: Listings<'a>,
    /// For each material, whether a primitive has named it.
    used: Vec<bool>,
}

impl Reader<'_> {
    /// Adds a mesh to a draft as its next part.
    fn add_mesh(
        &mut self,
        draft: &mut Draft,
        mesh: usize,
        draft_from_mesh: DMat4,
        deforms: bool,
    ) -> Checked<()> {
        let (buffers, part) = (self.buffers, draft.part_names.len() as u32);
        let in_mesh = |why| format!("mesh {mesh}: {why}");
        for (number, one) in buffers.root.meshes[mesh].primitives.iter().enumerate() {
            let materials = &buffers.root.materials;
            one.material.map(|index| item(materials, index, "material")).transpose()?;
            let index = one.material.inspect(|index| self.used[index.value()] = true);
            let material_number = index.map_or(NONE, |index| index.value() as u32);
            // Without normals, the specification asks for flat faces.
            let style = Style { material: material_number, part, smoothing: FLAT };
            memory::reserve(&mut draft.spans, 1)?;
            draft.restyle(draft.geometry.counts(), style);
            let source = primitive::Source { buffers, primitive: one, deforms };
            let known = deforms.then(|| self.listed.remove(&(mesh, number))).flatten();
            let listed = known.map_or_else(|| source.list(), Ok).map_err(in_mesh)?;
            let used = listed.map(|listed| source.add_to(listed, draft, draft_from_mesh));
            let used = used.transpose().map_err(in_mesh)?.unwrap_or_default();
            if deforms {
                let primitive = &buffers.json["meshes"][mesh]["primitives"][number];
                let reader = skins::Reader { buffers, primitive, used: &used };
                reader.add_to(&mut draft.deformation).map_err(in_mesh)?;
            }
        }
        Ok(())
    }
}
