//! Turns colours into bytes, whichever range the file gives them in, and gives faces their own.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Context;
use super::draft::{Draft, NONE};
use crate::model::materials::srgb::to_byte;
use crate::{Result, memory};

/// Stands for a vertex without a colour. As a fourth value alone, NaN stands for no alpha.
pub(super) const NO_COLOR: [f32; 4] = [f32::NAN; 4];

/// sRGB and straight alpha.
pub(super) type VertexColor = Option<[u8; 4]>;

/// The range is settled for the whole file, since `1 1 1` alone could be white or nearly black.
/// Alpha has a range of its own; if it is zero throughout, it was never filled in.
pub(super) fn to_bytes(colors: &[[f32; 4]], context: &mut Context) -> Result<Vec<VertexColor>> {
    let (mut most_color, mut most_alpha) = (0f32, f32::NAN);
    let finite = |value: f32| if value.is_finite() { value } else { f32::NAN };
    for &[red, green, blue, alpha] in colors {
        most_color = most_color.max(finite(red)).max(finite(green)).max(finite(blue));
        most_alpha = most_alpha.max(finite(alpha));
    }
    // Filtered colours overshoot their range a little, but never double it.
    let full = |largest: f32| {
        [1.0, 255.0].into_iter().find(|&full| largest < 2.0 * full).unwrap_or(65_535.0)
    };
    let (full_color, full_alpha) = (full(most_color), full(most_alpha));
    let unseen = most_alpha / full_alpha < 0.5 / 255.0;
    if unseen {
        context
            .warn("every colour's alpha is zero, which would hide the model, so it is drawn solid");
    }
    let convert = |&[r, g, b, alpha]: &[f32; 4]| {
        let alpha = if alpha.is_nan() || unseen { 1.0 } else { alpha / full_alpha };
        let color = [r / full_color, g / full_color, b / full_color, alpha];
        color.iter().all(|value| !value.is_nan()).then(|| color.map(to_byte))
    };
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, colors.len()).map_err(|why| context.error(why))?;
    bytes.par_extend(colors.par_iter().with_min_len(1 << 14).map(convert));
    Ok(bytes)
}

/// Whether the colours say nothing of the vertices, as those that a writer fills in by default.
pub(super) fn is_uniform(colors: &[VertexColor]) -> bool {
    colors.iter().all(|color| *color == colors[0])
}

/// Gives each face its colour, in place of any that its vertices have.
pub(super) fn paint_faces(
    draft: &mut Draft,
    colors: impl Iterator<Item = VertexColor>,
) -> memory::Result<()> {
    let Draft { geometry, colors: vertex_colors, .. } = draft;
    let mut painter = Painter::new(&mut geometry.positions, vertex_colors)?;
    let mut rest = geometry.corners.as_mut_slice();
    for (&size, color) in geometry.face_sizes.iter().zip(colors) {
        let face;
        (face, rest) = rest.split_at_mut(size as usize);
        painter.paint(face, color)?;
    }
    Ok(())
}

/// The same for lines.
pub(super) fn paint_lines(draft: &mut Draft, colors: &[VertexColor]) -> memory::Result<()> {
    let Draft { geometry, colors: vertex_colors, .. } = draft;
    let mut painter = Painter::new(&mut geometry.positions, vertex_colors)?;
    geometry.lines.iter_mut().zip(colors).try_for_each(|(line, &color)| painter.paint(line, color))
}

/// Makes one copy of a vertex for each colour that it is used in.
struct Painter<'a> {
    positions: &'a mut Vec<[f64; 3]>,
    colors: &'a mut Vec<VertexColor>,
    /// Each vertex's first copy, which is mostly its only one.
    first: Vec<u32>,
    others: FxHashMap<(u32, [u8; 4]), u32>,
}

impl<'a> Painter<'a> {
    fn new(
        positions: &'a mut Vec<[f64; 3]>,
        colors: &'a mut Vec<VertexColor>,
    ) -> memory::Result<Self> {
        memory::ensure(positions.len() * (size_of::<u32>() + size_of::<VertexColor>()))?;
        Ok(Self {
            first: vec![NONE; positions.len()],
            positions,
            colors,
            others: FxHashMap::default(),
        })
    }

    fn paint(&mut self, vertices: &mut [u32], color: VertexColor) -> memory::Result<()> {
        let Some(color) = color else { return Ok(()) };
        self.colors.resize(self.positions.len(), None);
        for vertex in vertices {
            let first = &mut self.first[*vertex as usize];
            let copy = if *first == NONE || self.colors[*first as usize] == Some(color) {
                first
            } else {
                memory::reserve_entry(&mut self.others)?;
                self.others.entry((*vertex, color)).or_insert(NONE)
            };
            if *copy == NONE {
                *copy = self.positions.len() as u32;
                let position = self.positions[*vertex as usize];
                memory::push(self.positions, position)?;
                memory::push(self.colors, Some(color))?;
            }
            *vertex = *copy;
        }
        Ok(())
    }
}
