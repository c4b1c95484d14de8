//! One object's description, set against the mapping.

use tillwright_store::object;

use super::Finding;
use crate::plan::{Entity, STAMP};
use crate::schema::Described;

fn missing(is_unconfirmed: bool) -> String {
    let hint = if is_unconfirmed {
        " (the name is unconfirmed: give the org's own in mapping.toml)"
    } else {
        ""
    };
    format!("is missing, or hidden from this user{hint}")
}

pub(super) struct Report<'r> {
    pub entity: &'r Entity,
    pub findings: &'r mut Vec<Finding>,
}

impl Report<'_> {
    pub fn stops(&mut self, subject: String, problem: &str) {
        let mapped = &self.entity.mapped;
        let effect = format!(
            "Needed for {}",
            mapped.needed_for.as_deref().unwrap_or(&self.entity.label)
        );
        (self.findings).push(Finding::new(mapped.essential, subject, problem, effect));
    }

    pub fn absent(&mut self) {
        let Entity { name, mapped, .. } = self.entity;
        let problem = missing(mapped.name_unconfirmed);
        if mapped.money.is_empty() || mapped.essential {
            return self.stops(name.clone(), &problem);
        }
        let effect = "It bears on money, so the till refuses what rests on it. \
            If the org does not use it, set its direction to \"off\" in mapping.toml";
        self.findings
            .push(Finding::new(true, name, problem, effect));
    }

    fn degrades(&mut self, subject: String, problem: &str, effect: &str) {
        (self.findings).push(Finding::new(false, subject, problem, effect));
    }

    pub fn object(&mut self, org: &Described, key: &str) {
        let Entity {
            mapped,
            local,
            name,
            ..
        } = self.entity;
        // The catalogue is the org's to keep, so a till may well not be allowed to write it.
        let is_traded = crate::parked::is_money(local)
            || [object::ACCOUNT, object::CONTACT].contains(&local.as_str());
        let writes = mapped.direction.pushes() && org.createable;
        if mapped.direction.pushes() && !(org.createable && org.updateable) {
            let problem = "cannot be created and edited by this user";
            if is_traded {
                self.stops(name.clone(), problem);
            } else {
                self.degrades(
                    name.clone(),
                    problem,
                    "Changes made on a till will not reach the org",
                );
            }
        }
        if writes && self.entity.unique_key().is_none() {
            let (subject, problem) = (
                format!("{name}.{key}"),
                "is not a unique field that this user may set",
            );
            if is_traded || local == object::STOCK_ADJUSTMENT {
                self.stops(subject, problem);
            } else {
                self.degrades(
                    subject,
                    problem,
                    "After a lost reply, a new record is parked for someone to check",
                );
            }
        }
        if org.field(STAMP).is_none() {
            self.stops(format!("{name}.{STAMP}"), &missing(false));
        }
        if let Some(trouble) = &self.entity.trouble
            && mapped
                .required
                .iter()
                .all(|field| org.field(mapped.org_field(field)).is_some())
        {
            let problem = format!("cannot sync: {}", trouble.trim_end_matches('.'));
            self.stops(name.clone(), &problem);
        }
        if writes && self.entity.record_type.is_none() && !org.record_types.is_empty() {
            let effect = "Give the user one, or name a `record_type` in mapping.toml";
            self.degrades(
                name.clone(),
                "has no default record type for this user",
                effect,
            );
        }
        for field in mapped.fields() {
            self.field(org, field, writes, is_traded);
        }
        for (field, path) in &mapped.through {
            if let Some(cause) = self.entity.unreadable.get(field) {
                let problem = format!("cannot be read: {}", cause.trim_end_matches('.'));
                self.lacks(field, format!("{name}.{path}"), &problem);
            }
        }
    }

    fn field(&mut self, org: &Described, local: &String, writes: bool, is_traded: bool) {
        let (entity, mapped) = (self.entity, &self.entity.mapped);
        let Some(found) = org.field(mapped.org_field(local)) else {
            let subject = format!("{}.{}", entity.name, mapped.org_field(local));
            return self.lacks(local, subject, &missing(mapped.unconfirmed.contains(local)));
        };
        let subject = format!("{}.{}", entity.name, found.name);
        if let Some(cause) = entity.unreadable.get(local) {
            let problem = cause.trim_start_matches(&subject).trim_matches([' ', '.']);
            return self.lacks(local, subject, problem);
        }
        if entity.found.contains(local) {
            let problem = format!("is taken for {local}, since it points at the same object");
            self.degrades(
                subject.clone(),
                &problem,
                "If that is wrong, give the name in mapping.toml",
            );
        }
        if writes && !found.createable && !found.updateable && !mapped.read_only.contains(local) {
            const PROBLEM: &str = "is read-only for this user";
            if is_traded && (mapped.required.contains(local) || mapped.money.contains(local)) {
                self.stops(subject.clone(), PROBLEM);
            } else {
                self.degrades(
                    subject.clone(),
                    PROBLEM,
                    "The till's value will not reach the org",
                );
            }
        }
        let unlisted = entity.column(local).map(|column| column.unlisted(mapped));
        if let Some(unlisted) = unlisted.filter(|unlisted| !unlisted.is_empty()) {
            let listed: Vec<_> = found.choices.iter().map(|it| it.value.as_str()).collect();
            let problem = format!(
                "lacks the values {} (it has {})",
                unlisted.join(", "),
                listed.join(", ")
            );
            self.degrades(
                subject,
                &problem,
                "Give the org's own under `values` in mapping.toml",
            );
        }
    }

    /// For a field that cannot be read as the till means it.
    fn lacks(&mut self, local: &String, subject: String, problem: &str) {
        let mapped = &self.entity.mapped;
        if mapped.money.contains(local) {
            let effect = "It bears on money, so the till refuses what rests on it. \
                If the org does not use it, rename it to \"\" in mapping.toml";
            self.findings
                .push(Finding::new(true, subject, problem, effect));
        } else if mapped.required.contains(local) {
            self.stops(subject, problem);
        } else {
            let effect = mapped.without.get(local).map(String::as_str);
            self.degrades(
                subject,
                problem,
                effect.unwrap_or("The till does without it"),
            );
        }
    }
}
