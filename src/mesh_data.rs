//! Meshes and materials that the caller has in memory. A texture is given as a [`Picture`], so this
//! lies above both `model` and `picture`.

use crate::color::Color;
use crate::model::limits::{IMAGE_SIDE, LARGEST_COORDINATE};
use crate::model::slots::{DIFFUSE_MAP, OPACITY_MAP};
use crate::model::{
    Checked, Draft, Geometry, Material, Texture, TextureKind, TextureMap, printable, safe_f32,
};
use crate::{Error, LoadOptions, Model, Picture, Result};

/// An indexed mesh, for [`Model::from_mesh`]. Each attribute is empty, or has one value for each
/// position.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MeshData {
    /// The name of its part.
    pub name: String,
    /// In any unit.
    pub positions: Vec<[f64; 3]>,
    /// Indices count from zero, and a triangle's front is the side from which it winds
    /// anticlockwise. Without triangles, the positions are drawn as points.
    pub triangles: Vec<[u32; 3]>,
    /// Of any length. Without them, or where one is zero, normals are made by the crease angle.
    pub normals: Vec<[f32; 3]>,
    /// Texture coordinates, with v = 0 at the bottom row of the image.
    pub uvs: Vec<[f32; 2]>,
    /// sRGB and straight alpha. They take the place of the material's colour.
    pub colors: Vec<[u8; 4]>,
    /// Without one, the mesh is of glossy, pale clay.
    pub material: Option<MaterialData>,
}

/// What a [`MeshData`] is made of. The default is white, with a soft Phong highlight.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaterialData {
    /// What [`Model::material_names`] lists.
    pub name: String,
    /// Its alpha is the opacity.
    pub color: Color,
    /// The light that it gives off.
    pub emissive: Color,
    /// Multiplies the colour and the opacity, and repeats.
    pub texture: Option<Picture>,
    /// Shows the colour as it is, whatever the light.
    pub unlit: bool,
    /// From 0 to 1. This or `roughness` makes the material physically based, as in glTF.
    pub metallic: Option<f64>,
    /// From 0 to 1. It is 0.5 if only `metallic` is given.
    pub roughness: Option<f64>,
}

impl Default for MaterialData {
    fn default() -> Self {
        Self {
            name: String::new(),
            color: Color::WHITE,
            emissive: Color::BLACK,
            texture: None,
            unlit: false,
            metallic: None,
            roughness: None,
        }
    }
}

impl MeshData {
    /// A mesh with no attributes and no material.
    pub fn new(positions: impl Into<Vec<[f64; 3]>>, triangles: impl Into<Vec<[u32; 3]>>) -> Self {
        Self { positions: positions.into(), triangles: triangles.into(), ..Self::default() }
    }

    fn check(&self) -> Checked<()> {
        let count = self.positions.len();
        if count == 0 {
            return Err("the mesh has no positions".to_owned());
        }
        check_indices(&self.triangles, count)?;
        for (name, length) in [
            ("normals", self.normals.len()),
            ("uvs", self.uvs.len()),
            ("colors", self.colors.len()),
        ] {
            if length != 0 && length != count {
                return Err(format!(
                    "there are {length} {name}, but {count} positions need one each"
                ));
            }
        }
        check_finite("positions", &self.positions)?;
        check_finite("normals", &self.normals)?;
        check_finite("uvs", &self.uvs)?;
        let Some(material) = &self.material else { return Ok(()) };
        if let Some(texture) = &material.texture {
            IMAGE_SIDE.check(texture.width().max(texture.height()).into())?;
            if self.uvs.is_empty() || texture.rgba().is_empty() {
                return Err("a texture needs uvs, and at least one texel".to_owned());
            }
        }
        for (name, value) in [("metallic", material.metallic), ("roughness", material.roughness)] {
            if let Some(value) = value.filter(|value| !(0.0..=1.0).contains(value)) {
                return Err(format!("{name} is {value}, but must be from 0 to 1"));
            }
        }
        Ok(())
    }

    fn to_draft(&self) -> Draft {
        let mut geometry = triangle_geometry(&self.positions, &self.triangles);
        (geometry.normals, geometry.uvs) = (self.normals.clone(), self.uvs.clone());
        if self.triangles.is_empty() {
            geometry.points = (0..self.positions.len() as u32).collect();
        }
        if !self.normals.is_empty() {
            geometry.corner_normals = geometry.corners.clone();
            geometry.point_normals = geometry.points.clone();
        }
        if !self.uvs.is_empty() {
            geometry.corner_uvs = geometry.corners.clone();
        }
        let mut draft = Draft::plain(geometry);
        draft.colors = self.colors.iter().copied().map(Some).collect();
        draft.part_names = vec![self.name.clone()];
        draft
    }
}

