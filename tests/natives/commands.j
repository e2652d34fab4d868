// An AI script counts its units, and takes the newest command first.
native GetUnitCount takes integer kind returns integer
native CommandsWaiting takes nothing returns integer
native GetLastData takes nothing returns integer
native PopLastCommand takes nothing returns nothing

// modes: direct jass
function main takes nothing returns nothing
    call CreateUnit(Player(0), 'hfoo', 0, 0, 0)
    call KillUnit(CreateUnit(Player(0), 'hfoo', 0, 0, 0))
    call CreateUnit(Player(1), 'hfoo', 0, 0, 0)
    call BJDebugMsg(I2S(GetUnitCount('hfoo'))) // prints: 1
    call CommandAI(Player(0), 1, 10)
    call CommandAI(Player(0), 2, 20)
    call CommandAI(Player(1), 3, 30)
    call BJDebugMsg(I2S(GetLastData())) // prints: 20
    call PopLastCommand()
    call BJDebugMsg(I2S(CommandsWaiting())) // prints: 1
endfunction
