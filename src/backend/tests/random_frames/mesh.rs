//! Geometry that is chosen to be awkward.

use std::sync::Arc;

use glam::DVec3;

use crate::backend::tests::dice::Dice;
use crate::model::{Mesh, Vertex, VertexExtra, safe_f32};

/// How many primitives the mesh has for each material.
pub(super) const RUN: u32 = 15;

/// `materials` says how many there are for triangles, and for strokes.
pub(super) fn random_mesh(dice: &mut Dice, eye: DVec3, materials: [u32; 2]) -> Mesh {
    let (mut vertices, mut last) = (Vec::new(), [DVec3::ZERO; 3]);
    for _ in 0..RUN * materials[0] {
        let (a, size) = (dice.vector(), dice.pick(&[1e-7, 1e-3, 0.02, 0.1, 0.3, 1.0]));
        let (b, c) = (a + dice.vector() * size, a + dice.vector() * size);
        last = match dice.below(24) {
            0 => last,
            1 => [a, a, c],
            2 => [a, b, a.lerp(b, 0.3) + dice.vector() * 1e-5],
            3 => [a, b, dice.vector() * 1e4],
            4 => [a, b, eye],
            5 => [a, b, eye + dice.vector() * 1e-6],
            6 | 7 => [last[1], last[0], c],
            8 | 9 => [a, b, c].map(|corner| (corner * 4.0).round() / 4.0),
            _ => [a, b, c],
        };
        let spread = dice.pick(&[0.0, 0.1, 3.0, 1e4]);
        vertices.extend(last.map(|position| {
            Vertex {
                position: position.to_array().map(safe_f32),
                normal: (dice.vector().normalize() * dice.pick(&[1.0, 1.0, 1.0, 0.0]))
                    .to_array()
                    .map(safe_f32),
                uv: [(); 2].map(|()| safe_f32(dice.signed() * spread)),
            }
        }));
    }
    let count = vertices.len() as u32;
    let stroke = |_| {
        let first = dice.below(count / 3) * 3;
        let far = dice.below(count);
        dice.pick(&[[first; 4], [first, far, first, first], [first, first + 1, first + 2, far]])
    };
    Mesh {
        strokes: (0..RUN * materials[1]).map(stroke).collect(),
        triangles: (0..count / 3).map(|index| [0, 1, 2].map(|corner| index * 3 + corner)).collect(),
        colors: Arc::new((0..count).map(|_| dice.below(u32::MAX).to_le_bytes()).collect()),
        extras: Arc::new((0..count).map(|_| random_extra(dice)).collect()),
        vertices: Arc::new(vertices),
    }
}

fn random_extra(dice: &mut Dice) -> VertexExtra {
    let tangent = dice.vector().normalize().extend(dice.pick(&[1.0, -1.0]));
    VertexExtra {
        tangent: (tangent * dice.pick(&[1.0, 1.0, 1.0, 0.0])).to_array().map(safe_f32),
        uv: [(); 2].map(|()| safe_f32(dice.signed() * 2.0)),
        padding: [0.0; 2],
    }
}
