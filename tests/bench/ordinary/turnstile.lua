local moves = {
  locked = {coin = "open", push = "locked", kick = "broken"},
  open = {coin = "open", push = "locked", kick = "open"},
  broken = {coin = "broken", push = "broken", kick = "locked"},
}
local events, state, opened, seed = {"coin", "push", "kick"}, "locked", 0, 1
for _ = 1, 3000000 do
  seed = seed * 16807 % 2147483647
  state = moves[state][events[seed % 3 + 1]]
  if state == "open" then opened = opened + 1 end
end
print(opened % 100000)
