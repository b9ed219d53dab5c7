-- ArrayBuffer. It holds its bytes from index 1, and lacks those that were never written.
-- A kind is an item's size in bytes: negative if it has a sign, and 0 for a clamped byte. That of floats is a table.
local platform = require("platform")
local M = {}

function M.itemSize(kind)
  return type(kind) == "table" and kind.size or math.max(math.abs(kind), 1)
end

function M.readItem(buffer, start, kind, isLittle)
  if type(kind) == "table" then return kind.read(buffer, start, isLittle) end
  local size, value = M.itemSize(kind), 0
  for at = 1, size do
    value = value * 256 + (buffer[start + (isLittle and size + 1 - at or at)] or 0)
    if at == 1 and kind < 0 and value > 127 then value = value - 256 end
  end
  return value
end

function M.writeItem(buffer, start, kind, value, isLittle)
  if type(kind) == "table" then return kind.write(buffer, start, value, isLittle) end
  local size = M.itemSize(kind)
  value = value == true and 1 or tonumber(value or 0) or 0
  if kind == 0 and value == value then
    value = math.max(0, math.min(value, 255))
    -- A half goes to the even neighbour.
    if value % 2 ~= 0.5 then value = value + 0.5 end
  end
  value = value * 0 == 0 and platform.__Math_trunc(value) or 0
  for at = 1, size do
    buffer[start + (isLittle and at or size + 1 - at)], value = math.floor(value % 256), platform.quotient(value, 256)
  end
end

function M.outOfRange()
  platform.raise(platform.RangeError, "The offset or the length is out of range")
end

M.BUFFER = { __index = { toJSON = platform.newObject } }

function M.__ArrayBuffer_new(length)
  length = platform.wholeOr(length, 0)
  return setmetatable({ byteLength = length >= 0 and length or M.outOfRange() }, M.BUFFER)
end

function M.windowOn(buffer, start, length)
  start = platform.wholeOr(start, 0)
  length = platform.wholeOr(length, buffer.byteLength - start)
  if start < 0 or length < 0 or start + length > buffer.byteLength then M.outOfRange() end
  return { buffer = buffer, byteOffset = start, byteLength = length }
end

return M
