//! Damage that a script deals, and the events that can change it on its way.

use senf_vm::Handle;

use super::events::{DAMAGED, DAMAGING};
use crate::clock::Time;
use crate::natives::geometry::Point;
use crate::natives::stock;
use crate::natives::widgets::set_life;
use crate::threads::{Responses, responses};
use crate::{Game, World};

const DAMAGE_TYPE_NORMAL: Handle = Handle(4);

natives! { game;
    sync UnitDamageTarget(source: unit, target: widget, amount: real, is_attack: boolean, _is_ranged: boolean,
        attack: attacktype, damage: damagetype, weapon: weapontype) -> boolean =>
        game.check(source) && deal(game, source, target, Blow { amount, is_attack, attack, damage, weapon });
    sync UnitDamagePoint(source: unit, delay: real, radius: real, x: real, y: real, amount: real, is_attack: boolean,
        _is_ranged: boolean, attack: attacktype, damage: damagetype, weapon: weapontype) -> boolean => {
        let (attacker, blow) = (game.objects.weak(source), Blow { amount, is_attack, attack, damage, weapon });
        game.clock.schedule(Time::from_seconds(delay), move |game| {
            if let Some(source) = game.objects.upgrade(attacker) {
                deal_around(game, source, Point { x, y }, radius, blow);
            }
        });
        game.check(source)
    };
    read GetEventDamageSource() -> unit => game.response("damage source");
    read BlzGetEventDamageTarget() -> unit => game.response(DAMAGED.role);
    read GetEventDamage() -> real => current(game).amount;
    read BlzGetEventIsAttack() -> boolean => current(game).is_attack;
    read BlzGetEventAttackType() -> attacktype => current(game).attack;
    read BlzGetEventDamageType() -> damagetype => current(game).damage;
    read BlzGetEventWeaponType() -> weapontype => current(game).weapon;
    sync BlzSetEventDamage(amount: real) => _ = alter(game, |blow| blow.amount = amount);
    sync BlzSetEventAttackType(attack: attacktype) -> boolean => alter(game, |blow| blow.attack = attack);
    sync BlzSetEventDamageType(damage: damagetype) -> boolean => alter(game, |blow| blow.damage = damage);
    sync BlzSetEventWeaponType(weapon: weapontype) -> boolean => alter(game, |blow| blow.weapon = weapon);
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Blow {
    amount: f32,
    is_attack: bool,
    attack: Handle,
    damage: Handle,
    weapon: Handle,
}

impl Blow {
    /// What a weapon does.
    pub fn attack(amount: f32, attack: Handle) -> Self {
        Self { amount, is_attack: true, attack, damage: DAMAGE_TYPE_NORMAL, weapon: Handle::NULL }
    }
}

/// The blows whose events are running, innermost last.
#[derive(Clone, Default)]
pub(crate) struct Blows(Vec<Blow>);

/// A thread that has slept keeps the amount that it started with.
fn current(game: &Game<'_>) -> Blow {
    game.families.blows.0.last().copied().unwrap_or(Blow { amount: game.response("damage"), ..Blow::default() })
}

fn alter(game: &mut Game<'_>, change: impl FnOnce(&mut Blow)) -> bool {
    game.families.blows.0.last_mut().map(change).is_some()
}

pub(super) fn is_invulnerable(world: &World, widget: Handle) -> bool {
    let by_ability = |base| world.peek_body(widget).is_some_and(|body| body.has_ability_from(base));
    let by_flag = world.objects.property(widget, "invulnerable").is_some_and(|value| value.to_bool());
    by_flag || by_ability(stock::INVULNERABLE) || by_ability(stock::LOCUST)
}

/// Known: one event comes before armour and one after it, a blow that the first takes to 0 has no second, and one
/// that the second makes negative heals. Assumed: the types of attack and defence change nothing.
pub(crate) fn deal(game: &mut Game<'_>, source: Handle, target: Handle, blow: Blow) -> bool {
    if !game.check(target) || !game.is_living(target) || is_invulnerable(game, target) {
        return false;
    }
    game.families.blows.0.push(blow);
    let details =
        |game: &Game<'_>| -> Responses { responses!["damage source" => source, "damage" => current(game).amount] };
    DAMAGING.raise(game, target, details(game));
    let altered = current(game);
    let is_blocked = altered.amount <= 0.0 && altered.amount != blow.amount;
    if !is_blocked && game.kind_of(target) == Some("unit") {
        let factor = if altered.damage == DAMAGE_TYPE_NORMAL { armour_factor(game, target) } else { 1.0 };
        alter(game, |blow| blow.amount *= factor);
        DAMAGED.raise(game, target, details(game));
    }
    let amount = game.families.blows.0.pop().map_or(0.0, |blow| blow.amount);
    if !is_blocked && game.is_living(target) {
        let life = game.life(target);
        set_life(game, target, (life.value - amount).min(life.max), source);
    }
    true
}

fn armour_factor(game: &mut Game<'_>, unit: Handle) -> f32 {
    let (armour, each) = (game.field::<f32>(unit, b"udef"), game.gameplay_constant("DefenseArmor", 0.06));
    if armour >= 0.0 { 1.0 / (1.0 + armour * each) } else { 2.0 - f64::from(1.0 - each).powf((-armour).into()) as f32 }
}

/// Assumed: friend and foe are hit alike.
fn deal_around(game: &mut Game<'_>, source: Handle, center: Point, radius: f32, blow: Blow) {
    let near = game.units().filter(|(_, unit)| unit.body.position.is_within(radius, center));
    for target in near.map(|(unit, _)| unit).collect::<Vec<_>>() {
        if super::is_on_the_map(game, target) {
            deal(game, source, target, blow);
        }
    }
}
