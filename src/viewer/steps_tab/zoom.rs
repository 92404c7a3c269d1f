//! A few pixels enlarged, with the present triangle's edge functions at each, and the working at one.

use egui::{Align2, Color32, Rect, ScrollArea, Sense, StrokeKind, Ui, UiBuilder, Vec2, vec2};
use glam::DVec2;

use super::partial_frame::{Fragment, Outcome, PartialFrame, STEPS_PER_PIXEL, edges_of};
use crate::backend::visibility::ScreenTriangle;
use crate::stages::classic::raster::{Edge, edge, sample_offsets, sample_position};
use crate::viewer::theme;
use crate::viewer::widgets::{note, paragraph, short, to_egui};

/// Of the three edges, and of their functions.
pub(super) const EDGE_COLORS: [Color32; 3] = [
    Color32::from_rgb(0xff, 0xd8, 0x4d),
    Color32::from_rgb(0x6f, 0xd3, 0xff),
    Color32::from_rgb(0xff, 0xa8, 0xd8),
];
/// The side of an enlarged pixel, in points.
const CELL: f32 = 54.0;

fn centre_of(pixel: [u32; 2]) -> [i32; 2] {
    sample_position(pixel, sample_offsets(1)[0])
}

/// An edge function at a pixel's centre, with lengths in pixels.
fn value_at(edge: Edge, pixel: [u32; 2]) -> f64 {
    edge.value(centre_of(pixel)) as f64 / (STEPS_PER_PIXEL * STEPS_PER_PIXEL)
}

/// Gives a pixel that is clicked.
pub(super) fn show(ui: &mut Ui, partial: &PartialFrame, focus: [u32; 2]) -> Option<[u32; 2]> {
    // Clipping may have made several triangles of the present one.
    let gap = |part: &&ScreenTriangle| {
        -(0..3).map(|index| edge(&part.set_up, index).margin(centre_of(focus))).min().unwrap_or(0)
    };
    let part = partial.parts.iter().min_by_key(gap)?;
    let whole = ui.available_rect_before_wrap();
    let area = whole.with_max_x(whole.left() + whole.width() * 0.52);
    let mut beside = ui.new_child(UiBuilder::new().max_rect(whole.with_min_x(area.right() + 16.0)));
    let scroll = ScrollArea::vertical().min_scrolled_height(0.0);
    scroll.show(&mut beside, |ui| working(ui, partial, part, focus));
    grid(ui, area, partial, part, focus)
}

fn grid(
    ui: &mut Ui,
    area: Rect,
    partial: &PartialFrame,
    part: &ScreenTriangle,
    focus: [u32; 2],
) -> Option<[u32; 2]> {
    let middle = DVec2::from(focus.map(f64::from)) + 0.5;
    let place = |at: DVec2| area.center() + to_egui(at - middle) * CELL;
    let [columns, rows] = [(0, area.width()), (1, area.height())].map(|(axis, length)| {
        let reach = (length / CELL / 2.0).round() as u32;
        focus[axis].saturating_sub(reach)..(focus[axis] + reach + 1).min(partial.scene.size[axis])
    });
    let cell_of = |pixel: [u32; 2]| {
        Rect::from_center_size(place(DVec2::from(pixel.map(f64::from)) + 0.5), Vec2::splat(CELL))
    };
    let pixels: Vec<_> = rows.flat_map(|y| columns.clone().map(move |x| [x, y])).collect();

    let painter = ui.painter_at(area);
    for &pixel in &pixels {
        let tint = |it: &Fragment| theme::PANEL.lerp_to_gamma(it.outcome.color(), 0.38);
        let fill = partial.fragments.get(&pixel).map_or(theme::PANEL, tint);
        painter.rect_filled(cell_of(pixel).shrink(0.5), 0.0, fill);
    }
    for (ends, color) in edges_of(part).into_iter().zip(EDGE_COLORS) {
        painter.line_segment(ends.map(place), (2.0, color.gamma_multiply(0.6)));
    }
    for &pixel in &pixels {
        for (index, color) in EDGE_COLORS.into_iter().enumerate() {
            let value = value_at(edge(&part.set_up, index), pixel);
            let text = format!("{value:+.*}", usize::from(value.abs() < 1000.0));
            let at = cell_of(pixel).center() + vec2(0.0, 15.0 * (index as f32 - 1.0));
            let ink = if value < 0.0 { color.gamma_multiply(0.55) } else { color };
            painter.text(at, Align2::CENTER_CENTER, text, theme::CODE, ink);
        }
    }
    painter.rect_stroke(cell_of(focus), 0.0, (1.5, Color32::WHITE), StrokeKind::Inside);
    let response = ui.allocate_rect(area, Sense::CLICK);
    let pointer = response.interact_pointer_pos().filter(|_| response.clicked())?;
    pixels.into_iter().find(|&pixel| cell_of(pixel).contains(pointer))
}

