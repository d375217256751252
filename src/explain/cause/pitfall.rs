//! Errors whose cause is a rule of the type system that the message does not mention.

use super::{Memory, Provenance, Remark};
use crate::explain::Context;
use crate::text::{Doc, doc};
use crate::types::{Clash, Mismatch, Path, Shape, Side, Type};
use crate::typing::Error;

pub struct Pitfall {
    pub remark: Remark,
    /// Whether it leaves nothing in the phrase to blame.
    pub is_whole_story: bool,
}

impl Memory {
    /// Call it while the types are as `error` left them.
    pub(in crate::explain) fn pitfall(
        &self,
        context: &Context<'_>,
        error: &Error,
        provenance: &Provenance,
    ) -> Option<Pitfall> {
        let clash = error.clash()?;
        let remark = match *clash.trace.first()? {
            Mismatch::Occurs { inner, outer } => {
                return Some(occurs(context, error, clash, inner, outer));
            }
            Mismatch::Escape(path) => self.too_old(context, clash, path),
            _ => self.fixed_earlier(context, clash, provenance),
        };
        Some(Pitfall { remark: remark?, is_whole_story: true })
    }

    fn fixed_earlier(
        &self,
        context: &Context<'_>,
        clash: &Clash,
        provenance: &Provenance,
    ) -> Option<Remark> {
        let ends = [Side::Found, Side::Expected]
            .map(|side| provenance.side(clash, side).and_then(|it| it.1.end));
        let uses = provenance.uses();
        self.weak.iter().rev().find_map(|weak| {
            let name = weak
                .shared_by
                .iter()
                .find(|name| uses.iter().any(|&(_, binder)| binder == name.span))?;
            ends.iter().flatten().find(|&&end| context.types.contains(weak.variable, end))?;
            let text = doc!(
                "{} was never polymorphic.@ Its {} became@ {},@ for good,@ in this earlier phrase:",
                Doc::code(name.name),
                weak.name(context),
                Doc::code(weak.current(context))
            );
            Some(Remark { place: Some(weak.fixed_by?), text })
        })
    }

    fn too_old(&self, context: &Context<'_>, clash: &Clash, path: Path) -> Option<Remark> {
        let (found, expected) = clash.innermost()?;
        let weak = self.weak.iter().find(|weak| {
            [found, expected].iter().any(|&ty| context.types.same(ty, weak.variable))
        })?;
        let ty = Doc::code(path.name());
        let text = doc!(
            "{} is older than the type {},@ so it can never become that type.@ Repeat this definition@ now that {} exists:",
            weak.name(context),
            &ty,
            &ty
        );
        Some(Remark { place: Some(weak.made_by), text })
    }
}

fn occurs(
    context: &Context<'_>,
    error: &Error,
    clash: &Clash,
    inner: Type,
    outer: Type,
) -> Pitfall {
    let (types, mut printer) = (context.types, context.printer_after(error, Some(clash)));
    let text = doc!(
        "{} would have to equal@ {},@ which contains it.@ Only an infinite type could,@ and the occurs check refuses those.",
        printer.quoted(inner),
        printer.quoted(outer)
    );
    let takes_itself =
        matches!(types.shape(outer), Shape::Arrow(arrow) if types.contains(arrow.parameter, inner));
    let remedy =
        takes_itself.then(|| doc!("@ After {} they are allowed.", Doc::code("#rectypes;;")));
    Pitfall { remark: doc!("{}{}", text, remedy).into(), is_whole_story: takes_itself }
}
