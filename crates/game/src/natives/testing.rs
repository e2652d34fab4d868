//! Ending a test, and the natives behind the package `Simulation`.

use senf_vm::Handle;

use super::geometry::Point;
use super::ui::{dialogs, frames, input};
use super::units::damage::{self, Blow};
use super::units::{self, classes, events, inventory, ownership};
use super::{abilities, fields, items, network, players};
use crate::clock::Time;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::threads::{Responses, responses};
use crate::{Game, Halt, InputKind, codes};

const FACING_SOUTH: f32 = 270.0;

natives! { game;
    senf testSuccess() => {
        if game.is_run() {
            game.print_line(b"testSuccess");
        }
        game.halt.get_or_insert(Halt::Success);
    };
    senf testFail(reason: string) => game.abort(&codes::TEST_FAILED, reason.lossy().into_owned());
    build simulateTime(seconds: real) => advance(game, Time::from_seconds(seconds));
    build simulatedSeconds() -> real => game.seconds() as f32;

    build simulateChat(who: player, line: string) => players::act(game, who, &InputKind::Chat(line.to_vec()));
    build simulateLeave(who: player) => players::act(game, who, &InputKind::Leave);
    build simulateEscape(who: player) => players::act(game, who, &InputKind::Escape);
    build simulateSyncData(who: player, prefix: string, data: string) =>
        network::receive(game, who, &network::Message::data(prefix, data));
    build simulatePlayerEvent(who: player, event: playerevent) =>
        game.raise(Event::named(event, who), &responses![TRIGGER_PLAYER => who]);
    build simulateKey(who: player, key: handle, modifiers: integer) => input::press_key(game, who, key, modifiers);
    build simulateMouse(who: player, event: playerevent, button: handle, x: real, y: real) =>
        input::use_mouse(game, who, event, button, Point { x, y });
    build simulateTrackableClick(spot: trackable) => input::click_trackable(game, spot);
    build simulateDialogClick(who: player, label: string) -> boolean => dialogs::click(game, who, &label);
    build simulateFrameEvent(who: player, frame: handle, kind: handle) => frames::raise(game, who, frame, kind);
    build simulateSelection(who: player, unit: unit) => {
        ownership::clear_selection(game, who);
        ownership::select(game, who, unit, true);
    };

    build simulateAttack(attacker: unit, target: unit, damage: real) -> boolean =>
        attack(game, attacker, target, damage);
    build simulateSpell(caster: unit, ability: integer) -> boolean =>
        abilities::cast(game, caster, ability, Handle::NULL, Point::default());
    build simulateSpellAt(caster: unit, ability: integer, x: real, y: real) -> boolean =>
        abilities::cast(game, caster, ability, Handle::NULL, Point { x, y });
    build simulateSpellOn(caster: unit, ability: integer, target: widget) -> boolean =>
        game.body(target).map(|body| body.position).is_some_and(|point| abilities::cast(game, caster, ability, target, point));
    build simulateSummoning(summoner: unit, kind: integer) -> unit => {
        let unit = create_beside(game, summoner, kind);
        classes::classify(game, unit, classes::SUMMONED, true);
        events::SUMMON.raise(game, unit, responses!["summoner" => summoner]);
        unit
    };
    build simulateTraining(building: unit, kind: integer) -> unit => {
        events::TRAIN_START.raise(game, building, responses!["trained type" => kind]);
        let unit = create_beside(game, building, kind);
        events::TRAIN_FINISH.raise(game, building, responses!["trained type" => kind, "trained unit" => unit]);
        unit
    };
    build simulateConstruction(who: player, kind: integer, x: real, y: real) -> unit => {
        let building = units::create(game, who, kind, Point { x, y }, FACING_SOUTH);
        events::CONSTRUCT_START.raise(game, building, Responses::new());
        events::CONSTRUCT_FINISH.raise(game, building, Responses::new());
        building
    };
    build simulateResearch(building: unit, upgrade: integer) => {
        events::RESEARCH_START.raise(game, building, responses!["research" => upgrade]);
        let owner = ownership::owner(game, building);
        players::research(game, owner, upgrade, 1);
        events::RESEARCH_FINISH.raise(game, building, responses!["research" => upgrade]);
    };
    build simulateUnitSale(shop: unit, buyer: unit, kind: integer) -> unit => {
        let unit = create_beside(game, buyer, kind);
        events::SELL_UNIT.raise(game, shop, responses!["buyer" => buyer, "sold unit" => unit]);
        unit
    };
    build simulateItemSale(shop: unit, buyer: unit, kind: integer) -> item => {
        let position = game.position(buyer);
        let item = items::create(game, kind, position);
        events::SELL_ITEM.raise(game, shop, responses!["buyer" => buyer, "sold item" => item]);
        inventory::give(game, buyer, item, None);
        item
    };
}

fn advance(game: &mut Game<'_>, duration: Time) {
    let end = game.clock.now + duration;
    game.run_until(end);
    game.clock.now = game.clock.now.max(end);
}

fn create_beside(game: &mut Game<'_>, other: Handle, type_id: i32) -> Handle {
    let (owner, position) = (ownership::owner(game, other), game.position(other));
    units::create(game, owner, type_id, position, FACING_SOUTH)
}

fn attack(game: &mut Game<'_>, attacker: Handle, target: Handle, amount: f32) -> bool {
    game.is_living(attacker) && game.is_living(target) && {
        events::ATTACKED.raise(game, target, responses!["attacker" => attacker]);
        let attack_type = fields::get(game, attacker, *b"ua1t").to_handle();
        damage::deal(game, attacker, target, Blow::attack(amount, attack_type))
    }
}
