-- What emitted scripts rely on. A script holds only the sections that it uses; each starts at a `--#` line.
--# Core
local senf_origin, senf_sources, senf_files
local senf_deliberate = "division by zero, to end the thread"

-- The game has no debug library, but `error` still tells the position of any level of the stack.
local function senf_position(level)
	local _, position = pcall(error, "", level + 2)
	local chunk, line = string.match(position, "^(.*):(%d+): $")
	return chunk, tonumber(line or "")
end

-- For each function, senf_sources holds its number of lines, its name and the source place of each line.
local function senf_describe(line)
	for index = 1, line > 0 and #senf_sources or 0, 3 do
		if line <= senf_sources[index] then
			local file, number
			for place in string.gmatch(senf_sources[index + 2], "(.-),") do
				file = string.match(place, "^(%d+):") or file
				number = string.match(place, "%d+$") or number
				line = line - 1
				if line == 0 then break end
			end
			return file and senf_sources[index + 1] .. " (" .. senf_files[tonumber(file)] .. ":" .. number .. ")"
		end
		line = line - senf_sources[index]
	end
end

local senf_reported = {}
local function senf_report(problem)
	local lines = { (string.gsub(tostring(problem), "^[^\n]-:%d+: ", "", 1)) }
	for level = 2, 60 do
		local chunk, line = senf_position(level)
		if chunk == senf_origin[1] then
			chunk = senf_describe(line - senf_origin[2])
		elseif chunk then
			chunk = chunk .. ":" .. line
		end
		lines[#lines + 1] = chunk
	end
	local text = table.concat(lines, "\n  at ")
	if senf_on_error then
		senf_on_error(text)
	elseif problem ~= senf_deliberate and not senf_reported[text] then
		senf_reported[text] = true
		print("|cffff4040Error:|r " .. text)
	end
end

-- The game swallows errors in callbacks, so it only ever gets functions that report their own.
local senf_code = setmetatable({}, {
	__index = function(codes, callback)
		codes[callback] = function()
			local finished, result = xpcall(callback, senf_report)
			if finished and result ~= 0 then return result end
		end
		return codes[callback]
	end
})
--# Parts
local senf_parts = {}
--# Integers
local senf_integers = { __index = function() return 0 end }
--# Reals
local senf_reals = { __index = function() return 0.0 end }
--# Booleans
local senf_booleans = { __index = function() return false end }
--# Stop
local function senf_stop()
	error(senf_deliberate, 0)
end
--# Divide
-- Lua rounds down, and JASS toward zero.
local function senf_divide(a, b)
	if b == 0 then error("division by zero") end
	local quotient = a // b
	if quotient < 0 and quotient * b ~= a then return quotient + 1 end
	return quotient
end
--# Remainder
local function senf_remainder(a, b)
	if b == 0 then error("division by zero") end
	local rest = a % b
	if rest ~= 0 and (a < 0) ~= (b < 0) then return rest - b end
	return rest
end
--# Modulo
local function senf_modulo(a, b)
	if b > 0 then return a % b end
	if b == 0 then error("division by zero") end
	local rest = a % b
	if rest == 0 then return 0 end
	return a < 0 and rest + b or rest - b
end
--# RealDivide
local function senf_real_divide(a, b)
	if b == 0 then error("division by zero") end
	return a / b
end
--# RealModulo
local function senf_real_modulo(a, b)
	if b == 0 then error("division by zero") end
	local quotient = math.max(-2147483648.0, math.min(2147483648.0, a / b))
	local rest = a - ((quotient < 0 and -(-quotient // 1) or quotient // 1) + 0.0) * b
	return rest < 0 and rest + b or rest
end
--# RealEqual
local function senf_real_equal(a, b)
	return a == b or a - b < 0.001 and b - a < 0.001
end
--# Concat
local function senf_concat(a, b)
	return a and b and a .. b or a or b
end
--# Ids
-- The game's own ids depend on when each player's Lua collects garbage, so the script counts for itself.
local senf_ids, senf_objects, senf_last_id = {}, {}, 0x100000
local function senf_id(object)
	if object == nil then return 0 end
	if not senf_ids[object] then
		senf_last_id = senf_last_id + 1
		senf_ids[object], senf_objects[senf_last_id] = senf_last_id, object
	end
	return senf_ids[object]
end
--# HandleId
-- Constants, text tags and object fields have ids outside this range, and keep them.
local function senf_handle_id(handle)
	local id = senf_ids[handle]
	if id then return id end
	id = GetHandleId(handle)
	return id >= 0x100000 and id < 0x10000000 and senf_id(handle) or id
end
--# FogCast
-- JASS turns an id into its object by saving it as a fog state and loading it as another type. In Lua that gives nil.
local senf_cast = {}
local function senf_fog_state(id)
	return senf_objects[id] or ConvertFogState(id)
end
local function senf_save_fog_state(store, parent, child, state)
	local is_cast = senf_ids[state] ~= nil
	senf_cast.store, senf_cast.parent, senf_cast.child, senf_cast.object = is_cast and store, parent, child, state
	return is_cast or SaveFogStateHandle(store, parent, child, state)
end
local function senf_load_handle(load, store, parent, child)
	if store == senf_cast.store and parent == senf_cast.parent and child == senf_cast.child then
		senf_cast.store = false
		return senf_cast.object
	end
	return load(store, parent, child)
end
--# Bits
local function senf_to_bits(value)
	if math.type(value) == "float" then return (string.unpack("i4", string.pack("f", value))) end
	if type(value) == "boolean" then return value and 1 or 0 end
	return math.type(value) and value or senf_id(value)
end
local function senf_from_bits(bits, kind)
	if kind == "real" then return (string.unpack("f", string.pack("i4", bits))) end
	if kind == "boolean" then return bits ~= 0 end
	return kind == "integer" and bits or senf_objects[bits]
end
--# Execute
-- Functions whose names Lua needs for itself are known to the game by others.
local function senf_execute(name)
	ExecuteFunc(name and _ENV["senf_export_" .. name] and "senf_export_" .. name or name)
end
--# Watch
-- The game cannot see a Lua variable change.
local senf_watchers = {}
local function senf_watch(trigger, name, comparison, limit)
	local watchers = senf_watchers[name or ""] or {}
	watchers[#watchers + 1] = { trigger, GetHandleId(comparison) + 1, limit }
	senf_watchers[name or ""] = watchers
end
local function senf_changed(name, old, new)
	local watchers = old ~= new and senf_watchers[name]
	for index = 1, watchers and #watchers or 0 do
		local trigger, comparison, limit = table.unpack(watchers[index])
		local holds = { new < limit, new <= limit, new == limit, new >= limit, new > limit, new ~= limit }
		if holds[comparison] and IsTriggerEnabled(trigger) and TriggerEvaluate(trigger) then
			TriggerExecute(trigger)
		end
	end
end
--# Boolexprs
-- JASS has one boolexpr for each function until it is destroyed. Lua would make one at each call, and leak it.
local senf_boolexprs, senf_makers = {}, {}
local function senf_boolexpr(make, callback)
	if not callback then return make(callback) end
	local made = senf_makers[make] or {}
	if not made[callback] then
		local boolexpr = make(callback)
		if not boolexpr then return nil end
		senf_makers[make], made[callback], senf_boolexprs[boolexpr] = made, boolexpr, { made, callback }
	end
	return made[callback]
end
-- Blizzard's functions destroy boolexprs too, so the natives themselves are replaced.
for _, name in ipairs({ "DestroyBoolExpr", "DestroyCondition", "DestroyFilter" }) do
	local destroy = _ENV[name]
	_ENV[name] = function(boolexpr)
		local entry = senf_boolexprs[boolexpr]
		if entry then entry[1][entry[2]], senf_boolexprs[boolexpr] = nil, nil end
		return destroy(boolexpr)
	end
end
