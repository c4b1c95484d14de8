use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;
use tillwright_terminal::Reach;

use crate::till::Till;

const PATIENCE: Duration = Duration::from_secs(60);

fn pixel() -> Vec<u8> {
    let png = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
    BASE64_STANDARD.decode(png).unwrap()
}

/// Serves a pixel at any `.png`, and a page at anything else, once `gate` is free.
struct Site {
    origin: String,
    asked: mpsc::Receiver<String>,
    gate: Arc<Mutex<()>>,
}

impl Site {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let ((tell, asked), gate) = (mpsc::channel(), Arc::new(Mutex::new(())));
        let held = gate.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap();
                _ = tell.send(path.to_owned());
                drop(held.lock());
                let body = if path.ends_with(".png") {
                    pixel()
                } else {
                    b"<html>".into()
                };
                let head = format!(
                    "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
                    body.len()
                );
                _ = stream.write_all(&[head.into_bytes(), body].concat());
            }
        });
        Self {
            origin,
            asked,
            gate,
        }
    }

    fn picture(&self, till: &mut Till, code: &str, path: &str) {
        let id = till.product(code).sc_id;
        till.put(
            "Product2",
            &id,
            json!({"DisplayUrl": format!("{}{path}", self.origin)}),
        );
    }
}

/// Opens the till again with fetching on. The channel tells of each repaint.
fn fetching(till: &mut Till, reach: Reach, bytes: u64) -> mpsc::Receiver<()> {
    let (tell, repainted) = mpsc::channel();
    till.restart_with(|services| {
        (services.pictures, services.picture_bytes) = (reach, bytes);
        services.repaint = Arc::new(move || _ = tell.send(()));
    });
    till.sign_in_manager();
    repainted
}

fn await_picture(till: &mut Till, repainted: &mpsc::Receiver<()>) -> String {
    loop {
        match till.html() {
            html if html.contains("/pictures/") => return html,
            _ => repainted.recv_timeout(PATIENCE).unwrap(),
        }
    }
}

#[test]
fn a_slow_picture_holds_up_no_sale_and_once_kept_needs_no_network() {
    let (site, mut till) = (Site::start(), Till::with(&["TEA,Tea,4.00"]));
    site.picture(&mut till, "TEA", "/tea.png");
    let held = site.gate.lock().unwrap();
    let repainted = fetching(&mut till, Reach::Loopback, 1 << 30);
    assert!(!till.html().contains("<img"));
    assert_eq!(site.asked.recv_timeout(PATIENCE).unwrap(), "/tea.png");
    till.add("TEA");
    assert_eq!(till.pay("cash")["total"], "4.00");
    drop(held);
    till.run("close", "");
    await_picture(&mut till, &repainted);

    till.restart();
    till.sign_in_manager();
    let html = till.html();
    assert_eq!(
        till.served_from(&html, "/pictures/"),
        Some(("image/png", pixel()))
    );
    assert_eq!(site.asked.try_iter().count(), 0);
    // An email's reader has no till.
    let liquid =
        "{% query 'Product2' as all %}{{ all.first | cast: 'Product' | image_url: width: 9 }}";
    assert_eq!(till.render(liquid), format!("{}/tea.png", site.origin));
}

#[test]
fn pictures_that_no_screen_has_shown_are_fetched_too() {
    let (site, mut till) = (Site::start(), Till::with(&["TEA,Tea,4.00"]));
    site.picture(&mut till, "TEA", "/tea.png");
    fetching(&mut till, Reach::Loopback, 1 << 30);
    till.open("");
    till.paint();
    assert_eq!(site.asked.recv_timeout(PATIENCE).unwrap(), "/tea.png");
}

#[test]
fn a_full_cache_drops_what_was_shown_longest_ago_and_keeps_only_pictures() {
    let (site, mut till) = (Site::start(), Till::with(&[]));
    let repainted = fetching(&mut till, Reach::Loopback, 2 * pixel().len() as u64);
    let tag = |name: &str| format!("{{{{ '{}/{name}' | image_tag }}}}", site.origin);
    let mut show = |name: &str| {
        till.open(&(tag("page.html") + &tag(name)));
        await_picture(&mut till, &repainted)
    };
    let [first, second, _, third] = ["1.png", "2.png", "1.png", "3.png"].map(&mut show);
    let is_kept =
        [first, second, third].map(|html| till.served_from(&html, "/pictures/").is_some());
    assert_eq!(is_kept, [true, false, true]);
    assert_eq!(
        Vec::from_iter(site.asked.try_iter()),
        ["/page.html", "/1.png", "/2.png", "/3.png"]
    );
    let files = std::fs::read_dir(till.folder.path().join("till/pictures")).unwrap();
    assert_eq!(files.count(), 2);
}

#[test]
fn nothing_is_fetched_unless_asked_for_or_from_beyond_the_reach() {
    let (site, mut till) = (Site::start(), Till::with(&[]));
    let open = |till: &mut Till, name: &str| {
        till.open(&format!("{{{{ '{}/{name}' | image_tag }}}}", site.origin));
        till.paint();
    };
    open(&mut till, "by-default.png");
    fetching(&mut till, Reach::Web, 1 << 30);
    open(&mut till, "in-the-clear.png");
    let repainted = fetching(&mut till, Reach::Loopback, 1 << 30);
    open(&mut till, "asked-for.png");
    await_picture(&mut till, &repainted);
    assert_eq!(Vec::from_iter(site.asked.try_iter()), ["/asked-for.png"]);
}

#[test]
fn an_orgs_product_pictures_reach_the_tiles_and_its_other_media_are_left_alone() {
    let (site, org) = (Site::start(), crate::org::org());
    let address = |name: &str| format!("{}/{name}", site.origin);
    for (name, kind, position) in [
        ("banner.png", "image", None),
        ("manual.pdf", "document", Some(1)),
        ("mug.png", "image", Some(2)),
    ] {
        let media = json!({"Name": name, "s_c__Url__c": address(name), "s_c__File_Type__c": kind});
        let media = org.insert("s_c__Media__c", media).unwrap();
        if position.is_some() {
            let products = org.records("Product2").unwrap();
            let mug = products.iter().find(|its| its["ProductCode"] == "SKU123");
            let link = json!({"s_c__Product_Id__c": mug.unwrap()["Id"], "s_c__Media_Id__c": media, "s_c__Position__c": position});
            org.insert("s_c__Product_Media__c", link).unwrap();
        }
    }
    let displayed = json!({"DisplayUrl": address("coffee.png")});
    org.update("Product2", "product-cof111", displayed).unwrap();

    let mut till = Till::joined(&org, 1);
    let repainted = fetching(&mut till, Reach::Loopback, 1 << 30);
    till.paint();
    let mut asked = [(); 2].map(|()| site.asked.recv_timeout(PATIENCE).unwrap());
    asked.sort();
    assert_eq!(asked, ["/coffee.png", "/mug.png"]);
    for code in ["SKU123", "COF111"] {
        till.look(json!({"search": code}));
        let html = await_picture(&mut till, &repainted);
        assert_eq!(
            till.served_from(&html, "/pictures/"),
            Some(("image/png", pixel()))
        );
    }
    assert_eq!(site.asked.try_iter().count(), 0);
}
