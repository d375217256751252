//! What an `external` stands for: an operation of the machine, or a function of the runtime.

use super::application::apply;
use super::{Lowering, Position, operate, tuple, unavailable};
use crate::compile::ir::{
    self, Compared, Comparison, Elements, FloatOperation, IntegerOperation, Mutability, Operation,
    Raising, Term, Variable,
};
use crate::control::descend;
use crate::runtime::primitives::{find, usual_name};
use crate::text::{Span, Symbol};
use crate::types::{Builtin, Primitive, Shape, Tag, Type};
use crate::typing::tree::{Expr, ExprKind};

/// Whether an `external` can have this name.
pub fn is_primitive(name: &str) -> bool {
    meaning(name).is_some()
}

#[derive(Clone, Copy)]
enum Meaning {
    /// An operation, and how many operands it takes.
    Plain(Operation, usize),
    /// An operation whose second operand is this number.
    With(IntegerOperation, i64),
    /// Is immutable on a tuple, for `fst`, and mutable otherwise, for `!`.
    Field(u32),
    Test(Comparison),
    Compare,
    Identity,
    Ignore,
    And,
    Or,
    /// `f @@ x`
    Apply,
    /// `x |> f`
    Pipe,
    RaiseWithBacktrace,
    Builtin(ir::Builtin),
    /// A value, which a function of the runtime gives for `()`.
    Value(Operation),
    Place(Place),
}

/// `__LOC__` and its kin.
#[derive(Clone, Copy)]
enum Place {
    Text,
    File,
    Line,
    Module,
    Tuple,
    Function,
}

fn meaning(name: &str) -> Option<Meaning> {
    use Meaning::Plain;
    let integer = |operation| Plain(Operation::Integer(operation), 2);
    let float = |operation| Plain(Operation::Float(operation), 2);
    let name = usual_name(name);
    Some(match name {
        "%addint" => integer(IntegerOperation::Add),
        "%subint" => integer(IntegerOperation::Subtract),
        "%mulint" => integer(IntegerOperation::Multiply),
        "%divint" => integer(IntegerOperation::Divide),
        "%modint" => integer(IntegerOperation::Modulo),
        "%andint" => integer(IntegerOperation::And),
        "%orint" => integer(IntegerOperation::Or),
        "%xorint" => integer(IntegerOperation::Xor),
        "%lslint" => integer(IntegerOperation::ShiftLeft),
        "%lsrint" => integer(IntegerOperation::ShiftRightLogical),
        "%asrint" => integer(IntegerOperation::ShiftRightArithmetic),
        "%succint" => Meaning::With(IntegerOperation::Add, 1),
        "%predint" => Meaning::With(IntegerOperation::Subtract, 1),
        "%negint" => Meaning::With(IntegerOperation::Multiply, -1),
        "%addfloat" => float(FloatOperation::Add),
        "%subfloat" => float(FloatOperation::Subtract),
        "%mulfloat" => float(FloatOperation::Multiply),
        "%divfloat" => float(FloatOperation::Divide),
        "%negfloat" => Plain(Operation::NegateFloat, 1),
        "%floatofint" => Plain(Operation::FloatOfInt, 1),
        "%intoffloat" => Plain(Operation::IntOfFloat, 1),
        "%boolnot" => Plain(Operation::Not, 1),
        "%sequand" => Meaning::And,
        "%sequor" => Meaning::Or,
        "%eq" => Plain(Operation::Test(Comparison::Equal, Compared::Integers), 2),
        "%noteq" => Plain(Operation::Test(Comparison::NotEqual, Compared::Integers), 2),
        "%equal" => Meaning::Test(Comparison::Equal),
        "%notequal" => Meaning::Test(Comparison::NotEqual),
        "%lessthan" => Meaning::Test(Comparison::Less),
        "%lessequal" => Meaning::Test(Comparison::LessOrEqual),
        "%greaterthan" => Meaning::Test(Comparison::Greater),
        "%greaterequal" => Meaning::Test(Comparison::GreaterOrEqual),
        "%compare" => Meaning::Compare,
        "%makemutable" => Plain(Operation::Block(0, Mutability::Mutable), 1),
        "%field0" => Meaning::Field(0),
        "%field1" => Meaning::Field(1),
        "%setfield0" => Plain(Operation::SetField(0), 2),
        "%incr" => Plain(Operation::OffsetRef(1), 1),
        "%decr" => Plain(Operation::OffsetRef(-1), 1),
        "%obj_is_int" => Plain(Operation::IsInt, 1),
        "%array_length" | "%floatarray_length" => Plain(Operation::ArrayLength, 1),
        "%array_safe_get" | "%array_unsafe_get" => Plain(Operation::ArrayGet(Elements::Unknown), 2),
        "%array_safe_set" | "%array_unsafe_set" => Plain(Operation::ArraySet(Elements::Unknown), 3),
        "%floatarray_safe_get" | "%floatarray_unsafe_get" => {
            Plain(Operation::ArrayGet(Elements::Unknown), 2)
        }
        "%floatarray_safe_set" | "%floatarray_unsafe_set" => {
            Plain(Operation::ArraySet(Elements::Unknown), 3)
        }
        "%string_length" | "%bytes_length" => Plain(Operation::StringLength, 1),
        "%string_safe_get" | "%string_unsafe_get" => Plain(Operation::StringGet, 2),
        "%bytes_safe_get" | "%bytes_unsafe_get" => Plain(Operation::StringGet, 2),
        "%bytes_safe_set" | "%bytes_unsafe_set" => Plain(Operation::StringSet, 3),
        "%lazy_force" => Plain(Operation::Force, 1),
        "%raise" => Plain(Operation::Raise(Raising::Anew), 1),
        "%reraise" => Plain(Operation::Raise(Raising::Again), 1),
        "%raise_notrace" => Plain(Operation::Raise(Raising::Silently), 1),
        "%raise_with_backtrace" => Meaning::RaiseWithBacktrace,
        "%identity" | "%opaque" | "%bytes_to_string" | "%bytes_of_string" => Meaning::Identity,
        "%ignore" => Meaning::Ignore,
        "%apply" => Meaning::Apply,
        "%revapply" => Meaning::Pipe,
        "%loc_LOC" => Meaning::Place(Place::Text),
        "%loc_FILE" => Meaning::Place(Place::File),
        "%loc_LINE" => Meaning::Place(Place::Line),
        "%loc_MODULE" => Meaning::Place(Place::Module),
        "%loc_POS" => Meaning::Place(Place::Tuple),
        "%loc_FUNCTION" => Meaning::Place(Place::Function),
        "%sys_argv" => Meaning::Value(Operation::Primitive(find(name)?)),
        _ if let Some(builtin) = ir::Builtin::named(name) => Meaning::Builtin(builtin),
        _ => find(name).map(|found| Plain(Operation::Primitive(found), found.arity))?,
    })
}

