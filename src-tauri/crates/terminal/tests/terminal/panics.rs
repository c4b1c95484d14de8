use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};

use serde_json::json;
use tillwright_store::{Select, object};
use tillwright_terminal::{Code, Ids, Request, Services, Terminal};

/// Panics when its count runs down.
struct Fuse(AtomicI32, Arc<dyn Ids>);

impl Ids for Fuse {
    fn next(&self) -> String {
        assert_ne!(self.0.fetch_sub(1, SeqCst), 1, "a planted fault");
        self.1.next()
    }

    fn random(&self) -> u64 {
        self.1.random()
    }
}

#[test]
fn a_panic_anywhere_in_a_sale_undoes_it_and_the_till_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let mut services = Services::system();
    let fuse = Arc::new(Fuse(AtomicI32::new(0), services.ids.clone()));
    services.ids = fuse.clone();
    let mut terminal = Terminal::open(folder.path(), services).unwrap();
    for (action, params) in [
        ("setup:demo", ""),
        ("session:sign_in", "user=Manager;pin=2468"),
        ("shift:open", "amount=100"),
        ("cart:add_product", "product_code=SKU123"),
    ] {
        assert!(terminal.handle(Request::action(action, params)).ok);
    }

    let pay = json!({"id": "pay", "action": "payment:add", "params": "method=cash"}).to_string();
    let mut panics = 0;
    let sale = loop {
        fuse.0.store(panics + 1, SeqCst);
        let reply = terminal.handle(Request::from_json(&pay).unwrap());
        let Some(error) = &reply.error else {
            break reply;
        };
        // 12.00 and 8.25 % tax.
        assert_eq!((error.code, &*reply.cart.due), (Code::Internal, "12.99"));
        panics += 1;
    };
    assert!(panics >= 3, "the payment, order and line each take an id");
    assert!(
        sale.context["receipt_number"]
            .as_str()
            .unwrap()
            .ends_with("-000001")
    );
    for object in [object::ORDER, object::ORDER_ITEM, object::PAYMENT] {
        let count = terminal.store().read(|db| db.count(&Select::from(object)));
        assert_eq!(count.unwrap(), 1, "{object}");
    }
}
