//! Closed solids, made by extruding and turning outlines. Outlines run anticlockwise.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use crate::obj::Obj;

/// Takes a point of an outline's plane, and a height above that, into the model. Never mirrors.
pub trait Place: Fn(DVec2, f64) -> DVec3 + Copy {}
impl<F: Fn(DVec2, f64) -> DVec3 + Copy> Place for F {}

pub fn along_z(at: DVec2, z: f64) -> DVec3 {
    at.extend(z)
}

pub fn along_x(at: DVec2, x: f64) -> DVec3 {
    DVec3::new(x, at.y, -at.x)
}

pub fn along_y(at: DVec2, y: f64) -> DVec3 {
    DVec3::new(at.x, y, -at.y)
}

/// The unit vector so many turns anticlockwise from straight up.
pub fn direction(turns: f64) -> DVec2 {
    dvec2(-libm::sin(TAU * turns), libm::cos(TAU * turns))
}

pub fn circle(radius: f64, steps: u32) -> Vec<DVec2> {
    (0..steps).map(|step| radius * direction(f64::from(step) / f64::from(steps))).collect()
}

pub fn points(pairs: &[[f64; 2]]) -> Vec<DVec2> {
    pairs.iter().map(|&pair| pair.into()).collect()
}

/// Each point with the next, all the way round.
pub fn edges<T: Copy>(outline: &[T]) -> impl Iterator<Item = (T, T)> {
    outline.iter().copied().zip(outline.iter().copied().cycle().skip(1))
}

/// The wall that an edge sweeps.
pub fn side(obj: &mut Obj, (a, b): (DVec2, DVec2), [low, high]: [f64; 2], place: impl Place) {
    obj.face([place(a, low), place(b, low), place(b, high), place(a, high)]);
}

/// An outline as the top and as the bottom of a solid.
pub fn caps(obj: &mut Obj, outline: &[DVec2], [low, high]: [f64; 2], place: impl Place) {
    obj.face(outline.iter().map(|&at| place(at, high)));
    obj.face(outline.iter().rev().map(|&at| place(at, low)));
}

pub fn prism(obj: &mut Obj, outline: &[DVec2], span: [f64; 2], place: impl Place) {
    caps(obj, outline, span, place);
    edges(outline).for_each(|edge| side(obj, edge, span, place));
}

pub fn block(obj: &mut Obj, [x0, y0, z0]: [f64; 3], [x1, y1, z1]: [f64; 3]) {
    prism(obj, &points(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]]), [z0, z1], along_z);
}

/// A prism with a hole. Each end is two faces, which meet at the first and the middle point of
/// both outlines.
pub fn pierced(obj: &mut Obj, outer: &[DVec2], inner: &[DVec2], span: [f64; 2], place: impl Place) {
    for half in 0..2 {
        let arc = |outline: &[DVec2]| -> Vec<_> {
            let middle = outline.len() / 2;
            outline.iter().copied().cycle().skip(half * middle).take(middle + 1).collect()
        };
        let outline: Vec<_> = arc(outer).into_iter().chain(arc(inner).into_iter().rev()).collect();
        caps(obj, &outline, span, place);
    }
    edges(outer).for_each(|edge| side(obj, edge, span, place));
    edges(inner).for_each(|(a, b)| side(obj, (b, a), span, place));
}

/// Turns an outline of radii and heights about the axis.
pub fn turned(obj: &mut Obj, profile: &[[f64; 2]], steps: u32, place: impl Place) {
    for ([r0, h0], [r1, h1]) in edges(profile).filter(|(from, to)| from[0] + to[0] > 0.0) {
        for (a, b) in edges(&circle(1.0, steps)) {
            obj.face([place(r0 * a, h0), place(r0 * b, h0), place(r1 * b, h1), place(r1 * a, h1)]);
        }
    }
}
