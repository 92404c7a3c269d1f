//! The flags that a picture makes no use of, because of its other settings or of its model.

use super::Idle;
use crate::model::Material;
use crate::model::slots::OPACITY_MAP;
use crate::options::Effect;
use crate::scene::{Camera, EnvironmentSource, Layout, Projection, Reflectance, Shading, Style};
use crate::{Model, Scene, compose};

impl Idle {
    /// In all of these pictures of one model.
    pub(in crate::cli) fn in_pictures<'a>(
        model: &Model,
        scenes: impl IntoIterator<Item = &'a Scene>,
    ) -> Self {
        let in_picture = |scene| {
            let it = Subject { model, scene };
            it.camera().or(it.style()).or(it.lights()).or(it.guides()).or(Self::lacking_in(scene))
        };
        scenes.into_iter().map(in_picture).reduce(Self::and).unwrap_or_default()
    }

    /// In a picture of which only the depth is kept.
    pub(in crate::cli) fn in_depth(model: &Model, scene: &Scene) -> Self {
        let (subject, why) = (Subject { model, scene }, "without -o, no colours are saved");
        let is_solid = !subject.has_single_sided() && !subject.has_see_through();
        Self::default()
            .when_affecting(true, Effect::Lighting, why)
            .when_affecting(true, Effect::Colors, why)
            .when(is_solid, "tint-back-faces color no-materials variant reflectance", why)
            .when(is_solid && scene.material.opacity != Some(0.0), "opacity", why)
            .when(model.point_count() == 0, "look", why)
    }

    /// Where rays are cast at the model, and no picture is drawn.
    pub(in crate::cli) fn in_ray_cast(model: &Model, scene: &Scene) -> Self {
        let (subject, why) = (Subject { model, scene }, "without -o, no picture is drawn");
        Self::without_drawing(why)
            .when_affecting(true, Effect::Lighting, why)
            .when_affecting(true, Effect::Colors, why)
            .when_affecting(true, Effect::Drawing, why)
            .when(!subject.has_single_sided(), "tint-back-faces no-materials variant", why)
            .when(scene.section.is_none(), "no-caps", "there is no --section")
            .or(subject.camera().unless(true, "translate rotate"))
            .or(Self::lacking_in(scene))
    }
}

struct Subject<'a> {
    model: &'a Model,
    scene: &'a Scene,
}

