//! Acts on a page's controllers as it opens. Their updates and redirects are ordinary actions.

use serde_json::json;
use tillwright_drawing::controllers::{Controller, way_to};
use tillwright_drawing::{Page, screens};
use tillwright_refusal::Result;
use tillwright_store::Tx;
use tillwright_template::{Control, Ending, Phase, Update, Variables};
use tillwright_trading::Shop;

use super::arrival::run_for_a_view;
use super::link::Run;
use super::run_chain;
use crate::actions;
use crate::chain::{Chain, Link};

/// The controllers whose `before` has run, and so whose `after` is due.
#[derive(Default)]
pub(super) struct Entered {
    controllers: Vec<Controller>,
    variables: Variables,
    pub ending: Option<Ending>,
    pub alert: Option<String>,
    /// The page will show the fault, and so must not act.
    pub is_broken: bool,
}

impl Entered {
    pub fn before(tx: &Tx, run: &mut Run, page: &Page) -> Result<Self> {
        let mut entered = Self::default();
        for controller in Controller::around(tx, page)? {
            let Some(control) = entered.run(tx, run, page, &controller, Phase::Before)? else {
                entered.is_broken = true;
                break;
            };
            entered.controllers.push(controller);
            entered.variables.extend(control.variables);
            (entered.ending, entered.alert) = (control.ending, control.alert);
            if entered.ending.is_some() {
                break;
            }
        }
        Ok(entered)
    }

    pub fn after(&self, tx: &Tx, run: &mut Run, page: &Page) -> Result<()> {
        for controller in self.controllers.iter().rev() {
            self.run(tx, run, page, controller, Phase::After)?;
        }
        Ok(())
    }

    /// Runs one block and saves its updates. A fault becomes a notice, and `None`.
    fn run(
        &self,
        tx: &Tx,
        run: &mut Run,
        page: &Page,
        controller: &Controller,
        phase: Phase,
    ) -> Result<Option<Control>> {
        let shop = Shop::load(tx)?;
        let scene = run.scene(tx, &shop);
        let control = screens::variables_of(&scene, page).and_then(|mut variables| {
            variables.extend(self.variables.clone());
            controller.run(&scene, &variables, phase)
        });
        match control {
            Ok(control) => {
                // First, so that it never hides the refusal of an update.
                run.session.notice = control
                    .notice
                    .clone()
                    .map(Into::into)
                    .or(run.session.notice.take());
                let links = control.updates.iter().map(saving).collect();
                run_for_a_view(
                    tx,
                    run,
                    Chain {
                        links,
                        ..Chain::default()
                    },
                )?;
                Ok(Some(control))
            }
            Err(fault) => {
                run.session.notice = Some(fault.message);
                Ok(None)
            }
        }
    }
}

fn saving(
    Update {
        record,
        field,
        value,
    }: &Update,
) -> Link {
    let params =
        json!({"object_name": record.object, "record_sc_id": record.id, field: value.to_json()});
    Link::call("record:save", params)
}

/// Closes `page`, and opens `target` in its place. Without a target it only closes.
pub(super) fn redirect(tx: &Tx, run: &mut Run, page: &Page, target: Option<&str>) -> Result<()> {
    let Some(above) = run.session.lift_from(page) else {
        return Ok(());
    };
    if let Some(target) = target {
        let (action, params) = way_to(target, page.layer, actions::look_up);
        let mut chain = Chain {
            links: [Link::call(&action, params)].into(),
            context: page.params.clone(),
            record: page.param("record_id").map(Into::into),
            ..Chain::default()
        };
        run.approver = None;
        if let Some(refusal) = run_chain(tx, run, &mut chain)? {
            run.session.notice = Some(refusal.message);
        }
    }
    above.into_iter().for_each(|page| run.session.push(page));
    Ok(())
}
