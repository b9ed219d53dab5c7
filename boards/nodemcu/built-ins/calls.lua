-- What the build puts around a call of a built-in.
local platform = require("platform")
local M = {}

function M.__boundTo(run, this)
  return function(_, ...) return run(this, ...) end
end

-- The arguments, each through the function at its place, if there is one.
function M.__converted(converters, ...)
  local function from(at, value, ...)
    if converters[at] then value = converters[at](value) end
    if select("#", ...) == 0 then return value end
    return value, from(at + 1, ...)
  end
  return from(1, ...)
end

function M.__withPattern(builtIn, pattern)
  return function(text) return builtIn(text, pattern) end
end

function M.__firstOf(value)
  return value
end

function M.__invoke(name, owner, ...)
  return owner[name](owner, ...)
end

-- For a value whose type the build does not know. It is given the built-in of that name for each type that has one.
function M.__callUntyped(name, ofString, ofArray, ofNumber, ofObject, owner, ...)
  local kind = type(owner)
  local builtIn = kind == "string" and ofString or kind == "number" and ofNumber
    or ofArray and platform.__Array_isArray(owner) and ofArray
    or owner ~= nil and (kind ~= "table" or not owner[name]) and ofObject
  if builtIn then return builtIn(owner, ...) end
  return platform.__send(false, kind == "table" and owner or {}, name, ...)
end

-- Without types, a callback is compiled to take no `this`.
function M.__untypedCallbacks(builtIn)
  return function(owner, first, ...)
    if type(owner) == "string" then return builtIn(owner, first, platform.__withSelf((...))) end
    return builtIn(owner, platform.__withSelf(first), ...)
  end
end

return M
