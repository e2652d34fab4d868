-- Builds 20,000 lines of 50 numbers each.
local total = 0
for row = 0, 19999 do
    local line = ""
    for column = 0, 49 do
        line = line .. (row + column) .. ","
    end
    total = total + #line
end
print(total)
