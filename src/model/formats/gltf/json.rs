//! Parses a glTF file's JSON, and reads values that the typed document does not keep.

use gltf::json::Index;
use serde_json::Value;

/// The items of an array, or none for any other value.
pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The value as an index, if it is one. It may be out of range.
pub(super) fn index<T>(value: &Value) -> Option<Index<T>> {
    u32::try_from(value.as_u64()?).ok().map(Index::new)
}

/// The item whose index is this value, if there is one.
pub(super) fn entry<'a>(items: &'a [Value], index: &Value) -> Option<&'a Value> {
    items.get(usize::try_from(index.as_u64()?).ok()?)
}

/// The items of the array under `key`, to be changed.
pub(super) fn list_mut<'a>(value: &'a mut Value, key: &str) -> &'a mut [Value] {
    value.get_mut(key).and_then(Value::as_array_mut).map_or(&mut [], Vec::as_mut_slice)
}

/// About the most memory that [`parse`] takes. A list or an object starts with room for a few values,
/// and may have as much room to spare as it uses.
pub(super) fn memory_for(text: &[u8]) -> usize {
    let values = [(b'[', 4), (b'{', 5), (b',', 2), (b':', 1)]
        .map(|(mark, values)| values * memchr::memchr_iter(mark, text).count());
    let bytes = values.iter().sum::<usize>().saturating_mul(size_of::<Value>());
    bytes.saturating_add(text.len().saturating_mul(2))
}

/// Afterwards, whole numbers are integers, and no key has the value `null`.
pub(super) fn parse(text: &str) -> serde_json::Result<Value> {
    let mut value = serde_json::from_str(text)
        .or_else(|cause| serde_json::from_str(&mended(text)).map_err(|_| cause))?;
    tidy(&mut value);
    Ok(value)
}

/// The specification lets an integer be written as `8.0` or `0.8e1`. serde_json limits the depth.
fn tidy(value: &mut Value) {
    const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    match value {
        Value::Number(number) => {
            let is_whole = |x: &f64| x.fract() == 0.0 && (0.0..=LARGEST_EXACT).contains(x);
            if let Some(whole) = number.as_f64().filter(|x| number.is_f64() && is_whole(x)) {
                *value = (whole as u64).into();
            }
        }
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(tidy);
        }
        _ => {}
    }
}

/// Rewrites what other parsers take and serde_json does not. Half a surrogate pair becomes U+FFFD.
/// A number beyond `f64`, and the `NaN` and `Infinity` that scripts write into bounds, become 0.
fn mended(mut text: &str) -> String {
    let surrogate = |text: &str| {
        let code = u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok()?;
        (0xd800..0xe000).contains(&code).then_some(code)
    };
    let mut mended = String::with_capacity(text.len());
    let mut in_string = false;
    while let Some(first) = text.chars().next() {
        let (length, replacement) = match first {
            '\\' if in_string => match (surrogate(text), text.get(6..).and_then(surrogate)) {
                (Some(..0xdc00), Some(0xdc00..)) => (12, None),
                (Some(_), _) => (6, Some("\u{fffd}")),
                _ => (1 + text[1..].chars().next().map_or(0, char::len_utf8), None),
            },
            '-' | '0'..='9' | 'N' | 'I' if !in_string => {
                let ends = |c: char| !(c.is_ascii_alphanumeric() || "+-.".contains(c));
                let word = &text[..text.find(ends).unwrap_or(text.len())];
                (word.len(), word.parse().is_ok_and(|x: f64| !x.is_finite()).then_some("0"))
            }
            _ => (first.len_utf8(), None),
        };
        in_string ^= first == '"';
        mended += replacement.unwrap_or(&text[..length]);
        text = &text[length..];
    }
    mended
}
