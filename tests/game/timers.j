// Virtual time and timers.
globals
    timer clock = null
    timer subject = null
    integer count = 0
endglobals

function Say takes string text returns nothing
    call BJDebugMsg(R2S(TimerGetElapsed(clock)) + " " + text)
endfunction

function Ring takes nothing returns nothing
    call Say("ring")
endfunction

function SetUp takes nothing returns nothing
    set clock = CreateTimer()
    set subject = CreateTimer()
    call TimerStart(clock, 1000, false, null)
endfunction

// === timers fire by deadline, and equal ones in the order they were started
function First takes nothing returns nothing
    call Say("first")
endfunction

function main takes nothing returns nothing
    call SetUp()
    call TimerStart(CreateTimer(), 2, false, function First)
    call TimerStart(CreateTimer(), 2, false, function Ring)
    call TimerStart(CreateTimer(), 0.5, false, function Ring)
endfunction
// prints: 0.500 ring
// prints: 2.000 first
// prints: 2.000 ring

// === a periodic timer does not drift
function Tick takes nothing returns nothing
    set count = count + 1
    if count == 1000 then
        call Say("done") // prints: 30.000 done
        call DestroyTimer(GetExpiredTimer())
    endif
endfunction

function main takes nothing returns nothing
    call SetUp()
    call TimerStart(subject, 0.03, true, function Tick)
endfunction

// === a period of zero fires about ten thousand times a second
function Tick takes nothing returns nothing
    set count = count + 1
endfunction

function main takes nothing returns nothing
    call SetUp()
    call TimerStart(subject, 0, true, function Tick)
    call TriggerSleepAction(0.2)
    call PauseTimer(subject)
    call BJDebugMsg(I2S(count / 100)) // prints: 20
endfunction

// === a resumed timer runs its remainder, then one full timeout, then stops
function main takes nothing returns nothing
    call SetUp()
    call TimerStart(subject, 4, true, function Ring)
    call TriggerSleepAction(1)
    call PauseTimer(subject)
    call TriggerSleepAction(9)
    call Say("left " + R2S(TimerGetRemaining(subject)))
    call ResumeTimer(subject)
endfunction
// prints: 10.000 left 3.000
// prints: 13.000 ring
// prints: 17.000 ring

// === starting a timer again replaces its deadline
function main takes nothing returns nothing
    call SetUp()
    call TimerStart(subject, 1, true, function Ring)
    call TimerStart(subject, 5, false, function Ring) // prints: 5.000 ring
endfunction

// === a destroyed timer that was already due still calls back, without a timer
function Destroy takes nothing returns nothing
    call DestroyTimer(subject)
endfunction

function Late takes nothing returns nothing
    if GetExpiredTimer() == null then
        call Say("no timer") // prints: 1.000 no timer
    endif
endfunction

function main takes nothing returns nothing
    call SetUp()
    call TimerStart(CreateTimer(), 1, false, function Destroy)
    call TimerStart(subject, 1, true, function Late)
endfunction

// === the run ends with its time, which it includes
// command: run --for 3
function main takes nothing returns nothing
    call SetUp()
    call TimerStart(subject, 1.5, true, function Ring)
endfunction
// prints: 1.500 ring
// prints: 3.000 ring

// === timer events set off triggers
function main takes nothing returns nothing
    local trigger listener = CreateTrigger()
    call SetUp()
    call TriggerAddAction(listener, function Ring)
    call TriggerRegisterTimerEvent(listener, 2, true)
    call TriggerRegisterTimerExpireEvent(listener, subject)
    call TimerStart(subject, 3, false, null)
    call TriggerSleepAction(5)
    call DestroyTrigger(listener)
endfunction
// prints: 2.000 ring
// prints: 3.000 ring
// prints: 4.000 ring
