//! The grammar. Names are checked later, against the schema.

use std::cmp::Ordering;
use std::iter::Peekable;

use super::lex::{self, Token};
use super::like::Pattern;
use super::malformed;
use crate::org::clock::{self, Seconds};
use crate::org::data::value::Value;
use crate::org::error::{OrgError, Result, refuse_if};

const DEEPEST_NESTING: usize = 50;
const LARGEST_OFFSET: usize = 2000;
const RESERVED: [&str; 14] = [
    "AND", "ASC", "DESC", "FROM", "GROUP", "IN", "LIKE", "LIMIT", "NOT", "NULL", "NULLS", "OR",
    "SELECT", "WHERE",
];

pub struct Query<'q> {
    /// Empty for `COUNT()`.
    pub fields: Vec<&'q str>,
    pub object: &'q str,
    pub filter: Option<Condition<'q>>,
    pub order: Vec<(&'q str, Direction)>,
    pub limit: Option<usize>,
    pub offset: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Direction {
    pub descending: bool,
    pub nulls_last: bool,
}

pub enum Condition<'q> {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Compare(&'q str, Operator, Literal),
    Like(&'q str, Pattern),
    In(&'q str, Vec<Literal>),
    Join {
        field: &'q str,
        query: Box<Query<'q>>,
        negated: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
        }
    }
}

pub enum Literal {
    Value(Value),
    Date(Seconds),
    /// The first and last of a run of days, counted back from today.
    DaysAgo(u16, u16),
}

pub fn query(text: &str) -> Result<Query<'_>> {
    let mut parser = Parser {
        tokens: lex::tokens(text)?.into_iter().peekable(),
        depth: 0,
    };
    let query = parser.query()?;
    match parser.tokens.next() {
        None => Ok(query),
        extra => Err(unexpected(extra)),
    }
}

struct Parser<'q> {
    tokens: Peekable<std::vec::IntoIter<Token<'q>>>,
    depth: usize,
}

