//! Unpacks a gzip file, which does not reliably say how large it is.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use super::Budget;
use crate::memory;
use crate::model::Checked;
use crate::model::input::limits::UNPACKED_BYTES;

/// Up to this many bytes are kept as they come. A larger file is measured first, and so unpacked
/// twice, so that one beyond the limit is refused before it has taken the memory.
const UNMEASURED_BYTES: u64 = 256 << 20;

pub(super) fn unpack(packed: &[u8], budget: &Budget) -> Checked<Vec<u8>> {
    let broken = |cause: io::Error| match cause.kind() {
        io::ErrorKind::OutOfMemory => "there is not enough memory to unpack it".to_owned(),
        _ => format!("is a broken gzip file: {cause}"),
    };
    let mut members = Members(GzDecoder::new(packed));
    let mut bytes = Vec::new();
    memory::read_to_end(members.by_ref().take(UNMEASURED_BYTES), &mut bytes).map_err(broken)?;
    let mut rest = members.take(UNPACKED_BYTES.most + 1 - bytes.len() as u64);
    let size = bytes.len() as u64 + io::copy(&mut rest, &mut io::sink()).map_err(broken)?;
    if size > UNPACKED_BYTES.most {
        return Err(format!("unpacks to more than the limit of {} bytes", UNPACKED_BYTES.most));
    }
    budget.spend(size)?;
    if size > bytes.len() as u64 {
        bytes = Vec::new();
        memory::may_fail(|| bytes.try_reserve_exact(size as usize))
            .map_err(|cause| broken(cause.into()))?;
        Members(GzDecoder::new(packed)).read_to_end(&mut bytes).map_err(broken)?;
    }
    Ok(bytes)
}

/// Reads the members of a gzip file as one. Like gzip itself, it ignores what else follows them.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, rest) = (self.0.read(buffer)?, *self.0.get_ref());
            if count > 0 || buffer.is_empty() || !rest.starts_with(b"\x1f\x8b") {
                return Ok(count);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}
