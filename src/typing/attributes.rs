//! The attributes that change which warnings are on, and those that are themselves warned of.

use super::{Checker, Warning, WarningSet, WarningSettings};
use crate::syntax::ast::{Attribute, Payload};

impl Checker<'_> {
    /// Obeys `[@warning "…"]`, `[@warnerror "…"]` and `[@alert "…"]` from now on.
    pub fn obey(&mut self, attribute: &Attribute) {
        match changed(self.settings, attribute) {
            Ok(settings) => self.settings = settings,
            Err(fault) => {
                let warning = Warning::AttributePayload { attribute: attribute.name.value, fault };
                let is_inline = attribute.is("inline");
                self.warn(if is_inline { attribute.name.span } else { attribute.span }, warning);
            }
        }
        if let Payload::Text(text) = &attribute.payload
            && attribute.is("ppwarning")
        {
            self.warn(text.span, Warning::Preprocessor(text.value.to_string()));
        }
    }

    /// Runs `check` under `attributes`. Whatever it does to the settings ends with it.
    pub fn with_attributes<T>(
        &mut self,
        attributes: &[Attribute],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.enter_attributes(attributes);
        let result = check(self);
        self.settings = outer;
        result
    }

    /// The same for attributes that have been read before, whose faults are not told again.
    pub(super) fn with_settings_of<T>(
        &mut self,
        attributes: &[Attribute],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.settings;
        self.settings = attributes.iter().rfold(outer, |now, it| changed(now, it).unwrap_or(now));
        let result = check(self);
        self.settings = outer;
        result
    }

    /// Obeys the attributes of one construct, and returns the settings to go back to after it.
    pub(super) fn enter_attributes(&mut self, attributes: &[Attribute]) -> WarningSettings {
        let outer = self.settings;
        // As in OCaml, the first has the last word.
        attributes.iter().rev().for_each(|attribute| self.obey(attribute));
        for name in ["inline", "tailcall"] {
            if let Some(second) = attributes.iter().filter(|it| it.is(name)).nth(1) {
                self.warn(second.name.span, Warning::RepeatedAttribute(second.name.value));
            }
        }
        outer
    }
}

/// The settings under `attribute`, or what is wrong with its payload.
fn changed(
    settings: WarningSettings,
    attribute: &Attribute,
) -> Result<WarningSettings, &'static str> {
    let is_word = |words: &[&str]| match &attribute.payload {
        Payload::Name(name, None) => {
            name.value.as_simple().is_some_and(|it| words.contains(&it.as_str()))
        }
        payload => matches!(payload, Payload::Empty),
    };
    let set = match &attribute.payload {
        _ if attribute.is("warning") => WarningSet::Active,
        _ if attribute.is("warnerror") => WarningSet::Fatal,
        _ if attribute.is("inline") && !is_word(&["never", "always", "hint"]) => {
            return Err("It must be either 'never', 'always', 'hint' or empty");
        }
        _ if !attribute.is("alert") => return Ok(settings),
        Payload::Text(list) => {
            return settings.with_alerts(&list.value).ok_or("Ill-formed list of alert settings");
        }
        Payload::Name(name, _) if name.value.last() == "all" => {
            return Err("The alert name 'all' is reserved");
        }
        Payload::Name(..) => return Ok(settings),
        Payload::Empty | Payload::Other => return Err("Invalid payload"),
    };
    let list = attribute.text().ok_or("A single string literal is expected")?;
    settings.changed(list, set).ok_or("Ill-formed list of warnings")
}
