//! What follows a page's opening, once: its list's indexes, and the `action` tags of its views.

use tillwright_store::{Select, Test, Tx, object};

use super::context::Run;
use super::{Chain, run_chain};
use crate::layouts::records::Library;
use crate::layouts::{self, Layout};
use crate::scene::Scene;
use crate::session::Page;
use crate::shop::Shop;
use crate::{Code, Result, screens, views};

/// A view's actions may open another view, and so on, but not for ever.
const MAX_ROUNDS: usize = 8;

/// A refusal here is the view's and not the request's, which may be a sale. So it is only a notice.
pub(super) fn follow(tx: &Tx, run: &mut Run) -> Result<()> {
    let mut rounds = 0;
    while let Some(page) = run.session.next_arrival() {
        let mut chain = match tx.attempt(|| greet(tx, run, &page))? {
            Ok(Some(chain)) => chain,
            // A page that is broken says so when it is drawn.
            Ok(None) | Err(_) => continue,
        };
        rounds += 1;
        if rounds > MAX_ROUNDS {
            run.session.notice =
                Some("These views keep opening each other, so they were stopped.".into());
            continue;
        }
        // A manager approved the request, not whatever a view asks for.
        run.approver = None;
        let refusal = run_chain(tx, run, &mut chain)?;
        let is_prompted = |code| run.interactive && code == Code::ApprovalNeeded;
        if let Some(error) = refusal.filter(|error| !is_prompted(error.code)) {
            run.session.notice = Some(error.message);
        }
    }
    Ok(())
}

fn greet(tx: &Tx, run: &Run, page: &Page) -> Result<Option<Chain>> {
    if let Some(layout) = Layout::find(Library::of(tx), &layouts::of_page(&page.name))? {
        layout.index(tx)?;
    }
    // No built-in view has the tag, so most tills need not draw the page to find out.
    let mentions =
        Select::from(object::VIEW).filter(views::TEMPLATE, Test::Like("%action%".into()));
    if run.session.user.is_none() || tx.first(&mentions)?.is_none() {
        return Ok(None);
    }
    let shop = Shop::load(tx)?;
    let scene = Scene::new(tx, &shop, &run.session, run.engine, run.now);
    let calls = screens::asked_for(&scene, page);
    Ok((!calls.is_empty()).then(|| Chain::of_calls(calls, page.param("record_id"))))
}
