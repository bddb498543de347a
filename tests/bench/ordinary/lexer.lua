local function is_digit(c) return c >= "0" and c <= "9" end
local function is_letter(c) return c >= "a" and c <= "z" end
local function scan(text)
  local tokens, at = {}, 1
  while at <= #text do
    local start, c = at, text:sub(at, at)
    if is_digit(c) then
      while is_digit(text:sub(at, at)) do at = at + 1 end
      tokens[#tokens + 1] = tonumber(text:sub(start, at - 1))
    elseif is_letter(c) then
      while is_letter(text:sub(at, at)) do at = at + 1 end
      tokens[#tokens + 1] = text:sub(start, at - 1)
    else at = at + 1 end
  end
  return tokens
end
local function push(stack, value) stack[#stack + 1] = value end
local function pop(stack)
  local value = stack[#stack]
  stack[#stack] = nil
  return value
end
local function run(tokens, start)
  local stack = {start}
  for i = 1, #tokens do
    local token = tokens[i]
    if type(token) == "number" then push(stack, token)
    elseif token == "add" then push(stack, pop(stack) + pop(stack))
    elseif token == "mul" then push(stack, pop(stack) * pop(stack))
    elseif token == "dup" then push(stack, stack[#stack])
    elseif token == "mod" then
      local divisor = pop(stack)
      push(stack, pop(stack) % divisor)
    end
  end
  return pop(stack)
end
local program, total = "dup mul 17 add 10007 mod dup 3 mul add 12 add 9973 mod;", 0
for round = 0, 9999 do
  local tokens = scan(program)
  for k = 0, 9 do total = total + run(tokens, round + k) end
end
print(total)
