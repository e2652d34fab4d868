// args: --game-api none
// command: check
type boolexpr extends handle
native Filter takes code condition returns boolexpr
native StringHash takes string text returns integer
globals
    integer count
endglobals

// === an annotation holds for the next function alone
//# +rb
function Cast takes real value returns integer
    return value
    return 0
endfunction

function Refused takes real value returns integer
    return value // error: jass-return
    return 0
endfunction

// === a blank line cancels it
//# +rb

function Refused takes real value returns integer
    return value // error: jass-return
    return 0
endfunction

// === annotations add up
//# +shadow
//# +checknumberliterals +unknown
function Hide takes nothing returns nothing
    local integer count = 0 // error: jass-shadowing
    set count = 2147483647
    set count = 0xFFFFFFFF // error: jass-number-overflow
endfunction

// === filter
function Act takes nothing returns nothing
endfunction

function Holds takes nothing returns boolean
    return Filter(function Act) != null
endfunction

//# +filter
function Build takes nothing returns nothing
    call Filter(function Holds)
    call Filter(function Act) // error: jass-filter
endfunction

// === checkstringhash
//# +checkstringhash
function Keys takes nothing returns nothing
    call StringHash("caster")
    call StringHash("caster")
    call StringHash("Caster") // error: jass-hash-collision
endfunction

// === checkglobalsinit
//# +checkglobalsinit
function Count takes nothing returns integer
    set count = count + 1 // warning: jass-uninitialized
    return count
endfunction

// === silenced errors leave a warning where the code has no meaning
//# +nosemanticerror
function Hack takes real value returns integer
    call Missing() // warning: jass-untranslatable
    return value
endfunction