impl Subject<'_> {
    fn camera(&self) -> Idle {
        const AIM: &str = "view projection azimuth elevation distance eye target fov view-height \
                           shift pixel-aspect alpha phi";
        let Self { model, scene } = *self;
        let Camera { projection, view_height, eye, distance, near, far, .. } = scene.camera;
        let layout = scene.layout;
        let is_four = layout == Layout::FourView;
        let is_perspective = projection == Projection::Perspective && !is_four;
        let is_through_file = scene.file_camera.is_some() && !is_four;
        // The angle of a parallel view settles its height from its distance, or else the reverse.
        let shows_eye = !is_four && (near.or(far).is_some() || layout == Layout::ViewVolume);
        let uses_fov =
            if eye.is_some() || distance.is_some() { view_height.is_none() } else { shows_eye };
        let has_up = scene.grid
            || scene.ground
            || scene.vanishing_points
            || layout == Layout::ViewVolume
            || self.has_panorama()
            || scene.lighting.lights.iter().any(|light| light.upright);
        let has_world = has_up
            || self.has_marks()
            || scene.section.is_some()
            || scene.contours.is_some()
            || scene.shadows
            || scene.lighting.lights.iter().any(|light| !light.follows_camera);
        let converges = || scene.viewports(model).is_ok_and(|panes| panes[0].perspective);
        let parallel = "the view is not in perspective";
        Idle::default()
            .when(is_through_file, AIM, "the view looks through one of the file's cameras")
            .when(is_through_file && !has_up, "up", "the file's camera has its own")
            .when(is_through_file && !has_world, "translate rotate", "the file's camera moves too")
            .when(
                is_four,
                "view projection azimuth elevation shift pixel-aspect near far alpha phi camera",
                "the four views have fixed cameras",
            )
            .when(
                is_four && view_height.is_some(),
                "eye distance",
                "--view-height gives the scale of the four views",
            )
            .when(!is_perspective && !uses_fov, "fov", parallel)
            .when(is_perspective, "view-height", "the view is in perspective")
            .when(scene.vanishing_points && !converges(), "vanishing-points", parallel)
            .when(model.clips().is_empty(), "time", "the model has no clip")
            .when(model.parts().len() < 2, "explode", "the model has only one part")
    }

    fn style(&self) -> Idle {
        let Self { model, scene } = *self;
        let (style, diagnostic) = (scene.style, "the style's colours stand for a quantity");
        let has_edges = style == Style::Edges || style.is_line_drawing();
        let has_ink = has_edges || scene.contours.is_some();
        let has_strokes = model.line_count() + model.point_count() > 0
            && !matches!(style, Style::Depth | Style::Overdraw);
        let shows_materials =
            self.is_lit() || has_strokes || (style.is_diagnostic() && scene.contours.is_some());
        let has_lines = has_ink || scene.flawed_edges || model.line_count() > 0;
        let replaces_background = compose::replaces_background(scene);
        let unshown = "the style shows no materials";
        Idle::default()
            .when(!has_edges, "edges feature-angle", "the style draws no edges; try --style edges")
            .when(!has_ink, "line-color", "no edges or contours are drawn")
            .when(!has_lines, "line-width", "no edges, contours or lines are drawn")
            .when(model.point_count() == 0, "point-size", "the model has no points")
            .when(scene.section.is_none(), "no-caps", "there is no --section")
            .when(
                style == Style::Wireframe,
                "cull tint-back-faces no-caps stop-after visibility",
                "a wireframe has no faces",
            )
            .when(style.is_diagnostic() && !self.has_single_sided(), "tint-back-faces", diagnostic)
            .when(scene.cull, "tint-back-faces", "--cull drops those faces")
            .when(!shows_materials, "color opacity reflectance", unshown)
            .when(!shows_materials && !self.has_single_sided(), "no-materials variant", unshown)
            .when(!scene.materials, "variant", "--no-materials leaves them all out")
            .when(style.is_diagnostic() && !has_strokes && !has_ink, "depth-cue", diagnostic)
            .when(replaces_background, "background", "the overdraw style needs a dark one")
    }

    fn lights(&self) -> Idle {
        let Self { model, scene } = *self;
        let (lighting, environment) = (&scene.lighting, &scene.environment);
        let (is_unlit, unlit) = (!self.is_lit(), "the style is not lit");
        let is_phong = !self.is_physical();
        let is_matte = scene.material.specular.map_or_else(
            || scene.materials && self.materials().all(|it| it.specular == [0.0; 3]),
            |strength| strength == 0.0,
        );
        let is_dark = lighting.lights.is_empty()
            && is_phong
            && !scene.names_environment()
            && !self.has_panorama();
        let has_sky = environment.visible && environment.source != EnvironmentSource::None;
        let is_mean = is_phong && scene.shading == Shading::Gouraud && !has_sky;
        let lacks_highlights = is_phong && !lighting.specular;
        Idle::default()
            .when_affecting(is_unlit, Effect::Lighting, unlit)
            .when(is_unlit, "crease-angle", unlit)
            .when(is_unlit && model.point_count() == 0, "look", unlit)
            .when(is_dark, "shading crease-angle specular shininess", "there is only ambient light")
            .unless(scene.style == Style::Normals, "shading crease-angle")
            // The triangles in a view volume are lit in every style.
            .unless(
                scene.layout == Layout::ViewVolume,
                "shading crease-angle light ambient no-ambient look",
            )
            .when(scene.shading == Shading::Flat, "crease-angle", "flat shading smooths no edge")
            .when(
                !lighting.diffuse && !lighting.specular && !scene.shadows && !self.has_panorama(),
                "light",
                "--no-diffuse and --no-specular leave all of its light out",
            )
            .when(lacks_highlights, "specular shininess", "--no-specular leaves highlights out")
            .when(is_phong && is_matte, "shininess", "there are no highlights; add --specular")
            .when(!has_sky, "show-environment", "the environment is none")
            .when(!self.has_panorama(), "environment-turn", "there is no panorama to turn")
            .when(is_mean, "environment-turn", "Gouraud shading takes only its mean")
            .when(
                has_sky && !is_unlit && !scene.depth_cue && !scene.grid && !self.has_marks(),
                "background",
                "the environment is shown in its place",
            )
    }

    fn guides(&self) -> Idle {
        let why = "the picture has no lettering or marks";
        Idle::default().when(!self.has_marks(), "label-scale", why)
    }

    fn is_lit(&self) -> bool {
        matches!(self.scene.style, Style::Shaded | Style::Edges)
    }

    fn is_physical(&self) -> bool {
        let scene = self.scene;
        match scene.reflectance {
            Reflectance::Auto => {
                scene.materials
                    && scene.shading == Shading::Phong
                    && self.materials().any(|it| it.physical)
            }
            chosen => chosen == Reflectance::Pbr,
        }
    }

    fn has_panorama(&self) -> bool {
        match self.scene.environment.source {
            EnvironmentSource::Auto => self.scene.environment.visible || self.is_physical(),
            EnvironmentSource::None | EnvironmentSource::Color(_) => false,
            EnvironmentSource::Studio | EnvironmentSource::File(_) => true,
        }
    }

    fn has_marks(&self) -> bool {
        let scene = self.scene;
        scene.axes
            || scene.dimensions
            || scene.vanishing_points
            || scene.ruler.is_some()
            || scene.protractor.is_some()
            || matches!(scene.layout, Layout::FourView | Layout::ViewVolume)
    }

    fn materials(&self) -> impl Iterator<Item = &Material> {
        self.model.materials.iter().flat_map(Material::with_variants)
    }

    fn has_single_sided(&self) -> bool {
        self.materials().any(|it| it.single_sided)
    }

    fn has_see_through(&self) -> bool {
        let mut runs = self.model.instances.iter().flat_map(|it| &it.prototype.triangle_runs);
        runs.any(|run| run.vertex_alpha)
            || self.materials().any(|it| {
                it.opacity < 1.0 || it.pbr.transmission > 0.0 || it.maps[OPACITY_MAP].is_some()
            })
    }
}
