//! Fills the loops of a section: triangulates each outline with its holes.

use earcut::Earcut;
use glam::{DVec2, DVec3};

use super::cuts::Cut;
use super::loops::Loop;
use super::nesting::{Ring, Role, roles};
use super::polygon::Polygon;
use crate::model::derived::DrawingBuilder;
use crate::model::geometry::prototype::Drawing;
use crate::model::geometry::sweep;
use crate::model::{Model, Pose, Run};

/// Where solids overlap, their caps would fight for depth. The smaller is raised by this much of
/// the model's size for each level.
const LEVEL_HEIGHT: f64 = 5e-5;
/// Ear clipping copes better with flawed outlines, but is quadratic. So it takes faces of up to this
/// many corners, of which those of holes count half. Other triangles would change a few pixels.
const MOST_FOR_EAR_CLIPPING: usize = 25_000;

/// The caps, which face `normal`; and for each cut, a step into its cap, or zero if it has none.
pub(super) fn fill(
    model: &Model,
    pose: &Pose,
    normal: DVec3,
    loops: Vec<Loop>,
    cuts: &[Cut],
) -> (Drawing, Vec<DVec3>) {
    let right = normal.normalize().any_orthonormal_vector();
    let up = normal.cross(right);
    let point_of = |&(cut, entry): &(usize, usize)| cuts[cut].ends[entry];
    let ring_of = |chain: Loop| {
        let source = model.run_of(cuts[chain.steps[0].0].triangle);
        let offset = pose.offset(model, source.part);
        let moved = chain.steps.iter().map(|step| point_of(step) + offset);
        let polygon =
            Polygon::new(moved.map(|point| DVec2::new(point.dot(right), point.dot(up))).collect());
        let backward = chain.steps.iter().filter(|(_, entry)| *entry == 1).count();
        let faces_out = (polygon.area > 0.0) != (2 * backward > chain.steps.len());
        (Ring { polygon, shell: chain.shell, part: source.part, faces_out }, (chain, source))
    };
    let mut all: Vec<_> =
        loops.into_iter().map(ring_of).filter(|(ring, _)| ring.polygon.area != 0.0).collect();
    all.sort_by(|(a, _), (b, _)| b.polygon.area.abs().total_cmp(&a.polygon.area.abs()));
    let (rings, chains): (Vec<Ring>, Vec<(Loop, Run)>) = all.into_iter().unzip();

    let (mut faces, mut holes) = (Vec::new(), vec![Vec::new(); rings.len()]);
    for (ring, role) in roles(&rings).into_iter().enumerate() {
        match role {
            Role::Outline { level } => faces.push((ring, level, &chains[ring].1)),
            Role::HoleIn(outline) => holes[outline].push(ring),
        }
    }
    faces.sort_by_key(|(.., source)| (source.part, source.material));
    let (mut caps, mut inward) = (DrawingBuilder::default(), vec![DVec3::ZERO; cuts.len()]);
    let (mut earcut, mut corners) = (Earcut::new(), Vec::<u32>::new());
    for (face, level, source) in faces {
        let first = caps.vertices.len() as u32;
        let lift = normal * (level as f64 * LEVEL_HEIGHT);
        let (mut points, mut starts, mut polygons) = (Vec::new(), Vec::new(), Vec::new());
        for &ring in [face].iter().chain(&holes[face]) {
            let polygon = &rings[ring].polygon;
            starts.push(points.len() as u32);
            points.extend_from_slice(&polygon.points);
            polygons.push(polygon);
            let side = if (polygon.area > 0.0) == (ring == face) { 0.1 } else { -0.1 };
            for step @ &(cut, entry) in &chains[ring].0.steps {
                caps.vertex(point_of(step) + lift, normal);
                let along = cuts[cut].ends[1 - entry] - point_of(step);
                inward[cut] = normal.cross(along).normalize_or_zero() * side;
            }
        }
        let size = points.len().midpoint(polygons[0].points.len());
        if size <= MOST_FOR_EAR_CLIPPING || !sweep_face(&polygons, &points, &mut corners) {
            earcut.earcut(points.iter().map(DVec2::to_array), &starts[1..], &mut corners);
        }
        for &[a, b, c] in corners.as_chunks().0 {
            let anticlockwise =
                if area_of([a, b, c], &points) >= 0.0 { [a, b, c] } else { [a, c, b] };
            caps.triangle(anticlockwise.map(|corner| first + corner), source);
        }
    }
    (caps.finish(), inward)
}

/// Triangulates an outline and its holes, whose corners follow one another in `points`. Tells
/// whether the triangles have the face's area, which they lack if its sides cross.
fn sweep_face(polygons: &[&Polygon], points: &[DVec2], corners: &mut Vec<u32>) -> bool {
    let (mut first, mut area) = (0, 0.0);
    let rings = polygons.iter().enumerate().map(|(number, polygon)| {
        let sign = if number == 0 { 1.0 } else { -1.0 };
        let mut ring: Vec<_> = polygon.points.iter().copied().zip(first..).collect();
        if polygon.area * sign < 0.0 {
            ring.reverse();
        }
        (first, area) = (first + ring.len() as u32, area + polygon.area.abs() * sign);
        ring
    });
    corners.clear();
    sweep::triangulate(rings, corners);
    let found: f64 =
        corners.as_chunks().0.iter().map(|&triangle| area_of(triangle, points).abs()).sum();
    // Sides that cross only by rounding move less than this, which is under a pixel of most pictures.
    (found - area).abs() <= 1e-6 * area
}

/// Positive if the triangle runs anticlockwise.
fn area_of(triangle: [u32; 3], points: &[DVec2]) -> f64 {
    let [p, q, r] = triangle.map(|corner| points[corner as usize]);
    (q - p).perp_dot(r - p) / 2.0
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The number of triangles, if the sweep is content with them.
    fn swept(rings: Vec<Vec<DVec2>>) -> Option<usize> {
        let (points, mut corners) = (rings.concat(), Vec::new());
        let polygons: Vec<_> = rings.into_iter().map(Polygon::new).collect();
        sweep_face(&Vec::from_iter(&polygons), &points, &mut corners).then_some(corners.len() / 3)
    }

    fn square(x: f64, y: f64, side: f64) -> Vec<DVec2> {
        [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|to| DVec2::new(x, y) + to * side).into()
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(48))]

        #[test]
        fn sweep_fills_a_face_with_holes_that_run_either_way(
            holes in proptest::collection::vec(proptest::option::of((1..4i32, any::<bool>())), 36),
            turn in prop_oneof![Just(0.0), 0.0..7.0],
        ) {
            let mut rings = vec![square(-1.0, -1.0, 25.0)];
            for (at, (side, is_reversed)) in (0..36i32).zip(holes).filter_map(|(at, hole)| Some((at, hole?))) {
                let mut hole = square(f64::from(at % 6 * 4), f64::from(at / 6 * 4), side.into());
                if is_reversed {
                    hole.reverse();
                }
                rings.push(hole);
            }
            rings.iter_mut().flatten().for_each(|point| *point = DVec2::from_angle(turn).rotate(*point));
            // A face of n corners and h holes has n + 2h - 2 triangles.
            let expected = 4 * rings.len() + 2 * (rings.len() - 1) - 2;
            prop_assert_eq!(swept(rings), Some(expected));
        }
    }

    #[test]
    fn sweep_declines_a_face_whose_holes_cross() {
        assert_eq!(
            swept(vec![square(0.0, 0.0, 9.0), square(1.0, 1.0, 4.0), square(3.0, 3.0, 4.0)]),
            None
        );
    }
}
