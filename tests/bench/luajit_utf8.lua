-- LuaJIT has no utf8 library. This is as much of it as the twins use, for characters of up to three bytes.
local byte, char, floor = string.byte, string.char, math.floor

local function decode(text, at)
  local first = byte(text, at)
  if first < 0x80 then return first, 1 end
  local second = byte(text, at + 1) % 64
  if first < 0xE0 then return first % 32 * 64 + second, 2 end
  return (first % 16 * 64 + second) * 64 + byte(text, at + 2) % 64, 3
end

utf8 = {}

function utf8.codepoint(text) return (decode(text, 1)) end

function utf8.codes(text)
  local at = 1
  return function()
    if at > #text then return nil end
    local start, code, size = at, decode(text, at)
    at = at + size
    return start, code
  end
end

function utf8.char(code)
  if code < 0x80 then return char(code) end
  if code < 0x800 then return char(0xC0 + floor(code / 64), 0x80 + code % 64) end
  return char(0xE0 + floor(code / 4096), 0x80 + floor(code / 64) % 64, 0x80 + code % 64)
end
