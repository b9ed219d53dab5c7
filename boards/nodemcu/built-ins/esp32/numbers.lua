-- The built-ins' side of Lua 5.3, whose integers and floats have 32 bits.
local M = {}

M.__Math_log = math.log
M.__Math_exp = math.exp
M.__Math_sin = math.sin
M.__Math_cos = math.cos
M.__Math_tan = math.tan
M.__Math_asin = math.asin
M.__Math_acos = math.acos
M.__Math_atan2 = math.atan

function M.__Math_atan(x)
  return math.atan(x)
end

function M.__Math_fround(x)
  return x + 0.0
end

function M.quotient(a, b)
  return a // b
end

-- A float would lose the last digits of a large whole one.
function M.power(x, y)
  local power, base = x ^ y, math.tointeger(x)
  if not (base and math.tointeger(y) and math.abs(power) > 0x1000000 and math.abs(power) < 2 ^ 31) then return power end
  power = 1
  for _ = 1, y do power = power * base end
  return power
end

-- Beyond 7, a float's digits are noise. A whole one is taken to be exact, unless it stands for a round number.
function M.fewestDigits(value)
  if math.type(value) == "integer" or value % 1 ~= 0 or math.abs(value) > 1e21 then return tostring(value) end
  local short = ("%g"):format(value)
  return tonumber(short) + 0.0 == value and short or ("%.0f"):format(value)
end

-- Whether the double that is nearest to a decimal lies below it. It doubles the fraction until 53 bits are known.
local function isDoubleBelow(digits, exponent)
  local whole = exponent < 0 and 0 or tonumber(digits:sub(1, exponent + 1))
  local fraction = { (("0"):rep(-exponent - 1) .. digits:sub(math.max(exponent + 2, 1))):byte(1, -1) }
  local bits, carry = 0, 0
  while whole > 0 do whole, bits = whole // 2, bits + 1 end
  while bits < 54 do
    carry = 0
    for at = #fraction, 1, -1 do
      local twice = (fraction[at] - 48) * 2 + carry
      fraction[at], carry = twice % 10 + 48, twice // 10
    end
    if bits > 0 or carry > 0 then bits = bits + 1 end
  end
  return carry == 0 and string.char(table.unpack(fraction)):find("[^0]")
end

-- A number's decimal digits, and the power of ten of the first. A float that stands for a short decimal, such as 1.45,
-- gets those that round as the other boards' double does.
function M.exactDigits(value)
  if value == 0 then return "0", 0 end
  if math.type(value) == "integer" then return tostring(value), #tostring(value) - 1 end
  local short = ("%.6e"):format(value)
  local isShort = tonumber(short) == value
  local first, rest, exponent = (isShort and short or ("%.30e"):format(value)):match("(%d)%.(%d-)0*e(.*)")
  local digits = first .. rest
  exponent = tonumber(exponent)
  if isShort and digits:find("5$") and #digits > exponent + 1 and isDoubleBelow(digits, exponent) then
    digits = digits:sub(1, -2) .. "4" .. ("9"):rep(16 - #rest)
  end
  return digits, exponent
end

return M
