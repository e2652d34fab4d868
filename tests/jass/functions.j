// again with: --dialect manual

// === a function may call itself, and each call has its own locals
function Factorial takes integer n returns integer
    local integer array saved
    local integer rest = 1
    set saved[0] = saved[0] + n
    if n > 1 then
        set rest = Factorial(n - 1)
    endif
    return saved[0] * rest
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Factorial(5))) // prints: 120
    call BJDebugMsg(I2S(Factorial(3))) // prints: 6
endfunction

// === names are declared before their use
globals
    integer early = late // error: jass-unknown-name: before its declaration
    integer late = 1
    spell cast // error: jass-unknown-name: there is no type
endglobals

function First takes nothing returns nothing
    call Second() // error: jass-unknown-name: before its declaration
endfunction

function Second takes nothing returns nothing
endfunction

// === a missing function is one fault
function main takes nothing returns nothing
    call BJDebugMsq("a") // error: jass-unknown-name: 2 more places
    call BJDebugMsq("b")
    call BJDebugMsq("c")
endfunction

// === a constant function may call constant ones and set its own variables
constant function Double takes integer value returns integer
    set value = value * 2
    return value
endfunction

constant function Quadruple takes integer value returns integer
    local integer half = Double(value)
    return Double(half)
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Quadruple(3))) // prints: 12
endfunction

// === a constant function calls nothing else and sets no global
globals
    integer calls = 0
endglobals

constant function Counted takes nothing returns nothing
    call DoNothing() // error: jass-constant: not constant
    set calls = calls + 1 // error: jass-constant: cannot set the global
endfunction

// === arguments are passed by value
function Change takes integer i, real r, boolean b, string s returns nothing
    set i = 10
    set r = 10
    set b = false
    set s = s + " is a dummy"
    call BJDebugMsg(s)
endfunction

function main takes nothing returns nothing
    local integer i = 5
    local real r = 5
    local boolean b = true
    local string s = "joe"
    call Change(i, r, b, s) // prints: joe is a dummy
    if b then
        call BJDebugMsg(s + " " + I2S(i) + " " + R2S(r)) // prints: joe 5 5.000
    endif
endfunction

// === a handle shares its object, but not its variable
function Move takes location spot returns location
    call MoveLocation(spot, 2, 0)
    return spot
endfunction

function Replace takes location spot returns nothing
    set spot = Location(3, 0)
endfunction

function main takes nothing returns nothing
    local location mine = Location(1, 0)
    local location returned = Move(mine)
    call BJDebugMsg(R2S(GetLocationX(mine))) // prints: 2.000
    call Replace(mine)
    call BJDebugMsg(R2S(GetLocationX(mine))) // prints: 2.000
    call MoveLocation(returned, 4, 0)
    call BJDebugMsg(R2S(GetLocationX(mine))) // prints: 4.000
endfunction

// === locals are initialised on each entry, and hide globals
globals
    integer base = 10
    string name = "global"
endglobals

function Empty takes nothing returns nothing
endfunction

function Next takes integer step returns integer
    local integer name = base + step
    local integer twice = name * 2
    set name = name + 1
    return name + twice
endfunction

function main takes nothing returns nothing
    call Empty()
    call BJDebugMsg(I2S(Next(1))) // prints: 34
    call BJDebugMsg(I2S(Next(1))) // prints: 34
    call BJDebugMsg(name) // prints: global
endfunction

// === reading an unset local ends the thread
// modes: direct jass
function main takes nothing returns nothing
    local integer unset
    call BJDebugMsg("before") // prints: before
    call BJDebugMsg(I2S(unset)) // fault: unset
endfunction

// === locals come first, have their own names, and stay in their function
function Declare takes integer given, real given returns integer // error: jass-duplicate-name
    local integer mine = Declare(1, 2) // error: jass-recursive-local
    local integer mine // error: jass-duplicate-name
    local integer given // error: jass-duplicate-name
    local integer real // error: jass-duplicate-name
    local constant integer fixed = 1 // error: jass-constant-local
    local integer array filled = 1 // error: jass-initializer
    local string text = 1 // error: jass-type-mismatch
    set mine = 1
    local integer late // error: jass-declaration-order
    return 0
endfunction

function main takes nothing returns nothing
    set mine = 2 // error: jass-unknown-name
endfunction

// === a local hides a type from the declarations after it
function Hide takes unit unit returns nothing
    local unit other // error: jass-wrong-kind: hidden
endfunction

// === every path returns
function Sign takes integer value returns integer
    if value > 0 then
        return 1
    elseif value < 0 then
        return -1
    else
        return 0
    endif
endfunction

function NoElse takes boolean b returns integer
    if b then
        return 1
    endif
endfunction // error: jass-missing-return

function OneBranchLacksIt takes boolean b returns integer
    if b then
        return 1
    elseif not b then
    else
        return 2
    endif
endfunction // error: jass-missing-return

function OnlyInDebug takes nothing returns integer
    debug if true then
        return 1
    else
        return 2
    endif
endfunction // error: jass-missing-return

// === globals are initialised first, then config runs, then main
globals
    constant integer FIRST = 2
    integer second = IMaxBJ(FIRST * 3, 0)
endglobals

function main takes nothing returns nothing
    call BJDebugMsg("main " + I2S(second))
endfunction

function config takes nothing returns nothing
    call BJDebugMsg("config " + I2S(second))
    set second = 7
endfunction
// prints: config 6
// prints: main 7

// === an AI script has only main
// file: script.ai
// modes: direct
function main takes nothing returns nothing
    call DisplayTextToPlayer(Player(0), 0, 0, "thinking") // prints: thinking
endfunction

// === entry points take and return nothing
function main takes integer argument returns nothing // error: jass-entry-point
endfunction

function config takes nothing returns integer // error: jass-entry-point
    return 0
endfunction

// === types, globals and functions share one set of names
type spell extends handle
type spell extends handle // error: jass-duplicate-name
globals
    integer spell // error: jass-duplicate-name: a type
    integer mana
endglobals

function mana takes nothing returns nothing // error: jass-duplicate-name: a global variable
endfunction

// === constants need a value, and arrays take none
globals
    constant integer EMPTY // error: jass-initializer
    constant integer array FIXED // error: jass-initializer
    integer array filled = 0 // error: jass-initializer
endglobals

// === natives come before functions
native UnitIsAsleep takes unit sleeper returns boolean

function main takes nothing returns nothing
endfunction

native UnitIsAwake takes unit sleeper returns boolean // error: jass-declaration-order
