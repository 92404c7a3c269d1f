//! Traces transforms in homogeneous coordinates.

use clap::Args;
use glam::{DMat4, DVec2, DVec3, dvec2};
use serde_json::json;

use super::transform_flags::Steps;
use super::{invalid, require};
use crate::planar::Transform;
use crate::trace::figure::Role;
use crate::trace::values::{
    List, POINTS, exactly, listed, number, pair, point, points, real, reals, tuple, tuples,
};
use crate::trace::{Table, Trace};
use crate::{Result, scene};

/// A matrix on one line, with a semicolon between rows.
fn inline<const N: usize>(rows: [[f64; N]; N]) -> String {
    format!("[{}]", listed(rows, "; ", |row| row.map(number).join(" ")))
}

/// States the whole matrix, and where each point goes.
fn conclude<const N: usize, const D: usize>(
    trace: &mut Trace,
    matrix: [[f64; N]; N],
    before: impl IntoIterator<Item = [f64; D]>,
    after: Vec<[f64; D]>,
) -> Result<()> {
    let mut values = matrix.as_flattened().iter().chain(after.as_flattened());
    let why = "the transform has no result below 1e18: check for a zero axis or a huge factor";
    require(values.all(|value| value.abs() < 1e18), why)?;
    let mut table = Table::new(&"\t".repeat(N));
    matrix.iter().for_each(|row| table.push(format!("\t{}", row.map(number).join("\t"))));
    trace.result(format!("Matrix:{table}"));
    for (from, to) in before.into_iter().zip(&after) {
        trace.result(format!("{} -> {}", tuple(&from), tuple(to)));
    }
    trace.state(json!({ "matrix": matrix.map(Vec::from).as_slice(), "points": after.iter().map(|at| &at[..]).collect::<Vec<_>>() }));
    Ok(())
}

/// Applies named steps one after another, drawing the points as a polygon after each.
pub(super) fn follow(
    trace: &mut Trace,
    points: &[DVec2],
    steps: &[(String, Transform)],
) -> Result<()> {
    let draw = |trace: &mut Trace, transform: Transform, role, mark: Option<&str>| {
        let moved: Vec<DVec2> = points.iter().map(|&at| transform.apply(at)).collect();
        trace.outline(&moved, role);
        for (letter, &at) in ('A'..='Z').cycle().zip(&moved) {
            trace.dot(at, mark.map(|mark| format!("{letter}{mark}")).unwrap_or_default(), role);
        }
        moved
    };
    trace.steps = Table::new("step\tmatrix\tpoints after it");
    let mut whole = Transform::IDENTITY;
    draw(trace, whole, Role::Ideal, Some(""));
    for (name, step) in steps {
        whole = whole.then(*step);
        let moved = listed(points, " ", |&at| pair(whole.apply(at)));
        trace.step(format!("{name}\t{}\t{moved}", inline(step.rows())));
        draw(trace, whole, Role::Working, None);
    }
    let after = draw(trace, whole, Role::Result, Some("'")).into_iter().map(Into::into).collect();
    conclude(trace, whole.rows(), points.iter().map(|at| at.to_array()), after)
}

#[derive(Args)]
pub(crate) struct Planar {
    /// The points to transform
    #[arg(long, alias = "point", value_name = POINTS, value_parser = points)]
    points: List<DVec2>,
    #[command(flatten)]
    steps: Steps<false>,
}

impl Planar {
    pub fn work(&self) -> Result<Trace> {
        let step = |(flag, value): (&str, String)| match planar_step(flag, &value) {
            Ok(step) => Ok((format!("{flag} {value}"), step)),
            Err(why) => Err(invalid(format!("--{flag} {value}: {why}"))),
        };
        let mut trace = Trace::default();
        let steps = self.steps.list(&mut trace)?;
        let steps: Vec<_> = steps.into_iter().map(step).collect::<Result<_>>()?;
        follow(&mut trace, &self.points, &steps)?;
        Ok(trace)
    }
}

