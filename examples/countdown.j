// A countdown on a timer, then a wave of footmen. Try: senf run examples/countdown.j
globals
	integer secondsLeft = 3
endglobals

function SpawnWave takes integer size returns nothing
	local integer i = 0
	loop
		exitwhen i == size
		call CreateUnit(Player(1), 'hfoo', 128.0 * i, 0.0, 270.0)
		set i = i + 1
	endloop
	call BJDebugMsg(I2S(size) + " footmen attack!")
endfunction

function Tick takes nothing returns nothing
	if secondsLeft > 0 then
		call BJDebugMsg(I2S(secondsLeft) + "...")
		set secondsLeft = secondsLeft - 1
	else
		call PauseTimer(GetExpiredTimer())
		call DestroyTimer(GetExpiredTimer())
		call SpawnWave(5)
	endif
endfunction

function main takes nothing returns nothing
	call TimerStart(CreateTimer(), 1.0, true, function Tick)
endfunction

// prints: 3...
// prints: 2...
// prints: 1...
// prints: 5 footmen attack!
