//! Reads and writes colours as text.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::models::brightest_at;
use super::{Color, ColorModel};
use crate::Error;

/// The corners of the RGB cube, then common CSS names. Green is the primary, which CSS calls lime.
const NAMES: &[(&str, u32)] = &[
    ("black", 0x000000),
    ("blue", 0x0000ff),
    ("green", 0x00ff00),
    ("cyan", 0x00ffff),
    ("red", 0xff0000),
    ("magenta", 0xff00ff),
    ("yellow", 0xffff00),
    ("white", 0xffffff),
    ("aqua", 0x00ffff),
    ("beige", 0xf5f5dc),
    ("brown", 0xa52a2a),
    ("coral", 0xff7f50),
    ("crimson", 0xdc143c),
    ("darkblue", 0x00008b),
    ("darkgray", 0xa9a9a9),
    ("darkgreen", 0x006400),
    ("darkred", 0x8b0000),
    ("fuchsia", 0xff00ff),
    ("gold", 0xffd700),
    ("gray", 0x808080),
    ("indigo", 0x4b0082),
    ("ivory", 0xfffff0),
    ("lightblue", 0xadd8e6),
    ("lightgray", 0xd3d3d3),
    ("lime", 0x00ff00),
    ("maroon", 0x800000),
    ("navy", 0x000080),
    ("olive", 0x808000),
    ("orange", 0xffa500),
    ("pink", 0xffc0cb),
    ("purple", 0x800080),
    ("salmon", 0xfa8072),
    ("silver", 0xc0c0c0),
    ("skyblue", 0x87ceeb),
    ("slategray", 0x708090),
    ("steelblue", 0x4682b4),
    ("tan", 0xd2b48c),
    ("teal", 0x008080),
    ("tomato", 0xff6347),
    ("turquoise", 0x40e0d0),
    ("violet", 0xee82ee),
];

const FORMS: &str = "write hex (#6699cc), a name (white, transparent), R,G,B, or one of rgb, cmy, \
                     cmyk, hsv, hls, hsl, yiq, xyz, xyy and xy, as in hsv(210,0.5,0.8)";

impl Color {
    /// The colour's common name, if its bytes have one.
    pub fn name(self) -> Option<&'static str> {
        let bytes = self.to_bytes();
        NAMES.iter().find(|&&(_, code)| opaque(code).to_bytes() == bytes).map(|&(name, _)| name)
    }

    /// The nearest bytes as `#rrggbb`, or as `#rrggbbaa` if the colour is not opaque.
    pub fn to_hex(self) -> String {
        match u32::from_be_bytes(self.to_bytes()) {
            code if code & 0xff == 0xff => format!("#{:06x}", code >> 8),
            code => format!("#{code:08x}"),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rgb: [red, green, blue], alpha } = *self;
        if *self == Self::TRANSPARENT {
            out.pad("transparent")
        } else if *self == from_bytes(self.to_bytes()) {
            out.pad(&self.to_hex())
        } else if alpha == 1.0 {
            out.pad(&format!("rgb({red},{green},{blue})"))
        } else {
            out.pad(&format!("rgba({red},{green},{blue},{alpha})"))
        }
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(&text.trim().to_ascii_lowercase())
            .map_err(|why| Error::Invalid(format!("`{text}` is not a colour: {why}")))
    }
}

impl Serialize for Color {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Color {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

fn from_bytes([red, green, blue, alpha]: [u8; 4]) -> Color {
    Color::rgba(red, green, blue, alpha)
}

fn opaque(code: u32) -> Color {
    from_bytes((code << 8 | 0xff).to_be_bytes())
}

fn parse(text: &str) -> Result<Color, String> {
    if let Some((model, rest)) = text.split_once('(') {
        let list = rest.strip_suffix(')').ok_or("the closing bracket is missing")?;
        return parse_model(model.trim(), list);
    }
    if text.contains(',') {
        return parse_model("rgb", text);
    }
    if text == "transparent" {
        return Ok(Color::TRANSPARENT);
    }
    let spelling = text.replace("grey", "gray");
    if let Some(&(_, code)) = NAMES.iter().find(|&&(name, _)| name == spelling) {
        return Ok(opaque(code));
    }
    let digits = text.strip_prefix('#').or(text.strip_prefix("0x")).unwrap_or(text);
    let digits: Option<Vec<u8>> = digits.chars().map(|c| Some(c.to_digit(16)? as u8)).collect();
    let digits = digits.filter(|digits| !digits.is_empty()).ok_or(FORMS)?;
    let per_channel = match digits.len() {
        3 | 4 => 1,
        6 | 8 => 2,
        found => return Err(format!("hex has 3, 4, 6 or 8 digits, not {found}")),
    };
    let mut bytes = [255; 4];
    for (byte, channel) in bytes.iter_mut().zip(digits.chunks(per_channel)) {
        *byte = channel[0] * 16 + channel[per_channel - 1];
    }
    Ok(from_bytes(bytes))
}

fn parse_model(name: &str, list: &str) -> Result<Color, String> {
    let words = list.split([',', ' ', '/']).filter(|word| !word.is_empty());
    let mut numbers = words.map(parse_number).collect::<Result<Vec<_>, _>>()?;
    let name = name.strip_suffix('a').unwrap_or(name);
    if name == "xy" {
        let [x, y] = numbers[..] else {
            return Err(format!("xy takes 2 numbers, not {}", numbers.len()));
        };
        return Ok(Color { rgb: brightest_at(x, y)?, alpha: 1.0 });
    }
    let model = match name {
        "hsb" => ColorModel::Hsv,
        "hsl" => ColorModel::Hls,
        _ => *ColorModel::ALL.iter().find(|model| model.name() == name).ok_or(FORMS)?,
    };
    let has_alpha = numbers.len() == model.component_names().len() + 1;
    let mut alpha = numbers.pop_if(|_| has_alpha).unwrap_or(1.0);
    if name == "hsl" && numbers.len() == 3 {
        numbers.swap(1, 2);
    }
    let is_byte = |number: &f64| number.fract() == 0.0 && (0.0..=255.0).contains(number);
    if model == ColorModel::Rgb && numbers.iter().chain([&alpha]).any(|&number| number > 1.0) {
        if !numbers.iter().all(is_byte) || list.contains('%') && !has_alpha {
            return Err("RGB is three numbers from 0 to 1, or three whole ones to 255".into());
        }
        numbers.iter_mut().for_each(|number| *number /= 255.0);
        if alpha > 1.0 && is_byte(&alpha) {
            alpha /= 255.0;
        }
    }
    if !(0.0..=1.0).contains(&alpha) {
        return Err(format!("alpha is {alpha}, but must be from 0 to 1"));
    }
    Ok(Color { rgb: model.rgb_from(&numbers)?, alpha })
}

fn parse_number(word: &str) -> Result<f64, String> {
    let (digits, whole) = word.strip_suffix('%').map_or((word, 1.0), |digits| (digits, 100.0));
    let number = digits.trim_end_matches("deg").parse::<f64>().ok();
    let number = number.filter(|number| number.is_finite());
    number.map(|number| number / whole).ok_or_else(|| format!("`{word}` is not a number"))
}
