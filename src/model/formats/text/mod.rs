//! Reads text as any system writes it: any encoding, line end and spelling of numbers.
//!
//! Text stays bytes, since keywords and numbers are ASCII in UTF-8 and in every legacy code page.

mod blocks;
mod encoding;
mod numbers;
mod statements;

pub(super) use crate::model::input::names::decode_name;
pub(super) use blocks::{Blocks, Comments, each_numbered_statement};
pub(super) use encoding::{Decoded, decode_all, ensure_decodable, quoted_bytes};
pub(super) use numbers::{each_number, number, number_in};
pub(super) use statements::{
    Statement, Statements, is_blank, split_word, trim, uncommented, words,
};
