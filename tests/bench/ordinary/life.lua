local size = 64
local function cell(grid, x, y) return grid[y % size + 1][x % size + 1] end
local function neighbours(grid, x, y)
  local count = -cell(grid, x, y)
  for dy = -1, 1 do
    for dx = -1, 1 do count = count + cell(grid, x + dx, y + dy) end
  end
  return count
end
local function make_grid(rule)
  local made = {}
  for y = 0, size - 1 do
    local row = {}
    for x = 0, size - 1 do row[x + 1] = rule(x, y) end
    made[y + 1] = row
  end
  return made
end
local grid = make_grid(function(x, y) return (x * x * 7 + y * y * x + y) % 11 < 4 and 1 or 0 end)
local alive = 0
for _ = 1, 100 do
  grid = make_grid(function(x, y)
    local count = neighbours(grid, x, y)
    local lives = (count == 3 or count == 2 and cell(grid, x, y) == 1) and 1 or 0
    alive = alive + lives
    return lives
  end)
end
print(alive)
