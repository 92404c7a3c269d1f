//! The cameras that a file brings.

use glam::DMat4;

use super::Pose;
use crate::model::input::names::find;
use crate::{Model, Result};

/// How a camera projects. Lengths are those of the file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lens {
    /// `fov` is the vertical angle, in degrees.
    Perspective {
        fov: f64,
        near: f64,
        far: Option<f64>,
    },
    Orthographic {
        height: f64,
        near: f64,
        far: f64,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct FileCamera {
    /// Unique within the model, and free of control characters.
    pub name: String,
    pub lens: Lens,
    /// At rest. The camera looks along its own -z, with +y up.
    pub file_from_camera: DMat4,
}

impl Model {
    /// The names of the file's cameras, for [`Scene::file_camera`](crate::Scene::file_camera).
    pub fn camera_names(&self) -> Vec<&str> {
        self.cameras.iter().map(|camera| camera.name.as_str()).collect()
    }

    /// The lens of the camera with this name or number, and where it stands in a pose.
    pub(crate) fn camera(&self, name: &str, pose: &Pose) -> Result<(Lens, DMat4)> {
        let index = find("camera", name, &self.camera_names())?;
        let camera = &self.cameras[index];
        let moved = pose.moment.as_ref().map(|moment| moment.file_from_camera[index]);
        Ok((camera.lens, moved.unwrap_or(camera.file_from_camera)))
    }
}
