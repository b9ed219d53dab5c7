-- An array's methods that cut, join and change it.
local platform = require("platform")
local M = {}

function M.__Array_at(list, at)
  at = platform.wholeOr(at, 0)
  return list[at < 0 and platform.__sizeOf(list) + at + 1 or at + 1]
end

function M.__Array_push(list, ...)
  local items = { ... }
  for at = 1, select("#", ...) do platform.__append(list, items[at]) end
  return platform.__sizeOf(list)
end

local function takeOut(list, at)
  local item, length = list[at], list.length
  for later = at, length do list[later] = list[later + 1] end
  platform.__sized(list, length - 1, list.____hasHoles)
  return item
end

function M.__Array_pop(list)
  if list.length then return takeOut(list, list.length) end
  return (table.remove(list))
end

function M.__Array_shift(list)
  if list.length then return takeOut(list, 1) end
  return (table.remove(list, 1))
end

function M.__Array_unshift(list, ...)
  local length, count, items = platform.lengthOf(list), select("#", ...), { ... }
  for at = length, 1, -1 do list[at + count] = list[at] end
  for at = 1, count do list[at] = items[at] end
  platform.__sized(list, length + count, list.____hasHoles)
  return length + count
end

function M.__Array_slice(list, from, to)
  local part, length = {}, platform.lengthOf(list)
  from, to = platform.placeIn(from, length, 0), platform.placeIn(to, length, length)
  for at = from + 1, to do part[at - from] = list[at] end
  return platform.__sized(part, to - from, list.____hasHoles)
end

local function splice(list, from, ...)
  local length, given, items = platform.lengthOf(list), select("#", ...), { ... }
  from = platform.placeIn(from, length, 0)
  local to = given == 0 and length or from + platform.within(items[1], length - from, 0)
  local removed, rest = M.__Array_slice(list, from, to), M.__Array_slice(list, to)
  for at = length, from + 1, -1 do list[at] = nil end
  for at = 2, given do list[from + at - 1] = items[at] end
  for at = 1, length - to do list[from + math.max(given - 1, 0) + at] = rest[at] end
  platform.__sized(list, length - to + from + math.max(given - 1, 0), list.____hasHoles)
  return removed
end

function M.__Array_splice(list, ...)
  if select("#", ...) == 0 then return {} end
  return splice(list, ...)
end

function M.__Array_toSpliced(list, ...)
  list = M.__Array_slice(list)
  M.__Array_splice(list, ...)
  return list
end

local function append(list, item, depth, keepsHoles)
  if depth <= 0 or not platform.__Array_isArray(item) then
    platform.__append(list, item)
  else
    for at = 1, platform.lengthOf(item) do
      if keepsHoles or not platform.isHole(item, at) then append(list, item[at], depth - 1, keepsHoles) end
    end
  end
  return list
end

function M.__Array_concat(list, ...)
  return append({}, platform.__Array_of(list, ...), 2, true)
end

function M.__Array_flat(list, depth)
  return append({}, list, math.max(platform.wholeOr(depth, 1), 0) + 1)
end

function M.__Array_flatMap(list, convert)
  local flat = {}
  for at = 1, platform.lengthOf(list) do
    if not platform.isHole(list, at) then append(flat, convert(nil, list[at], at - 1, list), 1) end
  end
  return flat
end

function M.__Array_fill(list, value, from, to)
  local length = platform.lengthOf(list)
  for at = platform.placeIn(from, length, 0) + 1, platform.placeIn(to, length, length) do list[at] = value end
  return platform.__sized(list, length, value ~= nil and list.____hasHoles or nil)
end

function M.__Array_copyWithin(list, target, from, to)
  local part = M.__Array_slice(list, from, to)
  target = platform.placeIn(target, platform.lengthOf(list), 0)
  for at = 1, math.min(platform.lengthOf(part), platform.lengthOf(list) - target) do list[target + at] = part[at] end
  return list
end

function M.__Array_with(list, at, value)
  at = platform.wholeOr(at, 0)
  if at < 0 then at = at + platform.lengthOf(list) end
  if at < 0 or at >= platform.lengthOf(list) then platform.raise(platform.RangeError, "Invalid index") end
  list = M.__Array_slice(list)
  platform.__setItem(list, at + 1, value)
  return list
end

function M.__Array_reverse(list)
  local last = platform.lengthOf(list)
  for at = 1, math.floor(last / 2) do list[at], list[last + 1 - at] = list[last + 1 - at], list[at] end
  return list
end

function M.__Array_toReversed(list)
  return M.__Array_reverse(M.__Array_slice(list))
end

function M.__Array_join(list, separator)
  local texts = {}
  for at = 1, platform.lengthOf(list) do texts[at] = list[at] == nil and "" or platform.__String(list[at]) end
  return table.concat(texts, separator or ",")
end

function M.__Array_toString(list)
  return M.__Array_join(list)
end

return M
