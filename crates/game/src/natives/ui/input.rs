//! The keyboard, the mouse, and what a script can ask about the player's machine.

use senf_vm::Handle;

use crate::Game;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::natives::geometry::Point;
use crate::text::Text;
use crate::threads::responses;

const EVENT_TRACKABLE_HIT: i32 = 7;
const EVENT_TRACKABLE_TRACK: i32 = 8;
const EVENT_KEY_DOWN: i32 = 312;
const EVENT_KEY_UP: i32 = 313;

natives! { game;
    sync BlzTriggerRegisterPlayerKeyEvent(trigger: trigger, who: player, key: oskeytype, modifiers: integer, is_down: boolean)
        -> event => game.register(trigger, key_event(who, is_down), Handle::NULL, &[key.into(), modifiers.into()]);
    read BlzGetTriggerPlayerKey() -> oskeytype => game.response("key");
    read BlzGetTriggerPlayerMetaKey() -> integer => game.response("modifiers");
    read BlzGetTriggerPlayerIsKeyDown() -> boolean => game.response("key is down");
    read BlzGetTriggerPlayerMouseButton() -> mousebuttontype => game.response("mouse button");
    read BlzGetTriggerPlayerMouseX() -> real => game.response("mouse x");
    read BlzGetTriggerPlayerMouseY() -> real => game.response("mouse y");
    sync BlzGetTriggerPlayerMousePosition() -> location =>
        game.create(Point { x: game.response("mouse x"), y: game.response("mouse y") });

    local CreateTrackable(_model: string, _x: real, _y: real, _facing: real) -> trackable =>
        game.create_plain("trackable");
    sync TriggerRegisterTrackableHitEvent(trigger: trigger, spot: trackable) -> event =>
        game.register(trigger, Event::new(EVENT_TRACKABLE_HIT, spot), Handle::NULL, &[]);
    sync TriggerRegisterTrackableTrackEvent(trigger: trigger, spot: trackable) -> event =>
        game.register(trigger, Event::new(EVENT_TRACKABLE_TRACK, spot), Handle::NULL, &[]);
    read GetTriggeringTrackable() -> trackable => game.response("trackable");

    // Assumed: an English game in a window that is in front, with the mouse over nothing.
    local BlzGetLocale() -> string => Text::new("enUS");
    local BlzIsLocalClientActive() -> boolean => true;
    local BlzGetLocalClientWidth() -> integer => 1920;
    local BlzGetLocalClientHeight() -> integer => 1080;
    local BlzGetMouseFocusUnit() -> unit => Handle::NULL;

    local BlzEnableSelections(selects: boolean, shows_circles: boolean) => {
        game.set(game.map(), "selects", selects);
        game.set(game.map(), "shows circles", shows_circles);
    };
    local BlzIsSelectionEnabled() -> boolean => game.get_or(game.map(), "selects", true);
    local BlzIsSelectionCircleEnabled() -> boolean => game.get_or(game.map(), "shows circles", true);
    local BlzEnableTargetIndicator(is_enabled: boolean) => game.set(game.map(), "shows targets", is_enabled);
    local BlzIsTargetIndicatorEnabled() -> boolean => game.get_or(game.map(), "shows targets", true);
    local SetAllyColorFilterState(state: integer) => game.set(game.map(), "ally colours", state);
    local GetAllyColorFilterState() -> integer => game.get(game.map(), "ally colours");
    local SetCreepCampFilterState(is_shown: boolean) => game.set(game.map(), "shows camps", is_shown);
    local GetCreepCampFilterState() -> boolean => game.get_or(game.map(), "shows camps", true);
    local DisplayCineFilter(is_shown: boolean) => game.set(game.map(), "shows filter", is_shown);
    local IsCineFilterDisplayed() -> boolean => game.get(game.map(), "shows filter");
    local BlzChangeMinimapTerrainTex(_path: string) -> boolean => true;
    local SkinManagerGetLocalPath(key: string) -> string => key;
    read BlzConvertColor(alpha: integer, red: integer, green: integer, blue: integer) -> integer =>
        i32::from_be_bytes([alpha, red, green, blue].map(|part| part as u8));
}

fn key_event(who: Handle, is_down: bool) -> Event {
    Event::new(if is_down { EVENT_KEY_DOWN } else { EVENT_KEY_UP }, who)
}

/// Presses a key and lets it go.
pub(crate) fn press_key(game: &mut Game<'_>, who: Handle, key: Handle, modifiers: i32) {
    for is_down in [true, false] {
        let responses =
            responses![TRIGGER_PLAYER => who, "key" => key, "modifiers" => modifiers, "key is down" => is_down];
        for listener in game.listeners(key_event(who, is_down)) {
            if listener.details == [key.into(), modifiers.into()] {
                game.notify(&listener, responses.clone());
            }
        }
    }
}

pub(crate) fn use_mouse(game: &mut Game<'_>, who: Handle, event: Handle, button: Handle, Point { x, y }: Point) {
    let responses = responses![TRIGGER_PLAYER => who, "mouse button" => button, "mouse x" => x, "mouse y" => y];
    game.raise(Event::named(event, who), &responses);
}

/// Moves the mouse onto a trackable, and clicks.
pub(crate) fn click_trackable(game: &mut Game<'_>, spot: Handle) {
    for event in [EVENT_TRACKABLE_TRACK, EVENT_TRACKABLE_HIT] {
        game.raise(Event::new(event, spot), &responses!["trackable" => spot]);
    }
}
