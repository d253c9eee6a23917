//! Opening users' files as text.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::message::Message;

/// The most bytes in a spec, a certificate or another file that is read whole.
const MAX_SMALL_FILE: u64 = 16 << 20;

/// A file that could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
pub(crate) struct ReadError {
    pub(crate) path: PathBuf,
    pub(crate) source: io::Error,
}

impl ReadError {
    pub(crate) fn message(&self) -> Message {
        Message::from("cannot read ") + Message::file(&self.path) + format!(": {}", self.source)
    }
}

/// The bytes at the start that tell a file's kind and encoding.
const START: u64 = 16 << 10;

const EXPORT: &str = "export the table as CSV";
const UNPACK: &str = "unpack it first, or pipe it in as `-`";

/// How files that are not text start, what they are, and what to do.
const KINDS: [(&[u8], &str, &str); 19] = [
    (b"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (.xls, or encrypted)", "save the sheet as CSV"),
    (b"PAR1", "a Parquet file", EXPORT),
    (b"ARROW1", "an Arrow or Feather file", EXPORT),
    (b"FEA1", "a Feather file", EXPORT),
    (b"Obj\x01", "an Avro file", EXPORT),
    (b"SQLite format 3", "an SQLite database", EXPORT),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"\x93NUMPY", "a NumPy array", EXPORT),
    (b"MATLAB ", "a MATLAB file", EXPORT),
    (b"RDX", "an R data file", EXPORT),
    (b"X\n\0\0\0", "an R data file", EXPORT),
    (b"%PDF-", "a PDF document", EXPORT),
    (b"BZh", "a bzip2 file", UNPACK),
    (b"\xfd7zXZ", "an xz file", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard file", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"\x1f\x8b", "a gzip file inside another", UNPACK),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
];

/// What a file is and what to do with it, where its start shows that it is not text.
fn binary_kind(start: &[u8]) -> Option<(&'static str, &'static str)> {
    let holds = |part: &[u8]| memchr::memmem::find(start, part).is_some();
    // Text may begin with the same letters, like a column called PAR1, so a control byte is needed too.
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if !start.starts_with(b"%PDF-") && !start.iter().any(is_control) {
        None
    } else if start.starts_with(b"PK") && holds(b"opendocument.spreadsheet") {
        Some(("an OpenDocument workbook (.ods)", "save the sheet as CSV"))
    } else if start.starts_with(b"PK") && (holds(b"xl/") || holds(b"[Content_Types].xml")) {
        Some(("an Excel workbook (.xlsx)", "save the sheet as CSV"))
    } else if start.get(257..262) == Some(b"ustar") {
        Some(("a tar archive", UNPACK))
    } else {
        KINDS.iter().find(|kind| start.starts_with(kind.0)).map(|&(_, kind, advice)| (kind, advice))
    }
}

/// Without a byte-order mark, UTF-16 shows in the zero byte of each digit, separator and line break, whatever the script.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = start.as_chunks::<2>().0;
    let is_ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let count = |zero: usize| {
        pairs.iter().filter(|pair| pair[zero] == 0 && is_ascii(pair[1 - zero])).count()
    };
    let (little, big) = (count(1), count(0));
    let shows = little.max(big) > 1 + pairs.len() / 200 && !pairs.contains(&[0, 0]);
    shows.then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// Unpacks every member of a gzip file, and says so where that fails.
struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("the gzip data are damaged or cut short ({error})"),
            )
        })
    }
}

/// A stream of text.
pub(crate) struct Decoded {
    pub(crate) bytes: Box<dyn Read + Send>,
    /// What it was unwrapped from: gzip, UTF-16, both or neither.
    pub(crate) wrappings: Vec<&'static str>,
}

/// Reads the first [`START`] bytes, even from a pipe that hands them over one at a time.
fn start_of(source: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(START).read_to_end(&mut start)?;
    Ok(start)
}

/// Puts the start back in front of the rest. A short start means that the source has ended, and
/// then it is not read again, since a terminal would wait for more.
fn rejoined(start: Vec<u8>, rest: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
    if (start.len() as u64) < START {
        Box::new(Cursor::new(start))
    } else {
        Box::new(Cursor::new(start).chain(rest))
    }
}

/// Unpacks gzip, drops a byte-order mark and turns UTF-16 into UTF-8. Other bytes pass as they are, for [`text`].
pub(crate) fn decoded(source: impl Read + Send + 'static) -> io::Result<Decoded> {
    let (mut source, mut wrappings) = (Box::new(source) as Box<dyn Read + Send>, Vec::new());
    let mut start = start_of(&mut source)?;
    if start.starts_with(b"\x1f\x8b") {
        source = Box::new(Gzip(MultiGzDecoder::new(rejoined(start, source))));
        start = start_of(&mut source)?;
        wrappings.push("gzip");
    }
    if let Some((kind, advice)) = binary_kind(&start) {
        return Err(io::Error::other(format!(
            "this is {kind}, not text that can be read: {advice}"
        )));
    }
    let (encoding, mark) =
        Encoding::for_bom(&start).unwrap_or_else(|| (unmarked_utf16(&start).unwrap_or(UTF_8), 0));
    let mut bytes = rejoined(start, source);
    bytes.read_exact(&mut [0; 3][..mark])?;
    if encoding != UTF_8 {
        bytes = Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(bytes));
        wrappings.push("UTF-16");
    }
    Ok(Decoded { bytes, wrappings })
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
        decoded(File::open(path)?)?.bytes.take(MAX_SMALL_FILE + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_SMALL_FILE {
            return Err(io::Error::other("it is larger than the limit of 16 MiB"));
        }
        Ok(text(&bytes))
    };
    read().map_err(|source| ReadError { path: path.to_owned(), source })
}

#[cfg(test)]
mod tests;
