// Places, units, items and effects.

function DistanceBetweenPoints takes location start, location goal returns real
    return SquareRoot(Pow(GetLocationX(goal) - GetLocationX(start), 2) + Pow(GetLocationY(goal) - GetLocationY(start), 2))
endfunction

function TriggerRegisterAnyUnitEventBJ takes trigger target, playerunitevent kind returns nothing
    local integer id = bj_MAX_PLAYER_SLOTS
    loop
        exitwhen id == 0
        set id = id - 1
        call TriggerRegisterPlayerUnitEvent(target, Player(id), kind, null)
    endloop
endfunction

function AngleBetweenPoints takes location start, location goal returns real
    return Atan2BJ(GetLocationY(goal) - GetLocationY(start), GetLocationX(goal) - GetLocationX(start))
endfunction

function OffsetLocation takes location start, real x, real y returns location
    return Location(GetLocationX(start) + x, GetLocationY(start) + y)
endfunction

function PolarProjectionBJ takes location start, real distance, real degrees returns location
    return OffsetLocation(start, distance * CosBJ(degrees), distance * SinBJ(degrees))
endfunction

function GetRectCenter takes rect area returns location
    return Location(GetRectCenterX(area), GetRectCenterY(area))
endfunction

function GetRandomLocInRect takes rect area returns location
    local real x = GetRandomReal(GetRectMinX(area), GetRectMaxX(area))
    return Location(x, GetRandomReal(GetRectMinY(area), GetRectMaxY(area)))
endfunction

function RectContainsCoords takes rect area, real x, real y returns boolean
    return x >= GetRectMinX(area) and x <= GetRectMaxX(area) and y >= GetRectMinY(area) and y <= GetRectMaxY(area)
endfunction

function RectContainsUnit takes rect area, unit target returns boolean
    return RectContainsCoords(area, GetUnitX(target), GetUnitY(target))
endfunction

function GetPlayableMapRect takes nothing returns rect
    return bj_mapInitialPlayableArea
endfunction

function GetEntireMapRect takes nothing returns rect
    return GetWorldBounds()
endfunction

function TriggerRegisterEnterRectSimple takes trigger target, rect area returns event
    local region cells = CreateRegion()
    call RegionAddRect(cells, area)
    return TriggerRegisterEnterRegion(target, cells, null)
endfunction

function TriggerRegisterLeaveRectSimple takes trigger target, rect area returns event
    local region cells = CreateRegion()
    call RegionAddRect(cells, area)
    return TriggerRegisterLeaveRegion(target, cells, null)
endfunction

function GetLastCreatedUnit takes nothing returns unit
    return bj_lastCreatedUnit
endfunction

function CreateNUnitsAtLoc takes integer count, integer kind, player owner, location place, real facing returns group
    if bj_lastCreatedGroup == null then
        set bj_lastCreatedGroup = CreateGroup()
    endif
    call GroupClear(bj_lastCreatedGroup)
    loop
        exitwhen count <= 0
        set bj_lastCreatedUnit = CreateUnitAtLoc(owner, kind, place, facing)
        call GroupAddUnit(bj_lastCreatedGroup, bj_lastCreatedUnit)
        set count = count - 1
    endloop
    return bj_lastCreatedGroup
endfunction

function IsUnitDeadBJ takes unit target returns boolean
    return GetWidgetLife(target) <= 0
endfunction

function IsUnitAliveBJ takes unit target returns boolean
    return GetWidgetLife(target) > 0
endfunction

function GetUnitStateSwap takes unitstate which, unit target returns real
    return GetUnitState(target, which)
endfunction

function SetUnitLifeBJ takes unit target, real value returns nothing
    call SetUnitState(target, UNIT_STATE_LIFE, value)
endfunction

function SetUnitLifePercentBJ takes unit target, real percent returns nothing
    call SetUnitLifeBJ(target, GetUnitState(target, UNIT_STATE_MAX_LIFE) * percent / 100)
endfunction

function GetUnitLifePercent takes unit target returns real
    local real most = GetUnitState(target, UNIT_STATE_MAX_LIFE)
    if most > 0 then
        return 100 * GetUnitState(target, UNIT_STATE_LIFE) / most
    endif
    return 0.0
endfunction

function SetUnitManaBJ takes unit target, real value returns nothing
    call SetUnitState(target, UNIT_STATE_MANA, value)
endfunction

function SetUnitManaPercentBJ takes unit target, real percent returns nothing
    call SetUnitManaBJ(target, GetUnitState(target, UNIT_STATE_MAX_MANA) * percent / 100)
endfunction

function GetUnitManaPercent takes unit target returns real
    local real most = GetUnitState(target, UNIT_STATE_MAX_MANA)
    if most > 0 then
        return 100 * GetUnitState(target, UNIT_STATE_MANA) / most
    endif
    return 0.0
endfunction

function UnitAddAbilityBJ takes integer id, unit target returns boolean
    return UnitAddAbility(target, id)
endfunction

