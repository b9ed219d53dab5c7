-- An app's operators, for operands whose types the build cannot be sure of.
local platform = require("platform")
local M = {}

-- For a value that is tested. In Lua, 0 and "" are true.
function M.__truthy(value)
  if value == 0 or value == "" or value ~= value then return false end
  return value
end

-- For what its type says is a number, but may be missing.
function M.__numeric(value)
  return tonumber(value) or 0 / 0
end

function M.__primitive(value)
  if type(value) ~= "table" then return value end
  -- A date would rather be its text.
  local class = getmetatable(value)
  local own = not (class and class.__sub) and type(value.valueOf) == "function" and value:valueOf()
  return type(own) ~= "table" and own or platform.__String(value)
end

function M.__add(a, b)
  a, b = M.__primitive(a), M.__primitive(b)
  if type(a) == "string" or type(b) == "string" then return platform.tostring(a) .. platform.tostring(b) end
  return platform.sumOf(platform.__Number(a), platform.__Number(b))
end

-- Below, at or above 0, or else NaN.
function M.__order(a, b)
  local class = type(a) == "table" and getmetatable(a)
  if class and class.__sub and class == getmetatable(b) then return a - b end
  a, b = M.__primitive(a), M.__primitive(b)
  if type(a) ~= "string" or type(b) ~= "string" then a, b = platform.__Number(a), platform.__Number(b) end
  return a < b and -1 or a > b and 1 or a == b and 0 or 0 / 0
end

function M.__looselyEqual(a, b)
  if type(a) == type(b) or a == nil or b == nil then return a == b end
  a, b = M.__primitive(a), M.__primitive(b)
  if type(a) == type(b) then return a == b end
  return platform.__Number(a) == platform.__Number(b)
end

-- Lua's has the sign of the divisor, and throws on 0.
function M.__remainder(a, b)
  if b < 0 then b = -b end
  if not (b > 0) or a * 0 ~= 0 then return 0 / 0 end
  if a < b and a > -b then return a end
  -- The least integer has no opposite, but as a float.
  return a < 0 and -platform.exactRemainder(-a > 0 and -a or 0.0 - a, b) or platform.exactRemainder(a, b)
end

function M.__isFunction(value)
  return type(value) == "function" or type(value) == "table" and
    (rawget(value, "prototype") or rawget(getmetatable(value) or value, "__call")) ~= nil
end

function M.__isObject(value)
  return type(value) == "table" or type(value) == "function"
end

function M.__typeOf(value)
  if M.__isFunction(value) then return "function" end
  local kind = type(value)
  if kind == "table" then return platform.isSymbol(value) and "symbol" or "object" end
  return value == nil and "undefined" or kind == "userdata" and "object" or kind
end

function M.__rawText(pieces, ...)
  local text = pieces[1]
  for at = 2, #pieces do text = text .. platform.__String((select(at - 1, ...))) .. pieces[at] end
  return text
end

return M
