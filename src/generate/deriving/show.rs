//! `show`: a printer for each type, made of those in `CamlinternalDeriving`, which do the layout.

use super::attributes::{Note, Request, module_path};
use super::shape::{Case, Head, Shape, built_in};
use super::{Deriver, Plugin, RUNTIME, derived_path};
use crate::control::descend;
use crate::generate::error::Result;
use crate::syntax::ast::{LongName, TypeDeclaration, TypeExpr, TypeExprKind};

impl Deriver<'_> {
    pub(super) fn show_declaration(
        &mut self,
        declaration: &TypeDeclaration,
        request: Request,
    ) -> Result<()> {
        // The constructors of `type t = M.t = A | B` are shown as those of `M`.
        self.path = match declaration.manifest.as_ref().map(|manifest| &manifest.kind) {
            _ if !request.with_path => String::new(),
            Some(TypeExprKind::Constructor(name, _))
                if let LongName::Dot(module, _) = &name.value =>
            {
                format!("{module}.")
            }
            Some(TypeExprKind::Constructor(..)) => String::new(),
            _ => module_path(self.source, declaration.span),
        };
        match self.shape(Plugin::Show, declaration)? {
            Shape::Cases(cases) => self.printer_of_cases(&cases),
            Shape::Type(ty) => {
                self.write("fun _out _x -> ");
                self.printer(ty)?;
                self.write(" _out _x");
                Ok(())
            }
        }
    }

    pub(super) fn printer(&mut self, ty: &TypeExpr) -> Result<()> {
        let notes = self.notes_after(ty.span);
        if let Some(note) = notes.find("printer") {
            self.own_printer(note);
            return Ok(());
        }
        let fixed = |text| format!("({RUNTIME}.text {text:?})");
        match &ty.kind {
            _ if notes.find("opaque").is_some() => self.write(fixed("<opaque>")),
            TypeExprKind::Any => self.write(fixed("_")),
            TypeExprKind::Arrow(..) => self.write(fixed("<fun>")),
            TypeExprKind::Variable(name) => self.writer.write(ty.span, format!("_for_{name}")),
            TypeExprKind::Alias(inner, _) => descend(|| self.printer(inner))?,
            TypeExprKind::Constructor(name, arguments) => {
                self.writer.write(ty.span, "(");
                match (notes.find("polyprinter"), built_in(&name.value, arguments.len(), &notes)) {
                    (Some(note), _) => self.own_printer(note),
                    (None, Some(known)) => {
                        self.writer.write(name.span, format!("{RUNTIME}.pp_{known}"))
                    }
                    (None, None) => self.writer.write(name.span, derived_path("pp", &name.value)),
                }
                for argument in arguments {
                    self.write(" ");
                    descend(|| self.printer(argument))?;
                }
                self.writer.write(ty.span, ")");
            }
            _ => {
                let cases = self.cases(Plugin::Show, ty)?;
                descend(|| self.printer_of_cases(&cases))?;
            }
        }
        Ok(())
    }

    fn own_printer(&mut self, note: &Note) {
        self.write("(let fprintf = Stdlib.Format.fprintf in ");
        self.payload(note);
        self.write(")");
    }

    fn printer_of_cases(&mut self, cases: &[Case]) -> Result<()> {
        self.write("(fun _out _x -> match _x with");
        for case in cases {
            self.write(format!(" | {} -> ", case.pattern("_x")));
            self.print_case(case)?;
        }
        self.write(if cases.is_empty() { " _ -> assert false)" } else { ")" });
        Ok(())
    }

    fn print_case(&mut self, case: &Case) -> Result<()> {
        if let Some(note) = case.notes.find("printer") {
            self.own_printer(note);
            let parts = Vec::from_iter((0..case.parts.len()).map(|index| format!("_x{index}")));
            self.write(if case.is_record() {
                format!(" _out {}", parts.join(" "))
            } else {
                format!(" _out ({})", parts.join(", "))
            });
            return Ok(());
        }
        let (layout, name) = match (case.head, case.is_record()) {
            (Head::None, false) => ("tuple", String::new()),
            (Head::None, true) => ("record", self.path.clone()),
            (Head::Constructor(name), false) => ("constructor", format!("{}{name}", self.path)),
            (Head::Constructor(name), true) => ("inline_record", format!("{}{name}", self.path)),
            (Head::Tag(name), _) => ("tag", format!("`{name}")),
            (Head::Included(_), _) => {
                self.printer(case.parts[0].ty)?;
                self.write(" _out _x0");
                return Ok(());
            }
        };
        self.write(format!("{RUNTIME}.{layout} _out \"{name}\" [|"));
        for (index, part) in case.parts.iter().enumerate() {
            self.write(format!(
                " {RUNTIME}.part \"{}\" ",
                part.field.map_or("", |field| field.as_str())
            ));
            self.printer(part.ty)?;
            self.writer.write(part.ty.span, format!(" _x{index}"));
            self.write(";");
        }
        self.write(" |]");
        Ok(())
    }
}
