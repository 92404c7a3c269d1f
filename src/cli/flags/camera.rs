//! Flags for the camera and the layout of views.

use clap::Args;
use glam::{DVec2, DVec3};

use super::{OrAuto, one_of, or_auto, set};
use crate::Scene;
use crate::scene::text::{parse_direction, parse_number, parse_numbers, parse_point};
use crate::scene::{Camera, Layout, Projection, View};

#[derive(Args)]
#[command(next_help_heading = "Camera")]
pub(super) struct CameraFlags {
    /// A named direction, fitted to the model
    #[arg(long, value_parser = one_of(View::ALL), conflicts_with = "eye")]
    view: Option<View>,
    /// The oblique ones look from the front unless told otherwise [default: perspective]
    #[arg(long, value_parser = one_of(Projection::ALL))]
    projection: Option<Projection>,
    /// The turn about the up axis: 0 is the front, 90 the right [default: 30]
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    azimuth: Option<f64>,
    /// The angle above the horizon [default: 20]
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    elevation: Option<f64>,
    /// From the eye to the target [default: fitted]
    #[arg(long, value_name = "D", value_parser = parse_number, allow_hyphen_values = true)]
    distance: Option<f64>,
    /// Where the camera is, in the file's coordinates
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["azimuth", "elevation", "distance"])]
    eye: Option<DVec3>,
    /// What it looks at [default: the model's centre]
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    target: Option<DVec3>,
    /// Which way is up; auto is z for STL and 3MF, else y [default: auto in the window and for 3MF, else y]
    #[arg(long, value_name = "X,Y,Z|AXIS|auto", value_parser = or_auto(parse_direction))]
    #[arg(allow_hyphen_values = true)]
    up: Option<OrAuto<DVec3>>,
    /// The vertical angle of a perspective view [default: 35]
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    fov: Option<f64>,
    /// The visible height of a parallel view, in model units; alone, it implies orthographic
    #[arg(long, value_name = "H", value_parser = parse_number, allow_hyphen_values = true)]
    view_height: Option<f64>,
    /// Magnifies the picture without moving the eye
    #[arg(long, value_name = "F", value_parser = parse_number, allow_hyphen_values = true)]
    zoom: Option<f64>,
    /// Slides the eye, in units of its distance, while the picture plane stays put
    #[arg(long, value_name = "RIGHT,UP", value_parser = parse_numbers::<2>)]
    #[arg(allow_hyphen_values = true)]
    shift: Option<[f64; 2]>,
    /// The width that a pixel shows, divided by its height [default: 1]
    #[arg(long, value_name = "F", value_parser = parse_number, allow_hyphen_values = true)]
    pixel_aspect: Option<f64>,
    /// From the eye to the near plane [default: fitted]
    #[arg(long, value_name = "D", value_parser = parse_number, allow_hyphen_values = true)]
    near: Option<f64>,
    /// From the eye to the far plane [default: fitted]
    #[arg(long, value_name = "D", value_parser = parse_number, allow_hyphen_values = true)]
    far: Option<f64>,
    /// The angle between oblique projectors and the picture; alone, it implies oblique [default: 60]
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// The direction in which depth recedes in an oblique view [default: 45]
    #[arg(long, value_name = "DEG", value_parser = parse_number, allow_hyphen_values = true)]
    phi: Option<f64>,
    /// A picture for each eye
    #[arg(long, value_parser = one_of(&[Layout::Anaglyph, Layout::SideBySide]))]
    stereo: Option<Layout>,
    /// Between the eyes, as a share of their distance to the target [default: 0.06]
    #[arg(long, value_name = "F", value_parser = parse_number, allow_hyphen_values = true)]
    eye_separation: Option<f64>,
    /// Four views at one scale, or the camera's view volume seen from outside
    #[arg(long, value_parser = one_of(&[Layout::Single, Layout::FourView, Layout::ViewVolume]))]
    #[arg(conflicts_with = "stereo")]
    layout: Option<Layout>,
    /// Where the view volume is seen from [default: -35,25]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = parse_numbers::<2>)]
    #[arg(allow_hyphen_values = true)]
    observer: Option<[f64; 2]>,
    /// Magnifies the picture of the view volume
    #[arg(long, value_name = "F", value_parser = parse_number, allow_hyphen_values = true)]
    observer_zoom: Option<f64>,
}

impl CameraFlags {
    /// Whether other flags replace all that `--view` sets in the default camera.
    pub(super) fn overrules_view(&self) -> bool {
        let rest = |view| {
            let mut camera = Camera::default();
            camera.set_view(view);
            (
                self.projection.unwrap_or(camera.projection),
                self.shift.map_or(camera.shift, Into::into),
            )
        };
        self.azimuth.and(self.elevation).is_some()
            && self.view.is_some_and(|view| rest(view) == rest(View::Front))
    }

    /// A `saved` camera keeps its direction, and its projection unless a flag needs another.
    pub(super) fn apply(&self, scene: &mut Scene, saved: bool) -> anyhow::Result<()> {
        let camera = &mut scene.camera;
        let implied = match camera.projection {
            _ if self.alpha.is_some() => Some(Projection::Oblique),
            Projection::Perspective | Projection::Orthographic if self.phi.is_some() => {
                Some(Projection::Oblique)
            }
            Projection::Perspective if self.view_height.is_some() => Some(Projection::Orthographic),
            _ => None,
        };
        set(&mut camera.projection, implied);
        set(&mut camera.projection, self.projection);
        let oblique =
            !matches!(camera.projection, Projection::Perspective | Projection::Orthographic);
        if let Some(view) =
            self.view.or((oblique && !saved && self.eye.is_none()).then_some(View::Front))
        {
            camera.set_view(view);
            set(&mut camera.projection, self.projection);
        }
        if self.azimuth.or(self.elevation).or(self.distance).is_some() {
            let target = self.target.or(camera.target);
            anyhow::ensure!(
                camera.eye.is_none()
                    || target.is_some()
                    || self.azimuth.and(self.elevation).is_some(),
                "the saved view has an eye but no target to turn about; add --target, or give both --azimuth and --elevation"
            );
            match target {
                Some(target) => camera.replace_eye_by_angles(target),
                None => camera.eye = None,
            }
        }
        set(&mut camera.azimuth, self.azimuth);
        set(&mut camera.elevation, self.elevation);
        set(&mut camera.distance, self.distance);
        set(&mut camera.eye, self.eye);
        set(&mut camera.target, self.target);
        match self.up {
            Some(OrAuto::Auto) => camera.auto_up = Some(true),
            // Any other direction than y already overrules a format.
            Some(OrAuto::Given(up)) => {
                (camera.up, camera.auto_up) = (up, (up == DVec3::Y).then_some(false))
            }
            None => {}
        }
        set(&mut camera.fov, self.fov);
        set(&mut camera.view_height, self.view_height);
        set(&mut camera.zoom, self.zoom);
        set(&mut camera.shift, self.shift.map(DVec2::from));
        set(&mut camera.pixel_aspect, self.pixel_aspect);
        set(&mut camera.near, self.near);
        set(&mut camera.far, self.far);
        set(&mut camera.alpha, self.alpha);
        set(&mut camera.phi, self.phi);
        set(&mut scene.layout, self.stereo.or(self.layout));
        set(&mut scene.eye_separation, self.eye_separation);
        if let Some([azimuth, elevation]) = self.observer {
            (scene.observer.azimuth, scene.observer.elevation) = (azimuth, elevation);
        }
        set(&mut scene.observer.zoom, self.observer_zoom);
        Ok(())
    }
}
