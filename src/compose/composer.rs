//! One pane's frame while its instances are being added.

use std::hash::BuildHasher;
use std::sync::Arc;

use bytemuck::Zeroable;
use glam::{DMat4, DVec3, DVec4};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{lights, styles};
use crate::frame::{
    DepthRange, Draw, Frame, Globals, Material, Placement, SHADING_FLAT, SHADING_GOURAUD,
    SHADING_PHONG, Shape,
};
use crate::model::{Instance, Mesh, Run, Texture, safe_f32};
use crate::scene::{Arrangement, Scene, Shading, Viewport};

pub(super) struct Composer<'a> {
    pub scene: &'a Scene,
    pub arranged: &'a Arrangement<'a>,
    pub viewport: Viewport,
    pub frame: Frame,
    /// The index of each material so far, by the hash of its bytes.
    known_materials: FxHashMap<u64, u32>,
}

impl Frame {
    /// One that draws nothing yet, and has no passes.
    pub(crate) fn empty(globals: Globals, depths: DepthRange, textures: Vec<Arc<Texture>>) -> Self {
        Self {
            globals,
            instances: Vec::new(),
            materials: Vec::new(),
            textures,
            environment: None,
            depth_range: depths,
            passes: Vec::new(),
            images: Default::default(),
        }
    }
}

impl<'a> Composer<'a> {
    pub(super) fn new(scene: &'a Scene, arranged: &'a Arrangement, viewport: Viewport) -> Self {
        let Viewport { near, far, perspective, .. } = viewport;
        let (globals, textures) = (globals(scene, arranged, &viewport), &arranged.model.textures);
        let frame = Frame::empty(globals, DepthRange { near, far, perspective }, textures.clone());
        Self { scene, arranged, viewport, frame, known_materials: FxHashMap::default() }
    }

    /// Gives the index of a material in the frame, and adds it if it is new.
    pub(super) fn add_material(&mut self, material: Material) -> u32 {
        let materials = &mut self.frame.materials;
        let hash = FxBuildHasher.hash_one(bytemuck::bytes_of(&material));
        let index = self.known_materials.entry(hash).or_insert(u32::MAX);
        if materials.get(*index as usize) != Some(&material) {
            *index = materials.len() as u32;
            materials.push(material);
        }
        *index
    }

    /// Places a mesh in the world. `keep` is a section in the mesh's own space.
    pub(super) fn place(&self, world_from_mesh: DMat4, keep: Option<DVec4>) -> Placement {
        let (viewport, unit) = (&self.viewport, self.arranged.unit);
        // The eye is taken off before the turn, which keeps the digits of a far-off model.
        let view_from_mesh = DMat4::from_mat3(viewport.axes.transpose() / unit)
            * (DMat4::from_translation(-viewport.eye) * world_from_mesh);
        Placement::new(viewport.clip_from_view_in(unit), view_from_mesh, keep)
    }

    /// The draws for those runs whose parts show, each moved with its part. The runs are those of
    /// the prototype of `instance`; or without one, of a mesh in model space.
    pub(super) fn draws<'r>(
        &mut self,
        instance: Option<&Instance>,
        runs: impl IntoIterator<Item = &'r Run>,
        mut material_of: impl FnMut(&mut Self, &Run) -> u32,
    ) -> Vec<Draw> {
        let Arrangement { model, pose, .. } = self.arranged;
        let offset_of = |part| -> DVec3 {
            instance
                .map_or_else(|| pose.offset(model, part), |it| pose.offset_in_mesh(model, it, part))
        };
        let runs =
            runs.into_iter().map(|run| instance.map_or_else(|| run.clone(), |it| it.run(run)));
        // Most instances have one draw, and there may be a million of them.
        let mut draws: Vec<Draw> = Vec::with_capacity(1);
        for run in runs.filter(|run| pose.shows(run.part) && !run.primitives.is_empty()) {
            let offset = offset_of(run.part).to_array().map(safe_f32);
            let (first, count) = (run.primitives.start, run.primitives.len() as u32);
            let material = material_of(self, &run);
            let draw = Draw { offset, material, first, count, ..Draw::default() };
            if !draws.last_mut().is_some_and(|last| join(last, &draw)) {
                draws.push(draw);
            }
        }
        draws
    }

    /// Adds an instance, unless it draws nothing.
    pub(super) fn add(&mut self, mesh: &Arc<Mesh>, shape: Shape, at: Placement, draws: Vec<Draw>) {
        if !draws.is_empty() {
            self.frame.push_instance(mesh.clone(), shape, at, draws);
        }
    }

    /// Adds a mesh that has the vertices of the model's instance `source`, and lies where that does.
    /// The section cuts it.
    pub(super) fn add_for(
        &mut self,
        source: usize,
        mesh: &Arc<Mesh>,
        shape: Shape,
        draws: Vec<Draw>,
    ) {
        let Arrangement { model, pose, world_from_model, keep, .. } = self.arranged;
        let model_from_mesh = pose.model_from_mesh(model, &self.arranged.instances()[source]);
        let keep = keep.map(|keep| model_from_mesh.transpose_mul_vec4(keep));
        let at = self.place(*world_from_model * model_from_mesh, keep);
        self.frame.push_instance(mesh.clone(), shape, at, draws);
        self.frame.instances.last_mut().expect("one was just pushed").source = Some(source as u32);
    }
}

/// Lengthens `last` by `next`, if that follows it and is drawn alike. Says if it did.
pub(super) fn join(last: &mut Draw, next: &Draw) -> bool {
    let joins = (last.material, last.offset, last.first + last.count)
        == (next.material, next.offset, next.first);
    last.count += if joins { next.count } else { 0 };
    joins
}

fn globals(scene: &Scene, arranged: &Arrangement, viewport: &Viewport) -> Globals {
    let [red, green, blue, alpha] = scene.background.to_linear();
    let span = viewport.far - viewport.near;
    let (eye, depth_per_pixel) = if viewport.perspective {
        let angle = viewport.pixel_size / viewport.distance;
        (DVec4::W, [angle, angle * viewport.near / span])
    } else {
        (viewport.shear.extend(1.0).normalize().extend(0.0), [0.0, viewport.pixel_size / span])
    };
    let spread = if viewport.perspective { depth_per_pixel[0] } else { 0.0 };
    let [width, height] = viewport.size.map(f64::from);
    let across = spread * viewport.pixel_aspect;
    let (left, top) =
        (viewport.shear.x + across * width / 2.0, viewport.shear.y - spread * height / 2.0);
    let mut globals = Globals {
        size: viewport.size,
        samples: scene.samples,
        shading: match scene.shading {
            Shading::Flat => SHADING_FLAT,
            Shading::Gouraud => SHADING_GOURAUD,
            Shading::Phong => SHADING_PHONG,
        },
        background: [red * alpha, green * alpha, blue * alpha, alpha].map(safe_f32),
        eye: eye.to_array().map(safe_f32),
        sight: [-across, left, spread, top].map(safe_f32),
        depth_per_pixel: depth_per_pixel.map(safe_f32),
        style: styles::values(scene, arranged, viewport),
        ..Globals::zeroed()
    };
    lights::set(&mut globals, scene, arranged, viewport, false);
    globals
}
