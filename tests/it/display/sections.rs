use rasterscope::glam::DVec3;
use rasterscope::scene::{Style, Transform, View};
use rasterscope::{Model, Picture, Scene};

use super::{assert_near, covered, cuboid, lathe, parallel, pixels};
use crate::support::{Scratch, draw, model, obj};

/// From ten units in front, with all nearer than z = 0.2 removed.
fn cut() -> Scene {
    let mut scene = parallel(View::Front).with(|s| s.section = Some([0.0, 0.0, 1.0, -0.2]));
    scene.camera.target = Some(DVec3::ZERO);
    scene
}

/// The area that shows at a distance, in square units.
fn area_at(picture: &Picture, distance: f64) -> f64 {
    let there = |&(x, y): &(u32, u32)| {
        picture.distance(x, y).is_some_and(|d| (f64::from(d) - distance).abs() < 1e-3)
    };
    pixels(picture).filter(there).count() as f64 / 2500.0
}

fn cap_area(model: &Model) -> f64 {
    area_at(&draw(model, &cut()), 9.8)
}

#[test]
fn section_cap_of_a_cube_has_its_area_and_the_planes_depth() {
    let cube = model("cube");
    let picture = draw(&cube, &cut());
    assert_eq!((area_at(&picture, 9.8), covered(&picture)), (1.0, 2500));
    assert_near(picture.distance(100, 100).unwrap(), 9.8, 1e-5);
    assert_eq!(
        area_at(&draw(&cube, &cut().with(|s| s.cull = true)), 9.8),
        1.0,
        "the cap faces out"
    );
    assert_eq!(area_at(&draw(&cube, &cut().with(|s| s.caps = false)), 10.5), 1.0, "the back wall");
}

#[test]
fn section_across_a_cubes_diagonal_is_a_regular_hexagon() {
    let scene = parallel(View::Isometric).with(|s| s.section = Some([1.0, 1.0, 1.0, 0.0]));
    // The slack is for counting pixels along a border 212 pixels long.
    assert_near(area_at(&draw(&model("cube"), &scene), 10.0), 0.75 * 3f64.sqrt(), 0.02);
}

#[test]
fn section_through_corners_or_along_a_face_leaves_a_whole_solid() {
    let mut scene = cut().with(|s| s.section = Some([1.0, 0.0, 1.0, 0.0]));
    scene.camera.azimuth = 45.0;
    assert_near(area_at(&draw(&model("cube"), &scene), 10.0), 2f64.sqrt(), 0.02);
    let touching = draw(&model("cube"), &cut().with(|s| s.section = Some([0.0, 0.0, 1.0, -0.5])));
    assert_eq!(touching.rgba(), draw(&model("cube"), &cut().with(|s| s.section = None)).rgba());
}

#[test]
fn section_leaves_a_tubes_bore_open() {
    let tube = obj(&lathe(&[(1.0, -1.0), (1.5, -1.0), (1.5, 1.0), (1.0, 1.0), (1.0, -1.0)], 64));
    let polygon = |radius: f64| 32.0 * radius * radius * (std::f64::consts::TAU / 64.0).sin();
    assert_near(cap_area(&tube), polygon(1.5) - polygon(1.0), 0.02);
    assert_eq!(draw(&tube, &cut()).distance(100, 100), None);
}

#[test]
fn section_of_very_many_corners_leaves_a_tubes_bore_open_too() {
    // Each of its two loops has 17,000 corners, which is too many for ear clipping.
    let tube = obj(&lathe(&[(1.0, -1.0), (1.5, -1.0), (1.5, 1.0), (1.0, 1.0), (1.0, -1.0)], 8500));
    assert_near(cap_area(&tube), 1.25 * std::f64::consts::PI, 0.02);
}

#[test]
fn section_is_capped_wherever_the_cut_closes() {
    let cube = cuboid([-1.0; 3], [1.0; 3]);
    let (back, right) = ("f -8 -6 -5 -7\n", "f -7 -5 -1 -3\n");
    let holed = cube.replace(back, "");
    let split_edge = "v 1 1 0\nf -8 -6 -1 -4\nf -1 -2 -4\n";
    for (text, area, what) in [
        (holed.clone(), 4.0, "a hole elsewhere"),
        (format!("{cube}{back}"), 4.0, "a facet doubled elsewhere"),
        (format!("{holed}{right}"), 4.0, "a facet doubled on the cut"),
        (format!("{holed}f -7 -3 -1 -5\n"), 4.0, "the same, back to front"),
        (format!("{cube}{cube}"), 4.0, "all doubled"),
        (format!("{holed}v 1.5 1.5 0\nf -6 -2 -1\n"), 4.0, "a flap"),
        (cube.replace(right, "") + split_edge, 4.0, "a T-junction"),
        (format!("{holed}{}", cuboid([0.5; 3], [-0.5; 3])), 3.0, "a cavity"),
        (cube.replace(right, ""), 0.0, "a hole on the cut"),
    ] {
        assert_eq!(cap_area(&obj(&text)), area, "{what}");
    }
}

