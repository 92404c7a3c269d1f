//! Lights a frame's surfaces from all around, chooses their tone map, and shows the environment.

use glam::{DMat3, DMat4, DQuat, DVec3, Vec3};

use super::sketch::{quad_mesh, vertex};
use super::styles::{self, flag};
use super::{Composer, lights};
use crate::Result;
use crate::angle::sin_cos;
use crate::environment::Prefiltered;
use crate::frame::{
    Draw, EnvironmentLight, Flags, LIT_POINTS, MICROFACETS, Material, PBR_PATH, Placement,
    SHOW_DEPTH, SHOW_NORMALS, SHOW_OVERDRAW, SKY, SKY_DEPTH, Shape, TONE_MAPPED, UNLIT,
};
use crate::model::safe_f32;
use crate::scene::{EnvironmentSource, Shading, ToneMap};

/// Materials with one of these bits show no light.
const NOT_LIT: Flags = UNLIT | SHOW_DEPTH | SHOW_NORMALS | SHOW_OVERDRAW;

/// The studio is shown as a surface of this roughness mirrors it: sharp soft boxes would distract.
const STUDIO_BLUR: f32 = 0.55;

impl Composer<'_> {
    /// Works on the materials that there are so far, which are those of the model and its caps.
    /// Says if there is an environment.
    pub(super) fn add_environment(&mut self) -> Result<bool> {
        let (scene, environment) = (self.scene, &self.scene.environment);
        let physical = self.frame.materials.iter().any(|material| material.has(MICROFACETS));
        let visible =
            environment.visible && !scene.style.is_diagnostic() && !scene.style.is_line_drawing();
        let (panorama, color) = match &environment.source {
            EnvironmentSource::Auto if physical || visible => (Some(Prefiltered::studio()), None),
            EnvironmentSource::Auto | EnvironmentSource::None => (None, None),
            EnvironmentSource::Studio => (Some(Prefiltered::studio()), None),
            EnvironmentSource::Color(color) => (None, Some(styles::linear(*color))),
            EnvironmentSource::File(path) => (Some(Prefiltered::load(path)?), None),
        };
        let surrounded = panorama.is_some() || color.is_some();
        let neutral =
            scene.tone_map == ToneMap::Neutral || (scene.tone_map == ToneMap::Auto && physical);
        let toned = flag(neutral || scene.exposure != 0.0, TONE_MAPPED);
        let pbr_path = flag(surrounded && scene.shading != Shading::Gouraud, PBR_PATH);
        for material in self.frame.materials.iter_mut().filter(|material| !material.has(NOT_LIT)) {
            material.flags |= toned | flag(!material.has(LIT_POINTS), pbr_path);
        }
        let color = color.unwrap_or_default();
        if surrounded && visible {
            let flags = PBR_PATH | SKY | UNLIT | toned;
            let mut sky = Material { emissive: color, flags, ..Material::plain([0.0; 3]) };
            let is_photograph = matches!(environment.source, EnvironmentSource::File(_));
            sky.pbr.roughness = if is_photograph { 0.0 } else { STUDIO_BLUR };
            self.add_sky(sky);
        }

        let panorama_from_view = self.panorama_from_view();
        let globals = &mut self.frame.globals;
        lights::set(globals, scene, self.arranged, &self.viewport, surrounded);
        (globals.exposure, globals.neutral) =
            (safe_f32(libm::exp2(scene.exposure)), neutral.into());
        let even = Vec3::from(globals.ambient) + Vec3::from(color);
        // The classic path has only its ambient term to take an environment with.
        globals.ambient = (even + panorama.as_ref().map_or(Vec3::ZERO, |it| it.mean)).into();
        if self.frame.materials.iter().any(|material| material.has(PBR_PATH)) {
            let Prefiltered { texture, mirror_cells, glossy_cells, .. } =
                panorama.unwrap_or_else(Prefiltered::dark);
            globals.environment = EnvironmentLight {
                panorama_from_view,
                even: even.into(),
                mirror_cells,
                glossy_cells,
                diffuse: f32::from(scene.lighting.diffuse),
                specular: f32::from(scene.lighting.specular),
                padding: 0,
            };
            self.frame.environment = Some(texture);
        }
        Ok(surrounded)
    }

    fn panorama_from_view(&self) -> [[f32; 4]; 3] {
        let upright = DQuat::from_rotation_arc(self.scene.camera.up.normalize(), DVec3::Y);
        let (sin, cos) = sin_cos(self.scene.environment.turn);
        let back =
            DMat3::from_cols(DVec3::new(cos, 0.0, sin), DVec3::Y, DVec3::new(-sin, 0.0, cos));
        let matrix = back * DMat3::from_quat(upright) * self.viewport.axes;
        [0, 1, 2].map(|row| matrix.row(row).extend(0.0).to_array().map(safe_f32))
    }

    /// Two triangles that fill the picture, behind all else.
    fn add_sky(&mut self, material: Material) {
        let corner = |[x, y]: [f64; 2]| vertex(DVec3::new(x, y, SKY_DEPTH.into()));
        let vertices = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(corner).to_vec();
        let draw = Draw { material: self.add_material(material), count: 2, ..Draw::default() };
        let placement = Placement::new(DMat4::IDENTITY, DMat4::IDENTITY, None);
        self.add(&quad_mesh(vertices), Shape::Triangles, placement, vec![draw]);
    }
}
