//! Shopify keeps descriptions as HTML; the till keeps text.

const BLOCKS: [&str; 15] = [
    "p", "br", "div", "li", "ul", "ol", "tr", "td", "th", "h1", "h2", "h3", "h4", "h5", "h6",
];

/// The words of `html`, with a line break for each block. The result is text, not safe markup.
pub(crate) fn to_text(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut hidden = false;
    for piece in pieces {
        let opens_tag = piece.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c));
        let Some((tag, after)) = piece.split_once('>').filter(|_| opens_tag) else {
            if !hidden {
                text.extend(["<", piece]);
            }
            continue;
        };
        let mut words = tag
            .trim_start_matches('/')
            .split(|c: char| !c.is_ascii_alphanumeric());
        let name = words.next().unwrap_or_default().to_ascii_lowercase();
        if name == "script" || name == "style" {
            hidden = !tag.starts_with('/');
        } else if BLOCKS.contains(&name.as_str()) {
            text.push('\n');
        }
        if !hidden {
            text.push_str(after);
        }
    }
    html_escape::decode_html_entities(&text).into_owned()
}
