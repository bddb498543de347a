local known = {1}
local function length(n)
  if known[n] then return known[n] end
  local steps = 1 + length(n % 2 == 0 and n // 2 or 3 * n + 1)
  if n < 999999 then known[n] = steps end
  return steps
end
local longest = 0
for start = 1, 399999 do
  local steps = length(start)
  if steps > longest then longest = steps end
end
print(longest)
