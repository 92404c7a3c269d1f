//! Two panes with settings of their own, under one camera.

use serde_json::Value;

use super::{Comparison, State};
use crate::scene::{Projection, Reflectance, Shading, Style, Viewport, Visibility};
use crate::{Model, Result, Scene};

/// Which pane the controls and the keys change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::viewer) enum Editing {
    Left,
    Both,
    Right,
}

/// The pane that the controls do not show. They show the right one, unless they change the left.
#[derive(Clone, PartialEq)]
pub(super) struct OtherPane {
    pub other: Scene,
    viewports: Vec<Viewport>,
    pub editing: Editing,
}

/// A name, and what it sets in the left (0) or the right (1) pane.
pub(in crate::viewer) type Pair = (&'static str, fn(&mut Scene, usize));

pub(in crate::viewer) const PAIRS: &[Pair] = &[
    ("Gouraud and Phong shading", |scene, pane| {
        scene.shading = [Shading::Gouraud, Shading::Phong][pane]
    }),
    ("Flat and Gouraud shading", |scene, pane| {
        scene.shading = [Shading::Flat, Shading::Gouraud][pane]
    }),
    ("Phong's and physical materials", |scene, pane| {
        scene.reflectance = [Reflectance::Phong, Reflectance::Pbr][pane];
    }),
    ("Without shadows and with", |scene, pane| scene.shadows = pane == 1),
    ("Z-buffer and the painter", |scene, pane| {
        scene.visibility = [Visibility::ZBuffer, Visibility::Painter][pane]
    }),
    ("Z-buffer and BSP tree", |scene, pane| {
        scene.visibility = [Visibility::ZBuffer, Visibility::Bsp][pane]
    }),
    ("Z-buffer and scan line", |scene, pane| {
        scene.visibility = [Visibility::ZBuffer, Visibility::ScanLine][pane]
    }),
    ("Z-buffer and ray casting", |scene, pane| {
        scene.visibility = [Visibility::ZBuffer, Visibility::RayCast][pane]
    }),
    ("Without occlusion and with", |scene, pane| scene.occlusion = pane == 1),
    ("Perspective and orthographic", |scene, pane| {
        scene.camera.projection = [Projection::Perspective, Projection::Orthographic][pane];
    }),
    ("Perspective and cabinet", |scene, pane| {
        scene.camera.projection = [Projection::Perspective, Projection::Cabinet][pane];
    }),
    ("Cavalier and cabinet", |scene, pane| {
        scene.camera.projection = [Projection::Cavalier, Projection::Cabinet][pane];
    }),
    ("Wireframe and hidden lines", |scene, pane| {
        scene.style = [Style::Wireframe, Style::HiddenLine][pane]
    }),
    ("Colour and depth", |scene, pane| scene.style = [Style::Shaded, Style::Depth][pane]),
    ("One sample and four", |scene, pane| scene.samples = [1, 4][pane]),
    ("All faces and front faces", |scene, pane| scene.cull = pane == 1),
];

impl OtherPane {
    /// The other pane, once the controls' scene has gone from `before` to `after`.
    pub(super) fn follow(
        &self,
        model: &Model,
        before: &Scene,
        after: &Scene,
        editing: Editing,
    ) -> Result<Self> {
        let mut other = match editing {
            Editing::Both => self.other.changed_like(before, after)?,
            _ => self.other.clone(),
        };
        (other.size, other.label_scale) = (after.size, after.label_scale);
        (other.layout, other.observer) = (after.layout, after.observer);
        let own = other.camera;
        other.camera = after.camera;
        // A camera that is left to be fitted would come out differently for each.
        if own.projection != after.camera.projection
            || other.bounds(model)? != after.bounds(model)?
        {
            let mut lead = after.clone();
            lead.set_projection(model, own.projection)?;
            other.camera = lead.camera;
        }
        (other.camera.alpha, other.camera.phi) = (own.alpha, own.phi);
        Ok(Self { viewports: other.viewports(model)?, other, editing: self.editing })
    }
}

impl State {
    /// `None` while the panes share their settings.
    pub fn editing(&self) -> Option<Editing> {
        self.other_pane.as_ref().map(|other| other.editing)
    }

    /// The other pane's settings, if `pane` (0 for the left) has them.
    fn other_in(&self, pane: usize) -> Option<&OtherPane> {
        self.other_pane.as_ref().filter(|other| (pane == 0) != (other.editing == Editing::Left))
    }

    pub fn scene_in(&self, pane: usize) -> &Scene {
        self.other_in(pane).map_or(&self.scene, |other| &other.other)
    }

    pub fn viewports_in(&self, pane: usize) -> &[Viewport] {
        self.other_in(pane).map_or(&self.viewports, |other| &other.viewports)
    }

    /// Those of the pictures, from left to right.
    pub fn scenes(&self) -> Vec<&Scene> {
        (2 - self.lineup.drawing().len()..2).map(|pane| self.scene_in(pane)).collect()
    }

    /// Gives each pane settings of its own, which start as the right one's.
    pub fn split_settings(&mut self) {
        self.join_settings();
        let (other, viewports) = (self.scene.clone(), self.viewports.clone());
        self.other_pane = Some(OtherPane { other, viewports, editing: Editing::Right });
        self.lineup.set_two_scenes(true);
        if self.lineup.comparison == Comparison::Single {
            self.lineup.comparison = Comparison::SideBySide;
        }
    }

    /// Gives both panes the right one's settings.
    pub fn join_settings(&mut self) {
        self.set_editing(Editing::Both);
        (self.other_pane, self.pair) = (None, None);
        self.lineup.set_two_scenes(false);
    }

    pub fn set_editing(&mut self, editing: Editing) {
        let Some(other) = &mut self.other_pane else { return };
        if (other.editing == Editing::Left) != (editing == Editing::Left) {
            std::mem::swap(&mut self.scene, &mut other.other);
            std::mem::swap(&mut self.viewports, &mut other.viewports);
            self.bounds = self.scene.bounds(&self.model).unwrap_or(self.bounds);
            self.light = 0;
        }
        other.editing = editing;
    }

    /// Sets up a ready-made pair, in place of the last one.
    pub fn show_pair(&mut self, pair: &'static Pair) {
        self.join_settings();
        // What the last pair set is taken back, so that a wireframe does not hide the shading.
        if let Some((plain, paired)) = self.before_pair.take()
            && let Ok(restored) = self.scene.changed_like(&paired, &plain)
        {
            self.edit(|scene, model| {
                scene.set_projection(model, restored.camera.projection)?;
                *scene = Scene { camera: scene.camera, ..restored };
                Ok(())
            });
        }
        let plain = self.scene.clone();
        self.split_settings();
        for (pane, editing) in [Editing::Left, Editing::Right].into_iter().enumerate() {
            self.set_editing(editing);
            self.edit(|scene, model| {
                let wanted = scene.with(|scene| pair.1(scene, pane));
                if wanted.camera.projection != scene.camera.projection {
                    scene.set_projection(model, wanted.camera.projection)?;
                }
                *scene = Scene { camera: scene.camera, ..wanted };
                Ok(())
            });
        }
        self.set_editing(Editing::Both);
        self.before_pair = Some((plain.clone(), plain.with(|scene| pair.1(scene, 1))));
        self.pair = Some(pair.0);
    }

    /// In a few words, the settings that a pane has and the other has not.
    pub fn particulars(&self, pane: usize) -> String {
        const MOST: usize = 3;
        let [own, other] = [pane, 1 - pane].map(|pane| self.scene_in(pane));
        let mut alike = own.with(|own| own.camera = other.camera);
        let lens = &mut alike.camera;
        (lens.projection, lens.alpha, lens.phi) =
            (own.camera.projection, own.camera.alpha, own.camera.phi);
        let mut words = Vec::new();
        put_in_words("", &alike.settings_unlike(other), &mut words);
        if words.len() > MOST {
            words.splice(MOST.., ["…".to_owned()]);
        }
        words.join(", ")
    }
}

fn put_in_words(name: &str, value: &Value, words: &mut Vec<String>) {
    let name = name.replace('_', " ");
    words.push(match value {
        Value::Object(fields) => {
            return fields.iter().for_each(|(name, value)| put_in_words(name, value, words));
        }
        Value::Bool(true) => name,
        Value::Bool(false) => format!("no {name}"),
        Value::Null => format!("usual {name}"),
        Value::String(text) => format!("{name} {text}"),
        Value::Number(number) => {
            format!("{name} {}", crate::scene::short_number(number.as_f64().unwrap_or_default()))
        }
        Value::Array(_) => format!("own {name}"),
    });
}
