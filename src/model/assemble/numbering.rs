//! Brings instances together in one model: numbers their triangles and parts, and measures them.

use std::sync::Arc;

use glam::DMat4;
use rayon::prelude::*;

use crate::memory;
use crate::model::geometry::bounds::{self, Bounds};
use crate::model::geometry::part::Group;
use crate::model::input::limits::{INSTANCED_PRIMITIVES, INSTANCES};
use crate::model::input::names::UniqueNames;
use crate::model::{Checked, Instance, Model, Part, Prototype};

/// An instance before its model has a space.
pub(crate) struct PendingInstance<'a> {
    pub prototype: Arc<Prototype>,
    pub file_from_mesh: DMat4,
    pub first_material: u32,
    /// The prototype's parts.
    pub parts: &'a [Part],
    /// Takes the bounds of `parts` to the file's coordinates; `None` if they no longer hold.
    pub file_from_parts: Option<DMat4>,
    /// See [`Part::name_under`].
    pub name: &'a str,
    /// Where it has one, this takes the place of the parts' own.
    pub group: Option<&'a Arc<Group>>,
}

impl PendingInstance<'_> {
    /// The bounds of each part, in the file's coordinates.
    fn measure(&self) -> Vec<Bounds> {
        if let Some(matrix) = self.file_from_parts.filter(|&matrix| bounds::keeps_boxes(matrix)) {
            let moved = |part: &Part| bounds::around_moved(part.bounds, matrix);
            return self.parts.iter().map(moved).collect();
        }
        let mesh = &self.prototype.mesh;
        let place = |vertex| self.file_from_mesh.transform_point3(mesh.position(vertex));
        if self.parts.len() == 1 {
            return vec![bounds::around((0..mesh.vertices.len() as u32).map(place))];
        }
        let mut all = vec![bounds::EMPTY; self.parts.len()];
        for (run, corners) in self.prototype.corners_by_run() {
            let part = &mut all[run.part as usize];
            *part = bounds::union(*part, bounds::around(corners.map(place)));
        }
        all
    }
}

/// A model of these instances, of which there is at least one. It has no materials yet.
pub(crate) fn number_instances(members: &[PendingInstance]) -> Checked<Model> {
    INSTANCES.check(members.len() as u64)?;
    let sizes = members.iter().map(|member| member.prototype.primitive_count() as u64);
    INSTANCED_PRIMITIVES.check(sizes.sum())?;
    let bytes = |member: &PendingInstance| {
        let names = member.parts.iter().map(|part| member.name.len() + part.name.len());
        size_of::<Instance>() + names.map(Part::bytes_for).sum::<usize>()
    };
    memory::ensure(members.iter().map(bytes).fold(0, usize::saturating_add))?;

    let measured: Vec<_> = members.par_iter().map(PendingInstance::measure).collect();
    let whole = measured.iter().flatten().copied().fold(bounds::EMPTY, bounds::union);
    let (origin, unit) = bounds::unit_space(whole);
    let model_from_file = bounds::into((origin, unit));

    let (mut instances, mut parts) = (Vec::with_capacity(members.len()), Vec::new());
    let (mut names, mut first_triangle) = (UniqueNames::default(), 0);
    for (member, measured) in members.iter().zip(measured) {
        instances.push(Instance {
            prototype: member.prototype.clone(),
            model_from_mesh: model_from_file * member.file_from_mesh,
            first_triangle,
            first_part: parts.len() as u32,
            first_material: member.first_material,
        });
        first_triangle += member.prototype.mesh.triangles.len() as u32;
        for (part, bounds) in member.parts.iter().zip(measured) {
            parts.push(Part {
                name: names.take(&part.name_under(member.name, member.parts.len())),
                bounds,
                group: member.group.or(part.group.as_ref()).cloned(),
            });
        }
    }
    Ok(Model::bare(instances, (origin, unit), whole, parts))
}
