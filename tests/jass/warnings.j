// === a local may be unset on some path
function Pick takes boolean b returns integer
    local integer some
    local integer every
    local integer late
    local integer looped
    if b then
        set some = 1
        set every = 1
    else
        set every = 2
    endif
    loop
        set looped = 1
        exitwhen b
        set late = 1
    endloop
    set every = every + looped
    set every = some // warning: jass-uninitialized: `some`
    return late // warning: jass-uninitialized: `late`
endfunction

// === a path that has returned reads nothing
// no warnings
function Pick takes boolean b returns integer
    local integer value
    if b then
        set value = 1
    else
        return 0
    endif
    return value
endfunction

// === a global's initial value reads an unset one
globals
    integer unset
    integer copy = unset // warning: jass-uninitialized
endglobals

// === a handle is left in a local
function Spawn takes boolean early, unit given returns nothing
    local location spot = Location(0, 0) // warning: jass-handle-leak: set spot = null
    local location nulled = Location(0, 0)
    local player owner = Player(0)
    set nulled = null
    if early then
        return
    endif
    set spot = null
endfunction

// === a loop that ends on null leaves no handle
// no warnings
function Drain takes group units returns nothing
    local unit next
    loop
        set next = FirstOfGroup(units)
        exitwhen next == null
        call GroupRemoveUnit(units, next)
    endloop
endfunction

// === a constant index is outside the array
globals
    constant integer SIZE = 32768
    integer array counts
endglobals

function Fill takes nothing returns nothing
    set counts[SIZE - 1] = counts[0]
    set counts[SIZE] = 1 // warning: jass-index-range
    set counts[0] = counts[-1] // warning: jass-index-range
endfunction

// === division by a literal zero
function Divide takes integer i returns real
    set i = i / 0 // warning: jass-division-by-zero
    set i = i % (0) // warning: jass-division-by-zero
    return 0 / 0.5 + i / 0. // warning: jass-division-by-zero
endfunction

// === ExecuteFunc needs a function without parameters, declared anywhere
function Start takes string name returns nothing
    call ExecuteFunc("Later")
    call ExecuteFunc(name)
    call ExecuteFunc("Latre") // warning: jass-execute-func: did you mean `Later`
    call ExecuteFunc("Start") // warning: jass-execute-func: has parameters
endfunction

function Later takes nothing returns nothing
endfunction

// === unreachable code is reported once for each stretch
function Leave takes nothing returns nothing
    loop
        exitwhen true
        call DoNothing() // warning: jass-unreachable
        call DoNothing()
    endloop
    return
    call DoNothing() // warning: jass-unreachable
endfunction

// === a native of the game is declared again
// args: --game-api api
// file: api/common.j
native Ping takes nothing returns nothing
// file: script.j
native Ping takes nothing returns nothing // warning: jass-native-redeclared

// === a warning can be silenced
// args: --allow jass-division-by-zero
// no warnings
function Divide takes integer i returns integer
    return i / 0
endfunction

// === a warning can be made an error
// args: --deny jass-division-by-zero
function Divide takes integer i returns integer
    return i / 0 // error: jass-division-by-zero
endfunction

// === a bare CR does not end a comment
function main takes nothing returns nothing
    // Greets everybody.    call BJDebugMsg("hello") // warning: jass-comment-runs-on
endfunction