fn planar_step(flag: &str, value: &str) -> std::result::Result<Transform, String> {
    let (main, fixed) = value.split_once('@').unwrap_or((value, "0,0"));
    let fixed = point(fixed)?;
    let step = match (flag, value) {
        ("translate", _) => Ok(Transform::translate(point(value)?)),
        ("rotate", _) => Ok(Transform::rotate(real(main)?, fixed)),
        ("scale", _) => {
            Ok(Transform::scale(real(main).map(DVec2::splat).or_else(|_| point(main))?, fixed))
        }
        ("shear", _) => Ok(Transform::shear(point(main)?, fixed)),
        ("reflect", "origin") => Ok(Transform::scale(DVec2::NEG_ONE, DVec2::ZERO)),
        ("reflect", _) => {
            let forms =
                "a mirror is x-axis, y-axis, origin, a line such as y=2x+1 or x=3, or two points";
            let [a, b] = mirror(value).ok_or(forms)?;
            Transform::reflect(a, b)
        }
        _ => match reals(value)?[..] {
            [x, y, degrees] => {
                Ok(Transform::translate(-dvec2(x, y))
                    .then(Transform::rotate(-degrees, DVec2::ZERO)))
            }
            [x, y, a, b, c, d] => Transform::to_frame(dvec2(x, y), dvec2(a, b), dvec2(c, d)),
            _ => return Err("a frame is an origin and an angle, or an origin and two axes".into()),
        },
    };
    step.map_err(|error| error.to_string())
}

/// Two points of a line that is given by its name, its equation or two points.
fn mirror(text: &str) -> Option<[DVec2; 2]> {
    let equation = text.replace("x-axis", "y=0").replace("y-axis", "x=0").replace([' ', '*'], "");
    if let Some(x) = equation.strip_prefix("x=") {
        return real(x).ok().map(|x| [dvec2(x, 0.0), dvec2(x, 1.0)]);
    }
    let Some(sum) = equation.strip_prefix("y=") else {
        return exactly(text).ok().map(|[a, b, c, d]| [dvec2(a, b), dvec2(c, d)]);
    };
    let (slope, offset) = sum.split_once('x').unwrap_or(("0", sum));
    let slope = real(slope).or_else(|_| real(&format!("{slope}1"))).ok()?;
    let offset = if offset.is_empty() && sum.contains('x') { 0.0 } else { real(offset).ok()? };
    Some([dvec2(0.0, offset), dvec2(1.0, offset + slope)])
}

#[derive(Args)]
pub(crate) struct Spatial {
    /// The points to transform
    #[arg(long, alias = "point", value_name = "X,Y,Z ...", value_parser = tuples::<3>)]
    points: List<[f64; 3]>,
    #[command(flatten)]
    steps: Steps<true>,
}

impl Spatial {
    pub fn work(&self) -> Result<Trace> {
        let rows = |matrix: DMat4| matrix.transpose().to_cols_array_2d();
        let mut trace = Trace::new("step\tmatrix\tpoints after it");
        let (mut whole, mut moved) = (DMat4::IDENTITY, Vec::new());
        for (flag, value) in self.steps.list(&mut trace)? {
            let normals =
                [("xy-plane", "z"), ("yz-plane", "x"), ("xz-plane", "y"), ("zx-plane", "y")];
            let plain = normals
                .iter()
                .fold(value.clone(), |text, (plane, normal)| text.replace(plane, normal));
            let step = scene::Transform::from_flag(flag, &plain)
                .map_err(|why| invalid(format!("--{flag}: {why}")))?;
            whole = step.matrix() * whole;
            let apply = |&at: &[f64; 3]| whole.transform_point3(DVec3::from(at)).to_array();
            moved = self.points.iter().map(apply).collect();
            let points = listed(&moved, " ", |at: &[f64; 3]| tuple(at));
            trace.step(format!("{flag} {value}\t{}\t{points}", inline(rows(step.matrix()))));
        }
        conclude(&mut trace, rows(whole), self.points.iter().copied(), moved)?;
        Ok(trace)
    }
}
