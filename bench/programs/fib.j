function Fib takes integer n returns integer
    if n < 2 then
        return n
    endif
    return Fib(n - 1) + Fib(n - 2)
endfunction

function main takes nothing returns nothing
    call BJDebugMsg(I2S(Fib(32)))
endfunction
