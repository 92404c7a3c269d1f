//! The plain description of one picture that all four back ends take.
//!
//! The `repr(C)` structs go to the GPU as they are. Twin: `shaders/common/frame.wgsl`.
//! Every float in them has been through [`safe_f32`], and colours are linear.

mod effects;
mod environment;
mod map;
mod material;
mod passes;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DMat3, DMat4, DVec4};

pub(crate) use self::effects::*;
pub(crate) use self::environment::*;
pub(crate) use self::map::*;
pub(crate) use self::material::*;
pub(crate) use self::passes::*;
use crate::constants::shared_constants;
pub(crate) use crate::model::slots::*;
use crate::model::{Mesh, Texture, cofactors, safe_f32};

/// The longest side of a picture, in pixels. Snapped coordinates then fit 23 bits.
pub(crate) const MAX_PICTURE_SIDE: u32 = 16384;
/// The widest line or point, in pixels.
pub(crate) const MAX_STROKE_WIDTH: f32 = 32.0;
/// `gpu` keeps the corners of triangles within half this many pixels of the picture's centre.
pub(crate) const FARTHEST_CORNER: u32 = 1 << 26;
/// The id of a sample where nothing is drawn.
pub(crate) const NO_PRIMITIVE: u32 = u32::MAX;
/// The depth at which the environment is shown as the background: behind all else.
pub(crate) const SKY_DEPTH: f32 = 1.0 / (1u64 << 36) as f32;

shared_constants! { SHADINGS, u32:
    SHADING_FLAT = 0;
    SHADING_GOURAUD = 1;
    SHADING_PHONG = 2;
}

/// One picture from one camera.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub globals: Globals,
    /// In order of id; add to them with [`Frame::push_instance`]. Many may share one mesh.
    pub instances: Vec<Instance>,
    pub materials: Vec<Material>,
    pub textures: Vec<Arc<Texture>>,
    /// The HDR texture that [`EnvironmentLight`] describes, if a material has `PBR_PATH`.
    pub environment: Option<Arc<Texture>>,
    pub depth_range: DepthRange,
    /// What must be worked out before the frame can be shaded, in order.
    pub passes: Vec<Pass>,
    /// The results of those passes. They are empty until [`Frame::with_images`] fills them in.
    pub images: Images,
}

/// What holds for the whole frame. Vectors are in view space, where the model is about one unit
/// across.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Globals {
    pub size: [u32; 2],
    /// 1 or 4.
    pub samples: u32,
    /// One of the `SHADING_` constants.
    pub shading: u32,
    /// With premultiplied alpha.
    pub background: [f32; 4],
    /// (0, 0, 0, 1) in perspective; in a parallel view, the direction toward the viewer and 0.
    pub eye: [f32; 4],
    /// The same by pixel: what is seen at (x, y) has the viewer in the direction
    /// `(x * [0] + [1], y * [2] + [3], 1)`.
    pub sight: [f32; 4],
    pub ambient: [f32; 3],
    pub light_count: u32,
    /// Moving a point toward the eye by the width of one pixel there raises its depth `z` by
    /// `z * depth_per_pixel[0] + depth_per_pixel[1]`. Strokes are lifted off surfaces by this.
    pub depth_per_pixel: [f32; 2],
    /// Multiplies the light before the tone map.
    pub exposure: f32,
    /// 1 if the tone map is Khronos PBR Neutral, and 0 if there is none.
    pub neutral: u32,
    pub style: StyleValues,
    pub environment: EnvironmentLight,
    pub lights: [Light; MAX_LIGHTS],
    pub effects: Effects,
}

/// A directional, point or spot light, in view space.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Light {
    /// A position and 1; or the unit direction toward the light and 0, and then the light has
    /// neither attenuation nor cone.
    pub position: [f32; 4],
    pub color: [f32; 3],
    /// Scales the highlight; 0 for a fill light, which then costs much less.
    pub specular: f32,
    /// At distance `d`, light is divided by `[0] + [1] d + [2] d^2`, or by 1/1024 if that is more.
    pub attenuation: [f32; 3],
    /// With `c` the cosine between `spot_axis` and the ray from the light, light is scaled by a
    /// smooth step of `c * spot_scale + spot_offset`. A point light has scale 0 and offset 1.
    pub spot_scale: f32,
    pub spot_axis: [f32; 3],
    pub spot_offset: f32,
    pub padding: [u32; 3],
    /// At distance `d`, light is also scaled by `1 - (d * inverse_range)^4`, down to 0.
    pub inverse_range: f32,
}

/// Which of a mesh's primitives an instance draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Triangles,
    Strokes,
}

/// Some of one mesh's triangles or strokes, under one transform.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub mesh: Arc<Mesh>,
    pub shape: Shape,
    /// Primitive `n` of the mesh has the id `first_id + n`. The lower id wins a tie in depth.
    pub first_id: u32,
    pub placement: Placement,
    /// In rising order, not empty and not overlapping. What they leave out is hidden.
    pub draws: Vec<Draw>,
    /// The index of the model's instance whose vertices these are; `None` for caps and guides.
    pub source: Option<u32>,
}

/// An instance's transforms. Matrices are stored as rows.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Placement {
    /// Into -w <= x, y <= w with y up, and 0 <= z <= w with z = w on the near plane.
    pub clip_from_model: [[f32; 4]; 4],
    pub view_from_model: [[f32; 4]; 3],
    /// For normals. The fourth column is unused.
    pub view_from_normal: [[f32; 4]; 3],
    /// A point `p` is kept where `section . (p, 1) >= 0`; `p` includes the draw's offset.
    pub section: [f32; 4],
    /// -1 if the transform mirrors, else 1.
    pub winding: f32,
    /// 1 if `section` is in use.
    pub sectioned: u32,
    pub padding: [u32; 2],
}

