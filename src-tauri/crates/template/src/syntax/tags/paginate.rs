//! `paginate list by 20`: inside the block, the list is one page of itself.

use std::sync::Arc;

use super::Node;
use crate::error::{Fault, Result};
use crate::expression::{Expression, Paginated, evaluate_keywords};
use crate::runtime::context::Context;
use crate::runtime::sequence::Sequence;
use crate::runtime::value::{Fields, Value};
use crate::syntax::{Cursor, Parser};

const DEFAULT_WINDOW: usize = 5;
const WIDEST_WINDOW: usize = 100;

struct Pages {
    /// The variable that holds the page's number.
    parameter: String,
    size: usize,
    records: usize,
    count: usize,
    current: usize,
    /// How many pages are listed on each side of the current one.
    window: usize,
}

pub fn paginate(parser: &mut Parser, mut cursor: Cursor) -> Result<Node> {
    let line = parser.line;
    let collection = cursor.expression()?;
    let Expression::Path(path) = &collection else {
        return Err(Fault::syntax(
            "'paginate' needs a variable that holds a list",
        ));
    };
    let path = Arc::clone(path);
    if !cursor.eat_word("by") {
        return Err(cursor.expected("'by'"));
    }
    let size = cursor.expression()?;
    let options = cursor.keywords()?;
    cursor.finish()?;
    let body = parser.body(&["endpaginate"])?.0.into_block(false);
    Ok(Node::printing(line, move |cx, out| {
        let list = collection.evaluate(cx)?;
        let options = evaluate_keywords(&options, cx)?.into_iter().collect();
        let pages = Pages::new(&list, &size.evaluate(cx)?, &options, cx)?;
        let page = Sequence::of(&list, pages.offset(), Some(pages.size), cx.session)?
            .to_vec(cx.session)?;

        cx.register::<Paginated>()
            .0
            .push((Arc::clone(&path), Value::list(page)));
        let result = cx.scoped([("paginate".into(), pages.to_value())], || {
            body.render(cx, out)
        });
        cx.register::<Paginated>().0.pop();
        result
    }))
}

impl Pages {
    fn new(list: &Value, size: &Value, options: &Fields, cx: Context) -> Result<Self> {
        let count_of = |value: &Value| usize::try_from(value.number().truncated()).unwrap_or(0);
        let size = count_of(size);
        if size == 0 {
            return Err("a page must hold at least one item".into());
        }
        let parameter = options.get("as").map_or_else(|| "page".into(), Value::key);
        let asked = match cx.variable(&parameter)? {
            Value::Nil => cx
                .variable(&"params".into())?
                .attribute(&parameter, cx.session)?,
            page => page,
        };
        let records = Sequence::whole(list, cx.session)?.len();
        let count = records.div_ceil(size).max(1);
        let window = options
            .get("window")
            .map_or(DEFAULT_WINDOW, count_of)
            .min(WIDEST_WINDOW);
        let current = count_of(&asked).clamp(1, count);
        Ok(Self {
            parameter: parameter.to_string(),
            size,
            records,
            count,
            current,
            window,
        })
    }

    fn offset(&self) -> usize {
        (self.current - 1) * self.size
    }

    fn to_value(&self) -> Value {
        let previous = (self.current > 1).then(|| self.part(Some(self.current - 1)));
        let next = (self.current < self.count).then(|| self.part(Some(self.current + 1)));
        Value::map([
            ("page_size", self.size.into()),
            ("current_page", self.current.into()),
            ("current_offset", self.offset().into()),
            ("pages", self.count.into()),
            ("records", self.records.into()),
            ("first", self.part(Some(1))),
            ("last", self.part(Some(self.count))),
            ("previous", previous.into()),
            ("next", next.into()),
            ("parts", self.parts()),
        ])
    }

    fn parts(&self) -> Value {
        let from = self.current.saturating_sub(self.window).max(1);
        let to = self.current.saturating_add(self.window).min(self.count);
        let mut parts = Vec::new();
        let mut listed = 0;
        for page in std::iter::once(1).chain(from..=to).chain([self.count]) {
            if page.saturating_sub(listed) > 1 {
                parts.push(self.part(None));
            }
            if page > listed {
                parts.push(self.part(Some(page)));
                listed = page;
            }
        }
        Value::list(parts)
    }

    /// A link to a page, or a gap between two links.
    fn part(&self, page: Option<usize>) -> Value {
        Value::map([
            ("page", page.into()),
            (
                "url",
                page.map(|page| format!("?{}={page}", self.parameter))
                    .into(),
            ),
            ("current?", (page == Some(self.current)).into()),
            ("gap?", page.is_none().into()),
        ])
    }
}
