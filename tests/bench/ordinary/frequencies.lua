local words, counts, seed = {}, {}, 1
for number = 0, 2999 do words[#words + 1] = "word" .. number end
for _ = 1, 4000000 do
  seed = seed * 16807 % 2147483647
  local word = words[seed % 3000 + 1]
  counts[word] = (counts[word] or 0) + 1
end
print(counts.word77)
