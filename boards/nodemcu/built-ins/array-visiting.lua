-- An array's methods that go through its items.
local platform = require("platform")
local M = {}

function M.__Array_indexOf(list, item, from)
  for at = from and platform.placeIn(from, platform.lengthOf(list)) + 1 or 1, platform.lengthOf(list) do
    if list[at] == item and not platform.isHole(list, at) then return at - 1 end
  end
  return -1
end

function M.__Array_lastIndexOf(list, item, from)
  from = platform.wholeOr(from, -1)
  local length = platform.lengthOf(list)
  for at = from < 0 and length + from + 1 or math.min(from + 1, length), 1, -1 do
    if list[at] == item and not platform.isHole(list, at) then return at - 1 end
  end
  return -1
end

function M.__Array_includes(list, item, from)
  for at = from and platform.placeIn(from, platform.lengthOf(list)) + 1 or 1, platform.lengthOf(list) do
    if platform.isSame(list[at], item) then return true end
  end
  return false
end

-- It ends early if the callback shortens the array.
function M.__Array_forEach(list, visit)
  for at = 1, platform.lengthOf(list) do
    if not platform.isHole(list, at) then visit(nil, list[at], at - 1, list) end
  end
end

function M.__Array_map(list, convert)
  local results, length = {}, platform.lengthOf(list)
  for at = 1, length do
    if not platform.isHole(list, at) then results[at] = convert(nil, list[at], at - 1, list) end
  end
  return platform.__sized(results, length, list.____hasHoles)
end

function M.__Array_filter(list, test)
  local kept = {}
  for at = 1, platform.lengthOf(list) do
    local item = list[at]
    if not platform.isHole(list, at) and platform.__Boolean(test(nil, item, at - 1, list)) then
      platform.__append(kept, item)
    end
  end
  return kept
end

local function search(list, test, wanted, from, to, step, passesHoles)
  for at = from, to, step do
    local isPassed = passesHoles and platform.isHole(list, at)
    if not isPassed and platform.__Boolean(test(nil, list[at], at - 1, list)) == wanted then return at - 1 end
  end
  return -1
end

function M.__Array_findIndex(list, test)
  return search(list, test, true, 1, platform.lengthOf(list), 1)
end

function M.__Array_findLastIndex(list, test)
  return search(list, test, true, platform.lengthOf(list), 1, -1)
end

function M.__Array_find(list, test)
  return list[M.__Array_findIndex(list, test) + 1]
end

function M.__Array_findLast(list, test)
  return list[M.__Array_findLastIndex(list, test) + 1]
end

function M.__Array_some(list, test)
  return search(list, test, true, 1, platform.lengthOf(list), 1, true) >= 0
end

function M.__Array_every(list, test)
  return search(list, test, false, 1, platform.lengthOf(list), 1, true) < 0
end

local function fold(list, combine, from, to, step, ...)
  local result = ...
  if select("#", ...) == 0 then
    while (to - from) * step >= 0 and platform.isHole(list, from) do from = from + step end
    if (to - from) * step < 0 then platform.raise(platform.TypeError, "Reduce of empty array with no initial value") end
    result, from = list[from], from + step
  end
  for at = from, to, step do
    if not platform.isHole(list, at) then result = combine(nil, result, list[at], at - 1, list) end
  end
  return result
end

function M.__Array_reduce(list, combine, ...)
  return fold(list, combine, 1, platform.lengthOf(list), 1, ...)
end

function M.__Array_reduceRight(list, combine, ...)
  return fold(list, combine, platform.lengthOf(list), 1, -1, ...)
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
  return iterate(list, platform.__Array_of)
end

return M
