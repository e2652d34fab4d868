// What the optimiser must never change in a JASS map.

// === a name that is built at run time is found
function Spell1 takes nothing returns nothing
    call BJDebugMsg("one")
endfunction
function Spell2 takes nothing returns nothing
    call BJDebugMsg("two")
endfunction
function Cast takes string name returns nothing
    call ExecuteFunc(name)
endfunction
function main takes nothing returns nothing
    call ExecuteFunc("Spell" + I2S(S2I("1"))) // prints: one
    call Cast("Spell2") // prints: two
endfunction

// === every store to a watched variable fires its event
globals
    real signal = 0
    integer fired = 0
endglobals
function Count takes nothing returns nothing
    set fired = fired + 1
endfunction
function main takes nothing returns nothing
    local trigger t = CreateTrigger()
    call TriggerRegisterVariableEvent(t, "signal", EQUAL, 1)
    call TriggerAddAction(t, function Count)
    set fired = 0
    set signal = 1
    set signal = 0
    set signal = 1
    set signal = 0
    call BJDebugMsg(I2S(fired)) // prints: 2
endfunction

// === main may be run again by name
globals
    integer level = 0
    integer runs = 0
endglobals
function main takes nothing returns nothing
    set level = 5
    call BJDebugMsg(I2S(level))
    set level = 6
    set runs = runs + 1
    if runs == 1 then
        call ExecuteFunc("main")
    endif
endfunction
// prints: 5
// prints: 5

// === reading an unset variable ends the thread, though its value is not used
// modes: direct jass jass-release
globals
    integer unset
endglobals
function Ignore takes integer x returns nothing
endfunction
function main takes nothing returns nothing
    call BJDebugMsg("before") // prints: before
    call Ignore(unset)
    call BJDebugMsg("after")
endfunction
// fault: unset-variable

// === a local starts unset at every call
// modes: direct jass jass-release
function Show takes boolean sets returns nothing
    local integer x
    if sets then
        set x = 1
    endif
    call BJDebugMsg(I2S(x))
endfunction
function main takes nothing returns nothing
    local integer i = 0
    loop
        exitwhen i > 1
        call Show(i == 0) // prints: 1
        set i = i + 1
    endloop
endfunction
// fault: unset-variable

// === a local array starts empty at every call
function Count takes nothing returns integer
    local integer array cells
    set cells[0] = cells[0] + 1
    return cells[0]
endfunction
function main takes nothing returns nothing
    local integer i = 0
    local integer total = 0
    loop
        exitwhen i > 2
        set total = total + Count()
        set i = i + 1
    endloop
    call BJDebugMsg(I2S(total)) // prints: 3
endfunction

// === a global that a sleeping thread reads is not taken for a constant
globals
    integer phase = 1
endglobals
function Watch takes nothing returns nothing
    call BJDebugMsg(I2S(phase)) // prints: 1
    call TriggerSleepAction(1)
    call BJDebugMsg(I2S(phase)) // prints: 2
endfunction
function main takes nothing returns nothing
    call ExecuteFunc("Watch")
    set phase = 2
endfunction

// === the return bug still casts a constant
// args: --patch 1.23
// modes: direct jass jass-release
function Bits takes real r returns integer
    return r
    return 0
endfunction
function main takes nothing returns nothing
    call BJDebugMsg(I2S(Bits(1.0))) // prints: 1065353216
endfunction
