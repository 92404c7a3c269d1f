//! A trefoil knot, glazed in twisting stripes.

use std::f64::consts::TAU;
use std::io::{self, Write};

use glam::DVec3;
use libm::{cos, sin};

use crate::obj::Obj;

const RINGS: u32 = 216;
const SIDES: u32 = 24;

/// The point `along` turns along the knot and `around` turns around its tube.
fn surface(along: f64, around: f64) -> DVec3 {
    let centre = |turns: f64| {
        let t = TAU * turns;
        DVec3::new(sin(t) + 2.0 * sin(2.0 * t), 2.0 * cos(2.0 * t) - cos(t), -1.15 * sin(3.0 * t))
    };
    let tangent = (centre(along + 1e-4) - centre(along - 1e-4)).normalize();
    let across = tangent.cross(DVec3::Z).normalize();
    let angle = TAU * (around + 3.0 * along);
    (centre(along) + 0.56 * (cos(angle) * across + sin(angle) * tangent.cross(across))) / 3.5
}

pub fn knot() -> Obj {
    let mut obj = Obj::new("knot", "A trefoil knot");
    obj.material("teal", [0.015, 0.33, 0.42], 0.55, 90);
    obj.material("ivory", [0.86, 0.8, 0.66], 0.4, 70);
    obj.material("amber", [0.9, 0.33, 0.035], 0.55, 90);
    obj.statement("o knot\ns 1");
    let stripes = [("teal", 0..13), ("ivory", 13..15), ("amber", 15..22), ("ivory", 22..SIDES)];
    for (material, sides) in stripes {
        obj.statement(&format!("usemtl {material}"));
        for (ring, side) in (0..RINGS).flat_map(|ring| sides.clone().map(move |side| (ring, side)))
        {
            obj.face([(0, 0), (0, 1), (1, 1), (1, 0)].map(|(on, round)| {
                let along = f64::from((ring + on) % RINGS) / f64::from(RINGS);
                surface(along, f64::from((side + round) % SIDES) / f64::from(SIDES))
            }));
        }
    }
    obj
}

/// The same surface in exactly `triangles` triangles, with positions alone, as a scan has them.
pub fn write_dense(out: &mut impl Write, triangles: usize) -> io::Result<()> {
    let sides = (triangles / 20).isqrt().max(3);
    let rings = triangles.div_ceil(2 * sides).max(3);
    let grid = || (0..rings).flat_map(|ring| (0..sides).map(move |side| (ring, side)));
    for (ring, side) in grid() {
        let DVec3 { x, y, z } = surface(ring as f64 / rings as f64, side as f64 / sides as f64);
        writeln!(out, "v {x:.6} {y:.6} {z:.6}")?;
    }
    let number = |ring, side| ring % rings * sides + side % sides + 1;
    let mut faces = grid()
        .flat_map(|(ring, side)| {
            let (near, far) = (number(ring, side), number(ring + 1, side + 1));
            [[near, number(ring, side + 1), far], [near, far, number(ring + 1, side)]]
        })
        .take(triangles);
    faces.try_for_each(|[a, b, c]| writeln!(out, "f {a} {b} {c}"))
}
