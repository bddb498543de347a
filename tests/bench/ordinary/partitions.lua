local function partitions(n, most)
  if n == 0 then return 1 end
  if most == 0 then return 0 end
  local count = partitions(n, most - 1)
  if most <= n then count = count + partitions(n - most, most) end
  return count
end
local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end
local function ackermann(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end
print(partitions(55, 55))
print(fibonacci(30))
print(ackermann(3, 8))
