-- Groups, and the algebra of sets. They are newer than the types that an app is compiled with, so a callback is untyped.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

function M.__Map_groupBy(items, keyOf)
  local groups, count = helpers.__TS__New(platform.Map), 0
  for _, item in platform.__eachOf(items) do
    local key = platform.__callWith(keyOf, nil, item, count)
    if not groups:has(key) then groups:set(key, {}) end
    platform.__append(groups:get(key), item)
    count = count + 1
  end
  return groups
end

function M.__Object_groupBy(items, keyOf)
  local function nameOf(...) return platform.__key((platform.__callWith(keyOf, nil, ...))) end
  return platform.__Object_fromEntries(M.__Map_groupBy(items, nameOf))
end

-- Adds those of the items that `other` has, or those that it lacks.
local function pick(items, other, isWanted, result)
  result = result or helpers.__TS__New(platform.Set)
  for _, item in platform.__eachOf(items:keys()) do
    if other:has(item) == isWanted then result:add(item) end
  end
  return result
end

function M.__Set_union(set, other) return pick(other, set, false, pick(set, set, true)) end
function M.__Set_difference(set, other) return pick(set, other, false) end
function M.__Set_symmetricDifference(set, other) return pick(other, set, false, pick(set, other, false)) end
function M.__Set_isSubsetOf(set, other) return pick(set, other, false).size == 0 end
function M.__Set_isSupersetOf(set, other) return pick(other, set, false).size == 0 end
function M.__Set_isDisjointFrom(set, other) return pick(set, other, true).size == 0 end

-- The smaller one gives the order.
function M.__Set_intersection(set, other)
  return set.size <= other.size and pick(set, other, true) or pick(other, set, true)
end

return M
