// === names that Lua reserves
globals
    integer end = 1
    integer math = 2
    integer array table
    integer senf_code = 3
endglobals
function repeat takes integer while, integer nil returns integer
    local integer goto = while + nil
    return goto
endfunction
function main takes nothing returns nothing
    set table[end] = repeat(math, senf_code)
    call BJDebugMsg(I2S(table[1] / math)) // prints: 2
endfunction

// === ExecuteFunc finds functions whose names Lua reserves
function until takes nothing returns nothing
    call BJDebugMsg("until") // prints: until
endfunction
function pcall takes nothing returns nothing
    call BJDebugMsg("pcall") // prints: pcall
endfunction
function Plain takes nothing returns nothing
    call BJDebugMsg("plain") // prints: plain
endfunction
function main takes nothing returns nothing
    call ExecuteFunc("until")
    call ExecuteFunc("pcall")
    call ExecuteFunc("Pl" + SubString("ain", 0, 3))
endfunction

// === a local may share its name with a global
globals
    integer count = 1
endglobals
function Read takes nothing returns integer
    return count
endfunction
function main takes nothing returns nothing
    local string count = "n"
    call BJDebugMsg(count + I2S(Read())) // prints: n1
endfunction

// === initialisers run in order, before config
globals
    integer first = S2I("2")
    integer second = first * 3
    integer third = second % first + second
    timer clock = CreateTimer()
endglobals
function config takes nothing returns nothing
    call BJDebugMsg(I2S(third)) // prints: 6
    set first = 10
endfunction
function main takes nothing returns nothing
    if clock != null then
        call BJDebugMsg(I2S(first + second)) // prints: 16
    endif
endfunction

// === a trigger watches a variable
globals
    real signal = 0
endglobals
function React takes nothing returns nothing
    call BJDebugMsg(R2S(signal))
endfunction
function main takes nothing returns nothing
    local trigger watcher = CreateTrigger()
    call TriggerRegisterVariableEvent(watcher, "signal", EQUAL, 1)
    call TriggerAddAction(watcher, function React)
    set signal = 2
    set signal = 1 // prints: 1.000
    set signal = 0
    set signal = 1 // prints: 1.000
endfunction
