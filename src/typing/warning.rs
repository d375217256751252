//! Which warnings are on, and those of expressions and patterns.

use std::ops::RangeInclusive;

use super::Checker;
use super::objects::MemberSort;
use super::usage::Unused;
use crate::text::{Report, Severity, Span, Symbol};
use crate::types::{Label, Namespace, Path};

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
        fault: &'static str,
    },
    TailCallExpected(bool),
    UnusedTailModCons,
    BreaksTailCall,
    BoxedByDefault(Path),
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
    Preprocessor(String),
    SharedMember {
        namespace: Namespace,
        name: Symbol,
        types: [Symbol; 2],
    },
    Unused(Unused),
    UnusedOpen {
        module: Path,
        overrides: bool,
    },
    OpenHides(Namespace, Symbol),
    OutOfScope(Symbol, Path),
    FieldsOutOfScope(Vec<Symbol>, Path),
    /// With no name, all the fields of a record.
    Ambiguous(Option<Symbol>, Vec<Path>),
    Disambiguated(Symbol),
    EliminatedOptionals(Vec<Label>),
    RepeatedAttribute(Symbol),
}

/// One bit for each warning number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WarningSettings {
    active: u128,
    fatal: u128,
    /// Every list given to `-alert` or `[@alert]`, joined. The last word on an alert counts.
    alerts: Option<Symbol>,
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
/// The warning that stands for the alert `deprecated`.
const DEPRECATED: u8 = 3;

impl Default for WarningSettings {
    fn default() -> WarningSettings {
        WarningSettings::NONE.changed(DEFAULT, WarningSet::Active).unwrap_or(WarningSettings::NONE)
    }
}

impl WarningSettings {
    pub const NONE: WarningSettings = WarningSettings { active: 0, fatal: 0, alerts: None };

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
    pub fn with_alerts(mut self, list: &str) -> Option<WarningSettings> {
        let before = [self.active, self.fatal].map(|bits| bits >> DEPRECATED & 1 == 1);
        let [active, fatal] = alert_state(list, "deprecated", before)?;
        for (bits, is_on) in [(&mut self.active, active), (&mut self.fatal, fatal)] {
            *bits = *bits & !(1 << DEPRECATED) | u128::from(is_on) << DEPRECATED;
        }
        self.alerts =
            Some(Symbol::new(&format!("{}{list}", self.alerts.map_or("", Symbol::as_str))));
        Some(self)
    }

    pub fn is_active(self, number: u8) -> bool {
        self.active >> number & 1 == 1
    }

    /// The report as it is to be shown: not at all, as it is, or as an error.
    pub fn admit(self, report: Report) -> Option<Report> {
        let of_number = |number: u8| [self.is_active(number), self.fatal >> number & 1 == 1];
        let [is_active, is_fatal] = match report.severity {
            Severity::Error => return Some(report),
            Severity::Warning { number, .. } => of_number(number),
            Severity::Alert { name, .. } if name == "deprecated" => of_number(DEPRECATED),
            Severity::Alert { name, .. } => {
                let is_on = !matches!(name.as_str(), "unstable" | "unsynchronized_access");
                alert_state(self.alerts.map_or("", Symbol::as_str), &name, [is_on, false])?
            }
        };
        is_active.then(|| if is_fatal { report.fatal() } else { report })
    }
}

/// Whether `alert` is raised and whether it is an error, after `list` has changed the two.
fn alert_state(mut list: &str, alert: &str, mut state: [bool; 2]) -> Option<[bool; 2]> {
    while !list.is_empty() {
        let (signs, rest) = list.split_at(list.find(|it| !"+-@".contains(it))?);
        let is_part = |it: char| it.is_ascii_alphanumeric() || "_'".contains(it);
        let (name, rest) = rest.split_at(rest.find(|it| !is_part(it)).unwrap_or(rest.len()));
        let changed = match signs {
            _ if name.is_empty() => return None,
            "+" | "-" => [signs == "+", state[1]],
            "++" | "--" => [state[0], signs == "++"],
            "@" => [true, true],
            _ => return None,
        };
        if name == "all" || name == alert {
            state = changed;
        }
        list = rest;
    }
    Some(state)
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
}
