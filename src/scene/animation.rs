//! Key frames, and the scenes between them.

use glam::{DVec3, DVec4};
use serde::Deserialize;
use serde_json::Value;

use super::{Projection, Scene, Transform};
use crate::color::Color;
use crate::options::checks::require;
use crate::{Error, Model, Result};

/// A scene at a moment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Key {
    /// In seconds.
    pub time: f64,
    /// Starts and stops gently on the way to this key, instead of at an even pace.
    pub ease: bool,
    /// What shows at that moment.
    pub scene: Scene,
}

impl Key {
    /// A key that is reached at an even pace.
    pub fn new(time: f64, scene: Scene) -> Self {
        Self { time, ease: false, scene }
    }
}

/// Key frames in order of time.
///
/// Between two keys, every number and colour that both have is interpolated. All else, such as
/// the style or the size, changes when the later key is reached.
#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    keys: Vec<Key>,
}

impl Animation {
    /// An animation of these keys.
    ///
    /// # Errors
    /// If there are no keys, their times are negative or do not rise, or a scene is not valid.
    pub fn new(keys: Vec<Key>) -> Result<Self> {
        require(!keys.is_empty(), || "there are no keys, but one or more are needed".to_owned())?;
        for (index, key) in keys.iter().enumerate() {
            let in_order = index == 0 || key.time > keys[index - 1].time;
            require(in_order && (0.0..=1e6).contains(&key.time), || {
                format!(
                    "key {} is at {} s, but times must rise, from 0 to 1e6",
                    index + 1,
                    key.time
                )
            })?;
            key.scene.validate().map_err(|cause| match keys.len() {
                1 => cause,
                _ => Error::Invalid(format!("key {}: {cause}", index + 1)),
            })?;
        }
        Ok(Self { keys })
    }

    /// One turn of the camera about its target. A camera that is left to be fitted stands where
    /// the model fits from every side.
    ///
    /// # Errors
    /// If the scene is not valid for this model, or `seconds` is not above zero.
    pub fn turntable(model: &Model, scene: &Scene, seconds: f64) -> Result<Self> {
        let start = fitted_to_all(
            model,
            scene,
            (1..36)
                .map(|step| scene.with(|turned| turned.camera.azimuth += f64::from(step) * 10.0)),
        )?;
        let mut end = start.clone();
        end.camera.azimuth += 360.0;
        Self::new(vec![Key::new(0.0, start), Key::new(seconds, end)])
    }

    /// The whole of the clip that the scene names, or else of the model's first. A camera that is
    /// left to be fitted holds still, where the model fits from the clip's start to its end.
    ///
    /// # Errors
    /// If the scene is not valid for this model, or the model has no clip.
    pub fn of_clip(model: &Model, scene: &Scene) -> Result<Self> {
        const STEPS: u32 = 24;
        let clip = model.find_clip(scene.clip.as_deref())?;
        let clip =
            clip.ok_or_else(|| Error::Invalid("the model has no clip to play".to_owned()))?;
        let duration = model.clips()[clip].duration();
        let at = |scene: &Scene, step: u32| {
            scene.with(|scene| scene.time = Some(duration * f64::from(step) / f64::from(STEPS)))
        };
        let mut start = at(scene, 0);
        if start.file_camera.is_none() {
            let mut swept = start.bounds(model)?;
            for step in 1..=STEPS {
                let [low, high] = at(scene, step).bounds(model)?;
                swept = [swept[0].min(low), swept[1].max(high)];
            }
            start.camera.target.get_or_insert(swept[0].midpoint(swept[1]));
            start = fitted_to_all(model, &start, (1..=STEPS).map(|step| at(&start, step)))?;
        }
        let end = Key::new(duration, start.with(|end| end.time = Some(duration)));
        Self::new(
            [Key::new(0.0, start)].into_iter().chain((duration > 0.0).then_some(end)).collect(),
        )
    }

    /// The key frames: at least one.
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// The time of the last key, in seconds.
    pub fn duration(&self) -> f64 {
        self.keys[self.keys.len() - 1].time
    }

