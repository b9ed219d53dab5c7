-- The operators' side of Lua 5.3, whose integers and floats have 32 bits.
local platform = require("platform")
local M = {}

function M.sumOf(a, b)
  return platform.__wideSum(a, b)
end

function M.exactRemainder(a, b)
  return a % b
end

-- Lua's operators throw on a float that is no integer.
local function word(value)
  if math.type(value) == "integer" then return value end
  if value * 0 ~= 0 then return 0 end
  local size = math.abs(value) % 4294967296.0
  size = size < 2147483648.0 and math.floor(size) or math.floor(size - 2147483648.0) | 1 << 31
  return value < 0 and -size or size
end

function M.__bitAnd(a, b)
  return word(a) & word(b)
end

function M.__bitOr(a, b)
  return word(a) | word(b)
end

function M.__bitXor(a, b)
  return word(a) ~ word(b)
end

function M.__shiftLeft(value, count)
  return word(value) << (word(count) & 31)
end

function M.__shiftRight(value, count)
  value, count = word(value), word(count) & 31
  return value < 0 and ~(~value >> count) or value >> count
end

-- A shift by 0 leaves the sign, as no integer has room for all 32 bits.
function M.__shiftUnsigned(value, count)
  return word(value) >> (word(count) & 31)
end

-- For where that sign would show.
function M.__unsigned(bits)
  return bits < 0 and (bits >> 8) * 256.0 + (bits & 255) or bits
end

function M.__unsignedText(bits, radix)
  if bits >= 0 then return platform.__Number_toString(bits, radix) end
  radix = radix or 10
  local half = bits >> 1
  local last = half % radix * 2 + (bits & 1)
  return platform.__Number_toString(half // radix * 2 + last // radix, radix) .. platform.__Number_toString(last % radix, radix)
end

return M
