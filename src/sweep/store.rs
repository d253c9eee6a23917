//! Finished cells on disk, one file each, named by their key.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::CellResult;
use crate::output::{WriteError, digest, write_atomically};

const FORMAT: &str = "ppigd-cell";
const VERSION: u32 = 1;

#[derive(Debug)]
pub(super) enum Saved {
    Absent,
    Damaged(PathBuf),
    Whole(CellResult),
}

pub(super) fn path(folder: &Path, key: &str) -> PathBuf {
    folder.join(format!("{key}.json"))
}

fn envelope(key: &str, result: &Value) -> Value {
    json!({ "format": FORMAT, "version": VERSION, "key": key, "sha256": digest(result.to_string().as_bytes()), "result": result })
}

pub(super) fn save(folder: &Path, key: &str, result: &CellResult) -> Result<(), WriteError> {
    write_atomically(&path(folder, key), format!("{}\n", envelope(key, &json!(result))).as_bytes())
}

pub(super) fn load(folder: &Path, key: &str) -> Saved {
    let path = path(folder, key);
    if !path.exists() {
        return Saved::Absent;
    }
    let read = || {
        let stored: Value = serde_json::from_slice(&std::fs::read(&path).ok()?).ok()?;
        (stored == envelope(key, &stored["result"]))
            .then(|| serde_json::from_value(stored["result"].clone()).ok())?
    };
    read().map_or(Saved::Damaged(path), Saved::Whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_of_format_version_1_opens_whole() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1");
        let key = "6a5cb8a66836e856e181ea52c962bf7df89c7c05eb1a3651f10b94839f5e7f37";
        let Saved::Whole(result) = load(&folder, key) else { panic!("it does not open") };
        assert_eq!((result.runs[0].setting.grid, result.guarantees.len()), (Some((2, 3)), 1));
    }
}
