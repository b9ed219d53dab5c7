-- Sorting.
local platform = require("platform")
local M = {}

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
  local length, count = platform.lengthOf(list), 0
  -- Undefined items go last, and are not compared.
  for at = 1, length do
    local item = list[at]
    list[at] = nil
    if item ~= nil then count, list[count + 1] = count + 1, item end
  end
  mergeSort(list, compare or byText, 1, count)
  return platform.__sized(list, length, list.____hasHoles)
end

function M.__Array_toSorted(list, compare)
  return M.__Array_sort(platform.__Array_slice(list), compare)
end

return M
