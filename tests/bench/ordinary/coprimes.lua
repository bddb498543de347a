local limit, modulus = 1500, 1000000007
local function gcd(a, b)
  if b == 0 then return a end
  return gcd(b, a % b)
end
local pairs, total = 0, 0
for a = 1, limit do
  for b = 1, limit do
    local common = gcd(a, b)
    if common == 1 then pairs = pairs + 1 end
    total = (total + math.floor(a / common) * b) % modulus
  end
end
print(pairs)
print(total)
