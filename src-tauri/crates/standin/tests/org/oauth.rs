use std::time::Duration;

use serde_json::Value;
use tillwright_standin::org::{Config, Fault, Org};

use crate::client::{API, Reply, Session, encode, http};

// The example of RFC 7636, appendix B.
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";
const CALLBACK: &str = "http://localhost:1717/callback";

fn post(org: &Org, endpoint: &str, pairs: &[(&str, &str)]) -> Option<Reply> {
    let form = encode(&[&[("client_id", "demo")], pairs].concat());
    http(
        org.url(),
        "POST",
        &format!("/services/oauth2/{endpoint}"),
        "",
        &form,
    )
}

fn authorize(org: &Org, callback: &str) -> Reply {
    let query = encode(&[
        ("response_type", "code"),
        ("client_id", "demo"),
        ("redirect_uri", callback),
        ("code_challenge", CHALLENGE),
        ("state", "a b"),
    ]);
    http(
        org.url(),
        "GET",
        &format!("/services/oauth2/authorize?{query}"),
        "",
        "",
    )
    .unwrap()
}

fn sign_in(org: &Org, verifier: &str) -> Value {
    let redirect = authorize(org, CALLBACK);
    let code = redirect
        .header("Location")
        .strip_prefix(&format!("{CALLBACK}?code="))
        .unwrap();
    let form = [
        ("grant_type", "authorization_code"),
        ("code", code.strip_suffix("&state=a+b").unwrap()),
        ("redirect_uri", CALLBACK),
        ("code_verifier", verifier),
    ];
    let tokens = post(org, "token", &form).unwrap().body;
    assert_eq!(
        post(org, "token", &form).unwrap().status,
        400,
        "a code works once"
    );
    tokens
}

fn refresh(org: &Org, tokens: &Value) -> Option<Value> {
    let token = tokens["refresh_token"].as_str().unwrap();
    Some(
        post(
            org,
            "token",
            &[("grant_type", "refresh_token"), ("refresh_token", token)],
        )?
        .body,
    )
}

fn works(org: &Org, tokens: &Value) -> bool {
    let header = format!(
        "Authorization: Bearer {}\r\n",
        tokens["access_token"].as_str().unwrap()
    );
    let reply = http(org.url(), "GET", &format!("{API}/limits"), &header, "").unwrap();
    assert!(reply.status == 200 || reply.error() == (401, "INVALID_SESSION_ID"));
    reply.status == 200
}

#[test]
fn client_credentials_need_the_secret_and_expire_unannounced() {
    let org = Session::new();
    let grant = |secret| {
        let form = [
            ("grant_type", "client_credentials"),
            ("client_secret", secret),
        ];
        post(&org, "token", &form).unwrap().body
    };
    assert_eq!(grant("guess")["error"], "invalid_client");
    let tokens = grant("demo");
    assert_eq!(tokens["instance_url"], org.url());
    assert!(tokens["refresh_token"].is_null() && tokens["expires_in"].is_null());
    org.advance_clock(Duration::from_mins(119));
    assert!(works(&org, &tokens));
    org.advance_clock(Duration::from_mins(1));
    assert!(!works(&org, &tokens));
}

#[test]
fn pkce_checks_the_verifier_and_the_callback() {
    let org = Org::start(Config {
        callbacks: vec![CALLBACK.into()],
        ..Config::default()
    })
    .unwrap();
    assert!(works(&org, &sign_in(&org, VERIFIER)));
    assert_eq!(sign_in(&org, &"x".repeat(43))["error"], "invalid_grant");
    let mismatch = "redirect_uri_mismatch";
    assert_eq!(
        authorize(&org, "http://localhost:1718/callback").body["error"],
        mismatch
    );
    assert_eq!(
        authorize(&Session::new(), "http://127.0.0.1:1717/callback").body["error"],
        mismatch
    );
}

#[test]
fn replaying_a_rotated_token_revokes_its_successor() {
    let org = Session::new();
    let first = sign_in(&org, VERIFIER);
    org.expire_tokens();
    assert!(!works(&org, &first));
    let second = refresh(&org, &first).unwrap();
    assert!(works(&org, &second));
    assert_eq!(refresh(&org, &first).unwrap()["error"], "invalid_grant");
    assert!(!works(&org, &second));
    assert_eq!(refresh(&org, &second).unwrap()["error"], "invalid_grant");
}

#[test]
fn a_lost_refresh_reply_costs_the_sign_in_only_under_rotation() {
    for rotate in [true, false] {
        let org = Session::new();
        org.configure(|settings| settings.rotate_refresh_tokens = rotate);
        let tokens = sign_in(&org, VERIFIER);
        org.inject_at("/oauth2/token", Fault::LostReply);
        assert!(refresh(&org, &tokens).is_none());
        assert_eq!(refresh(&org, &tokens).unwrap()["error"].is_string(), rotate);
    }
}

#[test]
fn approvals_end_by_revocation_or_by_the_sixth() {
    let org = Session::new();
    let approvals: Vec<_> = (0..6).map(|_| sign_in(&org, VERIFIER)).collect();
    post(
        &org,
        "revoke",
        &[("token", approvals[2]["refresh_token"].as_str().unwrap())],
    );
    let alive: Vec<_> = approvals.iter().map(|tokens| works(&org, tokens)).collect();
    assert_eq!(alive, [false, true, false, true, true, true]);
    org.revoke_tokens();
    assert_eq!(
        refresh(&org, &approvals[5]).unwrap()["error"],
        "invalid_grant"
    );
}
