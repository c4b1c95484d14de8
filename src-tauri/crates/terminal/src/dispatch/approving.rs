//! Telling a person or a program what a manager must approve.

use serde_json::{Value, json};
use tillwright_drawing::Page;
use tillwright_refusal::Refusal;
use tillwright_trading::concession::{Point, Question};

use super::link::Run;
use crate::chain::Chain;

/// Opens the prompt. The chain waits under it with what it shows, which is all that a PIN covers.
pub(super) fn prompt(run: &mut Run, chain: &mut Chain, refusal: &Refusal, question: &Question) {
    let prompt = Page::modal("approval")
        .saying("reason", refusal.message.clone())
        .with("points", listed(question))
        .with("total", question.total().to_string())
        .with("customer", question.customer.clone())
        .with(
            "is_asked_again",
            chain.shown.is_some() && run.approver.is_some(),
        );
    let mut waiting = chain.set_aside();
    let shown = question.points.iter().map(|point| point.concession.clone());
    waiting.shown = Some(shown.collect());
    run.session.push(prompt);
    run.session.top_mut().waiting = Some(waiting);
}

pub(super) fn tell_program(chain: &mut Chain, question: &Question) {
    if !question.points.is_empty() {
        chain.context.insert("approval".into(), listed(question));
    }
}

fn listed(question: &Question) -> Value {
    let row = |Point {
                   concession,
                   words,
                   is_new,
               }: &Point| {
        json!({"kind": concession.kind, "amount": concession.amount, "text": words.to_string(), "is_new": is_new})
    };
    question.points.iter().map(row).collect()
}
