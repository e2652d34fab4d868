// Lua's `for` has a counter and a limit of its own, so only some loops may become one.
function Show takes integer value returns nothing
    call BJDebugMsg(I2S(value))
endfunction

// === a counter is read after its loop
function main takes nothing returns nothing
    local integer i = S2I("1")
    loop
        exitwhen i > 3
        set i = i + 1
    endloop
    call Show(i) // prints: 4
endfunction

// === a counter is read in the next pass of an outer loop
function main takes nothing returns nothing
    local integer i = S2I("1")
    local integer passes = 0
    loop
        call Show(i)
        exitwhen passes == 1
        set passes = passes + 1
        loop
            exitwhen i > 3
            set i = i + 2
        endloop
    endloop
endfunction
// prints: 1
// prints: 5

// === the body moves the counter or the limit
function main takes nothing returns nothing
    local integer i = S2I("1")
    local integer last = S2I("2")
    loop
        exitwhen i > 4
        call Show(i)
        set i = i * 2
        set i = i + 1
    endloop
    set i = 1
    loop
        exitwhen i > last
        set last = 1
        call Show(-i)
        set i = i + 1
    endloop
endfunction
// prints: 1
// prints: 3
// prints: -1

// === a loop stops before its bound, in either direction
function main takes nothing returns nothing
    local integer i = S2I("1")
    loop
        exitwhen i >= 3
        call Show(i)
        set i = i + 1
    endloop
    set i = S2I("9")
    loop
        exitwhen not (i > 5)
        call Show(i)
        set i = i - 2
    endloop
endfunction
// prints: 1
// prints: 2
// prints: 9
// prints: 7

// === a counter wraps around
function main takes nothing returns nothing
    local integer i = S2I("2147483646")
    loop
        exitwhen i > 2147483646
        call Show(i)
        exitwhen i < 0
        set i = i + 2
    endloop
endfunction
// prints: 2147483646
// prints: -2147483648

// === a loop tests last
function main takes nothing returns nothing
    local integer i = S2I("5")
    loop
        call Show(i)
        set i = i - 2
        exitwhen i < 2
    endloop
endfunction
// prints: 5
// prints: 3
