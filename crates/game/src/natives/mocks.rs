//! Objects that only exist and give back what was set.

use senf_vm::Handle;

use crate::Game;

natives! { game;
    sync CreateItem(kind: integer, x: real, y: real) -> item => place(game, "item", kind, x, y);
    sync RemoveItem(item: item) => game.destroy(item);
    read GetItemTypeId(item: item) -> integer => type_of(game, item);
    read GetItemX(item: item) -> real => game.get(item, "x");
    read GetItemY(item: item) -> real => game.get(item, "y");

    sync CreateDestructable(kind: integer, x: real, y: real, _facing: real, _scale: real, _variation: integer) -> destructable =>
        place(game, "destructable", kind, x, y);
    sync RemoveDestructable(target: destructable) => game.destroy(target);
    read GetDestructableTypeId(target: destructable) -> integer => type_of(game, target);
    read GetDestructableX(target: destructable) -> real => game.get(target, "x");
    read GetDestructableY(target: destructable) -> real => game.get(target, "y");

    local AddSpecialEffect(_model: string, x: real, y: real) -> effect => place(game, "effect", 0, x, y);
    local AddSpecialEffectTarget(_model: string, _target: widget, _attachment: string) -> effect => game.create_plain("effect");
    local DestroyEffect(effect: effect) => game.destroy(effect);

    local DialogCreate() -> dialog => game.create_plain("dialog");
    local DialogDestroy(dialog: dialog) => game.destroy(dialog);
    local CreateQuest() -> quest => game.create_plain("quest");
    local DestroyQuest(quest: quest) => game.destroy(quest);
    local QuestCreateItem(_quest: quest) -> questitem => game.create_plain("questitem");

    local GetCameraTargetPositionX() -> real => game.get(game.map(), "camera x");
    local GetCameraTargetPositionY() -> real => game.get(game.map(), "camera y");
    local BlzIsLocalClientActive() -> boolean => true;
}

fn place(game: &mut Game<'_>, kind: &'static str, type_id: i32, x: f32, y: f32) -> Handle {
    let object = game.create_plain(kind);
    game.set(object, "type", type_id);
    game.set(object, "x", x);
    game.set(object, "y", y);
    object
}

fn type_of(game: &Game<'_>, object: Handle) -> i32 {
    game.objects.property(object, "type").map_or(0, senf_vm::Value::to_int)
}
