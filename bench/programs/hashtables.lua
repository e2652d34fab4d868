-- Counts visits to 20,000 scattered pairs of keys, 200 times each.
local function load_integer(table, parent, child)
    local children = table[parent]
    return children and children[child] or 0
end

local function save_integer(table, parent, child, value)
    local children = table[parent]
    if not children then
        children = {}
        table[parent] = children
    end
    children[child] = value
end

local table = {}
for _ = 1, 200 do
    for parent = 0, 199 do
        for child = 0, 99 do
            save_integer(table, parent, child * 7919, load_integer(table, parent, child * 7919) + 1)
        end
    end
end
print(load_integer(table, 199, 7919))
