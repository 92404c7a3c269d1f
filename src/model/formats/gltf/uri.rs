//! The URIs of buffers and images: `data:` URIs, and references to side files.

use std::path::PathBuf;

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};

use super::Checked;
use crate::memory;
use crate::model::formats::Context;
use crate::model::input::side_files::{Missing, percent_decoded};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// A `data:` URI (RFC 2397).
pub(super) struct DataUri<'a> {
    is_base64: bool,
    data: &'a str,
}

/// Nothing, for a URI of any other kind.
pub(super) fn data_uri(uri: &str) -> Option<DataUri<'_>> {
    uri.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("data:"))?;
    let (kind, data) = uri.split_once(',')?;
    let is_base64 = kind.rsplit(';').next()?.trim().eq_ignore_ascii_case("base64");
    Some(DataUri { is_base64, data })
}

impl DataUri<'_> {
    /// About how many bytes it holds.
    pub(super) fn length(&self) -> usize {
        if self.is_base64 { self.data.len() / 4 * 3 } else { self.data.len() }
    }

    /// The error is worded to follow a name.
    pub(super) fn decode(&self) -> Checked<Vec<u8>> {
        memory::ensure(self.data.len()).map_err(|_| "does not fit in memory".to_owned())?;
        let unescaped = || percent_decoded(self.data.as_bytes());
        if !self.is_base64 {
            return Ok(unescaped());
        }
        let decoded = BASE64.decode(self.data).or_else(|_| {
            let mut text = unescaped();
            text.retain(|byte| !byte.is_ascii_whitespace());
            BASE64.decode(text)
        });
        decoded.map_err(|cause| format!("is not valid base64: {cause}"))
    }
}

/// The side file that `uri` refers to. A query or a fragment is no part of its name, unless the
/// file's name really has a `?` or a `#` in it.
pub(super) fn find(context: &mut Context, uri: &str) -> Result<PathBuf, Missing> {
    let mut find = |name: &str| context.side_files.find(name.as_bytes(), &[context.path]);
    find(uri).or_else(|missing| match uri.split_once(['?', '#']) {
        Some((path, _)) => find(path),
        None => Err(missing),
    })
}
