-- An app's loops, spreads and generators.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

M.__lengthWithGaps = platform.lengthOf

local function stepItem(list, at)
  if list[at + 1] ~= nil or at < platform.lengthOf(list) then return at + 1, list[at + 1] end
end

function M.__eachItem(list)
  return stepItem, list, 0
end

function M.__eachOf(source)
  if platform.__Array_isArray(source) and not source[helpers.Symbol.iterator] then return stepItem, source, 0 end
  if type(source) ~= "string" and not (type(source) == "table" and source[helpers.Symbol.iterator]) then
    platform.raise(platform.TypeError, "The value is not iterable")
  end
  return helpers.__TS__Iterator(source)
end

-- It passes over a key that has been deleted meanwhile.
function M.__eachKey(owner)
  local keys = (type(owner) == "table" or type(owner) == "string") and platform.__Object_keys(owner) or {}
  return function(_, at)
    for later = at + 1, #keys do
      if platform.__get(owner, keys[later]) ~= nil then return later, keys[later] end
    end
  end, nil, 0
end

function M.__itemsOf(source, most)
  local list, count = {}, 0
  if most == 0 then return list end
  for _, item in M.__eachOf(source) do
    count = count + 1
    list[count] = item
    if count == most then break end
  end
  return list
end

function M.__unpacked(list)
  return helpers.__TS__Unpack(list, 1, platform.lengthOf(list))
end

function M.__yieldAll(source)
  local iterator = type(source) == "table" and source[helpers.Symbol.iterator] and source[helpers.Symbol.iterator](source)
  if not iterator then
    for _, item in M.__eachOf(source) do platform.__pause(item) end
    return nil
  end
  local result = iterator:next()
  while not result.done do result = iterator:next(platform.__pause(result.value)) end
  return result.value
end

function M.__generator(body)
  local thread = coroutine.create(body)
  return {
    [helpers.Symbol.iterator] = function(self) return self end,
    next = function(_, given)
      if coroutine.status(thread) == "dead" then return { done = true } end
      local isWell, value = coroutine.resume(thread, true, given)
      if not isWell then error(value, 0) end
      return { done = coroutine.status(thread) == "dead", value = value }
    end,
  }
end

return M
