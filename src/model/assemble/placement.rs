//! Measures a draft and its parts, and moves it into model space.

use glam::DVec3;
use rayon::prelude::*;

use super::framing::{self, Framing};
use crate::model::formats::Context;
use crate::model::formats::draft::{Draft, Geometry};
use crate::model::geometry::bounds::{EMPTY, around, is_finite_point, union, unit_space};
use crate::model::input::names::UniqueNames;
use crate::model::{Checked, Part};

const CORNERS_PER_TASK: usize = 1 << 16;

/// The fields of the same names in [`crate::Model`], and what the view is fitted to.
pub(super) struct Placement {
    pub origin: DVec3,
    pub unit: f64,
    pub bounds: [DVec3; 2],
    pub parts: Vec<Part>,
    pub framing: Framing,
}

/// Afterwards, all that is drawn has finite positions, and spans count only the parts that are kept.
pub(super) fn place(draft: &mut Draft, context: &mut Context) -> Checked<Placement> {
    if draft.geometry.counts() == [0; 3] {
        return Err("holds nothing to draw: no faces, lines or points".into());
    }
    let lost = drop_infinite(draft);
    let part_bounds = measure_parts(draft);
    let bounds = part_bounds.iter().fold(EMPTY, |all, &part| union(all, part));
    if bounds == EMPTY {
        return Err("holds nothing to draw: its coordinates are not finite numbers".into());
    }
    if lost > 0 {
        context.warn(format!(
            "faces, lines or points with a coordinate that is not a finite number are left out ({lost})"
        ));
    }
    let framing = framing::frame(&draft.geometry, bounds);
    if let strays @ 1.. = framing.strays {
        let vertices = if strays == 1 { "vertex lies" } else { "vertices lie" };
        context.warn(format!(
            "{strays} stray {vertices} far from the rest, so the view is fitted to the rest"
        ));
    }
    let (origin, unit) = unit_space(framing.bounds);
    draft.geometry.positions.par_iter_mut().for_each(|position| {
        // What is not finite is by now only used by faces without area.
        let moved =
            if is_finite_point(*position) { DVec3::from(*position) - origin } else { DVec3::ZERO };
        *position = (moved / unit).into();
    });
    Ok(Placement { origin, unit, bounds, parts: keep_parts(draft, &part_bounds), framing })
}

/// Removes the lines and points that use a position that is not finite. Such a face shrinks to
/// that one position instead, so that triangles keep their numbers. Returns how many there were.
fn drop_infinite(draft: &mut Draft) -> usize {
    let Geometry { positions, face_sizes, corners, lines, points, point_normals, .. } =
        &mut draft.geometry;
    if positions.par_iter().all(|&position| is_finite_point(position)) {
        return 0;
    }
    let bad = |index: &u32| !is_finite_point(positions[*index as usize]);
    let mut lost = 0;
    let mut rest = corners.as_mut_slice();
    for &size in face_sizes.iter() {
        let face;
        (face, rest) = rest.split_at_mut(size as usize);
        if let Some(index) = face.iter().copied().find(bad) {
            face.fill(index);
            lost += 1;
        }
    }
    let bad_lines: Vec<_> = (0..lines.len()).filter(|&at| lines[at].iter().any(bad)).collect();
    let bad_points: Vec<_> = (0..points.len()).filter(|&at| bad(&points[at])).collect();
    for span in &mut draft.spans {
        span.start[1] -= bad_lines.partition_point(|&at| at < span.start[1]);
        span.start[2] -= bad_points.partition_point(|&at| at < span.start[2]);
    }
    lines.retain(|line| !line.iter().any(bad));
    let mut owners = points.iter();
    point_normals.retain(|_| !owners.next().is_some_and(bad));
    points.retain(|point| !bad(point));
    lost + bad_lines.len() + bad_points.len()
}

fn measure_parts(draft: &Draft) -> Vec<[DVec3; 2]> {
    let geometry = &draft.geometry;
    let in_turn = |indices: &[u32]| {
        let positions = indices.iter().map(|&index| geometry.positions[index as usize]);
        around(positions.filter(|&at| is_finite_point(at)).map(DVec3::from))
    };
    let measure = |indices: &[u32]| match indices.len() {
        0..CORNERS_PER_TASK => in_turn(indices),
        _ => indices.par_chunks(CORNERS_PER_TASK).map(in_turn).reduce(|| EMPTY, union),
    };
    let mut bounds = vec![EMPTY; draft.part_names.len()];
    for (style, lists) in draft.positions_by_span() {
        let part = &mut bounds[style.part as usize];
        for indices in lists {
            *part = union(*part, measure(indices));
        }
    }
    bounds
}

/// Names the parts that draw something, and renumbers the spans to match.
fn keep_parts(draft: &mut Draft, bounds: &[[DVec3; 2]]) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut numbers = vec![0; bounds.len()];
    let mut names = UniqueNames::default();
    let mut groups = draft.part_groups.iter().cloned();
    for ((name, &bounds), number) in draft.part_names.iter().zip(bounds).zip(&mut numbers) {
        let group = groups.next().flatten();
        if bounds == EMPTY {
            continue;
        }
        *number = parts.len() as u32;
        parts.push(Part { name: names.take(name), bounds, group });
    }
    draft.spans.iter_mut().for_each(|span| span.style.part = numbers[span.style.part as usize]);
    parts
}