#[test]
fn section_that_is_open_gives_one_warning() {
    let scratch = Scratch::new();
    scratch.write("box.obj", cuboid([-1.0; 3], [1.0; 3]).replace("f -7 -5 -1 -3\n", ""));
    let warnings = |flags: &str| {
        let run = scratch
            .command(&format!("animate box.obj -o a.gif --frames 2 --size 16 {flags}"))
            .assert()
            .success();
        String::from_utf8_lossy(&run.get_output().stderr)
            .matches("warning: box.obj: the section is open")
            .count()
    };
    let flags = ["--section 0,0,1,0", "--section 1,0,0,0", "--section 0,0,1,0 --no-caps"];
    assert_eq!(flags.map(warnings), [1, 0, 0]);
}

#[test]
fn section_tells_cavities_from_solids_within_solids() {
    let outer = cuboid([-1.0; 3], [1.0; 3]);
    let cavity = cuboid([0.5; 3], [-0.5; 3]);
    let core = cuboid([-0.3; 3], [0.3; 3]);
    assert_eq!(cap_area(&obj(&format!("{outer}{cavity}"))), 3.0);
    assert_eq!(cap_area(&obj(&format!("{outer}{cavity}{core}"))), 3.36);
    assert_eq!(cap_area(&obj(&format!("{outer}{core}"))), 4.0);
    let overlapping = cuboid([0.5, -0.5, -1.0], [1.5, 0.5, 1.0]);
    assert_eq!(cap_area(&obj(&format!("{outer}{overlapping}"))), 4.5);
}

#[test]
fn section_caps_solids_that_touch_or_are_spread_over_groups() {
    let left = cuboid([-1.0, 0.0, -1.0], [0.0, 1.0, 1.0]);
    for neighbour in
        [cuboid([0.0, 0.0, -1.0], [1.0; 3]), cuboid([0.0, -1.0, -1.0], [1.0, 0.0, 1.0])]
    {
        assert_eq!(cap_area(&obj(&format!("{left}{neighbour}"))), 2.0);
    }
    let face_by_face: String = (left.lines().enumerate())
        .map(|(n, line)| {
            if line.starts_with('f') { format!("g side{n}\n{line}\n") } else { format!("{line}\n") }
        })
        .collect();
    assert_eq!(cap_area(&obj(&face_by_face)), 1.0);
}

#[test]
fn section_hatches_neighbouring_parts_in_opposite_directions() {
    let (left, right) = (cuboid([-1.0; 3], [0.0, 1.0, 1.0]), cuboid([0.0, -1.0, -1.0], [1.0; 3]));
    let picture = draw(&obj(&format!("o left\n{left}o right\n{right}")), &cut());
    let even_along = |x: u32, dy: i32| {
        (0..16).all(|k| picture.pixel(x + k, 100) == picture.pixel(x + k + 1, (100 + dy) as u32))
    };
    assert_eq!([even_along(60, -1), even_along(60, 1)], [true, false]);
    assert_eq!([even_along(110, -1), even_along(110, 1)], [false, true]);
}

#[test]
fn section_stays_in_the_world_while_parts_explode_and_transform() {
    let (near, far) =
        (cuboid([-1.0, 0.0, 0.0], [0.0, 1.0, 1.0]), cuboid([0.0, -1.0, -1.0], [1.0, 0.0, 0.0]));
    let pair = obj(&format!("o near\n{near}o far\n{far}"));
    // Exploded by 0.2, the near cube starts at z = 0.1; by 1, beyond the plane.
    assert_eq!(area_at(&draw(&pair, &cut().with(|s| s.explode = 0.2)), 9.8), 1.0);
    assert_eq!(area_at(&draw(&pair, &cut().with(|s| s.explode = 1.0)), 9.8), 0.0);
    let transforms = vec![Transform::Scale { by: DVec3::new(-2.0, 1.0, -1.0), about: DVec3::ZERO }];
    assert_eq!(
        area_at(&draw(&pair, &cut().with(|s| (s.transforms, s.cull) = (transforms, true))), 9.8),
        2.0
    );
}

#[test]
fn section_is_outlined_in_the_line_styles() {
    let mut scene =
        cut().with(|s| (s.style, s.section) = (Style::Wireframe, Some([1.0, 0.0, 0.0, -0.2])));
    scene.lines.width = 2.0;
    let picture = draw(&model("cube"), &scene);
    let columns: Vec<u32> = (0..200).filter(|&x| picture.distance(x, 100).is_some()).collect();
    assert_eq!(columns, [74, 75, 109, 110]);
}
