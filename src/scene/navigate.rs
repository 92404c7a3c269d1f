//! Moves the camera and the lights as a pointer asks. Positions are in pixels of the picture.

use glam::{DVec2, DVec3};

use super::{Arrangement, Camera, Layout, LightKind, Projection, Role, Scene};
use crate::angle::sin_cos;
use crate::{Model, Result};

/// Each of these fails, and changes nothing, if the scene is not valid for the model.
impl Scene {
    /// Replaces what the camera leaves to be fitted by the present values, so that it holds still
    /// when the model, its parts or the picture change. Near and far stay as they are, and an
    /// `eye` becomes `azimuth`, `elevation` and `distance`. A file's camera becomes the scene's own.
    pub fn pin_camera(&mut self, model: &Model) -> Result<()> {
        let arranged = Arrangement::new(model, self)?;
        let Camera { near, far, .. } = self.camera;
        self.camera = Camera { near, far, ..self.camera_in_use(&arranged)? };
        self.file_camera = None;
        let viewport = match self.layout {
            Layout::FourView => self.lay_out(&arranged)?[0],
            _ => self.camera_viewport(&arranged)?,
        };
        let camera = &mut self.camera;
        *camera = camera.upright(model);
        camera.replace_eye_by_angles(viewport.target);
        camera.target = Some(viewport.target);
        let half_height = viewport.half_size().y * viewport.pixel_size;
        if camera.distance.is_none() && viewport.perspective {
            camera.distance = Some(viewport.distance);
            if self.vanishing_points {
                camera.zoom = viewport.distance * camera.slope() / half_height;
            }
        } else if camera.distance.is_none() {
            let height = *camera.view_height.get_or_insert(2.0 * half_height * camera.zoom);
            // The layout of four views does not use the camera's own distance.
            camera.distance = Some(match self.layout {
                Layout::FourView => height / 2.0 / camera.slope(),
                _ => viewport.distance,
            });
        }
        Ok(())
    }

    /// Turns the camera of the pane at `at` about its target, by `by.x` degrees of azimuth and
    /// `by.y` of elevation. It stops at the poles. The four fixed views do not turn.
    pub fn orbit(&mut self, model: &Model, at: DVec2, by: DVec2) -> Result<()> {
        let turn = |azimuth: &mut f64, elevation: &mut f64, by: DVec2| {
            *azimuth = (*azimuth + by.x + 180.0).rem_euclid(360.0) - 180.0;
            *elevation = (*elevation + by.y).clamp(-90.0, 90.0);
        };
        match self.viewport_at(model, at)?.role {
            Role::Fixed(_) => {}
            Role::Observer => turn(&mut self.observer.azimuth, &mut self.observer.elevation, by),
            _ => {
                self.pin_camera(model)?;
                let camera = &mut self.camera;
                // A shifted lens suits one direction only, so it gives way to the same angle.
                let shift = std::mem::take(&mut camera.shift).map(|s| libm::atan(s).to_degrees());
                turn(&mut camera.azimuth, &mut camera.elevation, by + shift);
            }
        }
        Ok(())
    }

    /// Slides the camera so that the plane of the target follows a drag of `by` pixels from `at`.
    pub fn pan(&mut self, model: &Model, at: DVec2, by: DVec2) -> Result<()> {
        let viewport = self.viewport_at(model, at)?;
        if viewport.role != Role::Observer {
            self.pin_camera(model)?;
            self.camera.target = Some(viewport.on_target_plane(viewport.middle() - by));
        }
        Ok(())
    }

    /// Magnifies by `factor`, keeping what is at `at` in the plane of the target in its place.
    /// In perspective the eye moves, and so can pass through a wall.
    pub fn zoom(&mut self, model: &Model, at: DVec2, factor: f64) -> Result<()> {
        let viewport = self.viewport_at(model, at)?;
        if viewport.role == Role::Observer {
            self.observer.zoom = (self.observer.zoom * factor).clamp(0.1, 100.0);
            return Ok(());
        }
        // Beyond these sizes, single precision has nothing more to show.
        let shown = viewport.half_size().y * viewport.pixel_size;
        let shown = shown / Arrangement::new(model, self)?.radius();
        let factor = factor.clamp((shown / 1e3).min(1.0), (shown / 1e-5).max(1.0));
        self.pin_camera(model)?;
        let fixed = viewport.on_target_plane(at);
        let camera = &mut self.camera;
        camera.target = Some(fixed + (viewport.target - fixed) / factor);
        camera.distance = camera.distance.map(|distance| distance / factor);
        camera.view_height = camera.view_height.map(|height| height / factor);
        Ok(())
    }

    /// Fits the camera to the model again, from the same direction.
    pub fn fit_camera(&mut self, model: &Model) -> Result<()> {
        if self.file_camera.is_some() {
            self.pin_camera(model)?;
        }
        self.camera.target =
            Some(self.camera.target.unwrap_or(Arrangement::new(model, self)?.center()));
        self.camera = self.camera.upright(model);
        self.camera.fit();
        Ok(())
    }

    /// Changes the projection, and keeps the size on screen of all in the plane of the target.
    pub fn set_projection(&mut self, model: &Model, projection: Projection) -> Result<()> {
        self.pin_camera(model)?;
        let camera = &mut self.camera;
        let height = camera.view_height.take();
        if let Some(height) = height.filter(|_| camera.projection != Projection::Perspective) {
            camera.distance = Some(height / 2.0 / camera.slope());
        }
        if projection == Projection::Perspective {
            camera.near = camera.near.filter(|&near| near > 0.0);
            camera.far = camera.far.filter(|&far| far > 0.0);
        }
        camera.projection = projection;
        Ok(())
    }

    /// Swings a light about the model's centre, by `by.x` degrees to the right and `by.y` degrees
    /// upward as the camera sees it. An index that names no light is ignored.
    pub fn swing_light(&mut self, model: &Model, index: usize, by: DVec2) -> Result<()> {
        let arranged = Arrangement::new(model, self)?;
        let viewport = self.camera_viewport(&arranged)?;
        let Some(light) = self.lighting.lights.get_mut(index) else { return Ok(()) };
        *light = light.stood_up(&self.camera);
        let (axes, center) = if light.follows_camera {
            (glam::DMat3::IDENTITY, viewport.view_from_world().transform_point3(arranged.center()))
        } else {
            (viewport.axes, arranged.center())
        };
        let pivot = if light.kind == LightKind::Directional { DVec3::ZERO } else { center };
        let DVec3 { x, y, z } = axes.transpose() * (light.position - pivot);
        let ((sin_right, cos_right), (sin_up, cos_up)) = (sin_cos(by.x), sin_cos(by.y));
        let (x, z) = (x * cos_right + z * sin_right, z * cos_right - x * sin_right);
        light.position =
            pivot + axes * DVec3::new(x, y * cos_up + z * sin_up, z * cos_up - y * sin_up);
        Ok(())
    }
}
