-- The operators that narrow.ts calls, which make Lua 5.3 with 64 bits reckon as an ESP32 does with 32.
local kindOf, pack, unpack, type = math.type, string.pack, string.unpack, type

local function wrap(integer)
  return ((integer + 0x80000000) & 0xffffffff) - 0x80000000
end

local function single(number)
  return (unpack("f", pack("f", number)))
end

SIM.wrap, SIM.single = wrap, single

local function hasMetamethod(value, event)
  return type(value) == "table" and (getmetatable(value) or {})["__" .. event]
end

local function refuse(action, a, b)
  if tonumber(a) then a = b end
  error(("attempt to perform %s on a %s value"):format(action, type(a)), 3)
end

local function arithmetic(event, operate, ofFloats)
  local keepsIntegers, divides = event ~= "div" and event ~= "pow", event == "mod" or event == "idiv"
  _G["SIM_" .. event] = function(a, b)
    if keepsIntegers and kindOf(a) == "integer" and kindOf(b) == "integer" then
      if divides and b == 0 then error(event == "mod" and "attempt to perform 'n%0'" or "attempt to perform 'n//0'", 2) end
      return ((operate(a, b) + 0x80000000) & 0xffffffff) - 0x80000000
    end
    if tonumber(a) and tonumber(b) then return single((ofFloats or operate)(single(a), single(b))) end
    if hasMetamethod(a, event) or hasMetamethod(b, event) then return operate(a, b) end
    refuse("arithmetic", a, b)
  end
end

arithmetic("add", function(a, b) return a + b end)
arithmetic("sub", function(a, b) return a - b end)
arithmetic("mul", function(a, b) return a * b end)
arithmetic("div", function(a, b) return a / b end)
arithmetic("idiv", function(a, b) return a // b end, function(a, b) return single(a / b) // 1 end)
arithmetic("mod", function(a, b) return a % b end, function(a, b)
  local rest = math.fmod(a, b)
  return single(rest * b) < 0 and rest + b or rest
end)
arithmetic("pow", function(a, b) return a ^ b end)

function SIM_unm(a)
  if kindOf(a) == "integer" then return wrap(-a) end
  if tonumber(a) then return -single(a) end
  if hasMetamethod(a, "unm") then return -a end
  refuse("arithmetic", a)
end

local function bitwise(event, operate)
  _G["SIM_" .. event] = function(a, b)
    if event == "bnot" then b = a end
    if kindOf(a) ~= "integer" or kindOf(b) ~= "integer" then
      if not (tonumber(a) and tonumber(b)) then refuse("bitwise operation", a, b) end
      a, b = _G.math.tointeger(_G.tonumber(a)), _G.math.tointeger(_G.tonumber(b))
      if not (a and b) then error("number has no integer representation", 2) end
    end
    return ((operate(a, b) + 0x80000000) & 0xffffffff) - 0x80000000
  end
end

bitwise("band", function(a, b) return a & b end)
bitwise("bor", function(a, b) return a | b end)
bitwise("bxor", function(a, b) return a ~ b end)
bitwise("bnot", function(a) return ~a end)
bitwise("shl", function(a, b) return (a & 0xffffffff) << b end)
bitwise("shr", function(a, b) return (a & 0xffffffff) >> b end)

function SIM_swap(a, b)
  return b, a
end