    /// The scene at a time in seconds. The first and last keys hold before and after.
    ///
    /// # Errors
    /// If a key's scene is not valid for this model.
    pub fn scene_at(&self, model: &Model, time: f64) -> Result<Scene> {
        let next = self.keys.partition_point(|key| key.time <= time);
        let from = &self.keys[next.saturating_sub(1)];
        let Some(to) = self.keys.get(next).filter(|_| time > from.time) else {
            return Ok(from.scene.clone());
        };
        let t = (time - from.time) / (to.time - from.time);
        let t = if to.ease { t * t * (3.0 - 2.0 * t) } else { t };

        let mut ends = [from.scene.clone(), to.scene.clone()];
        make_alike(&mut ends, model)?;
        let mut value = ends[0].to_value();
        blend(&mut value, &ends[1].to_value(), t, "");
        // A direction can pass through zero on its way; the nearer key stands in for that moment.
        let between = Scene::deserialize(value).ok().filter(|scene| scene.viewports(model).is_ok());
        Ok(between.unwrap_or_else(|| ends[usize::from(t > 0.5)].clone()))
    }
}

/// `first` with its camera pinned, and moved back as far as any of the others needs.
fn fitted_to_all(
    model: &Model,
    first: &Scene,
    others: impl Iterator<Item = Scene>,
) -> Result<Scene> {
    let mut fitted = first.clone();
    fitted.pin_camera(model)?;
    for mut other in others {
        other.pin_camera(model)?;
        let larger = |a: Option<f64>, b| if a < b { b } else { a };
        fitted.camera.distance = larger(fitted.camera.distance, other.camera.distance);
        fitted.camera.view_height = larger(fitted.camera.view_height, other.camera.view_height);
    }
    Ok(fitted)
}

/// States two scenes in the same terms, so that their numbers can be paired.
fn make_alike(ends: &mut [Scene; 2], model: &Model) -> Result<()> {
    let both_have_eyes = ends.iter().all(|scene| scene.camera.eye.is_some());
    let longest = ends.iter().map(|scene| &scene.transforms).max_by_key(|steps| steps.len());
    let idle: Vec<_> = longest.into_iter().flatten().map(idle_like).collect();
    let share_camera = ends[0].file_camera.is_some() && ends[0].file_camera == ends[1].file_camera;
    for scene in ends {
        let eye = scene.camera.eye;
        if !share_camera {
            scene.pin_camera(model)?;
        }
        let camera = &mut scene.camera;
        // Between two given eyes the camera flies straight; otherwise it swings about the target.
        camera.eye = eye.filter(|_| both_have_eyes);
        if camera.projection != Projection::Perspective {
            let shown = camera.distance.map(|distance| 2.0 * distance * camera.slope());
            camera.view_height = camera.view_height.or(shown);
        }
        scene.transforms.extend_from_slice(&idle[scene.transforms.len()..]);
        let unit_normal = |plane: DVec4| (plane / plane.truncate().length()).to_array();
        scene.section = scene.section.map(DVec4::from).map(unit_normal);
    }
    Ok(())
}

/// A step of the same kind that does nothing.
fn idle_like(step: &Transform) -> Transform {
    match *step {
        Transform::Rotate { axis, through, .. } => {
            Transform::Rotate { axis, degrees: 0.0, through }
        }
        Transform::Scale { about, .. } => Transform::Scale { by: DVec3::ONE, about },
        Transform::Shear { driver, .. } => Transform::Shear { driver, factors: [0.0; 2] },
        Transform::Matrix(_) => Transform::Matrix(glam::DMat4::IDENTITY),
        Transform::Translate(_) | Transform::Reflect { .. } => Transform::Translate(DVec3::ZERO),
    }
}

/// Moves each real number and colour of `from`, the value of the field `name`, toward `to`.
fn blend(from: &mut Value, to: &Value, t: f64, name: &str) {
    let mix = |a: f64, b: f64| a + (b - a) * t;
    match (&mut *from, to) {
        (Value::Object(fields), _) => {
            fields.iter_mut().for_each(|(name, value)| blend(value, &to[name], t, name));
        }
        (Value::Array(items), Value::Array(others)) => {
            items.iter_mut().zip(others).for_each(|(item, other)| blend(item, other, t, name));
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() => {
            *from = a.as_f64().zip(b.as_f64()).map(|(a, b)| mix(a, b)).into();
        }
        (Value::Number(a), Value::Number(b)) if name == "stop_after" => {
            *from = a.as_f64().zip(b.as_f64()).map(|(a, b)| mix(a, b).round() as u32).into();
        }
        (Value::String(a), Value::String(b))
            if a != b && matches!(name, "color" | "background") =>
        {
            if let (Ok(start), Ok(end)) = (a.parse::<Color>(), b.parse::<Color>()) {
                let (start, end) = (start.to_linear(), end.to_linear());
                *a = Color::from_linear(std::array::from_fn(|c| mix(start[c], end[c]))).to_string();
            }
        }
        _ => {}
    }
}
