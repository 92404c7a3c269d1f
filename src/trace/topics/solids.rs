//! Traces the back-face test, vertex normals and the viewing frame. Space is right-handed.

use clap::{Args, ValueEnum};
use glam::{DMat3, DVec2, DVec3};
use serde_json::json;

use super::{invalid, require};
use crate::Result;
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{
    List, VECTOR, VECTORS, listed, naturals, number, triple, tuple, vector, vectors,
};

#[derive(Args)]
struct Solid {
    /// The vertices, which are counted from 0
    #[arg(long, alias = "polygon", value_name = VECTORS, value_parser = vectors)]
    vertices: List<DVec3>,
    /// The vertices of each face, anticlockwise from outside [default: one face of them all]
    #[arg(long, value_name = "A,B,C ...", value_parser = faces)]
    faces: Option<List<List<usize>>>,
}

fn faces(text: &str) -> std::result::Result<List<List<usize>>, String> {
    text.split([' ', ';']).filter(|face| !face.is_empty()).map(naturals).collect()
}

struct Face {
    indices: Vec<usize>,
    corners: Vec<DVec3>,
    /// As long as twice the area.
    normal: DVec3,
}

impl Solid {
    fn faces(&self) -> Result<Vec<Face>> {
        let count = self.vertices.len();
        let face = |(place, indices): (usize, Vec<usize>)| {
            if let Some(index) = indices.iter().find(|&&index| index >= count) {
                let last = count - 1;
                let why = format!("face {place} uses vertex {index}, but the last is {last}");
                return Err(invalid(why));
            }
            let corners: Vec<DVec3> = indices.iter().map(|&index| self.vertices[index]).collect();
            // Newell's sum, which for a triangle is the cross product of two edges.
            let fan =
                corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0]));
            let normal: DVec3 = fan.sum();
            let flat = || invalid(format!("face {place} has no area, and so no normal"));
            normal.try_normalize().map(|_| Face { indices, corners, normal }).ok_or_else(flat)
        };
        let all = self.faces.clone().unwrap_or_else(|| vec![(0..count).collect()]);
        all.into_iter().enumerate().map(face).collect()
    }
}

/// A point in a cabinet drawing, in which z runs toward the lower left.
fn sketch(point: DVec3) -> DVec2 {
    point.truncate() - DVec2::new(0.4, 0.3) * point.z
}

fn sketch_face(trace: &mut Trace, face: &Face, role: Role) {
    trace.outline(&face.corners.iter().copied().map(sketch).collect::<Vec<_>>(), role);
}

fn sketch_arrow(trace: &mut Trace, from: DVec3, along: DVec3, label: String, role: Role) {
    trace.path(&[from, from + along].map(sketch), role);
    trace.dot(sketch(from + along), label, role);
}

/// A length for arrows that suits a drawing of these points.
fn arrow_length(points: &[DVec3]) -> f64 {
    points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max) * 0.25
}

#[derive(Args)]
pub(crate) struct BackFace {
    #[command(flatten)]
    solid: Solid,
    /// The eye of a perspective view
    #[arg(long, value_name = VECTOR, value_parser = vector)]
    eye: Option<DVec3>,
    /// The way that a parallel view looks, instead [default: 0,0,-1]
    #[arg(long, value_name = VECTOR, value_parser = vector, conflicts_with = "eye")]
    direction: Option<DVec3>,
}

