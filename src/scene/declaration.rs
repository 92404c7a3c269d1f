//! The scene, with each of its options declared once. `crate::options` explains the form.

use bytemuck::cast_slice;
use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::camera::{Camera, Observer};
use super::display::{Contours, Layout, Lines, MaterialEdit, Shading, Style};
use super::environment::{Environment, Reflectance, ToneMap};
use super::lighting::{Lighting, Look};
use super::transform::Transform;
use super::transform_flags::check_transforms;
use super::visibility::Visibility;
use crate::Result;
use crate::color::Color;
use crate::frame::MAX_PICTURE_SIDE;
use crate::options::checks::{direction, finite, positive, require};
use crate::options::heading::{CAMERA, CLIPS, GUIDES, LIGHTS, LOOK, PARTS, PICTURE, STYLE};
use crate::options::{Effect, Options, Panel, options};

options! {
    /// How to draw a model. The default is a shaded perspective view, fitted to the model.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Scene {
        /// Width and height in pixels, each from 1 to 16,384.
        pub size: [u32; 2] = [1280, 720],
            flag(PICTURE, "--size WxH", "Width and height in pixels; one number gives a square"),
            rule(Scene::check_size);
        /// Samples in each pixel: 1, or 4 for antialiasing.
        pub samples: u32 = 4,
            flag(PICTURE, "--samples N", "Samples in each pixel; 4 smooths edges"),
            choices(&[1, 4]), rule(Scene::check_samples), affects(Effect::Colors);
        /// May be see-through.
        pub background: Color = Color::rgb(0x3a, 0x42, 0x4f),
            flag(PICTURE, "--background COLOR",
                "A name, hex digits, a form such as hsv(210,0.5,0.8), or transparent"),
            affects(Effect::Colors);
        /// Where the model is seen from, and how it is projected.
        pub camera: Camera = Camera::default(), fields();
        /// The name of one of the file's cameras, or its number from 0. It takes the place of
        /// `camera`, but for `zoom`, `near` and `far`.
        pub file_camera: Option<String> = None,
            flag(CLIPS, "--camera NAME",
                "Looks through one of the file's cameras, by name or by number from 0"),
            conflicts("view projection azimuth elevation distance eye target fov view-height \
                       shift pixel-aspect alpha phi"),
            after("clip");
        /// Poses the file's own animation at this time in seconds. With no `clip` either, the model
        /// is at rest. Past a clip's end, its last pose holds.
        pub time: Option<f64> = None,
            flag(CLIPS, "--time SECONDS",
                "Poses the file's own animation at this time [default: at rest]"),
            range(0.0..=1e9);
        /// The name of that animation, or its number from 0. By default it is the first.
        pub clip: Option<String> = None,
            flag(CLIPS, "--clip NAME",
                "Which animation, by name or by number from 0; `info` lists them \
                 [default: the first]");
        /// One view, a stereo pair, or several views side by side.
        pub layout: Layout = Layout::Single,
            flag(CAMERA, "--stereo STEREO", "A picture for each eye"),
            choices(&[Layout::Anaglyph, Layout::SideBySide]),
            flag(CAMERA, "--layout LAYOUT",
                "Four views at one scale, or the camera's view volume seen from outside"),
            choices(&[Layout::Single, Layout::FourView, Layout::ViewVolume]),
            conflicts("stereo"), after("eye-separation");
        /// In stereo, the distance between the eyes as a share of their distance to the target.
        pub eye_separation: f64 = 0.06,
            flag(CAMERA, "--eye-separation F",
                "Between the eyes, as a share of their distance to the target [default: {}]"),
            range(0.0..=1.0), needs(|scene| scene.layout.is_stereo(), "there is no --stereo");
        /// The second camera of [`Layout::ViewVolume`].
        pub observer: Observer = Observer::default(), fields(),
            needs(|scene| scene.layout == Layout::ViewVolume, "there is no --layout view-volume");
        /// Surfaces, lines or a diagnostic view.
        pub style: Style = Style::Shaded,
            flag(STYLE, "--style STYLE", "How the model is drawn [default: {}]"),
            affects(Effect::Drawing);
        /// Where light is worked out.
        pub shading: Shading = Shading::Phong,
            flag(STYLE, "--shading SHADING", "Where light is worked out [default: {}]"),
            affects(Effect::Lighting);
        /// How the nearest surface is found.
        pub visibility: Visibility = Visibility::ZBuffer,
            flag(STYLE, "--visibility METHOD",
                "How the nearest surface is found; all but z-buffer need the cpu or reference \
                 back end [default: {}]"),
            affects(Effect::Drawing);
        /// Draws the frame as it stands when the visibility method has finished so many of the
        /// model's triangles. Caps, lines, points and guides come with the last one.
        pub stop_after: Option<u32> = None,
            flag(STYLE, "--stop-after N",
                "The frame as it stands after N of the model's triangles"),
            affects(Effect::Drawing);
        /// Drops faces that point away.
        pub cull: bool = false, flag(STYLE, "--cull", "Drops faces that point away");
        /// Gives faces that point away a warning colour.
        pub tint_back_faces: bool = false,
            flag(STYLE, "--tint-back-faces", "Gives faces that point away a warning colour");
        /// Fades lines and surfaces toward the background with distance.
        pub depth_cue: bool = false,
            flag(STYLE, "--depth-cue", "Fades lines and surfaces with distance"),
            affects(Effect::Colors);
        /// Uses the file's materials. Without them, all is one opaque, untextured, glossy material.
        pub materials: bool = true,
            flag(LIGHTS, "--no-materials", "Draws all in one opaque, untextured, glossy material"),
            control(Panel::Material, "Use the file's materials and textures"), after("no-specular");
        /// Changes to every material.
        pub material: MaterialEdit = MaterialEdit::default(), fields(), after("no-materials");
        /// The name of one of the model's material variants. By default, its usual materials.
        pub variant: Option<String> = None,
            flag(LIGHTS, "--variant NAME",
                "One of the file's material variants; `info` lists them"),
            after("reflectance");
        /// The model by which surfaces reflect light.
        pub reflectance: Reflectance = Reflectance::Auto,
            flag(LIGHTS, "--reflectance REFLECTANCE",
                "How surfaces reflect. With auto, glTF's materials are pbr and all others phong \
                 [default: {}]"),
            affects(Effect::Drawing);
        /// Light from all around.
        pub environment: Environment = Environment::default(), fields(), affects(Effect::Lighting);
        /// In stops, from -20 to 20: each doubles the light before the tone map.
        pub exposure: f64 = 0.0,
            flag(LIGHTS, "--exposure STOPS", "Doubles the light for each stop [default: {}]"),
            range(-20.0..=20.0), affects(Effect::Lighting),
            slider(Panel::Environment, "Exposure", -4.0..=4.0);
        /// The curve that brings light into the range of a display.
        pub tone_map: ToneMap = ToneMap::Auto,
            flag(LIGHTS, "--tone-map TONE_MAP",
                "The curve for bright light; neutral is Khronos PBR Neutral \
                 [default: neutral if any material is pbr]"),
            affects(Effect::Lighting), control(Panel::Environment, "Tone map");
        /// The lights, and which terms of the lighting model count.
        pub lighting: Lighting = Lighting::default(), fields(), affects(Effect::Lighting);
        /// Lights cast shadows.
        pub shadows: bool = false,
            preset(Look::ALL, LOOK, "--look LOOK",
                "A preset, which other flags then change \
                 [default: classic; studio in the window for a named model]"),
            affects(Effect::Drawing),
            flag(LOOK, "--shadows", "Lights cast shadows"), affects(Effect::Lighting),
            needs(|scene| !scene.lighting.lights.is_empty(), "there is no light to cast them"),
            off("--no-shadows", "No shadows");
        /// Ambient occlusion: creases and corners get less of the light from all around.
        pub occlusion: bool = false,
            flag(LOOK, "--occlusion",
                "Ambient occlusion: creases and corners get less of the light from all around"),
            affects(Effect::Lighting), off("--no-occlusion", "No ambient occlusion");
        /// An unseen floor under the model, which shows the shadows and the occlusion that are on.
        pub ground: bool = false,
            flag(LOOK, "--ground",
                "An unseen floor, which shows the shadows and the occlusion that are turned on"),
            needs(|scene| scene.occlusion || (scene.shadows && !scene.lighting.lights.is_empty()),
                "the floor shows only the shadows of a light, and --occlusion"),
            affects(Effect::Lighting), off("--no-ground", "No floor");
        /// How edges, lines and points are drawn.
        pub lines: Lines = Lines::default(), fields();
        /// `[A, B, C, D]` removes all where `Ax + By + Cz + D > 0`.
        pub section: Option<[f64; 4]> = None,
            flag(PARTS, "--section A,B,C,D",
                "Removes all where Ax + By + Cz + D > 0, and caps the cut where it closes"),
            check(finite), called("the section's normal (A,B,C)"), check(direction);
        /// Gives the cut a hatched cap wherever it closes.
        pub caps: bool = true, flag(PARTS, "--no-caps", "Leaves a section open");
        /// Lines of equal height.
        pub contours: Option<Contours> = None,
            flag(PARTS, "--contours AXIS[:STEP]", "Lines of equal height along x, y or z"),
            rule(|it| positive("the contour step", it.contours.and_then(|it| it.step).as_slice())),
            affects(Effect::Drawing);
        /// Names of parts that are not drawn.
        pub hide: Vec<String> = Vec::new(),
            flag(PARTS, "--hide PART", "Leaves out a part; `info` lists them. May be repeated");
        /// If there are any, the names of the only parts that are drawn.
        pub isolate: Vec<String> = Vec::new(),
            flag(PARTS, "--isolate PART", "Shows only this part. May be repeated");
        /// Moves each part away from the model's centre, by this many times its distance from it.
        pub explode: f64 = 0.0,
            flag(PARTS, "--explode F",
                "Moves each part outward by F times its distance from the centre"),
            range(0.0..=1000.0);
        /// Applied to the model, first to last.
        pub transforms: Vec<Transform> = Vec::new(),
            step("--translate X,Y,Z", "Moves the model"),
            step("--rotate AXIS:DEG[@X,Y,Z]",
                "Turns it about x, y, z or a vector, through a point"),
            step("--scale F|X,Y,Z[@X,Y,Z]", "Stretches it about a fixed point"),
            step("--reflect AXIS[@X,Y,Z]",
                "Mirrors it in the plane with this normal, through a point"),
            step("--shear AXIS:A,B", "Adds A and B times this coordinate to the other two"),
            step("--matrix A,B,...,L",
                "Applies an affine matrix: its first three rows, of four numbers each"),
            rule(|scene| check_transforms(&scene.transforms));
        /// Draws a grid under the model.
        pub grid: bool = false,
            flag(GUIDES, "--grid", "A grid under the model; on by default in the window"),
            affects(Effect::Drawing), off("--no-grid", "No grid");
        /// Draws the directions of x, y and z in a corner.
        pub axes: bool = false,
            flag(GUIDES, "--axes", "The directions of x, y and z; on by default in the window"),
            affects(Effect::Drawing), off("--no-axes", "No axes");
        /// In perspective, draws where lines along x, y and z meet.
        pub vanishing_points: bool = false,
            flag(GUIDES, "--vanishing-points", "Where lines along x, y and z meet in perspective");
        /// Draws the bounding box with the lengths of its sides.
        pub dimensions: bool = false,
            flag(GUIDES, "--dimensions", "The bounding box, with the lengths of its sides");
        /// Draws a line between two points with its length.
        pub ruler: Option<[DVec3; 2]> = None,
            flag(GUIDES, "--ruler X,Y,Z:X,Y,Z", "A line between two points, with its length"),
            rule(|it| finite("an end of the ruler", cast_slice(it.ruler.as_slice()))),
            affects(Effect::Drawing);
        /// Draws the angle at the second of three points.
        pub protractor: Option<[DVec3; 3]> = None,
            flag(GUIDES, "--protractor X,Y,Z:X,Y,Z:X,Y,Z",
                "The angle at the second of three points"),
            rule(|it| finite("a point of the protractor", cast_slice(it.protractor.as_slice()))),
            affects(Effect::Drawing);
        /// Marks open edges in red and non-manifold ones in blue; see
        /// [`Model::check`](crate::Model::check).
        pub flawed_edges: bool = false,
            flag(GUIDES, "--flawed-edges",
                "Marks open edges in red, and edges of more than two faces in blue"),
            affects(Effect::Drawing);
        /// The least magnification of lettering and marks, such as a screen's scale. In a picture
        /// of over 720 pixels each way they grow in any case.
        pub label_scale: f64 = 1.0,
            flag(GUIDES, "--label-scale F",
                "Magnifies lettering and marks, from 1 to 8; the window follows the screen's \
                 scale"),
            range(1.0..=8.0), affects(Effect::Drawing), after("outline-axes");
        /// Gives the axes a dark outline, so that they show against any background.
        pub outline_axes: bool = false,
            flag(GUIDES, "--outline-axes", "A dark outline around the axes; on in the window"),
            needs(|scene| scene.axes, "there are no --axes"), affects(Effect::Drawing),
            after("no-axes");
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

    /// Checks all that can be checked without a model. Drawing does this too.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) names the first option that is out of range.
    pub fn validate(&self) -> Result<()> {
        self.check_ranges()
    }

    fn check_size(&self) -> Result<()> {
        let ([width, height], [columns, rows]) = (self.size, self.layout.grid());
        require(self.size.iter().all(|side| (1..=MAX_PICTURE_SIDE).contains(side)), || {
            format!("size is {width}x{height}, but each side must be from 1 to {MAX_PICTURE_SIDE}")
        })?;
        require(width >= columns && height >= rows, || {
            format!("size is {width}x{height}, but {} needs {columns}x{rows} or more", self.layout)
        })
    }

    fn check_samples(&self) -> Result<()> {
        let samples = self.samples;
        require(matches!(samples, 1 | 4), || format!("samples is {samples}, but must be 1 or 4"))
    }
}
