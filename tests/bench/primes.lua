local limit = io.read("*n")
local count = 0
for m = 2, limit - 1 do
  local k, prime = 2, true
  while prime and k * k <= m do
    prime = m % k ~= 0
    k = k + 1
  end
  if prime then count = count + 1 end
end
print(count)
