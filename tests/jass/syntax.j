// === each faulty line gets one error, and the next is read afresh
function Count takes integer i returns integer
    local integer broken = (1 + // error: jass-syntax: expected a value
    integer bare = 1 // error: jass-syntax: starts with `local`
    i = broken + bare // error: jass-syntax: starts with `set`
    DoNothing() // error: jass-syntax: starts with `call`
    if i = 1 then // error: jass-syntax: write `==`
    elseif !true then // error: jass-character: write `not`
    elseif true // error: jass-syntax: expected `then`
    endif
    call DoNothing(); // error: jass-character: ends with its line
    set i = "still checked" // error: jass-type-mismatch
    retrun i // error: jass-syntax: did you mean `return`
endfunction

// === a broken header costs one error, however often the function is called
function Count takes nothing return integer // error: jass-syntax: with an s
    return 1
endfunction

function main takes nothing returns nothing
    call Count()
endfunction

// === blocks are closed
function NoEndIf takes nothing returns nothing
    loop
        if true then
    endloop // error: jass-block: `endif` is missing
endfunction

function NoEndLoop takes nothing returns nothing
    loop
endfunction // error: jass-block: `endloop` is missing

function TwoElses takes nothing returns nothing
    if true then
    else
    else // error: jass-block: cannot follow `else`
    endif
endfunction

function NoIf takes nothing returns nothing
    endif // error: jass-block: has no `if`
endfunction

function NoEnd takes nothing returns nothing
function main takes nothing returns nothing // error: jass-block: `endfunction` is missing
endfunction

// === a file has one globals block
globals
endglobals
globals // error: jass-second-globals
    integer count
function main takes nothing returns nothing // error: jass-block: `endglobals` is missing
endfunction

// === statements stand in functions
call DoNothing() // error: jass-syntax: outside any function

// === text pasted from a forum
function main takes nothing returns nothing
    call BJDebugMsg(“hello”) // error: jass-character: curly quote
    call DoNothing() // error: jass-character: no-break space
endfunction

// === keywords inside strings and comments are text
function main takes nothing returns nothing // endfunction
    call BJDebugMsg("endfunction") // prints: endfunction
    if'endf'>0then
        call BJDebugMsg(I2S(1+$F)) // prints: 16
    endif
endfunction

// === vJass gets one message
library Spells initializer Init // error: vjass: `library`
    struct Missile
        real x
        method move takes nothing returns nothing
            set this.x = .x + 1
        endmethod
    endstruct
    private function Init takes nothing returns nothing
        call Missile.create()
    endfunction
endlibrary

// === errors in a Blizzard.j of the user's own are found
// command: check
// file: Blizzard.j
function Helper takes nothing returns integer
    return true // error: jass-return
endfunction
// file: war3map.j
function main takes nothing returns nothing
    call Helper()
endfunction
