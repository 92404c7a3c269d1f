//! The points of an exercise that can be dragged, read from the form's text and written back to it.

use glam::{DVec2, dvec2};

use super::form::{Field, Form};
use crate::planar::polygon::edges;
use crate::trace::values::{POINT, POINTS, RADIUS, RECT, listed, points};

#[derive(Clone, Copy, Debug)]
pub(super) struct Handle {
    field: usize,
    /// Which of the field's points it is.
    index: usize,
    pub at: DVec2,
}

/// The direction from the centre in which a radius is shown.
fn radius_axis(field: &Field) -> DVec2 {
    if field.flag() == "ry" { DVec2::Y } else { DVec2::X }
}

fn written(points: &[DVec2], between: &str) -> String {
    // Adding zero turns -0 into 0.
    listed(points, between, |at| format!("{},{}", at.x + 0.0, at.y + 0.0))
}

impl Form {
    fn center(&self) -> DVec2 {
        let field = self.fields.iter().find(|field| field.flag() == "center");
        field.and_then(|field| points(&field.text).ok()).map_or(DVec2::ZERO, |points| points[0])
    }

    fn points_of(&self, field: &Field) -> Vec<DVec2> {
        let given = points(&field.text).unwrap_or_default();
        match (field.form(), &given[..]) {
            (POINT | POINTS, _) => given,
            (RECT, &[min, max]) => vec![min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)],
            (RADIUS, _) => {
                let radius = field.text.trim().parse::<f64>();
                Vec::from_iter(radius.map(|radius| self.center() + radius_axis(field) * radius))
            }
            _ => Vec::new(),
        }
    }

    pub fn handles(&self) -> Vec<Handle> {
        let of_field = |(field, text)| {
            (0..).zip(self.points_of(text)).map(move |(index, at)| Handle { field, index, at })
        };
        self.fields.iter().enumerate().flat_map(of_field).collect()
    }

    /// Moves a handle to the nearest whole coordinates.
    pub fn drag(&mut self, handle: Handle, to: DVec2) {
        let (to, field) = (to.round(), &self.fields[handle.field]);
        let mut points = self.points_of(field);
        if handle.index >= points.len() {
            return;
        }
        self.fields[handle.field].text = match field.form() {
            RADIUS => (to - self.center()).dot(radius_axis(field)).abs().to_string(),
            RECT => {
                // A corner stops at the one opposite.
                let opposite = points[(handle.index + 2) % 4];
                let is_upper = glam::BVec2::new(matches!(handle.index, 1 | 2), handle.index >= 2);
                let to = DVec2::select(is_upper, to.max(opposite), to.min(opposite));
                written(&[to.min(opposite), to.max(opposite)], ",")
            }
            _ => {
                points[handle.index] = to;
                written(&points, " ")
            }
        };
    }

    /// Puts a new vertex into the list where it makes the shortest detour.
    pub fn add_vertex(&mut self, at: DVec2) {
        let lists = self.fields.iter().enumerate().filter(|(_, field)| field.form() == POINTS);
        let detours = lists.flat_map(|(field, text)| {
            let detour = |(index, [a, b]): (usize, [DVec2; 2])| {
                (a.distance(at) + at.distance(b) - a.distance(b), field, index)
            };
            edges(&self.points_of(text)).enumerate().map(detour).collect::<Vec<_>>()
        });
        if let Some((_, field, index)) = detours.min_by(|a, b| a.0.total_cmp(&b.0)) {
            self.edit_list(field, |points| points.insert(index + 1, at.round()));
        }
    }

    pub fn remove_vertex(&mut self, handle: Handle) {
        let field = &self.fields[handle.field];
        if field.form() == POINTS && self.points_of(field).len() > 1 {
            self.edit_list(handle.field, |points| _ = points.remove(handle.index));
        }
    }

    fn edit_list(&mut self, field: usize, edit: impl FnOnce(&mut Vec<DVec2>)) {
        let mut points = self.points_of(&self.fields[field]);
        edit(&mut points);
        self.fields[field].text = written(&points, " ");
    }
}
