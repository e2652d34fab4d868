//! The messages by which one player tells all the others something that only they know.

use senf_vm::{Handle, Value};

use super::game_caches::Entry;
use crate::clock::Time;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::native::Scalar;
use crate::text::Text;
use crate::threads::responses;
use crate::{Game, Input, InputKind};

/// Assumed: what a message takes to reach every player, the sender included.
const LATENCY: Time = Time(100_000);
const EVENT_SYNC_DATA: i32 = 309;

natives! { game;
    sync BlzTriggerRegisterPlayerSyncEvent(trigger: trigger, who: player, prefix: string, _server: boolean) -> event =>
        game.register(trigger, Event::new(EVENT_SYNC_DATA, who), Handle::NULL, &[Value::text(&*prefix)]);
    local BlzSendSyncData(prefix: string, data: string) -> boolean => {
        send(game, Message::data(prefix, data));
        true
    };
    read BlzGetTriggerSyncPrefix() -> string => game.response("sync prefix");
    read BlzGetTriggerSyncData() -> string => game.response("sync data");
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message(Content);

#[derive(Clone, Debug, PartialEq)]
enum Content {
    Data { prefix: Text, data: Text },
    Stored(Entry),
}

impl Message {
    pub(super) fn data(prefix: Text, data: Text) -> Self {
        Self(Content::Data { prefix, data })
    }

    pub(super) fn stored(entry: Entry) -> Self {
        Self(Content::Stored(entry))
    }
}

pub(super) fn send(game: &mut Game<'_>, message: Message) {
    let (player, sender, arrival) = (game.settings.local_player, game.local_player(), game.clock.now + LATENCY);
    match &mut game.trace {
        Some(trace) => trace.sent.push(Input { seconds: arrival.seconds(), player, kind: InputKind::Message(message) }),
        None => _ = game.clock.schedule(LATENCY, move |game| receive(game, sender, &message)),
    }
}

pub(super) fn receive(game: &mut Game<'_>, sender: Handle, message: &Message) {
    let (prefix, data) = match &message.0 {
        Content::Data { prefix, data } => (prefix, data),
        Content::Stored(entry) => return entry.arrive(game),
    };
    let responses = responses![TRIGGER_PLAYER => sender, "sync prefix" => prefix.clone(), "sync data" => data.clone()];
    for listener in game.listeners(Event::new(EVENT_SYNC_DATA, sender)) {
        if listener.details.first().is_none_or(|wanted| *Text::from_value(wanted) == **prefix) {
            game.notify(&listener, responses.clone());
        }
    }
}
