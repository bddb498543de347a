local counts, seed = {}, 1
for _ = 1, 4000000 do
  seed = seed * 16807 % 2147483647
  local bin = seed % 5000
  counts[bin] = (counts[bin] or 0) + 1
end
local bins = 0
for _ in pairs(counts) do bins = bins + 1 end
print(bins .. " " .. counts[77])
