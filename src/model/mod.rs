//! Models: what a file holds, in the form that is drawn.

mod assemble;
mod bounds;
mod builder;
pub(crate) mod derived;
mod draft;
pub(crate) mod formats;
mod gathering;
mod group;
pub(crate) mod guard;
mod image_files;
mod images;
mod instance;
mod limits;
mod load;
mod material;
pub(crate) mod memory;
mod merge;
mod mesh;
mod mesh_data;
mod names;
mod notes;
mod options;
mod palette_tiff;
mod prototype;
mod punctual;
mod relief;
mod resolver;
mod rig;
mod shapes;
mod side_files;
#[cfg(feature = "viewer")]
mod simplify;
pub(crate) mod slots;
mod srgb;
#[cfg(test)]
mod tests;
mod texture;
mod triangle;
mod visibility;
mod weld;

use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec3;

pub(crate) use bounds::cofactors;
pub use builder::ModelBuilder;
pub use derived::MeshCheck;
pub(crate) use instance::Instance;
pub(crate) use material::{Filter, Material, Mipmaps, PLAIN_F0, Pbr, Sampler, TextureMap, Wrap};
pub(crate) use mesh::{Mesh, Stroke, Strokes, Vertex, VertexExtra, tame};
pub use mesh_data::{MaterialData, MeshData};
pub use options::LoadOptions;
pub(crate) use prototype::{Prototype, Run};
pub(crate) use punctual::{MAX_PUNCTUAL_LIGHTS, PunctualLight};
pub use resolver::{MemoryFiles, Resolver};
pub use rig::Clip;
pub(crate) use rig::{Lens, Moment};
pub use shapes::{Shape, ShapeKind};
pub(crate) use texture::{Texture, TextureKind};
pub use triangle::Triangle;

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
    rigs: Vec<rig::Attached>,
    clips: Vec<Clip>,
    cameras: Vec<rig::FileCamera>,
    pub(crate) warnings: Vec<String>,
    source_files: Vec<PathBuf>,
    length_unit: Option<&'static str>,
    derived: derived::OfModel,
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

/// An object or group of a model.
#[derive(Clone, Debug)]
pub struct Part {
    /// Unique within the model, and free of control characters.
    pub(crate) name: String,
    /// Lowest and highest corner, in the file's coordinates.
    pub(crate) bounds: [DVec3; 2],
    group: Option<Arc<group::Group>>,
}

impl Part {
    /// Its name where it is one of `count` parts of something that is called `outer`. Unless that
    /// is empty, it replaces the name of an only part, and goes before those of several.
    fn name_under(&self, outer: &str, count: usize) -> String {
        match (outer, count) {
            ("", _) => self.name.clone(),
            (_, 1) => outer.to_owned(),
            _ => format!("{outer}/{}", self.name),
        }
    }

    /// A name that no other part of the model has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The lowest and the highest corner, in the file's coordinates.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }
}
