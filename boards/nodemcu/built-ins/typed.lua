-- Typed arrays of integers, and DataView. A buffer holds its bytes from index 1, and lacks those that were never
-- written. A kind is an item's size in bytes: negative if it has a sign, and 0 for a clamped byte.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

local function sizeOf(kind)
  return math.max(math.abs(kind), 1)
end

local function read(buffer, start, kind, isLittle)
  local size, value = sizeOf(kind), 0
  for at = 1, size do
    value = value * 256 + (buffer[start + (isLittle and size + 1 - at or at)] or 0)
    if at == 1 and kind < 0 and value > 127 then value = value - 256 end
  end
  return value
end

local function write(buffer, start, kind, value, isLittle)
  local size = sizeOf(kind)
  value = tonumber(value or 0) or 0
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

local function outOfRange()
  platform.raise(platform.RangeError, "The offset or the length is out of range")
end

local BUFFER = { __index = { toJSON = platform.newObject } }

function M.__ArrayBuffer_new(length)
  length = platform.wholeOr(length, 0)
  return setmetatable({ byteLength = length >= 0 and length or outOfRange() }, BUFFER)
end

local function window(buffer, start, length)
  start = platform.wholeOr(start, 0)
  length = platform.wholeOr(length, buffer.byteLength - start)
  if start < 0 or length < 0 or start + length > buffer.byteLength then outOfRange() end
  return { buffer = buffer, byteOffset = start, byteLength = length }
end

-- Where the item's bytes start, if there is such an item.
local function startOf(array, at)
  at = tonumber(at)
  return at and at >= 0 and at < array.length and at % 1 == 0 and array.byteOffset + at * array.BYTES_PER_ELEMENT
end

local function itemsOf(array)
  local list = {}
  for at = 1, array.length do list[at] = array[at - 1] end
  return list
end

function M.__onItems(method, array, ...)
  return method(itemsOf(array), ...)
end

local METHODS = {
  [helpers.Symbol.iterator] = function(array) return platform.__Array_values(itemsOf(array)) end,
  toString = function(array) return platform.__Array_join(itemsOf(array)) end,
  toJSON = function(array)
    local object = platform.newObject()
    for at = 0, array.length - 1 do object[platform.tostring(at)] = array[at] end
    return object
  end,
  ____copy = function(array) return M.typedArray(array.kind, array) end,
}

local TYPED = {
  __index = function(array, at)
    local start = startOf(array, at)
    return start and read(array.buffer, start, array.kind, true) or METHODS[at]
  end,
  __newindex = function(array, at, value)
    local start = startOf(array, at)
    if start then write(array.buffer, start, array.kind, value, true) end
  end,
}

function M.typedArray(kind, source, start, length)
  local size, items = sizeOf(kind), {}
  if getmetatable(source) ~= BUFFER then
    if type(source) == "table" then items = platform.__Array_from(source) end
    source = M.__ArrayBuffer_new((type(source) == "table" and #items or platform.wholeOr(source, 0)) * size)
  end
  local array = window(source, start, length and length * size)
  if array.byteOffset % size ~= 0 or array.byteLength % size ~= 0 then outOfRange() end
  array.kind, array.BYTES_PER_ELEMENT, array.length = kind, size, platform.quotient(array.byteLength, size)
  setmetatable(array, TYPED)
  for at = 1, #items do array[at - 1] = items[at] end
  return array
end

function M.__Uint8Array_new(...) return M.typedArray(1, ...) end
function M.__Uint8ClampedArray_new(...) return M.typedArray(0, ...) end
function M.__Int8Array_new(...) return M.typedArray(-1, ...) end
function M.__Uint16Array_new(...) return M.typedArray(2, ...) end
function M.__Int16Array_new(...) return M.typedArray(-2, ...) end
function M.__Int32Array_new(...) return M.typedArray(-4, ...) end
function M.__Uint8Array_from(...) return M.typedArray(1, platform.__Array_from(...)) end
function M.__Uint8Array_of(...) return M.typedArray(1, { ... }) end

function M.__Typed_fill(array, value, from, to)
  local length = array.length
  for at = platform.placeIn(from, length, 0), platform.placeIn(to, length, length) - 1 do array[at] = value end
  return array
end

function M.__Typed_set(array, source, from)
  source, from = platform.__Array_from(source), platform.wholeOr(from, 0)
  if from < 0 or from + #source > array.length then outOfRange() end
  for at = 1, #source do array[from + at - 1] = source[at] end
end

function M.__Typed_subarray(array, from, to)
  from, to = platform.placeIn(from, array.length, 0), platform.placeIn(to, array.length, array.length)
  return M.typedArray(array.kind, array.buffer, array.byteOffset + from * array.BYTES_PER_ELEMENT, math.max(to - from, 0))
end

function M.__Typed_slice(array, from, to)
  return M.typedArray(array.kind, M.__Typed_subarray(array, from, to))
end

function M.__Typed_map(array, convert)
  return M.typedArray(array.kind, platform.__Array_map(itemsOf(array), convert))
end

function M.__Typed_filter(array, test)
  return M.typedArray(array.kind, platform.__Array_filter(itemsOf(array), test))
end

function M.__Typed_reverse(array)
  M.__Typed_set(array, platform.__Array_reverse(itemsOf(array)))
  return array
end

function M.__Typed_sort(array, compare)
  compare = compare or function(_, a, b) return a < b and -1 or 0 end
  M.__Typed_set(array, platform.__Array_sort(itemsOf(array), compare))
  return array
end

M.__DataView_new = window

local function startIn(view, at, kind)
  at = platform.wholeOr(at, 0)
  return at >= 0 and at + sizeOf(kind) <= view.byteLength and view.byteOffset + at or outOfRange()
end

function M.readView(view, at, kind, isLittle)
  return read(view.buffer, startIn(view, at, kind), kind, isLittle)
end

local function writeView(kind, view, at, value, isLittle)
  write(view.buffer, startIn(view, at, kind), kind, value, isLittle)
end

function M.__DataView_getUint8(view, at) return M.readView(view, at, 1) end
function M.__DataView_getInt8(view, at) return M.readView(view, at, -1) end
function M.__DataView_getUint16(view, at, isLittle) return M.readView(view, at, 2, isLittle) end
function M.__DataView_getInt16(view, at, isLittle) return M.readView(view, at, -2, isLittle) end
function M.__DataView_getInt32(view, at, isLittle) return M.readView(view, at, -4, isLittle) end
function M.__DataView_setUint8(...) writeView(1, ...) end
function M.__DataView_setUint16(...) writeView(2, ...) end
function M.__DataView_setUint32(...) writeView(4, ...) end
M.__DataView_setInt8 = M.__DataView_setUint8
M.__DataView_setInt16 = M.__DataView_setUint16
M.__DataView_setInt32 = M.__DataView_setUint32

M.__TextEncoder_new = platform.newObject
M.__TextDecoder_new0 = platform.newObject

function M.__TextEncoder_encode(_, text)
  local bytes = {}
  for at = 1, #(text or "") do bytes[at] = text:byte(at) end
  return M.typedArray(1, bytes)
end

function M.__TextDecoder_decode1(_, source)
  if getmetatable(source) == BUFFER then source = window(source) end
  local bytes = {}
  for at = 1, source.byteLength do bytes[at] = string.char(source.buffer[source.byteOffset + at] or 0) end
  return table.concat(bytes)
end

return M
