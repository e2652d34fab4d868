// === before 1.24 only the last return is checked, and the bits pass through
// args: --patch 1.23
// modes: direct jass jass-release
function H2I takes handle object returns integer
    return object
    return 0
endfunction

function Bits takes real value returns integer
    return value
    return 0
endfunction

function main takes nothing returns nothing
    local location spot = Location(0, 0)
    call BJDebugMsg(I2S(H2I(spot) - GetHandleId(spot))) // prints: 0
    call BJDebugMsg(I2S(Bits(1.))) // prints: 1065353216
endfunction

// === the last return is checked even then
// args: --patch 1.23
function H2I takes handle object returns integer
    return 0
    return object // error: jass-return
endfunction

// === from 1.24 every return is checked
// args: --patch 1.24
function H2I takes handle object returns integer
    return object // error: jass-return
    return 0
endfunction

// === before 1.29 a local gives its type to the global that it hides
// args: --patch 1.26
// command: check
globals
    integer disguised = 0
endglobals

function Before takes nothing returns integer
    return disguised
endfunction

function Disguise takes nothing returns nothing
    local string disguised
endfunction

function After takes nothing returns string
    local integer number = disguised // error: jass-type-mismatch
    return disguised
endfunction

// === from 1.29 the global keeps its type
// args: --patch 1.29
globals
    integer disguised = 0
endglobals

function Disguise takes nothing returns nothing
    local string disguised
endfunction

function After takes nothing returns string
    return disguised // error: jass-return
endfunction

// === a disguise as an array reads memory, which senf accepts but cannot run
// args: --patch 1.26
// modes: direct
globals
    integer memory = 0
endglobals

function Disguise takes nothing returns nothing
    local integer array memory
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(memory[1])) // warning: jass-untranslatable // fault: senf cannot run it
endfunction

// === before 1.29 there is no remainder operator
// args: --patch 1.28
globals
    integer rest = 7 % 2 // error: jass-no-modulo
endglobals

// === arrays are smaller before 1.29.2
// args: --patch 1.28
function main takes nothing returns nothing
    local integer array counts
    set counts[8191] = 1
    set counts[8192] = 1 // warning: jass-index-range: 0 to 8191
endfunction

// === names are shorter before 1.33
// args: --patch 1.32
globals
    integer {{3958*a}}
    integer {{4200*b}} // error: jass-long-name
endglobals

// === today names have no limit
globals
    integer {{4200*b}}
endglobals

// === a call passes at most 31 arguments
native Wide takes integer a, integer b, integer c, integer d, integer e, integer f, integer g, integer h, integer i, integer j, integer k, integer l, integer m, integer n, integer o, integer p, integer q, integer r, integer s, integer t, integer u, integer v, integer w, integer x, integer y, integer z, integer A, integer B, integer C, integer D, integer E, integer F returns nothing

function main takes nothing returns nothing
    call Wide({{31*0,}}0) // error: jass-too-many-arguments
endfunction

// === a string literal has at most 1023 bytes
globals
    string fits = "{{1023*a}}"
    string breaks = "{{4200*a}}" // error: jass-long-string
    string escapes = "{{512*\t}}" // error: jass-long-string
endglobals

// === some natives fail while globals are initialised
// args: --game-api none
native OrderId takes string order returns integer
globals
    integer attack = OrderId("attack") // error: jass-early-native
endglobals
