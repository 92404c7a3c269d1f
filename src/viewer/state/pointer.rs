//! What clicks and drags do to the scene. Positions are in pixels of the picture.

use glam::{DVec2, DVec3};

use super::{Comparison, Cut, State};
use crate::scene::{Hit, LightKind, Role, Viewport};
use crate::viewer::action::Tool;

// Distances are in points, so that they feel the same on every screen.
const DEGREES_PER_POINT: f64 = 0.4;
const POINTS_TO_DOUBLE: f64 = 160.0;
const SNAP_POINTS: f64 = 10.0;
const HANDLE_POINTS: f64 = 13.0;

/// Something on the picture that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::viewer) enum Handle {
    Divider,
    Section,
    Light(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::viewer) enum Drag {
    Orbit,
    Pan,
    Zoom,
    /// Turns the light that is being edited about the model, as the camera orbits.
    SwingLight,
    Handle(Handle),
}

impl State {
    /// Moves by `by` a drag that began at `start`. `scale` is the number of pixels in a point.
    pub fn drag(&mut self, drag: Drag, start: DVec2, by: DVec2, scale: f64) {
        let degrees = DVec2::new(by.x, -by.y) / scale * DEGREES_PER_POINT;
        let fixed = matches!(self.viewport_at(start).role, Role::Fixed(_));
        match drag {
            Drag::Orbit if self.walking && !fixed => self.look_around(degrees / 2.0),
            Drag::Orbit if !fixed => self.edit(|scene, model| scene.orbit(model, start, -degrees)),
            Drag::Orbit | Drag::Pan => self.edit(|scene, model| scene.pan(model, start, by)),
            Drag::Zoom => self.zoom(start, (-by.y / scale / POINTS_TO_DOUBLE).exp2()),
            Drag::SwingLight => {
                let light = self.light;
                self.edit(|scene, model| scene.swing_light(model, light, degrees));
            }
            Drag::Handle(Handle::Divider) => {
                self.wipe = (self.wipe + by.x / f64::from(self.scene.size[0])).clamp(0.0, 1.0);
            }
            Drag::Handle(Handle::Section) => self.slide_section(start, by),
            Drag::Handle(Handle::Light(index)) => self.carry_light(index, by),
        }
    }

    pub fn click(&mut self, at: DVec2, scale: f64) {
        match self.tool {
            Tool::Pixel => {
                self.probed_pane = self.pointed_pane;
                self.probe =
                    Some([0, 1].map(|axis| (at[axis] as u32).min(self.scene.size[axis] - 1)));
            }
            Tool::Part => self.part = self.pick(at, 0.0).map(|hit| hit.part),
            Tool::Measure => {
                if let Some(hit) = self.snap(at, scale) {
                    self.measure_at(hit.point);
                }
            }
        }
    }

    /// Makes the point of the model at `at` the one that the camera orbits.
    pub fn center_on(&mut self, at: DVec2) {
        if let Some(hit) = self.pick(at, 0.0) {
            self.move_camera(|camera| camera.target = Some(hit.point));
        }
    }

    /// The point that a measurement would take.
    pub fn snap(&self, at: DVec2, scale: f64) -> Option<Hit> {
        self.pick(at, SNAP_POINTS * scale)
    }

    pub(super) fn pick(&self, at: DVec2, snap: f64) -> Option<Hit> {
        self.scene_in(self.pointed_pane).pick(&self.model, at, snap).ok().flatten()
    }

    pub(super) fn viewport_at(&self, at: DVec2) -> Viewport {
        *self.viewports.iter().find(|viewport| viewport.contains(at)).unwrap_or(&self.viewports[0])
    }

    /// Each handle and its place; a later one lies over an earlier one.
    pub fn handles(&self) -> Vec<(Handle, DVec2)> {
        let mut handles = Vec::new();
        if self.lineup.comparison == Comparison::Wipe {
            let size = DVec2::from(self.scene.size.map(f64::from));
            handles.push((Handle::Divider, DVec2::new((size.x * self.wipe).round(), size.y / 2.0)));
        }
        if let Some(plane) = self.scene.section {
            let foot = Cut::of(plane).foot(self.center());
            let seen =
                |viewport: &Viewport| viewport.project(foot).filter(|&at| viewport.contains(at));
            handles.extend(self.viewports.iter().filter_map(seen).map(|at| (Handle::Section, at)));
        }
        if self.light_handles {
            let lights = 0..self.scene.lighting.lights.len();
            handles.extend(lights.map(|index| (Handle::Light(index), self.light_handle(index))));
        }
        handles
    }

