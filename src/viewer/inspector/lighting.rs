//! The lighting formula, with one pixel's numbers in it.

use egui::{CollapsingHeader, Ui};

use super::table::{Table, figure};
use crate::compare::history::{Lighting, Winner};
use crate::viewer::widgets::{note, title};

const RGB: &[&str] = &["red", "green", "blue"];

/// `stored` is the pixel in the picture.
pub(super) fn show(ui: &mut Ui, winner: &Winner, stored: [u8; 4]) {
    match &winner.lighting {
        Some(lighting) => formula(ui, lighting),
        None => note(ui, "It shows a line or a point."),
    }
    let mut table = Table::new(ui, "Result", RGB);
    if let Some(lighting) = &winner.lighting {
        let sum = [0, 1, 2]
            .map(|channel| lighting.terms.iter().map(|term| term.value[channel]).sum::<f32>());
        table.numbers("sum of the terms", &sum);
        if lighting.exposure != 1.0 {
            table.numbers("× exposure", &sum.map(|light| light * lighting.exposure));
        }
    }
    let is_tone_mapped = winner.lighting.as_ref().is_some_and(|lighting| lighting.tone_mapped);
    table.numbers(if is_tone_mapped { "tone-mapped" } else { "as drawn" }, &winner.shaded[..3]);
    table.row("pixel, in sRGB", stored[..3].iter().map(u8::to_string));
    ui.add_space(4.0);
    let Some(lighting) = &winner.lighting else { return };
    CollapsingHeader::new("Material and texels").show_unindented(ui, |ui| material(ui, lighting));
    if !lighting.lights.is_empty() {
        CollapsingHeader::new("Normal and lights").show_unindented(ui, |ui| lights(ui, lighting));
    }
}

/// Each term that gives light: its product in symbols, then each factor, then their product.
fn formula(ui: &mut Ui, lighting: &Lighting) {
    let sum = "is the sum of these terms, in linear light.";
    match lighting.model {
        "pbr" => note(ui, format!("A physical material. The light that leaves it {sum}")),
        "phong" => note(ui, format!("Phong's model. The light that leaves the surface {sum}")),
        _ => note(ui, "This surface is not lit."),
    }
    let mut dark = Vec::new();
    for term in &lighting.terms {
        let name = term
            .light
            .map_or(term.kind.to_owned(), |light| format!("{}, light {}", term.kind, light + 1));
        if term.value.iter().all(|&light| light < 5e-4) {
            dark.push(name);
            continue;
        }
        let mut table = Table::new(ui, &title(name), RGB);
        for (place, factor) in term.factors.iter().enumerate() {
            let sign = if place == 0 { "" } else { "× " };
            let meaning =
                meaning(factor.symbol).map(|words| format!(", {words}")).unwrap_or_default();
            table.numbers(&format!("{sign}{}{meaning}", factor.symbol), &factor.value);
        }
        table.total(&term.value);
    }
    if !dark.is_empty() {
        ui.add_space(4.0);
        note(ui, format!("Next to nothing comes from: {}.", dark.join("; ")));
    }
}

fn meaning(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "ka" | "kd" | "ks" | "ke" => "the material",
        "I" | "Ia" => "the light",
        "N·L" => "cosine to the light",
        "(R·V)^n" | "πDV" => "the highlight",
        "F" | "(1 - Fd)" => "Fresnel",
        "mix(I N·L)" => "from the corners",
        _ => return None,
    })
}

fn material(ui: &mut Ui, lighting: &Lighting) {
    let material = &lighting.material;
    let mut table = Table::new(ui, "After its maps", RGB);
    table.numbers("base colour", &material.base);
    material.specular.iter().for_each(|specular| table.numbers("specular", specular));
    let scalars = [
        ("shininess n", material.shininess),
        ("metallic", material.metallic),
        ("roughness", material.roughness),
        ("alpha", Some(material.alpha).filter(|&alpha| alpha != 1.0)),
    ];
    for (name, value) in scalars {
        value.into_iter().for_each(|value| table.numbers(name, &[value]));
    }
    for texel in &lighting.texels {
        let name = format!("{} map", title(texel.map.replace('_', " ")));
        Table::new(ui, &name, &["red", "green", "blue", "alpha"]).numbers("texel", &texel.value);
        let ([u, v], level) = (texel.uv.map(figure), figure(texel.mipmap_level));
        note(ui, format!("At u {u}, v {v}, from mipmap level {level}."));
    }
}

fn lights(ui: &mut Ui, lighting: &Lighting) {
    let mut table = Table::new(ui, "In view space", &["x", "y", "z"]);
    table.numbers("N, the normal", &lighting.normal);
    table.numbers("V, to the eye", &lighting.to_eye);
    for (number, light) in (1..).zip(&lighting.lights) {
        table.numbers(&format!("L, to light {number}"), &light.to_light);
    }
    let is_physical = lighting.model == "pbr";
    let mut table =
        Table::new(ui, "Cosines", &["N·L", if is_physical { "N·H" } else { "R·V" }, "unshadowed"]);
    for (number, light) in (1..).zip(&lighting.lights) {
        let highlight = if is_physical { light.n_dot_h } else { light.r_dot_v };
        table.numbers(&format!("light {number}"), &[light.n_dot_l, highlight, light.visibility]);
    }
}
