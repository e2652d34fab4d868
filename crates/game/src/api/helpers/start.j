// What the editor's `config` and `main` call.

function InitBlizzard takes nothing returns nothing
    local real left = GetCameraBoundMinX() - 512
    local real bottom = GetCameraBoundMinY() - 256
    set bj_mapInitialPlayableArea = Rect(left, bottom, GetCameraBoundMaxX() + 512, GetCameraBoundMaxY() + 256)
endfunction

function MeleeStartingVisibility takes nothing returns nothing
    call SetTimeOfDay(8)
endfunction

function MeleeStartingResources takes nothing returns nothing
    local integer id = bj_MAX_PLAYERS
    loop
        exitwhen id == 0
        set id = id - 1
        if GetPlayerSlotState(Player(id)) == PLAYER_SLOT_STATE_PLAYING then
            call SetPlayerState(Player(id), PLAYER_STATE_RESOURCE_GOLD, 500)
            call SetPlayerState(Player(id), PLAYER_STATE_RESOURCE_LUMBER, 150)
        endif
    endloop
endfunction

// These concern the lobby, the sound and the rules of a melee game, and do nothing here.
function SetPlayerSlotAvailable takes player who, mapcontrol controller returns nothing
endfunction

function InitGenericPlayerSlots takes nothing returns nothing
endfunction

function SetAmbientDaySound takes string theme returns nothing
endfunction

function SetAmbientNightSound takes string theme returns nothing
endfunction

function MeleeStartingHeroLimit takes nothing returns nothing
endfunction

function MeleeGrantHeroItems takes nothing returns nothing
endfunction

function MeleeClearExcessUnits takes nothing returns nothing
endfunction

function MeleeStartingUnits takes nothing returns nothing
endfunction

function MeleeStartingAI takes nothing returns nothing
endfunction

function MeleeInitVictoryDefeat takes nothing returns nothing
endfunction
