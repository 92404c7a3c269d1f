//! Textured triangles worked by hand, in which one pixel is forged to lie just inside or just outside
//! a bound of the sampler.

use std::sync::Arc;

use super::{judge_as, on_cpu};
use crate::compare::quirks::Quirks;
use crate::compare::{Cause, probe};
use crate::compose::Plan;
use crate::model::Vertex;

const PIXEL: [u32; 2] = [8, 2];

/// Unlit, under the probe's texture: a black and a white column, and one white texel as the next
/// level. At the pixel's centre the coordinate is `u`, and it grows by `slope` for each pixel.
fn textured(corners: [[f32; 2]; 3], u: f32, slope: f32) -> Plan {
    let vertex = |[x, y]: [f32; 2]| Vertex {
        uv: [u + slope * (x - 8.5), 0.5],
        ..probe::vertex_at([x, y, 0.5])
    };
    probe::plan_of(probe::frame_of(1, corners.map(vertex).to_vec()))
}

const LARGE: [[f32; 2]; 3] = [[1.0, 3.75], [15.0, 3.75], [8.5, 0.25]];

/// The verdict on hardware that draws the pixel in this grey.
fn cause(plan: &Plan, quirks: Quirks, grey: u8) -> Option<Cause> {
    let mut forged = on_cpu(plan);
    let index = forged.canvases[0].index(PIXEL);
    forged.canvases[0].color[index] = [grey, grey, grey, 255];
    judge_as(plan, &forged, quirks).cause(PIXEL)
}

/// The exact grey is `exact`; hardware may be off by `allowed` either way, and by no more.
#[track_caller]
fn assert_allows(plan: &Plan, quirks: Quirks, exact: u8, allowed: u8) {
    assert_eq!(on_cpu(plan).pixel(PIXEL[0], PIXEL[1])[0], exact);
    let greys = [exact - allowed - 1, exact - allowed, exact + allowed, exact + allowed + 1];
    assert_eq!(
        greys.map(|grey| cause(plan, quirks, grey)),
        [Cause::Unexplained, Cause::Texture, Cause::Texture, Cause::Unexplained].map(Some)
    );
}

#[test]
fn texture_filter_may_be_off_by_three_levels() {
    let mut plan = textured(LARGE, 0.5, 0.0);
    Arc::make_mut(&mut plan.panes[0].frame.textures[0]).texels.fill([100, 100, 100, 255]);
    assert_allows(&plan, Quirks::EXACT, 100, 3);
}

#[test]
fn texture_coordinate_may_be_off_by_two_measured_steps() {
    // Two fifths of the way from black to white is 102. Two steps of 1/256 texel are 2 levels, and
    // two of 1/16 are 31.9. The filter adds 3, and the target 0.6.
    let plan = textured(LARGE, 0.25 + 0.4 / 2.0, 0.0);
    assert_allows(&plan, Quirks::EXACT, 102, 5);
    assert_allows(&plan, Quirks { subtexel_bits: 4, ..Quirks::EXACT }, 102, 35);
}

#[test]
fn mipmap_level_may_be_off_by_one_measured_step() {
    // The first level is all black here, and the level of detail is 0.4, which again gives 102.
    // Snapping may stretch the triangle by 0.34%, which is 1.2 levels of grey. A step of 1/256 adds 1,
    // and one of 1/16 adds 15.9. The filter adds 3, and the target 0.6.
    let mut plan = textured(LARGE, 0.25, libm::exp2f(0.4 - 1.0));
    Arc::make_mut(&mut plan.panes[0].frame.textures[0]).texels[..4].fill([0, 0, 0, 255]);
    assert_allows(&plan, Quirks::EXACT, 102, 5);
    assert_allows(&plan, Quirks { mipmap_bits: 4, ..Quirks::EXACT }, 102, 20);
}

#[test]
fn mipmap_level_is_unbounded_only_where_snapping_may_flatten_the_triangle() {
    // With four sub-pixel bits, a triangle under 0.133 pixel high may be flattened.
    let quirks = Quirks { subpixel_bits: 4, ..Quirks::EXACT };
    for (height, expected) in [(0.125, Cause::Unbounded), (1.0, Cause::Unexplained)] {
        let [top, bottom] = [2.5 - height / 2.0, 2.5 + height / 2.0];
        let mut plan = textured([[1.0, bottom], [15.0, bottom], [8.5, top]], 0.25, 0.1);
        Arc::make_mut(&mut plan.panes[0].frame.textures[0]).texels[..4].fill([0, 0, 0, 255]);
        assert_eq!(cause(&plan, quirks, 255), Some(expected), "{height} pixel high");
        assert_eq!(cause(&plan, quirks, 3), Some(Cause::Texture), "{height} pixel high");
    }
}
