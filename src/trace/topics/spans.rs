//! Traces Gouraud's (1971) and Phong's (1975) shading along one scan line of a polygon.

use std::ops::{Add, Mul};

use clap::Args;
use glam::{DVec2, DVec3, dvec2, ivec2};
use serde_json::json;

use super::{invalid, one_for_each, require};
use crate::Result;
use crate::color::{Color, ColorModel};
use crate::planar::MAX_EXTENT;
use crate::trace::Trace;
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{
    List, POINTS, VECTOR, VECTORS, number, points, real, reals, triple, vector, vectors,
};

#[derive(Args)]
struct ScanLine {
    /// The vertices
    #[arg(long, value_name = POINTS, value_parser = points)]
    polygon: List<DVec2>,
    /// The scan line
    #[arg(long, value_name = "Y")]
    y: i32,
}

/// Where the scan line crosses the edge from one vertex to the next, `share` of the way along it.
#[derive(Clone, Copy)]
struct Crossing {
    x: f64,
    ends: [usize; 2],
    share: f64,
}

fn mix<T: Add<Output = T> + Mul<f64, Output = T>>([from, to]: [T; 2], share: f64) -> T {
    from * (1.0 - share) + to * share
}

impl Crossing {
    /// Interpolates what is given at the vertices.
    fn value<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(self, values: &[T]) -> T {
        mix(self.ends.map(|vertex| values[vertex]), self.share)
    }

    /// Its place, and the sum that gives the quantity `name` there.
    fn working(self, name: char) -> String {
        let ([from, to], [x, near, far]) =
            (self.ends, [self.x, 1.0 - self.share, self.share].map(number));
        format!("at x = {x}: {name} = {near} {name}{from} + {far} {name}{to}")
    }
}

impl ScanLine {
    /// Draws the polygon, and finds the two ends of each span.
    fn spans(&self, trace: &mut Trace) -> Result<Vec<[Crossing; 2]>> {
        let (polygon, y) = (&self.polygon, f64::from(self.y));
        require(polygon.len() >= 3, "a polygon needs at least 3 vertices")?;
        // An edge holds its lower end but not its upper, except on the polygon's top line.
        let is_top = polygon.iter().all(|vertex| vertex.y <= y);
        let is_above = |vertex: DVec2| vertex.y > y || is_top && vertex.y == y;
        let crossing = |from: usize| {
            let ends = [from, (from + 1) % polygon.len()];
            let [a, b] = ends.map(|vertex| polygon[vertex]);
            let x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
            let share = (y - a.y) / (b.y - a.y);
            (is_above(a) != is_above(b)).then_some(Crossing { x, ends, share })
        };
        let mut crossings: Vec<Crossing> = (0..polygon.len()).filter_map(crossing).collect();
        crossings.sort_by(|a, b| a.x.total_cmp(&b.x));
        let [first, .., last] = crossings[..] else {
            return Err(invalid(format!("the scan line y = {y} misses the polygon")));
        };
        let too_long = format!("the span is too long: the limit is {MAX_EXTENT} pixels");
        require(last.x - first.x <= MAX_EXTENT.into(), &too_long)?;
        trace.outline(polygon, Role::Ideal);
        (0..).zip(polygon).for_each(|(index, &at)| trace.dot(at, format!("P{index}"), Role::Ideal));
        crossings.iter().for_each(|crossing| trace.dot(dvec2(crossing.x, y), "", Role::Window));
        Ok(crossings.as_chunks().0.to_vec())
    }

    /// Shows a pixel in the grey of its intensity.
    fn shade(&self, trace: &mut Trace, x: i32, intensity: f64) -> Result<()> {
        let grey = Color::from_components(ColorModel::Rgb, &[intensity.clamp(0.0, 1.0); 3])?;
        trace.shade([ivec2(x, self.y)], Tone::Color(grey));
        Ok(())
    }

    fn finish(trace: &mut Trace) {
        trace.finish(trace.figure.cells.iter().map(|cell| cell.pixel).collect());
    }
}

/// Each pixel of a span, its ends included, and how far along it that is.
fn pixels([left, right]: [Crossing; 2]) -> impl Iterator<Item = (i32, f64)> {
    let share = move |x: i32| {
        if left.x < right.x { (f64::from(x) - left.x) / (right.x - left.x) } else { 0.0 }
    };
    (left.x.ceil() as i32..=right.x.floor() as i32).map(move |x| (x, share(x)))
}

#[derive(Args)]
pub(crate) struct Gouraud {
    #[command(flatten)]
    line: ScanLine,
    /// The intensity at each vertex
    #[arg(long, value_name = "I ...", value_parser = reals)]
    intensities: List<f64>,
}

