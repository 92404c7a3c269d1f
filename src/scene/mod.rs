//! Every option of a picture: camera, lights, transforms and display methods.
//!
//! Positions are in *world* coordinates: the file's own, after [`Scene::explode`] and
//! [`Scene::transforms`]. Angles are in degrees.
//!
//! ```
//! use rasterscope::scene::{Axis, Scene, Style, Transform, View};
//!
//! let mut scene = Scene::new(800, 600);
//! scene.camera.set_view(View::Isometric);
//! scene.style = Style::Dashed;
//! scene.transforms.push(Transform::rotate(Axis::Y.unit(), 90.0));
//! scene.validate()?;
//! # Ok::<(), rasterscope::Error>(())
//! ```

mod animation;
mod arrangement;
mod camera;
#[cfg(feature = "viewer")]
mod command;
mod environment;
mod file;
mod file_camera;
mod fit;
mod layout;
mod lenient;
mod light;
mod look;
mod navigate;
mod options;
mod pick;
mod projection;
#[cfg(feature = "cli")]
pub(crate) mod text;
mod transform;
mod upright;
mod validate;
mod viewport;
mod visibility;

use glam::DVec3;
use serde::{Deserialize, Serialize};

pub use animation::{Animation, Key};
pub(crate) use arrangement::{Arrangement, box_corners};
pub use camera::{Camera, Observer, Projection, View};
pub use environment::{Environment, EnvironmentSource, Reflectance, ToneMap};
pub(crate) use fit::GRID_REACH;
pub use light::{Casters, Light, LightKind, Lighting};
pub use look::Look;
pub use options::{Axis, Contours, Edges, Layout, Lines, MaterialEdit, Shading, Style};
pub use pick::Hit;
pub use transform::Transform;
pub use viewport::{Role, Viewport};
pub use visibility::Visibility;

use crate::angle::sin_cos;
use crate::color::Color;

