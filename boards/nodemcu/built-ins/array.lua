-- An array's methods. One that is only blanks, as from `Array(3)`, comes as `{ length = 3 }`.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

function M.__Array_isArray(value)
  return type(value) == "table" and not getmetatable(value) and (value[1] ~= nil or type(next(value) or 1) == "number")
end

function M.__Array_of(...)
  return { ... }
end

function M.__blanks(length)
  if platform.wholeOr(length) ~= length or length < 0 then platform.raise(platform.RangeError, "Invalid array length") end
  return { length = length }
end

function M.__Array_from(source, convert)
  local list, count = {}, 0
  local function add(item)
    if convert then item = convert(nil, item, count) end
    count = count + 1
    list[count] = item
  end
  if M.__Array_isArray(source) then
    for at = 1, #source do add(source[at]) end
  elseif type(source) == "table" and source.length then
    for at = 0, platform.wholeOr(source.length) - 1 do add(source[at] or source[platform.tostring(at)]) end
  else
    for _, item in helpers.__TS__Iterator(source) do add(item) end
  end
  return list
end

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
  if depth <= 0 or not M.__Array_isArray(item) then
    list[#list + 1] = item
  else
    for at = 1, #item do append(list, item[at], depth - 1) end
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
  for at = 1, #list do append(flat, convert(nil, list[at], at - 1, list), 1) end
  return flat
end

function M.__Array_fill(list, value, from, to)
  local length = list.length or #list
  list.length = nil
  for at = platform.placeIn(from, length, 0) + 1, platform.placeIn(to, length, length) do list[at] = value end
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
  for at = 1, list.length or #list do texts[at] = list[at] == nil and "" or platform.__String(list[at]) end
  return table.concat(texts, separator or ",")
end

function M.__Array_toString(list)
  return M.__Array_join(list)
end

function M.__Array_indexOf(list, item, from)
  for at = from and platform.placeIn(from, #list) + 1 or 1, #list do
    if list[at] == item then return at - 1 end
  end
  return -1
end

function M.__Array_lastIndexOf(list, item, from)
  from = platform.wholeOr(from, -1)
  for at = from < 0 and #list + from + 1 or math.min(from + 1, #list), 1, -1 do
    if list[at] == item then return at - 1 end
  end
  return -1
end

function M.__Array_includes(list, item, from)
  for at = from and platform.placeIn(from, #list) + 1 or 1, #list do
    if platform.isSame(list[at], item) then return true end
  end
  return false
end

-- It ends early if the callback shortens the array.
function M.__Array_forEach(list, visit)
  for at = 1, list.length or #list do
    if list[at] ~= nil or at <= (list.length or #list) then visit(nil, list[at], at - 1, list) end
  end
end

function M.__Array_map(list, convert)
  local results = {}
  for at = 1, list.length or #list do results[at] = convert(nil, list[at], at - 1, list) end
  return results
end

function M.__Array_filter(list, test)
  local kept = {}
  for at = 1, #list do
    local item = list[at]
    if platform.__Boolean(test(nil, item, at - 1, list)) then kept[#kept + 1] = item end
  end
  return kept
end

local function search(list, test, wanted, from, to, step)
  for at = from, to, step do
    if platform.__Boolean(test(nil, list[at], at - 1, list)) == wanted then return at - 1 end
  end
  return -1
end

function M.__Array_findIndex(list, test)
  return search(list, test, true, 1, #list, 1)
end

function M.__Array_findLastIndex(list, test)
  return search(list, test, true, #list, 1, -1)
end

function M.__Array_find(list, test)
  return list[M.__Array_findIndex(list, test) + 1]
end

function M.__Array_findLast(list, test)
  return list[M.__Array_findLastIndex(list, test) + 1]
end

function M.__Array_some(list, test)
  return M.__Array_findIndex(list, test) >= 0
end

function M.__Array_every(list, test)
  return search(list, test, false, 1, #list, 1) < 0
end

local function fold(list, combine, from, to, step, ...)
  local result = ...
  if select("#", ...) == 0 then
    if #list == 0 then platform.raise(platform.TypeError, "Reduce of empty array with no initial value") end
    result, from = list[from], from + step
  end
  for at = from, to, step do result = combine(nil, result, list[at], at - 1, list) end
  return result
end

function M.__Array_reduce(list, combine, ...)
  return fold(list, combine, 1, #list, 1, ...)
end

function M.__Array_reduceRight(list, combine, ...)
  return fold(list, combine, #list, 1, -1, ...)
end

local function byText(_, a, b)
  return platform.__String(a) < platform.__String(b) and -1 or 0
end

-- A merge sort, since Lua's own is not stable, and throws on an order that is not consistent.
local function mergeSort(list, compare, from, to)
  if from >= to then return end
  local middle, left = math.floor((from + to) / 2), {}
  mergeSort(list, compare, from, middle)
  mergeSort(list, compare, middle + 1, to)
  for at = from, middle do left[at - from + 1] = list[at] end
  local right = middle + 1
  for at = 1, middle - from + 1 do
    while right <= to and (tonumber((compare(nil, list[right], left[at])) or 0) or 0) < 0 do
      list[right - middle + from + at - 2], right = list[right], right + 1
    end
    list[right - middle + from + at - 2] = left[at]
  end
end

function M.__Array_sort(list, compare)
  mergeSort(list, compare or byText, 1, #list)
  return list
end

function M.__Array_toSorted(list, compare)
  return M.__Array_sort(M.__Array_slice(list), compare)
end

local function iterate(list, pick)
  local at = 0
  return platform.iteratorOf(function()
    at = at + 1
    if at <= (list.length or #list) then return true, pick(at - 1, list[at]) end
  end)
end

function M.__Array_keys(list)
  return iterate(list, function(at) return at end)
end

function M.__Array_values(list)
  return iterate(list, function(_, item) return item end)
end

function M.__Array_entries(list)
  return iterate(list, M.__Array_of)
end

return M
