// again with: --dialect manual

// === set takes a value that conforms to the variable
globals
    real speed
    widget array targets
endglobals

function main takes nothing returns nothing
    local unit footman = CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    set speed = 270
    set targets[1 + 1] = footman
    call BJDebugMsg(R2S(speed)) // prints: 270.000
    if targets[2] == footman then
        call BJDebugMsg("stored") // prints: stored
    endif
endfunction

// === set refuses other values and other targets
globals
    constant integer LIMIT = 3
    unit array units
endglobals

function Store takes widget target, integer count returns nothing
    set count = 1.5 // error: jass-type-mismatch: R2I
    set units[0] = target // error: jass-type-mismatch: needs `unit`, not `widget`
    set units[true] = null // error: jass-type-mismatch
    set units = null // error: jass-array
    set count[0] = 1 // error: jass-array
    set LIMIT = 4 // error: jass-constant
    set Store = 1 // error: jass-wrong-kind
    set cuont = 1 // error: jass-unknown-name: did you mean `count`
endfunction

// === call converts its arguments and drops the result
function Halve takes real value returns real
    call BJDebugMsg(R2S(value / 2))
    return value / 2
endfunction

function main takes nothing returns nothing
    call Halve(3) // prints: 1.500
    call Halve(Halve(2 * 2))
    // prints: 2.000
    // prints: 1.000
endfunction

// === arguments match the parameters
function Dance takes unit dancer, integer steps returns nothing
endfunction

function main takes nothing returns nothing
    call Dance(null) // error: jass-argument-count: unit dancer, integer steps
    call Dance(null, 1, 2) // error: jass-argument-count
    call main(1) // error: jass-argument-count: no arguments
    call Dance(Player(0), 1) // error: jass-type-mismatch: `dancer`
    call Dance(null, 1.) // error: jass-type-mismatch: `steps`
endfunction

// === the first branch whose condition holds runs, and no later condition is evaluated
function Is takes integer value, integer wanted returns boolean
    call BJDebugMsg("is it " + I2S(wanted))
    return value == wanted
endfunction

function Name takes integer value returns nothing
    if Is(value, 1) then
        call BJDebugMsg("one")
    elseif Is(value, 2) then
        call BJDebugMsg("two")
    elseif value == 2 then
        call BJDebugMsg("two again")
    else
        call BJDebugMsg("many")
    endif
    if value > 3 then
        call BJDebugMsg("more than three")
    elseif value < 0 then
    endif
endfunction

function main takes nothing returns nothing
    call Name(1)
    // prints: is it 1
    // prints: one
    call Name(2)
    // prints: is it 1
    // prints: is it 2
    // prints: two
    call Name(3)
    // prints: is it 1
    // prints: is it 2
    // prints: many
endfunction

// === conditions are booleans
function main takes nothing returns nothing
    if 1 then // error: jass-type-mismatch: a condition
    elseif null then // error: jass-type-mismatch
    endif
    loop
        exitwhen "done" // error: jass-type-mismatch
    endloop
endfunction

// === exitwhen leaves the innermost loop at once
function main takes nothing returns nothing
    local integer row = 0
    local integer column
    local string line
    loop
        set row = row + 1
        exitwhen row > 5
        set column = 0
        set line = ""
        loop
            if column == row then
                exitwhen true
            endif
            set column = column + 1
            set line = line + "*"
        endloop
        call BJDebugMsg(line)
        exitwhen row == 3
    endloop
    // prints: *
    // prints: **
    // prints: ***
endfunction

// === a loop need not end
// no warnings
function main takes nothing returns nothing
    loop
        call TriggerSleepAction(1)
    endloop
endfunction

// === exitwhen needs a loop
function main takes nothing returns nothing
    if true then
        exitwhen true // error: jass-block: outside any loop
    endif
endfunction

// === return leaves the function from any depth
function Root takes integer square returns integer
    local integer root = 0
    loop
        if root * root >= square then
            return root
        endif
        set root = root + 1
    endloop
    return -1
endfunction

function Say takes string text returns nothing
    if text == "" then
        return
    endif
    call BJDebugMsg("[" + text + "]")
endfunction

function main takes nothing returns nothing
    call Say("")
    call Say(I2S(Root(49))) // prints: [7]
endfunction

// === return has a value of the declared type, or none
function Count takes boolean early returns integer
    if early then
        return // error: jass-return: must return a value
    elseif not early then
        return "3" // error: jass-return: not `string`
    endif
    return Player(0) // error: jass-return
endfunction

function Length takes nothing returns real
    return 1 // error: jass-return: I2R
endfunction

function Zero takes nothing returns integer
    return null // error: jass-return
endfunction

function main takes nothing returns nothing
    return 0 // error: jass-return: returns nothing
endfunction

// === a subtype and null can be returned
function Target takes unit candidate returns widget
    if candidate == null then
        return null
    endif
    return candidate
endfunction

// === debug statements are left out
function main takes nothing returns nothing
    local integer i = 1
    debug set i = 2
    debug call BJDebugMsg("call")
    debug if i > 0 then
        call BJDebugMsg("if")
    else
        call BJDebugMsg("else")
    endif
    debug loop
        call BJDebugMsg("loop")
        exitwhen true
    endloop
    call BJDebugMsg(I2S(i)) // prints: 1
endfunction

// === debug statements run on request
// command: run --debug
function main takes nothing returns nothing
    local integer i = 1
    debug set i = 2
    debug call BJDebugMsg("call") // prints: call
    debug if i == 2 then
        call BJDebugMsg("if") // prints: if
    endif
    debug loop
        call BJDebugMsg("loop") // prints: loop
        exitwhen true
    endloop
endfunction

// === debug statements are checked all the same
function main takes nothing returns nothing
    debug local integer i // error: jass-declaration-order
    debug call BJDebugMsg(1) // error: jass-type-mismatch
endfunction

// === one statement a line
function main takes nothing returns nothing
    call DoNothing() call DoNothing() // error: jass-syntax: the end of the line
    if true then call DoNothing() // error: jass-syntax
    endif
    call BJDebugMsg("a" + // error: jass-syntax: expected a value
endfunction
