//! Groups consecutive primitives that are drawn alike.

use crate::model::Run;
use crate::model::formats::draft::{Draft, Style};
use crate::model::materials::slots::DIFFUSE_MAP;

#[derive(Default)]
pub(super) struct Runs {
    pub triangles: Vec<Run>,
    pub lines: Vec<Run>,
    pub points: Vec<Run>,
}

impl Runs {
    /// Every span must name a material by now.
    pub(super) fn of(draft: &Draft) -> Self {
        let geometry = &draft.geometry;
        let mut runs = Self::default();
        let mut corners = geometry.corners.as_slice();
        for (style, start, end) in draft.span_ranges() {
            // Without colours, all faces of a stretch are drawn alike.
            let together = if draft.colors.is_empty() { usize::MAX } else { 1 };
            for sizes in geometry.face_sizes[start[0]..end[0]].chunks(together) {
                let count: u32 = sizes.iter().sum();
                let faces;
                (faces, corners) = corners.split_at(count as usize);
                extend(&mut runs.triangles, draft, style, faces, count - 2 * sizes.len() as u32);
            }
            for line in &geometry.lines[start[1]..end[1]] {
                extend(&mut runs.lines, draft, style, line, 1);
            }
            for &point in &geometry.points[start[2]..end[2]] {
                extend(&mut runs.points, draft, style, &[point], 1);
            }
        }
        let lines = geometry.lines.len() as u32;
        for Run { primitives, .. } in &mut runs.points {
            *primitives = primitives.start + lines..primitives.end + lines;
        }
        runs
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Run> {
        self.triangles.iter().chain(&self.lines).chain(&self.points)
    }
}

/// Adds `count` primitives, which use the given positions.
#[inline]
fn extend(runs: &mut Vec<Run>, draft: &Draft, style: Style, positions: &[u32], count: u32) {
    let Style { material, part, .. } = style;
    let (mut vertex_colors, mut vertex_alpha) = (false, false);
    let textured = || draft.materials[material as usize].maps[DIFFUSE_MAP].is_some();
    if !(draft.colors.is_empty() || draft.textures_replace_colors && textured()) {
        for color in positions.iter().filter_map(|&position| draft.color(position)) {
            vertex_colors = true;
            vertex_alpha |= color[3] < u8::MAX;
        }
    }
    match runs.last_mut() {
        Some(run)
            if (run.material, run.part, run.vertex_colors) == (material, part, vertex_colors) =>
        {
            run.primitives.end += count;
            run.vertex_alpha |= vertex_alpha;
        }
        last => {
            let start = last.map_or(0, |run| run.primitives.end);
            let primitives = start..start + count;
            runs.push(Run { primitives, material, part, vertex_colors, vertex_alpha });
        }
    }
}
