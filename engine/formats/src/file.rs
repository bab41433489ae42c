//! Reading a file whole.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::Progress;
use crate::progress::report;

/// The largest file that is read whole, in GiB.
const MOST_GIB: u64 = 4;
/// The bytes between two reports of progress.
const CHUNK: u64 = 1 << 20;

/// The content of a file or a pipe of at most 4 GiB. A larger file is refused before any memory is
/// set aside, and so is a device, which may never end.
pub fn read_file(path: &Path, progress: Progress) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_char_device(&metadata.file_type()) {
        return Err(io::Error::other("it is a device"));
    }
    let length = metadata.len();
    check_length(length)?;
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
    while file.by_ref().take(CHUNK).read_to_end(&mut bytes)? > 0 {
        // A pipe has no length beforehand.
        check_length(bytes.len() as u64)?;
        report(progress, bytes.len() as u64, length)?;
    }
    Ok(bytes)
}

fn check_length(length: u64) -> io::Result<()> {
    if length > MOST_GIB << 30 {
        let message = format!("expected a file of at most {MOST_GIB} GiB");
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_whole_with_progress() {
        let content: Vec<u8> = (0..2 * CHUNK).map(|k| (k % 251) as u8).collect();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &content).unwrap();
        let mut shares = Vec::new();
        let bytes = read_file(file.path(), &mut |share| {
            shares.push(share);
            crate::unwatched(share)
        })
        .unwrap();
        assert!(bytes == content);
        assert_eq!(shares, [0.5, 1.0]);
    }

    #[test]
    fn a_file_over_the_limit_is_refused_unread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len((4 << 30) + 1).unwrap();
        let error = read_file(file.path(), &mut |_| panic!("it was read")).unwrap_err();
        assert_eq!(error.to_string(), "expected a file of at most 4 GiB");
    }
}
