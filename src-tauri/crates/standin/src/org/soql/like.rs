//! `LIKE` patterns, which ignore case.

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Any,
    One,
    Exactly(char),
}

#[derive(Clone)]
pub struct Pattern(Vec<Piece>);

impl Pattern {
    /// From characters, each with whether it was escaped.
    pub fn new(chars: &[(char, bool)]) -> Self {
        let mut pieces = Vec::new();
        for &(c, escaped) in chars {
            match c {
                '%' if !escaped => pieces.push(Piece::Any),
                '_' if !escaped => pieces.push(Piece::One),
                _ => pieces.extend(c.to_lowercase().map(Piece::Exactly)),
            }
        }
        Self(pieces)
    }

    pub fn matches(&self, text: &str) -> bool {
        let text: Vec<char> = text.chars().flat_map(char::to_lowercase).collect();
        let (mut piece, mut at) = (0, 0);
        // Where to go on from if the latest `%` has to take one more character.
        let mut retry = None;
        while at < text.len() {
            match (self.0.get(piece), retry) {
                (Some(Piece::Any), _) => {
                    piece += 1;
                    retry = Some((piece, at + 1));
                }
                (Some(&next), _) if next == Piece::One || next == Piece::Exactly(text[at]) => {
                    (piece, at) = (piece + 1, at + 1);
                }
                (_, Some(from)) => {
                    (piece, at) = from;
                    retry = Some((piece, at + 1));
                }
                (_, None) => return false,
            }
        }
        self.0[piece..].iter().all(|piece| *piece == Piece::Any)
    }
}
