use rasterscope::scene::{Camera, View};
use rasterscope::{Model, Picture, Scene};

use super::on_every_backend;
use crate::support::{Scratch, assert_near, obj, parallel, pixels, srgb};

const SQUARE: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
const MAPPED: &str = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3 4/4\n";

/// A model with a material library, beside a texture `t.png` that is `width` texels wide.
fn with_materials(geometry: &str, library: &str, width: u32, texels: &[[u8; 4]]) -> Model {
    let scratch = Scratch::new();
    scratch.write("m.obj", format!("mtllib m.mtl\n{geometry}"));
    scratch.write("m.mtl", library);
    let texture = Picture::from_rgba(width, texels.len() as u32 / width, texels.concat()).unwrap();
    texture.save_png(scratch.path("t.png")).unwrap();
    let model = Model::load(scratch.path("m.obj")).unwrap();
    assert_eq!(model.warnings(), &[] as &[String]);
    model
}

fn front() -> Scene {
    parallel(View::Front)
}

#[track_caller]
fn assert_color(found: [u8; 4], light: [f64; 3]) {
    for channel in 0..3 {
        assert_near(found[channel], srgb(light[channel]), 1.0);
    }
}

#[test]
fn texture_has_v_upward_and_follows_its_map_options() {
    let [red, green, blue, white] =
        [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];
    // Blocks of four texels each way, so that filtering leaves their middles alone.
    let texels: Vec<_> =
        (0..64).map(|at| [red, green, blue, white][at / 32 * 2 + at % 8 / 4]).collect();
    for (options, expected) in [
        ("", [red, green, blue, white]),
        ("-o 0.5 0", [green, red, white, blue]),
        ("-o 0.5 0 -clamp on", [green, green, white, white]),
        ("-s 0.4 0.4", [blue; 4]),
    ] {
        let library = format!("newmtl a\nillum 0\nmap_Kd {options} t.png\n");
        let model = with_materials(&format!("{SQUARE}{MAPPED}"), &library, 8, &texels);
        for picture in on_every_backend(&model, &front()) {
            let corners = [(75, 75), (125, 75), (75, 125), (125, 125)];
            assert_eq!(corners.map(|(x, y)| picture.pixel(x, y)), expected, "{options}");
        }
    }
}

#[test]
fn texture_is_perspective_correct() {
    // A floor from a depth of 1 to 7, white on its far half. That begins at a depth of 4, and so
    // 25 pixels under the horizon; halfway up its picture would be 57 pixels under.
    let floor = format!("v -1 -1 -1\nv 1 -1 -1\nv 1 -1 -7\nv -1 -1 -7\n{MAPPED}");
    let texels: Vec<_> =
        (0..64).map(|row| if row < 32 { [255; 4] } else { [0, 0, 0, 255] }).collect();
    let model = with_materials(&floor, "newmtl a\nillum 0\nmap_Kd -clamp on t.png\n", 1, &texels);
    let mut scene = front();
    scene.camera = Camera::looking_at([0.0; 3], [0.0, 0.0, -1.0]);
    scene.camera.fov = 90.0;
    for picture in on_every_backend(&model, &scene) {
        assert_eq!([122, 127, 150].map(|y| picture.pixel(100, y)[0]), [255, 0, 0]);
    }
}

#[test]
fn texture_finer_than_the_pixels_shows_its_mean_light() {
    let square = |at: u32| [[0, 0, 0, 255], [255; 4]][((at + at / 16) % 2) as usize];
    let texels: Vec<_> = (0..256).map(square).collect();
    let library = "newmtl a\nillum 0\nmap_Kd -s 37 37 t.png\n";
    let model = with_materials(&format!("{SQUARE}{MAPPED}"), library, 16, &texels);
    for picture in on_every_backend(&model, &front()) {
        (51..149).for_each(|place| assert_color(picture.pixel(place, place), [0.5; 3]));
    }
}

#[test]
fn cut_out_shows_the_colour_and_depth_of_what_is_behind() {
    let geometry = format!("{SQUARE}{MAPPED}v -2 -2 -1\nv 2 -2 -1\nv 0 4 -1\nusemtl b\nf 5 6 7\n");
    let texels: Vec<_> = (0..8).map(|at| [255, 0, 0, if at < 4 { 255 } else { 0 }]).collect();
    for maps in ["map_Kd t.png", "Kd 1 0 0\nmap_d t.png"] {
        let library = format!("newmtl a\nillum 0\n{maps}\nnewmtl b\nillum 0\nKd 0 0 1\n");
        let mut scene = front();
        scene.camera.target = Some([0.0; 3].into());
        for picture in on_every_backend(&with_materials(&geometry, &library, 8, &texels), &scene) {
            assert_color(picture.pixel(75, 100), [1.0, 0.0, 0.0]);
            assert_color(picture.pixel(125, 100), [0.0, 0.0, 1.0]);
            assert_near(picture.distance(75, 100).unwrap(), 10.0, 1e-4);
            assert_near(picture.distance(125, 100).unwrap(), 11.0, 1e-4);
        }
    }
}

