//! Random glTF materials, and the textures that they use.

use base64::prelude::{BASE64_STANDARD, Engine};
use rasterscope::Picture;
use serde_json::{Value, json};

use super::Dice;

const TEXTURES: u32 = 4;

#[derive(Clone, Copy)]
pub(super) enum Finish {
    Solid,
    Blended,
    CutOut,
    Glass,
}

/// The `images`, `samplers` and `textures` of a file. Each channel is a wave, so that a texel from
/// the wrong place has the wrong colour.
pub(super) fn random_textures(dice: &mut Dice) -> Value {
    let image = |_| {
        let waves = [(); 4].map(|()| dice.vector() * 0.6);
        let texel = |index: u32| {
            let (x, y) = (f64::from(index % 16), f64::from(index / 16));
            waves.map(|wave| (150.0 + 100.0 * (wave.x * x + wave.y * y + 5.0 * wave.z).sin()) as u8)
        };
        let mut png = Vec::new();
        let picture = Picture::from_rgba(16, 12, (0..16 * 12).flat_map(texel).collect()).unwrap();
        picture.write_png(&mut png).unwrap();
        json!({"uri": format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png))})
    };
    let images: Vec<_> = (0..TEXTURES).map(image).collect();
    let sampler = |_| {
        let wraps = [10497, 33071, 33648];
        json!({
            "magFilter": dice.mostly(9729, 4, &[9728]),
            "minFilter": dice.mostly(9987, 3, &[9728, 9729, 9984, 9985, 9986]),
            "wrapS": dice.pick(&wraps),
            "wrapT": dice.pick(&wraps),
        })
    };
    let samplers: Vec<_> = (0..TEXTURES).map(sampler).collect();
    let textures: Vec<_> = (0..TEXTURES).map(|at| json!({"source": at, "sampler": at})).collect();
    json!({"images": images, "samplers": samplers, "textures": textures})
}

fn random_map(dice: &mut Dice) -> Value {
    let placed = json!({"rotation": dice.signed(), "scale": [dice.between(0.5, 2.0), 1.0]});
    json!({
        "index": dice.below(TEXTURES),
        "texCoord": dice.mostly(0, 4, &[1]),
        "extensions": {"KHR_texture_transform": placed},
    })
}

/// Gives an object some of these maps.
fn with_maps(dice: &mut Dice, mut object: Value, names: &[&str]) -> Value {
    for name in names {
        if dice.one_in(3) {
            object[name] = random_map(dice);
        }
    }
    object
}

pub(super) fn random_material(dice: &mut Dice, finish: Finish) -> Value {
    let [red, green, blue] = dice.tint();
    let alpha = if let Finish::Blended = finish { dice.pick(&[0.3, 0.5, 0.8, 1.0]) } else { 1.0 };
    let base = json!({
        "baseColorFactor": [red, green, blue, alpha],
        "metallicFactor": dice.pick(&[0.0, 0.0, 0.5, 1.0]),
        "roughnessFactor": dice.between(0.25, 1.0),
    });
    let mut base = with_maps(dice, base, &["metallicRoughnessTexture"]);
    if matches!(finish, Finish::CutOut) || !dice.one_in(3) {
        base["baseColorTexture"] = random_map(dice);
    }
    let material = json!({
        "pbrMetallicRoughness": base,
        "emissiveFactor": dice.tint().map(|channel| channel / 16.0),
        "doubleSided": dice.one_in(2),
        "alphaMode": match finish {
            Finish::Blended => "BLEND",
            Finish::CutOut => "MASK",
            Finish::Solid | Finish::Glass => "OPAQUE",
        },
    });
    let mut material =
        with_maps(dice, material, &["normalTexture", "occlusionTexture", "emissiveTexture"]);
    let mut extend = |dice: &mut Dice, name: &str, values, maps: &[&str]| {
        material["extensions"][format!("KHR_materials_{name}")] = with_maps(dice, values, maps);
    };
    match (finish, dice.below(6)) {
        (Finish::Glass, _) => {
            extend(
                dice,
                "transmission",
                json!({"transmissionFactor": 0.9}),
                &["transmissionTexture"],
            );
            let volume = json!({"attenuationColor": dice.tint()});
            extend(dice, "volume", volume, &["thicknessTexture"]);
        }
        (_, 0) => {
            let coat = json!({"clearcoatFactor": 0.8, "clearcoatRoughnessFactor": 0.3});
            let maps = ["clearcoatTexture", "clearcoatRoughnessTexture", "clearcoatNormalTexture"];
            extend(dice, "clearcoat", coat, &maps);
        }
        (_, 1) => {
            let sheen = json!({"sheenColorFactor": dice.tint(), "sheenRoughnessFactor": 0.6});
            extend(dice, "sheen", sheen, &["sheenColorTexture", "sheenRoughnessTexture"]);
        }
        (_, 2) => {
            let specular = json!({"specularFactor": 0.7, "specularColorFactor": dice.tint()});
            extend(dice, "specular", specular, &["specularTexture", "specularColorTexture"]);
        }
        (_, 3) if dice.one_in(3) => extend(dice, "unlit", json!({}), &[]),
        _ => {}
    }
    material
}
