//! ZPL for label printers: values stay data, whatever they hold.
//!
//! Pass each value through [`escape`] while rendering the template, and the whole result through
//! [`finish`]. Only then is it known which fields need `^FH`, and with which indicator.

use std::borrow::Cow;
use std::fmt::Write;

use crate::stand_in;

/// Makes `value` plain data. Line breaks and other control characters become spaces.
pub fn escape(value: &str) -> Cow<'_, str> {
    // Which sign starts a hex escape is the author's choice, so all of them stand in. Those that
    // numbers need are left, so that a value can also be a position or a quantity.
    stand_in::protect(value, |c| match c {
        c if c.is_control() => Some(' '),
        '.' | '-' => None,
        c => c.is_ascii_punctuation().then_some(c),
    })
}

/// The bytes for the printer. Each label is declared UTF-8 unless it has its own `^CI`, and a
/// field whose values need hex escapes gets the `^FH` that its author left out.
pub fn finish(rendered: &str) -> Vec<u8> {
    let declares_encoding = rendered.contains("^CI");
    let mut zpl = String::with_capacity(rendered.len());
    let mut field = Field::default();
    let starts = rendered
        .match_indices('^')
        .map(|(at, _)| at)
        .chain([rendered.len()]);
    let mut start = 0;
    for end in starts {
        let command = &rendered[start..end];
        start = end;
        let (name, argument) = command.split_at_checked(3).unwrap_or((command, ""));
        let name = name.to_ascii_uppercase();
        if name == "^FD" || name == "^FV" {
            field.write(&name, argument, &mut zpl);
            continue;
        }
        // Outside field data nothing can be escaped, so a value's signs are dropped.
        zpl.extend(command.chars().filter_map(|c| match stand_in::original(c) {
            Some(original) => (original == ' ' || original == ':').then_some(original),
            None => Some(c),
        }));
        match name.as_str() {
            "^XA" if !declares_encoding => zpl.push_str("^CI28"),
            "^FH" => {
                let own = argument.chars().next().filter(char::is_ascii_graphic);
                field.hex_indicator = Some(own.unwrap_or('_'));
            }
            "^FB" => field.is_block = true,
            "^BC" => field.is_code128 = !argument.trim_end().ends_with(",A"),
            "^FS" | "^XZ" => field = Field::default(),
            _ => {}
        }
    }
    zpl.into_bytes()
}

/// What the commands so far have said about the coming field.
#[derive(Default)]
struct Field {
    hex_indicator: Option<char>,
    /// In a field block, a backslash starts a line break or a hyphen.
    is_block: bool,
    /// In Code 128, outside automatic mode, `>` starts a change of character set.
    is_code128: bool,
}

impl Field {
    fn write(&self, name: &str, data: &str, zpl: &mut String) {
        let is_prefix = |c: char| c == '^' || c == '~';
        let adds_hex = self.hex_indicator.is_none()
            && data.chars().filter_map(stand_in::original).any(is_prefix);
        let indicator = if adds_hex {
            Some('_')
        } else {
            self.hex_indicator
        };
        if adds_hex {
            zpl.push_str("^FH");
        }
        zpl.push_str(name);
        for c in data.chars() {
            let (c, is_value) = stand_in::original(c).map_or((c, false), |c| (c, true));
            match indicator {
                // Once `^FH` is added, the author's own underscores need escaping too.
                Some(sign)
                    if (is_value && is_prefix(c)) || (c == sign && (is_value || adds_hex)) =>
                {
                    let _ = write!(zpl, "{sign}{:02X}", u32::from(c));
                }
                _ if is_value && c == '\\' && self.is_block => zpl.push_str("\\\\"),
                _ if is_value && c == '>' && self.is_code128 => zpl.push_str(">0"),
                _ => zpl.push(c),
            }
        }
    }
}
