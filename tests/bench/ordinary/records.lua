local function trim(text) return text:match("^ *(.*)") end
local function capitalised(word) return word:sub(1, 1):upper() .. word:sub(2) end
local shops, seed = {}, 1
for _ = 1, 200000 do
  seed = seed * 16807 % 2147483647
  local line = "shop_" .. seed % 20 .. ",  item_" .. seed % 1009 .. "," .. seed % 100
  local fields = {}
  for field in line:gsub("_", "-"):gmatch("[^,]+") do fields[#fields + 1] = field end
  local shop, item = capitalised(fields[1]), trim(fields[2])
  if not item:find("13", 1, true) then
    shops[shop] = shops[shop] or {}
    local sales = shops[shop]
    sales[item] = (sales[item] or 0) + tonumber(fields[3])
  end
end
local count = 0
for _ in pairs(shops["Shop-7"]) do count = count + 1 end
print(count .. " " .. shops["Shop-7"]["item-500"])
