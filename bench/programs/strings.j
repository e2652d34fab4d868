// Builds 20,000 lines of 50 numbers each.
function main takes nothing returns nothing
    local integer total = 0
    local integer row = 0
    local integer column
    local string line
    loop
        exitwhen row == 20000
        set line = ""
        set column = 0
        loop
            exitwhen column == 50
            set line = line + I2S(row + column) + ","
            set column = column + 1
        endloop
        set total = total + StringLength(line)
        set row = row + 1
    endloop
    call BJDebugMsg(I2S(total))
endfunction
