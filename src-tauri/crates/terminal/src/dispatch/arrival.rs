//! What follows a page's opening, once: its list's indexes, its controllers, and the `action` tags
//! of its views.

use tillwright_drawing::{Layout, Library, Page, pages, resources, screens};
use tillwright_refusal::{Code, Result, message};
use tillwright_store::fields::PosView;
use tillwright_store::{Select, Test, Tx, object};
use tillwright_template::Ending;
use tillwright_trading::Shop;

use super::controlling::{Entered, redirect};
use super::link::Run;
use super::run_chain;
use crate::chain::Chain;

/// A view's actions may open another view, and so on, but not for ever.
const MAX_ROUNDS: usize = 8;

pub(super) fn follow(tx: &Tx, run: &mut Run) -> Result<()> {
    let (mut rounds, mut redirected) = (0, Vec::new());
    while let Some(page) = run.session.next_arrival() {
        if redirected.contains(&page.name) || redirected.len() > MAX_ROUNDS {
            let way = format!("{} → {}", redirected.join(" → "), page.name);
            run.session.notice = Some(message!(
                "These redirects have no end, so they were stopped: %{way}."
            ));
            redirect(tx, run, &page, None)?;
            redirected.clear();
            continue;
        }
        let entered = match run.session.user {
            Some(_) => Entered::before(tx, run, &page)?,
            None => Entered::default(),
        };
        // A page that is broken says so when it is drawn.
        if entered.ending.is_none()
            && !entered.is_broken
            && let Ok(Some(chain)) = tx.attempt(|| greet(tx, run, &page))?
        {
            rounds += 1;
            if rounds > MAX_ROUNDS {
                run.session.notice =
                    Some("These views keep opening each other, so they were stopped.".into());
            } else {
                run_for_a_view(tx, run, chain)?;
            }
        }
        entered.after(tx, run, &page)?;
        if let Some(Ending::Redirect { to }) = &entered.ending {
            redirect(tx, run, &page, Some(to))?;
            redirected.push(page.name);
        }
        if let Some(alert) = entered.alert {
            run.session.push(Page::modal("alert").with("alert", alert));
        }
    }
    Ok(())
}

/// A refusal here is the view's and not the request's, which may be a sale. So it is only a notice.
pub(super) fn run_for_a_view(tx: &Tx, run: &mut Run, mut chain: Chain) -> Result<()> {
    if chain.links.is_empty() {
        return Ok(());
    }
    // What a page asks for goes in order, so it queues behind what waits for a manager.
    let top = run.session.top_mut();
    if let Some(waiting) = top.waiting.as_mut().filter(|_| top.page.name == "approval") {
        waiting.links.append(&mut chain.links);
        return Ok(());
    }
    // A manager approved the request, not whatever a view asks for.
    run.approver = None;
    let refusal = run_chain(tx, run, &mut chain)?;
    let is_prompted = |code| run.interactive && code == Code::ApprovalNeeded;
    if let Some(error) = refusal.filter(|error| !is_prompted(error.code)) {
        run.session.notice = Some(error.message);
    }
    Ok(())
}

fn greet(tx: &Tx, run: &Run, page: &Page) -> Result<Option<Chain>> {
    if let Some(layout) = Layout::find(Library::of(tx), &pages::of_page(&page.name))? {
        for field in layout.fields_to_index(tx)? {
            tx.index_field(&layout.object, &field)?;
        }
    }
    // No built-in view has the tag, so most tills need not draw the page to find out.
    let mentions = |object, field| {
        let select = Select::from(object).filter(field, Test::Like("%action%".into()));
        tx.first(&select).map(|found| found.is_some())
    };
    if run.session.user.is_none() {
        return Ok(None);
    }
    if !mentions(object::VIEW, PosView::HTML_TEMPLATE)?
        && !resources::liquid_mentions(tx, "action")?
    {
        return Ok(None);
    }
    let shop = Shop::load(tx)?;
    let scene = run.scene(tx, &shop);
    let calls = screens::asked_for(&scene, page);
    Ok((!calls.is_empty()).then(|| Chain::of_calls(calls, page.param("record_id"))))
}