impl Meaning {
    fn arity(self, declared: Primitive) -> usize {
        match self {
            Meaning::Plain(_, arity) => arity,
            Meaning::Builtin(builtin) => builtin.arity(),
            Meaning::Value(_) => 0,
            Meaning::Place(_) => declared.arity.min(1),
            Meaning::With(..) | Meaning::Field(_) | Meaning::Identity | Meaning::Ignore => 1,
            Meaning::Test(_)
            | Meaning::Compare
            | Meaning::And
            | Meaning::Or
            | Meaning::Apply
            | Meaning::Pipe
            | Meaning::RaiseWithBacktrace => 2,
        }
    }
}

impl Lowering<'_> {
    /// The primitive as a function that can be passed around, at the type `ty`.
    pub(super) fn primitive_value(&mut self, primitive: Primitive, ty: Type, span: Span) -> Term {
        let Some(meaning) = meaning(&primitive.name) else { return unavailable(primitive.name) };
        let parameters: Vec<_> = (0..meaning.arity(primitive)).map(|_| Variable::fresh()).collect();
        let operands = parameters.iter().copied().map(Term::Variable).collect();
        let body = self.perform(meaning, ty, operands, span);
        if parameters.is_empty() { body } else { Term::function(parameters, body) }
    }

    /// `None` unless there are enough arguments to perform the primitive in place.
    pub(super) fn primitive_call(
        &mut self,
        primitive: Primitive,
        ty: Type,
        arguments: &[&Expr],
        span: Span,
    ) -> Option<Term> {
        let meaning = meaning(&primitive.name)?;
        let (operands, extra) = arguments.split_at_checked(meaning.arity(primitive))?;
        let result = match (meaning, operands) {
            (Meaning::Apply, &[function, argument]) | (Meaning::Pipe, &[argument, function]) => {
                descend(|| self.call(function, &[argument], span))
            }
            // A constant constructor equals only itself, whatever the rest of its type is.
            (Meaning::Test(test @ (Comparison::Equal | Comparison::NotEqual)), _)
                if operands.iter().any(|operand| is_immediate(operand)) =>
            {
                let operation = Operation::Test(test, Compared::Integers);
                Term::Operation(operation, self.exprs(operands.iter().copied()))
            }
            _ => {
                let operands = self.exprs(operands.iter().copied());
                self.perform(meaning, ty, operands, span)
            }
        };
        let call = apply(result, self.exprs(extra.iter().copied()));
        Some(self.at(span, call))
    }

    fn perform(&self, meaning: Meaning, ty: Type, mut operands: Vec<Term>, span: Span) -> Term {
        let mut next = || operands.remove(0);
        let operation = match meaning {
            Meaning::Plain(Operation::ArrayGet(_), _) => Operation::ArrayGet(self.elements(ty)),
            Meaning::Plain(Operation::ArraySet(_), _) => Operation::ArraySet(self.elements(ty)),
            Meaning::Plain(operation, _) => operation,
            Meaning::Builtin(builtin) => return self.at(span, Term::builtin(builtin, operands)),
            Meaning::Test(test) => Operation::Test(test, self.compared(ty)),
            Meaning::Compare => Operation::Compare(self.compared(ty)),
            Meaning::Field(index) => match self.first_parameter(ty) {
                Some(Shape::Tuple(_)) => Operation::Field(index, Mutability::Immutable),
                _ => Operation::Field(index, Mutability::Mutable),
            },
            Meaning::With(operation, number) => {
                return operate(Operation::Integer(operation), [next(), Term::int(number)]);
            }
            Meaning::Identity => return next(),
            Meaning::Ignore => return Term::sequence(next(), Term::UNIT),
            Meaning::And => return Term::branch(next(), next(), Term::int(0)),
            Meaning::Or => return Term::branch(next(), Term::int(1), next()),
            Meaning::Apply => return apply(next(), operands),
            Meaning::Pipe => return apply(operands.remove(1), operands),
            Meaning::RaiseWithBacktrace => {
                let (exception, restore) = (Variable::fresh(), find("caml_restore_raw_backtrace"));
                let restore = Operation::Primitive(restore.expect("the runtime has it"));
                let (value, read) = (next(), || Term::Variable(exception));
                let raise = self.at(span, Term::raise(Raising::Again, read()));
                return Term::bind(
                    exception,
                    value,
                    Term::sequence(operate(restore, [read(), next()]), raise),
                );
            }
            Meaning::Value(operation) => return operate(operation, [Term::UNIT]),
            Meaning::Place(place) => {
                let place = self.place(place, span);
                return if operands.is_empty() {
                    place
                } else {
                    tuple(vec![place, operands.remove(0)])
                };
            }
        };
        self.at(span, Term::Operation(operation, operands))
    }

    pub(super) fn first_parameter(&self, function: Type) -> Option<Shape> {
        let Shape::Arrow(arrow) = self.types.head(function) else { return None };
        Some(self.types.shape(self.types.representation(arrow.parameter)))
    }

    fn compared(&self, comparison: Type) -> Compared {
        let Some(Shape::Constr(path, _)) = self.first_parameter(comparison) else {
            return Compared::Anything;
        };
        match path.builtin() {
            Some(Builtin::Int | Builtin::Char) => Compared::Integers,
            Some(Builtin::Float) => Compared::Floats,
            Some(Builtin::String | Builtin::Bytes) => Compared::Strings,
            _ => match self.types.members(path).constructors.first() {
                Some(constructor) if constructor.blocks == 0 => Compared::Integers,
                Some(_) if self.types.members(path).constructors.len() > 1 => Compared::Variants,
                _ => Compared::Anything,
            },
        }
    }

    fn place(&self, place: Place, span: Span) -> Term {
        let Position { file, line, column, end } = self.position(span);
        match place {
            Place::Text => {
                Term::string(format!("File {file:?}, line {line}, characters {column}-{end}"))
            }
            Place::File => Term::string(file),
            Place::Line => Term::int(line),
            Place::Module if let Some(unit) = self.unit_name => Term::string(unit.as_str()),
            Place::Module => Term::string(format!(
                "//{}//",
                file.trim_matches('/').rsplit('/').next().unwrap_or(file)
            )),
            Place::Tuple => {
                tuple(vec![Term::string(file), Term::int(line), Term::int(column), Term::int(end)])
            }
            Place::Function => {
                Term::string(self.function_name().map_or("<unknown>", Symbol::as_str))
            }
        }
    }
}

fn is_immediate(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Construct(constructor, _) => {
            matches!(constructor.tag, Tag::Constant(_))
        }
        ExprKind::Variant(_, argument) => argument.is_none(),
        _ => false,
    }
}
