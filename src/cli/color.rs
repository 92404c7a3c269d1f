//! `color`: one colour in every model.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};

use super::console;
use crate::color::{Color, ColorModel};
use crate::trace::values::{listed, number};

/// Converts a colour to RGB, CMY, CMYK, HSV, HLS, YIQ, XYZ and xy
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rasterscope color 'hsv(210,0.5,0.8)' --to cmyk")]
pub(super) struct Convert {
    /// Hex, a name, R,G,B, or a form such as hsv(210,0.5,0.8) in any model
    color: Color,
    /// Prints only this form
    #[arg(long, value_name = "MODEL", ignore_case = true, value_parser = form())]
    to: Option<String>,
    /// Prints JSON, with numbers in full
    #[arg(long)]
    json: bool,
}

fn form() -> impl TypedValueParser<Value = String> {
    let models = ColorModel::ALL.iter().map(|model| model.name());
    PossibleValuesParser::new(models.chain(["xy", "hex"])).map(|name| name.to_lowercase())
}

impl Convert {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let color = self.color;
        let mut models: Vec<_> =
            ColorModel::ALL.iter().map(|&model| (model.name(), color.components(model))).collect();
        models.push(("xy", color.components(ColorModel::Xyy)[..2].to_vec()));

        let bytes = &color.to_bytes()[..3];
        let whole = listed(bytes, " ", u8::to_string);
        let mut forms =
            vec![("hex", color.to_hex(), json!(color.to_hex())), ("bytes", whole, json!(bytes))];
        forms.extend(color.name().map(|name| ("name", name.to_owned(), json!(name))));
        for (name, mut components) in models {
            let exact = json!(components);
            components.extend((color.alpha() < 1.0 && name != "xy").then_some(color.alpha()));
            forms.push((name, format!("{name}({})", listed(components, ",", number)), exact));
        }
        let dominant = color.dominant();
        forms.retain(|(name, ..)| self.to.as_ref().is_none_or(|wanted| wanted == name));

        if self.json {
            let mut fields: Value =
                forms.into_iter().map(|(name, _, exact)| (name, exact)).collect();
            fields["alpha"] = json!(color.alpha());
            if self.to.is_none() {
                fields["dominant_wavelength"] = json!(dominant.map(|it| it.wavelength));
                fields["complementary"] = json!(dominant.is_some_and(|it| it.is_complementary));
                fields["purity"] = json!(dominant.map_or(0.0, |it| it.purity));
            }
            console::print(fields)?;
        } else if let [(_, text, _)] = &forms[..] {
            console::print(text)?;
        } else {
            let mut rows: Vec<_> = forms.into_iter().map(|(name, text, _)| (name, text)).collect();
            rows.extend(dominant.map(|dominant| ("hue", dominant.to_string())));
            console::print_table(&rows)?;
        }
        Ok(())
    }
}
