//! Reads the expressions inside one output or tag.

use std::cmp::Ordering;
use std::sync::Arc;

use kstring::KString;

use crate::error::{Fault, Result};
use crate::expression::{
    Comparison, Expression, FilterCall, Joiner, Keywords, Operator, Path, Pipeline, Step, Test,
};
use crate::limits;
use crate::number::Number;
use crate::runtime::value::Value;

const OPERATORS: [(&str, Operator); 7] = [
    ("==", Operator::Equal),
    ("!=", Operator::NotEqual),
    ("<>", Operator::NotEqual),
    ("<=", Operator::Order(Ordering::is_le)),
    (">=", Operator::Order(Ordering::is_ge)),
    ("<", Operator::Order(Ordering::is_lt)),
    (">", Operator::Order(Ordering::is_gt)),
];

const MONEY_FILTERS: [&str; 4] = [
    "money",
    "money_with_currency",
    "money_without_currency",
    "money_without_trailing_zeros",
];

/// Each opening quote and what may close it. Help pages curl quotes, not always the right way.
const QUOTES: [(&[char], &[char]); 4] = [
    (&['\''], &['\'']),
    (&['"'], &['"']),
    (&['‘', '’'], &['‘', '’', '\'']),
    (&['“', '”'], &['“', '”', '"']),
];

