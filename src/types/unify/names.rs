//! What a node knows besides its type, and hands on when it is united with another.

use crate::types::{Arrow, Shape, Type, Types};

/// Of two variables with names from annotations, the outer one's name is kept.
pub(super) fn pass_on(types: &Types, from: Type, to: Type) {
    let (from, to) = (types.node(from), types.node(to));
    if let (Shape::Var(Some(_)), Shape::Var(name)) = (&from.shape, &to.shape)
        && (name.is_none() || from.level < to.level)
    {
        types.set_shape(to.id, from.shape);
    }
}

/// An arrow that was guessed from a call is a guess no more once it has met a known one.
pub(super) fn confirm_guess(types: &Types, left: (Type, Arrow), right: (Type, Arrow)) {
    if left.1.guessed != right.1.guessed {
        let (ty, guess) = if left.1.guessed { left } else { right };
        types.set_shape(ty, Shape::Arrow(Arrow { guessed: false, ..guess }));
    }
}
