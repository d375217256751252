pub const WEIGHTS: &[(&str, i32)] = &[];
