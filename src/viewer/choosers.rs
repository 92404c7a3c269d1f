//! The controls for shapes and visibility methods, which the 3D tab and the Steps tab share.

use egui::Ui;

use super::action::Action;
use super::widgets::{choice, grouped, limited_choice, note, row, slider, title};
use crate::scene::Visibility;
use crate::{Shape, ShapeKind};

/// Finer than this, a shape looks no smoother. The field beside the slider takes more.
const MOST_SLID_SEGMENTS: f64 = 128.0;

/// Offers a shape in place of the model.
pub(super) fn shape(ui: &mut Ui, present: Option<Shape>, actions: &mut Vec<Action>) {
    let segments = present.map_or(Shape::DEFAULT_SEGMENTS, |shape| shape.segments);
    let of_kind = |&kind: &ShapeKind| Some(Shape::new(kind, segments));
    let shapes: Vec<_> = ShapeKind::ALL.iter().map(of_kind).collect();
    let name =
        |one: Option<Shape>| one.map_or("In place of the model…".into(), |it| title(it.kind));
    let chosen = row(ui, "Shape", |ui| choice(ui, &shapes, present, name));
    actions.extend(chosen.flatten().map(Action::Shape));
}

/// How finely the model is cut, if it is a shape.
pub(super) fn segments(ui: &mut Ui, present: Option<Shape>, actions: &mut Vec<Action>) {
    let Some(shape) = present else { return };
    let (least, most) = Shape::SEGMENTS.into_inner();
    let mut wanted = f64::from(shape.segments);
    slider(ui, "Segments", &mut wanted, least.into()..=MOST_SLID_SEGMENTS);
    let segments = (wanted.round() as u32).clamp(least, most);
    actions
        .extend((segments != shape.segments).then_some(Action::Shape(Shape { segments, ..shape })));
}

fn method_name(method: Visibility) -> &'static str {
    match method {
        Visibility::ZBuffer => "Z-buffer",
        Visibility::Painter => "Painter's depth sort",
        Visibility::Bsp => "BSP tree",
        Visibility::ScanLine => "Scan line",
        Visibility::RayCast => "Ray casting",
    }
}

/// Offers the methods that take so many triangles, and says how the chosen one works.
pub(super) fn method(ui: &mut Ui, chosen: &mut Visibility, triangles: usize) {
    let name = |method| method_name(method).to_owned();
    let why_not = |method: Visibility| {
        let most = method.most_triangles().unwrap_or(u32::MAX);
        (triangles > most as usize).then(|| format!("Takes up to {} triangles", grouped(most)))
    };
    let list = |ui: &mut Ui| limited_choice(ui, Visibility::ALL, *chosen, name, why_not);
    *chosen = row(ui, "Visibility", list).unwrap_or(*chosen);
    note(ui, how_it_works(*chosen));
}

fn how_it_works(method: Visibility) -> &'static str {
    match method {
        Visibility::ZBuffer => {
            "Takes the triangles in the model's order, and keeps a fragment only if it is nearer \
             than the depth stored at its pixel."
        }
        Visibility::Painter => {
            "Paints whole triangles from back to front. Where two cross, no order is right. Runs \
             on the CPU."
        }
        Visibility::Bsp => {
            "Cuts the triangles by one another's planes, and paints the pieces from back to \
             front. Runs on the CPU."
        }
        Visibility::ScanLine => {
            "Goes down the picture, and compares the triangles that each line meets. Runs on the \
             CPU."
        }
        Visibility::RayCast => {
            "Follows a ray from each pixel through an octree, to the first triangle in its way. \
             Runs on the CPU."
        }
    }
}
