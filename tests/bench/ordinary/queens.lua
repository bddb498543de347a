local abs = math.abs
local function is_safe(queens, column)
  local row = #queens + 1
  for i = 1, row - 1 do
    local other = queens[i]
    if other == column or abs(other - column) == row - i then return false end
  end
  return true
end
local function solve(queens, size)
  if #queens == size then return 1 end
  local found = 0
  for column = 1, size do
    if is_safe(queens, column) then
      queens[#queens + 1] = column
      found = found + solve(queens, size)
      queens[#queens] = nil
    end
  end
  return found
end
print(solve({}, 11))
