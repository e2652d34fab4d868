-- Counts the primes below 30,000 with a sieve, 200 times.
local crossed = {false}

local function count_primes(limit)
    local count = 0
    for i = 2, limit - 1 do
        crossed[i] = false
    end
    for i = 2, limit - 1 do
        if not crossed[i] then
            count = count + 1
            for multiple = i + i, limit - 1, i do
                crossed[multiple] = true
            end
        end
    end
    return count
end

local total = 0
for _ = 1, 200 do
    total = total + count_primes(30000)
end
print(total)
