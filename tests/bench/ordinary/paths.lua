local function push(heap, item)
  local at = #heap + 1
  heap[at] = item
  while at > 1 and heap[at][1] < heap[at >> 1][1] do
    local parent = at >> 1
    heap[at], heap[parent] = heap[parent], heap[at]
    at = parent
  end
end
local function pop(heap)
  local first, last = heap[1], #heap
  heap[1] = heap[last]
  heap[last] = nil
  local at = 1
  while 2 * at < last do
    local child = 2 * at
    if child + 1 < last and heap[child + 1][1] < heap[child][1] then child = child + 1 end
    if heap[child][1] >= heap[at][1] then break end
    heap[at], heap[child] = heap[child], heap[at]
    at = child
  end
  return first
end
local size, costs, best, seed, heap = 500, {}, {}, 1, {}
for place = 1, size * size do
  seed = seed * 16807 % 2147483647
  costs[place], best[place] = 1 + seed % 9, 1000000000
end
local function visit(x, y, so_far)
  if x >= 0 and x < size and y >= 0 and y < size then
    local place = y * size + x + 1
    local length = so_far + costs[place]
    if length < best[place] then
      best[place] = length
      push(heap, {length, x, y})
    end
  end
end
visit(0, 0, 0)
while #heap > 0 do
  local item = pop(heap)
  local length, x, y = item[1], item[2], item[3]
  visit(x + 1, y, length)
  visit(x - 1, y, length)
  visit(x, y + 1, length)
  visit(x, y - 1, length)
end
print(best[size * size])
