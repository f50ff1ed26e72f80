//! Turns a page of `docs/` into a page of rustdoc, where links to files would be dead.

use std::fmt::Write;
use std::path::Path;

/// A picture as an address that holds it.
fn embedded(svg: &str) -> String {
    svg.bytes().fold(String::from("data:image/svg+xml,"), |mut address, byte| {
        let _ = if byte.is_ascii_alphanumeric() {
            write!(address, "{}", char::from(byte))
        } else {
            write!(address, "%{byte:02X}")
        };
        address
    })
}

/// The page with this name, whose links lead to the macro and to the modules of `manual`.
pub fn page(folder: &Path, name: &str) -> std::io::Result<String> {
    let text = std::fs::read_to_string(folder.join(name).with_extension("md"))?;
    let (mut page, mut rest) = (String::new(), text.as_str());
    while let Some((before, (target, after))) =
        rest.split_once("](").and_then(|(before, link)| Some((before, link.split_once(')')?)))
    {
        page += &match target.split_once(".md") {
            _ if target.starts_with("../") => {
                before.rsplit_once('[').map_or(before.into(), |(text, label)| [text, label].concat())
            }
            _ if target.starts_with("pictures/") => {
                format!("{before}]({})", embedded(&std::fs::read_to_string(folder.join(target))?))
            }
            Some(("language", heading)) => format!("{before}](crate::sampler{heading})"),
            Some((other, heading)) => format!("{before}](crate::manual::{other}{heading})"),
            None => format!("{before}]({target})"),
        };
        rest = after;
    }
    Ok(page + rest)
}
