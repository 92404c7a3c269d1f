//! A pixel's lighting in words: the material, the lights, and the formula with its numbers.

use super::formula::Term;
use super::lighting::Lighting;
use super::sections::Section;

/// To four decimal places, without trailing zeros.
fn number(value: f32) -> String {
    let text = format!("{value:.4}");
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0" } else { text }.into()
}

fn list(values: &[f32]) -> String {
    format!("({})", values.iter().map(|&value| number(value)).collect::<Vec<_>>().join(", "))
}

/// A grey is written as one number.
fn color(value: [f32; 3]) -> String {
    if value == [value[0]; 3] { number(value[0]) } else { list(&value) }
}

impl Term {
    fn name(&self) -> String {
        self.light.map_or(self.kind.into(), |index| format!("{} {}", self.kind, index + 1))
    }

    /// The product in symbols, and then in numbers.
    fn lines(&self) -> [String; 2] {
        let symbols: Vec<_> = self.factors.iter().map(|factor| factor.symbol).collect();
        let mut numbers: Vec<_> = self.factors.iter().map(|factor| color(factor.value)).collect();
        if numbers.len() > 1 {
            numbers = vec![numbers.join(" × "), color(self.value)];
        }
        [symbols.join(" × "), format!("= {}", numbers.join(" = "))]
    }
}

impl Lighting {
    pub(super) fn sections(&self) -> [Section; 2] {
        [self.inputs(), self.formula()]
    }

    fn inputs(&self) -> Section {
        let (mut section, material) = (Section::new("Material and lights"), &self.material);
        section.add("model", self.model);
        section.add("base colour", color(material.base));
        section.add_all("specular", material.specular.map(color));
        section.add_all("shininess", material.shininess.map(number));
        section.add_all("metallic", material.metallic.map(number));
        section.add_all("roughness", material.roughness.map(number));
        section.add_all("alpha", (material.alpha != 1.0).then(|| number(material.alpha)));
        let texels = self.texels.iter().map(|texel| {
            let (value, uv, level) =
                (list(&texel.value), list(&texel.uv), number(texel.mipmap_level));
            format!("{} map: {value} at {uv}, level {level}", texel.map.replace('_', " "))
        });
        section.add_all("texels", texels);
        if !self.lights.is_empty() {
            section.add("N", list(&self.normal));
            section.add("V", list(&self.to_eye));
        }
        for (index, light) in self.lights.iter().enumerate() {
            let highlight = match self.model {
                "pbr" => format!("N·H = {}", number(light.n_dot_h)),
                _ => format!("R·V = {}", number(light.r_dot_v)),
            };
            let lines = [
                format!("I = {}, L = {}", color(light.color), list(&light.to_light)),
                format!("N·L = {}, {highlight}", number(light.n_dot_l)),
            ];
            section.add_all(&format!("light {}", index + 1), lines);
        }
        section
    }

    fn formula(&self) -> Section {
        let mut section = Section::new("Lighting formula");
        self.terms.iter().for_each(|term| section.add_all(&term.name(), term.lines()));
        let sum = [0, 1, 2].map(|channel| self.terms.iter().map(|term| term.value[channel]).sum());
        section.add("sum", color(sum));
        let exposure = (self.exposure != 1.0).then(|| format!("× {}", number(self.exposure)));
        section.add_all("exposure", exposure);
        section.add_all("tone map", self.tone_mapped.then(|| "Khronos PBR Neutral".into()));
        section
    }
}
