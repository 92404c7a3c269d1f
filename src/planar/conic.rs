//! Finds the pixels of circles and ellipses. Each algorithm walks an octant or a quadrant, and
//! symmetry gives the rest.
// Twin: `shaders/planar/conic.wgsl`.

use glam::{DVec2, IVec2, dvec2, ivec2};
use rustc_hash::FxHashSet;

use super::choice::choice;
use super::limits::{check_extent, require};
use super::{Engine, run};
use crate::Result;

choice! {
    /// The first value of a circle's decision variable. All give the same pixels.
    InitialDecision {
        /// The midpoint algorithm, rounded to whole numbers.
        Rounded = "1-r",
        /// The midpoint algorithm, exactly.
        Exact = "5/4-r",
        /// The midpoint algorithm, times four.
        Quadrupled = "5-4r",
        /// Bresenham's algorithm.
        Bresenham = "3-2r",
    }
}

choice! {
    /// Where the walk along a circle's octant begins.
    CircleStart {
        /// At (0, r), going clockwise.
        Top = "top",
        /// At (r, 0), going anticlockwise.
        Right = "right",
    }
}

/// A circle or an ellipse, with the working.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conic {
    /// The centre.
    pub center: IVec2,
    /// The pixels that the algorithm visited, in order: an octant of a circle, or a quadrant of an
    /// ellipse.
    pub walk: Vec<IVec2>,
    /// Entry i picks pixel i + 1 of the walk. The polar method has none.
    pub decisions: Vec<f64>,
    /// How many of the decisions belong to an ellipse's first region. For a circle, all do.
    pub first_region: usize,
    /// The top right quadrant, from the top.
    pub quadrant: Vec<IVec2>,
}

impl Conic {
    /// Every pixel once, clockwise from the top.
    pub fn pixels(&self) -> Vec<IVec2> {
        let down = self.quadrant.iter().map(|&pixel| pixel - self.center);
        let right = down.clone().chain(down.rev().map(|at| ivec2(at.x, -at.y)));
        let around = right.clone().chain(right.map(|at| -at));
        let mut seen = FxHashSet::default();
        around.filter(|&at| seen.insert(at)).map(|at| self.center + at).collect()
    }

    /// The pixels met going anticlockwise from one direction to another, both included. Directions
    /// are in degrees from the x axis; 360 or more apart, they give the whole figure.
    pub fn arc(&self, start_degrees: f64, end_degrees: f64) -> Vec<IVec2> {
        const SLACK: f64 = 1e-9;
        let apart = end_degrees - start_degrees;
        let sweep = if apart.abs() >= 360.0 { 360.0 } else { apart.rem_euclid(360.0) };
        let turn = |pixel: IVec2| {
            let at = (pixel - self.center).as_dvec2();
            (libm::atan2(at.y, at.x).to_degrees() - start_degrees % 360.0 + SLACK).rem_euclid(360.0)
        };
        let mut pixels = self.pixels();
        pixels.retain(|&pixel| pixel == self.center || turn(pixel) <= sweep + 2.0 * SLACK);
        pixels.sort_by(|&a, &b| turn(a).total_cmp(&turn(b)));
        pixels
    }

    fn from_octant(
        center: IVec2,
        octant: &[IVec2],
        decisions: Vec<f64>,
        start: CircleStart,
    ) -> Self {
        let swap = |at: IVec2| ivec2(at.y, at.x);
        let mut quadrant: Vec<_> = octant.iter().flat_map(|&at| [at, swap(at)]).collect();
        quadrant.sort_by_key(|at| (at.x, -at.y));
        quadrant.dedup();
        let walk = octant.iter().map(|&at| if start == CircleStart::Top { at } else { swap(at) });
        Self {
            center,
            walk: walk.map(|at| center + at).collect(),
            first_region: decisions.len(),
            decisions,
            quadrant: quadrant.into_iter().map(|at| center + at).collect(),
        }
    }
}

/// A pixel, relative to the centre, and the decision variable there.
pub(super) type CircleStep = (IVec2, i32);
/// A pixel, relative to the centre, its region (1, 2, or 0 for none) and four times its decision.
pub(super) type EllipseStep = (IVec2, u32, i64);

impl Engine {
    /// Draws a circle with the midpoint algorithm, or with Bresenham's (1977).
    pub fn circle(
        &self,
        center: IVec2,
        radius: u32,
        initial: InitialDecision,
        start: CircleStart,
    ) -> Result<Conic> {
        let r = checked_radii(center, radius, radius)?.x;
        let (first, scale, unit) = match initial {
            InitialDecision::Rounded => (1 - r, 1, 1.0),
            InitialDecision::Exact => (5 - 4 * r, 4, 0.25),
            InitialDecision::Quadrupled => (5 - 4 * r, 4, 1.0),
            InitialDecision::Bresenham => (3 - 2 * r, 2, 1.0),
        };
        let steps = run!(self, midpoint_circle(r, first, scale))?;
        let (octant, decisions): (Vec<_>, _) =
            steps.into_iter().map(|(at, decision)| (at, f64::from(decision) * unit)).unzip();
        Ok(Conic::from_octant(center, &octant, decisions, start))
    }

