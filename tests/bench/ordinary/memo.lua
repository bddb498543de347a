local coins, known = {1, 2, 5, 10, 20, 50, 100, 200}, nil
local function ways(amount, kinds)
  local key = amount .. ":" .. kinds
  if known[key] then return known[key] end
  if amount == 0 then return 1 end
  if amount < 0 or kinds == 0 then return 0 end
  local result = (ways(amount - coins[kinds], kinds) + ways(amount, kinds - 1)) % 1000003
  known[key] = result
  return result
end
local total = 0
for round = 0, 39 do
  known = {}
  total = total + ways(5000 + round, 8)
end
print(total)
