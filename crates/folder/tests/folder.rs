//! A guest reaches its folder and nothing else.

use std::fs;

use reptil_folder::Folder;
use reptil_machine::{FileError, MAX_FILE_BYTES};
use tempfile::TempDir;

/// A folder `disk`, with a file `outside` beside it.
fn disk() -> (TempDir, Folder) {
    let top = TempDir::new().unwrap();
    fs::create_dir_all(top.path().join("disk/sub")).unwrap();
    fs::write(top.path().join("outside"), "private").unwrap();
    let folder = Folder::open(&top.path().join("disk")).unwrap();
    (top, folder)
}

fn assert_unreachable(top: &TempDir, folder: &Folder, name: &str) {
    assert_eq!(folder.read(name), Err(FileError::BadName), "{name}");
    assert_eq!(
        folder.write(name, b"new"),
        Err(FileError::BadName),
        "{name}"
    );
    assert_eq!(folder.delete(name), Err(FileError::BadName), "{name}");
    assert_eq!(fs::read(top.path().join("outside")).unwrap(), b"private");
    assert_eq!(fs::read_dir(top.path()).unwrap().count(), 2);
}

#[test]
fn files_inside_are_written_read_listed_and_deleted() {
    let (top, folder) = disk();
    for name in ["b", "A", ".hidden", "sub/deep", "sub/../é"] {
        folder.write(name, b"a longer first version").unwrap();
        folder.write(name, name.as_bytes()).unwrap();
        assert_eq!(
            fs::read(top.path().join("disk").join(name)).unwrap(),
            name.as_bytes()
        );
    }
    folder.delete("b").unwrap();
    assert_eq!(folder.read("b"), Err(FileError::NotFound));
    assert_eq!(folder.list(), ["A", "é"]);
    assert_eq!(folder.list_folder(""), ["A", "sub/", "é"]);
    assert_eq!(folder.list_folder("sub"), ["deep"]);
    assert!(folder.list_folder("..").is_empty());
    fs::write(top.path().join("disk/big"), vec![0; MAX_FILE_BYTES + 1]).unwrap();
    assert_eq!(folder.read("big"), Err(FileError::TooLarge));
}

#[test]
fn no_path_leads_outside() {
    let (top, folder) = disk();
    let absolute = top.path().join("outside");
    for name in [
        "../outside",
        "../new",
        "sub/../../outside",
        absolute.to_str().unwrap(),
        "..",
        "sub",
        "a\0b",
    ] {
        assert_unreachable(&top, &folder, name);
    }
}

#[cfg(unix)]
#[test]
fn no_link_leads_outside() {
    let (top, folder) = disk();
    let link = |target, name| {
        std::os::unix::fs::symlink(target, top.path().join("disk").join(name)).unwrap()
    };
    link("../outside", "file");
    link("../new", "dangling");
    link("..", "up");
    for name in ["file", "dangling", "up/outside", "up/new"] {
        assert_unreachable(&top, &folder, name);
    }
    assert!(folder.list().is_empty());

    folder.write("sub/target", b"old").unwrap();
    link("sub/target", "inner");
    folder.write("inner", b"new").unwrap();
    assert_eq!(folder.read("sub/target").unwrap(), b"new");
}

#[cfg(windows)]
#[test]
fn no_name_leads_to_a_drive_a_device_or_a_stream() {
    let (top, folder) = disk();
    for name in [
        r"..\outside",
        r"\outside",
        "C:outside",
        "NUL",
        r"sub\con.txt",
        "file:stream",
        "file.",
    ] {
        assert_unreachable(&top, &folder, name);
    }
    folder.write(r"sub\file", b"inside").unwrap();
    assert_eq!(folder.read("SUB/FILE").unwrap(), b"inside");
}

#[test]
fn a_draft_is_not_listed() {
    let top = tempfile::tempdir().unwrap();
    let _draft = reptil_folder::Draft::create(&top.path().join("new")).unwrap();
    // On Linux that has no name, so here is one as Windows has it.
    let name = "9ddc8a61-aa96-49e1-877c-3412ab90cdef";
    for name in [name, &name[1..]] {
        std::fs::write(top.path().join(name), "").unwrap();
    }
    assert_eq!(Folder::open(top.path()).unwrap().list(), [&name[1..]]);
}
