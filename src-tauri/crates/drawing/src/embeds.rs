//! Signs the token with which a Lightning component knows the store and the customer.
//! Only the till's own page asks for one; no template or frame sees it, or the secret.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::StoreRecord;
use tillwright_store::{Fields, Record};
use tillwright_template::hmac_sha256;
use tillwright_trading::{Shop, customers};
use url::{Host, Url, form_urlencoded};

use crate::Scene;

const SECRET: &str = "SC_HMAC_Secret";
const SITE: &str = "SF_My_Experience";
const ORIGINS: &str = "pos.embeds.origins";
const COMPONENTS: &str = "pos.embeds.components";
const SHORTEST_SECRET: usize = 32;
const LIFETIME_SECONDS: i64 = 3600;
const MAX_CLAIMS_BYTES: usize = 4000;

#[derive(Debug, Serialize)]
pub struct Embed {
    /// The page to frame. Its fragment, which no server or log sees, has the component and token.
    pub address: String,
    /// Where messages must come from.
    pub origin: String,
}

fn listed<'a>(shop: &'a Shop, variable: &str) -> impl Iterator<Item = &'a str> {
    let list = shop.variable(variable).unwrap_or_default();
    list.split([',', ';', ' ', '\r', '\n'])
        .filter(|item| !item.is_empty())
}

/// A token in the clear could be copied, so plain HTTP is for this computer alone.
fn is_allowed(shop: &Shop, page: &Url) -> bool {
    let is_local = matches!(page.host(), Some(Host::Ipv4(host)) if host.is_loopback());
    let mut origins = shop.variable(SITE).into_iter().chain(listed(shop, ORIGINS));
    (page.scheme() == "https" || (page.scheme() == "http" && is_local))
        && origins.any(|origin| Url::parse(origin).is_ok_and(|its| its.origin() == page.origin()))
}

fn id_in_the_org(record: &Record) -> &str {
    record.sfid.as_deref().unwrap_or(&record.sc_id)
}

impl Embed {
    /// `token_id` is new for each call.
    pub fn sign(
        scene: &Scene,
        component: &str,
        page: Option<&str>,
        mut claims: Fields,
        token_id: impl FnOnce() -> String,
    ) -> Result<Self> {
        if scene.showing.user.is_none() {
            refuse!(NotSignedIn, "Sign in first.");
        }
        if serde_json::to_string(&claims)?.len() > MAX_CLAIMS_BYTES {
            refuse!(
                LimitReached,
                "An embed's claims have at most %{most} bytes.",
                most = MAX_CLAIMS_BYTES
            );
        }

        let shop = scene.shop;
        if listed(shop, COMPONENTS).all(|allowed| allowed != component) {
            refuse!(
                Forbidden,
                "“%{component}” is not in the store variable %{components}.",
                component = excerpt(component),
                components = COMPONENTS
            );
        }
        let Some(written) = page.or(shop.variable(SITE)) else {
            refuse!(
                NotConfigured,
                "Set the store variable %{site} to the site's address.",
                site = SITE
            );
        };
        let Some(mut page) = Url::parse(written)
            .ok()
            .filter(|page| is_allowed(shop, page))
        else {
            refuse!(
                Forbidden,
                "“%{text}” is not an https address on a site in %{site} or %{origins}.",
                text = excerpt(written),
                site = SITE,
                origins = ORIGINS
            );
        };
        let secret = shop.variable(SECRET).unwrap_or_default();
        if secret.chars().count() < SHORTEST_SECRET {
            refuse!(
                NotConfigured,
                "Set the store variable %{secret} to at least %{shortest_secret} random characters.",
                secret = SECRET,
                shortest_secret = SHORTEST_SECRET
            );
        }

        let customer = customers::contact(scene.db, scene.cart()?.cart.contact.as_deref())?;
        let customer = customer.filter(|contact| !customers::is_anonymous(shop, contact));
        let now = scene.now.as_second();
        let standard = [
            (
                "aud",
                json!(shop.store.get(StoreRecord::DOMAIN).or(page.host_str())),
            ),
            ("component", json!(component)),
            ("exp", json!(now + LIFETIME_SECONDS)),
            ("iat", json!(now)),
            ("jti", json!(token_id())),
            (
                "sub",
                json!(customer.as_ref().map_or("guest", id_in_the_org)),
            ),
        ];
        claims.extend(standard.map(|(name, value)| (name.into(), value)));
        let payload = BASE64_STANDARD.encode(serde_json::to_string(&claims)?);
        let signature = hmac_sha256(secret, &payload);
        let token = format!("{}|v1.{payload}.{signature}", id_in_the_org(&shop.store));

        let fragment = form_urlencoded::Serializer::new(String::new())
            .extend_pairs([("component", component), ("token", &token)])
            .finish();
        page.set_fragment(Some(&fragment));
        Ok(Self {
            origin: page.origin().ascii_serialization(),
            address: page.into(),
        })
    }

    /// Whether a frame may go to this address because the store embeds components from there.
    pub fn may_load(shop: &Shop, page: &Url) -> bool {
        listed(shop, COMPONENTS).next().is_some() && is_allowed(shop, page)
    }
}
