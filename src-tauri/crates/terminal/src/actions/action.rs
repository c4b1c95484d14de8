//! How an action is declared. Validation, `tillctl actions` and the reference all read this.

use serde::Serialize;
use serde_json::Value;
use tillwright_drawing::Declared;
use tillwright_refusal::{Message, Result};
use tillwright_store::Fields;
use tillwright_trading::Shop;

use super::args::{Arg, Args};
use super::params;
use crate::context::Ctx;

pub(crate) type Handler = fn(&mut Ctx, &Args) -> Result<()>;

/// What a manager is asked before an action of theirs runs.
#[derive(Clone, Copy)]
pub(crate) enum Asks {
    Summary,
    /// Words that say more than the summary, such as the amount.
    With(fn(&Ctx, &Args) -> Result<Message>),
    /// Nothing: the cart's rule asks, once it is known what is given away.
    Afterwards,
}

#[derive(Serialize)]
pub struct Action {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub summary: &'static str,
    pub params: &'static [Param],
    /// What becomes of parameters beyond `params`; `None` where they are refused.
    pub extra_params: Option<&'static str>,
    /// What it passes to the next action in a chain.
    pub context: &'static [&'static str],
    pub access: Access,
    /// Whether a person is shown its failure as an alert.
    #[serde(skip)]
    pub(crate) alerts: bool,
    #[serde(skip)]
    pub(crate) asks: Asks,
    #[serde(skip)]
    pub(crate) handler: Handler,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Access {
    /// Only on a till that is not yet set up.
    Setup,
    Anyone,
    /// Someone signed in.
    Staff,
    /// A manager, or someone signed in who has a manager's approval.
    Manager,
}

#[derive(Serialize)]
pub struct Param {
    /// A name such as `counted_<method>` stands for every name that starts `counted_`.
    pub name: &'static str,
    #[serde(rename = "type")]
    pub kind: Kind,
    pub required: bool,
    pub summary: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    Text,
    /// An sc_id or a Salesforce Id.
    Id,
    /// Money, never negative, as a number or typed as the store's locale does.
    Amount,
    /// As an amount, but negative where more went out than came in.
    Net,
    Number,
    Flag,
    /// An array, or values separated by commas.
    List,
    /// An address, whose own `&` does not start another parameter.
    Url,
}

impl Action {
    /// An action for anyone who is signed in, with no parameters.
    pub(crate) const fn new(name: &'static str, summary: &'static str, handler: Handler) -> Self {
        let access = Access::Staff;
        Self {
            name,
            aliases: &[],
            summary,
            params: &[],
            extra_params: None,
            context: &[],
            access,
            alerts: false,
            asks: Asks::Summary,
            handler,
        }
    }

    pub(crate) const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(crate) const fn params(self, params: &'static [Param]) -> Self {
        Self { params, ..self }
    }

    pub(crate) const fn extra_params(self, meaning: &'static str) -> Self {
        Self {
            extra_params: Some(meaning),
            ..self
        }
    }

    pub(crate) const fn context(self, context: &'static [&'static str]) -> Self {
        Self { context, ..self }
    }

    pub(crate) const fn access(self, access: Access) -> Self {
        Self { access, ..self }
    }

    pub(crate) const fn asks(self, asks: Asks) -> Self {
        Self { asks, ..self }
    }

    pub(crate) const fn alerts(self) -> Self {
        let alerts = true;
        Self { alerts, ..self }
    }

    /// Its first required id, which may come from the chain or from the record on show.
    pub(crate) fn subject(&self) -> Option<&'static str> {
        let mut params = self.params.iter();
        Some(
            params
                .find(|param| param.required && param.kind == Kind::Id)?
                .name,
        )
    }

    /// The declaration of a parameter, the two that every action takes included.
    pub fn param(&self, name: &str) -> Option<&'static Param> {
        const APPROVAL: &[Param] = &[
            Param::optional("approver", Kind::Text, "A manager's name or id"),
            Param::optional("approver_pin", Kind::Text, "That manager's PIN"),
        ];
        self.params
            .iter()
            .chain(APPROVAL)
            .find(|param| match param.name.split_once('<') {
                Some((prefix, _)) => name.starts_with(prefix),
                None => param.name == name,
            })
    }
}

impl Param {
    pub(crate) const fn required(name: &'static str, kind: Kind, summary: &'static str) -> Self {
        Self {
            name,
            kind,
            required: true,
            summary,
        }
    }

    pub(crate) const fn optional(name: &'static str, kind: Kind, summary: &'static str) -> Self {
        Self {
            name,
            kind,
            required: false,
            summary,
        }
    }
}

impl Declared for Action {
    fn name(&self) -> &'static str {
        self.name
    }

    fn takes(&self, param: &str) -> bool {
        self.extra_params.is_some() || self.param(param).is_some()
    }

    fn needs(&self) -> Vec<&'static str> {
        let subject = self.subject();
        let required = self.params.iter().filter(|param| param.required);
        required
            .map(|param| param.name)
            .filter(|name| Some(*name) != subject)
            .collect()
    }

    fn parse(&self, source: &str, render: fn(&str) -> String) -> Result<Fields> {
        params::parse(source, self, |marked| Ok(render(marked)))
    }

    fn check(&self, param: &str, value: &Value, shop: &Shop) -> Option<Result<()>> {
        Some(Arg::read(param, self.param(param)?.kind, value, shop).map(drop))
    }
}
