-- Lua cannot tell the length of an array that has an undefined item. So such an array keeps it in the field `length`.
-- If its gaps were never assigned to, it also has `____hasHoles`, and `forEach` and its kin pass over them.
local platform = require("platform")
local M = {}

-- The `toJSON` of such an array, and its mark. NaN is written as null.
function M.withNulls(list)
  local items = {}
  for at = 1, list.length or #list do items[at] = list[at] == nil and 0 / 0 or list[at] end
  return items
end

function M.__sizeOf(list)
  return list.length or #list
end

-- It also serves for what the firmware has made of JSON with nulls, which has no such field.
function M.lengthOf(list)
  if list.length then return list.length end
  local length = #list
  for at in pairs(list) do
    if type(at) == "number" and at > length then length = at end
  end
  return length
end

function M.__sized(list, length, hasHoles)
  for at = 1, length do
    if list[at] == nil then
      list.length, list.toJSON, list.____hasHoles = length, M.withNulls, hasHoles
      return list
    end
  end
  -- A match needs its `toJSON` for its other fields.
  list.length, list.toJSON, list.____hasHoles = nil, list.input and M.withNulls, nil
  return list
end

function M.isHole(list, at)
  return list[at] == nil and (list.____hasHoles or at > M.lengthOf(list))
end

-- `at` counts from 1.
function M.__setItem(list, at, item)
  local length = list.length or #list
  if (list.length or item == nil or at > length + 1) and at >= 1 and at % 1 == 0 then
    length = M.lengthOf(list)
    list.length, list.toJSON = math.max(length, math.floor(at)), M.withNulls
    list.____hasHoles = list.____hasHoles or at > length + 1 or nil
  end
  if at == at then list[at] = item end
  -- Once it has been filled from either end, it is a plain table again.
  if list.length == length and (at == 1 or at == length) then M.__sized(list, length, list.____hasHoles) end
end

function M.__append(list, item)
  M.__setItem(list, (list.length or #list) + 1, item)
end

function M.__setLength(list, length)
  if platform.wholeOr(length) ~= length or length < 0 then platform.raise(platform.RangeError, "Invalid array length") end
  local before = M.lengthOf(list)
  for at = before, length + 1, -1 do list[at] = nil end
  return M.__sized(list, math.floor(length), list.____hasHoles or length > before or nil)
end

return M
