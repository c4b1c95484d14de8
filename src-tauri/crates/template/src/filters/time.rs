//! Dates and times, in the store's zone unless a filter names another.

use std::borrow::Cow;

use jiff::fmt::strtime::{self, BrokenDownTime, Config};
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ZonedDateTime, civil};

use super::{Call, Filter, calendar};
use crate::error::{Fault, Result};
use crate::limits;
use crate::runtime::value::Value;

pub(super) const ISO_8601: &str = "%Y-%m-%dT%H:%M:%S%:z";
const WRITTEN_DATES: [&str; 7] = [
    "%B %d, %Y",
    "%b %d, %Y",
    "%B %d %Y",
    "%b %d %Y",
    "%d %B %Y",
    "%d %b %Y",
    "%Y/%m/%d",
];
const WRITTEN_TIMES: [&str; 5] = ["", " %H:%M:%S %z", " %H:%M:%S", " %H:%M", " %I:%M %p"];
/// The widest that one directive of a format can print.
const WIDEST_DIRECTIVE: usize = 255;

const UNITS: [(&str, u64); 6] = [
    ("%{count} years", 365 * 86_400),
    ("%{count} months", 30 * 86_400),
    ("%{count} days", 86_400),
    ("%{count} hours", 3600),
    ("%{count} minutes", 60),
    ("%{count} seconds", 1),
];

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("date", 0..=1, |call| {
        if call.arguments.is_empty() && call.keyword("format").is_none() {
            return Err("it needs a pattern, or the name of a format"
                .to_owned()
                .into());
        }
        date(call, &pattern(call, "")?)
    })
    .with_keywords(),
    Filter::new("datetime", 0..=1, |call| {
        date(call, &pattern(call, ISO_8601)?)
    })
    .with_keywords(),
    Filter::new("date_add", 0..=0, date_add).with_keywords(),
    Filter::new("now", 0..=0, |call| {
        format(call, &now(call, Some(call.input))?, ISO_8601)
    }),
    Filter::new("today", 0..=0, |call| {
        format(call, &now(call, Some(call.input))?, "%Y-%m-%d")
    }),
    Filter::new("time_ago", 0..=0, time_ago),
    Filter::new("time_duration", 0..=0, time_duration),
];

fn failed(error: jiff::Error) -> Fault {
    error.to_string().into()
}

fn now(call: &Call, zone: Option<&Value>) -> Result<ZonedDateTime> {
    let host = call.session().host;
    let zone = match zone.and_then(Value::as_str).filter(|name| !name.is_empty()) {
        Some(name) => {
            TimeZone::get(name).map_err(|_| format!("there is no time zone named '{name}'"))?
        }
        None => host.time_zone(),
    };
    Ok(host.now().to_zoned_datetime(zone))
}

