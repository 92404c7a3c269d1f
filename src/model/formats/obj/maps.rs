//! The `map_` statements of a material: options, and then a file name that may hold spaces.

use std::path::{Path, PathBuf};

use super::names::without_remark;
use crate::model::formats::Context;
use crate::model::formats::images::{Alpha, LoadedTexture};
use crate::model::formats::text::{number, quoted_bytes, split_word, trim, uncommented};
use crate::model::input::side_files::Missing;
use crate::model::{Sampler, TextureMap, Wrap, safe_f32};

pub(super) struct MapStatement {
    name: Vec<u8>,
    /// Unknown for a material that came from a caller.
    line: Option<u64>,
    scale: [f64; 3],
    offset: [f64; 3],
    base_and_gain: [f64; 2],
    clamp: bool,
    /// Scales the relief, if this is a bump or normal map.
    pub relief: [f64; 1],
    /// Where opacity comes from, if this is an opacity map.
    pub alpha: Alpha,
}

impl MapStatement {
    /// Nothing, if no file is named.
    pub(super) fn parse(value: &[u8], line: Option<u64>) -> Option<Self> {
        let mut map = Self {
            name: Vec::new(),
            line,
            scale: [1.0; 3],
            offset: [0.0; 3],
            base_and_gain: [0.0, 1.0],
            clamp: false,
            relief: [1.0],
            alpha: Alpha::OwnOrGrey,
        };
        let mut name = map.take_options(without_remark(value));
        // A few exporters put the options last.
        let mut dashes =
            (1..name.len()).filter(|&at| name[at] == b'-' && name[at - 1] <= b' ').take(8);
        if let Some(at) = dashes.find(|&at| map.take_options(trim(&name[at..])).is_empty()) {
            name = trim(&name[..at]);
        }
        map.name = name.to_vec();
        // 3ds Max writes a lone dot for an empty slot.
        (!matches!(name, b"" | b".")).then_some(map)
    }

    /// Reads options from the start of `text`, and returns what follows them.
    fn take_options<'a>(&mut self, mut text: &'a [u8]) -> &'a [u8] {
        loop {
            let (option, rest) = split_word(text);
            let (word, after_word) = split_word(rest);
            text = match option.to_ascii_lowercase().as_slice() {
                b"-s" => take_numbers(rest, &mut self.scale),
                b"-o" => take_numbers(rest, &mut self.offset),
                b"-mm" => take_numbers(rest, &mut self.base_and_gain),
                b"-t" => take_numbers(rest, &mut [0.0; 3]),
                b"-bm" => take_numbers(rest, &mut self.relief),
                b"-boost" | b"-texres" => take_numbers(rest, &mut [0.0]),
                b"-blendu" | b"-blendv" | b"-cc" | b"-type" | b"-colorspace" => after_word,
                b"-clamp" => {
                    self.clamp = word.eq_ignore_ascii_case(b"on") || word == b"1";
                    after_word
                }
                b"-imfchan" => {
                    self.alpha = match word.to_ascii_lowercase().as_slice() {
                        b"r" => Alpha::Channel(0),
                        b"g" => Alpha::Channel(1),
                        b"b" => Alpha::Channel(2),
                        b"l" => Alpha::Grey,
                        _ => Alpha::OwnOrGrey,
                    };
                    after_word
                }
                _ => return text,
            };
        }
    }

    pub(super) fn look_for(
        &self,
        library: &Path,
        context: &mut Context,
    ) -> Result<PathBuf, Missing> {
        let mut find = |name| context.side_files.find(name, &[library, context.path]);
        find(&self.name).or_else(|missing| match trim(uncommented(&self.name)) {
            shorter if shorter.len() < self.name.len() => find(shorter),
            _ => Err(missing),
        })
    }

    /// The image's file, or a warning.
    pub(super) fn find(&self, library: &Path, context: &mut Context) -> Option<PathBuf> {
        let found = self.look_for(library, context);
        let warn = |missing| {
            let message = format!("texture {} {missing}", quoted_bytes(&self.name));
            match self.line {
                Some(line) => context.warnings.warn_at(library, line, message),
                None => context.warnings.warn(library, message),
            }
        };
        found.map_err(warn).ok()
    }

    pub(super) fn applied_to(&self, image: LoadedTexture) -> TextureMap {
        let ([su, sv, _], [ou, ov, _]) = (self.scale.map(safe_f32), self.offset.map(safe_f32));
        let [base, gain] = self.base_and_gain.map(safe_f32);
        let transform = [[su, 0.0, ou], [0.0, sv, ov]];
        let wrap = [if self.clamp { Wrap::Clamp } else { Wrap::Repeat }; 2];
        let sampler = Sampler { wrap, ..Sampler::default() };
        TextureMap { transform, sampler, base, gain, ..TextureMap::plain(image.texture) }
    }
}

/// Fills `values` with as many numbers as `text` starts with, and returns the rest.
fn take_numbers<'a>(mut text: &'a [u8], values: &mut [f64]) -> &'a [u8] {
    for value in values {
        let (word, rest) = split_word(text);
        let Some(found) = number(word).filter(|found| found.is_finite()) else { break };
        (*value, text) = (found, rest);
    }
    text
}
