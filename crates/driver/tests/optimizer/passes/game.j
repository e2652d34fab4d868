// The optimiser knows nothing of `input` and `show`, so they stand for any value and any effect.
type agent extends handle
type unit extends agent
type unittype extends handle

globals
    constant integer MAX_LEVEL = 10
    integer lastLevel = 0
endglobals

native input takes nothing returns integer
native show takes integer value returns nothing
native say takes string text returns nothing
native I2S takes integer i returns string
native GetTriggerUnit takes nothing returns unit
native GetUnitLevel takes unit whom returns integer
native IsUnitType takes unit whom, unittype kind returns boolean
native ExecuteFunc takes string name returns nothing
