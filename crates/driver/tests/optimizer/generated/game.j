// All of the game that generated programs use. A small API keeps each of their many compilations short.
type agent extends handle
type boolexpr extends agent
type conditionfunc extends boolexpr
type hashtable extends agent
type location extends agent
type timer extends agent
type trigger extends agent
type triggercondition extends agent
type triggeraction extends handle

native println takes string text returns nothing
native I2R takes integer i returns real
native I2S takes integer i returns string
native R2I takes real r returns integer
native R2SW takes real r, integer width, integer precision returns string
native StringLength takes string s returns integer
native SubString takes string s, integer start, integer stop returns string
native GetRandomInt takes integer low, integer high returns integer
native InitHashtable takes nothing returns hashtable
native SaveInteger takes hashtable table, integer parent, integer child, integer value returns nothing
native LoadInteger takes hashtable table, integer parent, integer child returns integer
native Location takes real x, real y returns location
native MoveLocation takes location point, real x, real y returns nothing
native GetLocationX takes location point returns real
native CreateTimer takes nothing returns timer
native TimerStart takes timer t, real seconds, boolean repeats, code callback returns nothing
native Condition takes code callback returns conditionfunc
native CreateTrigger takes nothing returns trigger
native DestroyTrigger takes trigger t returns nothing
native TriggerAddAction takes trigger t, code callback returns triggeraction
native TriggerAddCondition takes trigger t, boolexpr condition returns triggercondition
native TriggerEvaluate takes trigger t returns boolean
native TriggerExecute takes trigger t returns nothing
native TriggerSleepAction takes real seconds returns nothing

function BJDebugMsg takes string text returns nothing
    call println(text)
endfunction
