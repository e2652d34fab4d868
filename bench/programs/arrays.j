// Counts the primes below 30,000 with a sieve, 200 times.
globals
    boolean array crossed
endglobals

function CountPrimes takes integer limit returns integer
    local integer count = 0
    local integer i = 2
    local integer multiple
    loop
        exitwhen i >= limit
        set crossed[i] = false
        set i = i + 1
    endloop
    set i = 2
    loop
        exitwhen i >= limit
        if not crossed[i] then
            set count = count + 1
            set multiple = i + i
            loop
                exitwhen multiple >= limit
                set crossed[multiple] = true
                set multiple = multiple + i
            endloop
        endif
        set i = i + 1
    endloop
    return count
endfunction

function main takes nothing returns nothing
    local integer total = 0
    local integer round = 0
    loop
        exitwhen round == 200
        set total = total + CountPrimes(30000)
        set round = round + 1
    endloop
    call BJDebugMsg(I2S(total))
endfunction
