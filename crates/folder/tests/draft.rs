//! A file is replaced whole or not at all.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use reptil_folder::{Draft, Folder};
use tempfile::TempDir;

fn replace(path: &Path) -> io::Result<()> {
    let mut draft = Draft::create(path)?;
    draft.write_all(b"new")?;
    draft.commit()
}

#[test]
fn the_old_file_stays_until_the_commit_and_keeps_its_mode() {
    let top = TempDir::new().unwrap();
    let (path, entries) = (top.path().join("file"), || {
        fs::read_dir(&top).unwrap().count()
    });
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, Permissions::from_mode(0o750)).unwrap();
    Draft::create(&path).unwrap().write_all(b"half").unwrap();
    assert_eq!((fs::read(&path).unwrap(), entries()), (b"old".into(), 1));

    replace(&path).unwrap();
    assert_eq!((fs::read(&path).unwrap(), entries()), (b"new".into(), 1));
    assert_eq!(
        fs::metadata(&path).unwrap().permissions().mode() & 0o777,
        0o750
    );
}

#[test]
fn commands_and_guests_follow_links_and_spare_the_same_files() {
    for is_guest in [false, true] {
        let top = TempDir::new().unwrap();
        let (folder, path) = (Folder::open(top.path()).unwrap(), |name| {
            top.path().join(name)
        });
        let write = |name| match is_guest {
            true => folder.write(name, b"new").is_ok(),
            false => replace(&path(name)).is_ok(),
        };
        fs::create_dir(path("sub")).unwrap();
        fs::write(path("locked"), "old").unwrap();
        fs::set_permissions(path("locked"), Permissions::from_mode(0o444)).unwrap();
        for (link, target) in [
            ("first", "sub/second"),
            ("sub/second", "../missing"),
            ("ring", "ring"),
            ("lock", "locked"),
        ] {
            symlink(target, path(link)).unwrap();
        }

        assert!(write("first") && path("first").is_symlink());
        assert_eq!(fs::read(path("missing")).unwrap(), b"new");
        for name in ["locked", "lock", "ring", "sub", "other/", "other/file"] {
            assert!(!write(name), "{name}");
        }
        assert_eq!(fs::read(path("locked")).unwrap(), b"old");
    }
}
