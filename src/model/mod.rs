//! Models: what a file holds, in the form that is drawn.
//!
//! A folder imports only from those below it in this table.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `create` | The ways to get a model: from a file, a shape or other models |
//! | `assemble` | Turns a draft into a model: triangles, normals, tangents and instances |
//! | `formats` | A reader for each file format, which gives a draft |
//! | `derived` | What is worked out from a posed model on demand: sections, contours and measures |
//! | `rig` | Nodes, clips, skins and cameras, and the poses that they give |
//! | `geometry` | Meshes, their edges and shells, and the instances and parts that use them |
//! | `materials` | Materials, textures and a file's lights |
//! | `input` | What guards a load: options, limits, side files and warnings |

mod assemble;
mod create;
pub(crate) mod derived;
pub(crate) mod formats;
mod geometry;
mod input;
mod materials;
mod rig;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec3;

pub use create::{ModelBuilder, Shape, ShapeKind};
pub use derived::{MeshCheck, Triangle};
pub(crate) use formats::draft::{Draft, Geometry};
pub(crate) use geometry::bounds::cofactors;
pub(crate) use geometry::instance::Instance;
use geometry::lru_cache::LruCache;
pub(crate) use geometry::mesh::{Mesh, Stroke, Strokes, Vertex, VertexExtra, safe_f32};
pub use geometry::part::Part;
pub(crate) use geometry::prototype::{EdgeRule, Prototype, Run};
pub(crate) use input::names::printable;
pub use input::options::LoadOptions;
pub use input::resolver::{MemoryFiles, Resolver};
pub(crate) use input::{Checked, guard, limits};
pub(crate) use materials::lights::{MAX_PUNCTUAL_LIGHTS, PunctualLight};
pub(crate) use materials::material::{
    Filter, Material, Mipmaps, PLAIN_F0, Pbr, Sampler, TextureMap, Wrap,
};
pub(crate) use materials::slots;
pub(crate) use materials::texture::{Texture, TextureKind};
pub use rig::Clip;
pub(crate) use rig::{Lens, Moment, Pose};

/// A model, ready to draw.
#[derive(Debug)]
pub struct Model {
    /// In order of their triangles; there is at least one. Most files make just one, whose matrix
    /// is the identity.
    pub(crate) instances: Vec<Instance>,
    /// In *model space* the model is centred on the origin and about one unit across, whatever the
    /// file's units. A point's place in the file is `origin + unit * position`.
    pub(crate) origin: DVec3,
    /// A power of two, so that scaling rounds nothing.
    pub(crate) unit: f64,
    /// Lowest and highest corner of all that is drawn, in the file's coordinates.
    pub(crate) bounds: [DVec3; 2],
    /// The same without the prototypes' `unframed` vertices, where that is known from loading.
    pub(crate) framed: Option<[DVec3; 2]>,
    pub(crate) up: formats::Up,
    /// The file's own, and then the default one if anything needs it.
    pub(crate) materials: Vec<Material>,
    /// The places among them of those that a file defines, in rising order.
    named_materials: Vec<u32>,
    pub(crate) textures: Vec<Arc<Texture>>,
    variants: Vec<String>,
    pub(crate) lights: Vec<PunctualLight>,
    pub(crate) parts: Vec<Part>,
    shape: Option<Shape>,
    rigs: Vec<rig::AttachedRig>,
    clips: Vec<Clip>,
    /// Key frames ask for the moments of two keys, and then for one between them.
    moments: LruCache<(usize, f64), Result<Arc<Moment>, String>, 4>,
    cameras: Vec<rig::FileCamera>,
    pub(crate) warnings: Vec<String>,
    source_files: Vec<PathBuf>,
    length_unit: Option<&'static str>,
    derived: derived::ModelCache,
}

impl Model {
    /// A model that is yet to be given its materials.
    fn bare(
        instances: Vec<Instance>,
        (origin, unit): (DVec3, f64),
        bounds: [DVec3; 2],
        parts: Vec<Part>,
    ) -> Self {
        Self {
            instances,
            origin,
            unit,
            bounds,
            framed: None,
            up: formats::Up::default(),
            materials: Vec::new(),
            named_materials: Vec::new(),
            textures: Vec::new(),
            variants: Vec::new(),
            lights: Vec::new(),
            parts,
            shape: None,
            rigs: Vec::new(),
            clips: Vec::new(),
            moments: LruCache::default(),
            cameras: Vec::new(),
            warnings: Vec::new(),
            source_files: Vec::new(),
            length_unit: None,
            derived: Default::default(),
        }
    }

    /// How many triangles there are: n - 2 for each face of n corners, even if it has no area.
    /// Like the other counts, it includes every instance of a mesh.
    pub fn triangle_count(&self) -> usize {
        let end =
            |last: &Instance| last.first_triangle as usize + last.prototype.mesh.triangles.len();
        self.instances.last().map_or(0, end)
    }

    /// How many line segments there are: n - 1 for each polyline of n vertices.
    pub fn line_count(&self) -> usize {
        self.instances.iter().map(|instance| instance.prototype.line_count()).sum()
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        let strokes = self.instances.iter().map(|instance| instance.prototype.mesh.strokes.len());
        strokes.sum::<usize>() - self.line_count()
    }

    /// The names of the materials that the file defines, used or not, in its order.
    pub fn material_names(&self) -> Vec<&str> {
        self.named_materials.iter().map(|&at| self.materials[at as usize].name.as_str()).collect()
    }

    /// The names of the file's material variants, for [`Scene::variant`](crate::Scene::variant).
    pub fn variants(&self) -> &[String] {
        &self.variants
    }

    /// The objects and groups that hold something to draw. There is at least one.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The lowest and the highest corner of all that is drawn at rest, in the file's coordinates.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }

    /// Which way is up by the custom of its file's format: z for STL and 3MF, and else y.
    pub fn up(&self) -> DVec3 {
        if self.up == formats::Up::Y { DVec3::Y } else { DVec3::Z }
    }

    /// What a length of 1 in the file's coordinates is, if the format says: `meter` for glTF, and
    /// `micron`, `millimeter`, `centimeter`, `inch`, `foot` or `meter` for 3MF.
    pub fn length_unit(&self) -> Option<&str> {
        self.length_unit
    }

    /// What was missing, skipped or mended, each as a whole message for the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The model's file, if it came from one, and then every side file that was read or looked
    /// for. Those that were not found do not exist.
    pub fn source_files(&self) -> &[PathBuf] {
        &self.source_files
    }
}
