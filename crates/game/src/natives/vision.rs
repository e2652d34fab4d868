//! Sight is not simulated: every player sees every point, and every unit that is not hidden.

use senf_vm::Handle;

use crate::Game;

natives! { game;
    read IsUnitVisible(unit: unit, _who: player) -> boolean => is_seen(game, unit);
    read IsUnitDetected(unit: unit, _who: player) -> boolean => is_seen(game, unit);
    read IsUnitInvisible(_unit: unit, _who: player) -> boolean => false;
    read IsUnitFogged(_unit: unit, _who: player) -> boolean => false;
    read IsUnitMasked(_unit: unit, _who: player) -> boolean => false;
    read IsVisibleToPlayer(_x: real, _y: real, _who: player) -> boolean => true;
    read IsFoggedToPlayer(_x: real, _y: real, _who: player) -> boolean => false;
    read IsMaskedToPlayer(_x: real, _y: real, _who: player) -> boolean => false;
    read IsLocationVisibleToPlayer(point: location, _who: player) -> boolean => game.check(point);
    read IsLocationFoggedToPlayer(_point: location, _who: player) -> boolean => false;
    read IsLocationMaskedToPlayer(_point: location, _who: player) -> boolean => false;

    sync FogEnable(is_enabled: boolean) => game.set(game.map(), "fog", is_enabled);
    read IsFogEnabled() -> boolean => game.get_or(game.map(), "fog", true);
    sync FogMaskEnable(is_enabled: boolean) => game.set(game.map(), "mask", is_enabled);
    read IsFogMaskEnabled() -> boolean => game.get_or(game.map(), "mask", true);
    sync CreateFogModifierRect(_who: player, _state: fogstate, _area: rect, _is_shared: boolean, _after_units: boolean)
        -> fogmodifier => game.create_plain("fogmodifier");
    sync CreateFogModifierRadius(_who: player, _state: fogstate, _x: real, _y: real, _radius: real, _is_shared: boolean,
        _after_units: boolean) -> fogmodifier => game.create_plain("fogmodifier");
    sync CreateFogModifierRadiusLoc(_who: player, _state: fogstate, _center: location, _radius: real, _is_shared: boolean,
        _after_units: boolean) -> fogmodifier => game.create_plain("fogmodifier");
    sync DestroyFogModifier(modifier: fogmodifier) => game.destroy(modifier);
}

fn is_seen(game: &mut Game<'_>, unit: Handle) -> bool {
    game.with_body(unit, |body| !body.is_hidden)
}