impl Gouraud {
    pub fn work(&self) -> Result<Trace> {
        let given =
            one_for_each("intensities", &self.intensities, self.line.polygon.len(), "vertex")?;
        // Exercises count to 1, to 100 or to 255.
        let white = given.iter().copied().fold(1.0, f64::max);
        let (mut trace, mut spans, mut all) = (Trace::new("x\tt\tI"), Vec::new(), Vec::new());
        for span @ [left, right] in self.line.spans(&mut trace)? {
            let ends = span.map(|end| end.value(&given));
            for (end, value) in span.into_iter().zip(ends) {
                trace.note(format!("{} = {}", end.working('I'), number(value)));
            }
            let increment =
                Some((ends[1] - ends[0]) / (right.x - left.x)).filter(|it| it.is_finite());
            trace.notes.extend(increment.map(|step| format!("each pixel adds {}", number(step))));
            for (x, share) in pixels(span) {
                let intensity = mix(ends, share);
                trace.step(format!("{x}\t{}\t{}", number(share), number(intensity)));
                self.line.shade(&mut trace, x, intensity / white)?;
                all.push(intensity);
            }
            spans
                .push(json!({ "x": [left.x, right.x], "intensity": ends, "increment": increment }));
        }
        trace.state(json!({ "spans": spans, "intensities": all }));
        ScanLine::finish(&mut trace);
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Phong {
    #[command(flatten)]
    line: ScanLine,
    /// The normal at each vertex
    #[arg(long, value_name = VECTORS, value_parser = vectors)]
    normals: List<DVec3>,
    /// The direction toward the light
    #[arg(long, default_value = "0,0,1", value_name = VECTOR, value_parser = vector)]
    light: DVec3,
    /// The direction toward the viewer
    #[arg(long, default_value = "0,0,1", value_name = VECTOR, value_parser = vector)]
    viewer: DVec3,
    /// The ambient term
    #[arg(long, default_value = "0.1", value_parser = real)]
    ka: f64,
    /// The diffuse coefficient
    #[arg(long, default_value = "0.5", value_parser = real)]
    kd: f64,
    /// The specular coefficient
    #[arg(long, default_value = "0.4", value_parser = real)]
    ks: f64,
    /// The specular exponent
    #[arg(long, default_value = "20", value_name = "N")]
    shininess: u16,
}

fn unit(vector: DVec3, name: &str) -> Result<DVec3> {
    vector.try_normalize().ok_or_else(|| invalid(format!("{name} is zero, and has no direction")))
}

impl Phong {
    pub fn work(&self) -> Result<Trace> {
        let given = one_for_each("normals", &self.normals, self.line.polygon.len(), "vertex")?;
        let normals: Vec<DVec3> =
            given.iter().map(|&it| unit(it, "a normal")).collect::<Result<_>>()?;
        let (light, viewer) = (unit(self.light, "--light")?, unit(self.viewer, "--viewer")?);
        let lit = |normal| self.illuminate(normal, light, viewer);
        let at_vertices: Vec<f64> = normals.iter().map(|&normal| lit(normal)[2]).collect();

        let mut trace = Trace::new("x\tt\tunit N\tN·L\tR·V\tI\tby Gouraud");
        let ([ka, kd, ks], power) = ([self.ka, self.kd, self.ks].map(number), self.shininess);
        trace.note(format!("I = {ka} + {kd} (N·L) + {ks} (R·V)^{power}, with R = 2 (N·L) N - L"));
        let (mut units, mut intensities, mut by_gouraud) = (Vec::new(), Vec::new(), Vec::new());
        for span in self.line.spans(&mut trace)? {
            let ends = span.map(|end| end.value(&normals));
            for (end, normal) in span.into_iter().zip(ends) {
                trace.note(format!("{} = {}", end.working('N'), triple(normal)));
            }
            for (x, share) in pixels(span) {
                let normal = unit(mix(ends, share), &format!("the normal at x = {x}"))?;
                let [diffuse, specular, intensity] = lit(normal);
                let gouraud = mix(span.map(|end| end.value(&at_vertices)), share);
                let cells = [diffuse, specular, intensity, gouraud].map(number).join("\t");
                trace.step(format!("{x}\t{}\t{}\t{cells}", number(share), triple(normal)));
                self.line.shade(&mut trace, x, intensity)?;
                units.push(normal);
                intensities.push(intensity);
                by_gouraud.push(gouraud);
            }
        }
        trace.state(json!({ "normals": units, "intensities": intensities, "gouraud": by_gouraud }));
        ScanLine::finish(&mut trace);
        Ok(trace)
    }

    /// N·L, R·V and the intensity. A product below zero adds no light.
    fn illuminate(&self, normal: DVec3, light: DVec3, viewer: DVec3) -> [f64; 3] {
        let facing = normal.dot(light);
        let mirrored = (2.0 * facing * normal - light).dot(viewer);
        let is_glinting = facing > 0.0 && mirrored > 0.0;
        let highlight = if is_glinting { libm::pow(mirrored, self.shininess.into()) } else { 0.0 };
        [facing, mirrored, self.ka + self.kd * facing.max(0.0) + self.ks * highlight]
    }
}