/// Consecutive primitives that are drawn alike.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Draw {
    /// Added to each position in the mesh, before any transform: an exploded part's shift.
    pub offset: [f32; 3],
    /// Index into `Frame::materials`.
    pub material: u32,
    pub first: u32,
    pub count: u32,
    /// Set by `compute` where one job draws many instances: the place of this one's placement in the
    /// table of draws, and how many primitives those before it have.
    pub placement: u32,
    pub earlier: u32,
}

/// Turns stored depth back into distance along the view axis, in the file's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DepthRange {
    pub near: f64,
    pub far: f64,
    pub perspective: bool,
}

impl Frame {
    /// Appends an instance, whose ids follow those of the instance before it.
    pub(crate) fn push_instance(
        &mut self,
        mesh: Arc<Mesh>,
        shape: Shape,
        placement: Placement,
        draws: Vec<Draw>,
    ) {
        let first_id =
            self.instances.last().map_or(0, |last| last.first_id + last.primitive_count());
        self.instances.push(Instance { mesh, shape, first_id, placement, draws, source: None });
    }

    /// The instance and the draw that hold the primitive `id`, which must be one that is drawn.
    pub(crate) fn locate(&self, id: u32) -> (&Instance, &Draw) {
        let instance =
            &self.instances[self.instances.partition_point(|instance| instance.first_id <= id) - 1];
        let index = id - instance.first_id;
        (instance, &instance.draws[instance.draws.partition_point(|draw| draw.first <= index) - 1])
    }

    /// How many triangles the model has. A frame begins with the triangles of each of the model's
    /// instances, even of those that have no draws, so ids below this are places in the model.
    pub(crate) fn model_triangles(&self) -> u32 {
        let own = (0..).zip(&self.instances).take_while(|(index, it)| it.source == Some(*index));
        own.map(|(_, instance)| instance.primitive_count()).sum()
    }

    /// How many primitives are drawn, which leaves out the hidden ones.
    pub(crate) fn drawn_primitives(&self) -> u64 {
        self.instances.iter().flat_map(|it| &it.draws).map(|draw| u64::from(draw.count)).sum()
    }

    /// Whether a section plane cuts any of its triangles.
    pub(crate) fn is_sectioned(&self) -> bool {
        self.instances
            .iter()
            .any(|instance| instance.shape == Shape::Triangles && instance.placement.sectioned != 0)
    }

    #[inline(always)]
    pub(crate) fn hdr_texels(&self) -> &[[u8; 4]] {
        self.environment.as_ref().map_or(&[], |texture| &texture.texels)
    }

    #[inline]
    pub(crate) fn material(&self, draw: &Draw) -> &Material {
        &self.materials[draw.material as usize]
    }
}

impl Globals {
    #[inline(always)]
    pub(crate) fn lights(&self) -> &[Light] {
        &self.lights[..self.light_count as usize]
    }

    /// The first and last pixel of the picture, in x and then in y.
    #[inline(always)]
    pub(crate) fn window(&self) -> [[i32; 2]; 2] {
        [[0, self.size[0] as i32 - 1], [0, self.size[1] as i32 - 1]]
    }
}

impl Light {
    /// Whether all of its light arrives everywhere: it has no attenuation, no cone and no range.
    #[inline(always)]
    pub(crate) fn is_unfading(&self) -> bool {
        let Self { attenuation: [constant, linear, quadratic], spot_scale, spot_offset, .. } =
            *self;
        let growing = linear.abs() + quadratic.abs() + spot_scale.abs() + self.inverse_range.abs();
        (growing == 0.0) & (constant == 1.0) & (spot_offset == 1.0)
    }
}

impl Instance {
    /// How many primitives of the instance's shape the mesh has, hidden ones included.
    pub(crate) fn primitive_count(&self) -> u32 {
        match self.shape {
            Shape::Triangles => self.mesh.triangles.len() as u32,
            Shape::Strokes => self.mesh.strokes.len() as u32,
        }
    }
}

impl Placement {
    /// `view_from_model` must be affine. `keep` is a section plane in the mesh's own space.
    pub(crate) fn new(clip_from_view: DMat4, view_from_model: DMat4, keep: Option<DVec4>) -> Self {
        let row = |matrix: DMat4, index: usize| matrix.row(index).to_array().map(safe_f32);
        let clip_from_model = clip_from_view * view_from_model;
        let linear = DMat3::from_mat4(view_from_model);
        let determinant = linear.determinant();
        // Normals are normalised after this matrix, so its scale is free: keep it near one.
        let normal = DMat4::from_mat3(if determinant.is_normal() {
            linear.inverse().transpose() * libm::cbrt(determinant.abs())
        } else {
            let turn = cofactors(linear);
            let longest =
                (0..3).map(|axis| turn.col(axis).length()).fold(f64::MIN_POSITIVE, f64::max);
            turn / longest
        });
        Self {
            clip_from_model: [0, 1, 2, 3].map(|index| row(clip_from_model, index)),
            view_from_model: [0, 1, 2].map(|index| row(view_from_model, index)),
            view_from_normal: [0, 1, 2].map(|index| row(normal, index)),
            section: keep.unwrap_or(DVec4::W).to_array().map(safe_f32),
            winding: if determinant < 0.0 { -1.0 } else { 1.0 },
            sectioned: keep.is_some().into(),
            padding: [0; 2],
        }
    }
}

impl DepthRange {
    pub(crate) fn distance(&self, depth: f32) -> f64 {
        let (near, far, depth) = (self.near, self.far, f64::from(depth));
        if self.perspective {
            near * far / (near + depth * (far - near))
        } else {
            far - depth * (far - near)
        }
    }
}
