use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tillwright_terminal::Code;
use url::Url;

use crate::till::Till;

const SECRET: &str = "correct-horse-battery-staple-0123456789";
/// 14:00 UTC on 10 March 2026, when the test's clock starts.
const NOW: i64 = 1_773_151_200;

/// RFC 2104, written out so as to share nothing with what signs.
fn hmac(key: &str, message: &str) -> String {
    let padded = |pad: u8| -> Vec<u8> {
        let block = key.bytes().chain(std::iter::repeat(0)).take(64);
        block.map(|byte| byte ^ pad).collect()
    };
    let inner = Sha256::digest([padded(0x36), message.into()].concat());
    let outer = Sha256::digest([padded(0x5c), inner.to_vec()].concat());
    outer.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// What an org does with a token when its own clock says `now`.
fn verify(token: &str, store: &str, now: i64) -> Result<Value, &'static str> {
    const SKEW: i64 = 30;
    let signed = token
        .strip_prefix(&format!("{store}|v1."))
        .ok_or("unknown store")?;
    let (payload, signature) = signed.split_once('.').ok_or("malformed")?;
    if signature != hmac(SECRET, payload) {
        return Err("tampered");
    }
    let claims: Value = serde_json::from_slice(&BASE64_STANDARD.decode(payload).unwrap()).unwrap();
    match (
        claims["iat"].as_i64().unwrap(),
        claims["exp"].as_i64().unwrap(),
    ) {
        (issued, _) if issued > now + SKEW => Err("from the future"),
        (_, expires) if expires < now - SKEW => Err("expired"),
        _ => Ok(claims),
    }
}

fn shop() -> Till {
    let mut till = Till::demo();
    let secret = json!({"Key": "SC_HMAC_Secret", "Value": SECRET, "Available_In_Liquid": true});
    till.configure("Store_Variable", "SC_HMAC_Secret", secret);
    till.set_variable("SF_My_Experience", "https://club.example/s/till");
    till.set_variable("pos.embeds.components", "rewards, help");
    till
}

fn token(till: &mut Till, claims: Value) -> String {
    let embed = till
        .terminal()
        .embed("rewards", None, claims.as_object().unwrap().clone())
        .unwrap();
    assert_eq!(embed.origin, "https://club.example");
    let fragment = embed
        .address
        .strip_prefix("https://club.example/s/till#component=rewards&")
        .unwrap();
    url::form_urlencoded::parse(fragment.as_bytes())
        .next()
        .unwrap()
        .1
        .into()
}

#[test]
fn a_token_names_the_store_and_customer_and_a_view_cannot_say_otherwise() {
    let mut till = shop();
    let guest = verify(&token(&mut till, json!({})), "store", NOW).unwrap();
    assert_eq!(guest["sub"], "guest");
    till.run("cart:add_contact", "contact_sc_id=contact-ada");
    let forged = json!({"sub": "contact-june", "exp": NOW * 2, "outlet": "Café"});
    let mut claims = verify(&token(&mut till, forged), "store", NOW).unwrap();
    assert_ne!(claims["jti"].take(), guest["jti"]);
    let expected = json!({
        "aud": "club.example", "component": "rewards", "iat": NOW, "exp": NOW + 3600,
        "jti": null, "outlet": "Café", "sub": "contact-ada",
    });
    assert_eq!(claims, expected);
}

#[test]
fn a_token_fails_once_tampered_with_expired_or_too_far_from_the_orgs_clock() {
    let token = token(&mut shop(), json!({}));
    let fault = |token: &str, now| verify(token, "store", now).err();
    assert_eq!(fault(&token, NOW - 30), None);
    assert_eq!(fault(&token, NOW - 31), Some("from the future"));
    assert_eq!(fault(&token, NOW + 3630), None);
    assert_eq!(fault(&token, NOW + 3631), Some("expired"));

    let payload = token.split('.').nth(1).unwrap();
    let claims = String::from_utf8(BASE64_STANDARD.decode(payload).unwrap()).unwrap();
    let other = BASE64_STANDARD.encode(claims.replace("guest", "contact-ada"));
    assert_eq!(
        fault(&token.replace(payload, &other), NOW),
        Some("tampered")
    );
    assert_eq!(fault(&token[..token.len() - 1], NOW), Some("tampered"));
}

#[test]
fn only_listed_components_and_origins_get_a_token() {
    let mut till = shop();
    till.set_variable(
        "pos.embeds.origins",
        "https://other.example http://plain.example",
    );
    let refusal = |till: &mut Till, component, page| {
        till.terminal()
            .embed(component, page, Default::default())
            .err()
            .map(|error| error.code)
    };
    assert_eq!(
        refusal(&mut till, "help", Some("https://other.example/a")),
        None
    );
    assert_eq!(refusal(&mut till, "reward", None), Some(Code::Forbidden));
    for page in [
        "https://club.example.org/",
        "https://club.example@elsewhere.example/",
        "https://club.example:8443/",
        "http://club.example/",
        "http://plain.example/",
        "javascript:go()",
    ] {
        assert_eq!(
            refusal(&mut till, "help", Some(page)),
            Some(Code::Forbidden),
            "{page}"
        );
        assert!(
            !till
                .terminal()
                .may_embed(&Url::parse(page).unwrap())
                .unwrap()
        );
    }
    till.set_variable("SC_HMAC_Secret", "short");
    assert_eq!(refusal(&mut till, "help", None), Some(Code::NotConfigured));
    till.run("lock", "");
    assert_eq!(refusal(&mut till, "help", None), Some(Code::NotSignedIn));
}

#[test]
fn no_template_sees_the_secret_or_a_token() {
    let mut till = shop();
    let prying = "{{ store_variables | json }}{{ settings | json }}\
                  {% query 's_c__Store_Variable__c' as all %}{{ all | json }}\
                  {% render 'parts/embed', component: 'rewards' %}";
    till.view("edit_store", prying);
    till.run("office:open", "name=edit_store");
    let html = till.html();
    assert!(
        html.contains("<till-embed") && html.contains("Check"),
        "{html}"
    );
    assert!(!html.contains(SECRET) && !html.contains("|v1."), "{html}");
}

#[test]
fn an_embed_in_a_view_with_scripts_goes_after_its_frame() {
    let mut till = shop();
    till.open("{% render 'parts/embed', component: 'rewards' %}<script>go()</script>");
    assert!(till.html().contains("</till-frame><till-embed"));
    assert!(!till.frame().contains("till-embed"));
}
