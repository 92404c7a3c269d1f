//! What the readers of point clouds share: which vertices are points, and colour from intensity.

use super::colors::VertexColor;
use super::draft::Geometry;
use crate::memory;
use crate::model::Checked;
use crate::model::input::limits::PRIMITIVES;

/// The darkest and the lightest grey, which both show on the default background and on white.
const GREYS: [f32; 2] = [88.0, 244.0];
/// So many intensities are enough to find their range.
const SAMPLE: usize = 1 << 16;

/// Makes a point cloud of a file without faces or points, if most of its vertices are on no line.
/// Scans often carry a few lines, such as a camera's path.
pub(super) fn show_lone_vertices(geometry: &mut Geometry) -> Checked<()> {
    let count = geometry.positions.len();
    if !geometry.face_sizes.is_empty() || !geometry.points.is_empty() {
        return Ok(());
    }
    if geometry.lines.is_empty() || 2 * unused_vertices(geometry)?.len() > count {
        PRIMITIVES.check((count + geometry.lines.len()) as u64)?;
        memory::ensure(2 * count * size_of::<u32>())?;
        geometry.points = (0..count as u32).collect();
        if geometry.normals.len() == count {
            geometry.point_normals = geometry.points.clone();
        }
    }
    Ok(())
}

/// The vertices that are in no face and on no line.
pub(super) fn unused_vertices(geometry: &Geometry) -> memory::Result<Vec<u32>> {
    memory::ensure(geometry.positions.len() * (1 + 2 * size_of::<u32>()))?;
    let mut used = vec![false; geometry.positions.len()];
    for &vertex in geometry.corners.iter().chain(geometry.lines.as_flattened()) {
        used[vertex as usize] = true;
    }
    Ok((0..).zip(used).filter(|(_, used)| !used).map(|(vertex, _)| vertex).collect())
}

/// Greys for a scanner's intensities, whose range differs from make to make; `None` if they are
/// all alike. The lowest and highest hundredth are clipped, so that a few glints do not darken
/// all the rest.
pub(super) fn greys(intensities: &[f32]) -> memory::Result<Option<Vec<VertexColor>>> {
    let spread = intensities.iter().copied().step_by((intensities.len() / SAMPLE) | 1);
    let mut sample: Vec<f32> = spread.filter(|value| value.is_finite()).collect();
    sample.sort_unstable_by(f32::total_cmp);
    let range = |clipped: usize| {
        let (low, high) = (*sample.get(clipped)?, sample[sample.len() - 1 - clipped]);
        (low < high).then_some((low, high))
    };
    let Some((low, high)) = range(sample.len() / 100).or_else(|| range(0)) else { return Ok(None) };
    let grey = |&value: &f32| {
        let share = ((value - low) / (high - low)).clamp(0.0, 1.0);
        let share = if share.is_nan() { 0.0 } else { share };
        let level = (GREYS[0] + share * (GREYS[1] - GREYS[0]) + 0.5) as u8;
        Some([level, level, level, u8::MAX])
    };
    memory::ensure(intensities.len() * size_of::<VertexColor>())?;
    Ok(Some(intensities.iter().map(grey).collect()))
}