impl<'q> Parser<'q> {
    fn query(&mut self) -> Result<Query<'q>> {
        self.expect("SELECT")?;
        let mut fields = Vec::new();
        if self.take("COUNT") {
            self.expect("(")?;
            self.expect(")")?;
        } else {
            fields = self.list(Self::name)?;
        }
        self.expect("FROM")?;
        let object = self.name()?;
        let filter = self.take("WHERE").then(|| self.condition()).transpose()?;
        let mut order = Vec::new();
        if self.take("ORDER") {
            self.expect("BY")?;
            order = self.list(Self::ordering)?;
        }
        let limit = self.take("LIMIT").then(|| self.count()).transpose()?;
        let offset = self
            .take("OFFSET")
            .then(|| self.count())
            .transpose()?
            .unwrap_or(0);
        let message = "Maximum SOQL offset allowed is 2000";
        refuse_if(
            offset > LARGEST_OFFSET,
            "NUMBER_OUTSIDE_VALID_RANGE",
            message,
        )?;
        if fields.is_empty() && !order.is_empty() {
            return Err(malformed("COUNT() and ORDER BY may not be used together"));
        }
        Ok(Query {
            fields,
            object,
            filter,
            order,
            limit,
            offset,
        })
    }

    fn ordering(&mut self) -> Result<(&'q str, Direction)> {
        let field = self.name()?;
        let descending = !self.take("ASC") && self.take("DESC");
        let nulls_last = self.take("NULLS") && !self.take("FIRST");
        if nulls_last {
            self.expect("LAST")?;
        }
        Ok((
            field,
            Direction {
                descending,
                nulls_last,
            },
        ))
    }

    /// SOQL gives AND no precedence over OR: mixing them takes brackets.
    fn condition(&mut self) -> Result<Condition<'q>> {
        let first = self.term()?;
        let Some(joiner) = ["AND", "OR"].into_iter().find(|word| self.at(word)) else {
            return Ok(first);
        };
        let mut terms = vec![first];
        while self.take(joiner) {
            terms.push(self.term()?);
        }
        Ok(if joiner == "AND" {
            Condition::All(terms)
        } else {
            Condition::Any(terms)
        })
    }

    fn term(&mut self) -> Result<Condition<'q>> {
        self.depth += 1;
        refuse_if(
            self.depth > DEEPEST_NESTING,
            "QUERY_TOO_COMPLICATED",
            "Nested too deeply",
        )?;
        let term = if self.take("NOT") {
            Condition::Not(Box::new(self.term()?))
        } else if self.take("(") {
            let inner = self.condition()?;
            self.expect(")")?;
            inner
        } else {
            self.comparison()?
        };
        self.depth -= 1;
        Ok(term)
    }

    fn comparison(&mut self) -> Result<Condition<'q>> {
        let field = self.name()?;
        if self.take("LIKE") {
            return match self.tokens.next() {
                Some(Token::Quoted(raw)) => Ok(Condition::Like(
                    field,
                    Pattern::new(&lex::unescape(raw, true)?),
                )),
                other => Err(unexpected(other)),
            };
        }
        if self.at("IN") || self.at("NOT") {
            return self.membership(field);
        }
        let operator = match self.tokens.next() {
            Some(Token::Symbol("=")) => Operator::Equal,
            Some(Token::Symbol("!=" | "<>")) => Operator::NotEqual,
            Some(Token::Symbol("<")) => Operator::Less,
            Some(Token::Symbol("<=")) => Operator::AtMost,
            Some(Token::Symbol(">")) => Operator::Greater,
            Some(Token::Symbol(">=")) => Operator::AtLeast,
            other => return Err(unexpected(other)),
        };
        Ok(Condition::Compare(field, operator, self.literal()?))
    }

    fn membership(&mut self, field: &'q str) -> Result<Condition<'q>> {
        let negated = self.take("NOT");
        self.expect("IN")?;
        self.expect("(")?;
        let condition = if self.at("SELECT") {
            Condition::Join {
                field,
                query: Box::new(self.query()?),
                negated,
            }
        } else {
            let listed = Condition::In(field, self.list(Self::literal)?);
            if negated {
                Condition::Not(Box::new(listed))
            } else {
                listed
            }
        };
        self.expect(")")?;
        Ok(condition)
    }

    fn literal(&mut self) -> Result<Literal> {
        let token = self.tokens.next();
        let literal = match token {
            Some(Token::Quoted(raw)) => {
                let text: String = lex::unescape(raw, false)?.iter().map(|(c, _)| c).collect();
                Some(Literal::Value(text.as_str().into()))
            }
            Some(Token::Figure(text)) => clock::parse_date(text).map(Literal::Date).or_else(|| {
                let time = clock::parse(text).map(Value::Time);
                let number = || text.parse().ok().filter(|_| !text.contains(['e', 'E']));
                time.or_else(|| number().map(Value::Number))
                    .map(Literal::Value)
            }),
            Some(Token::Word(word)) => match word.to_ascii_uppercase().as_str() {
                "NULL" => Some(Literal::Value(Value::Null)),
                "TRUE" => Some(Literal::Value(true.into())),
                "FALSE" => Some(Literal::Value(false.into())),
                "TODAY" => Some(Literal::DaysAgo(0, 0)),
                "YESTERDAY" => Some(Literal::DaysAgo(1, 1)),
                word => (word.strip_prefix("LAST_N_DAYS:"))
                    .and_then(|days| Some(Literal::DaysAgo(days.parse().ok()?, 0))),
            },
            _ => None,
        };
        literal.ok_or_else(|| unexpected(token))
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn name(&mut self) -> Result<&'q str> {
        match self.tokens.next() {
            Some(Token::Word(name)) if !RESERVED.iter().any(|r| r.eq_ignore_ascii_case(name)) => {
                Ok(name)
            }
            other => Err(unexpected(other)),
        }
    }

    fn count(&mut self) -> Result<usize> {
        match self.tokens.next() {
            token @ Some(Token::Figure(text)) => text.parse().map_err(|_| unexpected(token)),
            other => Err(unexpected(other)),
        }
    }

    fn at(&mut self, text: &str) -> bool {
        matches!(self.tokens.peek(), Some(Token::Word(next) | Token::Symbol(next)) if next.eq_ignore_ascii_case(text))
    }

    fn take(&mut self, text: &str) -> bool {
        self.at(text) && self.tokens.next().is_some()
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text) {
            Ok(())
        } else {
            Err(unexpected(self.tokens.next()))
        }
    }
}

fn unexpected(token: Option<Token>) -> OrgError {
    malformed(format!(
        "unexpected token: '{}'",
        token.map_or("<EOF>", Token::text)
    ))
}
