//! These change the shared world, so `--desync` still compares their calls.

without_effect! { sync;
    // Movement and combat.
    SetUnitPathing(unit: unit, flag: boolean);
    SetUnitCreepGuard(unit: unit, creep_guard: boolean);
    UnitWakeUp(unit: unit);
    BlzUnitInterruptAttack(unit: unit);
    BlzPauseUnitEx(unit: unit, flag: boolean);
    SetUnitRescuable(unit: unit, who: player, flag: boolean);
    SetUnitRescueRange(unit: unit, range: real);

    // Sight.
    UnitShareVision(unit: unit, who: player, share: boolean);
    SetFogStateRect(who: player, state: fogstate, area: rect, use_shared_vision: boolean);
    SetFogStateRadius(who: player, state: fogstate, centerx: real, center_y: real, radius: real,
        use_shared_vision: boolean);
    SetFogStateRadiusLoc(who: player, state: fogstate, place: location, radius: real, use_shared_vision: boolean);
    FogModifierStart(modifier: fogmodifier);
    FogModifierStop(modifier: fogmodifier);
    CripplePlayer(who: player, force: force, flag: boolean);

    // Production and shops.
    UnitSetConstructionProgress(unit: unit, construction_percentage: integer);
    UnitSetUpgradeProgress(unit: unit, upgrade_percentage: integer);
    SetItemDropID(item: item, unit_id: integer);
    AddItemToAllStock(item_id: integer, current_stock: integer, stock_max: integer);
    AddItemToStock(unit: unit, item_id: integer, current_stock: integer, stock_max: integer);
    AddUnitToAllStock(unit_id: integer, current_stock: integer, stock_max: integer);
    AddUnitToStock(unit: unit, unit_id: integer, current_stock: integer, stock_max: integer);
    RemoveItemFromAllStock(item_id: integer);
    RemoveItemFromStock(unit: unit, item_id: integer);
    RemoveUnitFromAllStock(unit_id: integer);
    RemoveUnitFromStock(unit: unit, unit_id: integer);
    SetAllItemTypeSlots(slots: integer);
    SetAllUnitTypeSlots(slots: integer);
    SetItemTypeSlots(unit: unit, slots: integer);
    SetUnitTypeSlots(unit: unit, slots: integer);

    // Computer players.
    StartMeleeAI(who: player, script: string);
    StartCampaignAI(who: player, script: string);
    PauseCompAI(who: player, pause: boolean);
    RemoveGuardPosition(unit: unit);
    RecycleGuardPosition(unit: unit);
    RemoveAllGuardPositions(who: player);

    // The lobby. Players keep the start locations that `config` gives them.
    SetStartLocPrioCount(start_loc: integer, prio_slot_count: integer);
    SetEnemyStartLocPrioCount(start_loc: integer, prio_slot_count: integer);
    SetEnemyStartLocPrio(start_loc: integer, prio_slot_index: integer, other_start_loc_index: integer,
        priority: startlocprio);

    // The course of the game.
    PauseGame(flag: boolean);
    SyncSelections();
    CachePlayerHeroData(who: player);
    Cheat(cheat_str: string);
}
