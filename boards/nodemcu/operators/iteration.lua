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

local function stepIterator(walk)
  local iterator = walk.iterator
  -- One that has ended, or thrown, is not closed.
  walk.iterator = nil
  local result = iterator:next()
  if result.done then return end
  walk.iterator = iterator
  return true, result.value
end

function M.__eachOf(source)
  if platform.__Array_isArray(source) and not source[helpers.Symbol.iterator] then return stepItem, source, 0 end
  if type(source) ~= "string" and not (type(source) == "table" and source[helpers.Symbol.iterator]) then
    platform.raise(platform.TypeError, "The value is not iterable")
  end
  if type(source) == "string" then return helpers.__TS__Iterator(source) end
  return stepIterator, { iterator = source[helpers.Symbol.iterator](source) }
end

-- For a walk that `__eachOf` began, and that may have been left early.
function M.__close(walk)
  local iterator = type(walk) == "table" and walk.iterator
  if iterator and iterator["return"] then iterator["return"](iterator) end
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
  local step, walk, start = M.__eachOf(source)
  for _, item in step, walk, start do
    count = count + 1
    list[count] = item
    if count == most then break end
  end
  M.__close(walk)
  return platform.__sized(list, count)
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

-- What is thrown inside a generator to end it. Only its `finally` blocks see that.
local ENDING = {}

function M.__passEnding(thrown)
  if thrown == ENDING then error(thrown, 0) end
end

function M.__generator(body)
  local thread, hasStarted = coroutine.create(body)
  local function resume(...)
    if coroutine.status(thread) == "dead" then return { done = true } end
    hasStarted = true
    local isWell, value = coroutine.resume(thread, ...)
    if not isWell and value ~= ENDING then error(value, 0) end
    if not isWell then return { done = true } end
    return { done = coroutine.status(thread) == "dead", value = value }
  end
  return {
    [helpers.Symbol.iterator] = function(self) return self end,
    next = function(_, given) return resume(true, given) end,
    ["return"] = function() return hasStarted and resume(false, ENDING) or { done = true } end,
  }
end

return M