    pub fn handle_at(&self, at: DVec2, scale: f64) -> Option<Handle> {
        let within_reach = |&(handle, place): &(Handle, DVec2)| match handle {
            Handle::Divider => (place.x - at.x).abs() <= HANDLE_POINTS * scale * 0.7,
            _ => place.distance(at) <= HANDLE_POINTS * scale,
        };
        self.handles().into_iter().rfind(within_reach).map(|(handle, _)| handle)
    }

    /// The middle and radius of the ball on which lights are shown. They themselves are mostly
    /// outside the picture, or infinitely far away.
    pub fn light_dial(&self) -> (DVec2, f64) {
        (self.viewports[0].middle(), 0.86 * self.viewports[0].half_size().min_element())
    }

    pub fn light_handle(&self, index: usize) -> DVec2 {
        let ((middle, radius), toward) = (self.light_dial(), self.toward_light(index));
        middle + DVec2::new(toward.x, -toward.y) * radius
    }

    /// The unit direction from the model's centre to a light, in view space.
    pub fn toward_light(&self, index: usize) -> DVec3 {
        let light = self.scene.lighting.lights[index].stood_up(&self.scene.camera);
        let view_from_world = self.viewports[0].view_from_world();
        let toward = match (light.kind, light.follows_camera) {
            (LightKind::Directional, true) => light.position,
            (LightKind::Directional, false) => view_from_world.transform_vector3(light.position),
            (_, true) => light.position - view_from_world.transform_point3(self.center()),
            (_, false) => view_from_world.transform_vector3(light.position - self.center()),
        };
        toward.normalize_or(DVec3::Z)
    }

    /// Turns a light so that its handle follows the pointer, on its own side of the ball.
    fn carry_light(&mut self, index: usize, by: DVec2) {
        if index >= self.scene.lighting.lights.len() {
            return;
        }
        let from = self.toward_light(index);
        let across = from.truncate() + DVec2::new(by.x, -by.y) / self.light_dial().1;
        let across = across.clamp_length_max(0.9999);
        let to = across.extend((1.0 - across.length_squared()).sqrt().copysign(from.z));
        let angles = |v: DVec3| DVec2::new(v.x.atan2(v.z), v.y.asin()).map(f64::to_degrees);
        let (from, to) = (angles(from), angles(to));
        // To the front, up or down, and out again.
        self.edit(|scene, model| {
            scene.swing_light(model, index, DVec2::new(-from.x, to.y - from.y))?;
            scene.swing_light(model, index, DVec2::new(to.x, 0.0))
        });
    }

    /// How the section's handle moves across a viewport, in pixels for each unit of offset.
    /// A plane that faces the viewer is dragged up to push it away.
    pub fn section_track(&self, cut: Cut, at: DVec2) -> DVec2 {
        let viewport = self.viewport_at(at);
        let foot = cut.foot(self.center());
        let ends = [foot, foot + cut.normal * viewport.pixel_size].map(|end| viewport.project(end));
        let track = ends[0].zip(ends[1]).map(|(from, to)| to - from);
        let head_on = DVec2::Y * cut.normal.dot(viewport.axes.z_axis).signum();
        track.filter(|track| track.length() > 0.2).unwrap_or(head_on) / viewport.pixel_size
    }

    fn slide_section(&mut self, start: DVec2, by: DVec2) {
        let Some(mut cut) = self.scene.section.map(Cut::of) else { return };
        let track = self.section_track(cut, start);
        let [least, most] = cut.travel(self.bounds);
        cut.offset = (cut.offset + by.dot(track) / track.length_squared()).clamp(least, most);
        self.set(|scene| scene.section = Some(cut.plane()));
    }
}
