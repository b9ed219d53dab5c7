-- What the built-ins share. `M.__Array_map` in this folder stands for an array's `map`, `M.__Math_round` for
-- `Math.round`, and `M.__parseInt` for that global. A digit at a name's end marks a smaller version for that many
-- arguments. The build refuses a built-in that has no such function, and links only those that are used.
-- A callback takes `this` first, as typescript-to-lua has it.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

-- Beyond any length, and an integer on both chips.
local FAR = 0x3fffffff

function M.raise(class, message)
  error(helpers.__TS__New(class, message), 0)
end

-- For the errors that have no class here.
function M.raiseNamed(name, message)
  local problem = helpers.__TS__New(platform.Error, message)
  problem.name = name
  error(problem, 0)
end

function M.__Boolean(value)
  return value ~= nil and value ~= false and value ~= 0 and value ~= "" and value == value
end

-- An argument as a whole number.
function M.wholeOr(value, default)
  if value == nil then return default end
  value = value == true and 1 or tonumber(value)
  if not value or value ~= value then return 0 end
  return value < 0 and math.ceil(math.max(value, -FAR)) or math.floor(math.min(value, FAR))
end

function M.within(value, length, default)
  return math.max(0, math.min(M.wholeOr(value, default), length))
end

-- A negative one counts from the end.
function M.placeIn(value, length, default)
  value = M.wholeOr(value, default)
  return value < 0 and math.max(0, length + value) or math.min(value, length)
end

function M.isSame(a, b)
  return a == b or (a ~= a and b ~= b)
end

function M.newObject()
  return setmetatable({}, platform.OBJECT)
end

-- `step` gives true and a value, until it gives nothing.
function M.iteratorOf(step)
  return {
    [helpers.Symbol.iterator] = function(self) return self end,
    next = function()
      local hasValue, value = step()
      return { done = not hasValue, value = value }
    end,
  }
end

return M
