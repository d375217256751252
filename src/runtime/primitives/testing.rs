//! What the built-in test libraries tell whoever runs a project's tests.

use std::time::Duration;

use crate::runtime::Value;

primitives! {
    "mutop_record_test" => |runtime, name, verdict, message| {
        let text = |value| String::from_utf8_lossy(runtime.heap.bytes(value)).into_owned();
        if let Some(listener) = &runtime.world.tests.listener {
            listener(TestCase { name: text(name), verdict: text(verdict), message: text(message) });
        }
        Ok(Value::UNIT)
    },
    "mutop_test_milliseconds" => |runtime, _| {
        let limit = runtime.world.tests.time_limit.map_or(0, |limit| limit.as_millis());
        Ok(Value::int(limit.try_into().unwrap_or(0)))
    },
}

#[derive(Default)]
pub struct Tests {
    /// Is told of each case as it ends.
    pub listener: Option<Box<dyn Fn(TestCase)>>,
    /// The processor time that a case may take, if its own limit isn't lower.
    pub time_limit: Option<Duration>,
}

pub struct TestCase {
    pub name: String,
    /// `passed`, `failed`, `error`, `skipped`, `todo`, `timeout` or `interrupted`.
    pub verdict: String,
    pub message: String,
}
