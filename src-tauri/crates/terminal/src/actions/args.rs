//! An action's parameters, checked against its declaration and given their types.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_pricing::{MAX_AMOUNT, excerpt};
use tillwright_refusal::{Refusal, Result, refusal, refuse};
use tillwright_store::Fields;
use tillwright_trading::editing::read_flag;
use tillwright_trading::{Edit, Shop, missing};

use super::action::{Action, Kind};

const MAX_TEXT_LENGTH: usize = 4_000;
const MAX_LIST_LENGTH: usize = 2_000;

#[derive(Default)]
pub(crate) struct Args {
    declared: BTreeMap<String, Arg>,
    /// Undeclared parameters, as they came.
    pub extra: Fields,
}

pub(crate) enum Arg {
    /// Given, but empty. Handlers see it as absent unless they ask with [`Args::has`].
    Blank,
    Text(String),
    Number(Decimal),
    Flag(bool),
    List(Vec<String>),
}

/// A type that a parameter can be read as.
pub(crate) trait FromArg<'a>: Sized {
    fn from_arg(arg: &'a Arg) -> Option<Self>;
}

macro_rules! read_as {
    ($kind:ty, $variant:ident($value:ident) => $read:expr) => {
        impl<'a> FromArg<'a> for $kind {
            fn from_arg(arg: &'a Arg) -> Option<Self> {
                if let Arg::$variant($value) = arg {
                    Some($read)
                } else {
                    None
                }
            }
        }
    };
}
read_as!(&'a str, Text(text) => text);
read_as!(&'a [String], List(items) => items);
read_as!(Decimal, Number(number) => *number);
read_as!(bool, Flag(flag) => *flag);

impl Args {
    /// With `lenient`, parameters that the action does not know are passed over, not refused.
    pub fn check(action: &Action, given: Fields, shop: &Shop, lenient: bool) -> Result<Self> {
        let mut args = Self::default();
        for (name, value) in given {
            if let Some(param) = action.param(&name) {
                let arg = Arg::read(&name, param.kind, &value, shop)?;
                args.declared.insert(name, arg);
            } else if action.extra_params.is_some() {
                args.extra.insert(name, value);
            } else if !lenient {
                refuse!(
                    InvalidParam,
                    "%{action} has no parameter “%{name}”.",
                    action = action.name,
                    name = excerpt(&name)
                );
            }
        }
        let is_given = |name| !matches!(args.declared.get(name), None | Some(Arg::Blank));
        match action
            .params
            .iter()
            .find(|param| param.required && !is_given(param.name))
        {
            Some(param) => Err(missing(param.name)),
            None => Ok(args),
        }
    }

    pub fn get<'a, T: FromArg<'a>>(&'a self, name: &str) -> Option<T> {
        T::from_arg(self.declared.get(name)?)
    }

    pub fn require<'a, T: FromArg<'a>>(&'a self, name: &str) -> Result<T> {
        self.get(name).ok_or_else(|| missing(name))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)
    }

    pub fn number(&self, name: &str) -> Option<Decimal> {
        self.get(name)
    }

    pub fn flag(&self, name: &str) -> bool {
        self.get(name).unwrap_or(false)
    }

    pub fn list(&self, name: &str) -> &[String] {
        self.get(name).unwrap_or_default()
    }

    /// Whether the parameter was given at all, even empty: a form clears a field that way.
    pub fn has(&self, name: &str) -> bool {
        self.declared.contains_key(name)
    }

    /// The parameter as a form means it: one that is left out stays, and an empty one is cleared.
    pub fn edit<'a, T: FromArg<'a>>(&'a self, name: &str) -> Edit<T> {
        match self.declared.get(name) {
            Some(arg) => T::from_arg(arg).map_or(Edit::Clear, Edit::Set),
            None => Edit::Keep,
        }
    }

    /// As [`Self::has`], for a name such as `quantity_<line>`.
    pub fn has_any_under(&self, prefix: &str) -> bool {
        self.declared.keys().any(|name| name.starts_with(prefix))
    }

    /// Whether nothing has a value beyond `names` and an approval.
    pub fn only(&self, names: &[&str]) -> bool {
        self.declared.iter().all(|(name, arg)| {
            matches!(arg, Arg::Blank)
                || names.contains(&name.as_str())
                || name.starts_with("approver")
        })
    }

    /// The numbers given under a name such as `counted_<method>`, by the rest of the name.
    pub fn numbers_under<'a>(
        &'a self,
        prefix: &'a str,
    ) -> impl Iterator<Item = (&'a str, Decimal)> {
        self.declared.iter().filter_map(move |(name, arg)| {
            Some((name.strip_prefix(prefix)?, Decimal::from_arg(arg)?))
        })
    }
}

