//! Divides the picture into panes, and gives each its camera.

use glam::DVec3;

use super::fit::{self, Area};
use super::{Arrangement, Camera, Layout, Projection, Role, Scene, View, Viewport, box_corners};
use crate::{Model, Result};

impl Scene {
    /// The panes of the picture, from left to right and top to bottom, with their cameras fitted.
    ///
    /// # Errors
    /// If the scene is not valid for this model.
    pub fn viewports(&self, model: &Model) -> Result<Vec<Viewport>> {
        self.lay_out(&Arrangement::new(model, self)?)
    }

    /// The pane at a position in pixels, or else the first.
    ///
    /// # Errors
    /// If the scene is not valid for this model.
    pub fn viewport_at(&self, model: &Model, pixel: glam::DVec2) -> Result<Viewport> {
        let all = self.viewports(model)?;
        Ok(*all.iter().find(|viewport| viewport.contains(pixel)).unwrap_or(&all[0]))
    }

    /// The lowest and highest corner of the parts that show, exploded and transformed.
    ///
    /// # Errors
    /// If the scene is not valid for this model.
    pub fn bounds(&self, model: &Model) -> Result<[DVec3; 2]> {
        Ok(Arrangement::new(model, self)?.bounds)
    }

    pub(crate) fn lay_out(&self, arranged: &Arrangement) -> Result<Vec<Viewport>> {
        if self.layout == Layout::FourView {
            return self.four_views(arranged);
        }
        let camera = self.camera_viewport(arranged)?;
        Ok(match self.layout {
            Layout::Anaglyph => self.stereo_pair(camera, [self.area(0); 2]),
            Layout::SideBySide => self.stereo_pair(camera, [self.area(0), self.area(1)]),
            Layout::ViewVolume => vec![camera, self.observer_viewport(arranged, &camera)?],
            _ => vec![camera],
        })
    }

    /// The scene's own camera in the first pane, midway between the eyes of a stereo pair.
    pub(crate) fn camera_viewport(&self, arranged: &Arrangement) -> Result<Viewport> {
        fit::viewport(self, arranged, &self.camera_in_use(arranged)?, self.area(0))
    }

    fn area(&self, pane: u32) -> Area {
        let grid = self.layout.grid();
        let cell = [pane % grid[0], pane / grid[0]];
        let border = |axis: usize, step: u32| self.size[axis] * (cell[axis] + step) / grid[axis];
        ([0, 1].map(|axis| border(axis, 0)), [0, 1].map(|axis| border(axis, 1) - border(axis, 0)))
    }

    /// Off-axis frusta: the eyes move apart but share the window in the plane of the target, so
    /// points in that plane have no parallax. A parallel view leans its projectors alike.
    fn stereo_pair(&self, middle: Viewport, areas: [Area; 2]) -> Vec<Viewport> {
        let eyes = [(Role::LeftEye, -0.5), (Role::RightEye, 0.5)].into_iter().zip(areas);
        eyes.map(|((role, side), (origin, size))| {
            let lean = side * self.eye_separation;
            let mut viewport = Viewport { role, origin, size, ..middle };
            viewport.shear.x += lean;
            if viewport.perspective {
                viewport.eye += middle.axes.x_axis * lean * middle.distance;
            }
            viewport
        })
        .collect()
    }

    /// Third-angle order, in which the top and right views line up with the front view.
    fn four_views(&self, arranged: &Arrangement) -> Result<Vec<Viewport>> {
        let own = &self.camera;
        let given = own.eye.is_some() || own.distance.is_some() || own.view_height.is_some();
        let mut panes = Vec::new();
        for (pane, view) in (0..).zip([View::Top, View::Isometric, View::Front, View::Right]) {
            let mut camera = Camera {
                projection: Projection::Orthographic,
                up: own.up,
                auto_up: own.auto_up,
                ..Camera::default()
            };
            camera.set_view(view);
            (camera.target, camera.zoom) = (own.target, own.zoom);
            let viewport = fit::viewport(self, arranged, &camera, self.area(pane))?;
            panes.push(Viewport { role: Role::Fixed(view), ..viewport });
        }
        let pixel_size = if given {
            let parallel = Camera { projection: Projection::Orthographic, ..*own };
            fit::viewport(self, arranged, &parallel, self.area(0))?.pixel_size
        } else {
            panes.iter().map(|pane| pane.pixel_size).fold(0.0, f64::max)
        };
        Ok(panes.into_iter().map(|pane| Viewport { pixel_size, ..pane }).collect())
    }

    /// Frames the sphere around the camera, its view volume and the model, so that the scale
    /// holds while the observer turns.
    fn observer_viewport(&self, arranged: &Arrangement, seen: &Viewport) -> Result<Viewport> {
        let mut points = [seen.corners(), box_corners(arranged.bounds)].concat();
        points.extend(seen.perspective.then_some(seen.eye));
        let low = points.iter().copied().fold(DVec3::MAX, DVec3::min);
        let high = points.iter().copied().fold(DVec3::MIN, DVec3::max);
        let center = low.midpoint(high);
        let radius = points.iter().map(|point| point.distance(center)).fold(0.0, f64::max);
        let area @ (_, [width, height]) = self.area(1);
        let mut camera = Camera {
            azimuth: self.observer.azimuth,
            elevation: self.observer.elevation,
            zoom: self.observer.zoom,
            // Zooming in closes on the model.
            target: Some(arranged.center().lerp(center, self.observer.zoom.recip().min(1.0))),
            up: self.camera.up,
            auto_up: self.camera.auto_up,
            fov: 20.0,
            ..Camera::default()
        };
        let narrowest = camera.slope() * (f64::from(width) / f64::from(height)).min(1.0);
        let distance = radius * libm::hypot(1.0, narrowest.recip());
        let reach = radius * (2.0 + fit::GRID_REACH);
        (camera.distance, camera.near, camera.far) =
            (Some(distance), Some(distance - reach), Some(distance + reach));
        Ok(Viewport { role: Role::Observer, ..fit::viewport(self, arranged, &camera, area)? })
    }
}
