//! The surroundings of a pixel, enlarged.

use egui::{Color32, ColorImage, Rect, Sense, StrokeKind, Ui, Vec2, vec2};
use glam::DVec2;

use crate::planar::polygon::edges;
use crate::viewer::theme;
use crate::viewer::widgets::to_egui;

/// So many pixels show on each side of the one in the middle.
const REACH: i32 = 4;
const MAGNIFIED: f32 = 12.0;

/// Gives the pixel that is clicked. `polygon` is drawn over the pixels.
pub(super) fn magnifier(
    ui: &mut Ui,
    image: &ColorImage,
    middle: [u32; 2],
    polygon: &[DVec2],
) -> Option<[u32; 2]> {
    let side = Vec2::splat((2 * REACH + 1) as f32 * MAGNIFIED);
    let (rect, response) = ui.allocate_exact_size(side, Sense::click());
    let cell = |x: i32, y: i32| {
        let center = rect.center() + vec2(x as f32, y as f32) * MAGNIFIED;
        Rect::from_center_size(center, Vec2::splat(MAGNIFIED))
    };
    let click = response.interact_pointer_pos().filter(|_| response.clicked());
    let (mut mesh, mut clicked) = (egui::Mesh::default(), None);
    mesh.add_colored_rect(rect, theme::BAR);
    let offsets =
        (-REACH..=REACH).flat_map(|down| (-REACH..=REACH).map(move |right| (right, down)));
    for (right, down) in offsets {
        let (x, y) = (middle[0].wrapping_add_signed(right), middle[1].wrapping_add_signed(down));
        if (x as usize) < image.width() && (y as usize) < image.height() {
            mesh.add_colored_rect(cell(right, down), image[(x as usize, y as usize)]);
            if click.is_some_and(|click| cell(right, down).contains(click)) {
                clicked = Some([x, y]);
            }
        }
    }
    ui.painter().add(mesh);
    let centre = DVec2::from(middle.map(f64::from)) + 0.5;
    let place = |corner: DVec2| rect.center() + to_egui(corner - centre) * MAGNIFIED;
    for ends in edges(polygon) {
        ui.painter_at(rect).line_segment(ends.map(place), (1.25, theme::TRIANGLE));
    }
    ui.painter().rect_stroke(cell(0, 0), 0.0, (2.0, Color32::BLACK), StrokeKind::Outside);
    ui.painter().rect_stroke(cell(0, 0), 0.0, (1.0, Color32::WHITE), StrokeKind::Outside);
    clicked
}
