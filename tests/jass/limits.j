// === brackets
globals
    integer deep = {{200000*(}}1{{200000*)}} // error: jass-too-deep
endglobals

// === calls, indices and signs
function Nest takes integer i returns integer
    local integer array a
    set i = {{20000*Nest(}}1{{20000*)}} // error: jass-too-deep
    set i = {{20000*a[}}1{{20000*]}} // error: jass-too-deep
    return {{20000*-}}1 // error: jass-too-deep
endfunction

// === a sum
function Sum takes integer i returns integer
    return i{{200000*+i}} // error: jass-too-long
endfunction

// === what is just within the limits runs
function main takes nothing returns nothing
    local integer i = 1
    call BJDebugMsg(I2S({{990*(}}i{{990*)}})) // prints: 1
    call BJDebugMsg(I2S(i{{4900*+i}})) // prints: 4901
{{990*if i > 0 then\n}}call BJDebugMsg("deep"){{990*\nendif}} // prints: deep
    if i == 0 then{{4900*\nelseif i < 0 then}}
    else
        call BJDebugMsg("last") // prints: last
    endif
endfunction
