//! A model's clips: the animations that its file holds, by name.

use rustc_hash::FxHashMap;

use super::{AttachedRig, FileCamera};
use crate::model::input::names::{UniqueNames, find};
use crate::{Model, Result};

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

impl Model {
    /// The file's own animations, for [`Scene::clip`](crate::Scene::clip). In a merged model, clips
    /// of one name are one clip.
    pub fn clips(&self) -> &[Clip] {
        &self.clips
    }

    /// Gives a model its rigs, and with them its clips and cameras.
    pub(in crate::model) fn attach(&mut self, rigs: Vec<AttachedRig>) {
        let (mut places, mut names) = (FxHashMap::default(), UniqueNames::default());
        for AttachedRig { rig, file_from_rig, .. } in &rigs {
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
}
