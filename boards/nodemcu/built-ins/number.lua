-- Numbers from text, and as text.
local platform = require("platform")
local M = {}

local DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

local function digitsIn(text, radix)
  local value, count = 0, 0
  for byte in text:lower():gmatch(".") do
    local digit = DIGITS:find(byte, 1, true)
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

-- The build has made their arguments numbers.
M.__isNaN = M.__Number_isNaN
M.__isFinite = M.__Number_isFinite

function M.__Number_valueOf(value)
  return value
end

local function checked(count, least, most)
  count = platform.wholeOr(count, 0)
  if count < least or count > most then platform.raise(platform.RangeError, "The argument is out of range") end
  return count
end

M.__Number_toString0 = platform.tostring

function M.__Number_toString(value, radix)
  radix = checked(radix or 10, 2, 36)
  if radix == 10 or value * 0 ~= 0 then return platform.tostring(value) end
  local sign, whole, text = value < 0 and "-" or "", platform.__Math_abs(value), ""
  local fraction, margin = whole % 1, 0.5
  whole = math.floor(whole)
  repeat
    local digit = whole % radix
    text, whole = DIGITS:sub(digit + 1, digit + 1) .. text, platform.quotient(whole, radix)
  until whole == 0
  -- Digits are written for as long as they tell this number from its neighbours.
  while fraction > 0 and math.abs(value) + margin * 2 ~= math.abs(value) do margin = margin / 2 end
  if fraction > 0 then text = text .. "." end
  while fraction > margin do
    fraction, margin = fraction * radix, margin * radix
    local digit = math.floor(fraction)
    fraction = fraction - digit
    if fraction > 0.5 and fraction + margin > 1 and digit + 1 < radix then digit, fraction = digit + 1, 0 end
    text = text .. DIGITS:sub(digit + 1, digit + 1)
  end
  return sign .. text
end

-- The first `count` of the digits, rounded half up, which C does not do. There is one more if they overflow.
local function rounded(digits, count)
  local kept = (digits .. ("0"):rep(count)):sub(1, math.max(count, 0))
  if count < 0 or digits:sub(count + 1, count + 1) < "5" then return kept end
  local head, last, nines = ("0" .. kept):match("^(.-)([0-8])(9*)$")
  return ((head .. string.char(last:byte() + 1) .. ("0"):rep(#nines)):gsub("^0", ""))
end

local function withPoint(digits, places)
  digits = ("0"):rep(places + 1 - #digits) .. digits
  return places == 0 and digits or digits:sub(1, -places - 1) .. "." .. digits:sub(-places)
end

function M.__Number_toFixed(value, places)
  places = checked(places, 0, 100)
  if not (math.abs(value) < 1e21) then return platform.tostring(value) end
  local digits, exponent = platform.exactDigits(platform.__Math_abs(value))
  return (value < 0 and "-" or "") .. withPoint(rounded(digits, exponent + 1 + places), places)
end

local function significant(value, count, isExponential)
  if value * 0 ~= 0 then return platform.tostring(value) end
  local digits, exponent = platform.exactDigits(platform.__Math_abs(value))
  digits = rounded(digits, count)
  if #digits > count then digits, exponent = digits:sub(1, count), exponent + 1 end
  isExponential = isExponential or exponent < -6 or exponent >= count
  return (value < 0 and "-" or "") .. withPoint(digits, count - 1 - (isExponential and 0 or exponent))
    .. (isExponential and ("e%+d"):format(exponent) or "")
end

function M.__Number_toPrecision(value, count)
  return count and significant(value, checked(count, 1, 100)) or platform.tostring(value)
end

function M.__Number_toExponential1(value, places)
  return significant(value, checked(places, 0, 100) + 1, true)
end

-- A board's only locale is en-US.
function M.__Number_toLocaleString0(value)
  local sign, whole, fraction = M.__Number_toFixed(value, 3):match("^(-?)(%d+)(%.%d+)$")
  if not sign then return (platform.tostring(value):gsub("Infinity", "\226\136\158")) end
  return sign .. whole:reverse():gsub("%d%d%d", "%0,"):reverse():gsub("^,", "") .. fraction:gsub("%.?0*$", "")
end

return M
