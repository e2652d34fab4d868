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
