// again with: --dialect manual
function Show takes boolean holds returns nothing
    if holds then
        call BJDebugMsg("true")
    else
        call BJDebugMsg("false")
    endif
endfunction

function Loud takes string name, boolean value returns boolean
    call BJDebugMsg(name)
    return value
endfunction

function Number takes integer value returns integer
    call BJDebugMsg("n" + I2S(value))
    return value
endfunction

// === arithmetic groups by precedence, then from the left
function main takes nothing returns nothing
    local integer a = 20
    call BJDebugMsg(I2S(a + 3 * 4 - 10 / 5)) // prints: 30
    call BJDebugMsg(I2S(a - 5 - 3)) // prints: 12
    call BJDebugMsg(I2S(a / 5 * 2)) // prints: 8
    call BJDebugMsg(I2S(a / 5 / 2)) // prints: 2
    call BJDebugMsg(I2S(a - (5 - 3))) // prints: 18
    call BJDebugMsg(I2S((a + 3) * 2)) // prints: 46
    call BJDebugMsg(I2S(a + 7 % 4 * 2)) // prints: 26
    call BJDebugMsg(I2S(-a + +3)) // prints: -17
    call BJDebugMsg(I2S(a - -a)) // prints: 40
    call BJDebugMsg(I2S(- - a)) // prints: 20
    call BJDebugMsg(I2S(a / -2 * 5)) // prints: -50
endfunction

// === one real operand makes the result real
function main takes nothing returns nothing
    local integer seven = 7
    local real whole = seven / 2
    call BJDebugMsg(I2S(seven / 2)) // prints: 3
    call BJDebugMsg(I2S(-seven / 2)) // prints: -3
    call BJDebugMsg(I2S(-seven % 3)) // prints: -1
    call BJDebugMsg(R2S(whole)) // prints: 3.000
    call BJDebugMsg(R2S(seven / 2.)) // prints: 3.500
    call BJDebugMsg(R2S(7. / 2)) // prints: 3.500
    call BJDebugMsg(R2S(seven / 2 * 2.)) // prints: 6.000
    call BJDebugMsg(R2S(seven + .25 - 1)) // prints: 6.250
    call BJDebugMsg(R2S(seven)) // prints: 7.000
endfunction

// === integers and reals have 32 bits
function main takes nothing returns nothing
    local integer largest = 2147483647
    local real precise = 16777216.
    call BJDebugMsg(I2S(largest + 1)) // prints: -2147483648
    call BJDebugMsg(I2S(-2147483648 - 1)) // prints: 2147483647
    call BJDebugMsg(I2S(largest * 2)) // prints: -2
    call BJDebugMsg(I2S(R2I(precise + 1))) // prints: 16777216
endfunction

// === arithmetic takes numbers
function main takes nothing returns nothing
    local integer i = 1 + 1. // error: jass-type-mismatch: R2I
    set i = 1 + true // error: jass-operands
    set i = "2" * 2 // error: jass-operands
    set i = null - 1 // error: jass-operands
    set i = Player(0) / 1 // error: jass-operands
    set i = 5. % 2 // error: jass-operands: ModuloReal
    set i = -"1" // error: jass-operands
    set i = +true // error: jass-operands
endfunction

// === numbers are ordered
function main takes nothing returns nothing
    local integer one = 1
    call Show(one < 2) // prints: true
    call Show(one < 1) // prints: false
    call Show(one <= 1) // prints: true
    call Show(one > .5) // prints: true
    call Show(1.5 >= one + 1) // prints: false
    call Show(5 > 4 == one < 7) // prints: true
    call Show(one != 2 != false) // prints: true
endfunction

// === values compare by value, and handles by identity
function main takes nothing returns nothing
    local string word = "foot"
    local location here = Location(1, 1)
    local location there = Location(1, 1)
    local handle same = here
    call Show(1 == 1.) // prints: true
    call Show(2.5 != 2) // prints: true
    call Show(word + "man" == "footman") // prints: true
    call Show(word == "Foot") // prints: false
    call Show(true != false) // prints: true
    call Show(here == there) // prints: false
    call Show(here == same) // prints: true
    call Show(here != Player(0)) // prints: true
endfunction

// === compared values have one native type
function main takes nothing returns nothing
    call Show(1 == "1") // error: jass-operands
    call Show(true != 1) // error: jass-operands
    call Show(Player(0) == 0) // error: jass-operands
    call Show("a" < "b") // error: jass-operands
    call Show(true >= false) // error: jass-operands
    call Show(Player(0) > Player(1)) // error: jass-operands
    call Show(1 < 2 < 3) // error: jass-operands
    call Show(Show(true) == Show(true)) // error: jass-operands
endfunction

// === boolean operators bind loosest, and skip what cannot matter
function main takes nothing returns nothing
    local integer two = 2
    call Show(two == 2 and two > 0 + 1) // prints: true
    call Show(two == 3 or two * 2 == 4) // prints: true
    call Show(not false and false) // prints: false
    call Show(not (false and false)) // prints: true
    call Show(not true or true) // prints: true
    call Show((1 * (2 + 3) != two) == (false or two > 1)) // prints: true
    call Show(Loud("left", false) and Loud("right", true))
    // prints: left
    // prints: false
    call Show(Loud("left", true) or Loud("right", true))
    // prints: left
    // prints: true
    call Show(Loud("left", true) and Loud("right", false))
    // prints: left
    // prints: right
    // prints: false
endfunction

// === boolean operators take booleans
function main takes nothing returns nothing
    call Show(1 and true) // error: jass-operands
    call Show(true or "") // error: jass-operands
    call Show(not 0) // error: jass-operands
    call Show(not null) // error: jass-operands
endfunction

