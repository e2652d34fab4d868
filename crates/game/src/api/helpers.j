// senf's own versions of the helpers from the game's script library that most programs use.

globals
    constant real bj_PI = 3.14159
    constant real bj_E = 2.71828
    constant real bj_RADTODEG = 180.0 / bj_PI
    constant real bj_DEGTORAD = bj_PI / 180.0
    constant integer bj_MAX_PLAYERS = GetBJMaxPlayers()
    constant integer bj_MAX_PLAYER_SLOTS = GetBJMaxPlayerSlots()
    constant integer bj_MAX_INVENTORY = 6
    constant real bj_UNIT_FACING = 270.0
    force bj_FORCE_ALL_PLAYERS = null
endglobals

// There is nothing to set up.
function InitBlizzard takes nothing returns nothing
endfunction

function DoNothing takes nothing returns nothing
endfunction

function BJDebugMsg takes string text returns nothing
    call DisplayTimedTextToPlayer(GetLocalPlayer(), 0, 0, 60, text)
endfunction

function GetPlayersAll takes nothing returns force
    if bj_FORCE_ALL_PLAYERS == null then
        set bj_FORCE_ALL_PLAYERS = CreateForce()
        call ForceEnumPlayers(bj_FORCE_ALL_PLAYERS, null)
    endif
    return bj_FORCE_ALL_PLAYERS
endfunction

function DisplayTimedTextToForce takes force readers, real seconds, string text returns nothing
    if BlzForceHasPlayer(readers, GetLocalPlayer()) then
        call DisplayTimedTextToPlayer(GetLocalPlayer(), 0, 0, seconds, text)
    endif
endfunction

function DisplayTextToForce takes force readers, string text returns nothing
    call DisplayTimedTextToForce(readers, 10, text)
endfunction

function IMinBJ takes integer left, integer right returns integer
    if right < left then
        return right
    endif
    return left
endfunction

function IMaxBJ takes integer left, integer right returns integer
    if right > left then
        return right
    endif
    return left
endfunction

function IAbsBJ takes integer value returns integer
    return IMaxBJ(value, -value)
endfunction

function RMinBJ takes real left, real right returns real
    if right < left then
        return right
    endif
    return left
endfunction

function RMaxBJ takes real left, real right returns real
    if right > left then
        return right
    endif
    return left
endfunction

function RAbsBJ takes real value returns real
    return RMaxBJ(value, -value)
endfunction

// A negative remainder has the divisor added to it, here and for reals.
function ModuloInteger takes integer value, integer divisor returns integer
    local integer rest = value - value / divisor * divisor
    if rest >= 0 then
        return rest
    endif
    return rest + divisor
endfunction

function ModuloReal takes real value, real divisor returns real
    local real rest = value - R2I(value / divisor) * divisor
    if rest >= 0 then
        return rest
    endif
    return rest + divisor
endfunction

function DistanceBetweenPoints takes location start, location goal returns real
    return SquareRoot(Pow(GetLocationX(goal) - GetLocationX(start), 2) + Pow(GetLocationY(goal) - GetLocationY(start), 2))
endfunction

function GetConvertedPlayerId takes player who returns integer
    return 1 + GetPlayerId(who)
endfunction

function ConvertedPlayer takes integer number returns player
    return Player(number - 1)
endfunction

// Virtual time is game time, so a plain sleep is exact.
function PolledWait takes real seconds returns nothing
    if seconds > 0 then
        call TriggerSleepAction(seconds)
    endif
endfunction

function ConditionalTriggerExecute takes trigger target returns nothing
    if not TriggerEvaluate(target) then
        return
    endif
    call TriggerExecute(target)
endfunction

function TriggerRegisterTimerEventSingle takes trigger target, real seconds returns event
    return TriggerRegisterTimerEvent(target, seconds, false)
endfunction

function TriggerRegisterTimerEventPeriodic takes trigger target, real seconds returns event
    return TriggerRegisterTimerEvent(target, seconds, true)
endfunction

function TriggerRegisterAnyUnitEventBJ takes trigger target, playerunitevent kind returns nothing
    local integer id = bj_MAX_PLAYER_SLOTS
    loop
        exitwhen id == 0
        set id = id - 1
        call TriggerRegisterPlayerUnitEvent(target, Player(id), kind, null)
    endloop
endfunction

function SetPlayerAllianceStateAllyBJ takes player who, player other, boolean allied returns nothing
    call SetPlayerAlliance(who, other, ALLIANCE_PASSIVE, allied)
    call SetPlayerAlliance(who, other, ALLIANCE_HELP_REQUEST, allied)
    call SetPlayerAlliance(who, other, ALLIANCE_HELP_RESPONSE, allied)
    call SetPlayerAlliance(who, other, ALLIANCE_SHARED_XP, allied)
    call SetPlayerAlliance(who, other, ALLIANCE_SHARED_SPELLS, allied)
endfunction

function SetPlayerAllianceStateVisionBJ takes player who, player other, boolean allied returns nothing
    call SetPlayerAlliance(who, other, ALLIANCE_SHARED_VISION, allied)
endfunction

function SetPlayerAllianceStateControlBJ takes player who, player other, boolean allied returns nothing
    call SetPlayerAlliance(who, other, ALLIANCE_SHARED_CONTROL, allied)
endfunction

function SetPlayerAllianceStateFullControlBJ takes player who, player other, boolean allied returns nothing
    call SetPlayerAlliance(who, other, ALLIANCE_SHARED_ADVANCED_CONTROL, allied)
endfunction

// The rest of what the editor's `config` and `main` call concerns the lobby and the sound, and senf has neither.
function SetPlayerSlotAvailable takes player who, mapcontrol controller returns nothing
endfunction

function InitGenericPlayerSlots takes nothing returns nothing
endfunction

function SetAmbientDaySound takes string theme returns nothing
endfunction

function SetAmbientNightSound takes string theme returns nothing
endfunction
