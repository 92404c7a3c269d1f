//! Lists the passes that shadows, occlusion and the ground need, and marks the materials that take them.
//!
//! Shadow maps and the ground are described in the world's own terms, without the camera. While
//! the lights and the model hold still, their passes are equal from frame to frame, and so the back
//! ends skip them.

mod casters;
mod ground;
mod occlusion;
mod shadows;
mod taps;

use std::sync::Arc;

use glam::{DMat3, DVec2, DVec3};

use self::casters::receives;
pub(crate) use self::casters::{Purpose, depth_frame};
use super::Composer;
use super::styles::flag;
use crate::Result;
use crate::frame::{Image, OCCLUDED, Pass, SHADOWED, SKY, Work};
use crate::model::safe_f32;
use crate::scene::{Role, Style, Viewport};

impl Composer<'_> {
    /// Call it once the frame holds all that casts and takes shadows, and before it holds more.
    /// `surrounded` says if there is an environment.
    pub(super) fn add_passes(&mut self, surrounded: bool) -> Result<()> {
        let scene = self.scene;
        if !matches!(scene.style, Style::Shaded | Style::Edges)
            || !(scene.shadows || scene.occlusion)
        {
            return Ok(());
        }
        self.frame.globals.effects.sight_origin = sight_origin(&self.viewport, self.arranged.unit);
        let floor = self.floor();
        let lights = self.add_shadow_maps(&floor, surrounded)?;
        if scene.ground {
            self.add_ground(&floor, &lights)?;
        }
        if scene.occlusion {
            self.add_occlusion();
        }
        let casts = lights.iter().any(|light| light.map.is_some());
        let frame = &mut self.frame;
        let has_ground = frame.globals.effects.ground.is_shown();
        for instance in &frame.instances {
            for draw in &instance.draws {
                let material = &mut frame.materials[draw.material as usize];
                let taken = receives(instance, draw, material);
                material.flags |= taken & flag(casts, SHADOWED);
                material.flags |= taken & flag(scene.occlusion, OCCLUDED);
                material.flags |= flag(material.has(SKY) && has_ground, SHADOWED);
            }
        }
        Ok(())
    }

    /// Adds a pass that draws the model's depth into the shadow maps, and gives its first word.
    fn add_map(&mut self, viewport: Viewport, purpose: Purpose) -> Result<u32> {
        let mut seen = Composer::new(self.scene, self.arranged, viewport);
        seen.add_model();
        seen.add_section()?;
        seen.frame.environment.clone_from(&self.frame.environment);
        seen.frame.globals.environment = self.frame.globals.environment;
        let work = Work::Depth(Arc::new(depth_frame(&seen.frame, viewport.size, purpose)));
        let start = self.frame.words_in(Image::ShadowMaps) as u32;
        self.frame.passes.push(Pass { work, target: Image::ShadowMaps, start });
        Ok(start)
    }
}

fn sight_origin(viewport: &Viewport, unit: f64) -> [f32; 4] {
    let [first, next] = [0.0, 1.0].map(|along| {
        let (origin, _) = viewport.ray(DVec2::from(viewport.origin.map(f64::from)) + along);
        viewport.axes.transpose() * (origin - viewport.eye) / unit
    });
    [next.x - first.x, first.x, next.y - first.y, first.y].map(safe_f32)
}

/// A square, orthographic view, `side` texels across. `axes` are right, up and backward.
fn parallel_view(eye: DVec3, axes: DMat3, side: u32, texel: f64, range: [f64; 2]) -> Viewport {
    Viewport {
        role: Role::Camera,
        origin: [0; 2],
        size: [side; 2],
        eye,
        target: eye,
        axes,
        perspective: false,
        distance: 0.0,
        pixel_size: texel,
        pixel_aspect: 1.0,
        near: range[0],
        far: range[1],
        shear: DVec2::ZERO,
    }
}

/// About as many texels as the picture has pixels along its shorter side. Maps are sized by this, so
/// that shadows look alike in pictures of all sizes.
fn map_side([width, height]: [u32; 2]) -> u32 {
    (width.min(height) * 3 / 4).next_power_of_two()
}
