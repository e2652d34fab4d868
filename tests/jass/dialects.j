function Show takes boolean holds returns nothing
    if holds then
        call BJDebugMsg("true")
    else
        call BJDebugMsg("false")
    endif
endfunction

// === in the game, or binds tighter than and
function main takes nothing returns nothing
    call Show(true or false and false) // warning: jass-and-or // prints: false
    call Show(false and false or true) // warning: jass-and-or // prints: false
    call Show((false and false) or true) // prints: true
endfunction

// === in the manual, and binds tighter than or
// args: --dialect manual
// no warnings
function main takes nothing returns nothing
    call Show(true or false and false) // prints: true
    call Show(1 == 2 and 3 > 1 + 1 or true) // prints: true
    call Show(false and (false or true)) // prints: false
endfunction

// === in the game, not binds tighter than a comparison
function main takes nothing returns nothing
    call Show(not 1 == 2) // error: jass-operands: not (a == b)
endfunction

// === in the manual, not binds looser than a comparison
// args: --dialect manual
function main takes nothing returns nothing
    call Show(not 1 == 2) // prints: true
endfunction

// === the game checks the type of a returned handle
function AsUnit takes widget target returns unit
    return target // error: jass-return: --dialect manual
endfunction

// === the manual returns any handle for any other
// args: --dialect manual
function AsUnit takes handle target returns unit
    return target
endfunction

function AsComparison takes handle target returns limitop
    return target
endfunction

function main takes nothing returns nothing
    call Show(GetUnitTypeId(AsUnit(CreateUnit(Player(0), 'hfoo', 0, 0, 0))) == 'hfoo') // prints: true
    call Show(AsUnit(null) == null) // prints: true
    call Show(AsComparison(EQUAL) == EQUAL) // prints: true
endfunction

// === an object passes through an unrelated handle type where the patch has a hole for it
// args: --dialect manual --patch 1.26
// modes: direct jass jass-release
function AsUnit takes handle target returns unit
    return target
endfunction

function AsTimer takes unit target returns timer
    return target
endfunction

function main takes nothing returns nothing
    local unit footman = CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    call Show(AsUnit(AsTimer(footman)) == footman) // prints: true
endfunction

// === the game takes null for a number
function main takes nothing returns nothing
    local integer i = null
    local real r = null
    call Show(i == 0 and r == 0 and i == null) // prints: true
endfunction

// === the manual does not
// args: --dialect manual
function main takes nothing returns nothing
    local integer i = null // error: jass-type-mismatch
    call Show(i == null) // error: jass-operands
    call Show(i < null) // error: jass-operands
endfunction

// === the game takes debug before return and exitwhen
function main takes nothing returns nothing
    loop
        debug exitwhen true
        debug return
        call BJDebugMsg("passed") // prints: passed
        exitwhen true
    endloop
endfunction

// === the manual takes it before four statements only
// args: --dialect manual
function main takes nothing returns nothing
    loop
        debug exitwhen true // error: jass-syntax
    endloop
endfunction

// === the game counts a return in a loop, wherever the loop exits
// modes: direct
function Find takes boolean gives_up returns integer
    loop
        exitwhen gives_up
        return 1
    endloop
endfunction // warning: jass-may-not-return

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Find(false))) // prints: 1
    call BJDebugMsg(I2S(Find(true))) // fault: without returning a value
endfunction

// === the game wants a return after an endless loop
function Find takes integer i returns integer
    loop
        if i > 3 then
            return i
        endif
        set i = i + 1
    endloop
endfunction // error: jass-missing-return

// === the manual follows the paths out of a loop
// args: --dialect manual
function Find takes boolean gives_up returns integer
    loop
        exitwhen gives_up
        return 1
    endloop
endfunction // error: jass-missing-return

// === the manual needs no return after an endless loop
// args: --dialect manual
function Find takes integer i returns integer
    loop
        if i > 3 then
            return i
        endif
        set i = i + 1
    endloop
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Find(0))) // prints: 4
endfunction