#[test]
fn glass_that_crosses_is_sorted_in_each_pixel_whatever_the_order_of_its_faces() {
    // Red is in front on the left, and green on the right.
    let corners =
        "v -1 -1 1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 1\nv -1 -1 -1\nv 1 -1 1\nv 1 1 1\nv -1 1 -1\n";
    let [red, green] = ["usemtl red\nf 1 2 3 4\n", "usemtl green\nf 5 6 7 8\n"];
    let library =
        "newmtl red\nillum 0\nKd 1 0 0\nd 0.5\nnewmtl green\nillum 0\nKd 0 1 0\nTr 0.25\n";
    for faces in [[red, green], [green, red]] {
        let model = with_materials(&(corners.to_owned() + &faces.concat()), library, 1, &[[0; 4]]);
        for samples in [1, 4] {
            for picture in on_every_backend(&model, &front().with(|it| it.samples = samples)) {
                assert_color(picture.pixel(98, 80), [0.5, 0.5 * 0.75, 0.0]);
                assert_color(picture.pixel(101, 80), [0.25 * 0.5, 0.75, 0.0]);
            }
        }
    }
}

#[test]
fn material_terms_each_take_their_own_colour() {
    let library = "newmtl a\nKa 0.5 0 0\nKd 0 0.5 0\nKs 0 0 0.5\nKe 0.1 0.1 0.1\nNs 10\n";
    let mut scene = front();
    (scene.lighting.lights, scene.lighting.ambient_level) = (vec![Default::default()], 0.4);
    for (illum, expected) in [(2, [0.3, 0.6, 0.6]), (1, [0.3, 0.6, 0.1]), (0, [0.1, 0.6, 0.1])] {
        let library = format!("{library}illum {illum}\n");
        let model = with_materials(&format!("{SQUARE}{MAPPED}"), &library, 1, &[[0; 4]]);
        on_every_backend(&model, &scene).for_each(|it| assert_color(it.pixel(90, 90), expected));
    }
}

#[test]
fn vertex_colours_blend_across_a_face() {
    let model =
        obj("v -1 -1 0 255 0 0\nv 1 -1 0 0 0 255\nv 1 1 0 0 0 255\nv -1 1 0 255 0 0\nf 1 2 3 4\n");
    let mut scene = front();
    (scene.lighting.lights, scene.lighting.ambient_level) = (Vec::new(), 1.0);
    for picture in on_every_backend(&model, &scene) {
        // The centre of column 74 is 24.5 of 100 pixels across.
        assert_near(picture.pixel(74, 90)[0], 255.0 * 0.755, 1.0);
        assert_near(picture.pixel(74, 90)[2], 255.0 * 0.245, 1.0);
    }
}

#[test]
fn four_samples_give_an_edge_its_share_of_light() {
    // The square ends 0.3 of the way into column 150, past one sample, and 0.7 into row 150, past three.
    let square = "v -1 -1.014 0\nv 1.006 -1.014 0\nv 1.006 1 0\nv -1 1 0\nusemtl a\nf 1 2 3 4\n";
    let model = with_materials(square, "newmtl a\nillum 0\nKd 1 1 1\n", 1, &[[0; 4]]);
    let mut scene = front().with(|scene| scene.samples = 4);
    scene.camera.target = Some([0.0; 3].into());
    for picture in on_every_backend(&model, &scene) {
        assert_color(picture.pixel(150, 100), [0.25; 3]);
        assert_color(picture.pixel(100, 150), [0.75; 3]);
    }
}

#[test]
fn lines_and_points_are_clipped_and_hidden_by_nearer_faces() {
    // A line along row 99 that passes through the square at x = 0 and leaves the picture; and a
    // point in front of the square, and one behind it.
    let strokes =
        "v -4 0.01 -2\nv 4 0.01 2\nv -0.49 0.51 1\nv 0.51 0.51 -1\nusemtl b\nl 5 6\np 7 8\n";
    let library = "newmtl a\nillum 0\nKd 0 0 1\nnewmtl b\nKd 1 0 0\n";
    let model = with_materials(&format!("{SQUARE}{MAPPED}{strokes}"), library, 1, &[[0; 4]]);
    for picture in on_every_backend(&model, &front()) {
        let red: Vec<_> =
            pixels(&picture).filter(|&(x, y)| picture.pixel(x, y)[0] == 255).collect();
        let (line, point): (Vec<_>, Vec<_>) = red.into_iter().partition(|&(_, y)| y == 99);
        assert!((0..50).chain(100..200).all(|x| line.contains(&(x, 99))));
        // Lines are lifted by a few pixels' width, so that they show on their own surface.
        assert!((50..92).all(|x| !line.contains(&(x, 99))), "{line:?}");
        assert_eq!(point, (73..76).flat_map(|y| (74..77).map(move |x| (x, y))).collect::<Vec<_>>());
    }
}
