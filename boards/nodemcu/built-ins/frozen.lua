-- Frozen objects. In an app that freezes any, the build has each write ask first.
local platform = require("platform")
local M = {}

local FROZEN = setmetatable({}, { __mode = "k" })

function M.__Object_freeze(object)
  if type(object) == "table" then FROZEN[object] = true end
  return object
end

function M.__Object_isFrozen(object)
  return not platform.__isObject(object) or FROZEN[object] == true
end

function M.__writable(object, ...)
  if FROZEN[object] then platform.raise(platform.TypeError, "The object is frozen") end
  return object, ...
end

return M
