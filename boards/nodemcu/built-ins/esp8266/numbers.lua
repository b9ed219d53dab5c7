-- The built-ins' side of NodeMCU's Lua 5.1, whose math has no logarithm and no angles. These series are right to about
-- 15 digits.
local M = {}

-- Each in two parts, of which the first can be multiplied without rounding.
local LN2_HIGH = 0.6931471803691238
local LN2_LOW = 1.9082149292705877e-10
local HALF_PI_HIGH = 1.5707963267341256
local HALF_PI_LOW = 6.077100506506192e-11

function M.quotient(a, b)
  return math.floor(a / b)
end

function M.power(x, y)
  return x ^ y
end

-- Those that lead back to the number.
function M.fewestDigits(value, count)
  count = count or 15
  local text = ("%." .. count .. "g"):format(value)
  return (count == 17 or tonumber(text) == value) and text or M.fewestDigits(value, count + 1)
end

-- A number's decimal digits, and the power of ten of the first.
function M.exactDigits(value)
  local first, rest, exponent = ("%.30e"):format(value):match("(%d)%.(%d*)e(.*)")
  return first .. rest, tonumber(exponent)
end

-- x + x * factor / 3 + x * factor ^ 2 / 5 + ...
local function oddSeries(x, factor)
  local sum = 0
  for divisor = 41, 1, -2 do sum = sum * factor + 1 / divisor end
  return x * sum
end

function M.__Math_log(x)
  if not (x > 0 and x < math.huge) then return x == 0 and -math.huge or x > 0 and x or 0 / 0 end
  local twos = 0
  while x > 1.42 do x, twos = x / 2, twos + 1 end
  while x < 0.71 do x, twos = x * 2, twos - 1 end
  x = (x - 1) / (x + 1)
  return twos * LN2_HIGH + (2 * oddSeries(x, x * x) + twos * LN2_LOW)
end

function M.__Math_exp(x)
  if not (math.abs(x) < 750) then return x < 0 and 0 or x * math.huge end
  local twos, sum = math.floor(x / LN2_HIGH + 0.5), 1
  x = x - twos * LN2_HIGH - twos * LN2_LOW
  for divisor = 16, 1, -1 do sum = 1 + sum * x / divisor end
  for _ = 1, math.abs(twos) do sum = twos > 0 and sum * 2 or sum / 2 end
  return sum
end

-- Of x and so many quarter turns more.
local function sine(x, quarters)
  local turns, sum = math.floor(x / HALF_PI_HIGH + 0.5), 1
  x, quarters = x - turns * HALF_PI_HIGH - turns * HALF_PI_LOW, (turns + quarters) % 4
  local isCosine = quarters % 2 == 1
  for power = isCosine and 20 or 21, 2, -2 do sum = 1 - sum * x * x / (power * (power - 1)) end
  return (isCosine and sum or sum * x) * (quarters >= 2 and -1 or 1)
end

function M.__Math_sin(x)
  return sine(x, 0)
end

function M.__Math_cos(x)
  return sine(x, 1)
end

function M.__Math_tan(x)
  return sine(x, 0) / sine(x, 1)
end

function M.__Math_atan(x)
  if math.abs(x) > 1 then return (x > 0 and math.pi or -math.pi) / 2 - M.__Math_atan(1 / x) end
  -- Half the angle makes the series short.
  x = x / (1 + math.sqrt(1 + x * x))
  return 2 * oddSeries(x, -x * x)
end

function M.__Math_atan2(y, x)
  if math.abs(x) == math.huge and math.abs(y) == math.huge then x, y = x > 0 and 1 or -1, y > 0 and 1 or -1 end
  if x == 0 and y == 0 then return 0 end
  if x == 0 and y == y then return (y > 0 and math.pi or -math.pi) / 2 end
  return M.__Math_atan(y / x) + (x > 0 and 0 or y < 0 and -math.pi or math.pi)
end

function M.__Math_asin(x)
  return M.__Math_atan2(x, math.sqrt((1 - x) * (1 + x)))
end

function M.__Math_acos(x)
  return M.__Math_atan2(math.sqrt((1 - x) * (1 + x)), x)
end

return M
