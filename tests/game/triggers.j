// Triggers, their conditions and actions, and the responses that a thread sees.
globals
    trigger subject = null
    integer zero = 0
    real level = 0
endglobals

function Yes takes nothing returns boolean
    call BJDebugMsg("yes")
    return true
endfunction

function No takes nothing returns boolean
    call BJDebugMsg("no")
    return false
endfunction

function Last takes nothing returns nothing
    call BJDebugMsg("last")
endfunction

function Tell takes boolean outcome returns nothing
    if outcome then
        call BJDebugMsg("holds")
    else
        call BJDebugMsg("fails")
    endif
endfunction

// === every condition runs, in order
function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddCondition(subject, Condition(function No)) // prints: no
    call TriggerAddCondition(subject, Condition(function Yes)) // prints: yes
    call Tell(TriggerEvaluate(subject)) // prints: fails
endfunction

// === And and Or stop at the operand that decides
function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddCondition(subject, Not(And(Condition(function No), Condition(function Yes)))) // prints: no
    call TriggerAddCondition(subject, Or(Condition(function Yes), Condition(function No))) // prints: yes
    call Tell(TriggerEvaluate(subject)) // prints: holds
endfunction

// === a condition that dies is false
// modes: direct jass jass-release
// fault: division by zero
function Doomed takes nothing returns boolean
    return 1 / zero == 0
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddCondition(subject, Condition(function Doomed))
    call Tell(TriggerEvaluate(subject)) // prints: fails
endfunction

// === a sleep delays the later actions, and not the caller
function Nap takes nothing returns nothing
    call TriggerSleepAction(1)
    call BJDebugMsg("awake")
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Nap)
    call TriggerAddAction(subject, function Last)
    call TriggerExecute(subject)
    call BJDebugMsg("caller")
endfunction
// prints: caller
// prints: awake
// prints: last

// === a death spares the later actions
// modes: direct jass
// fault: division by zero
function Doomed takes nothing returns nothing
    set zero = 1 / zero
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Doomed)
    call TriggerAddAction(subject, function Last) // prints: last
    call TriggerExecute(subject)
endfunction

// === a death after a sleep takes the later actions with it
// modes: direct jass
// fault: division by zero
function Doomed takes nothing returns nothing
    call TriggerSleepAction(1)
    set zero = 1 / zero
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Doomed)
    call TriggerAddAction(subject, function Last)
    call TriggerExecute(subject)
endfunction

// === actions that are cleared during a run still run, and new ones wait
function Added takes nothing returns nothing
    call BJDebugMsg("added")
endfunction

function Swap takes nothing returns nothing
    call TriggerClearActions(subject)
    call TriggerAddAction(subject, function Added)
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Swap)
    call TriggerAddAction(subject, function Last)
    call TriggerExecute(subject) // prints: last
    call TriggerExecute(subject) // prints: added
endfunction

// === responses reach through ExecuteFunc, and survive a sleep
function Inner takes nothing returns nothing
    call TriggerSleepAction(1)
    call Tell(GetTriggeringTrigger() == subject)
endfunction

function Outer takes nothing returns nothing
    call ExecuteFunc("Inner")
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Outer)
    call TriggerExecute(subject)
    call Tell(GetTriggeringTrigger() == subject)
endfunction
// prints: fails
// prints: holds

// === a variable event fires when an assignment meets its limit, unless the trigger is off
function Reached takes nothing returns nothing
    call BJDebugMsg(R2S(level))
endfunction

function main takes nothing returns nothing
    set subject = CreateTrigger()
    call TriggerAddAction(subject, function Reached)
    call TriggerRegisterVariableEvent(subject, "level", GREATER_THAN, 1)
    set level = 1
    set level = 2 // prints: 2.000
    call DisableTrigger(subject)
    set level = 3
endfunction
