//! The lives of weak variables as a picture. `web/src/pictures/view.ts` has its type.

use serde_json::{Value, json};

use super::{Happening, WeakEvent, WeakLife};
use crate::explain::Context;
use crate::explain::cause::Past;
use crate::explain::view::{code, formula, prose};
use crate::text::SourceMap;

impl Past<'_> {
    /// None if there are no weak variables.
    pub fn weak_timeline(self, context: &Context<'_>) -> Option<Value> {
        let (lives, sources) = (self.weak_lives(context), context.sources);
        let life = |life: &WeakLife| {
            let events: Vec<Value> =
                life.events.iter().map(|it| event(life, it, sources)).collect();
            json!({"name": life.name, "holders": life.holders, "events": events})
        };
        let lives: Vec<Value> = lives.iter().map(life).collect();
        (!lives.is_empty()).then(|| json!({"kind": "timeline", "lives": lives}))
    }
}

fn event(life: &WeakLife, event: &WeakEvent, sources: &SourceMap) -> Value {
    let name = |called: &Option<String>| formula(called.as_ref().unwrap_or(&life.name));
    let (state, text) = match &event.what {
        Happening::Made { not_a_value, called } => (
            "open",
            name(called) + " is made: " + code(sources.brief(*not_a_value)) + " is not a value",
        ),
        Happening::LeftOpen { of, called } => {
            ("open", name(called) + " is left open in " + formula(of))
        }
        Happening::Linked => ("open", prose("two weak variables become one")),
        Happening::PartlyFixed(ty) => ("partly fixed", name(&None) + " becomes " + formula(ty)),
        Happening::Fixed(ty) => ("fixed", name(&None) + " is fixed to " + formula(ty)),
    };
    // Sources are added in order, so the start of a phrase also tells when it was entered.
    json!({"time": event.phrase.start, "phrase": sources.brief(event.phrase), "state": state, "text": text.to_json()})
}
