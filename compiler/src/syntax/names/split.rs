//! Reads a run of letters, such as `xy`, as a product of known names.

use crate::syntax::limits;

/// Up to two ways to cut `name` into two or more known names; two suffice to show an ambiguity.
pub fn readings(name: &str, known: impl Fn(&str) -> bool) -> Vec<Vec<&str>> {
    if name.len() > limits::JOINED_NAME {
        return Vec::new();
    }
    let mut up_to = vec![Vec::new(); name.len() + 1];
    up_to[0].push(Vec::new());
    for (start, _) in name.char_indices() {
        let prefixes: Vec<Vec<&str>> = std::mem::take(&mut up_to[start]);
        if prefixes.is_empty() {
            continue;
        }
        for (end, found) in up_to.iter_mut().enumerate().skip(start + 1) {
            if let Some(part) = name.get(start..end).filter(|&part| part != name && known(part)) {
                found.extend(prefixes.iter().map(|prefix| [prefix, &[part][..]].concat()));
                found.truncate(2);
            }
        }
    }
    up_to.pop().unwrap_or_default()
}
