//! Image files and mipmaps.

use crate::model::Texture;
use crate::model::materials::slots::OPACITY_MAP;
use crate::model::materials::srgb::SRGB;
use image::ImageFormat::{Bmp, Jpeg, Png, Tga, Tiff, WebP};
use image::{Rgb, RgbImage};

use super::*;

fn with_image(bytes: &[u8]) -> Model {
    let obj = format!("{TRIANGLE}vt 0 0\nusemtl a\nf 1/1 2/1 3/1");
    load_files(&[("m.obj", obj.as_bytes()), ("m.mtl", b"newmtl a\nmap_Kd t.png"), ("t.png", bytes)])
}

#[test]
fn srgb_bytes_survive_the_way_to_linear_and_back() {
    assert!((0..=255).all(|byte| SRGB.encode(SRGB.decode(byte)) == byte));
    assert_eq!([-1.0, 0.18, 0.5, 2.0].map(|linear| SRGB.encode(linear)), [0, 118, 188, 255]);
}

#[test]
fn mipmaps_average_light_and_not_bytes() {
    let (black, white) = ([0, 0, 0, 255], [255; 4]);
    assert_eq!(
        Texture::from_rgba(2, 2, vec![black, white, white, black]).texels[4],
        [188, 188, 188, 255]
    );
    // A third of full light, wherever in an odd row the light is.
    for row in [[white, black, black], [black, black, white]] {
        assert_eq!(Texture::from_rgba(3, 1, row.into()).texels[3], [156, 156, 156, 255]);
    }
}

#[test]
fn mipmaps_run_down_to_one_texel() {
    let texture = Texture::from_rgba(13, 5, vec![[10, 120, 240, 77]; 65]);
    assert_eq!(
        (texture.level_count(), texture.texels),
        (4, vec![[10, 120, 240, 77]; 65 + 12 + 3 + 1])
    );
}

#[test]
fn mipmaps_of_a_cut_out_have_no_dark_texel() {
    let mut texels = vec![[0; 4]; 64];
    texels[27] = [200, 40, 10, 255];
    let texture = Texture::from_rgba(8, 8, texels);
    assert!(texture.texels.iter().all(|texel| texel[..3] == [200, 40, 10]));
    assert_eq!(
        texture.texels.iter().map(|texel| u32::from(texel[3])).sum::<u32>(),
        255 + 64 + 16 + 4
    );
}

#[test]
fn textures_are_told_by_content_and_stored_top_row_first() {
    let image = RgbImage::from_fn(16, 16, |_, y| Rgb(if y < 8 { [250; 3] } else { [10; 3] }));
    for format in [Png, Jpeg, Tga, Bmp, Tiff, WebP] {
        let model = with_image(&encoded(format, image.clone()));
        let texels = &model.textures[0].texels;
        assert!(texels[0][0].abs_diff(250) < 3 && texels[255][0].abs_diff(10) < 3, "{format:?}");
        assert!(model.first_material().maps[OPACITY_MAP].is_none());
    }
}

#[test]
fn textures_beyond_the_limits_are_reduced_or_left_out() {
    let model = with_image(&png(&[[9; 4]; 9000]));
    assert_eq!((model.textures[0].width, model.textures[0].height), (4500, 1));
    model.warns_once_of("is reduced from 9000x1 to 4500x1");
    with_image(&png(&[[9; 4]; 16_385]))
        .warns_once_of("16385 texels along a side, but the limit is 16384");

    let mut header = encoded(Tga, RgbImage::new(1, 1));
    header[12..16].copy_from_slice(&[0, 64, 0, 64]);
    with_image(&header).warns_once_of("too short to hold 16384x16384 texels");
}

#[test]
fn textures_that_are_damaged_give_a_warning() {
    with_image(&png(&[[9; 4]; 50])[..45]).warns_once_of("\"t.png\" is left out: it is damaged");
    with_image(b"DDS and so on")
        .warns_once_of("it is not a PNG, JPEG, WebP, KTX2, TIFF, TGA or BMP image");
}
