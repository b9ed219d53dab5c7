-- An app's calls that cannot know whether the function takes `this` as its first argument.
local platform = require("platform")
local M = {}

-- Those of the app's functions that do.
local METHODS = setmetatable({}, { __mode = "k" })

function M.__method(run)
  if run then METHODS[run] = true end
  return run
end

function M.__withSelf(run)
  return type(run) == "function" and not METHODS[run] and function(_, ...) return run(...) end or run
end

function M.__withoutSelf(run)
  return METHODS[run] and function(...) return run(nil, ...) end or run
end

function M.__executor(run)
  return function(_, resolve, reject)
    M.__callWith(run, nil, function(value) resolve(nil, value) end, function(reason) reject(nil, reason) end)
  end
end

-- An app's own `then` is given callbacks of both kinds, and a value in both places serves either.
function M.__thenable(run)
  local function eitherWay(callback)
    return callback and function(value) return callback(value, value) end
  end
  return function(this, onValue, onFault) return run(this, eitherWay(onValue), eitherWay(onFault)) end
end

function M.__callWith(run, this, ...)
  if METHODS[run] then return run(this, ...) end
  return run(...)
end

function M.__applyTo(run, this, values)
  return M.__callWith(run, this, platform.__unpacked(values or {}))
end

local function withFirst(run, first)
  return function(...) return run(first, ...) end
end

function M.__bindTo(run, this, ...)
  local bound = METHODS[run] and withFirst(run, this) or function(...) return run(...) end
  for at = 1, select("#", ...) do bound = withFirst(bound, (select(at, ...))) end
  return bound
end

-- `isLikely` decides for what pinroute or NodeMCU has made, whose functions are not noted.
local function takesSelf(isLikely, owner, name, run)
  if METHODS[run] then return true end
  if type(owner) ~= "table" then return isLikely or type(owner) == "userdata" end
  local class = getmetatable(owner)
  if not class then return isLikely and not owner.prototype end
  while class and rawget(class, name) ~= run do class = getmetatable(class) end
  return class ~= nil
end

function M.__send(isLikely, owner, name, ...)
  local run = owner[name]
  if not run then platform.raise(platform.TypeError, platform.tostring(name) .. " is not a function") end
  if not takesSelf(isLikely, owner, name, run) then return run(...) end
  -- A promise's, a Map's or a Set's, whose callbacks take `this` too.
  if not METHODS[run] and (name == "then" or name == "catch" or name == "forEach") then
    return run(owner, M.__withSelf((...)), M.__withSelf((select(2, ...))))
  end
  return run(owner, ...)
end

function M.__sendTo(isLikely, owner, key, ...)
  return M.__send(isLikely and owner[1] == nil, owner, platform.slotOf(owner, key), ...)
end

return M
