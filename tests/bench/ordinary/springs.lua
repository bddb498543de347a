local Vector = {}
Vector.__index = Vector
local function vector(a, b) return setmetatable({ a = a, b = b }, Vector) end
function Vector:by(k) return vector(self.a * k, self.b * k) end
function Vector:add(other)
  self.a = self.a + other.a
  self.b = self.b + other.b
end
local Weight = {}
Weight.__index = Weight
function Weight:go(time)
  self.speed:add(self.place:by(-(self.k * time)))
  self.place:add(self.speed:by(time))
end
local head
for j = 1, 50 do
  head = setmetatable({ place = vector(j, 100), speed = vector(0, 0), k = j / 7, next = head }, Weight)
end
for _ = 1, 8000 do
  local weight = head
  while weight do
    weight:go(0.01)
    weight = weight.next
  end
end
local total = vector(0, 0)
while head do
  total:add(head.place)
  head = head.next
end
print(math.floor((total.a + total.b) * 1000 + 0.5))
