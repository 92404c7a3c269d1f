//! Writes a scene as the command that draws it. The flags are read in `cli::flags`.
//!
//! Every struct is taken apart in full here, so that a new option cannot be left out.

mod values;

use std::path::Path;

use values::{list, triple};

use super::{Camera, Environment, Layout, Lighting, Lines, Look, MaterialEdit, Observer, Scene};
use crate::error::{escaped, steers};

/// A flag without its dashes, and its value if it takes one.
type Flag = (&'static str, Option<String>);

impl Scene {
    /// The `rasterscope render` line that draws this scene, to the byte, quoted for a shell.
    /// `others` are more arguments, such as `--backend` and its value.
    pub(crate) fn render_command(&self, model: Option<&Path>, others: &[String]) -> String {
        let model = model.map(|path| match path.to_string_lossy() {
            name if name.len() > 1 && name.starts_with('-') => {
                Path::new(".").join(path).display().to_string()
            }
            name => name.into_owned(),
        });
        let words = model.into_iter().chain(others.iter().cloned()).chain(self.to_arguments());
        let words: Vec<String> = words.map(|word| quoted(&word)).collect();
        format!("rasterscope render {} -o view.png", words.join(" "))
    }

    /// The arguments that turn the default scene into this one.
    pub(crate) fn to_arguments(&self) -> Vec<String> {
        // Other flags imply these when they are left out, so they are always written.
        const ALWAYS: [&str; 4] = ["size", "projection", "azimuth", "elevation"];
        let studio = self.look().filter(|&look| look == Look::Studio);
        let preset = Self::default().with(|scene| scene.set_look(studio.unwrap_or(Look::Classic)));
        let mut usual = preset.flags();
        usual.retain(|(name, _)| !ALWAYS.contains(name));
        let mut arguments = Vec::new();
        arguments.extend(studio.iter().flat_map(|look| ["--look".to_owned(), look.to_string()]));
        for (name, value) in self.flags().into_iter().filter(|flag| !usual.contains(flag)) {
            match value {
                Some(value) if value.starts_with('-') => {
                    arguments.push(format!("--{name}={value}"))
                }
                value => arguments.extend([format!("--{name}")].into_iter().chain(value)),
            }
        }
        arguments
    }

    fn flags(&self) -> Vec<Flag> {
        let Self {
            size: [width, height],
            samples,
            background,
            camera,
            file_camera,
            time,
            clip,
            layout,
            eye_separation,
            observer: Observer { azimuth, elevation, zoom },
            style,
            shading,
            visibility,
            stop_after,
            cull,
            tint_back_faces,
            depth_cue,
            materials,
            material: MaterialEdit { color, specular, shininess, opacity },
            variant,
            reflectance,
            environment: Environment { source, turn, visible },
            exposure,
            tone_map,
            lighting,
            shadows,
            occlusion,
            ground,
            lines:
                Lines {
                    edges,
                    feature_angle,
                    color: line_color,
                    width: line_width,
                    point_size,
                    auto_point_size,
                },
            section,
            caps,
            contours,
            hide,
            isolate,
            explode,
            transforms,
            grid,
            axes,
            vanishing_points,
            dimensions,
            ruler,
            protractor,
            flawed_edges,
            label_scale,
            outline_axes,
        } = self;
        let mut flags = Flags::default();
        flags.text("size", [format!("{width}x{height}")]);
        flags.text("samples", [samples]);
        flags.text("background", [background]);
        flags.camera(camera);
        if file_camera.is_some() {
            const KEPT: [&str; 7] = ["size", "samples", "background", "up", "zoom", "near", "far"];
            flags.0.retain(|(name, _)| KEPT.contains(name));
        }
        flags.text("camera", file_camera);
        flags.number("time", *time);
        flags.text("clip", clip);
        let stereo = matches!(layout, Layout::Anaglyph | Layout::SideBySide);
        flags.text(if stereo { "stereo" } else { "layout" }, [layout]);
        flags.number("eye-separation", *eye_separation);
        flags.text("observer", [list(&[*azimuth, *elevation])]);
        flags.number("observer-zoom", *zoom);
        flags.text("style", [style]);
        flags.text("shading", [shading]);
        flags.text("visibility", [visibility]);
        flags.text("stop-after", stop_after);
        flags.switch("cull", *cull);
        flags.switch("tint-back-faces", *tint_back_faces);
        flags.switch("depth-cue", *depth_cue);
        flags.switch("no-materials", !materials);
        flags.text("color", color);
        flags.number("specular", *specular);
        flags.number("shininess", *shininess);
        flags.number("opacity", *opacity);
        flags.text("variant", variant);
        flags.text("reflectance", [reflectance]);
        flags.text("environment", [source]);
        flags.number("environment-turn", *turn);
        flags.switch("show-environment", *visible);
        flags.number("exposure", *exposure);
        flags.text("tone-map", [tone_map]);
        flags.lighting(lighting);
        flags.switch("shadows", *shadows);
        flags.switch("occlusion", *occlusion);
        flags.switch("ground", *ground);
        flags.text("edges", [edges]);
        flags.number("feature-angle", *feature_angle);
        flags.text("line-color", line_color);
        flags.number("line-width", *line_width);
        flags.text(
            "point-size",
            [if *auto_point_size { "auto".to_owned() } else { list(&[*point_size]) }],
        );
        flags.text("section", section.map(|plane| list(&plane)));
        flags.switch("no-caps", !caps);
        flags.text("contours", contours.map(|contours| contours.to_flag()));
        flags.text("hide", hide);
        flags.text("isolate", isolate);
        flags.number("explode", *explode);
        for (name, value) in transforms.iter().map(|step| step.to_flag()) {
            flags.text(name, [value]);
        }
        flags.switch("grid", *grid);
        flags.switch("axes", *axes);
        flags.switch("vanishing-points", *vanishing_points);
        flags.number("label-scale", *label_scale);
        flags.switch("outline-axes", *outline_axes);
        flags.switch("dimensions", *dimensions);
        flags.text("ruler", ruler.map(|ends| ends.map(triple).join(":")));
        flags.text("protractor", protractor.map(|points| points.map(triple).join(":")));
        flags.switch("flawed-edges", *flawed_edges);
        flags.0
    }
}

#[derive(Default)]
struct Flags(Vec<Flag>);

impl Flags {
    fn text(&mut self, name: &'static str, values: impl IntoIterator<Item = impl ToString>) {
        self.0.extend(values.into_iter().map(|value| (name, Some(value.to_string()))));
    }

    fn number(&mut self, name: &'static str, value: impl Into<Option<f64>>) {
        self.text(name, value.into().map(|value| list(&[value])));
    }

    fn switch(&mut self, name: &'static str, on: bool) {
        self.0.extend(on.then_some((name, None)));
    }

    fn camera(&mut self, camera: &Camera) {
        let Camera {
            projection,
            azimuth,
            elevation,
            distance,
            eye,
            target,
            up,
            auto_up,
            fov,
            view_height,
            zoom,
            shift,
            pixel_aspect,
            near,
            far,
            alpha,
            phi,
        } = *camera;
        self.text("projection", [projection]);
        if eye.is_none() {
            self.number("azimuth", azimuth);
            self.number("elevation", elevation);
            self.number("distance", distance);
        }
        self.text("eye", eye.map(triple));
        self.text("target", target.map(triple));
        let up = match auto_up {
            Some(true) => "auto".to_owned(),
            // Spelt unlike the default, so that it is written.
            Some(false) if up == Camera::default().up => "y".to_owned(),
            _ => triple(up),
        };
        self.text("up", [up]);
        self.number("fov", fov);
        self.number("view-height", view_height);
        self.number("zoom", zoom);
        self.text("shift", [list(&shift.to_array())]);
        self.number("pixel-aspect", pixel_aspect);
        self.number("near", near);
        self.number("far", far);
        self.number("alpha", alpha);
        self.number("phi", phi);
    }

    fn lighting(&mut self, lighting: &Lighting) {
        let Lighting { lights, ambient_level, ambient, diffuse, specular } = lighting;
        if lights.is_empty() {
            self.text("light", ["none"]);
        } else if *lights != Lighting::default().lights {
            self.text("light", lights.iter().map(|light| light.to_flag()));
        }
        self.number("ambient", *ambient_level);
        self.switch("no-ambient", !ambient);
        self.switch("no-diffuse", !diffuse);
        self.switch("no-specular", !specular);
    }
}

/// The word as this system's shell takes it.
fn quoted(word: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || "-_=+.,:/@".contains(c);
    if !word.is_empty() && word.chars().all(plain) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{}\"", escaped(word).replace('"', "\"\""))
    } else if word.contains(steers) {
        // The line is printed, and only this kind of quote can spell a control character.
        format!("$'{}'", word.as_bytes().escape_ascii())
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
