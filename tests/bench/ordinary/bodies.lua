local function body(x, y, mass) return {x = x, y = y, vx = 0.0, vy = 0.0, mass = mass} end
local function pull(a, b)
  local dx, dy = b.x - a.x, b.y - a.y
  local distance = math.sqrt(dx * dx + dy * dy + 1)
  local force = b.mass / (distance * distance * distance)
  a.vx = a.vx + dx * force
  a.vy = a.vy + dy * force
end
local bodies = {}
for i = 0, 19 do bodies[i + 1] = body(i * 7, i * i % 31, 1 + i % 3) end
for _ = 1, 6000 do
  for i = 1, 20 do
    local a = bodies[i]
    for j = 1, 20 do
      if i ~= j then pull(a, bodies[j]) end
    end
    a.x, a.y = a.x + a.vx, a.y + a.vy
  end
end
print(math.floor(bodies[1].x))
