//! The front end. The grammar of `liquid-core` cannot read this dialect, nor all standard Liquid.

mod cursor;
mod lexer;
mod tags;

pub use cursor::Cursor;
pub use lexer::{Comments, find_tag};

use crate::error::{Fault, Result};
use crate::expression::{Expression, Pipeline, Step};
use crate::runtime::block::Block;
use crate::{AttributeUse, Mention, Outline, limits};
use lexer::{Lexer, Token};
use tags::Body;

pub fn parse(source: &str, comments: Comments) -> Result<(Block, Outline)> {
    if source.len() > limits::SOURCE_BYTES {
        return Err(format!("the template is larger than {} bytes", limits::SOURCE_BYTES).into());
    }
    let lexer = Lexer::new(source.strip_prefix('\u{feff}').unwrap_or(source), comments);
    let mut parser = Parser {
        lexer,
        outline: Outline::default(),
        line: 1,
        distances: Vec::new(),
        phase: None,
        single_tags: Vec::new(),
        depth: 0,
    };
    let (body, _) = parser.body_until(&[])?;
    Ok((body.into_block(false), parser.outline))
}

pub struct Parser<'s> {
    pub outline: Outline,
    /// The line of the tag that was read last.
    pub line: usize,
    /// The variables that `struct` tags have set so far.
    pub distances: Vec<kstring::KString>,
    /// The controller's block that is being read.
    pub phase: Option<crate::Phase>,
    /// The tags so far that a template may have only once.
    pub single_tags: Vec<&'static str>,
    lexer: Lexer<'s>,
    depth: usize,
}

/// The tag that ended a body: `else`, `endif` and the like.
pub struct Delimiter<'s> {
    pub name: &'s str,
    pub arguments: Cursor<'s>,
}

impl<'s> Parser<'s> {
    /// Reads up to one of `delimiters`, of which the last is the block's end tag.
    pub fn body(&mut self, delimiters: &[&str]) -> Result<(Body, Delimiter<'s>)> {
        let (body, delimiter) = self.body_until(delimiters)?;
        let end = delimiters.last().copied().unwrap_or_default();
        Ok((body, delimiter.ok_or_else(|| never_closed(end))?))
    }

    /// Reads the lines of a `liquid` tag.
    pub fn lines(&mut self, lines: &'s str) -> Result<Body> {
        let outer = std::mem::replace(&mut self.lexer, Lexer::of_lines(lines, self.line));
        let (body, _) = self.body_until(&[])?;
        self.lexer = outer;
        Ok(body)
    }

    pub fn verbatim(&mut self, end: &str) -> Result<&'s str> {
        self.lexer.verbatim(end).ok_or_else(|| never_closed(end))
    }

    /// Passes over a `comment` block, in which only comments and `raw` need to be well formed.
    pub fn skip_comment(&mut self) -> Result<()> {
        let mut open = 1;
        while open > 0 {
            match self
                .lexer
                .next()?
                .ok_or_else(|| never_closed("endcomment"))?
                .0
            {
                Token::Tag {
                    name: "comment", ..
                } => open += 1,
                Token::Tag {
                    name: "endcomment", ..
                } => open -= 1,
                Token::Tag { name: "raw", .. } => drop(self.verbatim("endraw")?),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn pipeline(&mut self, mut cursor: Cursor) -> Result<Pipeline> {
        let pipeline = cursor.pipeline()?;
        for filter in pipeline.filters.iter().filter(|filter| !filter.is_known()) {
            self.outline
                .unknown_filters
                .push(self.mention(&filter.name));
        }
        if let (Some(key), Some(filter)) = (pipeline.input.literal_text(), pipeline.filters.first())
            && filter.name == "t"
        {
            self.outline.translations.push(self.mention(key));
        }
        if let (Some(name), Some(filter)) =
            (pipeline.input.literal_text(), pipeline.filters.first())
            && filter.name == "asset_url"
        {
            self.outline.assets.push(self.mention(name));
        }
        if let Expression::Path(path) = &pipeline.input
            && let (Step::Name(variable), Some(Step::Name(name))) = (&path.root, path.steps.first())
        {
            self.outline.attributes.push(AttributeUse {
                variable: variable.to_string(),
                name: name.to_string(),
                line: self.line,
            });
        }
        Ok(pipeline)
    }

    pub fn mention(&self, name: &str) -> Mention {
        Mention {
            name: name.to_owned(),
            line: self.line,
        }
    }

    fn body_until(&mut self, delimiters: &[&str]) -> Result<(Body, Option<Delimiter<'s>>)> {
        limits::check_depth(self.depth)?;
        self.depth += 1;
        let mut body = Body::default();
        let mut delimiter = None;
        while let Some((token, line)) = self.lexer.next()? {
            self.line = line;
            let node = match token {
                Token::Tag { name, arguments } if delimiters.contains(&name) => {
                    delimiter = Some(Delimiter {
                        name,
                        arguments: Cursor::new(arguments),
                    });
                    break;
                }
                Token::Text(text) => Ok(tags::text(self, text)),
                Token::Output(markup) => tags::parse(self, "echo", markup),
                Token::Tag { name, arguments } => tags::parse(self, name, arguments),
            };
            body.push(node.map_err(|fault| fault.at(line))?);
        }
        self.depth -= 1;
        Ok((body, delimiter))
    }
}

fn never_closed(end: &str) -> Fault {
    Fault::syntax(format!(
        "'{}' has no '{end}'",
        end.trim_start_matches("end")
    ))
}
