//! Measures the grid to which an adapter's rasterizer snaps corners.

use std::sync::{Arc, OnceLock};

use bytemuck::Zeroable;
use glam::DMat4;

use crate::backend::Keep;
use crate::compose::{Pane, Plan};
use crate::frame::{
    DepthRange, Draw, Frame, Globals, NO_PRIMITIVE, Paint, Placement, SHADING_PHONG, Shape,
};
use crate::model::{Mesh, Vertex};
use crate::{Backend, Renderer, Result};

/// Vulkan and OpenGL demand this many, so a coarser grid is a fault and earns no leeway.
const FEWEST_BITS: u32 = 4;
/// The probe's picture has one column for each gap that it tries.
const PROBE_SIZE: [u32; 2] = [16, 4];

/// The sub-pixel bits of the process's adapter, measured once.
pub(super) fn adapter_subpixel_bits() -> Result<u32> {
    static MEASURED: OnceLock<u32> = OnceLock::new();
    if let Some(&bits) = MEASURED.get() {
        return Ok(bits);
    }
    let bits = measure_subpixel_bits(&mut Renderer::new(Backend::Gpu)?)?;
    Ok(*MEASURED.get_or_init(|| bits.max(FEWEST_BITS)))
}

/// Draws triangles that miss a pixel's centre by ever less, and sees which still miss it once
/// snapped. In column `n` the gap is 3/4 of 2^-(n + 1) pixel, which rounds to nothing on a grid of
/// `n` bits or fewer. Each row comes from another side, as the fill rule favours two of them.
fn measure_subpixel_bits(renderer: &mut Renderer) -> Result<u32> {
    let [columns, rows] = PROBE_SIZE;
    let mut vertices = Vec::new();
    for (row, [x, y]) in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]].into_iter().enumerate()
    {
        for column in 0..columns {
            let gap = 0.75 / (2 << column) as f32;
            vertices.extend([[gap, -0.375], [gap, 0.375], [0.5, 0.0]].map(|[out, aside]| {
                let across = column as f32 + 0.5 + out * x + aside * y;
                let down = row as f32 + 0.5 + out * y + aside * x;
                let position =
                    [2.0 * across / columns as f32 - 1.0, 1.0 - 2.0 * down / rows as f32, 0.5];
                Vertex { position, normal: [0.0, 0.0, 1.0], uv: [0.0; 2] }
            }));
        }
    }
    let picture = renderer.picture_of(&plan_in_clip_space(vertices), Keep::Everything)?;
    let ids = &picture.canvases[0].ids;
    let covered =
        |column: &u32| (0..rows).any(|row| ids[(row * columns + column) as usize] != NO_PRIMITIVE);
    Ok((0..columns).find(covered).unwrap_or(columns))
}

/// White triangles, each of three vertices in a row.
fn plan_in_clip_space(vertices: Vec<Vertex>) -> Plan {
    let count = vertices.len() as u32 / 3;
    let triangles = (0..count).map(|index| [0, 1, 2].map(|corner| 3 * index + corner)).collect();
    let mesh = Mesh { vertices: Arc::new(vertices), triangles, ..Mesh::default() };
    let mut frame = Frame {
        globals: Globals {
            size: PROBE_SIZE,
            samples: 1,
            shading: SHADING_PHONG,
            background: [0.0, 0.0, 0.0, 1.0],
            eye: [0.0, 0.0, 1.0, 0.0],
            ..Globals::zeroed()
        },
        layers: Vec::new(),
        paints: vec![Paint::plain([1.0; 3])],
        textures: Arc::default(),
        depth_range: DepthRange { near: 0.0, far: 1.0, perspective: false },
    };
    let placement = Placement::new(DMat4::IDENTITY, DMat4::IDENTITY, None);
    let draws = vec![Draw { count, ..Draw::default() }];
    frame.push_layer(Arc::new(mesh), Shape::Triangles, placement, draws);
    Plan { size: PROBE_SIZE, panes: vec![Pane { origin: [0, 0], frame }], anaglyph: false }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn probe_finds_the_eight_bits_of_the_reference_rasterizer() {
        let mut reference = Renderer::new(Backend::Reference).unwrap();
        assert_eq!(measure_subpixel_bits(&mut reference).unwrap(), 8);
    }
}
