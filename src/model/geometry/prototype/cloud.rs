//! What drawing needs to know of a mesh's points: whether they have normals, and how dense they are.

use glam::Vec3;

use crate::model::Prototype;

/// Fewer points than this are marks, and not samples of a surface.
const FEWEST: usize = 256;
/// Density is measured among so many points, around so many of them, out to so many neighbours.
const SAMPLE: usize = 1 << 14;
const PROBES: usize = 128;
const NEIGHBOURS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cloud {
    pub has_normals: bool,
    /// The side of the square of surface that a typical point has to itself, in mesh space.
    pub spacing: Option<f64>,
}

impl Prototype {
    pub(crate) fn cloud(&self) -> Cloud {
        *self.derived.cloud.get_or_init(|| {
            let (mesh, first) = (&self.mesh, self.line_count());
            let count = mesh.strokes.len() - first;
            let vertex =
                |point: usize| &mesh.vertices[mesh.strokes.get((first + point) as u32)[0] as usize];
            Cloud {
                has_normals: (0..count).any(|point| vertex(point).normal != [0.0; 3]),
                spacing: spacing(count, |point| vertex(point).position.into()),
            }
        })
    }
}

/// The disc that reaches to a point's kth neighbour holds k points, so each has a kth of its area.
fn spacing(count: usize, position: impl Fn(usize) -> Vec3) -> Option<f64> {
    if count < FEWEST {
        return None;
    }
    // One point is taken from each stretch, at no regular place: a scan's rows would alias.
    let size = count.min(SAMPLE);
    let pick = |at: usize| {
        let start = |at: usize| (at as u64 * count as u64 / size as u64) as usize;
        let scrambled = (at as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        position(start(at) + scrambled as usize % (start(at + 1) - start(at)))
    };
    let sample: Vec<Vec3> = (0..size).map(pick).collect();
    let mut squares = Vec::new();
    let reach_squared = |probe: &Vec3| {
        squares.clear();
        squares.extend(sample.iter().map(|other| other.distance_squared(*probe)));
        *squares.select_nth_unstable_by(NEIGHBOURS, f32::total_cmp).1
    };
    let mut reaches: Vec<f32> =
        sample.iter().step_by((size / PROBES) | 1).map(reach_squared).collect();
    // The upper quartile lets the sparser parts close too.
    let rank = reaches.len() * 3 / 4;
    let disc =
        std::f64::consts::PI * f64::from(*reaches.select_nth_unstable_by(rank, f32::total_cmp).1);
    let own_area = disc / NEIGHBOURS as f64 * size as f64 / count as f64;
    (own_area > 0.0).then(|| own_area.sqrt())
}
