-- Ten bits of the second factor at a time, so that nothing overflows.
local function multiply(left, right, modulus)
  local result = 0
  for shift = 40, 0, -10 do
    result = ((result << 10) + left * (right >> shift & 1023)) % modulus
  end
  return result
end
local function power(base, exponent, modulus)
  local result = 1
  while exponent > 0 do
    if exponent % 2 == 1 then result = multiply(result, base, modulus) end
    base = multiply(base, base, modulus)
    exponent = exponent // 2
  end
  return result
end
local passed = 0
for n = 1000000000000000, 1000000000009999 do
  if power(2, n - 1, n) == 1 then passed = passed + 1 end
end
print(passed)
