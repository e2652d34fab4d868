//! Between `file:` URIs and paths.

use std::fmt::Write;
use std::path::{Path, PathBuf};

pub fn to_path(uri: &str) -> Option<PathBuf> {
    path_text(uri, cfg!(windows)).map(PathBuf::from)
}

pub fn of_path(path: &Path) -> String {
    uri_text(&path.to_string_lossy(), cfg!(windows))
}

fn path_text(uri: &str, is_windows: bool) -> Option<String> {
    let rest = uri.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("file:")).map(|_| &uri[5..])?;
    let (host, path) = rest.strip_prefix("//").map_or(("", rest), |rest| rest.split_at(rest.find('/').unwrap_or(0)));
    let path = unescape(path);
    let is_remote = !host.is_empty() && host != "localhost";
    let path = match path.as_bytes() {
        _ if is_remote => format!("//{}{path}", unescape(host)),
        // Editors differ in the drive's letter case, and one file must have one path.
        [b'/', drive, b':', ..] if is_windows => format!("{}{}", char::from(drive.to_ascii_uppercase()), &path[2..]),
        _ => path,
    };
    Some(if is_windows { path.replace('/', "\\") } else { path })
}

fn uri_text(path: &str, is_windows: bool) -> String {
    let mut path = path.to_owned();
    if is_windows {
        path = path.replacen(r"\\?\UNC\", r"\\", 1).trim_start_matches(r"\\?\").replace('\\', "/");
    }
    let mut uri = String::from(match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    });
    for (index, byte) in path.bytes().enumerate() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || (is_windows && index == 1 && byte == b':') {
            uri.push(char::from(byte));
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}

fn unescape(text: &str) -> String {
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest {
        let digit = |at: usize| char::from(*after.get(at)?).to_digit(16);
        let (byte, length) = match (first, digit(0), digit(1)) {
            (b'%', Some(high), Some(low)) => ((high * 16 + low) as u8, 3),
            _ => (*first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_and_uris_agree() {
        for (uri, path, is_windows) in [
            ("file:///maps/my%20map/%C3%A4%25.wurst", "/maps/my map/ä%.wurst", false),
            ("file:///C:/My%20Maps/a.j", r"C:\My Maps\a.j", true),
            ("file://server/share/a.j", r"\\server\share\a.j", true),
        ] {
            assert_eq!(path_text(uri, is_windows).as_deref(), Some(path));
            assert_eq!(uri_text(path, is_windows), uri);
        }
    }

    #[test]
    fn other_spellings_give_the_same_path() {
        for uri in ["file:///c%3A/a/b.j", "file:/c:/a/b.j", "FILE://localhost/C:/a/b.j"] {
            assert_eq!(path_text(uri, true).as_deref(), Some(r"C:\a\b.j"));
        }
        assert_eq!(uri_text(r"\\?\C:\a", true), "file:///C:/a");
        assert_eq!(path_text("untitled:Untitled-1", false), None);
    }
}
