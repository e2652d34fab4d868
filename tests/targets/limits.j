// === blocks nest deeper than Lua allows
function Find takes integer wanted returns integer
    local integer n = 0
    loop
        set n = n + 1
{{250*if n > S2I("0") then\n}}
        exitwhen n == 5
        if n == wanted then
            return n * 10
        endif
{{250*endif\n}}
    endloop
    return -1
endfunction
function main takes nothing returns nothing
    call BJDebugMsg(I2S(Find(3))) // prints: 30
    call BJDebugMsg(I2S(Find(9))) // prints: -1
endfunction

// === a long chain of branches runs exactly one
globals
    integer left
endglobals
function IsNext takes nothing returns boolean
    set left = left - 1
    return left <= 0
endfunction
function Pick takes integer wanted returns nothing
    set left = wanted
    if IsNext() then
        call BJDebugMsg("first")
{{600*    elseif IsNext() then\n        call BJDebugMsg(I2S(left))\n}}
    else
        call BJDebugMsg("none")
    endif
endfunction
function main takes nothing returns nothing
    call Pick(1) // prints: first
    call Pick(256) // prints: 0
    call Pick(257) // prints: 0
    call Pick(601) // prints: 0
    call Pick(602) // prints: none
endfunction
