//! Warnings about the disk that holds the database.

use std::path::Path;

use crate::folder::Folder;
use crate::hub::{Area, Health};
use crate::tags::system::disk;

const DISK: &str = "disk";
/// Free bytes under which the next day's rows and pages may not fit.
const NEARLY_FULL: u64 = 20 << 20;
/// File systems that are on another computer, as Linux names them.
const SHARES: [&str; 10] = [
    "nfs",
    "nfs4",
    "cifs",
    "smb3",
    "smbfs",
    "ceph",
    "afs",
    "fuse.sshfs",
    "fuse.glusterfs",
    "fuse.rclone",
];

pub fn check_space(folder: &Folder, health: &Health) {
    let is_low = disk(&folder.data()).is_some_and(|(free, all)| all > 0 && free < NEARLY_FULL);
    let text = "it has under 20 MB free. Free some space before readings cannot be saved";
    health.danger(DISK, is_low.then(|| text.into()));
}

pub fn check_place(folder: &Folder, health: &Health) {
    let Ok(path) = folder.database().canonicalize() else { return };
    let mounts = std::fs::read_to_string("/proc/self/mounts").unwrap_or_default();
    let text = "the database is on a network share, where a lost connection can damage it. Move \
                the station's folder to this computer's own disk, and keep only backups on the share";
    health.notice(Area::Database, DISK, is_shared(&path, &mounts).then(|| text.into()));
}

/// `path` is canonical, which on Windows spells out the server behind a drive letter.
fn is_shared(path: &Path, mounts: &str) -> bool {
    let holders = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        let (point, kind) = (fields.next()?.replace("\\040", " "), fields.next()?);
        path.starts_with(&point).then_some((point.len(), kind))
    });
    // Of two mounts at one place, the later covers the earlier.
    let kind = holders.max_by_key(|(length, _)| *length).map(|(_, kind)| kind);
    kind.is_some_and(|kind| SHARES.contains(&kind))
        || path.to_string_lossy().starts_with(r"\\?\UNC\")
}

#[test]
fn the_nearest_mount_says_whether_a_file_is_on_a_share() {
    let mounts = "/dev/mmcblk0p2 / ext4 rw 0 0\nsystemd-1 /mnt/my\\040nas autofs rw 0 0\n\
                  //nas/home /mnt/my\\040nas cifs rw 0 0\n/dev/sda1 /mnt/my\\040nas/usb ext4 rw 0 0";
    let shared = |path: &str| is_shared(Path::new(path), mounts);
    assert!(shared("/mnt/my nas/data/webtag.db") && shared(r"\\?\UNC\nas\home\webtag.db"));
    assert!(!shared("/mnt/my nas/usb/webtag.db") && !shared("/mnt/my nastiness/webtag.db"));
}
