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
mod arguments;
mod arrangement;
mod axis;
mod camera;
#[cfg(feature = "viewer")]
mod command;
mod declaration;
mod display;
mod environment;
mod file;
mod file_camera;
mod fit;
mod layout;
mod lenient;
mod light;
mod lighting;
mod look;
mod materials;
mod navigate;
mod pick;
mod projection;
mod transform;
mod transform_flags;
mod upright;
mod viewport;
mod visibility;

pub use animation::{Animation, Key};
pub(crate) use arrangement::{Arrangement, box_corners};
pub use axis::Axis;
pub use camera::{Camera, Observer, Projection, View};
pub use declaration::Scene;
pub use display::{Contours, Edges, Layout, Lines, MaterialEdit, Shading, Style};
pub use environment::{Environment, EnvironmentSource, Reflectance, ToneMap};
pub(crate) use fit::GRID_REACH;
pub use light::{Casters, Light, LightKind};
pub use lighting::{Lighting, Look};
pub use pick::Hit;
pub use transform::Transform;
pub use viewport::{Role, Viewport};
pub use visibility::Visibility;

/// A length for people to read: four significant digits, without trailing zeros.
pub(crate) fn short_number(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
