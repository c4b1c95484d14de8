//! The tags. Each is parsed into a renderable; a new one needs a row in [`parse`].

mod branches;
mod controllers;
mod literal;
mod loops;
mod paginate;
mod partials;
mod records;
mod theme;
mod variables;

use std::fmt::{self, Debug};
use std::io::Write;

use liquid_core::runtime::Interrupt;
use liquid_core::{Renderable, Runtime, Template};

use crate::Phase;
use crate::error::{Fault, Result};
use crate::runtime::block::Block;
use crate::runtime::context::Context;
use crate::runtime::session::Session;
use crate::syntax::{Cursor, Parser};

pub use literal::text;

/// Tags of a web storefront, which a template may have been copied from.
const STOREFRONT_TAGS: [&str; 8] = [
    "api",
    "form",
    "component",
    "cache",
    "debug",
    "layout",
    "content_for",
    "sections",
];

pub fn parse<'s>(parser: &mut Parser<'s>, name: &str, arguments: &'s str) -> Result<Node> {
    let parse: fn(&mut Parser, Cursor) -> Result<Node> = match name {
        "#" => return literal::inline_comment(arguments),
        "liquid" => return literal::liquid(parser, arguments),
        "action" => records::action,
        "after" => |parser, cursor| controllers::block(parser, cursor, Phase::After),
        "assign" => variables::assign,
        "before" => |parser, cursor| controllers::block(parser, cursor, Phase::Before),
        "break" => |parser, _| Ok(loops::interrupt(parser, Interrupt::Break)),
        "capture" => variables::capture,
        "case" => branches::case,
        "comment" => literal::comment,
        "continue" => |parser, _| Ok(loops::interrupt(parser, Interrupt::Continue)),
        "cycle" => loops::cycle,
        "decrement" => |parser, cursor| variables::counter(parser, cursor, -1),
        "default" => variables::default,
        "doc" => literal::doc,
        "echo" => literal::echo,
        "for" => loops::for_loop,
        "if" => |parser, cursor| branches::conditional(parser, cursor, true),
        "ifchanged" => loops::if_changed,
        "include" => partials::include,
        "increment" => |parser, cursor| variables::counter(parser, cursor, 1),
        "javascript" => theme::javascript,
        "new" => variables::new,
        "paginate" => paginate::paginate,
        "params" => controllers::params,
        "query" => records::query,
        "raw" => literal::raw,
        "redirect" => controllers::redirect,
        "render" => partials::render,
        "require" => theme::require,
        "respond" => controllers::respond,
        "schema" => theme::schema,
        "section" => theme::section,
        "struct" => records::structure,
        "style" => theme::style,
        "stylesheet" => theme::stylesheet,
        "tablerow" => loops::table_row,
        "unless" => |parser, cursor| branches::conditional(parser, cursor, false),
        "update" => controllers::update,
        "variables" => controllers::variables,
        _ => return Err(unknown(name, arguments)),
    };
    parse(parser, Cursor::new(arguments))
}

fn unknown(name: &str, arguments: &str) -> Fault {
    if name.is_empty() {
        Cursor::new(arguments).expected("a tag's name")
    } else if name.starts_with("end") || matches!(name, "else" | "elsif" | "when") {
        Fault::syntax(format!(
            "'{name}' does not belong to the block that it is in"
        ))
    } else if STOREFRONT_TAGS.contains(&name) {
        Fault::syntax(format!(
            "'{name}' is a storefront tag, which a till does not have"
        ))
    } else {
        Fault::syntax(format!("unknown tag '{name}'"))
    }
}

/// What a piece of a template can print. A block that holds only whitespace and silent tags
/// prints nothing at all.
#[derive(Clone, Copy, PartialEq)]
enum Prints {
    Nothing,
    Whitespace,
    Anything,
}

pub struct Node {
    renderable: Option<Box<dyn Renderable>>,
    prints: Prints,
}

impl Node {
    const COMMENT: Self = Self {
        renderable: None,
        prints: Prints::Nothing,
    };

    fn printing(
        line: usize,
        run: impl Fn(Context, &mut dyn Write) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            renderable: Some(Box::new(Tag { line, run })),
            prints: Prints::Anything,
        }
    }

    fn silent(line: usize, run: impl Fn(Context) -> Result<()> + Send + Sync + 'static) -> Self {
        Self::printing(line, move |cx, _| run(cx)).silent_if(true)
    }

    fn silent_if(self, silent: bool) -> Self {
        if silent {
            Self {
                prints: Prints::Nothing,
                ..self
            }
        } else {
            self
        }
    }
}

/// A tag as the runtime sees it. It counts as a step, and gives its line to any fault.
struct Tag<F> {
    line: usize,
    run: F,
}

impl<F> Debug for Tag<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tag on line {}", self.line)
    }
}

impl<F: Fn(Context, &mut dyn Write) -> Result<()> + Send + Sync> Renderable for Tag<F> {
    fn render_to(&self, out: &mut dyn Write, runtime: &dyn Runtime) -> liquid_core::Result<()> {
        Session::with_current(|session| {
            let result = session
                .step()
                .and_then(|()| (self.run)(Context { session, runtime }, out));
            result.map_err(|fault| {
                session.fault.set(Some(fault.at(self.line)));
                liquid_core::Error::with_msg("a tag failed")
            })
        })
    }
}

/// The nodes between two tags, while they are being parsed.
#[derive(Default)]
pub struct Body(Vec<Node>);

impl Body {
    pub fn push(&mut self, node: Node) {
        self.0.push(node);
    }

    fn is_silent(&self) -> bool {
        self.0.iter().all(|node| node.prints != Prints::Anything)
    }

    pub fn into_block(self, drop_whitespace: bool) -> Block {
        let kept = self
            .0
            .into_iter()
            .filter(|node| !drop_whitespace || node.prints != Prints::Whitespace);
        Block(Template::new(
            kept.filter_map(|node| node.renderable).collect(),
        ))
    }
}
