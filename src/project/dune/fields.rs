//! The fields of a stanza, and the little language of sets in which many of them are written.

use super::sexp::{Kind, Sexp};
use crate::project::error::{Problem, Result};
use crate::text::{Span, Spanned};

pub type Word = Spanned<String>;

/// `(name value…) (name value…) …`
#[derive(Clone)]
pub struct Fields {
    /// The whole stanza.
    pub span: Span,
    fields: Vec<Sexp>,
}

impl Fields {
    /// `known` lists the names of the fields that may be there, with blanks between them.
    pub fn new(fields: &[Sexp], span: Span, known: &[&'static str]) -> Result<Fields> {
        let known = || known.iter().flat_map(|names| names.split_whitespace());
        for (index, field) in fields.iter().enumerate() {
            let not_a_field = || Problem::Expected("a field, such as (name main)").at(field.span);
            let (name, _) = field.form().ok_or_else(not_a_field)?;
            let is_same = |other: &Sexp| other.form().is_some_and(|(other, _)| other == name);
            if !known().any(|known| known == name) {
                let (name, known) = (name.to_owned(), known().collect());
                return Err(Problem::Unknown { kind: "field", name, known }.at(field.head_span()));
            } else if fields[..index].iter().any(is_same) {
                return Err(Problem::RepeatedField(name.to_owned()).at(field.span));
            }
        }
        Ok(Fields::unchecked(fields, span))
    }

    /// For a file of which mutop needs only a few fields.
    pub fn unchecked(fields: &[Sexp], span: Span) -> Fields {
        Fields { span, fields: fields.to_vec() }
    }

    /// The field with its name.
    pub fn whole(&self, name: &str) -> Option<&Sexp> {
        self.fields.iter().find(|field| field.form().is_some_and(|(head, _)| head == name))
    }

    pub fn get(&self, name: &str) -> Option<&[Sexp]> {
        Some(self.whole(name)?.form()?.1)
    }

    /// A field that holds exactly one value.
    pub fn single(&self, name: &str) -> Result<Option<&Sexp>> {
        match self.whole(name).zip(self.get(name)) {
            None => Ok(None),
            Some((_, [only])) => Ok(Some(only)),
            Some((field, _)) => Err(Problem::Expected("one value").at(field.span)),
        }
    }

    pub fn word(&self, name: &str) -> Result<Option<Word>> {
        self.single(name)?.map(Sexp::word).transpose()
    }

    pub fn words(&self, name: &str) -> Result<Vec<Word>> {
        self.get(name).unwrap_or_default().iter().map(Sexp::word).collect()
    }

    /// `(name)` alone is true.
    pub fn switch(&self, name: &str) -> Result<Option<bool>> {
        match self.get(name) {
            None => Ok(None),
            Some([]) => Ok(Some(true)),
            Some([value]) if let Some(Ok(value)) = value.text().map(str::parse) => Ok(Some(value)),
            // `(wrapped (transition "…"))`
            Some([value]) if matches!(value.form(), Some(("transition", _))) => Ok(Some(true)),
            Some([first, ..]) => Err(Problem::Expected("true or false").at(first.span)),
        }
    }
}

/// The words of `(:standard a \ b)`, in order. `element` gives those of a word, or of a form such
/// as `(:include file)`.
pub fn ordered_set(
    items: &[Sexp],
    standard: &[Word],
    element: &dyn Fn(&Sexp) -> Result<Vec<Word>>,
) -> Result<Vec<Word>> {
    let mut parts = items.split(|item| matches!(&item.kind, Kind::Atom(atom) if atom == "\\"));
    let union = |items: &[Sexp]| -> Result<Vec<Word>> {
        let mut words = Vec::new();
        for item in items {
            words.extend(match &item.kind {
                Kind::Atom(atom) if atom == ":standard" => standard.to_vec(),
                Kind::List(_) if matches!(item.form(), Some((":include", _))) => element(item)?,
                Kind::List(inner) => ordered_set(inner, standard, element)?,
                Kind::Atom(_) | Kind::Quoted(_) => element(item)?,
            });
        }
        Ok(words)
    };
    let mut words = union(parts.next().unwrap_or_default())?;
    for part in parts {
        let removed = union(part)?;
        words.retain(|word| removed.iter().all(|other| other.value != word.value));
    }
    Ok(words)
}
