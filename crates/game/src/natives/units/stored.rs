//! What a game cache keeps of a unit.

use senf_vm::Handle;

use super::{heroes, inventory};
use crate::Game;
use crate::natives::geometry::Point;
use crate::natives::{abilities, items};
use crate::objects::Weak;

/// Assumed: its type, experience, abilities and items.
#[derive(Clone)]
pub(crate) struct StoredUnit {
    original: Weak,
    type_id: i32,
    hero: Option<heroes::Hero>,
    /// Each with its level.
    abilities: Vec<(i32, i32)>,
    /// By slot; 0 for none.
    item_types: [i32; inventory::SLOTS],
}

impl StoredUnit {
    pub fn of(game: &mut Game<'_>, unit: Handle) -> Self {
        Self {
            original: game.objects.weak(unit),
            type_id: game.type_id(unit),
            hero: game.with_unit(unit, |unit| unit.hero.clone()),
            abilities: game.with_body(unit, |body| body.abilities.iter().map(|it| (it.id, it.level)).collect()),
            item_types: game.with_unit(unit, |unit| unit.inventory).map(|item| game.type_id(item)),
        }
    }

    /// Makes a new unit. Libraries' tests expect the very one that they stored.
    pub fn restore(self, game: &mut Game<'_>, owner: Handle, position: Point, facing: f32) -> Handle {
        if let Some(original) = game.objects.upgrade(self.original).filter(|_| !game.is_run()) {
            return original;
        }
        let unit = super::create(game, owner, self.type_id, position, facing);
        self.hero.into_iter().for_each(|hero| heroes::restore(game, unit, hero));
        for (id, level) in self.abilities {
            abilities::add(game, unit, id);
            abilities::set_level(game, unit, id, level);
        }
        for (slot, type_id) in self.item_types.into_iter().enumerate().filter(|&(_, type_id)| type_id != 0) {
            let item = items::create(game, type_id, position);
            inventory::give(game, unit, item, Some(slot));
        }
        unit
    }
}
