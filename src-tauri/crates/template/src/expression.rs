//! Expressions and conditions, and what they evaluate to.

use std::cmp::Ordering;
use std::sync::Arc;

use kstring::KString;

use crate::error::Result;
use crate::filters::Filter;
use crate::runtime::context::Context;
use crate::runtime::value::Value;

#[derive(Debug, PartialEq)]
pub enum Expression {
    Literal(Value),
    /// `empty` and `blank` are tests in a comparison, and empty text anywhere else.
    Empty,
    Blank,
    Path(Arc<Path>),
    Range(Box<[Expression; 2]>),
    List(Vec<Expression>),
    /// An option of `t` with a money filter after it.
    Filtered(Box<Pipeline>),
}

/// A variable and the steps into it.
#[derive(Debug, PartialEq)]
pub struct Path {
    pub root: Step,
    pub steps: Vec<Step>,
}

#[derive(Debug, PartialEq)]
pub enum Step {
    Name(KString),
    Index(Expression),
}

/// Inside `paginate`, the page that stands in for each paginated collection.
#[derive(Default)]
pub struct Paginated(pub Vec<(Arc<Path>, Value)>);

/// `key: value` arguments.
pub type Keywords = Vec<(KString, Expression)>;

pub fn evaluate_keywords(keywords: &Keywords, cx: Context) -> Result<Vec<(KString, Value)>> {
    keywords
        .iter()
        .map(|(key, value)| Ok((key.clone(), value.evaluate(cx)?)))
        .collect()
}

impl Expression {
    pub fn evaluate(&self, cx: Context) -> Result<Value> {
        match self {
            Self::Literal(value) => Ok(value.clone()),
            Self::Empty | Self::Blank => Ok("".into()),
            Self::Path(path) => path.evaluate(cx),
            Self::Range(ends) => Ok(Value::Range(ends[0].range_end(cx)?, ends[1].range_end(cx)?)),
            Self::Filtered(pipeline) => pipeline.evaluate(cx),
            Self::List(items) => {
                let items = items.iter().map(|item| item.evaluate(cx));
                items.collect::<Result<Value>>()?.within_limits()
            }
        }
    }

    /// The text, if it is written out in the template.
    pub fn literal_text(&self) -> Option<&str> {
        match self {
            Self::Literal(value) => value.as_str(),
            _ => None,
        }
    }