impl BackFace {
    pub fn work(&self) -> Result<Trace> {
        let (faces, direction) = (self.solid.faces()?, self.direction.unwrap_or(DVec3::NEG_Z));
        require(direction != DVec3::ZERO, "the direction of view must not be zero")?;
        let mut trace = Trace::new("face\tvertices\tN = (A, B, C)\tD\tV\tN·V\tverdict");
        trace.note("A face lies in the plane Ax + By + Cz + D = 0");
        trace.note("V runs from its first vertex toward the viewer; N·V > 0 for a front face");
        faces.iter().for_each(|face| sketch_face(&mut trace, face, Role::Guide));
        let (mut facts, mut visible) = (Vec::new(), Vec::new());
        for (index, face @ Face { indices, corners, normal }) in faces.iter().enumerate() {
            let toward_viewer = self.eye.map_or(-direction, |eye| eye - corners[0]);
            let (offset, dot) = (-normal.dot(corners[0]), normal.dot(toward_viewer));
            let verdict = if dot == 0.0 {
                "edge on"
            } else if dot > 0.0 {
                "front"
            } else {
                "back"
            };
            let names = listed(indices, ",", usize::to_string);
            let cells =
                [names, triple(*normal), number(offset), triple(toward_viewer), number(dot)];
            trace.step(format!("{index}\t{}\t{verdict}", cells.join("\t")));
            sketch_face(&mut trace, face, Role::Working);
            let middle = corners.iter().sum::<DVec3>() / corners.len() as f64;
            let arrow = normal.normalize() * arrow_length(&self.solid.vertices);
            let role = if dot > 0.0 { Role::Result } else { Role::Ideal };
            sketch_arrow(&mut trace, middle, arrow, format!("{index}: {verdict}"), role);
            visible.extend((dot > 0.0).then_some(index));
            facts.push(json!({ "normal": normal, "d": offset, "dot": dot, "verdict": verdict }));
        }
        trace.result(match &visible[..] {
            [] => "No face is a front face".into(),
            _ => format!("Front faces: {}", listed(&visible, ", ", usize::to_string)),
        });
        trace.state(json!({ "faces": facts, "front_faces": visible }));
        Ok(trace)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Weight {
    /// Each face counts alike
    Equal,
    /// By the face's area
    Area,
    /// By the face's angle at the vertex, in radians
    Angle,
}

#[derive(Args)]
pub(crate) struct VertexNormals {
    #[command(flatten)]
    solid: Solid,
    /// How much each face's unit normal counts
    #[arg(long, default_value = "equal")]
    weight: Weight,
}

impl VertexNormals {
    pub fn work(&self) -> Result<Trace> {
        let (faces, vertices) = (self.solid.faces()?, &self.solid.vertices);
        let units: Vec<DVec3> = faces.iter().map(|face| face.normal.normalize()).collect();
        let mut trace = Trace::new("vertex\tposition\tfaces\tweights\tsum\tunit normal");
        let mut shares = vec![Vec::new(); vertices.len()];
        for (index, face) in faces.iter().enumerate() {
            trace.note(format!("N{index} = {}", triple(units[index])));
            sketch_face(&mut trace, face, Role::Guide);
            for (corner, &vertex) in face.indices.iter().enumerate() {
                shares[vertex].push((index, self.weight.of(face, corner)));
            }
        }
        let mut normals = Vec::new();
        for (vertex, (&position, shares)) in vertices.iter().zip(shares).enumerate() {
            let sum: DVec3 = shares.iter().map(|&(face, weight)| units[face] * weight).sum();
            let normal = sum.try_normalize();
            trace.row([
                vertex.to_string(),
                triple(position),
                listed(&shares, " ", |(face, _)| format!("N{face}")),
                listed(&shares, " ", |&(_, weight)| number(weight)),
                triple(sum),
                normal.map_or("none".into(), triple),
            ]);
            shares
                .iter()
                .for_each(|&(face, _)| sketch_face(&mut trace, &faces[face], Role::Working));
            let arrow = normal.unwrap_or_default() * arrow_length(vertices);
            sketch_arrow(&mut trace, position, arrow, vertex.to_string(), Role::Result);
            normals.push(normal);
        }
        trace.state(json!({ "face_normals": units, "normals": normals }));
        Ok(trace)
    }
}

impl Weight {
    fn of(self, Face { corners, normal, .. }: &Face, corner: usize) -> f64 {
        let toward = |step: usize| corners[(corner + step) % corners.len()] - corners[corner];
        let (next, previous) = (toward(1), toward(corners.len() - 1));
        match self {
            Self::Equal => 1.0,
            Self::Area => normal.length() / 2.0,
            Self::Angle => {
                libm::atan2(next.cross(previous).dot(normal.normalize()), next.dot(previous))
                    .rem_euclid(std::f64::consts::TAU)
            }
        }
    }
}

#[derive(Args)]
pub(crate) struct ViewingFrame {
    /// The view reference point
    #[arg(long, value_name = VECTOR, value_parser = vector)]
    eye: DVec3,
    /// The point that is looked at
    #[arg(long, default_value = "0,0,0", value_name = VECTOR, value_parser = vector)]
    target: DVec3,
    /// The view-up vector
    #[arg(long, default_value = "0,1,0", value_name = VECTOR, value_parser = vector)]
    up: DVec3,
    /// Points of the world, to be given in the frame
    #[arg(long, alias = "point", value_name = VECTORS, value_parser = vectors)]
    points: Option<List<DVec3>>,
}

impl ViewingFrame {
    pub fn work(&self) -> Result<Trace> {
        let (eye, back) = (self.eye, self.eye - self.target);
        let n =
            back.try_normalize().ok_or_else(|| invalid("the eye and the target must differ"))?;
        let right = self.up.cross(n);
        let u = right.try_normalize().filter(|_| right.length() > 1e-12 * self.up.length());
        let u =
            u.ok_or_else(|| invalid("the up vector must not be zero, or along the line of sight"))?;
        let (v, length) = (n.cross(u), back.length() * 0.3);

        let mut trace = Trace::new("find\tfrom\twhich is\tresult");
        for (name, axis) in ["x", "y", "z"].into_iter().zip(DVec3::AXES) {
            sketch_arrow(&mut trace, DVec3::ZERO, axis * length, name.into(), Role::Guide);
        }
        trace.path(&[eye, self.target].map(sketch), Role::Ideal);
        trace.dot(sketch(eye), "eye", Role::Ideal);
        for (name, formula, value, unit) in
            [("n", "eye - target", back, n), ("u", "up x n", right, u), ("v", "n x u", v, v)]
        {
            trace.step(format!("{name}\t{formula}\t{}\t{}", triple(value), triple(unit)));
            sketch_arrow(&mut trace, eye, unit * length, name.into(), Role::Result);
        }
        let (turn, mut seen) = (DMat3::from_cols(u, v, n).transpose(), Vec::new());
        for (index, &point) in self.points.iter().flatten().enumerate() {
            let (offset, in_view) = (point - eye, turn * (point - eye));
            let name = format!("P{index}");
            trace.step(format!("{name}\t{name} - eye\t{}\t{}", triple(offset), triple(in_view)));
            trace.dot(sketch(point), name, Role::Window);
            seen.push(in_view);
        }
        let [first, second, third] = [u, v, n].map(|axis| axis.extend(-axis.dot(eye)).to_array());
        let matrix = [first, second, third, [0.0, 0.0, 0.0, 1.0]];
        trace.note("The eye looks along -n, with u to the right and v up");
        trace.result("From the world to the frame, by rows:");
        trace.results.extend(matrix.map(|row| format!("  {}", tuple(&row))));
        trace.state(json!({ "u": u, "v": v, "n": n, "matrix": matrix, "points": seen }));
        Ok(trace)
    }
}
