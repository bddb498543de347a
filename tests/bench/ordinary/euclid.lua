local function gcd(a, b)
  if b == 0 then return a end
  return gcd(b, a % b)
end
local function sum(f, n)
  local total = 0
  for j = 1, 1200 do total = total + f(n, j) end
  return total
end
local total = 0
for n = 1, 1000 do total = total + sum(gcd, n) end
print(total)
