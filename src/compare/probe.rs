//! Measures an adapter's rasterizer and sampler, by drawing probe triangles through `gpu`.

use std::sync::{Arc, OnceLock};

use bytemuck::Zeroable;
use glam::DMat4;

use super::quirks::{MOST_FILTER_BITS, Quirks};
use crate::backend::Keep;
use crate::canvas::Canvas;
use crate::compose::{Pane, Plan};
use crate::frame::{
    DepthRange, Draw, Frame, Globals, Map, Material, NO_PRIMITIVE, Placement, SHADING_PHONG, Shape,
    TEXTURED,
};
use crate::model::slots::DIFFUSE_MAP;
use crate::model::{Mesh, Texture, TextureKind, Vertex};
use crate::stages::classic::raster::sample_offsets;
use crate::stages::classic::viewport::SUBPIXEL_BITS;
use crate::{Backend, Renderer, Result};

/// Vulkan demands this many bits of sub-pixel, sub-texel and mipmap precision. An adapter with fewer
/// is at fault, and gets no tolerance for it.
const FEWEST_BITS: u32 = 4;
/// The probe's picture has one column for each gap that it tries.
const PROBE_SIZE: [u32; 2] = [16, 4];

/// Whatever is being measured: it draws a frame, with depths and ids.
pub(super) type Driver<'a> = dyn FnMut(Frame) -> Result<Canvas> + 'a;

impl Quirks {
    /// Those of the process's adapter, measured once.
    pub(super) fn of_adapter() -> Result<Self> {
        static MEASURED: OnceLock<Quirks> = OnceLock::new();
        if let Some(&quirks) = MEASURED.get() {
            return Ok(quirks);
        }
        let quirks = Self::of_renderer(&mut Renderer::new(Backend::Gpu)?)?;
        Ok(*MEASURED.get_or_init(|| quirks))
    }

    pub(super) fn of_renderer(renderer: &mut Renderer) -> Result<Self> {
        let quirks = measure(&mut |frame| draw_with(renderer, frame))?;
        #[cfg(feature = "gpu")]
        if renderer.backend() == Backend::Gpu {
            let shades_samples = crate::device::Gpu::shared()?.draws_samples_apart();
            return Ok(Self { shades_samples, ..quirks });
        }
        Ok(quirks)
    }
}

pub(super) fn draw_with(renderer: &mut Renderer, frame: Frame) -> Result<Canvas> {
    Ok(renderer.picture_of(&plan_of(frame), Keep::Everything)?.canvases.swap_remove(0))
}

/// The plan of a picture that is just this frame.
pub(super) fn plan_of(frame: Frame) -> Plan {
    let size = frame.globals.size;
    Plan { size, panes: vec![Pane { origin: [0, 0], frame }], anaglyph: false, other_method: None }
}

pub(super) fn measure(driver: &mut Driver) -> Result<Quirks> {
    let subpixel_bits = subpixel_bits(driver)?.max(FEWEST_BITS);
    Ok(Quirks {
        subpixel_bits,
        // The texture's two columns are black and white, and their centres lie at 1/4 and 3/4.
        subtexel_bits: filter_bits(driver, |weight| [0.25 + weight / 2.0, 0.0])?,
        // Its next level is a single white texel, which is reached at a step of 1 in u for each pixel.
        mipmap_bits: filter_bits(driver, |weight| [0.25, libm::exp2f(weight - 1.0)])?,
        guard_band: guard_band(driver, subpixel_bits)?,
        mirrors_depth: mirrors_depth(driver)?,
        signed_depth: signed_depth(driver)?,
        fits_uncut: fits_uncut(driver)?,
        shades_samples: false,
    })
}

