//! Looks through one of the cameras that a model's file brings.

use glam::{DMat3, DVec3};

use super::{Arrangement, Camera, Projection, Scene, Transform};
use crate::Result;
use crate::model::Lens;
use crate::options::Options;
use crate::options::checks::require;

impl Scene {
    /// Leaves the file's camera if the scene's own has been aimed since it was `before`, which
    /// would otherwise have no effect.
    pub(crate) fn prefer_aimed_camera(&mut self, before: Camera) {
        let Camera { zoom, near, far, up, auto_up, .. } = self.camera;
        if self.camera != (Camera { zoom, near, far, up, auto_up, ..before }) {
            self.file_camera = None;
        }
    }

    /// The scene's own camera, or else the file's stated in its terms. That one moves with the
    /// model, and keeps only `zoom`, `near` and `far` of the scene's.
    pub(super) fn camera_in_use(&self, arranged: &Arrangement) -> Result<Camera> {
        let Some(name) = &self.file_camera else { return Ok(self.camera) };
        let (lens, file_from_camera) = arranged.model.camera(name, &arranged.pose)?;
        let world_from_file = Transform::compose(&self.transforms);
        let world_from_camera = world_from_file * file_from_camera;
        let (eye, axes) =
            (world_from_camera.w_axis.truncate(), DMat3::from_mat4(world_from_camera));
        let (forward, upward) = (-axes.z_axis.normalize_or_zero(), axes.y_axis.normalize_or_zero());
        let right = forward.cross(upward);
        require(eye.is_finite() && right.length() > 1e-6, || {
            format!("camera {name:?} has no direction, since its node is scaled to nothing")
        })?;

        // The target is what the view turns about if the user takes over, so it lies in the model.
        let distance = forward.dot(arranged.center() - eye).max(0.1 * arranged.radius());
        let mut camera = Camera {
            up: self.camera.up_for(right.normalize(), upward),
            zoom: self.camera.zoom,
            ..Camera::looking_at(eye, eye + forward * distance)
        };
        camera.auto_up =
            if camera.up == self.camera.up { self.camera.auto_up } else { Some(false) };
        // The specification has a camera's lengths ignore the scale of its node.
        let stretch = |along: DVec3| world_from_file.transform_vector3(along).length();
        let [tall, deep] = [file_from_camera.y_axis, file_from_camera.z_axis]
            .map(|axis| stretch(axis.truncate().normalize()));
        let (near, far) = match lens {
            Lens::Perspective { fov, near, far } => {
                camera.fov = fov;
                (near, far)
            }
            Lens::Orthographic { height, near, far } => {
                (camera.projection, camera.view_height) =
                    (Projection::Orthographic, Some(height * tall));
                (near, Some(far))
            }
        };
        camera.near = self.camera.near.or(Some(near * deep));
        camera.far = self.camera.far.or(far.map(|far| far * deep));
        camera.check_ranges()?;
        Ok(camera)
    }
}
