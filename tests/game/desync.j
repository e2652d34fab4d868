// What differs between two local players, each beside a twin that stays in step.
// command: run --desync --for 5
globals
    integer count = 0
    unit hero = null
endglobals

function IsRed takes nothing returns boolean
    return GetLocalPlayer() == Player(0)
endfunction

// === one player creates an object
function main takes nothing returns nothing
    if IsRed() then
        call Location(0, 0) // error: desync: player 0 calls `Location(
    endif
    call CreateGroup()
endfunction

// === one player is shown a text
// no warnings
function main takes nothing returns nothing
    if IsRed() then
        call DisplayTextToPlayer(GetLocalPlayer(), 0, 0, "only red") // prints: only red
        set count = 1
    endif
    call CreateGroup()
endfunction

// === the other player draws a random number, later on
function main takes nothing returns nothing
    call TriggerSleepAction(2)
    if not IsRed() then
        set count = GetRandomInt(1, 6) // error: desync: player 1 calls `GetRandomInt(1, 6)`
    endif
    call CreateGroup()
endfunction

// === both draw the number, and one looks at it
// no warnings
function main takes nothing returns nothing
    set count = GetRandomInt(6, 6) + GetRandomInt(0, 1) * 0
    if IsRed() then
        call BJDebugMsg(I2S(count)) // prints: 6
    endif
endfunction

// === a local value reaches the world through a variable
function main takes nothing returns nothing
    set hero = CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    set count = GetPlayerId(GetLocalPlayer())
    call TriggerSleepAction(1)
    call SetUnitX(hero, count) // error: desync: SetUnitX
endfunction

// === a local value chooses an effect's model
// no warnings
function main takes nothing returns nothing
    local string model = ""
    if IsRed() then
        set model = "fire.mdl"
    endif
    call DestroyEffect(AddSpecialEffect(model, 0, 0))
endfunction

// === one player destroys an object
function main takes nothing returns nothing
    local effect fire = AddSpecialEffect("fire.mdl", 0, 0)
    if IsRed() then
        call DestroyEffect(fire) // error: desync: DestroyEffect
    endif
endfunction

// === a local value reaches the world as a sync message
// no warnings
function Arrive takes nothing returns nothing
    call SetUnitX(hero, S2I(BlzGetTriggerSyncData()))
    call BJDebugMsg(R2S(GetUnitX(hero))) // prints: 7.000
endfunction

function main takes nothing returns nothing
    local trigger listener = CreateTrigger()
    set hero = CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    call BlzTriggerRegisterPlayerSyncEvent(listener, Player(0), "x", false)
    call TriggerAddAction(listener, function Arrive)
    if IsRed() then
        call BlzSendSyncData("x", "7")
    endif
endfunction