/// Draws triangles that miss a pixel's centre by ever less, and sees which still miss it once
/// snapped. In column `n` the gap is 3/4 of 2^-(n + 1) pixel, which rounds to nothing on a grid of
/// `n` bits or fewer. Each row comes from another side, as the fill rule favours two of them.
fn subpixel_bits(driver: &mut Driver) -> Result<u32> {
    let [columns, rows] = PROBE_SIZE;
    let mut corners = Vec::new();
    for (row, [x, y]) in [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]].into_iter().enumerate()
    {
        for column in 0..columns {
            let gap = 0.75 / (2 << column) as f32;
            corners.extend([[gap, -0.125], [gap, 0.125], [0.5, 0.0]].map(|[out, aside]| {
                let across = column as f32 + 0.5 + out * x + aside * y;
                [across, row as f32 + 0.5 + out * y + aside * x, 0.5]
            }));
        }
    }
    let canvas = draw(driver, 1, &corners)?;
    let covered = |&column: &u32| {
        (0..rows).any(|row| canvas.ids[canvas.index([column, row])] != NO_PRIMITIVE)
    };
    Ok((0..columns).find(covered).unwrap_or(columns))
}

/// Draws a ramp whose depth is x over the picture's width, and reads where each depth was taken.
fn mirrors_depth(driver: &mut Driver) -> Result<bool> {
    let [width, height] = PROBE_SIZE.map(|side| side as f32);
    let canvas = draw(driver, 4, &[[0.0, 0.0, 0.0], [width, 0.0, 1.0], [width, height, 1.0]])?;
    let depths = &canvas.depth[canvas.sample_range([8, 0])];
    let mirrored =
        sample_offsets(4).iter().map(|&[x, _]| 9.0 - x as f32 / (1 << SUBPIXEL_BITS) as f32);
    Ok(mirrored.zip(depths).all(|(x, depth)| (depth * width - x).abs() < 1.0 / 256.0))
}

/// Draws at a depth of 2^-30, which is lost if it is added to -1.
fn signed_depth(driver: &mut Driver) -> Result<bool> {
    let depth = 1.0 / (1 << 30) as f32;
    let canvas = draw(driver, 1, &[[0.0, 0.0, depth], [2.0, 0.0, depth], [0.0, 2.0, depth]])?;
    Ok(canvas.depth[0] == 0.0)
}

/// Draws a triangle with a corner far above the picture, and one with a corner far below. In the
/// picture, the depth of both is 0.7 to five places.
fn fits_uncut(driver: &mut Driver) -> Result<bool> {
    let mut strays = false;
    for far in [-1.765_432e6, 1.765_432e6] {
        let corners = [[9.3, -0.7, 0.7], [9.1, 4.9, 0.7], [-3.123_456e6, far, 0.237]];
        let depths = draw(driver, 1, &corners)?.depth;
        strays |= depths.iter().any(|&depth| depth != 0.0 && (depth - 0.7).abs() > 1e-5);
    }
    Ok(strays)
}

/// Draws a long triangle whose top edge starts on the first row of pixel centres, and has sunk by one
/// step of the grid 1024 pixels to the right. Left uncut, it misses that row. Cut at the picture's
/// side, or within 512 pixels, its new corner snaps back up, and the top-left rule gives it the row.
fn guard_band(driver: &mut Driver, subpixel_bits: u32) -> Result<bool> {
    let step = 1.0 / (1 << subpixel_bits.min(12)) as f32;
    let canvas = draw(driver, 1, &[[0.0, 0.5, 0.5], [1024.0, 0.5 + step, 0.5], [0.0, 3.0, 0.5]])?;
    Ok(canvas.ids[canvas.index([8, 0])] == NO_PRIMITIVE)
}