// === operands and arguments are evaluated from the left
function main takes nothing returns nothing
    call BJDebugMsg(I2S(IMinBJ(Number(1), Number(2)) - Number(3) * Number(4)))
    // prints: n1
    // prints: n2
    // prints: n3
    // prints: n4
    // prints: -11
endfunction

// === only strings are joined, and only by plus
function main takes nothing returns nothing
    call BJDebugMsg("level " + 3) // error: jass-operands: I2S
    call BJDebugMsg(1.5 + "s") // error: jass-operands: R2S
    call BJDebugMsg("a" + null) // error: jass-operands
    call BJDebugMsg("ab" - "b") // error: jass-operands
endfunction

// === a call in an expression must give a value
function main takes nothing returns nothing
    local integer i = Show(true) // error: jass-type-mismatch: returns nothing
    set i = 1 + Show(true) // error: jass-operands
endfunction

// === an index is any integer expression
function main takes nothing returns nothing
    local integer array next
    local string array names
    local real array reals
    local boolean array flags
    local unit array units
    set next[0] = 2
    set next[next[0] + 1] = 7
    set names[next[3]] = "seven"
    set reals[1] = 3
    call BJDebugMsg(names[IMaxBJ(1, 7)]) // prints: seven
    call BJDebugMsg(R2S(reals[1] / 2)) // prints: 1.500
    call BJDebugMsg(I2S(next[100])) // prints: 0
    call Show(flags[5] or units[5] != null) // prints: false
endfunction

// === arrays need an integer index, and nothing else takes one
function main takes nothing returns nothing
    local integer array counts
    local integer count = counts // error: jass-array: needs an index
    set count = count[0] // error: jass-array: is not an array
    set count = counts[1.] // error: jass-type-mismatch: an index
    set count = counts["0"] // error: jass-type-mismatch
    call BJDebugMsg(counts[0]) // error: jass-type-mismatch
endfunction

// === a function reference is a value of type code
function Greet takes nothing returns nothing
    call BJDebugMsg("hello")
endfunction

function Run takes code action returns nothing
    local trigger runner = CreateTrigger()
    call TriggerAddAction(runner, action)
    call TriggerExecute(runner)
endfunction

function main takes nothing returns nothing
    local code action = function Greet
    call Run(action) // prints: hello
    call Run(function Greet) // prints: hello
endfunction

// === only a declared function without parameters is code
function main takes nothing returns nothing
    local code action = function Show // error: jass-code-parameters
    local code array actions // error: jass-array: cannot hold `code`
    local integer i = function main // error: jass-type-mismatch
    set action = function CreateTimer // error: jass-native-as-code
    set action = function Missing // error: jass-unknown-name
    set action = main // error: jass-wrong-kind: function main
    call action() // error: jass-unknown-name
endfunction

// === names hold letters, digits and inner underscores, and their case counts
function main takes nothing returns nothing
    local integer a_1__b = 1
    local integer A_1__B = 2
    local integer loops = 3
    call BJDebugMsg(I2S(a_1__b * 100 + A_1__B * 10 + loops)) // prints: 123
endfunction

// === names start with a letter and do not end with an underscore
function main takes nothing returns nothing
    local integer _first // error: jass-invalid-name: start with a letter
    local integer last_ // error: jass-invalid-name: underscore
    local integer 2nd // error: jass-syntax
    local integer then // error: jass-invalid-name: keyword
    local integer alias // error: jass-invalid-name: reserved
endfunction

// === integer literals
function main takes nothing returns nothing
    call BJDebugMsg(I2S(3245)) // prints: 3245
    call BJDebugMsg(I2S(016)) // prints: 14
    call BJDebugMsg(I2S(0xA15F) + " " + I2S(0Xa15f) + " " + I2S($A15f)) // prints: 41311 41311 41311
    call BJDebugMsg(I2S(0xFFFFFFFF)) // prints: -1
    call BJDebugMsg(I2S('abcd')) // prints: 1633837924
    call BJDebugMsg(I2S('A') + " " + I2S('\n') + " " + I2S('\\')) // prints: 65 10 92
endfunction

// === real and string literals
function main takes nothing returns nothing
    call BJDebugMsg(R2S(.34) + " " + R2S(1.) + " " + R2S(324.32) + " " + R2S(09.5)) // prints: 0.340 1.000 324.320 9.500
    call BJDebugMsg("This is a \"string\" \\ //") // prints: This is a "string" \ //
    call BJDebugMsg(I2S(StringLength("\b\t\r\n\f"))) // prints: 5
    call BJDebugMsg("one\ntwo")
    // prints: one
    // prints: two
    call Show("a
b" == "a\nb") // prints: true
endfunction

// === malformed literals
function main takes nothing returns nothing
    local real r = 08 // error: jass-literal: octal
    set r = 'abc' // error: jass-literal: one or four
    set r = '' // error: jass-literal
    set r = 'ab\n' // error: jass-literal: sole character
    set r = 0xG // error: jass-syntax
    set r = 1e3 // error: jass-syntax
    set r = . // error: jass-character
    call BJDebugMsg("Units\Human") // error: jass-literal: unknown escape
    call BJDebugMsg("open) // error: jass-literal: closing quote
    call BJDebugMsg("closed")
endfunction

// === null is a handle or a string
function main takes nothing returns nothing
    local unit nobody = null
    local string unsaid = null
    call Show(nobody == null) // prints: true
    call Show(null == unsaid) // prints: true
    call Show(Player(0) == null) // prints: false
    set unsaid = "said"
    call Show(unsaid != null) // prints: true
endfunction

// === null is no boolean
function main takes nothing returns nothing
    call Show(null) // error: jass-type-mismatch
endfunction
