// Threads: their budgets, their sleep, and what survives their death.
globals
    integer count = 0
    integer unset
    integer zero = 0
endglobals

// === an endless loop stops at the measured count, and its caller carries on
// command: run --op-limit 300000
function Endless takes nothing returns nothing
    loop
        set count = count + 1 // error: operation-limit: 300000
    endloop
endfunction

function main takes nothing returns nothing
    call ExecuteFunc("Endless")
    call BJDebugMsg(I2S(count)) // prints: 42857
endfunction

// === the patch sets the operation limit
// args: --patch 1.26
// modes: direct jass
// fault: operation limit of 300000
function Endless takes nothing returns nothing
    loop
        set count = count + 1
    endloop
endfunction

function main takes nothing returns nothing
    call ExecuteFunc("Endless")
    call BJDebugMsg(I2S(count)) // prints: 42857
endfunction

// === a limit of zero is none
// command: run --op-limit 0
// no warnings
function main takes nothing returns nothing
    loop
        exitwhen count == 250000
        set count = count + 1
    endloop
    call BJDebugMsg(I2S(count)) // prints: 250000
endfunction

// === a sleep, and each new thread, start a fresh budget
// command: run --op-limit 1000
// no warnings
function Work takes nothing returns nothing
    local integer goal = count + 50
    loop
        exitwhen count == goal
        set count = count + 1
    endloop
endfunction

function main takes nothing returns nothing
    call Work()
    call ExecuteFunc("Work")
    call TriggerSleepAction(1)
    call Work()
    call BJDebugMsg(I2S(count)) // prints: 150
endfunction

// === a thread that sleeps hands back to its starter, and keeps its locals
function Sleeper takes nothing returns nothing
    local string kept = "kept " + I2S(count)
    set count = count + 1
    call TriggerSleepAction(3 - count)
    call BJDebugMsg(kept)
endfunction

function main takes nothing returns nothing
    call ExecuteFunc("Sleeper")
    call ExecuteFunc("Sleeper")
    call BJDebugMsg("main")
endfunction
// prints: main
// prints: kept 1
// prints: kept 0

// === a death ends one thread only
// modes: direct jass jass-release
// fault: division by zero
function Doomed takes nothing returns nothing
    call BJDebugMsg("before") // prints: before
    call BJDebugMsg(I2S(1 / zero))
endfunction

function main takes nothing returns nothing
    call ExecuteFunc("Doomed")
    call BJDebugMsg("after") // prints: after
endfunction

// === main runs after config, even one that died
// modes: direct jass
// fault: `unset` is read before it is set
function config takes nothing returns nothing
    call BJDebugMsg("config") // prints: config
    call BJDebugMsg(I2S(unset))
endfunction

function main takes nothing returns nothing
    call BJDebugMsg("main") // prints: main
endfunction

// === recursion is bounded by the operation limit, not by senf's stack
// command: run
// no warnings
function Depth takes integer left returns integer
    if left == 0 then
        return 0
    endif
    return 1 + Depth(left - 1)
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Depth(50000))) // prints: 50000
endfunction

// === an endless recursion ends its thread
// command: run --op-limit 0
function Deeper takes nothing returns nothing
    call Deeper() // error: budget-exceeded: nested more than
endfunction

function main takes nothing returns nothing
    call ExecuteFunc("Deeper")
    call BJDebugMsg("alive") // prints: alive
endfunction

// === each call has its own local array, and starts with it empty
function Sum takes integer depth returns integer
    local integer array own
    local integer before = own[7]
    set own[7] = depth
    if depth > 0 then
        set before = before + Sum(depth - 1)
    endif
    return before + own[7]
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Sum(4)) + " " + I2S(Sum(4))) // prints: 10 10
endfunction

// === strings that a sleeping thread holds outlive many others
function Keeper takes nothing returns nothing
    local string array kept
    local string scalar = "scalar " + I2S(count)
    set kept[3] = "element " + I2S(count)
    call TriggerSleepAction(1)
    call BJDebugMsg(scalar + ", " + kept[3])
endfunction

function main takes nothing returns nothing
    local string junk
    call ExecuteFunc("Keeper")
    loop
        exitwhen count == 20000
        set count = count + 1
        set junk = "junk " + I2S(count)
    endloop
    call BJDebugMsg(junk)
endfunction
// prints: junk 20000
// prints: scalar 0, element 0
