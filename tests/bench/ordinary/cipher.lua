local seed = 42
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end
local plain, key = "abcdefghijklmnopqrstuvwxyz ", "nopqrstuvwxyzabcdefghijklm_"
local function shift(text)
  local out = {}
  for i = 1, #text do
    local at = plain:find(text:sub(i, i), 1, true)
    out[i] = key:sub(at, at)
  end
  return table.concat(out)
end
local hits, total, line = 0, 0, ""
for n = 0, 14999 do
  local letters = {}
  for j = 1, 40 do
    local at = random(27) + 1
    letters[j] = plain:sub(at, at)
  end
  line = shift(table.concat(letters)):gsub("_", ", ")
  if line:find("an", 1, true) then hits = hits + 1 end
  total = total + tonumber(n .. "7")
end
print(hits .. " " .. total .. " " .. line)
