use super::*;
use crate::compress::description::Method;

#[test]
fn a_point_has_room_even_if_all_its_text_is_quotes() {
    let method = Method::Grid { degree: 1, nodes: 2, keep_sparse: false };
    let mut table = Compressed::new(Description::new(method, Vec::new(), 1));
    table.text = Vec::new();
    table.push(&["\"\"\"", "\"\"\"\"\""], 0.125).unwrap();
    assert_eq!((table.text.len(), table.text.capacity()), (28, 28));
}

#[cfg(unix)]
#[test]
fn a_link_has_a_second_description_only_where_another_of_ours_lies_beside_its_file() {
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("file"), "").unwrap();
    symlink("file", path("link")).unwrap();
    let counts = || ["file", "link"].map(|name| description_paths(&path(name)).len());
    assert_eq!(counts(), [1, 1]);
    std::fs::write(path("file.json"), r#"{"format": "another"}"#).unwrap();
    assert_eq!(counts(), [1, 1]);
    std::fs::write(path("file.json"), r#"{"format": "ppigd-compressed"}"#).unwrap();
    assert_eq!(counts(), [1, 2]);
    symlink("file.json", path("link.json")).unwrap();
    assert_eq!(counts(), [1, 1]);
}
