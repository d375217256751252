//! Which warnings are on, and those of expressions and patterns.

use std::ops::RangeInclusive;

use super::Checker;
use super::objects::MemberSort;
use crate::syntax::ast::Attribute;
use crate::text::{Report, Severity, Span, Symbol};

pub enum Warning {
    IgnoredPartialApplication,
    LabelsOmitted(Vec<Symbol>),
    MissingRecordFields(Vec<Symbol>),
    NonUnitStatement,
    UnerasableOptionalArgument,
    IgnoredExtraArgument,
    NonReturningStatement,
    UselessRecordWith,
    UnusedVariable {
        name: Symbol,
        suspicious: bool,
    },
    WildcardArgumentToConstant,
    UnusedRec,
    NonOptionalLabel(Symbol),
    AttributePayload {
        attribute: Symbol,
        is_text: bool,
    },
    ExpectedTailCall,
    /// A definition, or else the parent that they come `by`, replaces these without a `!`.
    Overridden {
        sort: MemberSort,
        by: Option<String>,
        names: Vec<Symbol>,
    },
    ImplicitPublicMethods(Vec<Symbol>),
    UndeclaredVirtualMethod(Symbol),
    UnusedAncestor(Symbol),
    FragileLiteralPattern,
    ConstraintOnGadt,
}

/// One bit for each warning number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WarningSettings {
    active: u128,
    fatal: u128,
}

/// The set of warnings that a list such as `+a-8` changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WarningSet {
    /// Those that are raised: `-w`.
    Active,
    /// Those that count as errors: `-warn-error`.
    Fatal,
}

const DEFAULT: &str = "+a-4-7-9-27-29-30-32..42-44-45-48-50-60-66..70-74";
const LAST: u32 = 74;
/// The warning that stands for the alert `deprecated`, which is the only one raised.
const DEPRECATED: u8 = 3;

impl Default for WarningSettings {
    fn default() -> WarningSettings {
        WarningSettings::NONE.changed(DEFAULT, WarningSet::Active).unwrap_or(WarningSettings::NONE)
    }
}

impl WarningSettings {
    pub const NONE: WarningSettings = WarningSettings { active: 0, fatal: 0 };

    /// The settings after `-w list` or `-warn-error list`. `None` if the list is ill-formed.
    pub fn changed(mut self, mut list: &str, set: WarningSet) -> Option<WarningSettings> {
        while let Some(first) = list.chars().next() {
            let signed = matches!(first, '+' | '-' | '@');
            let (numbers, rest) = if signed { numbers(&list[1..])? } else { letter(list)? };
            let bits = match set {
                WarningSet::Active => &mut self.active,
                WarningSet::Fatal => &mut self.fatal,
            };
            match first {
                '@' => (self.active, self.fatal) = (self.active | numbers, self.fatal | numbers),
                '+' | 'A'..='Z' => *bits |= numbers,
                _ => *bits &= !numbers,
            }
            list = rest;
        }
        Some(self)
    }

    /// The settings after `-alert list`. `None` if the list is ill-formed.
    pub fn with_alerts(mut self, mut list: &str) -> Option<WarningSettings> {
        while !list.is_empty() {
            let (signs, rest) = list.split_at(list.find(|it| !"+-@".contains(it))?);
            let is_part = |it: char| it.is_ascii_alphanumeric() || "_'".contains(it);
            let (name, rest) = rest.split_at(rest.find(|it| !is_part(it)).unwrap_or(rest.len()));
            let bit = if matches!(name, "all" | "deprecated") { 1 << DEPRECATED } else { 0 };
            match signs {
                _ if name.is_empty() => return None,
                "+" => self.active |= bit,
                "-" => self.active &= !bit,
                "++" => self.fatal |= bit,
                "--" => self.fatal &= !bit,
                "@" => (self.active, self.fatal) = (self.active | bit, self.fatal | bit),
                _ => return None,
            }
            list = rest;
        }
        Some(self)
    }

    pub fn is_active(self, number: u8) -> bool {
        self.active >> number & 1 == 1
    }

    /// The report as it is to be shown: not at all, as it is, or as an error.
    pub fn admit(self, report: Report) -> Option<Report> {
        let number = match report.severity {
            Severity::Error => return Some(report),
            Severity::Warning { number, .. } => number,
            Severity::Alert { .. } => DEPRECATED,
        };
        let is_fatal = self.fatal >> number & 1 == 1;
        self.is_active(number).then(|| if is_fatal { report.fatal() } else { report })
    }
}

/// Reads `8`, `32..42`, a name such as `partial-match`, or a letter.
fn numbers(text: &str) -> Option<(u128, &str)> {
    let number = |text| {
        let (digits, rest) = str::split_at(
            text,
            text.len() - text.trim_start_matches(|it: char| it.is_ascii_digit()).len(),
        );
        Some((digits.parse::<u32>().ok()?, rest))
    };
    if let Some(number) = super::warning_list::number_of(text) {
        return Some((1 << number, ""));
    }
    let Some((first, rest)) = number(text) else { return letter(text) };
    let (last, rest) = rest.strip_prefix("..").map_or(Some((first, rest)), number)?;
    (first <= last).then(|| (range(first..=last), rest))
}

fn letter(text: &str) -> Option<(u128, &str)> {
    Some((of_letter(text.chars().next()?)?, &text[1..]))
}

/// The warnings that a letter stands for, one bit each.
pub(super) fn of_letter(letter: char) -> Option<u128> {
    Some(match letter.to_ascii_lowercase() {
        'a' => range(1..=LAST),
        'c' => range(1..=2),
        'd' => 1 << 3,
        'e' => 1 << 4,
        'f' => 1 << 5,
        'k' => range(32..=39),
        'l' => 1 << 6,
        'm' => 1 << 7,
        'p' => 1 << 8,
        'r' => 1 << 9,
        's' => 1 << 10,
        'u' => range(11..=12),
        'v' => 1 << 13,
        'x' => range(14..=24) | 1 << 30,
        'y' => 1 << 26,
        'z' => 1 << 27,
        'b'..='z' => 0,
        _ => return None,
    })
}

fn range(numbers: RangeInclusive<u32>) -> u128 {
    numbers.take_while(|&number| number <= LAST).fold(0, |bits, number| bits | 1 << number)
}

impl Checker<'_> {
    pub fn warn(&mut self, span: Span, warning: Warning) {
        self.report_warning(warning.report(span));
    }

    /// Keeps a warning that is already worded, if it is on.
    pub fn report_warning(&mut self, report: Report) {
        self.warnings.extend(self.settings.admit(report));
    }

    /// Obeys `[@warning "…"]` and `[@warnerror "…"]` from now on.
    pub fn obey(&mut self, attribute: &Attribute) {
        let set = match attribute {
            _ if attribute.is("warning") => WarningSet::Active,
            _ if attribute.is("warnerror") => WarningSet::Fatal,
            _ => return,
        };
        match attribute.text().and_then(|list| self.settings.changed(list, set)) {
            Some(settings) => self.settings = settings,
            None => {
                let (name, is_text) = (attribute.name.value, attribute.text().is_some());
                self.warn(attribute.span, Warning::AttributePayload { attribute: name, is_text });
            }
        }
    }

    /// Runs `check` under `attributes`. Whatever it does to the settings ends with it.
    pub fn with_attributes<T>(
        &mut self,
        attributes: &[Attribute],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.settings;
        attributes.iter().for_each(|attribute| self.obey(attribute));
        let result = check(self);
        self.settings = outer;
        result
    }
}
