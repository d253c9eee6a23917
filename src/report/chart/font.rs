//! Text in a plot. The reader's font is unknown, so room is left for a wide one.

use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontFamily, FontStyle, RGBColor, TextStyle};

use crate::report::text::printable;

/// More lines than this end in an ellipsis.
const MAX_LINES: usize = 6;

#[derive(Debug, Clone, Copy)]
pub(super) struct Font {
    pub(super) pixels: f64,
    pub(super) is_bold: bool,
}

pub(super) const BODY: Font = Font { pixels: 15.0, is_bold: false };
pub(super) const BOLD: Font = Font { pixels: 15.0, is_bold: true };
pub(super) const TITLE: Font = Font { pixels: 16.0, is_bold: true };

/// A character's width in ems. It is about that in DejaVu Sans, the widest of the usual sans-serif fonts.
fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '|' => 0.34,
        'f' | 'r' | 't' | '-' | '(' | ')' | '/' => 0.42,
        'a'..='z' | '0'..='9' if !matches!(character, 'm' | 'w') => 0.64,
        'm' | 'M' | 'W' | '@' | '%' => 1.0,
        ' '..='~' => 0.84,
        _ => 1.3,
    }
}

impl Font {
    pub(super) fn description(self) -> FontDesc<'static> {
        let style = if self.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        // Plotters divides the size by 1.24 when it writes SVG.
        FontDesc::new(FontFamily::SansSerif, 1.24 * self.pixels, style)
    }

    pub(super) fn centred(self, colour: &RGBColor) -> TextStyle<'static> {
        self.description().color(colour).pos(Pos::new(HPos::Center, VPos::Center))
    }

    pub(super) fn line_height(self) -> i32 {
        (1.4 * self.pixels) as i32
    }

    pub(super) fn width(self, text: &str) -> i32 {
        let ems: f64 = text.chars().map(advance).sum();
        (ems * self.pixels * if self.is_bold { 1.14 } else { 1.0 }).ceil() as i32
    }

    /// Lines no wider than `room`, broken at a space where there is one.
    pub(super) fn wrapped(self, text: &str, room: i32) -> Vec<String> {
        let (text, mut lines) = (printable(text), Vec::new());
        let mut rest = text.trim();
        while !rest.is_empty() {
            let is_last = lines.len() + 1 == MAX_LINES;
            let room = room - if is_last { self.width("…") } else { 0 };
            let mut ends = rest.char_indices().map(|(at, c)| (at, at + c.len_utf8())).skip(1);
            let Some((full, _)) = ends.find(|&(_, end)| self.width(&rest[..end]) > room) else {
                lines.push(rest.to_owned());
                break;
            };
            if is_last {
                lines.push(format!("{}…", &rest[..full]));
                break;
            }
            let (line, after) = rest.split_at(rest[..full].rfind(' ').unwrap_or(full));
            lines.push(line.to_owned());
            rest = after.trim_start();
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_broken_to_fit_and_loses_nothing_until_it_is_very_long() {
        assert_eq!(BODY.wrapped("one two three", BODY.width("one two th")), ["one two", "three"]);
        for (text, is_whole) in
            [("W".repeat(50), true), ("字".repeat(40), true), ("x".repeat(999), false)]
        {
            let lines = BODY.wrapped(&text, 200);
            assert!(lines.iter().all(|line| BODY.width(line) <= 200));
            assert_eq!(lines.concat() == text, is_whole);
            assert_eq!(lines.concat().ends_with('…'), !is_whole);
        }
    }
}
