-- Lua's functions that take or give numbers, as they are with 32 bits.
local wrap, single, kindOf = SIM.wrap, SIM.single, math.type
local wideText, format, uptime = tostring, string.format, node.uptime

local function held(number)
  return number and (kindOf(number) == "integer" and wrap(number) == number and number or single(number))
end

function _G.tonumber(text, base)
  local number = tonumber(text, base)
  local wraps = kindOf(number) == "integer" and (base or type(text) == "string" and text:find("[xX]"))
  return wraps and wrap(number) or held(number)
end

-- The model's own floats, such as a pin's duty, keep their digits.
function _G.tostring(value)
  if kindOf(value) ~= "float" or single(value) ~= value then return wideText(value) end
  return (format("%.7g", value):gsub("^%-?%d+$", "%0.0"))
end

function string.format(layout, ...)
  local values, at = table.pack(...), 0
  for kind in layout:gmatch("%%[^%a%%]*(.)") do
    if kind ~= "%" then at = at + 1 end
    if kind:find("[xXo]") and kindOf(values[at]) == "integer" then values[at] = values[at] & 0xffffffff end
    if kind:find("[eEfgG]") and kindOf(values[at]) == "integer" then values[at] = single(values[at]) end
  end
  return format(layout, table.unpack(values, 1, values.n))
end

local narrow = { pi = single(math.pi), maxinteger = 0x7fffffff, mininteger = -0x80000000 }
_G.math = setmetatable(narrow, { __index = math })

for name in ("acos asin atan cos exp log sin sqrt tan"):gmatch("%a+") do
  narrow[name] = function(x, y) return single(math[name](single(x), y and single(y))) end
end

local function wrapped(number)
  return kindOf(number) == "integer" and wrap(number) or number
end

-- Their errors name the caller's line.
for name, narrowed in pairs({ floor = held, ceil = held, abs = wrapped }) do
  local wide = math[name]
  narrow[name] = function(x)
    if not tonumber(x) then error(("bad argument #1 to '%s' (number expected, got %s)"):format(name, type(x)), 2) end
    return narrowed(wide(x))
  end
end

function narrow.tointeger(x)
  x = math.tointeger(x)
  return x and wrap(x) == x and x or nil
end

-- NodeMCU's own is not exact.
function narrow.fmod(a, b)
  if kindOf(a) == "integer" and kindOf(b) == "integer" then return math.fmod(a, b) end
  if b == 0 then error("modulo by zero", 2) end
  a, b = single(a), single(b)
  return single(a - b * (math.modf(single(a / b))))
end

function narrow.random(...)
  return held(math.random(...))
end

function node.uptime()
  return single(uptime()), 0
end
