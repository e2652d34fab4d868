// Objects and ids that are lost for good, each beside a twin that loses nothing.
// command: run --leaks --for 30
globals
    location kept = null
    hashtable table = null
    integer count = 0
endglobals

function Idle takes nothing returns nothing
endfunction

function Never takes nothing returns boolean
    return false
endfunction

function EachSecond takes code callback returns nothing
    call TimerStart(CreateTimer(), 1, true, callback)
endfunction

// === leaks are grouped by the line that made them, with a rate
function Tick takes nothing returns nothing
    call Location(0, 0) // warning: leaked-object: 30 locations made here are never destroyed (60.0 a minute)
endfunction

function main takes nothing returns nothing
    call CreateGroup() // warning: leaked-object: 1 group made here is never destroyed (at start-up)
    call EachSecond(function Tick)
endfunction

// === an object is destroyed
// no warnings
function Tick takes nothing returns nothing
    call RemoveLocation(Location(0, 0))
endfunction

function main takes nothing returns nothing
    call EachSecond(function Tick)
endfunction

// === an object is lost when its global is overwritten
function Tick takes nothing returns nothing
    set kept = Location(0, 0) // warning: leaked-object: 29 locations
endfunction

function main takes nothing returns nothing
    call EachSecond(function Tick)
endfunction

// === a global, a hashtable and a sleeping thread keep objects in reach
// no warnings
function main takes nothing returns nothing
    local group own = CreateGroup()
    set kept = Location(0, 0)
    set table = InitHashtable()
    call SaveLocationHandle(table, 0, 0, Location(0, 0))
    call TriggerSleepAction(100)
    call DestroyGroup(own)
    set own = null
endfunction

// === a flushed hashtable loses its objects
function main takes nothing returns nothing
    set table = InitHashtable()
    call SaveLocationHandle(table, 0, 0, Location(0, 0)) // warning: leaked-object: 1 location
    call FlushChildHashtable(table, 0)
endfunction

// === a thread that dies loses what its locals held
function Tick takes nothing returns nothing
    local location own = Location(0, 0) // warning: leaked-object: 30 locations
    set count = 1 / count // error: thread-divided-by-zero
    call RemoveLocation(own)
    set own = null
endfunction

function main takes nothing returns nothing
    call EachSecond(function Tick)
endfunction

// === the game has no use for an expired timer, a trigger without events or a spent boolexpr
function main takes nothing returns nothing
    call TimerStart(CreateTimer(), 1, false, function Idle) // warning: leaked-object: 1 timer
    call TriggerAddAction(CreateTrigger(), function Idle) // warning: leaked-object: 1 trigger
    call Not(Condition(function Never)) // warning: leaked-object: 1 boolexpr
    call AddSpecialEffect("fire.mdl", 0, 0) // warning: leaked-object: 1 effect
endfunction

// === the game still uses a running timer, a registered trigger and a living unit
// no warnings
function main takes nothing returns nothing
    local trigger listener = CreateTrigger()
    call TimerStart(CreateTimer(), 100, false, function Idle)
    call TriggerRegisterTimerEvent(listener, 100, true)
    call TriggerAddCondition(listener, Not(Condition(function Never)))
    call TriggerAddAction(listener, function Idle)
    call CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    call DestroyEffect(AddSpecialEffect("fire.mdl", 0, 0))
endfunction

// === a local that is not set to null loses an id
function Tick takes nothing returns nothing
    local group found = CreateGroup() // warning: leaked-handle-id: 30 group ids made here are lost, as `found`
    call DestroyGroup(found)
endfunction

function main takes nothing returns nothing
    call EachSecond(function Tick)
endfunction

// === a local is set to null, or holds what is never destroyed
// no warnings
function Tick takes nothing returns nothing
    local group found = CreateGroup()
    local player owner = Player(0)
    call GroupAddUnit(found, CreateUnit(owner, 'hfoo', 0, 0, 0))
    call DestroyGroup(found)
    set found = null
endfunction

function main takes nothing returns nothing
    call EachSecond(function Tick)
endfunction

// === a native that is not simulated may have a use for an object
// no warnings
// file: Watch.j
native Watch takes trigger listener returns nothing

function main takes nothing returns nothing
    call Watch(CreateTrigger())
endfunction
