//! The numbers of the constructors in the library's `CamlinternalFormatBasics`.

/// The type `fmt`.
pub mod element {
    pub const CHAR: u8 = 0;
    pub const QUOTED_CHAR: u8 = 1;
    pub const STRING: u8 = 2;
    pub const QUOTED_STRING: u8 = 3;
    /// The other integer types follow.
    pub const INT: u8 = 4;
    pub const INT32: u8 = 5;
    pub const FLOAT: u8 = 8;
    pub const BOOL: u8 = 9;
    pub const FLUSH: u8 = 10;
    pub const TEXT: u8 = 11;
    pub const CHARACTER: u8 = 12;
    pub const FORMAT_TYPE: u8 = 13;
    pub const SUBSTITUTION: u8 = 14;
    pub const PRINTER: u8 = 15;
    pub const ACTION: u8 = 16;
    pub const LAYOUT: u8 = 17;
    pub const OPENING: u8 = 18;
    pub const READER: u8 = 19;
    pub const CHAR_SET: u8 = 20;
    pub const COUNTER: u8 = 21;
    pub const NEXT_CHAR: u8 = 22;
    pub const IGNORED: u8 = 23;
}

/// The type `ignored`. Its constant constructors, numbered apart, are those of type `i64`.
pub mod ignored {
    pub const CHAR: i64 = 0;
    pub const QUOTED_CHAR: i64 = 1;
    pub const READER: i64 = 2;
    pub const NEXT_CHAR: i64 = 3;
    pub const STRING: u8 = 0;
    pub const QUOTED_STRING: u8 = 1;
    /// The other integer types follow.
    pub const INT: u8 = 2;
    pub const FLOAT: u8 = 6;
    pub const BOOL: u8 = 7;
    pub const FORMAT_TYPE: u8 = 8;
    pub const SUBSTITUTION: u8 = 9;
    pub const CHAR_SET: u8 = 10;
    pub const COUNTER: u8 = 11;
}

/// The type `formatting_lit`.
pub mod layout {
    /// What follows the `@` in each constant constructor.
    pub const SIGNS: &[u8] = b"]}?\n.@%";
    pub const BREAK: u8 = 0;
    pub const SIZE: u8 = 1;
    pub const STOPPER: u8 = 2;
}

/// The type `fmtty`.
pub mod slot {
    pub const CHAR: u8 = 0;
    pub const STRING: u8 = 1;
    /// The other integer types follow.
    pub const INT: u8 = 2;
    pub const FLOAT: u8 = 6;
    pub const BOOL: u8 = 7;
    pub const FORMAT_TYPE: u8 = 8;
    pub const SUBSTITUTION: u8 = 9;
    pub const PRINTER: u8 = 10;
    pub const ACTION: u8 = 11;
    pub const READER: u8 = 12;
    pub const IGNORED_READER: u8 = 13;
}
