local seed = 42
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end
local function sort(list)
  if #list < 2 then return list end
  local a, b = {}, {}
  for i = 1, #list, 2 do
    a[#a + 1] = list[i]
    b[#b + 1] = list[i + 1]
  end
  a, b = sort(a), sort(b)
  local out, i, j = {}, 1, 1
  for k = 1, #list do
    if j > #b or (i <= #a and a[i] <= b[j]) then
      out[k] = a[i]
      i = i + 1
    else
      out[k] = b[j]
      j = j + 1
    end
  end
  return out
end
local numbers = {}
for i = 1, 120000 do numbers[i] = random(1000000) end
local hash = 0
for _, n in ipairs(sort(numbers)) do hash = (hash * 31 + n) % 1000003 end
print(hash)