#[derive(Clone, Copy)]
pub struct Cursor<'s> {
    rest: &'s str,
    depth: usize,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s str) -> Self {
        Self {
            rest: text.trim_start(),
            depth: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn finish(&self) -> Result<()> {
        if self.is_done() {
            Ok(())
        } else {
            Err(self.expected("the end of the tag"))
        }
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found: String = self
            .rest
            .lines()
            .next()
            .unwrap_or_default()
            .chars()
            .take(30)
            .collect();
        match found.trim_end() {
            "" => Fault::syntax(format!("expected {what}")),
            found => Fault::syntax(format!("expected {what}, found \"{found}\"")),
        }
    }

    /// What was read since `earlier`, as it is written.
    pub fn since(&self, earlier: Self) -> &'s str {
        earlier.rest[..earlier.rest.len() - self.rest.len()].trim_end()
    }

    fn take(&mut self, length: usize) -> &'s str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    /// Runs `read`, and goes back if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest.starts_with(symbol);
        if found {
            self.take(symbol.len());
        }
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{symbol}'")))
        }
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.attempt(|ahead| ahead.word().filter(|found| *found == word))
            .is_some()
    }

    /// Letters, digits, `_` and `-`, perhaps with a closing `?`.
    pub fn word(&mut self) -> Option<&'s str> {
        if !self.rest.starts_with(is_word) {
            return None;
        }
        let length = self
            .rest
            .find(|c| !is_word(c) && c != '-')
            .unwrap_or(self.rest.len());
        Some(self.take(length + usize::from(self.rest[length..].starts_with('?'))))
    }

    pub fn name(&mut self) -> Result<KString> {
        let is_name = |word: &&str| !word.starts_with(|c: char| c.is_ascii_digit());
        let name = self.attempt(|ahead| ahead.word().filter(is_name));
        name.map(KString::from_ref)
            .ok_or_else(|| self.expected("a name"))
    }

    /// The variable that a tag sets.
    pub fn target(&mut self) -> Result<KString> {
        let name = self
            .string()
            .or_else(|| self.attempt(|ahead| ahead.word().filter(|word| !word.ends_with('?'))));
        name.map(KString::from_ref)
            .ok_or_else(|| self.expected("a variable's name"))
    }

    pub fn string(&mut self) -> Option<&'s str> {
        QUOTES.iter().find_map(|(open, close)| {
            let body = self.rest.strip_prefix(*open)?;
            let text = &body[..body.find(*close)?];
            self.rest = body[text.len()..].strip_prefix(*close)?.trim_start();
            Some(text)
        })
    }

    fn number(&mut self) -> Option<Number> {
        let digits_from = |at: usize| {
            at + self.rest[at..]
                .bytes()
                .take_while(u8::is_ascii_digit)
                .count()
        };
        let mut end = digits_from(usize::from(self.rest.starts_with('-')));
        if self.rest[end..].starts_with('.') && digits_from(end + 1) > end + 1 {
            end = digits_from(end + 1);
        }
        let number = Number::parse(&self.rest[..end])?;
        self.take(end);
        Some(number)
    }

    /// `key:`, where the key may be quoted or have dots in it.
    pub fn key(&mut self) -> Option<KString> {
        self.attempt(|ahead| {
            let start = *ahead;
            let key = ahead.string().or_else(|| {
                ahead.word()?;
                while ahead.eat(".") {
                    ahead.word()?;
                }
                Some(ahead.since(start))
            })?;
            ahead.eat(":").then(|| KString::from_ref(key))
        })
    }

    /// As many `key: value` as follow, with or without commas.
    pub fn keywords(&mut self) -> Result<Keywords> {
        let mut keywords = Keywords::new();
        loop {
            self.eat(",");
            let Some(key) = self.key() else {
                return Ok(keywords);
            };
            keywords.push((key, self.expression()?));
        }
    }

    pub fn expression(&mut self) -> Result<Expression> {
        limits::check_depth(self.depth)?;
        self.depth += 1;
        let expression = if let Some(text) = self.string() {
            Expression::Literal(text.into())
        } else if let Some(number) = self.number() {
            Expression::Literal(number.into())
        } else if self.eat("(") {
            self.range()?
        } else if self.eat("[") {
            self.bracketed()?
        } else {
            self.named()?
        };
        self.depth -= 1;
        Ok(expression)
    }

    /// An expression in which `['a']` is a list of one, not the variable `a`.
    pub fn list_or_expression(&mut self) -> Result<Expression> {
        if self.eat("[") {
            self.list_items().map(Expression::List)
        } else {
            self.expression()
        }
    }

    fn range(&mut self) -> Result<Expression> {
        let first = self.expression()?;
        if !self.eat("..") {
            return Err(self.expected("'..' (brackets make a range, and cannot group conditions)"));
        }
        let last = self.expression()?;
        self.expect(")")?;
        Ok(Expression::Range(Box::new([first, last])))
    }

    fn list_items(&mut self) -> Result<Vec<Expression>> {
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(self.expression()?);
            if !self.eat(",") {
                self.expect("]")?;
                break;
            }
        }
        Ok(items)
    }

    fn bracketed(&mut self) -> Result<Expression> {
        match <[Expression; 1]>::try_from(self.list_items()?) {
            Ok([name]) => self.path(Step::Index(name)),
            Err(items) => Ok(Expression::List(items)),
        }
    }

    fn named(&mut self) -> Result<Expression> {
        let name = self.name().map_err(|_| self.expected("a value"))?;
        Ok(match name.as_str() {
            _ if self.at_dot() || self.rest.starts_with('[') => self.path(Step::Name(name))?,
            "nil" | "null" => Expression::Literal(Value::Nil),
            "true" => Expression::Literal(true.into()),
            "false" => Expression::Literal(false.into()),
            "empty" => Expression::Empty,
            "blank" => Expression::Blank,
            _ => self.path(Step::Name(name))?,
        })
    }

    fn at_dot(&self) -> bool {
        self.rest.starts_with('.') && !self.rest.starts_with("..")
    }

    fn path(&mut self, root: Step) -> Result<Expression> {
        let mut steps = Vec::new();
        loop {
            if self.at_dot() {
                self.take(1);
                steps.push(Step::Name(self.name()?));
            } else if self.eat("[") {
                steps.push(Step::Index(self.expression()?));
                self.expect("]")?;
            } else {
                return Ok(Expression::Path(Arc::new(Path { root, steps })));
            }
        }
    }

    /// An expression with its filters, up to the end of the tag.
    pub fn pipeline(&mut self) -> Result<Pipeline> {
        let input = if self.is_done() {
            Expression::Literal(Value::Nil)
        } else {
            self.expression()?
        };
        let mut filters = Vec::new();
        while self.eat("|") {
            filters.push(self.filter()?);
        }
        self.finish()?;
        Ok(Pipeline { input, filters })
    }

    fn filter(&mut self) -> Result<FilterCall> {
        let name = self.name()?;
        let (mut positional, mut keywords) = (Vec::new(), Keywords::new());
        let mut more = self.eat(":") || self.eat(",");
        while more && !self.is_done() && !self.rest.starts_with('|') {
            match self.key() {
                Some(key) if name == "t" => keywords.push((key, self.placeholder_value()?)),
                Some(key) => keywords.push((key, self.expression()?)),
                None => positional.push(self.expression()?),
            }
            more = self.eat(",");
        }
        FilterCall::new(name, positional, keywords)
    }

    /// In `t: min: low | money, max: high | money`, each `money` can only be meant for the amount.
    fn placeholder_value(&mut self) -> Result<Expression> {
        let input = self.expression()?;
        let money = self.attempt(|ahead| {
            let name = ahead.eat("|").then(|| ahead.word())??;
            MONEY_FILTERS.contains(&name).then_some(name)
        });
        let Some(name) = money.map(KString::from_ref) else {
            return Ok(input);
        };
        let filters = vec![FilterCall::new(name, Vec::new(), Keywords::new())?];
        Ok(Expression::Filtered(Box::new(Pipeline { input, filters })))
    }

    /// A condition, up to the end of the tag.
    pub fn test(&mut self) -> Result<Test> {
        let mut leading = Vec::new();
        loop {
            let last = self.comparison()?;
            if self.eat_word("and") {
                leading.push((last, Joiner::And));
            } else if self.eat_word("or") {
                leading.push((last, Joiner::Or));
            } else {
                return self.finish().map(|()| Test { leading, last });
            }
        }
    }

    fn comparison(&mut self) -> Result<Comparison> {
        let left = self.expression()?;
        let operator = OPERATORS
            .iter()
            .find(|(symbol, _)| self.eat(symbol))
            .map(|(_, operator)| *operator);
        let right =
            match operator.or_else(|| self.eat_word("contains").then_some(Operator::Contains)) {
                Some(operator) => Some((operator, self.expression()?)),
                None => None,
            };
        Ok(Comparison { left, right })
    }
}
