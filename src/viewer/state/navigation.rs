//! Gets the camera about inside a model: by the wheel, by walking, and to a part.

use glam::{DVec2, DVec3};

use super::{State, isolated};
use crate::scene::{Camera, Layout, Projection, Role};
use crate::{Model, Result, Scene};

// Lengths are shares of the model's diagonal.
/// In open space, the wheel keeps the target at least this far ahead.
const OPEN_SPACE: f64 = 0.2;
/// Near a surface it slows down, but only to this distance, and so gets through in the end.
const NEAR_A_SURFACE: f64 = 0.002;
/// What is walked in a second at a speed of 1.
const PACE: f64 = 0.1;
/// The usual field of view suits an object, but shows too little of a room.
const WALKING_FOV: f64 = 60.0;

/// Slides the target along the line of sight, which changes nothing in a perspective picture.
fn set_distance(scene: &mut Scene, model: &Model, distance: f64) -> Result<()> {
    scene.pin_camera(model)?;
    let viewport = scene.viewports(model)?[0];
    let target = scene.camera.target.unwrap_or(viewport.target);
    scene.camera.target = Some(target + viewport.toward_viewer() * (viewport.distance - distance));
    scene.camera.distance = Some(distance);
    Ok(())
}

impl State {
    /// Each notch covers a share of the way to the target, which would therefore never be reached.
    /// So a near target is first pushed ahead, to the surface under the pointer or into open space.
    pub fn zoom(&mut self, at: DVec2, factor: f64) {
        if self.walking {
            return self.walk(DVec3::NEG_Z * factor.ln());
        }
        let (viewport, extent) = (self.viewport_at(at), self.extent());
        let is_near = viewport.perspective
            && viewport.role != Role::Observer
            && viewport.distance < OPEN_SPACE * extent;
        let ahead = is_near.then(|| {
            let free = self.pick(at, 0.0).map_or(f64::INFINITY, |hit| viewport.depth(hit.point));
            free.clamp(NEAR_A_SURFACE * extent, OPEN_SPACE * extent)
        });
        self.edit(|scene, model| {
            if let Some(ahead) = ahead.filter(|&ahead| ahead > viewport.distance) {
                set_distance(scene, model, ahead)?;
            }
            scene.zoom(model, at, factor)
        });
    }

    pub(super) fn toggle_walking(&mut self) {
        self.walking ^= true;
        if !self.walking {
            return;
        }
        self.playback.playing = false;
        let ahead = OPEN_SPACE * self.extent();
        self.edit(|scene, model| {
            if matches!(scene.layout, Layout::FourView) {
                scene.layout = Layout::Single;
            }
            scene.set_projection(model, Projection::Perspective)?;
            scene.orbit(model, DVec2::ZERO, DVec2::ZERO)?;
            if scene.camera.fov == Camera::default().fov {
                scene.camera.fov = WALKING_FOV;
            }
            set_distance(scene, model, ahead)
        });
    }

    /// Turns the head by degrees to the right and upward. The eye stays where it is.
    pub(super) fn look_around(&mut self, degrees: DVec2) {
        self.edit(|scene, model| {
            scene.pin_camera(model)?;
            let eye = scene.viewports(model)?[0].eye;
            scene.orbit(model, DVec2::ZERO, -degrees)?;
            let moved = scene.viewports(model)?[0].eye - eye;
            scene.camera.target = scene.camera.target.map(|target| target - moved);
            Ok(())
        });
    }

    /// Moves for so many seconds to the right, upward and backward. Looking up or down does not
    /// change the height.
    pub fn walk(&mut self, seconds: DVec3) {
        let (right, up) = (self.viewports[0].axes.x_axis, self.scene.camera.up.normalize());
        let way = right * seconds.x + up * seconds.y + right.cross(up) * seconds.z;
        let step = way * self.walking_speed * PACE * self.extent();
        self.move_camera(|camera| camera.target = camera.target.map(|target| target + step));
    }

    /// Fits the camera to the picked part, or else to all that shows.
    pub(super) fn fit(&mut self) {
        let picked = self.part_name().map(str::to_owned);
        self.edit(|scene, model| {
            scene.fit_camera(model)?;
            if let Some(name) = picked {
                let mut alone = isolated(scene, &name);
                alone.pin_camera(model)?;
                scene.camera = alone.camera;
            }
            Ok(())
        });
    }
}
