local function min(a, b) if b < a then return b end return a end
local function distance(first, second)
  local rows = {}
  for i = 0, #first do
    local row = {[0] = i}
    for j = 1, #second do
      if i == 0 then row[j] = j else
        local above = rows[i - 1]
        local cost = first:byte(i) ~= second:byte(j) and 1 or 0
        row[j] = min(above[j - 1] + cost, 1 + min(above[j], row[j - 1]))
      end
    end
    rows[i] = row
  end
  return rows[#first][#second]
end
local seed = 1
local function word(size)
  local letters = {}
  for i = 1, size do
    seed = seed * 16807 % 2147483647
    letters[i] = string.char(97 + seed % 4)
  end
  return table.concat(letters)
end
local total = 0
for _ = 1, 60 do total = total + distance(word(200), word(200)) end
print(total)