/// How to draw a model. The default is a shaded perspective view, fitted to the model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scene {
    /// Width and height in pixels, each from 1 to 16,384.
    pub size: [u32; 2],
    /// Samples in each pixel: 1, or 4 for antialiasing.
    pub samples: u32,
    /// May be see-through.
    pub background: Color,
    /// Where the model is seen from, and how it is projected.
    pub camera: Camera,
    /// The name of one of the file's cameras, or its number from 0. It takes the place of `camera`,
    /// but for `zoom`, `near` and `far`.
    pub file_camera: Option<String>,
    /// Poses the file's own animation at this time in seconds. With no `clip` either, the model is
    /// at rest. Past a clip's end, its last pose holds.
    pub time: Option<f64>,
    /// The name of that animation, or its number from 0. By default it is the first.
    pub clip: Option<String>,
    /// One view, a stereo pair, or several views side by side.
    pub layout: Layout,
    /// In stereo, the distance between the eyes as a share of their distance to the target.
    pub eye_separation: f64,
    /// The second camera of [`Layout::ViewVolume`].
    pub observer: Observer,
    /// Surfaces, lines or a diagnostic view.
    pub style: Style,
    /// Where light is worked out.
    pub shading: Shading,
    /// How the nearest surface is found.
    pub visibility: Visibility,
    /// Draws the frame as it stands when the visibility method has finished so many of the model's
    /// triangles. Caps, lines, points and guides come with the last one.
    pub stop_after: Option<u32>,
    /// Drops faces that point away.
    pub cull: bool,
    /// Gives faces that point away a warning colour.
    pub tint_back_faces: bool,
    /// Fades lines and surfaces toward the background with distance.
    pub depth_cue: bool,
    /// Uses the file's materials. Without them, all is one opaque, untextured, glossy material.
    pub materials: bool,
    /// Changes to every material.
    pub material: MaterialEdit,
    /// The name of one of the model's material variants. By default, its usual materials.
    pub variant: Option<String>,
    /// The model by which surfaces reflect light.
    pub reflectance: Reflectance,
    /// Light from all around.
    pub environment: Environment,
    /// In stops, from -20 to 20: each doubles the light before the tone map.
    pub exposure: f64,
    /// The curve that brings light into the range of a display.
    pub tone_map: ToneMap,
    /// The lights, and which terms of the lighting model count.
    pub lighting: Lighting,
    /// Lights cast shadows.
    pub shadows: bool,
    /// Ambient occlusion: creases and corners get less of the light from all around.
    pub occlusion: bool,
    /// An unseen floor under the model, which shows the shadows and the occlusion that are on.
    pub ground: bool,
    /// How edges, lines and points are drawn.
    pub lines: Lines,
    /// `[A, B, C, D]` removes all where `Ax + By + Cz + D > 0`.
    pub section: Option<[f64; 4]>,
    /// Gives the cut a hatched cap wherever it closes.
    pub caps: bool,
    /// Lines of equal height.
    pub contours: Option<Contours>,
    /// Names of parts that are not drawn.
    pub hide: Vec<String>,
    /// If there are any, the names of the only parts that are drawn.
    pub isolate: Vec<String>,
    /// Moves each part away from the model's centre, by this many times its distance from it.
    pub explode: f64,
    /// Applied to the model, first to last.
    pub transforms: Vec<Transform>,
    /// Draws a grid under the model.
    pub grid: bool,
    /// Draws the directions of x, y and z in a corner.
    pub axes: bool,
    /// In perspective, draws where lines along x, y and z meet.
    pub vanishing_points: bool,
    /// Draws the bounding box with the lengths of its sides.
    pub dimensions: bool,
    /// Draws a line between two points with its length.
    pub ruler: Option<[DVec3; 2]>,
    /// Draws the angle at the second of three points.
    pub protractor: Option<[DVec3; 3]>,
    /// Marks open edges in red and non-manifold ones in blue; see [`Model::check`](crate::Model::check).
    pub flawed_edges: bool,
    /// The least magnification of lettering and marks, such as a screen's scale. In a picture of
    /// over 720 pixels each way they grow in any case.
    pub label_scale: f64,
    /// Gives the axes a dark outline, so that they show against any background.
    pub outline_axes: bool,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            size: [1280, 720],
            samples: 4,
            background: Color::rgb(0x3a, 0x42, 0x4f),
            camera: Camera::default(),
            file_camera: None,
            time: None,
            clip: None,
            layout: Layout::Single,
            eye_separation: 0.06,
            observer: Observer::default(),
            style: Style::Shaded,
            shading: Shading::Phong,
            visibility: Visibility::ZBuffer,
            stop_after: None,
            cull: false,
            tint_back_faces: false,
            depth_cue: false,
            materials: true,
            material: MaterialEdit::default(),
            variant: None,
            reflectance: Reflectance::Auto,
            environment: Environment::default(),
            exposure: 0.0,
            tone_map: ToneMap::Auto,
            lighting: Lighting::default(),
            shadows: false,
            occlusion: false,
            ground: false,
            lines: Lines::default(),
            section: None,
            caps: true,
            contours: None,
            hide: Vec::new(),
            isolate: Vec::new(),
            explode: 0.0,
            transforms: Vec::new(),
            grid: false,
            axes: false,
            vanishing_points: false,
            dimensions: false,
            ruler: None,
            protractor: None,
            flawed_edges: false,
            label_scale: 1.0,
            outline_axes: false,
        }
    }
}

impl Scene {
    /// The default scene at the given size in pixels.
    pub fn new(width: u32, height: u32) -> Self {
        Self { size: [width, height], ..Self::default() }
    }

    /// A copy with changes.
    ///
    /// ```
    /// let scene = rasterscope::Scene::new(320, 240).with(|scene| scene.explode = 0.5);
    /// assert_eq!((scene.size, scene.explode), ([320, 240], 0.5));
    /// ```
    #[must_use]
    pub fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }
}

/// A length for people to read: four significant digits, without trailing zeros.
pub(crate) fn short_number(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

fn tan(degrees: f64) -> f64 {
    let (sin, cos) = sin_cos(degrees);
    sin / cos
}