    /// The name, if this is a variable and no more.
    pub fn variable_name(&self) -> Option<&KString> {
        match self {
            Self::Path(path) => match (&path.root, path.steps.is_empty()) {
                (Step::Name(name), true) => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn equals(&self, other: &Self, cx: Context) -> Result<bool> {
        match (self, other) {
            (Self::Empty | Self::Blank, Self::Empty | Self::Blank) => Ok(false),
            (Self::Empty, value) | (value, Self::Empty) => value.evaluate(cx)?.is_empty(cx.session),
            (Self::Blank, value) | (value, Self::Blank) => value.evaluate(cx)?.is_blank(cx.session),
            _ => Ok(self.evaluate(cx)? == other.evaluate(cx)?),
        }
    }

    fn order(&self, other: &Self, cx: Context) -> Result<Option<Ordering>> {
        if [self, other]
            .iter()
            .any(|side| matches!(side, Self::Empty | Self::Blank))
        {
            return Ok(None);
        }
        let (left, right) = (self.evaluate(cx)?, other.evaluate(cx)?);
        let has_order = |value: &Value| value.as_str().is_some() || value.as_number().is_some();
        match left.order(&right) {
            None if has_order(&left) && has_order(&right) => {
                Err(format!("cannot compare {} with {}", left.kind(), right.kind()).into())
            }
            order => Ok(order),
        }
    }

    fn range_end(&self, cx: Context) -> Result<i64> {
        let end = self.evaluate(cx)?;
        if end.is_nil() || end.as_str().is_some() || end.as_number().is_some() {
            return Ok(end.number().truncated());
        }
        Err(format!("a range needs numbers, not {}", end.kind()).into())
    }
}

impl Path {
    fn evaluate(&self, cx: Context) -> Result<Value> {
        let (mut value, steps) = match self.within_page(cx) {
            Some(paged) => paged,
            None => match &self.root {
                Step::Name(name) => (cx.variable(name)?, &self.steps[..]),
                Step::Index(name) => (cx.variable(&name.evaluate(cx)?.key())?, &self.steps[..]),
            },
        };
        for step in steps {
            value = match step {
                Step::Name(name) => value.attribute(name, cx.session)?,
                Step::Index(key) => value.index(&key.evaluate(cx)?, cx.session)?,
            };
        }
        Ok(value)
    }

    /// The current page and the remaining steps, if this path leads through a paginated list.
    fn within_page(&self, cx: Context) -> Option<(Value, &[Step])> {
        cx.register::<Paginated>()
            .0
            .iter()
            .rev()
            .find_map(|(paginated, page)| {
                let rest = self.steps.strip_prefix(&paginated.steps[..])?;
                (self.root == paginated.root).then(|| (page.clone(), rest))
            })
    }
}

/// A filter as a template uses it.
#[derive(Debug)]
pub struct FilterCall {
    pub name: KString,
    filter: Option<&'static Filter>,
    positional: Vec<Expression>,
    keywords: Keywords,
}

impl FilterCall {
    pub fn new(name: KString, positional: Vec<Expression>, keywords: Keywords) -> Result<Self> {
        let filter = Filter::named(&name);
        if let Some(filter) = filter {
            filter.check(positional.len(), keywords.first().map(|(key, _)| key))?;
        }
        Ok(Self {
            name,
            filter,
            positional,
            keywords,
        })
    }

    pub fn is_known(&self) -> bool {
        self.filter.is_some()
    }

    fn mutates(&self) -> bool {
        self.filter.is_some_and(|filter| filter.mutates)
    }

    fn apply(&self, input: &Value, cx: Context) -> Result<Value> {
        let Some(filter) = self.filter else {
            return Ok(Value::Nil);
        };
        cx.session.step()?;
        let arguments: Vec<_> = self
            .positional
            .iter()
            .map(|value| value.evaluate(cx))
            .collect::<Result<_>>()?;
        let keywords = evaluate_keywords(&self.keywords, cx)?;
        filter.apply(input, &arguments, &keywords, cx)
    }
}

/// An expression and the filters after it.
#[derive(Debug)]
pub struct Pipeline {
    pub input: Expression,
    pub filters: Vec<FilterCall>,
}

/// Expressions are compared to tell paths apart, and no path holds a filter.
impl PartialEq for Pipeline {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Pipeline {
    pub fn evaluate(&self, cx: Context) -> Result<Value> {
        let mut value = self.input.evaluate(cx)?;
        let mut variable = self.input.variable_name();
        for filter in &self.filters {
            value = filter.apply(&value, cx)?;
            variable = variable.filter(|_| filter.mutates());
            if let Some(name) = variable {
                cx.assign(name, value.clone())?;
            }
        }
        Ok(value)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Equal,
    NotEqual,
    Order(fn(Ordering) -> bool),
    Contains,
}

#[derive(Debug)]
pub struct Comparison {
    pub left: Expression,
    pub right: Option<(Operator, Expression)>,
}

impl Comparison {
    fn holds(&self, cx: Context) -> Result<bool> {
        let left = &self.left;
        match &self.right {
            None => Ok(left.evaluate(cx)?.is_truthy()),
            Some((Operator::Equal, right)) => left.equals(right, cx),
            Some((Operator::NotEqual, right)) => Ok(!left.equals(right, cx)?),
            Some((Operator::Order(test), right)) => Ok(left.order(right, cx)?.is_some_and(test)),
            Some((Operator::Contains, right)) => left
                .evaluate(cx)?
                .contains(&right.evaluate(cx)?, cx.session),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Joiner {
    And,
    Or,
}

/// Comparisons joined by `and` and `or`, which group from the right and have no precedence.
#[derive(Debug)]
pub struct Test {
    pub leading: Vec<(Comparison, Joiner)>,
    pub last: Comparison,
}

impl Test {
    pub fn holds(&self, cx: Context) -> Result<bool> {
        for (comparison, joiner) in &self.leading {
            match (comparison.holds(cx)?, joiner) {
                (true, Joiner::Or) => return Ok(true),
                (false, Joiner::And) => return Ok(false),
                _ => cx.session.step()?,
            }
        }
        self.last.holds(cx)
    }
}
