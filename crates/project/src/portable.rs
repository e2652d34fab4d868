//! Names that stay inside their folder and mean the same on every system.

/// Says why `name` cannot be the name of a file or folder.
pub fn check_file_name(name: &str) -> Result<(), String> {
    if let Some(bad) = name.chars().find(|&c| is_forbidden(c)) {
        return Err(format!(
            "it holds `{}`",
            if bad == '\\' { bad.to_string() } else { bad.escape_debug().to_string() }
        ));
    }
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = matches!(stem.as_bytes(), [b'C', b'O', b'M', b'1'..=b'9'] | [b'L', b'P', b'T', b'1'..=b'9']);
    if name.is_empty() {
        Err("it is empty".into())
    } else if name.ends_with(['.', ' ']) {
        Err("it ends in a dot or a space".into())
    } else if is_port || matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL") {
        Err(format!("Windows keeps `{stem}` for a device"))
    } else {
        Ok(())
    }
}

/// The nearest thing to `name` that can name a file.
pub fn file_name_like(name: &str) -> String {
    let cleaned = name.replace(is_forbidden, "_");
    let cleaned = cleaned.trim_end_matches(['.', ' ']);
    if check_file_name(cleaned).is_ok() { cleaned.to_owned() } else { format!("_{cleaned}") }
}

fn is_forbidden(c: char) -> bool {
    c.is_control() || matches!(c, '/' | '\\' | ':' | '*' | '?' | '"' | '<' | '>' | '|')
}
