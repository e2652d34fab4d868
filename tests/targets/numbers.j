// Values come through parameters and a global that the optimiser cannot know, so that the target computes them.
globals
    integer zero
endglobals
function Show takes integer value returns nothing
    call BJDebugMsg(I2S(value))
endfunction
function Check takes boolean holds returns nothing
    if holds then
        call BJDebugMsg("yes")
    else
        call BJDebugMsg("no")
    endif
endfunction
function config takes nothing returns nothing
    set zero = S2I("0")
endfunction

// === integer division rounds toward zero
function main takes nothing returns nothing
    local integer seven = zero + 7
    local integer minus = zero - 7
    call Show(seven / 2) // prints: 3
    call Show(minus / 2) // prints: -3
    call Show(minus / 7) // prints: -1
    call Show(seven / (zero - 2)) // prints: -3
    call Show(minus / (zero - 2)) // prints: 3
    call Show((zero - 1) / 2) // prints: 0
endfunction

// === a remainder has the sign of the dividend
function main takes nothing returns nothing
    call Show((zero - 7) % 3) // prints: -1
    call Show((zero + 7) % (zero - 3)) // prints: 1
    call Show((zero - 7) % (zero - 3)) // prints: -1
    call Show((zero - 6) % 3) // prints: 0
endfunction

// === integers wrap around at 32 bits
function main takes nothing returns nothing
    local integer least = zero + 0x80000000
    call Show(least) // prints: -2147483648
    call Show(least - 1) // prints: 2147483647
    call Show(least / (zero - 1)) // prints: -2147483648
    call Show(least / 3) // prints: -715827882
    call Show(least % 3) // prints: -2
    call Show((zero + 65536) * 65536) // prints: 0
    call Show(zero - 0x80000000 / 2) // prints: 1073741824
endfunction

// === minus keeps its place
function main takes nothing returns nothing
    local integer a = zero + 12
    local integer b = zero + 3
    call Show(a / (-b) * b) // prints: -12
    call Show(a - (-b)) // prints: 15
    call Show(a - (-b * 2)) // prints: 18
    call Show(-(-a)) // prints: 12
    call Show(a - (b - 1)) // prints: 10
    call Show(a / (b * 2)) // prints: 2
endfunction

// === and and or keep their brackets
function main takes nothing returns nothing
    local boolean yes = zero == 0
    local boolean no = zero != 0
    call Check(yes or (no and no)) // prints: yes
    call Check((yes or no) and no) // prints: no
    call Check((no and no) or yes) // prints: yes
    call Check(not (yes and no)) // prints: yes
    call Check((not yes) == no) // prints: yes
    call Check((zero < 1) == (zero > 1)) // prints: no
endfunction

// === integers become reals before they are divided
function Half takes real value returns real
    return value / 2
endfunction
function main takes nothing returns nothing
    local integer one = zero + 1
    local real widened = one + 16777216
    call BJDebugMsg(R2S(Half(one))) // prints: 0.500
    call Check(widened != one + 16777216) // prints: no
endfunction

// === equality of reals is tolerant and inequality is exact
function main takes nothing returns nothing
    local real small = zero + 0.0005
    call Check(small == 0) // prints: yes
    call Check(small != 0) // prints: yes
    call Check(small * 4 == 0) // prints: no
    loop
        exitwhen small == 0
        call BJDebugMsg("never")
    endloop
endfunction

// === reals that no literal can hold
function main takes nothing returns nothing
    local real tiny = (zero + 1.) * (0.00001 * 0.00001 * 0.00001)
    local real huge = (zero + 1.) * (100000. * 100000. * 100000.)
    call BJDebugMsg(R2S(tiny * huge)) // prints: 1.000
endfunction

// === dividing an integer by zero ends the thread
function main takes nothing returns nothing
    call Show(1 / zero) // fault: by zero
endfunction

// === dividing a real by zero ends the thread
function main takes nothing returns nothing
    call BJDebugMsg(R2S(1. / zero)) // fault: by zero
endfunction

// === arrays start with their type's default
function main takes nothing returns nothing
    local integer array counts
    local real array sizes
    local boolean array flags
    local string array names
    call Show(counts[zero] + 1) // prints: 1
    call BJDebugMsg(R2S(sizes[zero] + 0.5)) // prints: 0.500
    call Check(flags[zero] == (zero == 1)) // prints: yes
    call Check(names[zero] == null) // prints: yes
    call Check(names[zero] == "") // prints: no
    call Check(names[zero] + names[1] == null) // prints: yes
    call BJDebugMsg(names[zero] + names[1] + "a" + names[2]) // prints: a
endfunction

// === operators on plain variables agree with those on expressions
function main takes nothing returns nothing
    local integer least = zero + 0x80000000
    local integer minus = zero - 7
    local real three = zero + 3.
    local real none = I2R(zero)
    call Show(least / 2147483647) // prints: -1
    call Show(minus % 3) // prints: -1
    call Show(minus % 7) // prints: 0
    call Check(three == 3.0005) // prints: yes
    call Check(three == -3.) // prints: no
    call BJDebugMsg(R2S(6. / ((three + 6.) / three))) // prints: 2.000
    call BJDebugMsg(R2S(three / none)) // fault: by zero
endfunction
