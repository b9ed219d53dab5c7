-- Numbers as text.
local platform = require("platform")
local M = {}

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
    text, whole = platform.DIGITS:sub(digit + 1, digit + 1) .. text, platform.quotient(whole, radix)
  until whole == 0
  -- Digits are written for as long as they tell this number from its neighbours.
  while fraction > 0 and math.abs(value) + margin * 2 ~= math.abs(value) do margin = margin / 2 end
  if fraction > 0 then text = text .. "." end
  while fraction > margin do
    fraction, margin = fraction * radix, margin * radix
    local digit = math.floor(fraction)
    fraction = fraction - digit
    if fraction > 0.5 and fraction + margin > 1 and digit + 1 < radix then digit, fraction = digit + 1, 0 end
    text = text .. platform.DIGITS:sub(digit + 1, digit + 1)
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