    /// Draws a circle from its polar form, in equal turns of at most 1 / r that end at 45 degrees.
    pub fn polar_circle(&self, center: IVec2, radius: u32, start: CircleStart) -> Result<Conic> {
        let r = checked_radii(center, radius, radius)?.x;
        let turns = (f64::from(r) * std::f64::consts::FRAC_PI_4).ceil() as u32;
        let (sin, cos) = libm::sincos(std::f64::consts::FRAC_PI_4 / f64::from(turns.max(1)));
        let octant = run!(self, polar_circle(r, turns, dvec2(cos, sin)))?;
        Ok(Conic::from_octant(center, &octant, Vec::new(), start))
    }

    /// Draws an upright ellipse with the midpoint algorithm. A very flat one reaches its long axis
    /// early, and is finished along it.
    pub fn ellipse(&self, center: IVec2, rx: u32, ry: u32) -> Result<Conic> {
        let steps = run!(self, midpoint_ellipse(checked_radii(center, rx, ry)?))?;
        let walk: Vec<_> = steps.iter().map(|&(at, ..)| center + at).collect();
        let decided = steps.iter().filter(|&&(_, region, _)| region != 0);
        Ok(Conic {
            center,
            decisions: decided.map(|&(.., decision)| decision as f64 / 4.0).collect(),
            first_region: steps.iter().filter(|&&(_, region, _)| region == 1).count(),
            quadrant: walk.clone(),
            walk,
        })
    }
}

fn checked_radii(center: IVec2, rx: u32, ry: u32) -> Result<IVec2> {
    let limit = super::MAX_EXTENT / 2;
    require(rx.max(ry) <= limit, &format!("the radius is too large: the limit is {limit}"))?;
    let radii = dvec2(rx.into(), ry.into());
    check_extent(&[center.as_dvec2() - radii, center.as_dvec2() + radii])?;
    Ok(radii.as_ivec2())
}

/// The decision variable is `scale` times x² + y² - r² at the next midpoint, less a constant too
/// small to change its sign.
fn midpoint_circle(radius: i32, first: i32, scale: i32) -> Vec<CircleStep> {
    let (mut at, mut decision) = (ivec2(0, radius), first);
    let mut steps = vec![(at, decision)];
    while at.x < at.y {
        at.x += 1;
        if decision >= 0 {
            at.y -= 1;
            decision -= scale * 2 * at.y;
        }
        decision += scale * (2 * at.x + 1);
        steps.push((at, decision));
    }
    steps
}

/// `turn` is the cosine and sine of one step, so the loop needs no trigonometry.
fn polar_circle(radius: i32, turns: u32, turn: DVec2) -> Vec<IVec2> {
    let mut at = dvec2(0.0, radius.into());
    let step = |_| {
        let pixel = (at + 0.5).floor().as_ivec2();
        at = dvec2(at.dot(turn), turn.perp_dot(at));
        pixel
    };
    (0..=turns).map(step).collect()
}

/// Four times ry²x² + rx²y² - rx²ry², at a point given in half pixels. Negative inside.
fn ellipse_function(radii: IVec2, halves: IVec2) -> i64 {
    let square = |value: i32| i64::from(value).pow(2);
    square(radii.y * halves.x) + square(radii.x * halves.y) - square(2 * radii.x * radii.y)
}

fn midpoint_ellipse(radii: IVec2) -> Vec<EllipseStep> {
    let (rx2, ry2) = (i64::from(radii.x).pow(2), i64::from(radii.y).pow(2));
    let mut at = ivec2(0, radii.y);
    let mut steps = Vec::new();
    // The slope is shallower than -1: always step right, and perhaps down.
    while ry2 * i64::from(at.x) < rx2 * i64::from(at.y) {
        let decision = ellipse_function(radii, 2 * at + ivec2(2, -1));
        steps.push((at, 1, decision));
        at += ivec2(1, -i32::from(decision >= 0));
    }
    // It is steeper: always step down, and perhaps right.
    while at.y > 0 {
        let decision = ellipse_function(radii, 2 * at + ivec2(1, -2));
        steps.push((at, 2, decision));
        at += ivec2(i32::from(decision <= 0), -1);
    }
    steps.extend((at.x..=radii.x).map(|x| (ivec2(x, 0), 0, 0)));
    steps
}
