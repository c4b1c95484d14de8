//! What a slower pace means at the counter.

use jiff::SignedDuration;
use tillwright_background::org::is_offline;

use crate::org::org;
use crate::till::Till;

#[test]
fn a_till_that_polls_seldom_is_offline_only_once_a_poll_is_late() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let offline_after = |till: &mut Till, minutes| {
        let now = org.now() + SignedDuration::from_mins(minutes);
        till.terminal()
            .store()
            .read(|db| is_offline(db, now))
            .unwrap()
    };
    assert_eq!(
        [14, 16].map(|it| offline_after(&mut till, it)),
        [false, true]
    );
    let mapping = till.folder.path().join("till/mapping.toml");
    std::fs::write(mapping, "[settings]\npoll_seconds = 1500").unwrap();
    till.sync();
    assert_eq!(
        [29, 31].map(|it| offline_after(&mut till, it)),
        [false, true]
    );
}
