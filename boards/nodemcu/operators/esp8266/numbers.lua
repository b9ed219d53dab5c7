-- The operators' side of Lua 5.1, which has only doubles, and no operators for bits.
local M = {}

function M.sumOf(a, b)
  return a + b
end

-- Of two positive numbers. Lua's own divides, and so rounds.
function M.exactRemainder(a, b)
  if a < 2 ^ 52 and a % 1 == 0 and b % 1 == 0 then return a % b end
  local part = b
  while part * 2 <= a do part = part * 2 end
  while part >= b do
    if a >= part then a = a - part end
    part = part / 2
  end
  return a
end

local function unsigned(value)
  if value * 0 ~= 0 then return 0 end
  return (value < 0 and math.ceil(value) or math.floor(value)) % 4294967296
end

local function signed(value)
  value = unsigned(value)
  return value < 2147483648 and value or value - 4294967296
end

function M.__bitAnd(a, b)
  return signed(bit.band(signed(a), signed(b)))
end

function M.__bitXor(a, b)
  return signed(bit.bxor(signed(a), signed(b)))
end

function M.__bitOr(a, b)
  return signed(M.__bitXor(a, b) + M.__bitAnd(a, b))
end

function M.__shiftLeft(value, count)
  return signed(signed(value) * 2 ^ (unsigned(count) % 32))
end

function M.__shiftRight(value, count)
  return math.floor(signed(value) / 2 ^ (unsigned(count) % 32))
end

function M.__shiftUnsigned(value, count)
  return math.floor(unsigned(value) / 2 ^ (unsigned(count) % 32))
end

return M
