-- An array's methods that cut, join and change it. One that is only blanks, as from `Array(3)`, is `{ length = 3 }`.
local platform = require("platform")
local M = {}

function M.__Array_at(list, at)
  at = platform.wholeOr(at, 0)
  return list[at < 0 and #list + at + 1 or at + 1]
end

function M.__Array_push(list, ...)
  local length, items = #list, { ... }
  for at = 1, select("#", ...) do list[length + at] = items[at] end
  return length + select("#", ...)
end

function M.__Array_pop(list)
  return (table.remove(list))
end

function M.__Array_shift(list)
  return (table.remove(list, 1))
end

function M.__Array_unshift(list, ...)
  for at = select("#", ...), 1, -1 do table.insert(list, 1, (select(at, ...))) end
  return #list
end

function M.__Array_slice(list, from, to)
  local part = {}
  from = platform.placeIn(from, #list, 0)
  for at = from + 1, platform.placeIn(to, #list, #list) do part[at - from] = list[at] end
  return part
end

function M.__Array_splice(list, from, ...)
  local length, given, items = #list, select("#", ...), { ... }
  from = platform.placeIn(from, length, 0)
  local to = given == 0 and length or from + platform.within(items[1], length - from, 0)
  local removed, rest = M.__Array_slice(list, from, to), M.__Array_slice(list, to)
  for at = length, from + 1, -1 do list[at] = nil end
  for at = 2, given do list[from + at - 1] = items[at] end
  for at = 1, length - to do list[from + math.max(given - 1, 0) + at] = rest[at] end
  return removed
end

function M.__Array_toSpliced(list, ...)
  list = M.__Array_slice(list)
  M.__Array_splice(list, ...)
  return list
end

local function append(list, item, depth)
  if depth <= 0 or not platform.__Array_isArray(item) then
    list[#list + 1] = item
  else
    for at = 1, platform.lengthOf(item) do append(list, item[at], depth - 1) end
  end
  return list
end

function M.__Array_concat(list, ...)
  return append(append({}, list, 1), { ... }, 2)
end

function M.__Array_flat(list, depth)
  return append({}, list, math.max(platform.wholeOr(depth, 1), 0) + 1)
end

function M.__Array_flatMap(list, convert)
  local flat = {}
  for at = 1, platform.lengthOf(list) do append(flat, convert(nil, list[at], at - 1, list), 1) end
  return flat
end

function M.__Array_fill(list, value, from, to)
  local length = list.length or #list
  list.length = nil
  for at = platform.placeIn(from, length, 0) + 1, platform.placeIn(to, length, length) do list[at] = value end
  return list
end

function M.__Array_copyWithin(list, target, from, to)
  local part = M.__Array_slice(list, from, to)
  target = platform.placeIn(target, #list, 0)
  for at = 1, math.min(#part, #list - target) do list[target + at] = part[at] end
  return list
end

function M.__Array_with(list, at, value)
  at = platform.wholeOr(at, 0)
  if at < 0 then at = at + #list end
  if at < 0 or at >= #list then platform.raise(platform.RangeError, "Invalid index") end
  list = M.__Array_slice(list)
  list[at + 1] = value
  return list
end

function M.__Array_reverse(list)
  local last = #list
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
