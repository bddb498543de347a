local factor, seed, total = 4052555153018976267, 0, 0
for _ = 1, 1000000 do
  seed = seed * factor + 1
  total = total + (seed >> 60)
end
print(total)
