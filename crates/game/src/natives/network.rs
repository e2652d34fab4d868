//! The messages by which one player tells all the others something that only they know.

use senf_vm::{Handle, Value};

use super::game_caches::Entry;
use super::ui::frames;
use super::units::ownership;
use crate::clock::Time;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::native::Scalar;
use crate::objects::Weak;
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
    Selection { unit: Weak, is_selected: bool },
    EmptySelection,
    FrameClick(Weak),
}

impl Message {
    pub(super) fn data(prefix: Text, data: Text) -> Self {
        Self(Content::Data { prefix, data })
    }

    pub(super) fn stored(entry: Entry) -> Self {
        Self(Content::Stored(entry))
    }

    pub(super) fn selection(unit: Weak, is_selected: bool) -> Self {
        Self(Content::Selection { unit, is_selected })
    }

    pub(super) fn empty_selection() -> Self {
        Self(Content::EmptySelection)
    }

    pub(super) fn frame_click(frame: Weak) -> Self {
        Self(Content::FrameClick(frame))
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
    let living = |object: &Weak| game.objects.upgrade(*object).unwrap_or_default();
    match &message.0 {
        Content::Data { prefix, data } => receive_data(game, sender, prefix, data),
        Content::Stored(entry) => entry.arrive(game),
        Content::Selection { unit, is_selected } => ownership::select(game, sender, living(unit), *is_selected),
        Content::EmptySelection => ownership::clear_selection(game, sender),
        Content::FrameClick(frame) => frames::raise(game, sender, living(frame), frames::CONTROL_CLICK),
    }
}

fn receive_data(game: &mut Game<'_>, sender: Handle, prefix: &Text, data: &Text) {
    let responses = responses![TRIGGER_PLAYER => sender, "sync prefix" => prefix.clone(), "sync data" => data.clone()];
    for listener in game.listeners(Event::new(EVENT_SYNC_DATA, sender)) {
        if listener.details.first().is_none_or(|wanted| *Text::from_value(wanted) == **prefix) {
            game.notify(&listener, responses.clone());
        }
    }
}
