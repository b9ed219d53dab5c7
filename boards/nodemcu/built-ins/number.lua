-- Numbers from other values, and tests of them.
local platform = require("platform")
local M = {}

M.DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

local function digitsIn(text, radix)
  local value, count = 0, 0
  for byte in text:lower():gmatch(".") do
    local digit = M.DIGITS:find(byte, 1, true)
    if not digit or digit > radix then break end
    -- An integer would wrap around.
    if value > platform.quotient(0x7fffffff - digit + 1, radix) then value = value + 0.0 end
    value, count = value * radix + digit - 1, count + 1
  end
  if radix == 10 and count > 0 then value = tonumber(text:sub(1, count)) end
  return count > 0 and value or 0 / 0, count
end

-- The number at the start, and the text after it.
local function decimalIn(text)
  local sign, rest = text:match("^([+-]?)(.*)")
  if rest:find("^Infinity") then return sign == "-" and -math.huge or math.huge, rest:sub(9) end
  local digits = rest:match("^%d+%.?%d*") or rest:match("^%.%d+")
  if not digits then return 0 / 0, "" end
  digits = digits .. (rest:match("^[eE][+-]?%d+", #digits + 1) or "")
  return tonumber(sign .. digits), rest:sub(#digits + 1)
end

function M.__Number(value)
  if type(value) == "number" then return value end
  if type(value) == "boolean" then return value and 1 or 0 end
  if type(value) == "table" and type(value.valueOf) == "function" then return M.__Number(value:valueOf()) end
  local text = platform.__String(value):match("^%s*(.-)%s*$")
  local prefix = text:lower():match("^0([xob]).")
  if prefix then
    local number, count = digitsIn(text:sub(3), prefix == "x" and 16 or prefix == "o" and 8 or 2)
    return count == #text - 2 and number or 0 / 0
  end
  local number, rest = decimalIn(text)
  return text == "" and 0 or rest == "" and number or 0 / 0
end

function M.__Number0()
  return 0
end

function M.__parseFloat(text)
  return (decimalIn(platform.tostring(text):match("^%s*(.*)")))
end

function M.__parseInt(text, radix)
  local sign, digits = platform.tostring(text):match("^%s*([+-]?)(.*)")
  radix = platform.wholeOr(radix, 0)
  if (radix == 0 or radix == 16) and digits:find("^0[xX]") then radix, digits = 16, digits:sub(3) end
  if radix < 0 or radix == 1 or radix > 36 then return 0 / 0 end
  return digitsIn(digits, radix == 0 and 10 or radix) * (sign == "-" and -1 or 1)
end

M.__Number_parseFloat = M.__parseFloat
M.__Number_parseInt = M.__parseInt

function M.__Number_isNaN(value)
  return value ~= value
end

function M.__Number_isFinite(value)
  return type(value) == "number" and value * 0 == 0
end

function M.__Number_isInteger(value)
  return M.__Number_isFinite(value) and value % 1 == 0
end

function M.__Number_isSafeInteger(value)
  return M.__Number_isInteger(value) and math.abs(value) < 2 ^ 53
end

-- The build has converted an argument whose type is no number. One that is missing, or text, may still come.
function M.__isNaN(value)
  return value ~= value or not tonumber(value)
end

function M.__isFinite(value)
  return M.__Number_isFinite(tonumber(value))
end

function M.__Number_valueOf(value)
  return value
end

return M