/// The moment that the input names, if it names one.
fn moment(call: &Call) -> Result<Option<ZonedDateTime>> {
    let now = now(call, call.keyword("timezone"))?;
    let zone = now.time_zone().clone();
    let text = call.text();
    let text = text.trim();
    if text.eq_ignore_ascii_case("now") || text.eq_ignore_ascii_case("today") {
        return Ok(Some(now));
    }
    let instant = if call.input.as_number().is_some()
        || (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
    {
        Timestamp::from_second(call.input.number().truncated()).ok()
    } else {
        let spaced =
            || strtime::parse("%Y-%m-%d %H:%M:%S %z", text).and_then(|time| time.to_timestamp());
        text.parse()
            .or_else(|_| spaced())
            .or_else(|_| jiff::fmt::rfc2822::parse(text).map(|time| time.timestamp()))
            .ok()
    };
    if let Some(instant) = instant {
        return Ok(Some(instant.to_zoned_datetime(zone)));
    }
    let on_the_wall = text.parse().or_else(|_| {
        text.parse()
            .map(|time: civil::Time| now.date().to_datetime(time))
    });
    Ok(match on_the_wall {
        Ok(time) => zone.to_zoned_datetime(time).ok(),
        Err(_) => written(text, &zone),
    })
}

/// `Mon, 14th March 2016` as `14 March 2016`.
fn without_ornament(text: &str) -> String {
    const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
    let is_weekday = |word: &&str| WEEKDAYS.iter().any(|day| word.starts_with(day));
    let cardinal = |word: &str| match word.starts_with(|first: char| first.is_ascii_digit()) {
        true => ["st", "nd", "rd", "th"]
            .iter()
            .fold(word.to_owned(), |word, ending| word.replace(ending, "")),
        false => word.to_owned(),
    };
    let words = text.split_whitespace().skip_while(is_weekday);
    words.map(cardinal).collect::<Vec<_>>().join(" ")
}

fn written(text: &str, zone: &TimeZone) -> Option<ZonedDateTime> {
    let text = &without_ornament(text);
    let mut formats = WRITTEN_DATES
        .iter()
        .flat_map(|date| WRITTEN_TIMES.map(|time| [date, time].concat()));
    let parsed = formats.find_map(|format| strtime::parse(format, text).ok())?;
    match parsed.to_timestamp() {
        Ok(instant) => Some(instant.to_zoned_datetime(zone.clone())),
        Err(_) => zone
            .to_zoned_datetime(
                parsed
                    .to_date()
                    .ok()?
                    .to_datetime(parsed.to_time().unwrap_or_default()),
            )
            .ok(),
    }
}

/// The pattern that a filter was given, or that its `format` option names.
pub(super) fn pattern<'a>(call: &Call<'a>, usual: &'a str) -> Result<Cow<'a, str>> {
    Ok(match (call.arguments.first(), call.keyword("format")) {
        (Some(pattern), _) => pattern.text(),
        (None, Some(name)) if !call.input.is_nil() => {
            calendar::named_format(call.session().host, &name.text())?.into()
        }
        _ => usual.into(),
    })
}

fn format(call: &Call, moment: &ZonedDateTime, pattern: &str) -> Result<Value> {
    limits::check_size(pattern.matches('%').count() * WIDEST_DIRECTIVE)?;
    // Ruby's directives that jiff lacks or reads otherwise. `%%` is split off so that it stays.
    let translate = |part: &str| {
        let spelled = [
            ("%L", "%3f"),
            ("%c", "%a %b %e %H:%M:%S %Y"),
            ("%x", "%m/%d/%y"),
            ("%r", "%I:%M:%S %p"),
            ("%v", "%e-%^b-%Y"),
        ];
        let part = spelled.iter().fold(part.to_owned(), |part, (ruby, jiff)| {
            part.replace(ruby, jiff)
        });
        calendar::with_names(call.session().host, moment, part)
    };
    let pattern = pattern
        .split("%%")
        .map(translate)
        .collect::<Vec<_>>()
        .join("%%");
    let text =
        BrokenDownTime::from(moment).to_string_with_config(&Config::new().lenient(true), pattern);
    text.map(Value::from).map_err(failed)
}

pub(super) fn date(call: &Call, pattern: &str) -> Result<Value> {
    match moment(call)? {
        Some(moment) if !pattern.is_empty() => format(call, &moment, pattern),
        _ => Ok(call.input.clone()),
    }
}

fn date_add(call: &Call) -> Result<Value> {
    let Some(mut moment) = moment(call)? else {
        return Ok(call.input.clone());
    };
    for (unit, amount) in call.keywords.iter().filter(|(key, _)| key != "timezone") {
        let of_unit = match unit.trim_end_matches('s') {
            "year" => Span::try_years,
            "month" => Span::try_months,
            "week" => Span::try_weeks,
            "day" => Span::try_days,
            "hour" => Span::try_hours,
            "minute" => Span::try_minutes,
            "second" => Span::try_seconds,
            _ => return Err(format!("'{unit}' is not a unit of time").into()),
        };
        moment = of_unit(Span::new(), amount.integer()?)
            .and_then(|span| moment.checked_add(span))
            .map_err(failed)?;
    }
    format(call, &moment, ISO_8601)
}

/// Puts `value` into an English phrase, or into the host's translation of it.
fn phrase(call: &Call, english: &str, value: &str) -> String {
    let translation = call.session().host.translate(english, None);
    translation.unwrap_or(english).replace("%{time}", value)
}

fn quantity(call: &Call, count: u64, plural: &str) -> String {
    let singular = plural.strip_suffix('s').filter(|_| count == 1);
    let translation = call.session().host.translate(plural, Some(count.into()));
    let text = translation.or(singular).unwrap_or(plural);
    text.replace("%{count}", &count.to_string())
}

fn time_ago(call: &Call) -> Result<Value> {
    let Some(moment) = moment(call)? else {
        return Ok(call.input.clone());
    };
    let elapsed = call.session().host.now().as_second() - moment.timestamp().as_second();
    let seconds = elapsed.unsigned_abs();
    let (unit, length) = UNITS
        .into_iter()
        .find(|(_, length)| seconds >= *length)
        .unwrap_or(UNITS[UNITS.len() - 1]);
    let english = if elapsed < 0 {
        "in %{time}"
    } else {
        "%{time} ago"
    };
    Ok(phrase(call, english, &quantity(call, seconds / length, unit)).into())
}

/// Seconds as days, hours, minutes and seconds.
fn time_duration(call: &Call) -> Result<Value> {
    let Some(number) = call.input.numeric() else {
        return Ok(Value::Nil);
    };
    let mut rest = number.truncated().unsigned_abs();
    let mut parts = Vec::new();
    for (unit, length) in &UNITS[2..] {
        if rest >= *length || (*length == 1 && parts.is_empty()) {
            parts.push(quantity(call, rest / length, unit));
            rest %= length;
        }
    }
    Ok(parts.join(" ").into())
}
