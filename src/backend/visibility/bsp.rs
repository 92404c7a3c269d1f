//! The binary space partitioning tree (Fuchs, Kedem and Naylor, 1980). One triangle's plane parts
//! the rest into those behind it and those in front, and cuts any that lie on both sides. Nothing
//! behind a plane can hide anything in front of it, so walking the tree from back to front gives an
//! order of painting that is always right.
//!
//! A tree built in the world serves every viewpoint. This one is built for each frame in device
//! space, where planes are still planes and the eye is in front of every one.

use glam::{DVec2, DVec3};

use super::{Buffers, Method, ScreenTriangle};
use crate::backend::windows::Window;
use crate::clipping::clip_polygon_to_boundary;
use crate::stages::classic::raster::is_inside;
use crate::stages::classic::viewport::SUBPIXEL_BITS;
use crate::{Error, Result};

/// Triangles that all cross one another make a number of pieces that grows as their cube.
const MOST_PIECES: usize = 500_000;
/// The paper found a few tries at the best plane nearly as good as all.
const CANDIDATES: usize = 5;
/// Each is tried on so many pieces.
const TRIALS: usize = 48;

/// A triangle, or a convex part of one.
struct Piece {
    triangle: usize,
    corners: Vec<DVec3>,
    /// The triangles whose planes have cut it, and whether it is the part in front.
    cuts: Vec<(usize, bool)>,
}

enum Place {
    Behind,
    InPlane,
    InFront,
    Across,
}

enum Node {
    /// Pieces that are yet to be parted.
    Cell(Vec<Piece>),
    /// The pieces in a parting plane.
    Plane(Vec<Piece>),
}

/// A tree, as the order in which its walk meets the pieces.
pub(super) struct Tree {
    back_to_front: Vec<Piece>,
}

impl Tree {
    /// Builds and walks at once. It keeps a stack of its own, as a convex model's tree is as deep
    /// as the model has faces.
    pub(super) fn build(triangles: &[ScreenTriangle]) -> Result<Self> {
        let whole = |(triangle, it): (usize, &ScreenTriangle)| Piece {
            triangle,
            corners: it.corners().into(),
            cuts: Vec::new(),
        };
        let mut stack = vec![Node::Cell(triangles.iter().enumerate().map(whole).collect())];
        let (mut back_to_front, mut count) = (Vec::new(), triangles.len());
        while let Some(node) = stack.pop() {
            let mut pieces = match node {
                Node::Cell(pieces) if pieces.len() > 1 => pieces,
                Node::Cell(pieces) | Node::Plane(pieces) => {
                    back_to_front.extend(pieces);
                    continue;
                }
            };
            let root = pieces.swap_remove(fewest_cuts(&pieces, triangles));
            let (plane, mut behind, mut in_front) = (root.triangle, Vec::new(), Vec::new());
            let mut in_plane = vec![root];
            for piece in pieces {
                match piece.place(plane, triangles) {
                    Place::Behind => behind.push(piece),
                    Place::InPlane => in_plane.push(piece),
                    Place::InFront => in_front.push(piece),
                    Place::Across => {
                        behind.push(piece.cut(plane, false, triangles));
                        in_front.push(piece.cut(plane, true, triangles));
                        count += 1;
                    }
                }
            }
            if count > MOST_PIECES {
                return Err(Error::Invalid(format!(
                    "the bsp method cuts this model into over {MOST_PIECES} pieces; use another"
                )));
            }
            stack.extend([Node::Cell(in_front), Node::Plane(in_plane), Node::Cell(behind)]);
        }
        Ok(Self { back_to_front })
    }
}

/// The index of a piece whose plane cuts few of the others.
fn fewest_cuts(pieces: &[Piece], triangles: &[ScreenTriangle]) -> usize {
    let spread = |count: usize| (0..pieces.len()).step_by(pieces.len().div_ceil(count));
    let cuts = |&candidate: &usize| {
        let places =
            spread(TRIALS).map(|at| pieces[at].place(pieces[candidate].triangle, triangles));
        places.filter(|place| matches!(place, Place::Across)).count()
    };
    spread(CANDIDATES).min_by_key(cuts).unwrap_or(0)
}

impl Piece {
    fn place(&self, plane: usize, triangles: &[ScreenTriangle]) -> Place {
        let plane = &triangles[plane];
        let rounding = plane.rounding().max(triangles[self.triangle].rounding());
        let leads = || self.corners.iter().map(|&corner| plane.lead(corner));
        match (leads().any(|lead| lead < -rounding), leads().any(|lead| lead > rounding)) {
            (true, false) => Place::Behind,
            (false, false) => Place::InPlane,
            (false, true) => Place::InFront,
            (true, true) => Place::Across,
        }
    }

    /// Its part on one side of a plane.
    fn cut(&self, plane: usize, in_front: bool, triangles: &[ScreenTriangle]) -> Self {
        let lead = |point| triangles[plane].lead(point) * if in_front { 1.0 } else { -1.0 };
        let crossing = |a: DVec3, b: DVec3| a.lerp(b, lead(a) / (lead(a) - lead(b)));
        let mut corners = Vec::new();
        clip_polygon_to_boundary(&self.corners, lead, crossing, |point| corners.push(point));
        let cuts = [&self.cuts[..], &[(plane, in_front)]].concat();
        Self { triangle: self.triangle, corners, cuts }
    }

    /// Whether a sample of its triangle falls to this piece. Asking the planes, and not snapping
    /// new corners to the grid, gives each sample to exactly one piece.
    fn holds(&self, position: [i32; 2], triangles: &[ScreenTriangle]) -> bool {
        let at = DVec2::from(position.map(f64::from));
        let point = at.extend(triangles[self.triangle].plane_depth(at));
        self.cuts.iter().all(|&(plane, in_front)| (triangles[plane].lead(point) > 0.0) == in_front)
    }

    /// Narrows its triangle's bounds to the pixels that the piece reaches.
    fn within(&self, bounds: Window) -> Window {
        [0, 1].map(|axis| {
            let pixels = || self.corners.iter().map(|corner| corner[axis] as i32 >> SUBPIXEL_BITS);
            let [first, last] = bounds[axis];
            [first.max(pixels().min().unwrap_or(0)), last.min(pixels().max().unwrap_or(-1))]
        })
    }
}

impl Method for Tree {
    fn last_turns(&self, triangles: &[ScreenTriangle]) -> Vec<u32> {
        let mut turns = vec![0; triangles.len()];
        (0..).zip(&self.back_to_front).for_each(|(turn, piece)| turns[piece.triangle] = turn);
        turns
    }

    fn draw(&self, triangles: &[ScreenTriangle], turns: u32, buffers: &mut Buffers) {
        for piece in &self.back_to_front[..turns as usize] {
            let (triangle, grid) = (&triangles[piece.triangle], buffers.grid);
            for sample in grid.within(piece.within(grid.bounds(triangle))) {
                if is_inside(&triangle.set_up, sample.position)
                    && piece.holds(sample.position, triangles)
                {
                    buffers.paint(sample, triangle);
                }
            }
        }
    }
}