/// Asks the sampler for another blend of black and white at each pixel, and finds how many bits of
/// the worst one are right. `texture_at` gives u at the pixel's centre, and its change from pixel to
/// pixel, for a weight of white.
fn filter_bits(driver: &mut Driver, texture_at: fn(f32) -> [f32; 2]) -> Result<u32> {
    let [columns, rows] = PROBE_SIZE;
    // Multiples of the golden ratio spread evenly between the steps of any grid.
    let weight = |pixel: u32| (pixel as f32 * 0.618_034).fract();
    let mut vertices = Vec::new();
    for pixel in 0..columns * rows {
        let [u, slope] = texture_at(weight(pixel));
        let [x, y] = [pixel % columns, pixel / columns].map(|at| at as f32 + 0.5);
        vertices.extend([[-0.25, -0.25], [0.5, -0.25], [-0.25, 0.5]].map(|[right, down]| Vertex {
            uv: [u + slope * right, 0.5],
            ..vertex_at([x + right, y + down, 0.5])
        }));
    }
    let colors = driver(frame_of(1, vertices))?.color;
    let errors =
        (0..).zip(colors).map(|(pixel, it)| (f32::from(it[0]) - 255.0 * weight(pixel)).abs());
    let worst = errors.fold(0.0, f32::max);
    // One level is for the filter's own rounding.
    let is_right_to = |&bits: &u32| worst <= 255.0 / (1 << bits) as f32 + 1.0;
    Ok((FEWEST_BITS..=MOST_FILTER_BITS).rev().find(is_right_to).unwrap_or(FEWEST_BITS))
}

/// A vertex at a place that is given in pixels and depth.
pub(super) fn vertex_at([x, y, depth]: [f32; 3]) -> Vertex {
    let [width, height] = PROBE_SIZE.map(|side| side as f32);
    Vertex { position: [2.0 * x / width - 1.0, 1.0 - 2.0 * y / height, depth], ..Vertex::default() }
}

/// Draws triangles, each of three corners in a row, given in pixels and depth.
fn draw(driver: &mut Driver, samples: u32, corners: &[[f32; 3]]) -> Result<Canvas> {
    driver(frame_of(samples, corners.iter().copied().map(vertex_at).collect()))
}

/// Unlit triangles in clip space. All probes have the same texture, so that they share a shader.
pub(super) fn frame_of(samples: u32, vertices: Vec<Vertex>) -> Frame {
    let count = vertices.len() as u32 / 3;
    let triangles = (0..count).map(|index| [0, 1, 2].map(|corner| 3 * index + corner)).collect();
    let mesh = Mesh { vertices: Arc::new(vertices), triangles, ..Mesh::default() };
    let (black, white) = ([0, 0, 0, 255], [255; 4]);
    let texels = vec![black, white, black, white, white];
    let texture = Texture { width: 2, height: 2, kind: TextureKind::Srgb, texels };
    let mut material = Material::plain([1.0; 3]);
    material.flags |= TEXTURED;
    material.maps[DIFFUSE_MAP] =
        Map { u_row: [1.0, 0.0, 0.0], v_row: [0.0, 1.0, 0.0], gain: 1.0, ..Map::zeroed() };
    let globals = Globals {
        size: PROBE_SIZE,
        samples,
        shading: SHADING_PHONG,
        background: [0.0, 0.0, 0.0, 1.0],
        eye: [0.0, 0.0, 1.0, 0.0],
        ..Globals::zeroed()
    };
    let depth_range = DepthRange { near: 0.0, far: 1.0, perspective: false };
    let mut frame = Frame::empty(globals, depth_range, vec![Arc::new(texture)]);
    frame.materials.push(material);
    let placement = Placement::new(DMat4::IDENTITY, DMat4::IDENTITY, None);
    let draws = vec![Draw { count, ..Draw::default() }];
    frame.push_instance(Arc::new(mesh), Shape::Triangles, placement, draws);
    frame
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Backend;

    #[test]
    fn probe_finds_no_quirk_in_the_reference_rasterizer() {
        let mut reference = Renderer::new(Backend::Reference).unwrap();
        assert_eq!(Quirks::of_renderer(&mut reference).unwrap(), Quirks::EXACT);
    }

    /// These are the figures that the drivers themselves report.
    #[test]
    #[cfg(feature = "gpu")]
    fn adapter_probe_finds_four_bits_on_swiftshader_and_eight_on_llvmpipe() {
        let name = Renderer::new(Backend::Gpu).unwrap().adapter_name().unwrap();
        let allowed = match &name {
            name if name.contains("SwiftShader") => 4..=4,
            name if name.contains("llvmpipe") => 8..=8,
            _ => 4..=16,
        };
        let bits = Quirks::of_adapter().unwrap().subpixel_bits;
        assert!(allowed.contains(&bits), "{bits} bits on {name}");
    }
}
