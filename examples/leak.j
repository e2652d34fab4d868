// The classic leak: a location for every spawn, and none removed. Try: senf run examples/leak.j --leaks
globals
	integer spawned = 0
endglobals

function Spawn takes nothing returns nothing
	call CreateUnitAtLoc(Player(0), 'hpea', Location(0.0, 0.0), 90.0)
	set spawned = spawned + 1
	if spawned == 10 then
		call BJDebugMsg("10 peasants are at work")
	endif
endfunction

function main takes nothing returns nothing
	call TimerStart(CreateTimer(), 2.0, true, function Spawn)
endfunction

// prints: 10 peasants are at work
