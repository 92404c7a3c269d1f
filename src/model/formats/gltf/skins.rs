//! Reads what deforms a glTF mesh: skins, joints and weights, and morph targets.

use glam::{DMat4, DVec3};
use serde_json::Value;

use super::Checked;
use super::accessor::Accessor;
use super::buffers::Buffers;
use super::json::list;
use super::nodes::Tree;
use crate::memory;
use crate::model::geometry::bounds::is_finite;
use crate::model::rig::{Deformation, MorphDelta, Skin};

pub(super) fn skin(buffers: &Buffers, tree: &Tree, skin: &Value) -> Checked<Skin> {
    let joints = list(&skin["joints"]);
    if joints.is_empty() {
        return Err("it has no joints, but needs at least one".to_owned());
    }
    let matrices = Accessor::named(buffers, &skin["inverseBindMatrices"])?;
    if let Some(matrices) = &matrices {
        matrices.require("inverseBindMatrices", matrices.count.max(joints.len()), 16)?;
    }
    let joint = |(at, node): (usize, &Value)| {
        let matrix =
            matrices.as_ref().map_or(DMat4::IDENTITY, |all| DMat4::from_cols_array(&all.get(at)));
        match is_finite(matrix) {
            true => Ok((tree.place(node)?, matrix)),
            false => Err(format!("the inverse bind matrix of joint {at} is not finite")),
        }
    };
    memory::ensure_each(joints.len(), 2 * size_of::<(u32, DMat4)>())?;
    joints.iter().enumerate().map(joint).collect()
}

const TARGET_ATTRIBUTES: [&str; 3] = ["POSITION", "NORMAL", "TANGENT"];

/// How many numbers of joints and morph targets [`Reader`] reads for each vertex of a primitive.
pub(super) fn numbers_per_vertex(primitive: &Value) -> u64 {
    let given = list(&primitive["targets"])
        .iter()
        .flat_map(|target| TARGET_ATTRIBUTES.map(|name| &target[name]));
    let sets = (0..).take_while(|set| !primitive["attributes"][format!("JOINTS_{set}")].is_null());
    (3 * given.filter(|accessor| !accessor.is_null()).count() + 8 * sets.count()) as u64
}

/// Reads the attributes of one primitive, for those of its vertices that went into the draft.
pub(super) struct Reader<'a> {
    pub buffers: &'a Buffers<'a>,
    pub primitive: &'a Value,
    /// The vertex that each new position of the draft came from.
    pub used: &'a [u32],
}

impl<'a> Reader<'a> {
    pub(super) fn add_to(&self, deformation: &mut Deformation) -> Checked<()> {
        self.add_targets(deformation)?;
        self.add_influences(deformation)
    }

    fn attribute(
        &self,
        of: &Value,
        name: &str,
        components: usize,
    ) -> Checked<Option<Accessor<'a>>> {
        let Some(accessor) = Accessor::named(self.buffers, &of[name])? else { return Ok(None) };
        let least = self.used.iter().max().map_or(0, |&last| last as usize + 1);
        accessor.require(name, accessor.count.max(least), components)?;
        Ok(Some(accessor))
    }

    fn add_targets(&self, deformation: &mut Deformation) -> Checked<()> {
        let (targets, first) =
            (list(&self.primitive["targets"]), deformation.influence_ends.len() as u32);
        deformation.targets.resize_with(deformation.targets.len().max(targets.len()), Vec::new);
        for (number, (target, deltas)) in targets.iter().zip(&mut deformation.targets).enumerate() {
            let attribute = |name| {
                self.attribute(target, name, 3)
                    .map_err(|why| format!("morph target {number}: {why}"))
            };
            let [position, normal, tangent] = TARGET_ATTRIBUTES.map(attribute);
            let found = [position?, normal?, tangent?];
            if found.iter().all(Option::is_none) {
                continue;
            }
            for (at, &vertex) in (first..).zip(self.used) {
                let all @ [position, normal, tangent] = found.each_ref().map(|accessor| {
                    let delta =
                        accessor.as_ref().map(|it| DVec3::from(it.get::<3>(vertex as usize)));
                    delta.unwrap_or_default().as_vec3()
                });
                if !all.iter().all(|delta| delta.is_finite()) {
                    return Err(format!("morph target {number} is not finite at vertex {vertex}"));
                }
                if all != [glam::Vec3::ZERO; 3] {
                    memory::push(deltas, MorphDelta { at, position, normal, tangent })?;
                }
            }
        }
        Ok(())
    }

    fn add_influences(&self, deformation: &mut Deformation) -> Checked<()> {
        let (attributes, mut sets) = (&self.primitive["attributes"], Vec::new());
        loop {
            let [joints, weights] =
                ["JOINTS", "WEIGHTS"].map(|kind| format!("{kind}_{}", sets.len()));
            match (
                self.attribute(attributes, &joints, 4)?,
                self.attribute(attributes, &weights, 4)?,
            ) {
                (Some(joints), Some(weights)) => sets.push((joints, weights)),
                (Some(_), None) => return Err(format!("it has {joints}, but no {weights}")),
                (None, _) => break,
            }
        }
        memory::reserve(&mut deformation.influence_ends, self.used.len())?;
        for &vertex in self.used {
            memory::reserve(&mut deformation.influences, 4 * sets.len())?;
            for (joints, weights) in &sets {
                let weights = weights.get::<4>(vertex as usize);
                if !weights.iter().all(|weight| weight.is_finite()) {
                    return Err(format!("a joint's weight at vertex {vertex} is not finite"));
                }
                let all = joints.get::<4>(vertex as usize).into_iter().zip(weights);
                let felt = all.filter(|&(_, weight)| weight > 0.0);
                deformation
                    .influences
                    .extend(felt.map(|(joint, weight)| (joint as u32, weight as f32)));
            }
            deformation.influence_ends.push(deformation.influences.len() as u32);
        }
        Ok(())
    }
}