fn invalid(name: &str, cause: Refusal) -> Refusal {
    refusal!(
        InvalidParam,
        "Check “%{label}”. %{cause}",
        label = excerpt(name)
    )
}

impl Arg {
    pub(super) fn read(name: &str, kind: Kind, value: &Value, shop: &Shop) -> Result<Self> {
        Self::of_kind(kind, value, shop).map_err(|cause| invalid(name, cause))
    }

    fn of_kind(kind: Kind, value: &Value, shop: &Shop) -> Result<Self> {
        if let (Kind::List, Value::Array(items)) = (kind, value) {
            return Self::list(items.iter().map(scalar).collect::<Result<_>>()?);
        }
        let text = scalar(value)?;
        if text.is_empty() {
            return Ok(Self::Blank);
        }
        if kind == Kind::List {
            return Self::list(text.split(',').map(|item| item.trim().to_owned()).collect());
        }
        if text.len() > MAX_TEXT_LENGTH {
            refuse!(
                InvalidParam,
                "It is longer than %{most} bytes.",
                most = MAX_TEXT_LENGTH
            );
        }
        Ok(match kind {
            Kind::Amount => Self::Number(amount(&text, value.is_number(), shop)?),
            Kind::Net => Self::Number(shop.read_amount(&text)?),
            Kind::Number => Self::Number(shop.read_number(&text)?),
            Kind::Flag => match read_flag(&text) {
                Some(flag) => Self::Flag(flag),
                None => refuse!(
                    InvalidParam,
                    "It is true or false, not “%{text}”.",
                    text = excerpt(&text)
                ),
            },
            Kind::Text | Kind::Id | Kind::Url | Kind::List => Self::Text(text),
        })
    }

    fn list(items: Vec<String>) -> Result<Self> {
        if items.len() > MAX_LIST_LENGTH || items.iter().any(|item| item.len() > MAX_TEXT_LENGTH) {
            refuse!(
                InvalidParam,
                "A list holds at most %{most} short values.",
                most = MAX_LIST_LENGTH
            );
        }
        Ok(Self::List(items))
    }
}

fn scalar(value: &Value) -> Result<String> {
    Ok(match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().into(),
        Value::Bool(_) | Value::Number(_) => value.to_string(),
        Value::Array(_) | Value::Object(_) => refuse!(InvalidParam, "It takes a single value."),
    })
}

fn amount(text: &str, is_json_number: bool, shop: &Shop) -> Result<Decimal> {
    let currency = shop.currency;
    let amount = if is_json_number {
        shop.read_number(text)?
    } else {
        shop.read_amount(text)?
    };
    if amount < Decimal::ZERO {
        refuse!(InvalidParam, "It cannot be negative.");
    }
    if amount > MAX_AMOUNT {
        refuse!(
            InvalidParam,
            "It is too large: the most allowed is %{most}.",
            most = MAX_AMOUNT
        );
    }
    if currency.round(amount) != amount {
        refuse!(
            InvalidParam,
            "%{currency} has %{count} decimal places.",
            currency = currency.code(),
            count = currency.places()
        );
    }
    Ok(currency.round(amount))
}
