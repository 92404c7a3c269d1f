//! Where the panes lie. Each starts on a whole pixel of the screen, and shows its picture one to one.

use egui::{Pos2, Rect, Vec2, vec2};
use glam::DVec2;

use crate::viewer::state::{Comparison, State};
use crate::viewer::widgets::{to_egui, to_glam};

/// Between panes, in points.
const GAP: f32 = 2.0;

/// What stays in sight on each side of the inspected pixel, in points.
const MARGIN: f32 = 40.0;

pub(super) struct PaneGrid {
    /// Of each picture, in pixels.
    pub size: [u32; 2],
    /// One pane; or the left picture, the right one, their difference, and then its legend.
    rects: Vec<Rect>,
    /// The part of each that shows.
    pub visible: Vec<Rect>,
    /// Pixels in a point.
    pub scale: f32,
}

impl PaneGrid {
    pub fn new(area: Rect, scale: f32, comparison: Comparison, longest_side: usize) -> Self {
        let corner = (area.min.to_vec2() * scale).round();
        let room = (area.max.to_vec2() * scale).round() - corner;
        let gap = Vec2::splat((GAP * scale).round());
        let size_in = |grid: Vec2| ((room + gap) / grid - gap).floor();
        let grids: &[Vec2] = match comparison {
            Comparison::SideBySide => &[vec2(4.0, 1.0), vec2(1.0, 4.0), vec2(2.0, 2.0)],
            _ => &[vec2(1.0, 1.0)],
        };
        let by_room =
            |a: &Vec2, b: &Vec2| size_in(*a).min_elem().total_cmp(&size_in(*b).min_elem());
        let grid = grids.iter().copied().max_by(by_room).unwrap_or(grids[0]);
        // Four views need two pixels each way.
        let longest = longest_side.min(crate::frame::MAX_PICTURE_SIDE as usize) as f32;
        let size = size_in(grid).clamp(Vec2::splat(2.0), Vec2::splat(longest));
        let rect = |index: u32| {
            let cell = vec2(index as f32 % grid.x, (index as f32 / grid.x).floor());
            Rect::from_min_size(((corner + cell * (size + gap)) / scale).to_pos2(), size / scale)
        };
        let rects: Vec<Rect> = (0..(grid.x * grid.y) as u32).map(rect).collect();
        Self { size: [size.x as u32, size.y as u32], visible: rects.clone(), rects, scale }
    }

    /// Under Wayland a window is a whole number of points, so its panes can be a little larger than
    /// was wished. They then take the wished size.
    pub fn snapped_to(mut self, wished: Option<[u32; 2]>) -> Self {
        let slack = (self.scale.ceil() as u32).max(1);
        let is_near = |wished: &[u32; 2]| {
            (0..2).all(|axis| (wished[axis]..wished[axis] + slack).contains(&self.size[axis]))
        };
        if let Some(wished) = wished.filter(is_near) {
            self.size = wished;
            let points = vec2(wished[0] as f32, wished[1] as f32) / self.scale;
            self.rects.iter_mut().for_each(|rect| *rect = Rect::from_min_size(rect.min, points));
            self.visible.clone_from(&self.rects);
        }
        self
    }

    /// Narrows the panes by `width` in all. Their pictures keep their size and lose their sides, but
    /// never the pixel `kept`. `crop` is what the left side loses, and changes only if it must.
    pub fn cropped(mut self, width: f32, kept: Option<[u32; 2]>, crop: &mut Option<f32>) -> Self {
        if width == 0.0 {
            *crop = None;
            return self;
        }
        let whole = |points: f32| (points * self.scale).round() / self.scale;
        let first = self.rects[0];
        let columns = self.rects.iter().filter(|rect| rect.top() == first.top()).count();
        let cut = whole(width / columns as f32).min(first.width());
        let mut left = crop.unwrap_or(cut / 2.0);
        if let Some([x, _]) = kept {
            let x = x as f32 / self.scale;
            left = left.max(x + MARGIN - (first.width() - cut)).min(x - MARGIN);
        }
        let left = *crop.insert(whole(left.clamp(0.0, cut)));
        for (index, (rect, visible)) in self.rects.iter_mut().zip(&mut self.visible).enumerate() {
            let moved = rect.translate(vec2(-cut * (index % columns) as f32, 0.0));
            (*rect, *visible) =
                (moved.translate(vec2(-left, 0.0)), moved.with_max_x(moved.right() - cut));
        }
        self
    }

