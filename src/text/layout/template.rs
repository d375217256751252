//! The template language of [`doc!`](crate::doc).

use super::doc::Command;
use super::{BoxKind, Doc, Style};

/// Builds a [`Doc`] from a template, and from arguments that are `Into<Doc>`.
///
/// | in the template | stands for |
/// |---|---|
/// | `{}` | the next argument |
/// | `@[<hov 2>` … `@]` | a box: `h`, `v`, `hv`, `hov` or `b`, then its indentation; `@[` is `@[<b 0>` |
/// | `@ `, `@,`, `@;<1 2>` | a break: one blank, none, or these blanks and this extra indentation |
/// | `@\n` | a new line in the current box |
/// | `@.` | the end of all boxes, and a new line |
/// | `@{<hint>` … `@}` | a style: `error`, `warning`, `hint`, `loc`, `code` or `keyword` |
/// | `@@`, `{{`, `}}` | `@`, `{`, `}` |
#[macro_export]
macro_rules! doc {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::text::Doc::from_template($template, [$($crate::text::Doc::from_any($argument)),*])
    };
}

impl Doc {
    pub fn from_template<const N: usize>(template: &str, mut arguments: [Doc; N]) -> Doc {
        expand(template, &mut arguments)
    }

    /// `Doc::from`, for [`doc!`](crate::doc) to call on arguments of any `Into<Doc>` type.
    pub fn from_any(argument: impl Into<Doc>) -> Doc {
        argument.into()
    }
}

fn expand(template: &str, arguments: &mut [Doc]) -> Doc {
    let mut arguments = arguments.iter_mut();
    let mut doc = Doc::new();
    let mut rest = template;
    while let Some(start) = rest.find(['@', '{', '}']) {
        doc.push_text(&rest[..start]);
        rest = &rest[start..];
        let sign = &rest[..1];
        if let Some(after) = rest.strip_prefix("{}") {
            debug_assert!(arguments.len() > 0, "too few arguments for {template:?}");
            doc.push(arguments.next().map(std::mem::take));
            rest = after;
        } else if let Some(command) = take_command(&mut rest) {
            doc.0.push(command);
        } else {
            doc.push_text(sign);
            rest = rest[1..].strip_prefix(sign).unwrap_or(&rest[1..]);
        }
    }
    doc.push_text(rest);
    debug_assert!(arguments.len() == 0, "too many arguments for {template:?}");
    doc
}

fn take_command(template: &mut &str) -> Option<Command> {
    let (letter, mut rest) = template.strip_prefix('@')?.split_at_checked(1)?;
    let command = match letter {
        "[" => open_box(take_parameters(&mut rest).unwrap_or_default())?,
        "]" => Command::Close,
        " " => Command::Break { spaces: 1, offset: 0 },
        "," => Command::Break { spaces: 0, offset: 0 },
        ";" => {
            let (spaces, offset) = take_parameters(&mut rest).unwrap_or("1 0").split_once(' ')?;
            Command::Break { spaces: spaces.parse().ok()?, offset: offset.parse().ok()? }
        }
        "\n" => Command::Newline,
        "." => Command::EndParagraph,
        "{" => Command::OpenStyle(style(take_parameters(&mut rest)?)?),
        "}" => Command::CloseStyle,
        _ => return None,
    };
    *template = rest;
    Some(command)
}

fn take_parameters<'a>(template: &mut &'a str) -> Option<&'a str> {
    let (parameters, rest) = template.strip_prefix('<')?.split_once('>')?;
    *template = rest;
    Some(parameters)
}

fn open_box(parameters: &str) -> Option<Command> {
    let indent = parameters.trim_start_matches(char::is_alphabetic);
    let kind = match parameters.strip_suffix(indent)? {
        "h" => BoxKind::Horizontal,
        "v" => BoxKind::Vertical,
        "hv" => BoxKind::Consistent,
        "hov" => BoxKind::Packing,
        "b" | "" => BoxKind::Structural,
        _ => return None,
    };
    Some(Command::Open(kind, indent.trim().parse().unwrap_or(0)))
}

fn style(name: &str) -> Option<Style> {
    Some(match name {
        "error" => Style::Error,
        "warning" => Style::Warning,
        "hint" => Style::Hint,
        "loc" => Style::Location,
        "code" => Style::Code,
        "keyword" => Style::Keyword,
        _ => return None,
    })
}