fn triangle_geometry(positions: &[[f64; 3]], triangles: &[[u32; 3]]) -> Geometry {
    let (face_sizes, corners) = (vec![3; triangles.len()], triangles.as_flattened().to_vec());
    Geometry { positions: positions.to_vec(), face_sizes, corners, ..Geometry::default() }
}

fn check_indices(triangles: &[[u32; 3]], count: usize) -> Checked<()> {
    let corners = triangles.as_flattened();
    let Some(corner) = corners.iter().position(|&index| index as usize >= count) else {
        return Ok(());
    };
    let (triangle, index) = (corner / 3, corners[corner]);
    Err(format!(
        "triangle {triangle} uses position {index}, but there are only {count}, counted from 0"
    ))
}

fn check_finite<T: Copy + Into<f64> + std::fmt::Debug, const N: usize>(
    name: &str,
    items: &[[T; N]],
) -> Checked<()> {
    let is_finite =
        |item: &[T; N]| item.iter().all(|&number| number.into().abs() <= LARGEST_COORDINATE);
    match items.iter().position(|item| !is_finite(item)) {
        Some(index) => Err(format!("{name}[{index}] is {:?}, but must be finite", items[index])),
        None => Ok(()),
    }
}

impl MaterialData {
    /// Its texture becomes the first of `textures`, which must be empty.
    fn to_material(&self, textures: &mut Vec<Texture>) -> Material {
        let ([red, green, blue, opacity], [glow @ .., _]) =
            (self.color.to_linear(), self.emissive.to_linear());
        let color = [red, green, blue].map(safe_f32);
        let mut material = Material {
            name: printable(&self.name),
            ambient: color,
            diffuse: color,
            emissive: glow.map(safe_f32),
            opacity: safe_f32(opacity),
            unlit: self.unlit,
            ..Material::default()
        };
        if self.metallic.or(self.roughness).is_some() {
            (material.physical, material.has_roughness) = (true, true);
            material.pbr.metallic = safe_f32(self.metallic.unwrap_or(0.0));
            material.pbr.roughness = safe_f32(self.roughness.unwrap_or(0.5));
        }
        if let Some(picture) = &self.texture {
            let kind = if material.physical { TextureKind::Color } else { TextureKind::Srgb };
            let texels = picture.pixels().to_vec();
            let has_alpha = texels.iter().any(|texel| texel[3] < u8::MAX);
            textures.push(Texture::new(kind, picture.width(), picture.height(), texels));
            material.maps[DIFFUSE_MAP] = Some(TextureMap::plain(0));
            material.maps[OPACITY_MAP] = has_alpha.then(|| TextureMap::plain(0));
        }
        material
    }
}

impl Model {
    /// A mesh in the default material, with normals made by the default crease angle. Indices
    /// count from zero, and a triangle's front is the side from which it winds anticlockwise.
    ///
    /// # Errors
    ///
    /// If an index is out of range, or there is no triangle to draw.
    pub fn from_triangles(positions: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self> {
        check_indices(triangles, positions.len()).map_err(Error::Invalid)?;
        let draft = Draft::plain(triangle_geometry(positions, triangles));
        Self::from_draft(draft, Vec::new(), &LoadOptions::default())
    }

    /// A model of one mesh. [`ModelBuilder`](crate::ModelBuilder) puts several together.
    ///
    /// ```
    /// # use rasterscope::{MeshData, Model};
    /// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    /// let mut mesh = MeshData::new(corners, [[0, 1, 2]]);
    /// mesh.colors = vec![[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];
    /// assert_eq!(Model::from_mesh(&mesh)?.triangle_count(), 1);
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an index is out of range, an attribute has the wrong length, or a number is not finite.
    pub fn from_mesh(mesh: &MeshData) -> Result<Self> {
        Self::from_mesh_with(mesh, &LoadOptions::default())
    }

    /// [`Model::from_mesh`] with options, such as the crease angle.
    ///
    /// # Errors
    ///
    /// As [`Model::from_mesh`], or if an option is out of range.
    pub fn from_mesh_with(mesh: &MeshData, options: &LoadOptions) -> Result<Self> {
        options.validate()?;
        mesh.check().map_err(Error::Invalid)?;
        let (mut draft, mut textures) = (mesh.to_draft(), Vec::new());
        if let Some(material) = &mesh.material {
            draft.materials.push(material.to_material(&mut textures));
            draft.spans[0].style.material = 0;
        }
        Self::from_draft(draft, textures, options)
    }
}
