-- What Math has alike on both chips. Each chip's folder has the logarithm, the sine and their kin.
local platform = require("platform")
local M = {}

M.__Math_floor = math.floor
M.__Math_ceil = math.ceil
M.__Math_sqrt = math.sqrt

-- The lowest integer has no opposite among the integers.
function M.__Math_abs(x)
  x = math.abs(x)
  return x < 0 and -(x + 0.0) or x
end

function M.__Math_pow(x, y)
  return (y ~= y or (math.abs(x) == 1 and y * 0 ~= 0)) and 0 / 0 or platform.power(x, y)
end

-- In 32 bits it can be rounded up to 1.
function M.__Math_random()
  return math.random() % 1
end

function M.__Math_round(x)
  local below = math.floor(x)
  return x - below >= 0.5 and below + 1 or below
end

function M.__Math_trunc(x)
  return x < 0 and math.ceil(x) or math.floor(x)
end

function M.__Math_sign(x)
  return x > 0 and 1 or x < 0 and -1 or x
end

local function extreme(result, pick, ...)
  local values = { ... }
  for at = 1, select("#", ...) do
    local value = values[at]
    if value == nil or value ~= value then return 0 / 0 end
    result = pick(result, value)
  end
  return result
end

function M.__Math_max(...)
  return extreme(-math.huge, math.max, ...)
end

function M.__Math_min(...)
  return extreme(math.huge, math.min, ...)
end

function M.__Math_hypot(...)
  local sum = 0.0
  for _, x in ipairs({ ... }) do
    if math.abs(x) == math.huge then return math.huge end
    sum = sum + (x + 0.0) * x
  end
  return math.sqrt(sum)
end

-- From its halves, whose products fit in a double and wrap rightly in 32 bits.
local function halvesOf(x)
  x = x * 0 == 0 and M.__Math_trunc(x) or 0
  return math.floor(platform.quotient(x, 0x10000) % 0x10000), math.floor(x % 0x10000)
end

function M.__Math_imul(x, y)
  local xHigh, xLow = halvesOf(x)
  local yHigh, yLow = halvesOf(y)
  local high, low = halvesOf(xLow * yLow)
  return ((high + xHigh * yLow + xLow * yHigh + 0x8000) % 0x10000 - 0x8000) * 0x10000 + low
end

function M.__Math_clz32(x)
  local high, low = halvesOf(x)
  local count, rest = high > 0 and 16 or 32, high > 0 and high or low
  while rest >= 1 do count, rest = count - 1, rest / 2 end
  return count
end

function M.__Math_cbrt(x)
  if x == 0 or x * 0 ~= 0 then return x end
  local root = math.abs(x) ^ (1 / 3) * M.__Math_sign(x)
  return root - (root - x / (root * root)) / 3
end

-- An exact power gives a whole number.
local function logarithm(x, base)
  local result = platform.__Math_log(x) / platform.__Math_log(base)
  return base ^ M.__Math_round(result) == x and M.__Math_round(result) or result
end

function M.__Math_log10(x)
  return logarithm(x, 10)
end

function M.__Math_log2(x)
  return logarithm(x, 2)
end

function M.__Math_log1p(x)
  local sum = 1 + x
  return (sum == 1 or x == math.huge) and x or platform.__Math_log(sum) * x / (sum - 1)
end

function M.__Math_expm1(x)
  local power = platform.__Math_exp(x)
  if power == 1 or math.abs(x) > 1 then return power == 1 and x or power - 1 end
  return (power - 1) * x / platform.__Math_log(power)
end

function M.__Math_sinh(x)
  return (M.__Math_expm1(x) - M.__Math_expm1(-x)) / 2
end

function M.__Math_cosh(x)
  return (platform.__Math_exp(x) + platform.__Math_exp(-x)) / 2
end

function M.__Math_tanh(x)
  if math.abs(x) < 1e-5 then return x end
  return 1 - 2 / (platform.__Math_exp(2 * x) + 1)
end

return M
