-- Typed arrays of integers.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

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
    return start and platform.readItem(array.buffer, start, array.kind, true) or METHODS[at]
  end,
  __newindex = function(array, at, value)
    local start = startOf(array, at)
    if start then platform.writeItem(array.buffer, start, array.kind, value, true) end
  end,
}

function M.typedArray(kind, source, start, length)
  local size, items = platform.itemSize(kind), {}
  if getmetatable(source) ~= platform.BUFFER then
    if type(source) == "table" then items = platform.__Array_from(source) end
    source = platform.__ArrayBuffer_new((type(source) == "table" and platform.lengthOf(items) or platform.wholeOr(source, 0)) * size)
  end
  local array = platform.windowOn(source, start, length and length * size)
  if array.byteOffset % size ~= 0 or array.byteLength % size ~= 0 then platform.outOfRange() end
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
  if from < 0 or from + #source > array.length then platform.outOfRange() end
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

function M.__Typed_toSorted(array, compare)
  return M.__Typed_sort(M.__Typed_slice(array), compare)
end

function M.__Typed_with(array, at, value)
  return M.typedArray(array.kind, platform.__Array_with(itemsOf(array), at, value))
end

return M
