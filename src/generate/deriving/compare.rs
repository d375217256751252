//! `eq` and `ord`: two values are compared case against case, and then part by part.

use super::shape::{Case, Shape, built_in};
use super::{Deriver, Plugin, RUNTIME, derived_path};
use crate::control::descend;
use crate::generate::error::Result;
use crate::syntax::ast::{TypeDeclaration, TypeExpr, TypeExprKind};

impl Deriver<'_> {
    pub(super) fn compare_declaration(
        &mut self,
        plugin: Plugin,
        declaration: &TypeDeclaration,
    ) -> Result<()> {
        self.write("fun _left _right -> ");
        match self.shape(plugin, declaration)? {
            Shape::Type(ty) => {
                self.comparison(plugin, ty)?;
                self.write(" _left _right");
                Ok(())
            }
            Shape::Cases(cases) => self.compare_cases(plugin, &cases),
        }
    }

    pub(super) fn comparison(&mut self, plugin: Plugin, ty: &TypeExpr) -> Result<()> {
        let (notes, prefix) = (self.notes_after(ty.span), plugin.prefix());
        if let Some(note) = notes.find(prefix) {
            self.payload(note);
            return Ok(());
        }
        match &ty.kind {
            TypeExprKind::Any => self.write(format!("(fun _ _ -> {})", alike(plugin))),
            TypeExprKind::Variable(name) => self.writer.write(ty.span, format!("_for_{name}")),
            TypeExprKind::Alias(inner, _) => descend(|| self.comparison(plugin, inner))?,
            TypeExprKind::Constructor(name, arguments) => {
                self.writer.write(ty.span, "(");
                let function = match built_in(&name.value, arguments.len(), &notes) {
                    Some(_) if arguments.is_empty() && plugin == Plugin::Equal => {
                        "Stdlib.( = )".into()
                    }
                    Some(_) if arguments.is_empty() => "Stdlib.compare".into(),
                    Some(known) => format!("{RUNTIME}.{prefix}_{known}"),
                    None => derived_path(prefix, &name.value),
                };
                self.writer.write(name.span, function);
                for argument in arguments {
                    self.write(" ");
                    descend(|| self.comparison(plugin, argument))?;
                }
                self.writer.write(ty.span, ")");
            }
            _ => {
                let cases = self.cases(plugin, ty)?;
                self.write("(fun _left _right -> ");
                descend(|| self.compare_cases(plugin, &cases))?;
                self.write(")");
            }
        }
        Ok(())
    }

    /// Compares `_left` with `_right`.
    fn compare_cases(&mut self, plugin: Plugin, cases: &[Case]) -> Result<()> {
        self.write("(match _left, _right with");
        for case in cases {
            self.write(format!(" | {}, {} -> ", case.pattern("_left"), case.pattern("_right")));
            self.compare_parts(plugin, case)?;
        }
        if plugin == Plugin::Equal || cases.len() < 2 {
            self.write(format!(" | _ -> {})", if plugin == Plugin::Equal { "false" } else { "0" }));
            return Ok(());
        }
        let ranks: String = cases
            .iter()
            .enumerate()
            .map(|(rank, it)| format!(" | {} -> {rank}", it.pattern("_x")))
            .collect();
        self.write(format!(
            " | _ -> Stdlib.Int.compare (match _left with{ranks}) (match _right with{ranks}))"
        ));
        Ok(())
    }

    /// The last part is compared by a tail call, so a long chain needs no stack.
    fn compare_parts(&mut self, plugin: Plugin, case: &Case) -> Result<()> {
        let Some(last) = case.parts.len().checked_sub(1) else {
            self.write(alike(plugin));
            return Ok(());
        };
        for (index, part) in case.parts.iter().enumerate() {
            self.write(if index < last { "(match " } else { "" });
            self.comparison(plugin, part.ty)?;
            self.writer.write(part.ty.span, format!(" _left{index} _right{index}"));
            if index < last {
                self.write(format!(" with {} -> ", alike(plugin)));
            }
        }
        self.write(" | _different -> _different)".repeat(last));
        Ok(())
    }
}

/// The result for two values that don't differ.
fn alike(plugin: Plugin) -> &'static str {
    if plugin == Plugin::Equal { "true" } else { "0" }
}
