// === the return bug keeps a value's bits
// args: --patch 1.23
// modes: direct jass jass-release
function Bits takes real value returns integer
    return value
    return 0
endfunction
function main takes nothing returns nothing
    call BJDebugMsg(I2S(Bits(S2R("1")))) // prints: 1065353216
endfunction

// === a shadowing cast keeps a value's bits
// args: --patch 1.26
// modes: direct jass jass-release
globals
    real value
endglobals
function Store takes real new returns nothing
    set value = new
endfunction
function Retype takes nothing returns nothing
    local integer value
endfunction
function main takes nothing returns nothing
    call Store(S2R("1"))
    call BJDebugMsg(I2S(value)) // prints: 1065353216
endfunction

// === an id becomes its object again through a fog state
function main takes nothing returns nothing
    local hashtable store = InitHashtable()
    local timer clock = CreateTimer()
    call SaveFogStateHandle(store, 0, 0, ConvertFogState(GetHandleId(clock)))
    if LoadTimerHandle(store, 0, 0) == clock and GetHandleId(clock) != GetHandleId(store) then
        call BJDebugMsg(I2S(GetHandleId(GREATER_THAN))) // prints: 4
    endif
endfunction

// === no native gives an agent
// args: --dialect manual
function AsAgent takes handle value returns agent // error: impossible-cast
    return value
endfunction
function main takes nothing returns nothing
    call AsAgent(CreateTimer())
endfunction
