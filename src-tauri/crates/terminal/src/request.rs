//! What goes into the till and what comes out, as `tillctl run` and the window exchange it.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tillwright_drawing::Scene;
use tillwright_refusal::{Error, Refusal, refusal};
use tillwright_store::Fields;
use tillwright_template::Mode;
use tillwright_trading::PricedCart;

use crate::Result;

/// One of `action`, `action_item` and `render` says what is wanted.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Request {
    /// Text or a number. A request that repeats an id does nothing, and gets the first reply.
    pub id: Value,
    pub action: Option<String>,
    /// An object, or a string such as `product_code=SKU123;quantity=2`.
    pub params: Value,
    pub action_item: Option<String>,
    /// The id of the record that Liquid in the parameters sees as `record`.
    pub record: Option<String>,
    pub render: Option<String>,
    #[serde(rename = "as")]
    pub markup: Markup,
    /// Sent by a custom view's script. That view is not drawn again, so its script goes on.
    pub from_script: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Markup {
    #[default]
    Text,
    Html,
}

impl From<Markup> for Mode {
    fn from(markup: Markup) -> Self {
        match markup {
            Markup::Text => Self::Text,
            Markup::Html => Self::Html,
        }
    }
}

impl Request {
    pub fn action(name: &str, params: impl Into<Value>) -> Self {
        Self {
            action: Some(name.into()),
            params: params.into(),
            ..Self::default()
        }
    }

    pub fn from_json(json: &str) -> Result<Self> {
        let invalid = |cause: String| refusal!(InvalidRequest, "Not a request: %{cause}.");
        let json = json.trim_start_matches('\u{feff}').trim_start();
        // Serde would take a list for a struct's fields in order.
        if !json.starts_with('{') {
            return Err(invalid("it must be a JSON object".into()).into());
        }
        serde_json::from_str(json).map_err(|error| invalid(error.to_string()).into())
    }

    pub(crate) fn key(&self) -> Option<String> {
        match &self.id {
            Value::Null => None,
            Value::String(id) => Some(id.clone()).filter(|id| !id.is_empty()),
            other => Some(other.to_string()),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reply {
    pub ok: bool,
    pub error: Option<Error>,
    /// What the actions passed on. Amounts are decimal strings.
    pub context: Fields,
    /// The page on show, and the dialogs over it from bottom to top.
    pub screen: String,
    pub modals: Vec<String>,
    pub cart: CartReply,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
}

impl Reply {
    pub(crate) fn of(
        scene: &Scene,
        context: Fields,
        error: Option<Error>,
    ) -> Result<Self, Refusal> {
        let showing = &scene.showing;
        Ok(Self {
            ok: error.is_none(),
            error,
            context,
            screen: showing.screen().name.clone(),
            modals: showing.modals().map(|modal| modal.name.clone()).collect(),
            cart: scene.cart()?.as_ref().into(),
            output: None,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CartReply {
    /// Empty until something is put in the cart.
    pub sc_id: Option<String>,
    pub contact_sc_id: Option<String>,
    pub items: Vec<ItemReply>,
    pub subtotal: String,
    pub discount: String,
    pub tax: String,
    pub total: String,
    pub due: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ItemReply {
    pub sc_id: String,
    pub product_code: String,
    pub name: String,
    pub quantity: String,
    pub unit_price: String,
    /// After discounts. It includes tax only where the price does.
    pub total: String,
}

impl From<&PricedCart> for CartReply {
    fn from(priced: &PricedCart) -> Self {
        let PricedCart { cart, totals, due } = priced;
        let items = priced.lines().map(|(line, priced)| ItemReply {
            sc_id: line.sc_id.clone(),
            product_code: line.code.clone(),
            name: line.name.clone(),
            quantity: line.signed_quantity().to_string(),
            unit_price: line.unit_price.to_string(),
            total: (priced.charged.subtotal - priced.charged.discount).to_string(),
        });
        Self {
            sc_id: cart.sc_id.clone(),
            contact_sc_id: cart.contact.clone(),
            items: items.collect(),
            subtotal: totals.subtotal.to_string(),
            discount: totals.discount.to_string(),
            tax: totals.tax.to_string(),
            total: totals.total.to_string(),
            due: due.to_string(),
        }
    }
}
