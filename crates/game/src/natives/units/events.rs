//! The events of units, and the responses that name their parties.

use senf_vm::Handle;

use super::Unit;
use crate::Game;
use crate::events::{Event, FILTER_UNIT, TRIGGER_PLAYER, TRIGGER_UNIT};
use crate::natives::widgets::TRIGGER_WIDGET;
use crate::threads::{Responses, responses};

natives! { game;
    sync TriggerRegisterUnitEvent(trigger: trigger, unit: unit, event: unitevent) -> event =>
        register(game, trigger, Event::named(event, unit), Handle::NULL);
    sync TriggerRegisterFilterUnitEvent(trigger: trigger, unit: unit, event: unitevent, filter: boolexpr) -> event =>
        register(game, trigger, Event::named(event, unit), filter);
    sync TriggerRegisterPlayerUnitEvent(trigger: trigger, owner: player, event: playerunitevent, filter: boolexpr) -> event =>
        register(game, trigger, Event::named(event, owner), filter);

    read GetTriggerUnit() -> unit => game.response(TRIGGER_UNIT);
    read GetFilterUnit() -> unit => game.response(FILTER_UNIT);
    read GetEventTargetUnit() -> unit => game.response(ATTACKED.role);
    read GetAttacker() -> unit => game.response("attacker");
    read GetDyingUnit() -> unit => game.response(DEATH.role);
    read GetKillingUnit() -> unit => game.response("killer");
    read GetDecayingUnit() -> unit => game.response(DECAY.role);
    read GetChangingUnit() -> unit => game.response(CHANGE_OWNER.role);
    read GetChangingUnitPrevOwner() -> player => game.response("previous owner");
    read GetLevelingUnit() -> unit => game.response(HERO_LEVEL.role);
    read GetLearningUnit() -> unit => game.response(HERO_SKILL.role);
    read GetLearnedSkill() -> integer => game.response("skill");
    read GetLearnedSkillLevel() -> integer => game.response("skill level");
    read GetRevivableUnit() -> unit => game.response(HERO_REVIVABLE.role);
    read GetManipulatingUnit() -> unit => game.response(PICKUP_ITEM.role);
    read GetManipulatedItem() -> item => game.response("item");
    read GetSummoningUnit() -> unit => game.response("summoner");
    read GetSummonedUnit() -> unit => game.response(SUMMON.role);
    read GetConstructingStructure() -> unit => game.response(CONSTRUCT_START.role);
    read GetConstructedStructure() -> unit => game.response(CONSTRUCT_FINISH.role);
    read GetTrainedUnit() -> unit => game.response("trained unit");
    read GetTrainedUnitType() -> integer => game.response("trained type");
    read GetResearchingUnit() -> unit => game.response(RESEARCH_START.role);
    read GetResearched() -> integer => game.response("research");
    read GetSellingUnit() -> unit => game.response(SELL_UNIT.role);
    read GetBuyingUnit() -> unit => game.response("buyer");
    read GetSoldUnit() -> unit => game.response("sold unit");
    read GetSoldItem() -> item => game.response("sold item");
}

/// The game numbers each event twice: for the unit's owner, and for the unit.
#[derive(Clone, Copy)]
pub(crate) struct UnitEvent {
    of_player: i32,
    of_unit: Option<i32>,
    /// The response that gives the unit, beside [`TRIGGER_UNIT`].
    pub role: &'static str,
}

const fn event(of_player: i32, of_unit: i32, role: &'static str) -> UnitEvent {
    UnitEvent { of_player, of_unit: Some(of_unit), role }
}

pub(crate) const ATTACKED: UnitEvent = event(18, 62, "attacked unit");
pub(crate) const DEATH: UnitEvent = event(20, 53, "dying unit");
pub(crate) const DECAY: UnitEvent = event(21, 54, "decaying unit");
pub(crate) const SELECTED: UnitEvent = event(24, 57, TRIGGER_UNIT);
pub(crate) const DESELECTED: UnitEvent = event(25, 58, TRIGGER_UNIT);
pub(crate) const CONSTRUCT_START: UnitEvent = UnitEvent { of_player: 26, of_unit: None, role: "rising structure" };
pub(crate) const CONSTRUCT_FINISH: UnitEvent = event(28, 65, "finished structure");
pub(crate) const TRAIN_START: UnitEvent = event(32, 69, TRIGGER_UNIT);
pub(crate) const TRAIN_FINISH: UnitEvent = event(34, 71, TRIGGER_UNIT);
pub(crate) const RESEARCH_START: UnitEvent = event(35, 72, "researching unit");
pub(crate) const RESEARCH_FINISH: UnitEvent = event(37, 74, "researching unit");
pub(crate) const ORDER: UnitEvent = event(38, 75, "ordered unit");
pub(crate) const POINT_ORDER: UnitEvent = event(39, 76, "ordered unit");
pub(crate) const TARGET_ORDER: UnitEvent = event(40, 77, "ordered unit");
pub(crate) const HERO_LEVEL: UnitEvent = event(41, 78, "leveling unit");
pub(crate) const HERO_SKILL: UnitEvent = event(42, 79, "learning unit");
pub(crate) const HERO_REVIVABLE: UnitEvent = event(43, 80, "revivable unit");
pub(crate) const SUMMON: UnitEvent = event(47, 84, "summoned unit");
pub(crate) const DROP_ITEM: UnitEvent = event(48, 85, "manipulating unit");
pub(crate) const PICKUP_ITEM: UnitEvent = event(49, 86, "manipulating unit");
pub(crate) const USE_ITEM: UnitEvent = event(50, 87, "manipulating unit");
pub(crate) const SELL_UNIT: UnitEvent = event(269, 286, "seller");
pub(crate) const CHANGE_OWNER: UnitEvent = event(270, 287, "changing unit");
pub(crate) const SELL_ITEM: UnitEvent = event(271, 288, "seller");
pub(crate) const DAMAGED: UnitEvent = event(308, 52, "damaged unit");
pub(crate) const DAMAGING: UnitEvent = event(315, 314, "damaged unit");
/// Channel, cast, effect, finish and end.
pub(crate) const SPELL_STAGES: [UnitEvent; 5] = [
    event(272, 289, "caster"),
    event(273, 290, "caster"),
    event(274, 291, "caster"),
    event(275, 292, "caster"),
    event(276, 293, "caster"),
];

fn register(game: &mut Game<'_>, trigger: Handle, event: Event, filter: Handle) -> Handle {
    if game.check(event.subject) { game.register(trigger, event, filter, &[]) } else { Handle::NULL }
}

impl UnitEvent {
    pub fn raise(self, game: &mut Game<'_>, unit: Handle, details: Responses) {
        if let Some(owner) = game.objects.peek::<Unit>(unit).map(|unit| unit.owner) {
            self.raise_for(game, owner, unit, details);
        }
    }

    /// Assumed: the player's triggers run before the unit's.
    pub fn raise_for(self, game: &mut Game<'_>, player: Handle, unit: Handle, details: Responses) {
        let mut responses =
            responses![TRIGGER_UNIT => unit, TRIGGER_WIDGET => unit, TRIGGER_PLAYER => player, self.role => unit];
        responses.extend(details);
        game.raise(Event::new(self.of_player, player), &responses);
        if let Some(id) = self.of_unit {
            game.raise(Event::new(id, unit), &responses);
        }
    }
}
