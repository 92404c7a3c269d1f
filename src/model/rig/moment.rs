//! A model's clips, and the model at one moment of one of them.

use std::sync::{Arc, OnceLock};

use glam::{DMat4, DVec3, DVec4};

use super::{FileCamera, Rig};
use crate::model::Instance;
use crate::model::geometry::bounds;
use crate::model::input::names::{UniqueNames, listed, quoted};
use crate::{Error, Model, Result};

/// An animation that a model's file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Clip {
    name: String,
    duration: f64,
}

impl Clip {
    /// A name that no other clip of the model has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The time of its last key, in seconds.
    pub fn duration(&self) -> f64 {
        self.duration
    }
}

/// A rig as one model uses it. A merged model has one for each file that can move.
#[derive(Clone, Debug)]
pub(in crate::model) struct Attached {
    pub rig: Arc<Rig>,
    /// LoadedTexture to the index of each instance that the rig binds.
    pub first_instance: u32,
    pub file_from_rig: DMat4,
}

impl Attached {
    /// The only rig of a model that was read from one file.
    pub(in crate::model) fn whole(rig: Rig) -> Self {
        Self { rig: Arc::new(rig), first_instance: 0, file_from_rig: DMat4::IDENTITY }
    }
}

/// What differs from the model at rest, at one time of one clip.
#[derive(Debug)]
pub(crate) struct Moment {
    pub clip_and_time: (usize, f64),
    /// In the order of the model's own, and with the same numbers.
    pub instances: Vec<Instance>,
    pub(super) file_from_camera: Vec<DMat4>,
    outward: OnceLock<Vec<DVec3>>,
}

impl Moment {
    /// From the centre of the posed model to that of one of its parts, in the file's coordinates.
    pub(in crate::model) fn outward(&self, model: &Model, part: u32) -> DVec3 {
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
            let center = |[low, high]: [DVec3; 2]| low.midpoint(high);
            let whole = center(boxes.iter().copied().fold(bounds::EMPTY, bounds::union));
            boxes.into_iter().map(|own| center(own) - whole).collect()
        };
        self.outward.get_or_init(measure)[part as usize]
    }
}

/// Only moments of one model are compared.
impl PartialEq for Moment {
    fn eq(&self, other: &Self) -> bool {
        self.clip_and_time == other.clip_and_time
    }
}

impl Model {
    /// The file's own animations, for [`Scene::clip`](crate::Scene::clip). In a merged model, clips
    /// of one name are one clip.
    pub fn clips(&self) -> &[Clip] {
        &self.clips
    }

    /// Gives a model its rigs, and with them its clips and cameras.
    pub(in crate::model) fn attach(&mut self, rigs: Vec<Attached>) {
        let (mut places, mut names) = (rustc_hash::FxHashMap::default(), UniqueNames::default());
        for Attached { rig, file_from_rig, .. } in &rigs {
            for tracks in &rig.clips {
                let place = *places.entry(&tracks.name).or_insert_with(|| {
                    self.clips.push(Clip { name: tracks.name.clone(), duration: 0.0 });
                    self.clips.len() - 1
                });
                let end = tracks.channels.iter().flatten().map(|it| it.end()).fold(0.0, f32::max);
                // By way of its shortest decimal, so that a clip of 0.7 s is not 0.699999988 s long.
                let end = end.to_string().parse().unwrap_or(f64::from(end));
                self.clips[place].duration = self.clips[place].duration.max(end);
            }
            if !rig.cameras.is_empty() {
                let rest = rig.posture(&[], 0.0);
                self.cameras.extend(rig.cameras.iter().map(|(name, node, lens)| FileCamera {
                    name: names.take(name),
                    lens: *lens,
                    file_from_camera: *file_from_rig * rest.file_from_node(*node),
                }));
            }
        }
        self.rigs = rigs;
    }

    /// The index of the clip with this name or number; without a name, of the first if there is one.
    pub(crate) fn find_clip(&self, name: Option<&str>) -> Result<Option<usize>> {
        let Some(name) = name else { return Ok((!self.clips.is_empty()).then_some(0)) };
        find("clip", name, &self.clips.iter().map(Clip::name).collect::<Vec<_>>()).map(Some)
    }

    /// The model at a time in seconds of one of its clips.
    pub(crate) fn moment(&self, clip: usize, time: f64) -> Result<Arc<Moment>> {
        let made = self.derived.moments.get_or_make((clip, time), || self.pose_at(clip, time));
        made.map_err(|why| {
            Error::Invalid(format!(
                "clip {} cannot be played: {why}",
                quoted(&self.clips[clip].name)
            ))
        })
    }

    fn pose_at(&self, clip: usize, time: f64) -> std::result::Result<Arc<Moment>, String> {
        let (mut instances, mut file_from_camera) = (self.instances.clone(), Vec::new());
        let model_from_file = bounds::into((self.origin, self.unit));
        for Attached { rig, first_instance, file_from_rig } in &self.rigs {
            let tracks = rig.clips.iter().find(|tracks| tracks.name == self.clips[clip].name);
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
        Ok(Arc::new(Moment {
            clip_and_time: (clip, time),
            instances,
            file_from_camera,
            outward: OnceLock::new(),
        }))
    }
}

/// The place of `wanted` among `names`; or if it is no name but a number, that place.
pub(super) fn find(what: &str, wanted: &str, names: &[&str]) -> Result<usize> {
    let by_number = || wanted.parse().ok().filter(|&number| number < names.len());
    names.iter().position(|&name| name == wanted).or_else(by_number).ok_or_else(|| {
        let known = if names.is_empty() { "none".to_owned() } else { listed(names) };
        Error::Invalid(format!("the model has no {what} {}; it has {known}", quoted(wanted)))
    })
}
