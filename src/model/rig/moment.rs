//! A model at one moment of one of its clips.

use std::sync::{Arc, OnceLock};

use glam::{DMat4, DVec4};

use super::AttachedRig;
use crate::model::geometry::bounds::{self, Bounds};
use crate::model::input::names::quoted;
use crate::model::{Checked, Instance};
use crate::{Error, Model, Result};

/// What differs from the model at rest, at one time of one clip.
#[derive(Debug)]
pub(crate) struct Moment {
    pub clip_and_time: (usize, f64),
    /// In the order of the model's own, and with the same numbers.
    pub instances: Vec<Instance>,
    pub(super) file_from_camera: Vec<DMat4>,
    /// Of each part, and of them all.
    bounds: OnceLock<(Vec<Bounds>, Bounds)>,
}

impl Moment {
    /// The bounds of one part of the posed model and of all of it, in the file's coordinates.
    pub(super) fn bounds(&self, model: &Model, part: u32) -> [Bounds; 2] {
        let measure = || {
            let mut boxes: Vec<_> = model.parts.iter().map(|part| part.bounds).collect();
            let file_from_model = bounds::out_of((model.origin, model.unit));
            for (posed, rest) in self.instances.iter().zip(&model.instances) {
                let is_same = Arc::ptr_eq(&posed.prototype, &rest.prototype);
                // An instance that can move is one part.
                if !is_same || posed.model_from_mesh != rest.model_from_mesh {
                    let place = |vertex| file_from_model.transform_point3(posed.position(vertex));
                    let vertices = 0..posed.prototype.mesh.vertices.len() as u32;
                    boxes[posed.first_part as usize] = bounds::around(vertices.map(place));
                }
            }
            let whole = boxes.iter().copied().fold(bounds::EMPTY, bounds::union);
            (boxes, whole)
        };
        let (boxes, whole) = self.bounds.get_or_init(measure);
        [boxes[part as usize], *whole]
    }
}

/// Only moments of one model are compared.
impl PartialEq for Moment {
    fn eq(&self, other: &Self) -> bool {
        self.clip_and_time == other.clip_and_time
    }
}

impl Model {
    /// The model at a time in seconds of one of its clips.
    pub(crate) fn moment(&self, clip: usize, time: f64) -> Result<Arc<Moment>> {
        let made = self.moments.get_or_make((clip, time), || self.pose_at(clip, time));
        let name = || quoted(self.clips[clip].name());
        made.map_err(|why| Error::Invalid(format!("clip {} cannot be played: {why}", name())))
    }

    fn pose_at(&self, clip: usize, time: f64) -> Checked<Arc<Moment>> {
        let (mut instances, mut file_from_camera) = (self.instances.clone(), Vec::new());
        let model_from_file = bounds::into((self.origin, self.unit));
        for AttachedRig { rig, first_instance, file_from_rig } in &self.rigs {
            let tracks = rig.clips.iter().find(|tracks| tracks.name == self.clips[clip].name());
            let channels = tracks.map(|tracks| tracks.channels.as_deref()).transpose()?;
            let posture = rig.posture(channels.unwrap_or_default(), time);
            for binding in rig.bindings.iter().filter(|_| channels.is_some()) {
                let instance = &mut instances[(first_instance + binding.instance) as usize];
                let (rig_from_mesh, deformed) = rig.place(binding, &posture);
                let matrix = model_from_file * (*file_from_rig * rig_from_mesh);
                // What a clip throws to infinity shrinks to a point instead.
                let point = DMat4::from_diagonal(DVec4::W);
                instance.model_from_mesh = if bounds::is_finite(matrix) { matrix } else { point };
                instance.prototype = deformed.unwrap_or_else(|| instance.prototype.clone());
            }
            let nodes = rig.cameras.iter().map(|&(_, node, _)| node);
            file_from_camera
                .extend(nodes.map(|node| *file_from_rig * posture.file_from_node(node)));
        }
        let bounds = OnceLock::new();
        Ok(Arc::new(Moment { clip_and_time: (clip, time), instances, file_from_camera, bounds }))
    }
}