    /// For the one picture, or the two and perhaps their difference: its place, whose settings it
    /// has (0 for the left pane's), and the part of it that shows.
    pub fn views(&self, state: &State) -> Vec<(Rect, usize, Rect)> {
        let (first, visible) = (self.rects[0], self.visible[0]);
        match state.lineup.comparison {
            Comparison::Single => vec![(first, 1, visible)],
            Comparison::Wipe => {
                let divider = (f64::from(self.size[0]) * state.wipe).round() as f32 / self.scale;
                let (left, right) = first.split_left_right_at_x(first.left() + divider);
                vec![(first, 0, left.intersect(visible)), (first, 1, right.intersect(visible))]
            }
            Comparison::SideBySide => {
                let places = self.rects.iter().zip([0, 1, 1]).zip(&self.visible);
                places.map(|((&rect, side), &visible)| (rect, side, visible)).collect()
            }
        }
    }

    /// The place of the picture that shows at a position.
    pub fn picture_at(&self, position: Pos2) -> Option<Rect> {
        let index = self.visible.iter().take(3).position(|visible| visible.contains(position))?;
        Some(self.rects[index])
    }

    /// The place in the picture of a position in the window. A pointer stands on a pixel's centre.
    pub fn to_picture(&self, pane: Rect, position: Pos2) -> DVec2 {
        (to_glam((position - pane.min) * self.scale) + 0.01).floor() + 0.5
    }

    pub fn to_window(&self, pane: Rect, pixel: DVec2) -> Pos2 {
        pane.min + to_egui(pixel) / self.scale
    }
}

/// The room in pixels that panes of `size` need.
pub(in crate::viewer) fn room_for(size: [u32; 2], scale: f32, comparison: Comparison) -> [u32; 2] {
    match comparison {
        Comparison::SideBySide => size.map(|side| 2 * side + (GAP * scale).round() as u32),
        _ => size,
    }
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn panes_lie_on_whole_pixels_at_a_fractional_scale() {
        let area = Rect::from_min_max(pos2(0.0, 38.0), pos2(801.0, 601.0));
        let grid = PaneGrid::new(area, 1.5, Comparison::SideBySide, 8192);
        // 1202 by 845 pixels, less a gap of 3, halved.
        assert_eq!(grid.size, [599, 421]);
        let corners =
            grid.rects.iter().map(|rect| (rect.min.to_vec2() * 1.5 * 100.0).round() / 100.0);
        let expected = [vec2(0.0, 57.0), vec2(602.0, 57.0), vec2(0.0, 481.0), vec2(602.0, 481.0)];
        assert_eq!(corners.collect::<Vec<_>>(), expected);
    }

    #[test]
    fn panes_take_an_odd_wished_size_in_a_window_of_whole_points() {
        let area = Rect::from_min_max(Pos2::ZERO, pos2(301.0, 201.0));
        let size = |wished| {
            PaneGrid::new(area, 2.0, Comparison::Single, 8192).snapped_to(Some(wished)).size
        };
        assert_eq!([size([601, 401]), size([600, 401])], [[601, 401], [602, 402]]);
    }

    #[test]
    fn panes_stand_in_a_row_where_that_makes_them_larger() {
        let area = Rect::from_min_max(Pos2::ZERO, pos2(1606.0, 400.0));
        assert_eq!(PaneGrid::new(area, 1.0, Comparison::SideBySide, 8192).size, [400, 400]);
    }
}
