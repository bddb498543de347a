local seed = 42
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end
local function insert(node, key)
  while true do
    local side = key < tonumber(node.value) and "left" or "right"
    if not node[side] then
      node[side] = { value = tostring(key) }
      return
    end
    node = node[side]
  end
end
local function depths(node, depth)
  if not node then return 0 end
  return depth + depths(node.left, depth + 1) + depths(node.right, depth + 1)
end
local total = 0
for _ = 1, 60 do
  local root = { value = "50000" }
  for _ = 1, 3000 do insert(root, random(100000)) end
  total = total + depths(root, 1)
end
print(total)