function UnitRemoveAbilityBJ takes integer id, unit target returns boolean
    return UnitRemoveAbility(target, id)
endfunction

function GetUnitAbilityLevelSwapped takes integer id, unit target returns integer
    return GetUnitAbilityLevel(target, id)
endfunction

function UnitApplyTimedLifeBJ takes real seconds, integer kind, unit target returns nothing
    call UnitApplyTimedLife(target, kind, seconds)
endfunction

function UnitDamageTargetBJ takes unit source, unit target, real amount, attacktype attack, damagetype damage returns boolean
    return UnitDamageTarget(source, target, amount, true, false, attack, damage, null)
endfunction

function GetKillingUnitBJ takes nothing returns unit
    return GetKillingUnit()
endfunction

function IssuePointOrderLocBJ takes unit target, string order, location goal returns boolean
    return IssuePointOrderLoc(target, order, goal)
endfunction

function GetHeroStatBJ takes integer which, unit hero, boolean withBonuses returns integer
    if which == bj_HEROSTAT_STR then
        return GetHeroStr(hero, withBonuses)
    elseif which == bj_HEROSTAT_AGI then
        return GetHeroAgi(hero, withBonuses)
    elseif which == bj_HEROSTAT_INT then
        return GetHeroInt(hero, withBonuses)
    endif
    return 0
endfunction

function ForGroupBJ takes group members, code callback returns nothing
    local boolean isLastUse = bj_wantDestroyGroup
    set bj_wantDestroyGroup = false
    call ForGroup(members, callback)
    if isLastUse then
        call DestroyGroup(members)
    endif
endfunction

// Like `ForGroupBJ`, this obeys `bj_wantDestroyGroup`.
function CountUnitsInGroup takes group members returns integer
    local integer index = BlzGroupGetSize(members)
    local integer count = 0
    loop
        exitwhen index == 0
        set index = index - 1
        if BlzGroupUnitAt(members, index) != null then
            set count = count + 1
        endif
    endloop
    call ForGroupBJ(members, null)
    return count
endfunction

function GetUnitsInRectMatching takes rect area, boolexpr filter returns group
    local group found = CreateGroup()
    call GroupEnumUnitsInRect(found, area, filter)
    call DestroyBoolExpr(filter)
    return found
endfunction

function GetUnitsInRectAll takes rect area returns group
    return GetUnitsInRectMatching(area, null)
endfunction

function GetUnitsInRangeOfLocMatching takes real radius, location center, boolexpr filter returns group
    local group found = CreateGroup()
    call GroupEnumUnitsInRangeOfLoc(found, center, radius, filter)
    call DestroyBoolExpr(filter)
    return found
endfunction

function GetUnitsInRangeOfLocAll takes real radius, location center returns group
    return GetUnitsInRangeOfLocMatching(radius, center, null)
endfunction

function GetUnitsOfPlayerMatching takes player owner, boolexpr filter returns group
    local group found = CreateGroup()
    call GroupEnumUnitsOfPlayer(found, owner, filter)
    call DestroyBoolExpr(filter)
    return found
endfunction

function GetUnitsOfPlayerAll takes player owner returns group
    return GetUnitsOfPlayerMatching(owner, null)
endfunction

function GetLastCreatedItem takes nothing returns item
    return bj_lastCreatedItem
endfunction

function CreateItemLoc takes integer kind, location place returns item
    set bj_lastCreatedItem = CreateItem(kind, GetLocationX(place), GetLocationY(place))
    return bj_lastCreatedItem
endfunction

function UnitAddItemByIdSwapped takes integer kind, unit carrier returns item
    set bj_lastCreatedItem = CreateItem(kind, GetUnitX(carrier), GetUnitY(carrier))
    call UnitAddItem(carrier, bj_lastCreatedItem)
    return bj_lastCreatedItem
endfunction

function GetItemOfTypeFromUnitBJ takes unit carrier, integer kind returns item
    local integer slot = 0
    loop
        exitwhen slot == bj_MAX_INVENTORY or GetItemTypeId(UnitItemInSlot(carrier, slot)) == kind
        set slot = slot + 1
    endloop
    return UnitItemInSlot(carrier, slot)
endfunction

function UnitHasItemOfTypeBJ takes unit carrier, integer kind returns boolean
    return GetItemOfTypeFromUnitBJ(carrier, kind) != null
endfunction

function GetLastCreatedEffectBJ takes nothing returns effect
    return bj_lastCreatedEffect
endfunction

function AddSpecialEffectLocBJ takes location place, string model returns effect
    set bj_lastCreatedEffect = AddSpecialEffectLoc(model, place)
    return bj_lastCreatedEffect
endfunction

function AddSpecialEffectTargetUnitBJ takes string attachment, widget target, string model returns effect
    set bj_lastCreatedEffect = AddSpecialEffectTarget(model, target, attachment)
    return bj_lastCreatedEffect
endfunction

function DestroyEffectBJ takes effect target returns nothing
    call DestroyEffect(target)
endfunction
