//! Opening users' files as text.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The most bytes in a spec, a certificate or another file that is read whole.
const MAX_SMALL_FILE: u64 = 16 << 20;

/// A file that could not be read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {source}", path.display())]
pub(crate) struct ReadError {
    pub(crate) path: PathBuf,
    pub(crate) source: io::Error,
}

/// Drops a byte-order mark and turns UTF-16 into UTF-8. Other bytes pass as they are, for [`text`].
pub(crate) fn decoded(source: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut source = BufReader::new(source);
    let start = source.fill_buf()?;
    // Without a mark, UTF-16 shows in the zero byte of every Latin character.
    let zeros_from =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let unmarked = [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(first, _)| 4 * zeros_from(first) > start.len());
    let mut builder = DecodeReaderBytesBuilder::new();
    builder
        .encoding(unmarked.map(|(_, encoding)| encoding))
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true);
    Ok(Box::new(builder.build(source)))
}

/// UTF-8 where the bytes are that, and otherwise Windows-1252.
pub(crate) fn text(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
        str::to_owned,
    )
}

/// A whole small file.
pub(crate) fn read_small_text(path: &Path) -> Result<String, ReadError> {
    let read = || {
        let mut bytes = Vec::new();
        decoded(File::open(path)?)?.take(MAX_SMALL_FILE + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_SMALL_FILE {
            return Err(io::Error::other("it is larger than the limit of 16 MiB"));
        }
        Ok(text(&bytes))
    };
    read().map_err(|source| ReadError { path: path.to_owned(), source })
}
