// The ids of handles. Lua scripts count their own.
// modes: direct jass jass-release
globals
    location kept = null
    integer old = 0
endglobals

function Make takes nothing returns location
    set kept = Location(0, 0)
    set old = GetHandleId(kept)
    return kept
endfunction

// Ids come free between threads.
function Probe takes nothing returns nothing
    call TriggerSleepAction(1)
    if GetHandleId(Location(0, 0)) == old then
        call BJDebugMsg("reused")
    else
        call BJDebugMsg("fresh")
    endif
endfunction

// === ids count from the game's first
function main takes nothing returns nothing
    call BJDebugMsg(I2S(GetHandleId(null))) // prints: 0
    call BJDebugMsg(I2S(GetHandleId(Player(0)))) // prints: 1048584
    call BJDebugMsg(I2S(GetHandleId(Location(0, 0)) - GetHandleId(Location(0, 0)))) // prints: -1
endfunction

// === a global holds an id until it lets go
function main takes nothing returns nothing
    call RemoveLocation(Make())
    call Probe() // prints: fresh
    if kept != null then
        set kept = null
    endif
    call Probe() // prints: reused
endfunction

// === a living object keeps its id
function main takes nothing returns nothing
    call Make()
    set kept = null
    call Probe() // prints: fresh
endfunction

// === a hashtable holds an id until it lets go
function main takes nothing returns nothing
    local hashtable table = InitHashtable()
    call SaveLocationHandle(table, 0, 0, Make())
    call RemoveLocation(kept)
    set kept = null
    call Probe() // prints: fresh
    call FlushChildHashtable(table, 0)
    call Probe() // prints: reused
endfunction

// === a local that is not set to null holds an id for good
function Use takes nothing returns nothing
    local location own = Make()
    set kept = null
    call RemoveLocation(own)
endfunction

function main takes nothing returns nothing
    call Use()
    call Probe() // prints: fresh
endfunction

// === a local that is set to null, and a parameter, let go
function Remove takes location given returns nothing
    call RemoveLocation(given)
endfunction

function Use takes nothing returns nothing
    local location own = Make()
    set kept = null
    call Remove(own)
    set own = null
endfunction

function main takes nothing returns nothing
    call Use()
    call Probe() // prints: reused
endfunction
