-- Floats of 32 bits in a buffer. They are taken apart by arithmetic, since Lua 5.1 has no string.pack.
local platform = require("platform")
local M = {}

local function read(buffer, start, isLittle)
  local word = platform.readItem(buffer, start, -4, isLittle)
  local power, fraction = platform.quotient(word, 0x800000) % 256, word % 0x800000
  local size = power == 0 and fraction * 2 ^ -149 or (fraction / 0x800000 + 1) * 2 ^ (power - 127)
  if power == 255 then size = fraction == 0 and math.huge or 0 / 0 end
  return word < 0 and -size or size
end

local function write(buffer, start, value, isLittle)
  value = platform.__Number(value)
  local size, power, word = math.abs(value + 0.0), 0, 0x7fc00000
  if size < math.huge then
    while size >= 2 do size, power = size / 2, power + 1 end
    while size < 1 and power > -126 do size, power = size * 2, power - 1 end
    size = size * 0x800000
    -- A half goes to the even neighbour.
    word = math.min(power + 126, 254) * 0x800000 + (size % 2 == 0.5 and math.floor(size) or platform.__Math_round(size))
  end
  if value == value then word = math.min(word, 0x7f800000) end
  platform.writeItem(buffer, start, -4, value < 0 and word - 0x7fffffff - 1 or word, isLittle)
end

function M.roundedToFloat(value)
  local buffer = {}
  write(buffer, 0, value)
  return read(buffer, 0)
end

local FLOAT = { size = 4, read = read, write = write }

function M.__Float32Array_new(...) return platform.typedArray(FLOAT, ...) end
function M.__DataView_getFloat32(view, at, isLittle) return platform.readView(view, at, FLOAT, isLittle) end
function M.__DataView_setFloat32(...) platform.writeView(FLOAT, ...) end

return M
