// senf's own versions of the helpers from the game's script library that most programs use.

globals
    constant real bj_PI = 3.14159
    constant real bj_E = 2.71828
    constant real bj_RADTODEG = 180.0 / bj_PI
    constant real bj_DEGTORAD = bj_PI / 180.0
    constant integer bj_MAX_PLAYERS = GetBJMaxPlayers()
    constant integer bj_MAX_PLAYER_SLOTS = GetBJMaxPlayerSlots()
    constant integer bj_MAX_INVENTORY = 6
    constant real bj_UNIT_FACING = 270.0
    constant integer bj_HEROSTAT_STR = 0
    constant integer bj_HEROSTAT_AGI = 1
    constant integer bj_HEROSTAT_INT = 2
    force bj_FORCE_ALL_PLAYERS = null
    rect bj_mapInitialPlayableArea = null
    boolean bj_wantDestroyGroup = false
    unit bj_lastCreatedUnit = null
    group bj_lastCreatedGroup = null
    item bj_lastCreatedItem = null
    effect bj_lastCreatedEffect = null
    timer bj_lastStartedTimer = null
    hashtable bj_lastCreatedHashtable = null
    integer bj_forLoopAIndex = 0
    integer bj_forLoopAIndexEnd = 0
    integer bj_forLoopBIndex = 0
    integer bj_forLoopBIndexEnd = 0
endglobals

function DoNothing takes nothing returns nothing
endfunction

function BJDebugMsg takes string text returns nothing
    call DisplayTimedTextToPlayer(GetLocalPlayer(), 0, 0, 60, text)
endfunction

function IMinBJ takes integer left, integer right returns integer
    if right < left then
        return right
    endif
    return left
endfunction

function IMaxBJ takes integer left, integer right returns integer
    if right > left then
        return right
    endif
    return left
endfunction

function IAbsBJ takes integer value returns integer
    return IMaxBJ(value, -value)
endfunction

function RMinBJ takes real left, real right returns real
    if right < left then
        return right
    endif
    return left
endfunction

function RMaxBJ takes real left, real right returns real
    if right > left then
        return right
    endif
    return left
endfunction

function RAbsBJ takes real value returns real
    return RMaxBJ(value, -value)
endfunction

// A negative remainder has the divisor added to it, here and for reals.
function ModuloInteger takes integer value, integer divisor returns integer
    local integer rest = value - value / divisor * divisor
    if rest >= 0 then
        return rest
    endif
    return rest + divisor
endfunction

function ModuloReal takes real value, real divisor returns real
    local real rest = value - R2I(value / divisor) * divisor
    if rest >= 0 then
        return rest
    endif
    return rest + divisor
endfunction

// Virtual time is game time, so a plain sleep is exact.
function PolledWait takes real seconds returns nothing
    if seconds > 0 then
        call TriggerSleepAction(seconds)
    endif
endfunction

function ConditionalTriggerExecute takes trigger target returns nothing
    if not TriggerEvaluate(target) then
        return
    endif
    call TriggerExecute(target)
endfunction

function TriggerRegisterTimerEventSingle takes trigger target, real seconds returns event
    return TriggerRegisterTimerEvent(target, seconds, false)
endfunction

function TriggerRegisterTimerEventPeriodic takes trigger target, real seconds returns event
    return TriggerRegisterTimerEvent(target, seconds, true)
endfunction

function GetBooleanAnd takes boolean left, boolean right returns boolean
    return left and right
endfunction

function GetBooleanOr takes boolean left, boolean right returns boolean
    return left or right
endfunction

function GetForLoopIndexA takes nothing returns integer
    return bj_forLoopAIndex
endfunction

function GetForLoopIndexB takes nothing returns integer
    return bj_forLoopBIndex
endfunction

function SinBJ takes real degrees returns real
    return Sin(bj_DEGTORAD * degrees)
endfunction

function CosBJ takes real degrees returns real
    return Cos(bj_DEGTORAD * degrees)
endfunction

function Atan2BJ takes real y, real x returns real
    return bj_RADTODEG * Atan2(y, x)
endfunction

function GetRandomDirectionDeg takes nothing returns real
    return GetRandomReal(0, 360)
endfunction

// Counts from 1, and includes the last.
function SubStringBJ takes string text, integer first, integer last returns string
    return SubString(text, first - 1, last)
endfunction

function StartTimerBJ takes timer clock, boolean repeats, real seconds returns timer
    call TimerStart(clock, seconds, repeats, null)
    set bj_lastStartedTimer = clock
    return clock
endfunction

function InitHashtableBJ takes nothing returns hashtable
    set bj_lastCreatedHashtable = InitHashtable()
    return bj_lastCreatedHashtable
endfunction

function GetLastCreatedHashtableBJ takes nothing returns hashtable
    return bj_lastCreatedHashtable
endfunction
