-- Closes the last ways out of the sandbox, and adds what the game gives Lua maps besides its natives.
local is_stopping, println = senf_is_stopping, println
local raw_load, raw_setmetatable, raw_xpcall = load, setmetatable, xpcall
local rawget, rawset, select, tostring, type, concat = rawget, rawset, select, tostring, type, table.concat
local dump = string.dump
senf_is_stopping, dofile, loadfile, string.dump = nil

-- Lua trusts bytecode.
function load(chunk, name, _, ...)
	return raw_load(chunk, name, "t", ...)
end

-- Steps are not counted in a finalizer, nor in the handler of the error that stops a thread.
function setmetatable(object, metatable)
	local finalizer = type(metatable) == "table" and rawget(metatable, "__gc") or nil
	if type(metatable) == "table" then rawset(metatable, "__gc", nil) end
	raw_setmetatable(object, metatable)
	if finalizer then rawset(metatable, "__gc", finalizer) end
	return object
end

local function guard(raw_xpcall, is_stopping)
	return function(callback, handler, ...)
		return raw_xpcall(callback, function(problem)
			if is_stopping() then return problem end
			return handler(problem)
		end, ...)
	end
end

-- Without its line numbers it stays out of the stacks that scripts print.
xpcall = raw_load(dump(guard, true))(raw_xpcall, is_stopping)

-- A native that sleeps inside one of the script's coroutines suspends the whole thread.
local create, resume, yield = coroutine.create, coroutine.resume, coroutine.yield
local function pass_on(inner, is_alive, ...)
	if not is_alive or ... ~= is_stopping then return is_alive, ... end
	yield(is_stopping)
	return pass_on(inner, resume(inner))
end

local function unwrap(is_alive, ...)
	if is_alive then return ... end
	error(..., 0)
end

function coroutine.resume(inner, ...)
	return pass_on(inner, resume(inner, ...))
end

function coroutine.wrap(body)
	local inner = create(body)
	return function(...) return unwrap(pass_on(inner, resume(inner, ...))) end
end

function print(...)
	local words = { ... }
	for index = 1, select("#", ...) do words[index] = tostring(words[index]) end
	println(concat(words, "\t"))
end

function FourCC(id)
	return (string.unpack(">i4", id))
end

function __jarray(default)
	return raw_setmetatable({}, { __index = function() return default end })
end

function math.random(first, last)
	if not first then return GetRandomReal(0.0, 1.0) end
	return GetRandomInt(last and first or 1, last or first)
end

function math.randomseed(seed)
	SetRandomSeed(math.floor(seed))
end
