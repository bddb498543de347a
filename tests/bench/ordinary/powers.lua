local floor = math.floor
local function power(base, exponent, modulus)
  local result = 1
  while exponent > 0 do
    if exponent % 2 == 1 then result = result * base % modulus end
    base = base * base % modulus
    exponent = floor(exponent / 2)
  end
  return result
end
local function digit_sum(n)
  local sum = 0
  while n > 0 do
    sum = sum + n % 10
    n = floor(n / 10)
  end
  return sum
end
local passed, chosen, largest = 0, 0, 0
for n = 3, 299999 do
  local passes = power(2, n - 1, n) == 1
  if passes then passed = passed + 1 end
  local sum = digit_sum(n)
  if sum > largest then largest = sum end
  if passes and (sum % 2 == 0 or sum >= 30) then chosen = chosen + 1 end
end
print(passed)
print(chosen)
print(largest)
