//! Alerts: a declaration may ask that each use of it be reported, as `[@@deprecated]` does.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::Checker;
use crate::syntax::ast::{Attribute, Payload};
use crate::text::{Doc, Report, Span, Symbol};
use crate::types::{Alert, DeclarationId, Path};

/// The kind that `[@deprecated_mutable]` gives a field. Only an assignment raises it.
const ON_MUTATION: &str = "deprecated_mutable";
/// This one is no alert of its own, but turns on warning 52 for a constructor.
const ON_LITERAL: &str = "warn_on_literal_pattern";

impl Checker<'_> {
    pub(super) fn record_alerts(&self, declaration: DeclarationId, attributes: &[Attribute]) {
        let mut messages: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (kind, message) in attributes.iter().filter_map(alert_of) {
            messages.entry(kind).or_default().extend(message.filter(|it| !it.is_empty()));
        }
        let alert = |(kind, lines): (&str, Vec<&str>)| Alert {
            kind: Symbol::new(kind),
            message: lines.join("\n"),
        };
        if !messages.is_empty() {
            self.types.set_alerts(declaration, messages.into_iter().map(alert).collect());
        }
    }

    /// Reports a use at `span` of a declaration that messages call `name`.
    pub(super) fn raise_alerts(&mut self, used: DeclarationId, name: impl Display, span: Span) {
        let Some(alerts) = self.types.alerts(used) else { return };
        let reports = alerts.iter().filter(|it| it.kind != ON_MUTATION && it.kind != ON_LITERAL);
        let reports =
            Vec::from_iter(reports.filter_map(|it| self.settings.admit(report(span, &name, it))));
        // One name may be looked up several times.
        if !reports.is_empty() && self.alerted.insert((used, span)) {
            self.warnings.extend(reports);
        }
    }

    pub(super) fn raise_mutation_alert(&mut self, field: DeclarationId, span: Span) {
        let alerts = self.types.alerts(field).unwrap_or_default();
        for alert in alerts.iter().filter(|it| it.kind == ON_MUTATION) {
            self.report_warning(report(span, field.name, alert));
        }
    }

    pub(super) fn warns_of_literals(&self, constructor: DeclarationId) -> bool {
        self.types.alerts(constructor).is_some_and(|all| all.iter().any(|it| it.kind == ON_LITERAL))
    }

    /// Reports the alerts that would be lost if `found` were seen as `expected`.
    pub(super) fn raise_lost_alerts(&mut self, [found, expected]: [DeclarationId; 2], span: Span) {
        let Some(alerts) = self.types.alerts(found) else { return };
        let kept = self.types.alerts(expected).unwrap_or_default();
        let is_lost =
            |it: &&Alert| it.kind != ON_LITERAL && kept.iter().all(|other| other.kind != it.kind);
        for alert in alerts.iter().filter(is_lost) {
            let report = report(span, found.name, alert).note(found.span, "Definition");
            self.report_warning(report.note(expected.span, "Expected signature"));
        }
    }
}

/// A path as warnings and alerts spell it: with the `Stdlib` that the library's modules are in.
pub(super) struct InFull(pub Path);

impl Display for InFull {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let is_in_library = self.0.root().is_some_and(|root| Path::from(root).is_library_module());
        write!(out, "{}{}", if is_in_library { "Stdlib." } else { "" }, self.0)
    }
}

/// The kind of the alert that an attribute declares, and its message.
fn alert_of(attribute: &Attribute) -> Option<(&str, Option<&str>)> {
    match &attribute.payload {
        Payload::Name(kind, message) if attribute.is("alert") => {
            Some((kind.value.as_simple()?.as_str(), message.as_deref()))
        }
        _ => ["deprecated", ON_MUTATION, ON_LITERAL]
            .into_iter()
            .find(|kind| attribute.is(kind))
            .map(|kind| (kind, attribute.text())),
    }
}

fn report(span: Span, name: impl Display, Alert { kind, message }: &Alert) -> Report {
    let separator = if message.is_empty() { "" } else { "\n" };
    let (kind, what) =
        if *kind == ON_MUTATION { ("deprecated".into(), "mutating field ") } else { (*kind, "") };
    Report::alert(span, kind, Doc::text(format!("{what}{name}{separator}{message}")))
}
