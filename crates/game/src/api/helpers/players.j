// Players, forces and messages.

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

function GetConvertedPlayerId takes player who returns integer
    return 1 + GetPlayerId(who)
endfunction

function ConvertedPlayer takes integer number returns player
    return Player(number - 1)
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

function GetForceOfPlayer takes player who returns force
    local force alone = CreateForce()
    call ForceAddPlayer(alone, who)
    return alone
endfunction

function GetPlayersMatching takes boolexpr filter returns force
    local force found = CreateForce()
    call ForceEnumPlayers(found, filter)
    call DestroyBoolExpr(filter)
    return found
endfunction

function CountPlayersInForceBJ takes force members returns integer
    local integer id = bj_MAX_PLAYER_SLOTS
    local integer count = 0
    loop
        exitwhen id == 0
        set id = id - 1
        if IsPlayerInForce(Player(id), members) then
            set count = count + 1
        endif
    endloop
    return count
endfunction

function SetPlayerStateBJ takes player who, playerstate which, integer value returns nothing
    call SetPlayerState(who, which, value)
endfunction

function AdjustPlayerStateBJ takes integer change, player who, playerstate which returns nothing
    call SetPlayerState(who, which, GetPlayerState(who, which) + change)
endfunction

function TriggerRegisterPlayerEventLeave takes trigger target, player who returns event
    return TriggerRegisterPlayerEvent(target, who, EVENT_PLAYER_LEAVE)
endfunction

function TriggerRegisterPlayerEventEndCinematic takes trigger target, player who returns event
    return TriggerRegisterPlayerEvent(target, who, EVENT_PLAYER_END_CINEMATIC)
endfunction

function GetPlayerStartLocationX takes player who returns real
    return GetStartLocationX(GetPlayerStartLocation(who))
endfunction

function GetPlayerStartLocationY takes player who returns real
    return GetStartLocationY(GetPlayerStartLocation(who))
endfunction

function GetPlayerStartLocationLoc takes player who returns location
    return GetStartLocationLoc(GetPlayerStartLocation(who))
endfunction

function PanCameraToTimedForPlayer takes player who, real x, real y, real seconds returns nothing
    if who == GetLocalPlayer() then
        call PanCameraToTimed(x, y, seconds)
    endif
endfunction

function SelectUnitForPlayerSingle takes unit chosen, player who returns nothing
    if who == GetLocalPlayer() then
        call ClearSelection()
        call SelectUnit(chosen, true)
    endif
endfunction

function GetTimeOfDay takes nothing returns real
    return GetFloatGameState(GAME_STATE_TIME_OF_DAY)
endfunction

function SetTimeOfDay takes real hour returns nothing
    call SetFloatGameState(GAME_STATE_TIME_OF_DAY, hour)
endfunction
