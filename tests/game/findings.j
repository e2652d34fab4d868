// What every run reports. Each case that plants a finding is followed by a near twin that must stay silent.
globals
    integer count = 0
    integer later
    integer array slots
    trigger subject = null
endglobals

// === a global is read before it is set
// command: run
function main takes nothing returns nothing
    if count > 0 then
        set later = 1
    endif
    set count = later // error: unset-variable: `later` is read before it is set
endfunction

// === a global is set in time
// command: run
// no warnings
function main takes nothing returns nothing
    if count == 0 then
        set later = 1
    endif
    set count = later
endfunction

// === a local does not keep what an earlier call set
// command: run
function Pick takes boolean sets returns integer
    local integer own
    if sets then
        set own = 1
    endif
    return own // error: unset-variable: `own`
endfunction

function main takes nothing returns nothing
    call Pick(true)
    call Pick(false)
endfunction

// === a local is set in the loop before it
// command: run
// no warnings
function main takes nothing returns nothing
    local integer own
    loop
        set own = 1
        exitwhen true
    endloop
    call BJDebugMsg(I2S(own)) // prints: 1
endfunction

// === a division by zero shows its stack
// command: run
function Share takes integer parts returns real
    return 100. / parts // error: thread-divided-by-zero: in main (
endfunction

function main takes nothing returns nothing
    call Share(count)
endfunction

// === a division is guarded
// command: run
// no warnings
function main takes nothing returns nothing
    if count == 0 or 100 / count > 1 then
        call BJDebugMsg("safe") // prints: safe
    endif
endfunction

// === a thread comes near the limit
// command: run --op-limit 10000
function main takes nothing returns nothing
    loop
        exitwhen count == 700 // warning: near-operation-limit: of its 10000 operations
        set count = count + 1
    endloop
endfunction

// === a thread stays well under the limit
// command: run --op-limit 10000
// no warnings
function main takes nothing returns nothing
    loop
        exitwhen count == 600
        set count = count + 1
    endloop
endfunction

// === a timer's callback sleeps
// command: run
function Nap takes nothing returns nothing
    call TriggerSleepAction(1) // error: cannot-sleep
    call BJDebugMsg("awake")
endfunction

function main takes nothing returns nothing
    call TimerStart(CreateTimer(), 1, false, function Nap)
    call BJDebugMsg("started") // prints: started
endfunction

// === a timer's callback starts a thread that sleeps
// command: run
// no warnings
function Nap takes nothing returns nothing
    call TriggerSleepAction(1)
    call BJDebugMsg("awake") // prints: awake
endfunction

function Start takes nothing returns nothing
    call ExecuteFunc("Nap")
endfunction

function main takes nothing returns nothing
    call TimerStart(CreateTimer(), 1, false, function Start)
endfunction

// === an index is out of range
// command: run --patch 1.26
function main takes nothing returns nothing
    local integer array own
    set slots[count + 8192] = 1 // warning: index-out-of-range: index 8192 of `slots` is outside 0 to 8191
    set own[count - 1] = 1 // warning: index-out-of-range: index -1 of `own`
    call BJDebugMsg(I2S(slots[count + 8192])) // warning: index-out-of-range
endfunction
// prints: 0

// === an array that nothing reads is written out of range
// command: run
function Mark takes integer index returns nothing
    set slots[index] = 1 // warning: index-out-of-range: index -1
endfunction

function main takes nothing returns nothing
    call Mark(-1)
endfunction

// === the same index fits a newer patch
// command: run
// no warnings
function main takes nothing returns nothing
    set slots[count + 8192] = 1
    call BJDebugMsg(I2S(slots[count + 8192] + slots[32767])) // prints: 1
endfunction

// === a repeated finding is shown once, with its count
// command: run --for 10
function Tick takes nothing returns nothing
    set count = 1 / count // error: thread-divided-by-zero: 5 times, first after 2.00 seconds
endfunction

function main takes nothing returns nothing
    call TimerStart(CreateTimer(), 2, true, function Tick)
endfunction

// === a destroyed object is used
// command: run
function main takes nothing returns nothing
    local location spot = Location(1, 2)
    call RemoveLocation(spot)
    call BJDebugMsg(R2S(GetLocationX(spot))) // warning: destroyed-object: `GetLocationX` is given a destroyed location
    call RemoveLocation(spot) // warning: destroyed-object: `RemoveLocation`
endfunction
// prints: 0.000

// === null is used, and a removed unit is asked for its type
// command: run
// no warnings
function main takes nothing returns nothing
    local unit gone = CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    call RemoveLocation(null)
    call RemoveUnit(gone)
    call TriggerSleepAction(1)
    call BJDebugMsg(I2S(GetUnitTypeId(gone))) // prints: 0
endfunction

// === a player without a slot crashes an old patch
// command: run --patch 1.26
function main takes nothing returns nothing
    call BJDebugMsg("before") // prints: before
    call Player(count - 1) // error: game-crash: `Player(-1)`
    call BJDebugMsg("after")
endfunction

// === a player without a slot is a risk on a new patch
// command: run
function main takes nothing returns nothing
    call Player(count - 1) // warning: crash-risk: `Player(-1)`
    call BJDebugMsg("after") // prints: after
endfunction

// === the last neutral player has a slot
// command: run --patch 1.26
// no warnings
function main takes nothing returns nothing
    call Player(count + 15)
endfunction

// === a trigger sets itself off without end
// command: run
function Again takes nothing returns nothing
    call TriggerExecute(subject) // error: game-crash: inside one another
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Again)
    call TriggerExecute(subject)
endfunction

// === a trigger sets itself off a hundred times
// command: run
// no warnings
function Again takes nothing returns nothing
    set count = count + 1
    if count < 100 then
        call TriggerExecute(subject)
    endif
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Again)
    call TriggerExecute(subject)
    call BJDebugMsg(I2S(count)) // prints: 100
endfunction

// === a global's initial value makes a quest through a function
// command: run
function NewQuest takes nothing returns quest
    return CreateQuest() // error: game-crash: `CreateQuest` crashes the game
endfunction
// file: Uses.j
globals
    quest goal = NewQuest()
endglobals

function main takes nothing returns nothing
endfunction

// === main makes the quest
// command: run
// no warnings
function main takes nothing returns nothing
    call CreateQuest()
endfunction

// === ExecuteFunc finds no function
// command: run
function main takes nothing returns nothing
    call ExecuteFunc("Spell" + I2S(count)) // warning: crash-risk: `Spell0`
endfunction

// === ExecuteFunc finds a name that is built at run time
// command: run
// no warnings
function Spell0 takes nothing returns nothing
    call BJDebugMsg("cast") // prints: cast
endfunction

function main takes nothing returns nothing
    call ExecuteFunc("Spell" + I2S(count))
endfunction

// === a script has no main
// command: run
// error: no-main

// === a division by zero that never runs is no finding
// command: run
// no warnings
function Stop takes nothing returns integer
    return 1 / 0
endfunction

function main takes nothing returns nothing
endfunction
