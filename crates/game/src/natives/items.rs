//! Items. What units do with them is in `units/inventory.rs`.

use senf_vm::Handle;

use super::abilities::{self, Ability};
use super::geometry::Point;
use super::object_data::ITEMS;
use super::units::{inventory, ownership};
use super::widgets::{self, Body};
use crate::objects::State;
use crate::text::Text;
use crate::{Game, World};

/// The words of a type's `icla`, in the order of `itemtype`.
const CLASSES: [&str; 7] = ["permanent", "charged", "powerup", "artifact", "purchasable", "campaign", "miscellaneous"];

natives! { game;
    sync CreateItem(kind: integer, x: real, y: real) -> item => create(game, kind, Point { x, y });
    sync BlzCreateItemWithSkin(kind: integer, x: real, y: real, skin: integer) -> item => {
        let item = create(game, kind, Point { x, y });
        game.set(item, "skin", skin);
        item
    };
    sync RemoveItem(item: item) => remove(game, item);
    read GetItemTypeId(item: item) -> integer => game.type_id(item);
    read GetItemX(item: item) -> real => game.position(item).x;
    read GetItemY(item: item) -> real => game.position(item).y;
    sync SetItemPosition(item: item, x: real, y: real) => if game.check(item) {
        place(game, item, Point { x, y });
    };
    read IsItemOwned(item: item) -> boolean => game.with(item, |item: &mut Item| !item.carrier.is_null());
    read IsItemVisible(item: item) -> boolean =>
        game.with(item, |item: &mut Item| item.carrier.is_null() && !item.body.is_hidden);
    sync SetItemVisible(item: item, is_shown: boolean) => game.with_body(item, |body| body.is_hidden = !is_shown);
    read GetItemPlayer(item: item) -> player => match game.with(item, |item: &mut Item| item.carrier) {
        Handle::NULL => game.get_or(item, "owner", game.players().last().copied().unwrap_or_default()),
        carrier => ownership::owner(game, carrier),
    };
    sync SetItemPlayer(item: item, owner: player, _recolor: boolean) => game.set(item, "owner", owner);

    read GetItemCharges(item: item) -> integer => game.field(item, b"iuse");
    sync SetItemCharges(item: item, charges: integer) => game.set_field(item, b"iuse", charges.max(0));
    read GetItemUserData(item: item) -> integer => game.get(item, "user data");
    sync SetItemUserData(item: item, data: integer) => game.set(item, "user data", data);
    read IsItemInvulnerable(item: item) -> boolean => game.get(item, "invulnerable");
    sync SetItemInvulnerable(item: item, is_invulnerable: boolean) => game.set(item, "invulnerable", is_invulnerable);
    read BlzGetItemSkin(item: item) -> integer => game.get_or(item, "skin", game.type_id(item));
    sync BlzSetItemSkin(item: item, skin: integer) => game.set(item, "skin", skin);
    sync SetItemDropOnDeath(item: item, drops: boolean) => game.set_field(item, b"idrp", drops);
    sync SetItemDroppable(item: item, is_droppable: boolean) => game.set_field(item, b"idro", is_droppable);
    sync SetItemPawnable(item: item, is_pawnable: boolean) => game.set_field(item, b"ipaw", is_pawnable);
    read IsItemPawnable(item: item) -> boolean => game.field(item, b"ipaw");
    read IsItemPowerup(item: item) -> boolean => game.field(item, b"ipow");
    read IsItemSellable(item: item) -> boolean => game.field(item, b"isel");
    read IsItemIdPawnable(kind: integer) -> boolean => game.type_field(ITEMS, kind, b"ipaw");
    read IsItemIdPowerup(kind: integer) -> boolean => game.type_field(ITEMS, kind, b"ipow");
    read IsItemIdSellable(kind: integer) -> boolean => game.type_field(ITEMS, kind, b"isel");
    read GetItemLevel(item: item) -> integer => game.field(item, b"ilev");
    read GetItemType(item: item) -> itemtype => class_of(game, game.type_id(item));

    local GetItemName(item: item) -> string => game.widget_name(item);
    local BlzSetItemName(item: item, name: string) => game.set_field(item, b"unam", name);
    local BlzGetItemDescription(item: item) -> string => game.text_field(item, b"ides");
    local BlzSetItemDescription(item: item, text: string) => game.set_field(item, b"ides", text);
    local BlzGetItemTooltip(item: item) -> string => game.text_field(item, b"utip");
    local BlzSetItemTooltip(item: item, text: string) => game.set_field(item, b"utip", text);
    local BlzGetItemExtendedTooltip(item: item) -> string => game.text_field(item, b"utub");
    local BlzSetItemExtendedTooltip(item: item, text: string) => game.set_field(item, b"utub", text);
    local BlzGetItemIconPath(item: item) -> string => game.text_field(item, b"iico");
    local BlzSetItemIconPath(item: item, path: string) => game.set_field(item, b"iico", path);

    // Assumed: hidden items are found, and carried ones are not.
    read EnumItemsInRect(area: rect, filter: boolexpr, action: code) => {
        let mut items = game.families.population.items.clone();
        items.retain(|&item| game.objects.peek::<Item>(item).is_some_and(|item| item.carrier.is_null()));
        widgets::enumerate(game, items, area, (filter, action), ["filter item", "enum item"]);
    };
    read GetFilterItem() -> item => game.response("filter item");
    read GetEnumItem() -> item => game.response("enum item");
}

#[derive(Clone)]
pub(crate) struct Item {
    pub body: Body,
    /// Null while it lies on the ground.
    pub carrier: Handle,
    pub is_being_dropped: bool,
}

impl State for Item {
    const KIND: &'static str = "item";
}

pub(super) fn create(game: &mut Game<'_>, type_id: i32, position: Point) -> Handle {
    if !game.can_exist(ITEMS, type_id) {
        return Handle::NULL;
    }
    let ids = game.object_ids(ITEMS, type_id, b"iabi").unwrap_or_default();
    let abilities = ids.into_iter().map(|id| Ability::new(game, id)).collect();
    let body = Body { abilities, ..Body::new(game, ITEMS, type_id, position) };
    let item = game.create(Item { body, carrier: Handle::NULL, is_being_dropped: false });
    game.families.population.items.push(item);
    item
}

pub(super) fn remove(game: &mut Game<'_>, item: Handle) {
    if !game.check(item) {
        return;
    }
    inventory::release(game, item);
    // The carrier's triggers may have removed it, or passed it on.
    let Some(state) = game.objects.peek_mut::<Item>(item) else { return };
    state.is_being_dropped = true;
    inventory::release(game, item);
    abilities::remove_all(game, item);
    widgets::unlist(&mut game.families.population.items, item);
    game.destroy(item);
}

/// Known: that takes it from its carrier, and shows it.
pub(super) fn place(game: &mut Game<'_>, item: Handle, position: Point) {
    inventory::release(game, item);
    if let Some(Item { body, .. }) = game.objects.peek_mut(item) {
        (body.position, body.is_hidden) = (position, false);
    }
}

/// Assumed: permanent, where the data does not say.
pub(super) fn class_of(world: &World, type_id: i32) -> Handle {
    let name: Text = world.type_field(ITEMS, type_id, b"icla");
    Handle(CLASSES.iter().position(|class| name.eq_ignore_ascii_case(class.as_bytes())).unwrap_or(0) as u32)
}
