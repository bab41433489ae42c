//! The names of the files of an animation that has one for each frame.

use std::path::{Path, PathBuf};

/// Puts the number at a run of `#` or at `%04d` in the file's name, or else before its extension.
pub(super) fn numbered(path: &Path, number: usize, count: usize) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let printf = name.split_once('%').and_then(|(before, rest)| {
        let (width, after) = rest.split_once('d')?;
        Some((
            before,
            if width.is_empty() {
                1
            } else {
                width.parse().ok().filter(|&width| width < 20)?
            },
            after,
        ))
    });
    let hashes = name.find('#').map(|start| {
        let after = name[start..].trim_start_matches('#');
        (&name[..start], name.len() - start - after.len(), after)
    });
    path.with_file_name(match printf.or(hashes) {
        Some((before, width, after)) => format!("{before}{number:0width$}{after}"),
        None => {
            let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, "png"));
            format!(
                "{stem}_{number:00$}.{extension}",
                (count - 1).to_string().len().max(4)
            )
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_go_where_the_name_says() {
        let name = |pattern: &str| numbered(Path::new(pattern), 7, 60).display().to_string();
        assert_eq!(
            [
                name("a/f.png"),
                name("f-##.png"),
                name("%03d.png"),
                name("50%.png")
            ],
            ["a/f_0007.png", "f-07.png", "007.png", "50%_0007.png"]
        );
    }
}
