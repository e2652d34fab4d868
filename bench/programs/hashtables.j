// Counts visits to 20,000 scattered pairs of keys, 200 times each.
function main takes nothing returns nothing
    local hashtable table = InitHashtable()
    local integer round = 0
    local integer parent
    local integer child
    loop
        exitwhen round == 200
        set parent = 0
        loop
            exitwhen parent == 200
            set child = 0
            loop
                exitwhen child == 100
                call SaveInteger(table, parent, child * 7919, LoadInteger(table, parent, child * 7919) + 1)
                set child = child + 1
            endloop
            set parent = parent + 1
        endloop
        set round = round + 1
    endloop
    call BJDebugMsg(I2S(LoadInteger(table, 199, 7919)))
endfunction
