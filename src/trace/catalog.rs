//! The algorithms that can be traced, and an example of each.

use clap::{Command, Subcommand};

use super::Trace;
use super::topics::{
    buffers, cells, characters, clip_lines, clip_shapes, coding, curves, fills, lines, morphs,
    outcodes, polygons, seeds, slopes, solids, spans, splines, transforms, viewports,
};
use crate::Result;
use crate::planar::Engine;
use crate::planar::conic::InitialDecision;
use crate::planar::fill::Region;
use crate::planar::line::Tie;

/// Declares each algorithm once: its help, its subcommand, its flags and how they are worked.
macro_rules! exercises {
    (|$given:ident, $engine:ident| $($(#[$about:meta])* $name:ident($flags:ty) => $work:expr,)*) => {
        #[derive(Subcommand)]
        pub(crate) enum Exercise {
            $($(#[$about])* $name($flags),)*
        }

        impl Exercise {
            /// Works the exercise. `engine` is asked for only by an algorithm that has a WGSL twin.
            pub(crate) fn work(&self, $engine: impl FnOnce() -> Result<Engine>) -> Result<Trace> {
                match self {
                    $(Self::$name($given) => $work,)*
                }
            }
        }
    };
}

exercises! {
    |given, engine|
    /// A line, from its equation y = mx + b
    SlopeInterceptLine(slopes::SlopeIntercept) => given.work(),
    /// A line, by adding a fractional increment
    DdaLine(lines::Dda) => given.work(&engine()?),
    /// A line, by Bresenham's decision variable
    BresenhamLine(lines::Incremental) => given.work(&engine()?, Tie::Diagonal),
    /// A line, by testing the midpoint between two pixels
    MidpointLine(lines::Incremental) => given.work(&engine()?, Tie::Axial),
    /// A line's zone, and its pixels by way of zone 0
    LineZone(slopes::Zone) => given.work(&engine()?),
    /// A line in shades, by area sampling or supersampling
    AntialiasedLine(lines::Antialiased) => given.work(&engine()?),
    /// A circle, by testing the midpoint between two pixels
    MidpointCircle(curves::MidpointCircle) =>
        given.circle.by_decisions(&engine()?, given.initial_decision),
    /// A circle, by Bresenham's decision variable
    BresenhamCircle(curves::Circle) =>
        given.by_decisions(&engine()?, InitialDecision::Bresenham),
    /// A circle, by stepping its angle
    PolarCircle(curves::Circle) => given.by_angle(&engine()?),
    /// An ellipse, in its two regions
    MidpointEllipse(curves::Ellipse) => given.work(&engine()?),
    /// Part of a circle or an ellipse
    Arc(curves::Arc) => given.work(&engine()?),
    /// A Bézier curve, with its weights and de Casteljau's steps
    Bezier(splines::Polyline) => given.bezier(&engine()?),
    /// A B-spline, as a polyline
    BSpline(splines::Spline) => given.work(&engine()?),
    /// A symbol at each point of a plot
    Marker(curves::Markers) => given.work(&engine()?),
    /// A filled rectangle
    RectangleFill(fills::Rectangle) => given.work(&engine()?),
    /// A filled polygon, with its edge table and active edges
    ScanlineFill(fills::Scanline) => given.work(&engine()?),
    /// Fills from a seed up to a boundary colour
    BoundaryFill(seeds::Bounded) => given.work(&engine()?, Engine::seed_fill),
    /// Fills from a seed over the seed's own colour
    FloodFill(seeds::Seeded) => given.work(&engine()?, Engine::seed_fill, Region::SameColor),
    /// Fills from a seed up to a boundary colour, a span at a time
    ScanlineSeedFill(seeds::Bounded) => given.work(&engine()?, Engine::scanline_seed_fill),
    /// A grid of colours, stretched over a rectangle
    CellArray(cells::CellArray) => given.work(),
    /// Whether a polygon is convex, by the cross product at each vertex
    Convexity(polygons::Convexity) => given.work(),
    /// Whether a point is in a polygon, by even-odd and by winding number
    InsideTest(polygons::Inside) => given.work(),
    /// The side of a line on which a point lies
    PointSide(polygons::PointSide) => given.work(),
    /// The region codes of points, and which of them survive clipping
    #[command(visible_alias = "point-clip")]
    Outcode(outcodes::Points) => given.work(&engine()?),
    /// Trivial acceptance and rejection of pairs of region codes
    OutcodeTest(outcodes::Pairs) => given.work(),
    /// Clips a line by region codes
    CohenSutherland(clip_lines::CohenSutherland) => given.work(&engine()?),
    /// Clips a line by halving it
    MidpointSubdivision(clip_lines::Subdivision) => given.work(&engine()?),
    /// Clips a line to a rectangle, by its parameter
    LiangBarsky(clip_lines::LiangBarsky) => given.work(&engine()?),
    /// Clips a line to a convex polygon, by its parameter
    CyrusBeck(clip_lines::CyrusBeck) => given.work(&engine()?),
    /// Clips a polygon to one side of the window at a time
    SutherlandHodgman(clip_shapes::Polygon) => given.work(&engine()?),
    /// Clips a circle by its extent
    CircleClip(clip_shapes::Circle) => given.work(&engine()?),
    /// Clips text by string, character or stroke
    TextClip(clip_shapes::Lettering) => given.work(&engine()?),
    /// Composes transforms of the plane, and applies them to points
    #[command(name = "transform-2d")]
    Transform2d(transforms::Planar) => given.work(),
    /// Composes transforms of space, and applies them to points
    #[command(name = "transform-3d")]
    Transform3d(transforms::Spatial) => given.work(),
    /// Maps a window onto a viewport
    WindowToViewport(viewports::Upright) => given.work(),
    /// Maps a turned window onto a viewport
    RotatedWindowToViewport(viewports::Rotated) => given.work(),
    /// The frames between two polygons
    #[command(visible_alias = "morph")]
    PolygonMorph(morphs::Morph) => given.work(),
    /// The axes u, v and n of a camera, and points in its frame
    ViewingFrame(solids::ViewingFrame) => given.work(),
    /// Which faces of a solid point toward the viewer
    BackFace(solids::BackFace) => given.work(),
    /// The depth test at each pixel of some triangles
    ZBuffer(buffers::ZBuffer) => given.work(),
    /// One pixel's colour, from fragments that cover parts of it
    ABuffer(buffers::ABuffer) => given.work(),
    /// The normal at each vertex, from the faces around it
    VertexNormals(solids::VertexNormals) => given.work(),
    /// Gouraud shading along a scan line, by interpolating intensities
    #[command(visible_alias = "gouraud")]
    GouraudScanline(spans::Gouraud) => given.work(),
    /// Phong shading along a scan line, by interpolating normals
    #[command(visible_alias = "phong")]
    PhongScanline(spans::Phong) => given.work(),
    /// Characters from a 5 by 7 bitmap font
    BitmapText(characters::Bitmap) => given.work(),
    /// Characters drawn as lines
    StrokeText(characters::Text) => given.strokes(&engine()?),
    /// Characters filled from their outlines
    OutlineText(characters::Text) => given.outlines(&engine()?),
    /// The 24-bit code of a starburst character
    StarburstCode(coding::Starburst) => given.work(),
    /// Colours coded in the bits of a pixel
    DirectCoding(coding::Direct) => given.work(),
    /// Colours coded as indices into a table
    LookupTable(coding::Lookup) => given.work(),
    /// The memory that an image needs
    ImageStorage(coding::Storage) => given.work(),
    /// Width to height, in lowest terms
    AspectRatio(coding::Aspect) => given.work(),
}

impl Exercise {
    /// Works the exercise in WGSL. `None` if the algorithm has no twin.
    pub(crate) fn work_in_wgsl(
        &self,
        engine: impl FnOnce() -> Result<Engine>,
    ) -> Option<Result<Trace>> {
        let mut has_twin = false;
        let trace = self.work(|| {
            has_twin = true;
            engine()
        });
        has_twin.then_some(trace)
    }
}

/// Each topic, with an example of each of its algorithms: the name, then the flags.
#[rustfmt::skip]
pub(crate) const TOPICS: [(&str, &[&str]); 9] = [
    ("Lines", &[
        "bresenham-line --from 2,2 --to 15,9",
        "midpoint-line --from 2,2 --to 14,8",
        "dda-line --from 2,2 --to 15,9",
        "slope-intercept-line --from 2,2 --to 15,9",
        "line-zone --from 2,1 --to -2,8",
        "antialiased-line --from 2,2 --to 15,8",
    ]),
    ("Curves", &[
        "midpoint-circle --center 0,0 --radius 10",
        "bresenham-circle --center 0,0 --radius 8",
        "polar-circle --center 0,0 --radius 10",
        "midpoint-ellipse --center 0,0 --rx 8 --ry 6",
        "arc --center 0,0 --radius 10 --start-angle 30 --end-angle 240",
        "bezier --points 0,0 6,24 22,-6 30,16",
        "b-spline --points 0,2 5,20 15,18 16,0 27,2 30,18",
        "marker --points 3,3 11,12 19,5 27,14 --shape asterisk --radius 3",
    ]),
    ("Fills", &[
        "scanline-fill --polygon 2,3 7,1 13,5 13,11 7,7 2,9",
        "rectangle-fill --from 0,0 --to 17,11 --pattern bricks",
        "boundary-fill --seed 6,4 --polygon 1,1 13,2 11,10 6,7 2,10",
        "flood-fill --seed 6,4 --polygon 1,1 13,2 11,10 6,7 2,10",
        "scanline-seed-fill --seed 4,3 --polygon 0,0 17,0 17,12 3,13 --hole 7,4 12,4 10,8",
        "cell-array --from -0.5,9.5 --to 14.5,-0.5 --grid 0120/1231/2302 --table navy orange white red",
        "convexity --polygon 2,3 7,1 13,5 13,11 7,7 2,9",
        "inside-test --point 7,6 --polygon 7,12 3,0 13,8 1,8 11,0",
        "point-side --a 2,2 --b 8,6 --point 3,6",
    ]),
    ("Clipping", &[
        "cohen-sutherland --window 4,4,10,10 --from 6,3 --to 12,11",
        "midpoint-subdivision --window 4,4,10,10 --from 6,3 --to 12,11",
        "liang-barsky --window 4,4,10,10 --from 6,3 --to 12,11",
        "cyrus-beck --clip-polygon 5,8 1,6 2,1 8,1 9,6 --from -1,2 --to 11,5",
        "sutherland-hodgman --subject 2,3 7,1 13,5 13,11 7,7 2,9 --clip-polygon 4,4 10,4 10,10 4,10 --rows edges",
        "circle-clip --window 0,0,16,12 --center 5,4 --radius 7",
        "text-clip --window 3,-2,34,9 --text CLIP --height 12",
        "outcode --window 0,0,8,4 --points -2,6 4,2 10,2 4,-2",
        "outcode-test --pairs 0000,0000 1001,1010 0101,1010",
    ]),
    ("Transforms", &[
        "transform-2d --points 2,1 7,1 2,4 --rotate 90@2,1 --translate 12,2",
        "window-to-viewport --window 0,0,6,6 --viewport 8,1,16,5 --points 1,1 5,2 3,5",
        "rotated-window-to-viewport --window-corners 1,1 5,3 4,5 --viewport 7,1,13,5 --points 1,2 4,3 3,4",
        "transform-3d --points 2,3,4 --rotate x:90 --translate 1,0,0",
        "viewing-frame --eye 0,3,4 --points 0,0,0 3,2,1",
        "polygon-morph --from 0,0 6,0 3,6 --to 16,0 22,0 24,5 19,9 14,5",
    ]),
    ("Visibility", &[
        "z-buffer --triangles 0,0 8,0 0,8 1,1 9,2 5,8 --depths 2 10 2 7 3 4",
        "a-buffer --depths 3 1 2 --colors red blue yellow --opacities 1 0.5 1 --masks 111111110 110110110 000011111",
        "back-face --vertices 0,0,0 4,0,0 0,4,0 0,0,4 --faces 0,2,1 0,1,3 0,3,2 1,2,3 --eye 6,5,8",
    ]),
    ("Shading", &[
        "gouraud-scanline --polygon 0,0 16,0 8,8 --intensities 0.1 0.9 0.5 --y 2",
        "phong-scanline --polygon 0,0 16,0 8,8 --normals -3,0,4 3,0,4 0,1,4 --y 2",
        "vertex-normals --vertices 0,0,0 4,0,0 0,4,0 0,0,4 --faces 0,2,1 0,1,3 0,3,2 1,2,3",
    ]),
    ("Characters", &[
        "bitmap-text --text PIXEL",
        "stroke-text --text LINE --height 12",
        "outline-text --text Bag --height 24",
        "starburst-code --character H --segments-on 1,2,5,6,7,8,11,12,21,22",
    ]),
    ("Frame buffers", &[
        "direct-coding --bits-per-channel 1 --codes 0,1,2,3,4,5,6,7",
        "lookup-table --table black navy orange white --codes 0,1,2,3,2,1",
        "image-storage --width 1024 --height 768 --bits-per-pixel 24",
        "aspect-ratio --sizes 1024,768 1920,1080",
    ]),
];

/// Ends an algorithm's help with its example.
pub(crate) fn with_example(algorithm: Command) -> Command {
    let mut examples = TOPICS.iter().flat_map(|&(_, examples)| examples);
    match examples.find(|example| example.split(' ').next() == Some(algorithm.get_name())) {
        Some(example) => algorithm.after_help(format!("Example:\n  rasterscope trace {example}")),
        None => algorithm,
    }
}

/// The flags of every algorithm.
#[cfg(any(test, feature = "viewer"))]
pub(crate) fn command() -> Command {
    Exercise::augment_subcommands(Command::new("trace").no_binary_name(true))
}

/// Reads an algorithm's name and flags. The error is one line.
#[cfg(any(test, feature = "viewer"))]
pub(crate) fn parse(arguments: &[impl AsRef<std::ffi::OsStr>]) -> Result<Exercise> {
    use clap::FromArgMatches;
    let arguments = super::values::join_numbers(arguments.iter().map(Into::into));
    let matches = command().try_get_matches_from(arguments);
    matches.and_then(|matches| Exercise::from_arg_matches(&matches)).map_err(|error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        crate::Error::Invalid(cause.split_whitespace().collect::<Vec<_>>().join(" "))
    })
}
