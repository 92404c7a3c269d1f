//! Traces the clipping of polygons, circles and text.

use clap::{ArgAction, Args, ValueEnum};
use glam::DVec2;
use serde_json::json;

use super::clip_lines::Convex;
use super::curves::{CenterAndRadius, draw_ideal};
use super::outcodes::Window;
use super::require;
use crate::Result;
use crate::planar::clip::{EdgeCase, TextClip, edge_cases};
use crate::planar::polygon::signed_area;
use crate::planar::{Engine, glyph};
use crate::trace::Trace;
use crate::trace::figure::Role;
use crate::trace::values::{List, POINTS, choice, listed, number, pair, points};

#[derive(Args)]
pub(crate) struct Polygon {
    /// The vertices of the polygon to clip
    #[arg(long, alias = "polygon", value_name = POINTS, value_parser = points)]
    subject: List<DVec2>,
    #[command(flatten)]
    region: Convex,
    /// Whether the last vertex joins the first
    #[arg(long, default_value = "true", default_missing_value = "true", num_args = 0..=1, action = ArgAction::Set)]
    closed: bool,
    /// Keeps what lies outside instead
    #[arg(long)]
    exterior: bool,
    /// What the table has a row for
    #[arg(long, default_value = "sides")]
    rows: Rows,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Rows {
    /// Each side of the window
    Sides,
    /// Each edge of the subject, at each side
    Edges,
}

/// Such as `in-out`, for an edge that leaves the window.
fn case_name(case: &EdgeCase) -> String {
    case.inside.map(|is_inside| if is_inside { "in" } else { "out" }).join("-")
}

fn vertex_list(vertices: &[DVec2]) -> String {
    if vertices.is_empty() { "none".into() } else { listed(vertices, " ", |&at| pair(at)) }
}

fn step_through_edge(trace: &mut Trace, name: &str, side: [DVec2; 2], case: &EdgeCase) {
    let (edge, output) = (case.ends.map(pair).join(" to "), vertex_list(&case.output));
    trace.step(format!("{name}\t{edge}\t{}\t{output}", case_name(case)));
    trace.path(&side, Role::Working);
    trace.path(&case.ends, Role::Working);
    case.output.iter().for_each(|&at| trace.dot(at, pair(at), Role::Working));
}

impl Polygon {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let window = self.region.polygon();
        let stages = engine.sutherland_hodgman(&window, &self.subject, self.closed)?;
        let draw = if self.closed { Trace::outline } else { Trace::path };
        let cases = edge_cases(&window, &self.subject, self.closed, &stages)?;
        let mut trace = Trace::new(match self.rows {
            Rows::Sides => "clip edge\tvertices after it\tcase of each edge",
            Rows::Edges => "clip edge\tsubject edge\tcase\toutput",
        });
        draw(&mut trace, &self.subject, Role::Ideal);
        trace.outline(&window, Role::Window);
        let sides = self.region.sides();
        for (((name, side), stage), cases) in sides.into_iter().zip(&stages).zip(&cases) {
            if self.rows == Rows::Edges {
                cases.iter().for_each(|case| step_through_edge(&mut trace, &name, side, case));
                continue;
            }
            trace.row([name, vertex_list(stage), listed(cases, " ", case_name)]);
            trace.path(&side, Role::Working);
            draw(&mut trace, stage, Role::Working);
        }
        let fact =
            |it: &EdgeCase| json!({ "edge": it.ends, "case": case_name(it), "output": it.output });
        let cases: Vec<Vec<_>> = cases.iter().map(|side| side.iter().map(fact).collect()).collect();
        let inside = stages.last().cloned().unwrap_or_default();
        let area = self.closed.then(|| signed_area(&inside).abs());
        trace.state(json!({ "stages": stages, "vertices": inside, "area": area, "cases": cases }));

        let mut pieces = vec![inside];
        if self.exterior {
            require(self.closed, "--exterior needs a closed subject; for a line, use cyrus-beck")?;
            pieces = engine.clip_polygon_exterior(&window, &self.subject)?;
            trace.state(json!({ "exterior": pieces }));
        }
        pieces.retain(|piece| !piece.is_empty());
        for piece in &pieces {
            draw(&mut trace, piece, Role::Result);
            piece.iter().for_each(|&at| trace.dot(at, "", Role::Result));
            trace.result(format!("Visible: {}", vertex_list(piece)));
        }
        if pieces.is_empty() {
            trace.result("Nothing is left");
        } else if self.closed {
            let area = pieces.iter().map(|piece| signed_area(piece).abs()).sum();
            trace.result(format!("area = {}", number(area)));
        }
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Circle {
    #[command(flatten)]
    window: Window,
    #[command(flatten)]
    round: CenterAndRadius,
}

impl Circle {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let (CenterAndRadius { center, radius }, window) = (&self.round, self.window.window);
        let clip = engine.clip_circle(window, *center, *radius)?;
        let (middle, reach) = (center.as_dvec2(), DVec2::splat((*radius).into()));
        let mut trace = Trace::new("extent of\tverdict\tpixels");
        trace.outline(&window.corners(), Role::Window);
        draw_ideal(&mut trace, *center, *radius, *radius);
        trace.step(format!("circle\t{}", clip.verdict));
        trace.rectangle([middle - reach, middle + reach], Role::Working);
        let quadrants = [
            ("top right", DVec2::X),
            ("top left", DVec2::Y),
            ("bottom left", DVec2::NEG_X),
            ("bottom right", DVec2::NEG_Y),
        ];
        for ((name, turn), (verdict, pixels)) in quadrants.into_iter().zip(&clip.quadrants) {
            trace.step(format!("{name}\t{verdict}\t{}", pixels.len()));
            trace.rectangle([middle, middle + turn.rotate(reach)], Role::Working);
            trace.light(pixels.iter().copied());
        }
        let verdicts: Vec<String> =
            clip.quadrants.iter().map(|(verdict, _)| verdict.to_string()).collect();
        trace.state(json!({ "first_test": clip.verdict.to_string(), "verdicts": verdicts }));
        trace.finish_as_lit();
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Lettering {
    #[command(flatten)]
    window: Window,
    #[command(flatten)]
    text: super::characters::Text,
    /// What is kept or dropped whole
    #[arg(long, alias = "mode", default_value = "stroke", value_parser = choice::<TextClip>())]
    by: TextClip,
}

impl Lettering {
    pub fn work(&self, engine: &Engine) -> Result<Trace> {
        let glyphs = glyph::strokes(&self.text.text, self.text.origin, self.text.height)?;
        let clipped = engine.clip_text(self.window.window, &glyphs, self.by)?;
        let mut trace = Trace::new("character\textent\tverdict\tstrokes drawn");
        trace.outline(&self.window.window.corners(), Role::Window);
        glyphs.iter().flat_map(|glyph| &glyph.paths).for_each(|path| trace.path(path, Role::Ideal));
        let mut characters = Vec::new();
        for (glyph, left) in glyphs.iter().zip(clipped) {
            let (character, verdict) = (glyph.character, left.verdict.to_string());
            let extent = [glyph.extent.min(), glyph.extent.max()].map(pair).join(" to ");
            trace.step(format!("{character:?}\t{extent}\t{verdict}\t{}", left.strokes.len()));
            trace.outline(&glyph.extent.corners(), Role::Working);
            left.strokes.iter().for_each(|stroke| trace.path(stroke, Role::Result));
            characters.push(
                json!({ "character": character, "verdict": verdict, "strokes": left.strokes }),
            );
        }
        trace.state(json!({ "characters": characters }));
        Ok(trace)
    }
}