fn working(ui: &mut Ui, partial: &PartialFrame, part: &ScreenTriangle, pixel @ [x, y]: [u32; 2]) {
    let say = |ui: &mut Ui, text: String, color| paragraph(ui, text, theme::BODY, color);
    say(ui, format!("Pixel {x},{y} has its centre at x = {x}.5, y = {y}.5"), theme::TEXT);
    let edges = [0, 1, 2].map(|index| edge(&part.set_up, index));
    for (index, (edge, color)) in edges.into_iter().zip(EDGE_COLORS).enumerate() {
        let [a, b, x0, y0] = [edge.a, edge.b, edge.from[0], edge.from[1]]
            .map(|steps| f64::from(steps) / STEPS_PER_PIXEL);
        let (sign, b, value) = (if b < 0.0 { '-' } else { '+' }, b.abs(), value_at(edge, pixel));
        let text =
            format!("E{index} = {a:.2} (x - {x0:.2}) {sign} {b:.2} (y - {y0:.2}) = {value:+.1}");
        paragraph(ui, text, theme::CODE, color);
    }
    say(ui, coverage(edges, centre_of(pixel)), theme::TEXT);
    if let Some(fragment) = partial.fragments.get(&pixel) {
        let color = fragment.outcome.color().lerp_to_gamma(Color32::WHITE, 0.35);
        say(ui, depth_test(partial, fragment), color);
    }
    let about = "An edge function is zero on its edge, and positive on the triangle's side of it.";
    note(ui, about);
}

fn coverage(edges: [Edge; 3], centre: [i32; 2]) -> String {
    let outside = edges.iter().position(|edge| edge.margin(centre) < 0);
    let is_on = |edge: &Edge| edge.value(centre) == 0;
    match outside {
        Some(index) if is_on(&edges[index]) => {
            format!("Outside: E{index} is zero, and its edge is neither a top nor a left one.")
        }
        Some(index) => format!("Outside: E{index} is negative."),
        None if edges.iter().any(is_on) => "Inside: it lies on a top or a left edge.".to_owned(),
        None => "Inside: all three are positive.".to_owned(),
    }
}

fn depth_test(partial: &PartialFrame, fragment: &Fragment) -> String {
    let distance = |depth| short(partial.drawing.frame.depth_range.distance(depth));
    let rival = fragment.rival.map(|(depth, id)| format!("triangle {id}, at {}", distance(depth)));
    let verdict = match (fragment.outcome, rival) {
        (Outcome::Passed, Some(rival)) => format!("It passed: it is nearer than {rival}."),
        (Outcome::Passed, None) => "It passed: nothing was nearer.".to_owned(),
        (Outcome::Failed, Some(rival)) => format!("It failed: {rival}, is in front."),
        (Outcome::Failed, None) => "It failed: it lies on the far plane.".to_owned(),
        (Outcome::Wrong, rival) => format!("It was painted over {}.", rival.unwrap_or_default()),
    };
    format!("The fragment is {} from the eye. {verdict}", distance(fragment.depth))
}
